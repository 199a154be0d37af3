//! What the columns of a report's tables mean.

use crate::report::document::Block;

/// Each term is explained if some heading holds it, in any letter case.
const TERMS: [(&str, &str); 18] = [
    (
        "Reference value",
        "your own value, or else an optimum proved here, the catalogue's best known value, or the best found here.",
    ),
    ("Initial solution", "the value of the items in the order of the file."),
    (
        "Dev.",
        "100 times the shortfall over the size of the reference, or of the initial value. It is negative for a value above that.",
    ),
    ("Bound", "the run has proved that no ordering is worth more."),
    ("Gap", "how far the bound is above the value, in percent."),
    (
        "Status",
        "optimal if this run proved it, reached optimum if it has the value that another proved, and late if its best answer came after the limit.",
    ),
    ("Proved", "the runs that ended with a proof."),
    ("Reached", "the runs that had the reference value, or came within --target of it."),
    ("Hits", "the runs that reached the reference, of all runs on the instance."),
    (
        "No solution",
        "the runs without an ordering. Each counts as a deviation of 100%, or as the worst run's if that is more.",
    ),
    (
        "Mean rank",
        "the mean over the instances of the method's place, where 1 is the best and equal methods share their places.",
    ),
    ("Time to best", "when a run first held its final value."),
    (
        "Primal int.",
        "the area between the reference and the best value so far, as a share of the reference, up to the time limit. Less is better.",
    ),
    ("Median", "the middle value over the seeds."),
    ("IQR", "the distance between the first and the third quartile over the seeds."),
    ("Holm", "Wilcoxon's p-value after Holm's correction for the number of pairs."),
    ("Shift", "the typical difference in deviation, which is negative where the first is better."),
    ("Backward", "the weight that points against the ordering."),
];

/// A section that explains the columns of these `blocks`, each once.
pub fn explained(blocks: &[Block]) -> Vec<Block> {
    let tables = blocks.iter().filter_map(|block| match block {
        Block::Table(table) => Some(table),
        _ => None,
    });
    let headings = tables.flat_map(|table| &table.columns);
    let headings: Vec<String> =
        headings.map(|(text, _)| text.replace('\n', " ").to_lowercase()).collect();
    let is_used = |(term, _): &(&str, &str)| {
        headings.iter().any(|heading| heading.contains(&term.to_lowercase()))
    };
    let terms = Vec::from_iter(
        TERMS.into_iter().filter(is_used).map(|(term, text)| (term, text.to_owned())),
    );
    if terms.is_empty() {
        return Vec::new();
    }
    vec![Block::Heading("The columns".into()), Block::Facts(terms)]
}
