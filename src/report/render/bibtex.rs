//! The works to cite, for BibTeX.

use super::latex::unique_name;
use super::latex_text::escaped;
use std::collections::HashSet;
use unicode_normalization::UnicodeNormalization;

/// A citation as BibTeX. It reads `Authors (year). Title. Journal volume, pages.`, as far as it has those.
pub fn entry(citation: &str, keys: &mut HashSet<String>) -> String {
    let citation = citation.trim_end_matches('.');
    let dated = citation.split_once("). ").and_then(|(opening, rest)| {
        let (authors, year) = opening.rsplit_once(" (")?;
        year.parse::<u16>().is_ok().then_some((authors, year, rest))
    });
    let mut fields = Vec::new();
    let (name, year) = dated.map_or((citation, ""), |(authors, year, _)| (authors, year));
    let mut kind = "misc";
    match dated {
        Some((authors, _, rest)) if authors.ends_with('.') || authors.contains(", ") => {
            let (title, place) = rest.split_once(". ").unwrap_or((rest, ""));
            fields.extend([("author", authors.replace("., ", ". and ")), ("title", title.into())]);
            let (issue, pages) = place
                .rsplit_once(", ")
                .filter(|(_, pages)| pages.contains('-'))
                .unwrap_or((place, ""));
            match issue
                .rsplit_once(' ')
                .filter(|(_, volume)| volume.starts_with(char::is_numeric) && !volume.contains('.'))
            {
                Some((journal, volume)) => {
                    kind = "article";
                    fields.extend([
                        ("journal", journal.into()),
                        ("volume", volume.into()),
                        ("pages", pages.into()),
                    ]);
                }
                None => fields.push(("howpublished", place.into())),
            }
        }
        Some((title, _, place)) => {
            fields.extend([("title", title.into()), ("howpublished", place.into())])
        }
        None => fields.push(("title", citation.into())),
    }
    fields.push(("year", year.into()));
    let first = name.trim_start_matches("The ").split([',', ' ']).next().unwrap_or_default();
    let key = unique_name(
        &format!("{}{year}", first.nfd().filter(char::is_ascii).collect::<String>()),
        keys,
    );
    let lines = fields.iter().filter(|(_, text)| !text.is_empty());
    let lines = String::from_iter(
        lines.map(|(field, text)| format!("  {field} = {{{}}},\n", escaped(text))),
    );
    format!("@{kind}{{{key},\n  key = {{{key}}},\n{lines}}}\n")
}
