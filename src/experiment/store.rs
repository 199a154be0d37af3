//! Saved runs: one JSON file each, under `runs/<digest of the matrix>/`.
//!
//! Files are written whole and then renamed, so any number of processes can share a folder, and a
//! crash leaves no half record.

use super::external::deadline;
use super::plan::{PlannedMethod, PlannedRun, RunPlan};
use super::record::{FORMAT_VERSION, InstanceFacts, Purpose, Record};
use super::settings::Settings;
use lop_core::internal::{Draft, Vertex, hex, read_replaceable};
use rayon::prelude::*;
use serde::Deserialize;
use sha2::{Digest, Sha256};
use std::collections::HashMap;

use std::path::{Path, PathBuf};
use std::{fs, io};

/// Replaces `path` in one step. A `durable` file reaches the disk first.
pub fn write_atomically(path: &Path, content: &[u8], durable: bool) -> io::Result<()> {
    let draft = Draft::beside(path)?;
    io::Write::write_all(&mut draft.file(), content)?;
    if durable {
        draft.file().sync_data()?;
    }
    draft.commit()
}

/// Why a file is no usable record.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("{0}: cannot be read: {1}")]
    Unreadable(PathBuf, io::Error),
    #[error("{0}: the record is damaged: {1}")]
    Damaged(PathBuf, String),
    #[error(
        "{0}: the record has format version {1}, and this lop-compare reads up to {FORMAT_VERSION}; upgrade it"
    )]
    Newer(PathBuf, u32),
}

fn load(path: &Path) -> Result<Record, LoadError> {
    #[derive(Deserialize)]
    struct Versioned {
        format_version: u32,
    }
    let json = read_replaceable(path).map_err(|error| LoadError::Unreadable(path.into(), error))?;
    let parsed = serde_json::from_slice::<Record>(&json);
    let version = parsed
        .as_ref()
        .map(|record| record.format_version)
        .or_else(|_| serde_json::from_slice::<Versioned>(&json).map(|file| file.format_version));
    if let Some(newer) = version.ok().filter(|&version| version > FORMAT_VERSION) {
        return Err(LoadError::Newer(path.into(), newer));
    }
    let mut record = parsed.map_err(|error| LoadError::Damaged(path.into(), error.to_string()))?;
    let n = record.instance.n;
    let fits =
        |order: &Vec<Vertex>| order.len() == n && order.iter().all(|&item| (item as usize) < n);
    if !record.run.order.iter().all(fits)
        || record.instance.labels.as_ref().is_some_and(|labels| labels.len() != n)
    {
        return Err(LoadError::Damaged(
            path.into(),
            format!("its ordering or labels are not those of {n} items"),
        ));
    }
    // These records do not say whether they were late, but their history does.
    if record.settings.solver.external().is_some_and(|external| external.digest.is_none()) {
        record.run.late = record.run.seconds_to_best() > record.settings.time.map(deadline);
    }
    Ok(record)
}

fn short_hash(text: &str, bytes: usize) -> String {
    hex(&Sha256::digest(text)[..bytes])
}

/// What identifies a run on a given matrix, less its seed. The text that is hashed is part of the
/// format: a change to it would make every saved run look missing.
fn series_key(method: &str, settings: &Settings, purpose: &Purpose) -> String {
    let settings = settings.of_series();
    let setting = purpose.setting();
    let readable: String =
        method.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect();
    format!(
        "{readable}_{}",
        short_hash(&serde_json::to_string(&(method, settings, setting)).unwrap_or_default(), 6)
    )
}

fn run_key(series: &str, seed: Option<u64>) -> String {
    format!("{series}_{}", seed.map_or("exact".into(), |seed| seed.to_string()))
}

/// Equal matrices under two names get a file each.
fn file_name(key: &str, profile: &InstanceFacts) -> String {
    format!("{key}.{}.json", short_hash(&profile.name, 3))
}

/// The visible entries of a folder.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).into_iter().flatten().flatten();
    all.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .map(|entry| entry.path())
        .collect()
}

/// All records in the output folder `root`.
pub fn load_all(root: &Path) -> Vec<Result<Record, LoadError>> {
    let files = entries(&root.join("runs")).into_iter().flat_map(|folder| entries(&folder));
    let mut files: Vec<PathBuf> = files
        .filter(|file| file.extension().is_some_and(|extension| extension == "json"))
        .collect();
    files.sort();
    files.par_iter().map(|file| load(file)).collect()
}

