//! How far a proof is.

use std::fmt;

/// A proof that would take longer than this is out of reach, even for a cluster.
const REACHABLE_SECONDS: f64 = 10.0 * 365.0 * 86_400.0;

/// An estimate of how far a proof is, from the closed share of its search tree. It prints as a sentence.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct ProofProgress {
    /// The share that is done, from 0 to 1.
    pub share: f64,
    /// The seconds that this share has taken, with those of earlier runs and of all shards.
    pub seconds: f64,
}

// Neither figure is ever NaN.
impl Eq for ProofProgress {}

impl ProofProgress {
    /// The seconds that the rest will take at the same pace, unless it is out of reach.
    pub fn seconds_left(&self) -> Option<f64> {
        Some(self.seconds * (1.0 - self.share) / self.share)
            .filter(|&left| left < REACHABLE_SECONDS)
    }
}

/// `seconds` in the unit that suits them, to two digits at most.
fn more_time(seconds: f64) -> String {
    let (length, unit) = match seconds {
        ..90.0 => (1.0, "seconds"),
        ..5400.0 => (60.0, "minutes"),
        ..172_800.0 => (3600.0, "hours"),
        ..63e6 => (86_400.0, "days"),
        _ => (31.5e6, "years"),
    };
    let count = (seconds / length).max(2.0);
    let step = if count < 20.0 { 1.0 } else { 10.0 };
    format!("{} more {unit}", (count / step).round() * step)
}

impl fmt::Display for ProofProgress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(left) = self.seconds_left() else {
            return f.write_str("by estimate, the proof is out of reach");
        };
        let done = match 100.0 * self.share {
            ..1.0 => "under 1%".into(),
            percent => format!("about {:.0}%", percent.min(99.0)),
        };
        write!(f, "by estimate, the proof is {done} done; some {}", more_time(left))
    }
}

#[test]
fn an_estimate_reads_as_a_sentence() {
    let told = |share, seconds| ProofProgress { share, seconds }.to_string();
    assert_eq!(told(0.6, 270.0), "by estimate, the proof is about 60% done; some 3 more minutes");
    assert_eq!(told(0.001, 100.0), "by estimate, the proof is under 1% done; some 30 more hours");
    for hopeless in [told(0.0, 10.0), told(1e-16, 10.0), told(0.0, 0.0)] {
        assert_eq!(hopeless, "by estimate, the proof is out of reach");
    }
}
