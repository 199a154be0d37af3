//! The saved form of a run. `docs/output.md` describes it; a change to these types must still read
//! the files in `tests/released/`.

use super::catalogue::Publication;
use super::parameter::Setting;
use super::settings::Settings;
use crate::process::machine;
use lop_core::internal::simd::{Level, Simd};
use lop_core::internal::{RunResult, total_memory};
use lop_core::{Decimal, Instance, Search};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The version of run records, and of the document that `--format json` prints.
pub const FORMAT_VERSION: u32 = 1;

/// All that a report needs of an instance.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct InstanceFacts {
    pub name: String,
    /// The catalogue's family, or the name of the file's folder.
    pub family: String,
    pub n: usize,
    pub digest: String,
    /// The value of the order 1..n.
    pub initial: Decimal,
    pub labels: Option<Vec<String>>,
    /// The sum of the weights off the diagonal. Records of version 0.1.0 lack it.
    pub total_weight: Option<Decimal>,
    /// The arcs of a graph, or the edges of a drawing.
    pub arcs: Option<usize>,
    /// The sets of items that have no weight between them.
    pub groups: Option<usize>,
    /// How its file was understood.
    pub reading: Option<String>,
    /// The same as flags. Records from before version 0.3.0 lack it.
    pub flags: Option<Vec<String>>,
    pub user_reference: Option<Decimal>,
    pub catalogue: Option<Decimal>,
    /// Whether that value is known to be optimal. Records of version 0.3.0 and earlier lack it.
    pub catalogue_optimal: Option<bool>,
    pub catalogue_source: Option<Publication>,
    /// The reference in 2013, for the study's own instances.
    pub study_reference: Option<Decimal>,
    /// What its reading left out or changed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

impl InstanceFacts {
    /// Those of the `instance` that the constraints and the baseline of a `search` leave. Published
    /// values are for the whole problem.
    pub fn under(self, search: &Search, instance: &Instance) -> Self {
        if search.before.is_empty() && search.baseline.is_none() {
            return self;
        }
        Self {
            total_weight: Some(instance.total_weight()),
            initial: instance.in_user_units(instance.initial()),
            catalogue: None,
            catalogue_optimal: None,
            catalogue_source: None,
            study_reference: None,
            ..self
        }
    }

    pub fn is_above_catalogue(&self, value: Option<Decimal>) -> bool {
        self.catalogue.is_some() && value > self.catalogue
    }

    /// The weight that points backward where `value` points forward.
    pub fn backward(&self, value: Option<Decimal>) -> Option<Decimal> {
        self.total_weight?.checked_sub(value?)
    }
}

/// The kind of report that a run was made for.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    Comparison,
    /// A comparison under `--preset paper`.
    Paper,
    Sweep(Setting),
}

impl Purpose {
    /// The point of a sweep, if the run is one.
    pub fn setting(&self) -> Option<&Setting> {
        match self {
            Self::Sweep(setting) => Some(setting),
            Self::Comparison | Self::Paper => None,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Machine {
    pub processor: String,
    pub cores: usize,
    pub memory_gib: u64,
    pub system: String,
    pub simd: Level,
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let simd = match self.simd {
            Level::Portable => "portable SIMD",
            Level::Avx2 => "AVX2",
            Level::Avx512 => "AVX-512",
        };
        write!(
            f,
            "{}, {} cores, {} GiB, {simd}, {}",
            self.processor, self.cores, self.memory_gib, self.system
        )
    }
}

/// Where a run comes from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Origin {
    pub version: String,
    pub command: String,
    /// When the command started, as RFC 3339 in UTC.
    pub started: String,
    /// Runs side by side.
    pub jobs: usize,
    pub machine: Machine,
    /// What the command warned of before its first run.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

impl Origin {
    /// This process, on this machine.
    pub fn here(command: String, jobs: usize, simd: Simd) -> Self {
        let machine = Machine {
            processor: machine::processor(),
            cores: machine::cores(),
            memory_gib: (total_memory().unwrap_or(0) + (1 << 29)) >> 30,
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            simd: simd.level(),
        };
        let started = chrono::Utc::now().to_rfc3339_opts(chrono::SecondsFormat::Millis, true);
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            command,
            started,
            jobs,
            machine,
            warnings: Vec::new(),
        }
    }

    /// Whether the run is the program's, and not the library's.
    pub fn is_program(&self) -> bool {
        !self.command.is_empty()
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub format_version: u32,
    pub instance: InstanceFacts,
    pub method: String,
    /// Exact methods have none.
    pub seed: Option<u64>,
    pub settings: Settings,
    pub purpose: Purpose,
    pub run: RunResult,
    pub origin: Origin,
}

/// What a run was made under, whether or not it is saved.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub method: &'a str,
    pub seed: Option<u64>,
    pub settings: &'a Settings,
    pub origin: &'a Origin,
}

impl Record {
    pub fn conditions(&self) -> Conditions<'_> {
        let Self { method, seed, settings, origin, .. } = self;
        Conditions { method, seed: *seed, settings, origin }
    }
}