/// An output folder.
pub struct Store {
    pub root: PathBuf,
}

impl Store {
    /// Makes the folder, and shows that it can be written.
    pub fn create(&self) -> io::Result<()> {
        fs::create_dir_all(self.root.join("runs"))?;
        Draft::beside(&self.root.join("report.md")).map(|draft| draft.remove_stale_ones())
    }

    fn folder(&self, profile: &InstanceFacts) -> PathBuf {
        self.root.join("runs").join(profile.digest.get(..16).unwrap_or(&profile.digest))
    }

    /// Where `record` is kept.
    pub fn path(&self, record: &Record) -> PathBuf {
        let series = series_key(&record.method, &record.settings, &record.purpose);
        self.folder(&record.instance)
            .join(file_name(&run_key(&series, record.seed), &record.instance))
    }

    /// Saves `record`, unless it is unfinished and would replace a better one.
    pub fn save(&self, record: &Record) -> io::Result<()> {
        let path = self.path(record);
        if !record.run.is_finished()
            && load(&path)
                .is_ok_and(|old| old.run.is_finished() || old.run.value > record.run.value)
        {
            return Ok(());
        }
        fs::create_dir_all(self.folder(&record.instance))?;
        // Waiting for the disk costs more than repeating a short run after a power cut.
        write_atomically(&path, &serde_json::to_vec(record)?, record.run.seconds > 1.0)
    }

    /// Makes the saved runs of the `plan`'s method `name` a series of their own, so that they are made again.
    pub fn set_aside(&self, plan: &RunPlan, name: &str) -> io::Result<()> {
        let mut records = Vec::from_iter(load_all(&self.root).into_iter().flatten());
        records.retain(|record| record.method == name);
        let redone = 1 + records.iter().filter_map(|own| own.settings.redone).max().unwrap_or(0);
        let planned = plan.methods.iter().filter(|method| method.name == name);
        let planned = Vec::from_iter(planned.map(|method| method.settings.without_build()));
        records.retain(|record| planned.contains(&record.settings.of_series().without_build()));
        for mut record in records {
            let earlier = self.path(&record);
            record.settings.redone = Some(redone);
            self.save(&record)?;
            fs::remove_file(earlier)?;
        }
        Ok(())
    }

    /// For each task of `plan`: the saved run with the same matrix, method, settings and seed. An
    /// older record of an external solver serves as far as its digests go.
    pub fn find(&self, plan: &RunPlan) -> Vec<Option<Result<Record, LoadError>>> {
        let keys = |PlannedMethod { name, settings, purpose, .. }: &PlannedMethod| {
            [settings, &settings.without_sources(), &settings.without_build()]
                .map(|settings| series_key(name, settings, purpose))
        };
        let series: Vec<[String; 3]> = plan.methods.iter().map(keys).collect();
        let by_instance =
            plan.tasks.par_chunk_by(|a, b| a.instance == b.instance).flat_map_iter(|tasks| {
                let profile = &plan.instances[tasks[0].instance].profile;
                let mut files: HashMap<String, Vec<PathBuf>> = HashMap::new();
                for file in entries(&self.folder(profile)) {
                    let key = file
                        .file_name()
                        .and_then(|name| name.to_str()?.strip_suffix(".json")?.split_once('.'))
                        .map(|(key, _)| key.to_owned());
                    files.entry(key.unwrap_or_default()).or_default().push(file);
                }
                let series = &series;
                tasks.iter().map(move |&PlannedRun { method, seed, .. }| {
                    let mut keys = series[method].iter().map(|series| run_key(series, seed));
                    let (key, candidates) = keys.find_map(|key| files.get_key_value(&key))?;
                    let own = file_name(key, profile);
                    let file = candidates
                        .iter()
                        .find(|file| file.ends_with(&own))
                        .or(candidates.first())?;
                    Some(load(file)).filter(|loaded| {
                        !loaded
                            .as_ref()
                            .is_ok_and(|record| record.instance.digest != profile.digest)
                    })
                })
            });
        by_instance.collect()
    }
}
