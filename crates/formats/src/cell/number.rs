//! Numbers as people and programs write them.

use crate::error::{Fault, Place, quoted};
use crate::flags::{Mark, Options};
use crate::message::Message;
use crate::message::flagged;
use lop_core::Decimal;
use lop_core::internal::width;

/// The cell of a formula whose value the workbook does not store.
pub const UNCALCULATED: &str = "=(formula)";
pub const UNCALCULATED_CAUSE: &str =
    "this formula has no stored value: open the file in a spreadsheet program and save it again";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Number {
    pub value: Decimal,
    /// Digits beyond the nineteenth were rounded away.
    pub rounded: bool,
}

impl Number {
    pub const ZERO: Self = Self::exact(Decimal::ZERO);
    pub const ONE: Self = Self::exact(Decimal::ONE);

    pub const fn exact(value: Decimal) -> Self {
        Self { value, rounded: false }
    }

    pub fn negated(self) -> Self {
        let (mantissa, exponent) = self.value.parts();
        Self { value: Decimal::new(-mantissa, exponent), ..self }
    }

    pub fn half(self) -> Self {
        let (mantissa, exponent) = self.value.parts();
        match mantissa.checked_mul(5) {
            Some(fivefold) => Self { value: Decimal::new(fivefold, exponent - 1), ..self },
            None => Self { value: Decimal::new(mantissa / 2, exponent), rounded: true },
        }
    }

    fn read(text: &str) -> Option<Self> {
        Decimal::parse_rounded(text).map(|(value, rounded)| Self { value, rounded })
    }
}

/// Reads a number with this decimal mark, and perhaps with groups of three digits before it.
#[inline]
pub fn parse(text: &str, mark: Mark) -> Option<Number> {
    match small_integer(text.as_bytes()) {
        Some(integer) => Some(Number::exact(integer.into())),
        None => parse_general(text, mark),
    }
}

#[inline]
fn small_integer(bytes: &[u8]) -> Option<i64> {
    let digits = bytes.strip_prefix(b"-").unwrap_or(bytes);
    let digit =
        |sum: i64, byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + i64::from(byte - b'0'));
    let magnitude =
        (1..=18).contains(&digits.len()).then(|| digits.iter().try_fold(0, digit))??;
    Some(if digits.len() < bytes.len() { -magnitude } else { magnitude })
}

fn parse_general(text: &str, mark: Mark) -> Option<Number> {
    if text.contains(width::is_wide) {
        return parse(&width::narrow(text), mark);
    }
    if let Some(whole) = text.strip_suffix('½').map(str::trim_end) {
        return whole
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then(|| plain(&format!("{whole}.5")))?;
    }
    let (point, group) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    // No exponent follows groups of digits, so a number that has one may use either mark.
    let scientific = text.contains(['e', 'E']);
    if text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-'))
        && (scientific || mark == Mark::Point)
    {
        return plain(text);
    }
    let unsigned = text.strip_prefix(['-', '−', '–', '+']).unwrap_or(text);
    let mut cleaned = String::from(if text.starts_with(['-', '−', '–']) { "-" } else { "" });
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == point) {
        return None;
    }
    if scientific {
        return plain(&(cleaned + &unsigned.replace(',', ".").replace('−', "-")));
    }
    let (whole, fraction) = unsigned.split_once(point).unwrap_or((unsigned, ""));
    let groups: Vec<&str> =
        whole.split([group, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
    let leads = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
    if groups.len() > 1 && !(leads && groups[1..].iter().all(|digits| digits.len() == 3)) {
        return None;
    }
    cleaned.extend(groups);
    plain(&format!("{cleaned}.{fraction}"))
}

/// A program that prints a float with 17 digits or more adds noise: 0.1 becomes
/// 1.000000000000000056e-01. Such a number is read as the shortest one that gives the same float.
fn plain(text: &str) -> Option<Number> {
    let number = Number::read(text)?;
    let (mantissa, exponent) = number.value.parts();
    if text.len() < 17
        || exponent >= 0
        || (mantissa.unsigned_abs() < 10_u64.pow(16) && !number.rounded)
    {
        return Some(number);
    }
    let significant = |text: &str| {
        let digits: String =
            text.chars().take_while(|c| !"eE".contains(*c)).filter(char::is_ascii_digit).collect();
        digits.trim_matches('0').to_owned()
    };
    let digits = significant(text);
    let float = text.parse::<f64>().ok()?;
    if digits == significant(&format!("{float:.*e}", digits.len() - 1)) {
        return Number::read(&format!("{float:e}"));
    }
    Some(number)
}

/// A weight in a syntax of its own, which has a decimal point and no groups of digits.
pub fn plain_weight(text: &str, place: Place) -> Result<Number, Fault> {
    let number = parse(text.trim(), Mark::Point).filter(|_| !text.contains(','));
    number.ok_or_else(|| not_a_number(text.trim(), place))
}

/// Whether `text` is a number under either mark.
pub fn is_number(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_alphabetic())
        && (parse(text, Mark::Point).is_some() || parse(text, Mark::Comma).is_some())
}

/// The value of a whole number from 0, such as a sector's code: `101`, `0101` or `1.01e+02`.
pub fn code(text: &str) -> Option<i64> {
    let (mantissa, exponent) = parse(text, Mark::Point)?.value.parts();
    (exponent == 0 && mantissa >= 0).then_some(mantissa)
}

