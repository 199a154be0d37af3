//! Messages that name flags. A flag stays data, so that a front end can spell it in its own way.

use std::fmt::{self, Display};
use std::ops::{Add, AddAssign};

/// What a template writes for [`Part::FlagList`].
const FLAG_LIST: &str = "`lop-compare inspect --help` lists the flags";

/// A piece of a [`Message`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// Words, and whatever is quoted from the user's data.
    Text(String),
    /// A flag of the program.
    Flag {
        /// Its name, without the dashes.
        name: String,
        /// The value that the message advises, if it advises one.
        value: Option<String>,
    },
    /// The clause that says where all flags are listed.
    FlagList,
}

/// A message for the user, in which each flag is a part of its own. It prints as the program
/// shows it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Message(Vec<Part>);

impl Message {
    /// Its words and flags, in order.
    pub fn parts(&self) -> &[Part] {
        &self.0
    }

    /// In `template`, `--name` and `--name=value` are flags, and each `{}` stands for one of the
    /// `arguments`. Those are text, whatever they look like.
    fn filled(template: &'static str, arguments: &[&dyn Display]) -> Self {
        let mut parts = Vec::new();
        let mut arguments = arguments.iter();
        for (at, stretch) in template.split("{}").enumerate() {
            if at > 0 {
                let argument = arguments.next().map_or("{}".into(), ToString::to_string);
                parts.push(Part::Text(argument));
            }
            for (at, words) in stretch.split(FLAG_LIST).enumerate() {
                parts.extend((at > 0).then_some(Part::FlagList));
                push_words(words, &mut parts);
            }
        }
        Self(parts)
    }
}

/// A message from a `template` with flags, in which each `{}` stands for one of the `arguments`.
pub fn flagged(template: &'static str, arguments: &[&dyn Display]) -> Message {
    Message::filled(template, arguments)
}

/// The word that opens `text`, and the rest.
fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_lowercase() && c != '-').unwrap_or(text.len()))
}

fn push_words(mut words: &str, parts: &mut Vec<Part>) {
    let opens_flag = |after: &str| after.starts_with(|c: char| c.is_ascii_lowercase());
    while let Some((at, _)) = words.match_indices("--").find(|(at, _)| opens_flag(&words[at + 2..]))
    {
        parts.extend((at > 0).then(|| Part::Text(words[..at].into())));
        let (name, rest) = split_word(&words[at + 2..]);
        let valued = rest.strip_prefix('=').map(split_word);
        parts.push(Part::Flag { name: name.into(), value: valued.map(|(value, _)| value.into()) });
        words = valued.map_or(rest, |(_, rest)| rest);
    }
    parts.extend((!words.is_empty()).then(|| Part::Text(words.into())));
}

/// Words from the source code, in which `--name` and `--name=value` are flags.
impl From<&'static str> for Message {
    fn from(words: &'static str) -> Self {
        Self::filled(words, &[])
    }
}

/// Text that holds no flag, whatever it looks like.
impl From<String> for Message {
    fn from(text: String) -> Self {
        Part::Text(text).into()
    }
}

impl From<Part> for Message {
    fn from(part: Part) -> Self {
        Self(vec![part])
    }
}

impl<More: Into<Self>> AddAssign<More> for Message {
    fn add_assign(&mut self, more: More) {
        self.0.extend(more.into().0);
    }
}

impl<More: Into<Self>> Add<More> for Message {
    type Output = Self;

    fn add(mut self, more: More) -> Self {
        self += more;
        self
    }
}

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Flag { name, value: None } => write!(f, "--{name}"),
            Self::Flag { name, value: Some(value) } => write!(f, "--{name} {value}"),
            Self::FlagList => f.write_str(FLAG_LIST),
        }
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|part| part.fmt(f))
    }
}

/// A flag, a method or an item that does not exist, or a request that makes no sense.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RequestError(Message);

impl RequestError {
    #[doc(hidden)]
    pub fn new(why: impl Into<Message>) -> Self {
        Self(why.into())
    }

    /// What it prints, with the flags as data.
    pub fn message(&self) -> &Message {
        &self.0
    }
}

#[test]
fn only_the_template_holds_flags() {
    let message = Message::filled("{} is left out; try --draws=half, or -- see --best", &[&"--to"]);
    assert_eq!(message.to_string(), "--to is left out; try --draws half, or -- see --best");
    let flag = |name: &str, value: Option<&str>| Part::Flag {
        name: name.into(),
        value: value.map(Into::into),
    };
    let flags = message.parts().iter().filter(|part| !matches!(part, Part::Text(_)));
    assert!(flags.cloned().eq([flag("draws", Some("half")), flag("best", None)]));
}
