//! What came of one solver on one instance. Run records store it, so a change to these types must
//! still read the files in `tests/released/`.

use crate::problem::{Decimal, Ending, ProofProgress, Vertex, Work};
use serde::{Deserialize, Serialize};
use std::fmt;

/// What a run has to show.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// This run proved its ordering optimal.
    Optimal,
    /// An ordering without such a proof.
    Feasible,
    /// No ordering within the limit.
    NoSolution,
    /// The model does not fit in memory.
    TooLarge,
    /// The method is for another kind of instance.
    NotApplicable,
    /// A crash, or an answer that is none.
    Failed,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::NoSolution => "no solution",
            Self::TooLarge => "too large",
            Self::NotApplicable => "not applicable",
            Self::Failed => "failed",
        })
    }
}

/// A value or a bound, and the second at which a run had it.
pub type Moment = (f64, Decimal);

/// What came of a run, in the user's units.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RunResult {
    pub status: Status,
    pub value: Option<Decimal>,
    pub bound: Option<Decimal>,
    pub seconds: f64,
    #[serde(default, with = "counted_from_one")]
    pub order: Option<Vec<Vertex>>,
    pub ending: Ending,
    pub work: Work,
    pub note: Option<String>,
    /// Thinned, but always with the last improvement.
    pub values: Vec<Moment>,
    pub bounds: Vec<Moment>,
    /// The ordering came only after the time limit.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub late: bool,
    /// How far its proof came, if its tree branched.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<ProofProgress>,
    /// With all its threads and child processes. Records of version 0.4.0 and earlier lack both.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cpu_seconds: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub peak_bytes: Option<u64>,
}

impl RunResult {
    fn empty(ending: Ending) -> Self {
        Self {
            status: Status::NoSolution,
            value: None,
            bound: None,
            seconds: 0.0,
            order: None,
            ending,
            work: Work::default(),
            note: None,
            values: Vec::new(),
            bounds: Vec::new(),
            late: false,
            proof: None,
            cpu_seconds: None,
            peak_bytes: None,
        }
    }

    /// A run that could not start.
    pub fn failed(why: &str) -> Self {
        Self { status: Status::Failed, note: Some(why.into()), ..Self::empty(Ending::Failed) }
    }

    /// An ordering of this `value` that a user gave, which took no time. It is optimal if it
    /// reaches the `bound`.
    pub fn given(value: Decimal, bound: Option<Decimal>) -> Self {
        Self {
            status: if bound == Some(value) { Status::Optimal } else { Status::Feasible },
            value: Some(value),
            bound,
            values: vec![(0.0, value)],
            cpu_seconds: Some(0.0),
            ..Self::empty(Ending::Completed)
        }
    }

    /// The value, unless the run failed.
    pub fn sound_value(&self) -> Option<Decimal> {
        self.value.filter(|_| self.status != Status::Failed)
    }

    /// The run as if it had been stopped after so many `seconds`, as far as its history tells.
    pub fn stopped_at(mut self, seconds: f64) -> Self {
        if self.seconds <= seconds
            || matches!(self.status, Status::NotApplicable | Status::TooLarge)
        {
            return self;
        }
        self.values.retain(|moment| moment.0 <= seconds);
        self.bounds.retain(|moment| moment.0 <= seconds);
        let [value, bound] = [&self.values, &self.bounds].map(|own| Some(own.last()?.1));
        let status = match value {
            _ if self.status == Status::Failed => Status::Failed,
            None => Status::NoSolution,
            _ if value == bound => Status::Optimal,
            _ => Status::Feasible,
        };
        Self {
            status,
            order: self.order.filter(|_| value == self.value),
            value,
            bound,
            seconds,
            ending: Ending::TimeLimit,
            work: Work::default(),
            note: self.note.filter(|_| status == Status::Failed),
            late: self.late && value == self.value,
            proof: None,
            cpu_seconds: self.cpu_seconds.map(|whole| whole * seconds / self.seconds),
            peak_bytes: None,
            ..self
        }
    }

    /// When the run first held its final value.
    pub fn seconds_to_best(&self) -> Option<f64> {
        self.values.last().map(|moment| moment.0)
    }

    /// `100·(bound − value)/|value|`.
    pub fn gap(&self) -> Option<f64> {
        self.bound?.percent_above(self.value?, self.value?)
    }

    /// Whether the same command should leave it alone.
    pub fn is_finished(&self) -> bool {
        !matches!(self.ending, Ending::Interrupted | Ending::Failed)
    }
}

/// Files count items from 1.
mod counted_from_one {
    use crate::problem::{Vertex, from_one};
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(order: &Option<Vec<Vertex>>, to: S) -> Result<S::Ok, S::Error> {
        order.as_deref().map(from_one).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<Vec<Vertex>>, D::Error> {
        let item = |number: Vertex| {
            number.checked_sub(1).ok_or_else(|| D::Error::custom("its ordering has an item 0"))
        };
        Option::<Vec<Vertex>>::deserialize(from)?
            .map(|order| order.into_iter().map(item).collect())
            .transpose()
    }
}
