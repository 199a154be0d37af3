//! What `inspect` says about a file.

use super::document::{Block, NOTHING};
use crate::experiment::record::InstanceFacts;
use lop_formats::internal::{Reading, command_line};

/// The labels that are shown.
const FIRST_LABELS: usize = 8;

pub struct Inspection<'a> {
    pub profile: &'a InstanceFacts,
    pub reading: &'a Reading,
}

impl Inspection<'_> {
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let reading = self.reading;
        let instance = &self.reading.instance;
        let names: Vec<String> =
            (0..instance.n().min(FIRST_LABELS)).map(|item| instance.item_name(item)).collect();
        let more = if instance.n() > FIRST_LABELS { ", ..." } else { "" };
        let mut facts = vec![
            ("File", self.profile.name.clone()),
            ("Format", reading.format.name().into()),
            ("Read as", reading.summary.to_string()),
        ];
        facts.push(("Flags", command_line(&reading.options.flags())));
        facts.extend(reading.options.sheet.clone().map(|sheet| ("Sheet", sheet)));
        facts.extend(reading.ledger.used.clone().map(|used| ("Used", used)));
        facts.extend(reading.ledger.rows.clone().map(|rows| ("Rows", rows)));
        facts.push(("Items", format!("{}: {}{more}", instance.n(), names.join(", "))));
        facts.push((
            "Weight",
            format!("{} in total, off the diagonal", instance.in_user_units(instance.total())),
        ));
        for (term, lines) in [
            ("Left out", &reading.ledger.left_out),
            ("Left out", &reading.ledger.passed_over),
            ("Doubt", &reading.ledger.doubts),
            ("Note", &reading.notes),
        ] {
            facts.extend(
                lines.iter().map(|line| {
                    (term, line.to_string().trim_start_matches("left out ").to_owned())
                }),
            );
        }
        let is_whole = reading.ledger.left_out.is_empty() && reading.ledger.passed_over.is_empty();
        facts.extend(is_whole.then(|| ("Left out", NOTHING.into())));
        facts
    }

    pub fn blocks(&self) -> Vec<Block> {
        vec![Block::Facts(self.facts())]
    }
}
