//! An instance in a comparison: its profile, and its matrix when a run needs it.

use super::catalogue;
use super::record::InstanceFacts;
use lop_core::internal::groups;
use lop_core::{Decimal, Instance};
use lop_formats::internal::{self as input, Options, Reading};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

pub struct PlannedInstance {
    pub profile: InstanceFacts,
    /// Its place in the study's tables.
    pub study_place: Option<usize>,
    /// Its name is in the catalogue, but its numbers are not.
    pub warning: Option<String>,
    pub is_drawing: bool,
    matrix: Matrix,
}

enum Matrix {
    Held(Arc<Instance>),
    /// Read again when a run needs it, and shared by the runs that overlap.
    OnDisk(PathBuf, Box<Options>, Mutex<Weak<Instance>>),
}

/// What to call each file: its name, with as many of its folders as tell it from the others.
pub fn names(files: &[PathBuf]) -> Vec<String> {
    let tail = |path: &PathBuf, depth: usize| {
        let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
        if input::is_stdin(path) {
            "stdin".into()
        } else {
            parts[parts.len().saturating_sub(depth)..].join("/")
        }
    };
    let mut names: Vec<String> = files.iter().map(|path| tail(path, 1)).collect();
    for depth in 2..=files.iter().map(|path| path.iter().count()).max().unwrap_or(0) {
        let mut counts = HashMap::new();
        names.iter().for_each(|name| *counts.entry(name.clone()).or_insert(0) += 1);
        for (name, path) in
            names.iter_mut().zip(files).filter(|(name, _)| counts[name.as_str()] > 1)
        {
            *name = tail(path, depth);
        }
    }
    names
}

/// The name of the folder that holds `file`.
fn folder_name(file: &Path) -> String {
    let absolute = std::path::absolute(file).unwrap_or_default();
    absolute.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy().into()
}

impl PlannedInstance {
    pub fn new(name: &str, family: &str, instance: Arc<Instance>) -> Self {
        let mut planned = Self::unidentified(name, family, instance.clone());
        planned.identify(&instance);
        planned
    }

    /// Adds the digest and the groups. Each reads all weights, and only JSON and saved runs hold them.
    pub fn identify(&mut self, instance: &Instance) {
        self.profile.digest = instance.digest();
        self.profile.groups = Some(groups(instance).len());
    }

    fn unidentified(name: &str, family: &str, instance: Arc<Instance>) -> Self {
        let lookup = catalogue::look_up(name.rsplit('/').next().unwrap_or(name), &instance);
        let (entry, warning) = (lookup.entry(), lookup.warning(name));
        let study = entry.and_then(|entry| entry.in_study());
        let profile = InstanceFacts {
            name: name.into(),
            family: entry.map_or(family, |entry| &entry.family).into(),
            n: instance.n(),
            digest: String::new(),
            initial: instance.in_user_units(instance.initial()),
            labels: instance.labels().map(<[String]>::to_vec),
            total_weight: Some(instance.total_weight()),
            arcs: instance.listed(),
            groups: None,
            reading: None,
            flags: None,
            user_reference: None,
            catalogue: entry.map(|entry| entry.best_known.into()),
            catalogue_optimal: entry.map(|entry| entry.optimal),
            catalogue_source: entry.map(|entry| entry.source),
            study_reference: study.map(|(_, reference)| reference.into()),
            warnings: Vec::from_iter(warning.clone()),
        };
        Self {
            profile,
            study_place: study.map(|(place, _)| place),
            warning,
            is_drawing: instance.is_drawing(),
            matrix: Matrix::Held(instance),
        }
    }

    /// What was read from `file`, under this `name`. It is still to be [identified](Self::identify).
    pub fn read(name: &str, file: &Path, reading: &Reading) -> Self {
        let mut planned = Self::unidentified(name, &folder_name(file), reading.instance.clone());
        planned.profile.reading = Some(reading.sentence().to_string());
        planned.profile.flags = Some(reading.options.flags());
        planned.profile.warnings.extend(reading.warnings().map(|note| format!("{name}: {note}")));
        if reading.lists_arcs() {
            planned.profile.arcs.get_or_insert_with(|| reading.instance.plain().arcs().count());
        }
        planned
    }

    /// The same for a command's only file.
    pub fn alone(file: &Path, reading: &Reading) -> Self {
        Self::read(&names(&[file.into()])[0], file, reading)
    }

    /// Takes the user's reference under this name, or under one that differs only as mirrors' do.
    pub fn refer_to(&mut self, references: &HashMap<String, Decimal>) {
        let name = &self.profile.name;
        let bare = |name: &str| catalogue::bare_name(name.rsplit('/').next().unwrap_or(name));
        let alike = || {
            let own = bare(name);
            let values: Vec<&Decimal> = references
                .iter()
                .filter(|(other, _)| bare(other) == own)
                .map(|(_, value)| value)
                .collect();
            values.first().copied().filter(|_| values.len() == 1)
        };
        self.profile.user_reference = references.get(name).or_else(alike).copied();
    }

    /// Frees the matrix, which `path` holds.
    pub fn release(&mut self, path: &Path, options: &Options) {
        self.matrix = Matrix::OnDisk(path.into(), Box::new(options.clone()), Mutex::default());
    }

    pub fn instance(&self) -> Result<Arc<Instance>, String> {
        let (path, options, shared) = match &self.matrix {
            Matrix::Held(instance) => return Ok(instance.clone()),
            Matrix::OnDisk(path, options, shared) => (path, options, shared),
        };
        let mut shared = shared.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(instance) = shared.upgrade() {
            return Ok(instance);
        }
        let instance = input::read(path, options).map_err(|error| error.to_string())?.instance;
        if instance.digest() != self.profile.digest {
            return Err(format!("{} has changed since the comparison started", path.display()));
        }
        *shared = Arc::downgrade(&instance);
        Ok(instance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn namesakes_keep_the_folders_that_tell_them_apart() {
        let files = ["a/x/one", "b/x/one", "b/y/one", "b/two", "-"].map(PathBuf::from);
        assert_eq!(names(&files), ["a/x/one", "b/x/one", "y/one", "two", "stdin"]);
    }
}
