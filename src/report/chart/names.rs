//! Items' names, short enough for a chart and still distinct.

use super::canvas::shortened;
use std::collections::HashMap;

/// Each of `names` in about `most` characters. Those that would become equal keep the stretch in
/// which they first differ, and get their number if that is not enough.
pub fn distinct(names: &[String], most: usize) -> Vec<String> {
    let mut short = Vec::from_iter(names.iter().map(|name| shortened(name, most)));
    for equals in equal_ones(&short) {
        let letters = Vec::from_iter(equals.iter().map(|&at| Vec::from_iter(names[at].chars())));
        let is_shared =
            |at: &usize| letters.iter().all(|own| own.get(*at) == Some(&letters[0][*at]));
        let shared = (0..letters[0].len()).take_while(is_shared).count();
        let start = letters[0][..shared]
            .iter()
            .rposition(|c| !c.is_alphanumeric())
            .map_or(shared, |at| at + 1);
        let start = start.max(shared.saturating_sub(most / 4));
        for (&at, own) in equals.iter().zip(&letters) {
            let head = String::from_iter(own.iter().take(start.min(most / 3)));
            let rest = own[start..].iter().take(most - most / 3 - 2);
            let cut = if own.len() > start + rest.len() { "…" } else { "" };
            short[at] = format!("{head}…{}{cut}", String::from_iter(rest));
        }
    }
    for at in equal_ones(&short).into_iter().flatten() {
        short[at] += &format!(" ({})", at + 1);
    }
    short
}

/// The sets of places at which `names` has the same text.
fn equal_ones(names: &[String]) -> Vec<Vec<usize>> {
    let mut places: HashMap<&String, Vec<usize>> = HashMap::new();
    names.iter().enumerate().for_each(|(at, name)| places.entry(name).or_default().push(at));
    places.into_values().filter(|places| places.len() > 1).collect()
}

#[test]
fn names_that_differ_only_in_the_middle_stay_apart() {
    let name =
        |kind: &str| format!("Manufacture of other {kind} products not elsewhere classified");
    let names =
        ["mineral", "metal", "metal ware and kindred goods A", "metal ware and kindred goods B"]
            .map(name);
    let short = distinct(&[&names[..], &["Mining".into()]].concat(), 24);
    assert!(
        equal_ones(&short).is_empty() && short.iter().all(|name| name.chars().count() <= 28),
        "{short:?}"
    );
    assert!(short[0].contains("mineral") && short[4] == "Mining", "{short:?}");
}
