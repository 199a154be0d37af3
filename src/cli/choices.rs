//! How the command line spells the variants of the library's enums, which know nothing of it.

use crate::experiment::design::Preset;
use crate::ilp::ModelFormat;
use crate::report;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lop_core::internal::generate::Kind;
use lop_core::internal::simd::Level;

/// An enum that a flag names by words. It is our own trait, since the enums are of other crates.
pub trait Choice: Copy + Send + Sync + 'static {
    const VARIANTS: &[Self];

    fn spelling(self) -> PossibleValue;
}

/// The parser of a flag whose value is one of the words of `T`.
pub fn one_of<T: Choice>() -> impl TypedValueParser<Value = T> {
    let variants = || T::VARIANTS.iter().copied();
    PossibleValuesParser::new(variants().map(T::spelling)).try_map(move |word| {
        variants().find(|variant| variant.spelling().matches(&word, true)).ok_or("no such choice")
    })
}

/// Gives each variant its word and a line of help.
macro_rules! spellings {
    ($($kind:ty { $($variant:ident = $word:literal $(: $help:literal)?,)* })*) => {$(
        impl Choice for $kind {
            const VARIANTS: &[Self] = &[$(Self::$variant),*];

            fn spelling(self) -> PossibleValue {
                match self {
                    $(Self::$variant => PossibleValue::new($word)$(.help($help))?,)*
                }
            }
        }
    )*};
}

spellings! {
    Preset {
        Paper = "paper": "The 2013 study's four methods, stopping rule, references and tables",
    }
    report::Format {
        Table = "table": "Tables for a terminal",
        Markdown = "markdown",
        Json = "json": "One document with every run",
        Csv = "csv": "One row for each run",
        Latex = "latex": "Tables to include in a paper",
    }
    Level {
        Portable = "portable": "What every processor of the target has: SSE2 on x86-64, NEON on ARM",
        Avx2 = "avx2": "256-bit vectors",
        Avx512 = "avx512": "512-bit vectors",
    }
    Kind {
        Uniform = "uniform": "Every weight uniform from 0 to the largest weight",
        Sparse = "sparse": "Uniform weights on a share of the arcs, zero elsewhere",
        Economy = "economy": "Sparse and heavy-tailed, with large and small sectors, like an input-output table",
        Ranking = "ranking": "Votes on each pair that follow a hidden ranking, with noise",
        Graph = "graph": "A list of arcs between uniformly drawn items",
        Network = "network": "A list of arcs with heavy-tailed degrees and weights, which mostly follow a hidden order",
    }
    ModelFormat {
        Lp = "lp": "CPLEX LP",
        Mps = "mps": "Free MPS, which minimises the negated weights",
    }
}

/// Takes any word, since flags define more, and lists the known ones in the help.
#[derive(Clone)]
pub struct AnyWord(pub Vec<PossibleValue>);

impl TypedValueParser for AnyWord {
    type Value = String;

    fn parse_ref(
        &self,
        _: &clap::Command,
        _: Option<&clap::Arg>,
        word: &std::ffi::OsStr,
    ) -> Result<String, clap::Error> {
        Ok(word.to_string_lossy().trim().into())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().cloned()))
    }
}
