//! The words, strings and signs of DOT and GML.

use crate::error::{Fault, Place, quoted};
use std::borrow::Cow;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Token<'a> {
    Word(&'a str),
    /// Without its quotes.
    Text(Cow<'a, str>),
    /// What stands between `<` and `>`.
    Html(&'a str),
    Sign(char),
    /// `->`
    Arrow,
    /// `--`
    Line,
    End,
}

impl Token<'_> {
    pub fn is_word(&self, word: &str) -> bool {
        matches!(self, Self::Word(own) if own.eq_ignore_ascii_case(word))
    }
}

/// Whether a backslash escapes a quote, as it does in DOT and not in GML.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escapes {
    Backslash,
    None,
}

pub struct Tokens<'a> {
    rest: &'a str,
    escapes: Escapes,
    line: usize,
    column: usize,
    /// The token that is next, and where it starts.
    pub next: Token<'a>,
    pub place: Place,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, escapes: Escapes) -> Result<Self, Fault> {
        let mut tokens = Self {
            rest: text,
            escapes,
            line: 1,
            column: 1,
            next: Token::End,
            place: Place::Text(1, 1),
        };
        tokens.advance().map(|_| tokens)
    }

    fn skip(&mut self, bytes: usize) -> &'a str {
        let (skipped, rest) = self.rest.split_at(bytes);
        for c in skipped.chars() {
            (self.line, self.column) =
                if c == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
        self.rest = rest;
        skipped
    }

    fn skip_comments(&mut self) -> Result<(), Fault> {
        loop {
            self.skip(self.rest.len() - self.rest.trim_start().len());
            self.place = Place::Text(self.line, self.column);
            if self.rest.starts_with('#') || self.rest.starts_with("//") {
                self.skip(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if let Some(inside) = self.rest.strip_prefix("/*") {
                let unclosed = || self.place.fault("expected the end of this comment");
                self.skip(inside.find("*/").ok_or_else(unclosed)? + "/**/".len());
            } else {
                return Ok(());
            }
        }
    }

    fn string(&mut self) -> Result<Token<'a>, Fault> {
        let mut escaped = false;
        let closes = |&(_, c): &(usize, char)| {
            let was_escaped = std::mem::replace(&mut escaped, false);
            escaped = c == '\\' && !was_escaped && self.escapes == Escapes::Backslash;
            c == '"' && !was_escaped
        };
        let closing = self.rest.char_indices().skip(1).find(closes);
        let (end, _) = closing.ok_or_else(|| self.place.fault("expected a closing quote"))?;
        let text = &self.skip(end + 1)[1..end];
        Ok(Token::Text(if text.contains('\\') {
            text.replace("\\\"", "\"").replace("\\\n", "").into()
        } else {
            text.into()
        }))
    }

    fn html(&mut self) -> Result<Token<'a>, Fault> {
        let mut depth = 0_usize;
        let end = self.rest.bytes().position(|byte| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth == 0
        });
        let end = end.ok_or_else(|| self.place.fault("expected `>` to close this string"))?;
        Ok(Token::Html(&self.skip(end + 1)[1..end]))
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Result<Token<'a>, Fault> {
        self.skip_comments()?;
        let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.') || !c.is_ascii();
        let token = match self.rest.as_bytes() {
            [] => Token::End,
            [b'"', ..] => self.string()?,
            [b'<', ..] => self.html()?,
            [b'-', second @ (b'>' | b'-'), ..] => {
                self.skip(2);
                if *second == b'>' { Token::Arrow } else { Token::Line }
            }
            [first, ..] => {
                let signed = usize::from(matches!(
                    self.rest.as_bytes(),
                    [b'-' | b'+', b'0'..=b'9' | b'.', ..]
                ));
                let word_end = |from: usize| {
                    self.rest[from..].find(|c| !in_word(c)).map_or(self.rest.len(), |at| from + at)
                };
                let mut end = word_end(signed);
                let numeral =
                    self.rest[signed..].starts_with(|c: char| c.is_ascii_digit() || c == '.');
                if numeral
                    && self.rest[..end].ends_with(['e', 'E'])
                    && matches!(self.rest.as_bytes()[end..], [b'-' | b'+', b'0'..=b'9', ..])
                {
                    end = word_end(end + 1);
                }
                let text = self.skip(end.max(1));
                if end == 0 { Token::Sign(char::from(*first)) } else { Token::Word(text) }
            }
        };
        Ok(std::mem::replace(&mut self.next, token))
    }

    /// Takes `sign` if it is next.
    pub fn eat(&mut self, sign: char) -> Result<bool, Fault> {
        let found = self.next == Token::Sign(sign);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, sign: char) -> Result<(), Fault> {
        if self.eat(sign)? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Takes a word or a string.
    pub fn value(&mut self, what: &str) -> Result<Cow<'a, str>, Fault> {
        let value = match &mut self.next {
            Token::Word(text) | Token::Html(text) => (*text).into(),
            Token::Text(text) => std::mem::take(text),
            _ => return Err(self.expected(what)),
        };
        self.advance().map(|_| value)
    }

    pub fn expected(&self, what: &str) -> Fault {
        let found = match &self.next {
            Token::Word(text) | Token::Html(text) => quoted(text),
            Token::Text(text) => quoted(text),
            Token::Sign(sign) => format!("`{sign}`"),
            Token::Arrow => "`->`".into(),
            Token::Line => "`--`".into(),
            Token::End => "the end of the file".into(),
        };
        self.place.fault(format!("expected {what}, found {found}"))
    }
}
