//! How the command line spells the variants of the library's enums, which know nothing of it.

use crate::experiment::design::Preset;
use crate::experiment::method::Builtin;
use crate::experiment::parameter::Parameter;
use crate::ilp::ModelFormat;
use crate::report;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lop_core::internal::generate::Kind;
use lop_core::internal::simd::Level;
use lop_core::internal::swap::Improvement;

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

/// Gives each variant its word, further spellings in brackets, and a line of help.
macro_rules! spellings {
    ($($kind:ty { $($variant:ident = $word:tt $([$($alias:literal),*])? $(: $help:literal)?,)* })*) => {$(
        impl Choice for $kind {
            const VARIANTS: &[Self] = &[$(Self::$variant),*];

            fn spelling(self) -> PossibleValue {
                match self {
                    $(Self::$variant => PossibleValue::new(word!(self, $word))$($(.alias($alias))*)?$(.help($help))?,)*
                }
            }
        }
    )*};
}

/// `name` stands for the word that the variant itself gives, because messages use it too.
macro_rules! word {
    ($variant:expr, name) => {
        $variant.name()
    };
    ($variant:expr, $word:literal) => {
        $word
    };
}

spellings! {
    Preset {
        Paper = "paper": "The 2013 study's four methods, stopping rule, references and tables",
    }
    report::Format {
        Table = "table": "Tables for a terminal",
        Markdown = "markdown" ["md"],
        Json = "json": "One document with every run",
        Csv = "csv": "One row for each run",
        Latex = "latex" ["tex"]: "Tables to include in a paper",
    }
    Parameter {
        Population = name: "5 to 100 by 5, without crossover or mutation",
        Crossover = name: "0 to 1 by 0.05, without mutation, for 10 non-improving generations",
        Mutation = name: "0 to 1 by 0.05, without crossover, for 10 non-improving generations",
        Stagnation = name: "Non-improving generations, 5 to 100 by 5, with the tuned rates",
        Generations = name: "Generations in all, 5 to 100 by 5, with the tuned rates",
        Time = name: "Seconds, 0.05 to 1 by 0.05, with the tuned rates",
    }
    Builtin {
        MemeticNoLs = name: "The study's memetic algorithm without local search",
        LocalSearch = name: "One descent over swaps, from a random ordering",
        Memetic = name: "The study's memetic algorithm",
        Ilp = name: "The study's full integer program, on HiGHS",
        IlpGlpk = name: "The same program, on an installed glpsol",
        IlpLazy = name: "The integer program with rows added as they are violated, on HiGHS",
        Borda = name: "Sort by outgoing less incoming weight",
        Becker = name: "Becker's quotients",
        Eades = name: "The greedy ordering of Eades, Lin and Smyth",
        Kwiksort = name: "Quicksort on majorities, by Ailon, Charikar and Newman",
        Barycentre = name: "Sort by the mean place of the neighbours; for drawings only",
        Chanas = name: "Sort and reverse, by Chanas and Kobylański",
        Tabu = name: "The tabu search of Laguna, Martí and Campos",
        Ils = name: "The iterated local search of Schiavinotto and Stützle",
        BranchCut = name: "Our exact solver",
        MemeticPlus = name: "Our best heuristic",
    }
    Improvement {
        Best = "best": "The swap that gains most",
        First = "first": "The first swap that gains, by rows",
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
