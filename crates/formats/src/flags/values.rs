//! The flags whose value names columns, rows or judges, or is a number.

use super::Value;
use encoding_rs::Encoding;
use lop_core::Decimal;

/// Columns as a flag names them: by headings or numbers from 1, with commas between several and
/// `..` for a run. Only a table's header can tell these apart, since a heading may hold a comma.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Columns(pub String);

impl Columns {
    /// Whether it can be found without a header.
    pub fn is_numbered(&self) -> bool {
        self.0
            .split(',')
            .flat_map(|part| part.split(".."))
            .all(|part| part.trim().parse::<usize>().is_ok())
    }
}

impl Value for Columns {
    fn parse(text: &str) -> Result<Self, String> {
        match text.trim() {
            "" => Err("expected a column's name, or its number from 1".into()),
            text => Ok(Self(text.into())),
        }
    }

    fn text(&self) -> String {
        self.0.clone()
    }
}

/// A column or an attribute that a reading can do without.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Optional {
    None,
    In(Columns),
}

impl Optional {
    pub fn columns(&self) -> Option<&Columns> {
        if let Self::In(columns) = self { Some(columns) } else { None }
    }
}

impl Value for Optional {
    fn parse(text: &str) -> Result<Self, String> {
        if text == "none" { Ok(Self::None) } else { Columns::parse(text).map(Self::In) }
    }

    fn text(&self) -> String {
        self.columns().map_or("none".into(), Columns::text)
    }
}

/// Keeps the rows that have this value in this column, or leaves them out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Filter {
    pub column: Columns,
    pub value: String,
    pub keeps: bool,
}

impl Filter {
    pub fn new(column: &str, value: &str, keeps: bool) -> Self {
        Self { column: Columns(column.into()), value: value.into(), keeps }
    }
}

impl Value for Filter {
    fn parse(text: &str) -> Result<Self, String> {
        let (column, value) =
            text.split_once('=').ok_or("expected COL=VALUE or COL!=VALUE, such as year=2020")?;
        let negated = column.strip_suffix('!');
        Ok(Self {
            column: Columns::parse(negated.unwrap_or(column))?,
            value: value.trim().into(),
            keeps: negated.is_none(),
        })
    }

    fn text(&self) -> String {
        format!("{}{}={}", self.column.0, if self.keeps { "" } else { "!" }, self.value)
    }
}

/// How many times a judge counts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct JudgeWeight {
    pub judge: String,
    pub times: Decimal,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct JudgeWeights(pub Vec<JudgeWeight>);

impl Value for JudgeWeights {
    /// A name may hold commas, so each entry ends at the first comma after its `=`.
    fn parse(mut text: &str) -> Result<Self, String> {
        let mut weights = Vec::new();
        while weights.is_empty() || !text.is_empty() {
            let (judge, rest) = text
                .split_once('=')
                .ok_or("expected judges with their weights, such as A=4,B=2")?;
            let times;
            (times, text) = rest.split_once(',').unwrap_or((rest, ""));
            weights.push(JudgeWeight {
                judge: judge.trim().into(),
                times: Value::parse(times.trim())?,
            });
        }
        Ok(Self(weights))
    }

    fn text(&self) -> String {
        Vec::from_iter(self.0.iter().map(|weight| format!("{}={}", weight.judge, weight.times)))
            .join(",")
    }
}

impl Value for &'static Encoding {
    fn parse(text: &str) -> Result<Self, String> {
        Encoding::for_label(text.as_bytes())
            .ok_or_else(|| "try utf-8, utf-16le, windows-1250 or shift_jis".into())
    }

    fn text(&self) -> String {
        self.name().into()
    }
}

impl Value for String {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.into())
    }

    fn text(&self) -> String {
        self.clone()
    }
}

impl Value for Decimal {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse()
            .ok()
            .filter(|&games| games >= Self::ZERO)
            .ok_or_else(|| "expected a number from 0, such as 1 or 0.5".into())
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

impl Value for usize {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().ok().filter(|&line| line > 0).ok_or_else(|| "expected a number from 1".into())
    }

    fn text(&self) -> String {
        self.to_string()
    }
}
