//! Facts that Linux gives under /proc, and macOS through `sysctl`. Other systems give none.

use std::fs::read_to_string;
use std::process::Command;

/// The text after the colon on the line of `file` that starts with `key`.
pub fn field(file: &str, key: &str) -> Option<String> {
    let text = read_to_string(file).ok()?;
    Some(text.lines().find(|line| line.starts_with(key))?.split_once(':')?.1.trim().into())
}

/// The same field as bytes, where the file counts it in kB.
pub fn kilobytes(file: &str, key: &str) -> Option<u64> {
    Some(field(file, key)?.trim_end_matches(" kB").parse::<u64>().ok()? * 1024)
}

pub fn sysctl(name: &str) -> Option<String> {
    let output = cfg!(target_os = "macos")
        .then(|| Command::new("sysctl").args(["-n", name]).output().ok())??;
    Some(String::from_utf8(output.stdout).ok()?.trim().into())
}
