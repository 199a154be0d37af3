//! The publications behind the methods that ran. `docs/bibliography.md` has the same.

use crate::report::document::Block;
use crate::report::results::Results;

/// Each publication once, with the methods that it stands for.
pub fn blocks(comparison: &Results) -> Vec<Block> {
    let mut cited = std::collections::BTreeMap::<&str, Vec<&str>>::new();
    for series in comparison.series.iter().filter(|series| series.applicable().next().is_some()) {
        let method = series.settings.solver.builtin();
        for publication in method.iter().flat_map(|method| method.about().sources) {
            let methods = cited.entry(publication).or_default();
            methods.extend((!methods.contains(&series.method)).then_some(series.method));
        }
    }
    let entries: Vec<String> = cited
        .iter()
        .map(|(publication, methods)| format!("{publication} For {}.", methods.join(", ")))
        .collect();
    if entries.is_empty() {
        Vec::new()
    } else {
        vec![Block::Heading("References".into()), Block::List(entries)]
    }
}
