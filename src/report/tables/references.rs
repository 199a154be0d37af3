//! The publications behind the methods that ran. `docs/bibliography.md` has the same.

use crate::experiment::methods::Method;
use crate::report::document::Block;
use crate::report::results::Results;
use std::collections::BTreeMap;

/// Each publication once, with what it stands for here.
pub fn cited(results: &Results) -> BTreeMap<&'static str, Vec<String>> {
    let mut cited = BTreeMap::<&str, Vec<String>>::new();
    let mut cite = |publication, subject: String| {
        let subjects = cited.entry(publication).or_default();
        subjects.extend((!subjects.contains(&subject)).then_some(subject));
    };
    for series in results.series.iter().filter(|series| series.applicable().next().is_some()) {
        let Some(about) = series.settings.solver.builtin().map(Method::about) else { continue };
        let fidelity = about.fidelity.map_or(String::new(), |fidelity| format!(" ({fidelity})"));
        about.sources.iter().for_each(|source| cite(source, format!("{}{fidelity}", series.name)));
    }
    for entry in results.entries.iter().filter(|entry| entry.profile.catalogue.is_some()) {
        let source = entry.profile.catalogue_source.unwrap_or_default();
        cite(source.citation(), "the catalogue's best known values".into());
    }
    cited
}

pub fn blocks(results: &Results) -> Vec<Block> {
    let cited = cited(results);
    let entry = |(publication, subjects): (&&str, &Vec<String>)| {
        format!("{publication} For {}.", subjects.join(", "))
    };
    if cited.is_empty() {
        return Vec::new();
    }
    vec![Block::Heading("References".into()), Block::List(cited.iter().map(entry).collect())]
}