/// Whether a cell is ticked.
pub fn is_cross(cell: &str) -> bool {
    ["x", "X", "×", "✓", "✔", "•"].contains(&cell)
}

/// What a cell such as `TRUE` or `no` says.
pub fn truth(cell: &str) -> Option<bool> {
    let is = |words: [&str; 2]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if is(["true", "yes"]) { Some(true) } else { is(["false", "no"]).then_some(false) }
}

/// Whether a cell is a number or stands for one.
pub fn is_value(cell: &str) -> bool {
    is_number(cell) || is_placeholder(cell) || cell == UNCALCULATED
}

/// Whether a cell is empty in effect: a sign for nothing, or zero.
pub fn is_void(text: &str) -> bool {
    is_placeholder(text) || code(text) == Some(0)
}

/// A cell's number as a float, or 0 if it has none.
pub fn rough(text: &str, mark: Mark) -> f64 {
    parse(text, mark).map_or(0.0, |number| number.value.rough())
}

/// Whether a cell is empty or holds a dash, which tables print for nil.
pub fn is_nil(text: &str) -> bool {
    matches!(text, "" | "-" | "--" | "–" | "—" | "−" | "..." | "…")
}

/// Whether a cell says that its value is missing.
pub fn is_missing(text: &str) -> bool {
    ["na", "n/a", "#n/a", "<na>", "nan"].iter().any(|sign| text.eq_ignore_ascii_case(sign))
}

/// Whether a cell holds one of the signs that stand on a diagonal.
pub fn is_placeholder(text: &str) -> bool {
    let signs = ["x", "×", "*", "**", "* *", ".", ".."];
    is_nil(text) || is_missing(text) || signs.iter().any(|sign| text.eq_ignore_ascii_case(sign))
}

/// The error for a cell that should hold a number.
pub fn not_a_number(text: &str, place: Place) -> Fault {
    if text == UNCALCULATED {
        return place.fault(UNCALCULATED_CAUSE);
    }
    let why = match text.parse::<f64>() {
        Ok(float) if float.is_nan() => "expected a finite number, found NaN:",
        Ok(_) if text.contains(['i', 'I']) => "expected a finite number, found infinity:",
        Ok(_) => "the number would overflow or has too many digits:",
        Err(_) if is_number(text) => {
            "expected a number with the decimal mark of the others (see --decimal-mark), found"
        }
        Err(_) => "expected a number, found",
    };
    place.fault(flagged(why, &[]) + format!(" {}", quoted(text)))
}

/// The mark that `cells` use. Where every cell reads both ways, `habit` gives the mark for the
/// first one that differs, or nothing if that would be a guess.
pub fn infer_mark<'a>(
    cells: impl Iterator<Item = (&'a str, Place)>,
    habit: impl Fn(&str) -> Option<Mark>,
    notes: &mut Vec<Message>,
) -> Result<Mark, Fault> {
    let mut doubtful = None;
    for (text, place) in
        cells.filter(|(text, _)| text.bytes().any(|byte| matches!(byte, b'.' | b',')))
    {
        match (parse(text, Mark::Point), parse(text, Mark::Comma)) {
            (Some(_), None) => return Ok(Mark::Point),
            (None, Some(_)) => return Ok(Mark::Comma),
            (point, comma) if point != comma => doubtful = doubtful.or(Some((text, place))),
            _ => {}
        }
    }
    let Some((text, place)) = doubtful else { return Ok(Mark::Point) };
    let mark = habit(text).ok_or_else(|| {
        let marks = [Mark::Point, Mark::Comma]
            .map(|mark| Options { decimal_mark: Some(mark), ..Options::default() });
        place
            .fault(format!(
                "{} is ambiguous: its separator may mark decimals or thousands",
                quoted(text)
            ))
            .proposing(marks)
    })?;
    if let Some(Number { value: number, .. }) = parse(text, mark).filter(|_| text.contains(',')) {
        notes.push(flagged(
            "{} is read as {}; --decimal-mark changes that",
            &[&quoted(text), &number],
        ));
    }
    Ok(mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_under_each_mark() {
        for (text, point, comma) in [
            ("−12", Some("-12"), Some("-12")),
            ("1,234.5", Some("1234.5"), None),
            ("1.234,5", None, Some("1234.5")),
            ("1,234", Some("1234"), Some("1.234")),
            ("0,234", None, Some("0.234")),
            ("1.234.567", None, Some("1234567")),
            ("1\u{202f}234", Some("1234"), Some("1234")),
            ("12'345.5", Some("12345.5"), None),
            ("1,5E+03", Some("1500"), Some("1500")),
            ("1.000000000000000056e-01", Some("0.1"), Some("0.1")),
            ("9.499999999999999556e-01", Some("0.95"), Some("0.95")),
            ("0.30000000000000004", Some("0.30000000000000004"), None),
            ("1234567890123456.78", Some("1234567890123456.78"), None),
            ("１２．５", Some("12.5"), None),
            ("2½", Some("2.5"), Some("2.5")),
            ("½", Some("0.5"), Some("0.5")),
            ("1 2", None, None),
            ("1,23,4", None, None),
            ("-", None, None),
            (",", None, None),
            ("inf", None, None),
        ] {
            let read = |mark| parse(text, mark).map(|number| number.value.to_string());
            assert_eq!(
                (read(Mark::Point).as_deref(), read(Mark::Comma).as_deref()),
                (point, comma),
                "{text}"
            );
        }
    }
}
