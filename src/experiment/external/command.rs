//! The user's command: its placeholders, and a digest of the files that it runs.

use lop_core::internal::hex;
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The placeholders that a run fills. A sweep can vary any other.
pub const OF_A_RUN: [&str; 7] = ["instance", "arcs", "output", "time", "seed", "n", "generations"];

pub fn mentions(command: &[String], placeholder: &str) -> bool {
    command.iter().any(|word| word.contains(placeholder))
}

/// Replaces each placeholder once, so that a value which looks like one stays as it is.
pub fn fill(word: &str, values: &[(&str, String)]) -> String {
    let found =
        values.iter().filter_map(|(name, value)| Some((word.find(name)?, name, value))).min();
    match found {
        Some((at, name, value)) => {
            format!("{}{value}{}", &word[..at], fill(&word[at + name.len()..], values))
        }
        None => word.into(),
    }
}

/// The file that the system would start for `program`.
fn located(program: &str) -> Option<PathBuf> {
    if program.contains('/') {
        return Some(program.into());
    }
    let folders = std::env::var_os("PATH")?;
    std::env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| path.is_file())
}

/// The paths that a word may name: itself, and its parts as in `--config=FILE` or `sh -c 'a b'`.
fn paths_in(word: &str) -> impl Iterator<Item = &str> {
    let parts = word.split(|c: char| c.is_whitespace() || "=,:;'\"".contains(c));
    std::iter::once(word).chain(parts.filter(move |part| *part != word))
}

fn digest_of_file(path: &Path) -> Option<impl AsRef<[u8]> + use<>> {
    let mut file = path.is_file().then(|| File::open(path).ok())??;
    let mut hasher = Sha256::new();
    let mut block = vec![0; 1 << 16];
    loop {
        match file.read(&mut block).ok()? {
            0 => return Some(hasher.finalize()),
            count => hasher.update(&block[..count]),
        }
    }
}

/// The files that a script may import: those beside it with its extension, in their order.
fn modules_beside(script: &Path) -> Option<Vec<PathBuf>> {
    const SCRIPTS: [&str; 12] =
        ["py", "sh", "bash", "r", "jl", "m", "js", "mjs", "ts", "rb", "pl", "lua"];
    let extension = script.extension()?;
    SCRIPTS.iter().find(|known| extension.eq_ignore_ascii_case(known))?;
    let entries = script.canonicalize().ok()?.parent()?.read_dir().ok()?;
    let mut modules = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
    modules.retain(|path| path.extension() == Some(extension));
    modules.sort();
    Some(modules)
}

/// SHA-256 over the contents of the program and of each file that its arguments name, and the same
/// with the modules beside those.
pub fn digests(command: &[String]) -> [String; 2] {
    let program = command.first().and_then(|program| located(program));
    let named = command.iter().skip(1).flat_map(|word| paths_in(word)).map(PathBuf::from);
    let files = Vec::from_iter(program.into_iter().chain(named));
    let modules = Vec::from_iter(files.iter().filter_map(|file| modules_beside(file)).flatten());
    let mut hasher = Sha256::new();
    [files, modules].map(|files: Vec<PathBuf>| {
        files.iter().filter_map(|path| digest_of_file(path)).for_each(|own| hasher.update(own));
        hex(&hasher.clone().finalize())
    })
}

#[test]
fn placeholders_are_replaced_inside_words_and_only_once() {
    let values = [("{seed}", "{time}".to_owned()), ("{time}", "9".to_owned())];
    assert_eq!(fill("--x={time},{seed},{time}{other}", &values), "--x=9,{time},9{other}");
}
