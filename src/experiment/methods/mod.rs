//! The table of methods. The help, `--methods`, `--variant`, `sweep`, a report's references and the
//! test against brute force all follow from it.

mod baselines;
mod declaration;
mod integer_programs;
mod ours;
pub mod parameter;
mod stored;
mod study;
mod table;

pub use declaration::{About, Kind, Load, Size};
pub use integer_programs::IntegerProgram;
pub use stored::Stored;

use lop_core::internal::baselines::{IlsSettings, TabuSettings};
use lop_core::internal::memetic;
use lop_core::internal::swap::Improvement;
use parameter::{Assignment, Flag};

/// The method under which `check` reports the user's ordering.
pub const GIVEN: &str = "given";
/// The name for all the classic heuristics that suit an instance.
pub const BASELINES: &str = "baselines";

// A report's tables have the methods in this order.
table::methods! {
    MemeticNoLs(settings: memetic::Settings) = study::MEMETIC_NO_LS,
    LocalSearch(rule: Improvement) = study::LOCAL_SEARCH,
    Memetic(settings: memetic::Settings) = study::MEMETIC,
    Ilp(program: IntegerProgram) = integer_programs::ILP,
    IlpGlpk(program: IntegerProgram) = integer_programs::ILP_GLPK,
    IlpLazy(program: IntegerProgram) = integer_programs::ILP_LAZY,
    Borda = baselines::BORDA,
    Becker = baselines::BECKER,
    Eades = baselines::EADES,
    Kwiksort = baselines::KWIKSORT,
    Barycentre = baselines::BARYCENTRE,
    Chanas = baselines::CHANAS,
    Tabu(settings: TabuSettings) = baselines::TABU,
    Ils(settings: IlsSettings) = baselines::ILS,
    BranchCut = ours::BRANCH_CUT,
    MemeticPlus = ours::MEMETIC_PLUS,
}

impl Method {
    /// The method that `--methods` calls `name`, with its usual parameters.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|method| method.name() == name)
    }

    /// Its word after `--methods`.
    pub fn name(&self) -> &'static str {
        self.about().name
    }

    /// Whether it proves bounds. An exact method runs once, and a heuristic once for each seed.
    pub fn is_exact(&self) -> bool {
        self.about().kind == Kind::Exact
    }

    /// The place in the table of the method with this `name`.
    pub(crate) fn place(name: &str) -> Option<usize> {
        Self::all().position(|method| method.name() == name)
    }

    pub(crate) fn takes(&self, flag: &Flag) -> bool {
        self.parameters().iter().any(|own| own.flag == flag)
    }

    /// The same method with those of the `assignments` that it takes. A later one overrides an
    /// earlier one.
    pub(crate) fn tuned<'a>(
        mut self,
        assignments: impl IntoIterator<Item = &'a Assignment>,
    ) -> Result<Self, String> {
        for Assignment { flag, text } in assignments {
            self.set(flag, text).map_err(|why| format!("{} is {text}; {why}", flag.name))?;
        }
        Ok(self)
    }

    /// The assignments that would give it its parameters.
    pub(crate) fn assignments(&self) -> Vec<Assignment> {
        let given = |own: ParameterValue| Some(Assignment { flag: own.flag, text: own.text? });
        self.parameters().into_iter().filter_map(given).collect()
    }
}

/// A flag of a method, and the text that would set it as it is.
pub struct ParameterValue {
    pub flag: &'static Flag,
    pub text: Option<String>,
}

/// The method that a flag is chiefly for: of those that take it, the first with the most flags.
pub fn owner(name: &str) -> Option<(Method, &'static Flag)> {
    let with_flag = |method: Method| {
        let own = method.parameters().into_iter().find(|own| own.flag.name == name)?;
        Some((method, own.flag))
    };
    let owners = Method::all().filter_map(with_flag);
    owners.min_by_key(|(method, _)| std::cmp::Reverse(method.parameters().len()))
}

/// The flag with this `name`, set to a `value` that is still to be checked.
pub fn assignment(name: &str, value: impl ToString) -> Option<Assignment> {
    owner(name).map(|(_, flag)| Assignment { flag, text: value.to_string() })
}

/// The flags of all methods, each once and with its default.
pub fn flags() -> Vec<ParameterValue> {
    let chief = |method: Method| {
        let owns = move |own: &ParameterValue| {
            owner(own.flag.name).is_some_and(|(owner, _)| owner == method)
        };
        method.parameters().into_iter().filter(owns)
    };
    Method::all().flat_map(chief).collect()
}

#[test]
fn names_are_distinct_and_each_default_can_be_typed() {
    for (place, method) in Method::all().enumerate() {
        assert_eq!(Method::place(method.name()), Some(place));
        assert_eq!(method.tuned(&method.assignments()), Ok(method));
        for own in method.parameters() {
            assert_eq!(owner(own.flag.name).unwrap().1, own.flag, "two flags have one name");
        }
    }
}
