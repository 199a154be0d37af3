//! Certificates as files, under the user's constraints.

use super::constrained::Constrained;
use super::error::SolveError;
use super::search::Search;
use super::solution::Solution;
use super::warnings::broken_constraints;
use crate::exact::certificate::{self, Certificate, Certified, Verified};
use crate::problem::{Decimal, Instance};
use crate::system::Draft;
use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

/// A certificate that is being written beside its place.
pub struct CertificateFile {
    pub certificate: Certificate,
    draft: Draft,
    path: PathBuf,
}

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

impl CertificateFile {
    pub fn open(path: &Path, limit: u64, constrained: &Constrained) -> Result<Self, SolveError> {
        let open = || {
            if path == Path::new("-") || (path.exists() && !path.is_file()) {
                return Err(io::Error::other("a certificate must be a regular file"));
            }
            let draft = Draft::beside(&path.canonicalize().unwrap_or_else(|_| path.into()))?;
            draft.remove_stale_ones();
            let compressed =
                path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
            let certificate = Certificate::new(
                constrained.enforced(),
                draft.file().try_clone()?,
                compressed,
                limit,
            );
            Ok(Self { certificate, draft, path: path.into() })
        };
        open().map_err(|error| SolveError::Certificate(cannot_write(path, &error)))
    }

    /// Ends it with the ordering that the user gets, and puts it in its place.
    pub fn finish(self, solution: &mut Solution, constrained: &Constrained) {
        let written = self.certificate.finish(solution.order());
        match written.and_then(|certified| self.draft.commit().map(|()| certified)) {
            Ok(Certified { extent, bound }) => {
                let bound = constrained.enforced().in_user_units(bound);
                solution.certified_bound = Some(constrained.original_bound(bound));
                solution.certified = Some(extent);
            }
            Err(error) => solution.errors.push(cannot_write(&self.path, &error)),
        }
    }
}

/// A valid certificate, in the terms of the instance under its constraints.
pub struct Verification {
    pub verified: Verified,
    /// The total of the weights that the proof is about.
    pub total_weight: Decimal,
    pub warnings: Vec<String>,
}

/// Checks the certificate at `path` for `instance` under the constraints of `search`.
pub fn verify(
    instance: &Instance,
    search: &Search,
    path: &Path,
) -> Result<Verification, SolveError> {
    let invalid = |why: String| SolveError::Certificate(format!("{}: {why}", path.display()));
    let mut search = search.clone();
    search.certificate = Some(path.into());
    let constrained = Constrained::new(instance, &search)?;
    let file = File::open(path).map_err(|error| invalid(format!("cannot be opened: {error}")))?;
    let mut verified = certificate::verify(constrained.enforced(), BufReader::new(file))
        .map_err(|error| invalid(error.to_string()))?;
    let order = verified.ordering.as_slice();
    let broken = constrained.constraints.broken_by(order);
    if !broken.is_empty() {
        return Err(invalid(format!(
            "its ordering breaks {}",
            broken_constraints(instance, &broken)
        )));
    }
    let original = constrained.original();
    verified.value = original.in_user_units(original.evaluate(order));
    verified.bound = constrained.original_bound(verified.bound);
    Ok(Verification {
        verified,
        total_weight: original.total_weight(),
        warnings: constrained.warnings().collect(),
    })
}
