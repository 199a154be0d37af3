//! Makes the enum `Method` of the rows of the table.

/// A row is a variant, its parameters if it has any, and its declaration.
macro_rules! methods {
    ($($variant:ident $(($own:ident: $kind:ty))? = $declaration:path,)*) => {
        /// A method that comes with lop-compare, and its parameters. `lop-compare --help` and
        /// `docs/methods.md` describe each.
        ///
        /// ```
        /// use lop_compare::{Method, parameters::Tabu};
        ///
        /// let mut tabu = Tabu::default();
        /// tabu.tenure = 3.0;
        /// assert_eq!(Method::Tabu(tabu).name(), "tabu");
        /// assert_eq!(Method::named("branch-cut"), Some(Method::BranchCut));
        /// ```
        #[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        #[allow(missing_docs)]
        pub enum Method {
            $($variant $(($kind))?,)*
        }

        impl Method {
            /// Every method, with its usual parameters.
            pub fn all() -> impl Iterator<Item = Self> {
                [$(Self::$variant $((<$kind>::default()))?),*].into_iter()
            }

            pub(crate) fn about(&self) -> &'static About {
                match self {
                    $(Self::$variant { .. } => &$declaration.about,)*
                }
            }

            pub(crate) fn parameters(&self) -> Vec<ParameterValue> {
                match self {$(
                    Self::$variant $(($own))? => {
                        let value = |parameter: &'static parameter::Parameter<_>| ParameterValue {
                            flag: &parameter.flag,
                            text: (parameter.get)(table::or_unit!($($own)?)),
                        };
                        $declaration.parameters.iter().map(value).collect()
                    }
                )*}
            }

            /// Sets the parameter of this `flag`, if it has one.
            pub(crate) fn set(&mut self, flag: &Flag, text: &str) -> Result<(), String> {
                match self {$(
                    Self::$variant $(($own))? => {
                        let own = $declaration.parameters.iter().find(|own| own.flag == *flag);
                        own.map_or(Ok(()), |own| (own.set)(table::or_unit!($($own)?), text))
                    }
                )*}
            }

            pub(crate) fn memory(&self, load: Load) -> u64 {
                match self {$(
                    Self::$variant $(($own))? => ($declaration.memory)(table::or_unit!($($own)?), load),
                )*}
            }

            pub(crate) fn solve(
                &self,
                task: &lop_core::internal::Task,
            ) -> lop_core::internal::Outcome<lop_core::internal::Vertex> {
                match self {$(
                    Self::$variant $(($own))? => ($declaration.solve)(table::or_unit!($($own)?), task),
                )*}
            }
        }
    };
}

/// The parameters of a method. One without any has the unit type for them.
macro_rules! or_unit {
    () => {
        &mut ()
    };
    ($own:ident) => {
        $own
    };
}

pub(super) use {methods, or_unit};
