//! How run records spell a method. A saved run is found by a hash of this text, so the spellings
//! that have been released stay. A new method is stored as serde spells its variant.

use super::integer_programs::IntegerProgram;
use super::{Method, study};
use crate::ilp::Engine;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stored {
    Ilp {
        engine: Engine,
        memory: Option<u64>,
    },
    /// The name of a baseline that has its usual parameters.
    Baseline(String),
    #[serde(untagged)]
    Other(Method),
}

impl Method {
    /// The same method as a record gives it back. The study's three heuristics are one there.
    pub(crate) fn as_recorded(self) -> Self {
        match self {
            Self::MemeticNoLs(settings) => Self::Memetic(study::without_local_search(settings)),
            Self::LocalSearch(rule) => Self::Memetic(study::one_descent(rule)),
            other => other,
        }
    }
}

impl From<Method> for Stored {
    fn from(method: Method) -> Self {
        let program = |engine, IntegerProgram { memory }| Self::Ilp { engine, memory };
        let is_usual = Method::named(method.name()) == Some(method);
        match method {
            Method::Ilp(own) => program(Engine::Highs, own),
            Method::IlpGlpk(own) => program(Engine::Glpk, own),
            Method::IlpLazy(own) => program(Engine::LazyHighs, own),
            _ if is_usual && method.about().baseline_on.is_some() => {
                Self::Baseline(method.name().into())
            }
            _ => Self::Other(method.as_recorded()),
        }
    }
}

impl TryFrom<Stored> for Method {
    type Error = String;

    fn try_from(stored: Stored) -> Result<Self, String> {
        match stored {
            Stored::Ilp { engine, memory } => {
                let variant = match engine {
                    Engine::Highs => Self::Ilp,
                    Engine::Glpk => Self::IlpGlpk,
                    Engine::LazyHighs => Self::IlpLazy,
                };
                Ok(variant(IntegerProgram { memory }))
            }
            Stored::Baseline(name) => {
                Self::named(&name).ok_or_else(|| format!("there is no method '{name}'"))
            }
            Stored::Other(method) => Ok(method),
        }
    }
}

#[test]
fn released_spellings_stay_and_every_method_comes_back() {
    let spelt = |name| serde_json::to_string(&Stored::from(Method::named(name).unwrap())).unwrap();
    assert_eq!(spelt("ilp-lazy"), r#"{"ilp":{"engine":"lazy_highs","memory":null}}"#);
    assert_eq!(spelt("tabu"), r#"{"baseline":"tabu"}"#);
    assert_eq!(spelt("branch-cut"), r#""branch_cut""#);
    assert_eq!(
        spelt("local-search"),
        r#"{"memetic":{"population":1,"crossover":0.0,"mutation":0.0,"local_search":"best","stagnation":null}}"#
    );
    for method in Method::all() {
        let stored: Stored = serde_json::from_str(&spelt(method.name())).unwrap();
        assert_eq!(stored.try_into(), Ok(method.as_recorded()));
    }
}
