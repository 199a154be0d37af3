//! What `inspect` says about a file.

use super::document::{Block, NOTHING};
use crate::experiment::record::Profile;
use crate::input::Reading;

/// The labels that are shown.
const FIRST_LABELS: usize = 8;

pub struct Inspection<'a> {
    pub profile: &'a Profile,
    pub reading: &'a Reading,
}

impl Inspection<'_> {
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let (reading, instance) = (self.reading, &self.reading.instance);
        let names: Vec<String> =
            (0..instance.n().min(FIRST_LABELS)).map(|item| instance.item_name(item)).collect();
        let more = if instance.n() > FIRST_LABELS { ", ..." } else { "" };
        let mut facts = vec![
            ("File", self.profile.name.clone()),
            ("Format", reading.format.name().into()),
            ("Read as", reading.summary.clone()),
        ];
        facts.extend(reading.sheet.clone().map(|sheet| ("Sheet", sheet)));
        facts.extend(reading.used.clone().map(|used| ("Used", used)));
        facts.push(("Items", format!("{}: {}{more}", instance.n(), names.join(", "))));
        facts.push((
            "Weight",
            format!("{} in total, off the diagonal", instance.in_user_units(instance.total())),
        ));
        for (term, lines) in
            [("Left out", &reading.left_out), ("Note", &reading.notes), ("Close", &reading.rivals)]
        {
            facts.extend(
                lines.iter().map(|line| (term, line.trim_start_matches("left out ").to_owned())),
            );
        }
        facts.extend(reading.left_out.is_empty().then(|| ("Left out", NOTHING.into())));
        facts
    }

    pub fn blocks(&self) -> Vec<Block> {
        vec![Block::Facts(self.facts())]
    }
}
