//! What a reader needs to repeat the runs.

use crate::experiment::record::{Conditions, Origin};
use crate::report::document::{Block, Medium};
use std::collections::BTreeSet;

/// The first few of the distinct `texts`.
fn distinct(texts: impl Iterator<Item = String>) -> String {
    let all: Vec<String> = texts.collect::<BTreeSet<_>>().into_iter().collect();
    let more = if all.len() > 4 { format!("; and {} more", all.len() - 4) } else { String::new() };
    all[..all.len().min(4)].join("; ") + &more
}

/// Version, command (which holds paths, so LaTeX goes without), machine, threads, limits and seeds.
pub fn about<'a>(runs: impl Iterator<Item = Conditions<'a>>, medium: Medium) -> Block {
    let runs = Vec::from_iter(runs);
    let mut origins: Vec<&Origin> = runs.iter().map(|run| run.origin).collect();
    origins.sort_by_key(|origin| &origin.started);
    origins.dedup();
    let of_origins =
        |text: fn(&Origin) -> String| distinct(origins.iter().map(|&origin| text(origin)));
    let seeds: Vec<u64> =
        runs.iter().filter_map(|run| run.seed).collect::<BTreeSet<_>>().into_iter().collect();
    let spans = seeds.chunk_by(|a, b| a + 1 == *b).map(|span| match span {
        [first, .., last] => format!("{first} to {last}"),
        _ => span[0].to_string(),
    });
    let settings = || runs.iter().map(|run| run.settings);
    let commands: BTreeSet<&String> = origins.iter().map(|origin| &origin.command).collect();
    let mut facts =
        vec![("Version", of_origins(|origin| format!("lop-compare {}", origin.version)))];
    facts.extend(
        commands
            .into_iter()
            .filter(|_| medium != Medium::Latex)
            .take(8)
            .map(|command| ("Command", command.clone())),
    );
    let threads = distinct(settings().map(|settings| settings.threads.to_string()));
    facts.extend([
        ("Date", of_origins(|origin| origin.started.chars().take(10).collect())),
        ("Machine", of_origins(|origin| origin.machine.to_string())),
        (
            "Threads",
            format!(
                "{threads} per run; runs side by side: {}",
                of_origins(|origin| origin.jobs.to_string())
            ),
        ),
        ("Limit", distinct(settings().map(|settings| settings.limits()))),
        (
            "Seeds",
            if seeds.is_empty() {
                "none (exact methods only)".into()
            } else {
                spans.collect::<Vec<_>>().join(", ")
            },
        ),
    ]);
    if origins.is_empty() {
        facts = vec![("Version", format!("lop-compare {}", env!("CARGO_PKG_VERSION")))];
    }
    Block::Facts(facts)
}
