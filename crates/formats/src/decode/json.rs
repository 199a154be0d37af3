//! JSON and JSON Lines as a tree. Numbers keep their digits and maps their order, and Python's `NaN`
//! is a missing value, none of which a general parser gives.

use crate::error::{Fault, MAX_DEPTH, Place, quoted, too_deep};
use std::borrow::Cow;

#[derive(Debug)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    Text(Cow<'a, str>),
    List(Box<[Json<'a>]>),
    Map(Box<[Member<'a>]>),
}

#[derive(Debug)]
pub struct Member<'a> {
    pub key: Cow<'a, str>,
    pub value: Json<'a>,
}

impl<'a> Json<'a> {
    /// As a cell, unless it is a list or a map.
    pub fn scalar(&self) -> Option<&str> {
        match self {
            Self::Null => Some(""),
            Self::Bool(truth) => Some(if *truth { "true" } else { "false" }),
            Self::Number(digits) => Some(digits),
            Self::Text(text) => Some(text),
            Self::List(_) | Self::Map(_) => None,
        }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Self::List(entries) = self { Some(entries) } else { None }
    }

    pub fn map(&self) -> Option<&[Member<'a>]> {
        if let Self::Map(members) = self { Some(members) } else { None }
    }

    /// The entries of a list. Any other value has none.
    pub fn entries(&self) -> std::slice::Iter<'_, Self> {
        self.list().unwrap_or_default().iter()
    }

    /// The members of a map. Any other value has none.
    pub fn members(&self) -> std::slice::Iter<'_, Member<'a>> {
        self.map().unwrap_or_default().iter()
    }

    /// The value under the first of `keys` that it has, in any letter case.
    pub fn get(&self, keys: &[&str]) -> Option<&Self> {
        let members = self.map()?;
        keys.iter()
            .find_map(|key| members.iter().rfind(|member| member.key.eq_ignore_ascii_case(key)))
            .map(|member| &member.value)
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    /// It has met what only JSON has, so an error is this file's and not a sign of another format.
    is_evident: bool,
    /// The members of the maps that are open.
    members: Vec<Member<'a>>,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        while bytes.get(self.at).is_some_and(u8::is_ascii_whitespace) {
            self.at += 1;
        }
        bytes.get(self.at).copied()
    }

    fn eat(&mut self, sign: u8) -> bool {
        let found = self.peek() == Some(sign);
        self.at += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> Fault {
        let found = match self.text[self.at..].lines().next() {
            Some(rest) => quoted(rest),
            None => "the end of the file".into(),
        };
        Place::at(self.text, self.at).fault(format!("expected {what} in JSON, found {found}"))
    }

    fn string(&mut self) -> Result<Cow<'a, str>, Fault> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a key in quotes"));
        }
        let bytes = self.text.as_bytes();
        let mut end = self.at + 1;
        let mut escaped = false;
        while bytes.get(end).is_some_and(|&byte| byte != b'"') {
            escaped |= bytes[end] == b'\\';
            end += 1 + usize::from(bytes[end] == b'\\');
        }
        let whole = self.text.get(self.at..=end).ok_or_else(|| self.expected("a closing quote"))?;
        let inside = &whole[1..whole.len() - 1];
        // Half a surrogate pair, as a cut text leaves it, is no reason to refuse a file.
        let text = if escaped {
            serde_json::from_str::<String>(whole).map_or(inside.into(), Cow::Owned)
        } else {
            inside.into()
        };
        self.at = end + 1;
        Ok(text)
    }

    /// Calls `entry` up to the `close`. A comma may come last.
    fn entries(
        &mut self,
        close: u8,
        mut entry: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.at += 1;
        while !self.eat(close) {
            entry(self)?;
            if !self.eat(b',') && self.peek() != Some(close) {
                return Err(self.expected(&format!("`,` or `{}`", char::from(close))));
            }
        }
        Ok(())
    }

    fn value(&mut self, depth: usize) -> Result<Json<'a>, Fault> {
        if depth > MAX_DEPTH {
            self.is_evident = true;
            return Err(too_deep(Place::at(self.text, self.at)));
        }
        match self.peek() {
            Some(b'"') => self.string().map(Json::Text),
            Some(b'[') => {
                let mut entries = Vec::new();
                self.entries(b']', |parser| {
                    parser.value(depth + 1).map(|entry| entries.push(entry))
                })?;
                Ok(Json::List(entries.into()))
            }
            Some(b'{') => {
                let start = self.members.len();
                self.entries(b'}', |parser| {
                    let key = parser.string()?;
                    if !parser.eat(b':') {
                        return Err(parser.expected("`:`"));
                    }
                    parser.is_evident = true;
                    parser.value(depth + 1).map(|value| parser.members.push(Member { key, value }))
                })?;
                Ok(Json::Map(self.members.drain(start..).collect()))
            }
            _ => {
                let rest = &self.text[self.at..];
                let word = &rest[..rest
                    .bytes()
                    .take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte))
                    .count()];
                let value = match word {
                    "null" | "NaN" => Json::Null,
                    "true" | "false" => Json::Bool(word == "true"),
                    _ if word.parse::<f64>().is_ok() => Json::Number(word),
                    _ => return Err(self.expected("a value")),
                };
                self.at += word.len();
                Ok(value)
            }
        }
    }
}

/// The value in `text`, or the list of its values if it has several. `None` if it is no JSON.
pub fn parse(text: &str) -> Option<Result<Json<'_>, Fault>> {
    let mut parser = Parser { text, at: 0, is_evident: false, members: Vec::new() };
    let mut values = Vec::new();
    while let Some(sign) = parser.peek() {
        let value = if b"[{".contains(&sign) {
            parser.value(0)
        } else {
            Err(parser.expected("the next record"))
        };
        match value {
            Ok(value) => values.push(value),
            Err(fault) => return parser.is_evident.then_some(Err(fault)),
        }
        parser.eat(b',');
    }
    // Lines of lists of lists are rankings with ties.
    let are_rankings = !parser.is_evident
        && values.len() > 1
        && values[0]
            .list()
            .is_some_and(|entries| entries.iter().any(|entry| entry.list().is_some()));
    (!are_rankings)
        .then(|| Ok(if values.len() == 1 { values.remove(0) } else { Json::List(values.into()) }))
}
