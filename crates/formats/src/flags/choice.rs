//! Enums whose variants a flag names by a word.

/// How a flag spells one variant.
#[derive(Debug, Clone, Copy)]
pub struct Spelling {
    pub word: &'static str,
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

/// The text after a flag, as a typed value and back.
pub trait Value: Sized {
    /// Empty unless the value is one of a few words.
    const SPELLINGS: &'static [Spelling] = &[];

    fn parse(text: &str) -> Result<Self, String>;

    fn text(&self) -> String;
}

/// The place of `text` among `spellings`, in any letter case.
pub fn position(spellings: &[Spelling], text: &str) -> Result<usize, String> {
    let spells = |spelling: &Spelling| {
        spelling.word.eq_ignore_ascii_case(text)
            || spelling.aliases.iter().any(|alias| alias.eq_ignore_ascii_case(text))
    };
    spellings.iter().position(spells).ok_or_else(|| {
        let words: Vec<&str> = spellings.iter().map(|spelling| spelling.word).collect();
        format!("expected one of {}", words.join(", "))
    })
}

/// Defines enums. Each variant has its word, further spellings in brackets, and a line of help.
macro_rules! flag_enums {
    ($($(#[$doc:meta])* $kind:ident {
        $($variant:ident = $word:literal $([$($alias:literal),*])?: $help:literal,)*
    })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $kind {
            $(#[doc = concat!("`", $word, "`")] $variant,)*
        }

        impl $kind {
            /// Its word after the flag.
            pub fn name(self) -> &'static str {
                <Self as Value>::SPELLINGS[self as usize].word
            }
        }

        impl Value for $kind {
            const SPELLINGS: &'static [Spelling] = &[$(
                Spelling { word: $word, aliases: &[$($($alias),*)?], help: $help },
            )*];

            fn parse(text: &str) -> Result<Self, String> {
                super::choice::position(Self::SPELLINGS, text).map(|at| [$(Self::$variant),*][at])
            }

            fn text(&self) -> String {
                self.name().into()
            }
        }
    )*};
}

pub(super) use flag_enums;
