//! The words of a heading, and what they say of its column.

// The formatter would give each word of a list a line of its own.
#[rustfmt::skip]
mod lists;

pub use lists::*;

use lop_core::internal::width;

/// The words of a heading in lower case: `HomeTeam`, `home_team` and `Home team` have the same.
/// Digits are a word of their own.
pub fn of(heading: &str) -> Vec<String> {
    let letters: Vec<char> = width::narrow(heading).chars().collect();
    let mut words = Vec::new();
    let mut word = String::new();
    for (at, &c) in letters.iter().enumerate() {
        let before = at.checked_sub(1).map_or(' ', |before| letters[before]);
        let opens_word = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        let capital = c.is_uppercase() && (before.is_lowercase() || opens_word);
        if !word.is_empty()
            && (!c.is_alphanumeric() || capital || c.is_numeric() != before.is_numeric())
        {
            words.push(std::mem::take(&mut word));
        }
        if c.is_alphanumeric() {
            word.extend(c.to_lowercase());
        }
    }
    words.extend((!word.is_empty()).then_some(word));
    if let Some((at, [side, rest])) =
        words.iter().enumerate().find_map(|(at, word)| Some((at, compound(word)?)))
    {
        words.splice(at..=at, [side, rest]);
    }
    words
}

/// The two words of `hometeam`, which a database has folded into one case.
fn compound(word: &str) -> Option<[String; 2]> {
    let side = ["home", "away", "visitor", "winner", "loser", "source", "target"]
        .into_iter()
        .find(|side| word.starts_with(side))?;
    let rest = &word[side.len()..];
    [PLAYERS, &NAMES[..3], SCORES, WIN_COUNTS]
        .iter()
        .any(|list| list.contains(&rest) && rest.len() > 1)
        .then(|| [side.into(), rest.into()])
}

/// Whether `heading` has one of the words in `list`.
pub fn mentions(heading: &str, list: &[&str]) -> bool {
    of(heading).iter().any(|word| list.contains(&word.as_str()))
}

/// Whether the words of `heading` are just one entry of `list`.
pub fn is_one_of(heading: &str, list: &[&str]) -> bool {
    list.contains(&of(heading).join(" ").as_str())
}

/// Whether a cell is an entry of `list`, in any letter case.
pub fn lists(list: &[&str], cell: &str) -> bool {
    list.iter().any(|entry| entry.eq_ignore_ascii_case(cell))
}

/// Whether a heading may be that of a side, which spares most rows a closer look.
pub fn may_name_side(heading: &str) -> bool {
    let is_mark = |word: &String| {
        ENDS.iter().any(|ends| ends.first.split(' ').next() == Some(word))
            || MATCH_SIDES.iter().chain(PLAIN_SIDES).any(|marks| marks[0] == word)
    };
    heading.contains(char::is_alphabetic) && of(heading).iter().any(is_mark)
}

/// The place from 1 that a heading such as `rank2`, `r2`, `Choice 2`, `Chair [Second]` or `2ND CHOICE MAYOR` stands for.
pub fn place(heading: &str) -> Option<usize> {
    let words = of(heading);
    let number = |word: &String| {
        word.parse().ok().or_else(|| Some(1 + ORDINALS.iter().position(|ordinal| ordinal == word)?))
    };
    let Some(at) = words.iter().position(|word| RANKS.contains(&word.as_str())) else {
        return match &words[..] {
            [word] if ORDINALS.contains(&word.as_str()) => number(word),
            [word, suffix] if ORDINAL_SUFFIXES.contains(&suffix.as_str()) => number(word),
            [letter, word] if letter == "r" => number(word),
            _ => place(heading.strip_suffix(']')?.rsplit_once('[')?.1),
        };
    };
    words
        .get(at + 1)
        .and_then(number)
        .or_else(|| words[at.saturating_sub(2)..at].iter().find_map(number))
}

/// Whether a heading is that of a time or an id.
pub fn is_stamp(heading: &str) -> bool {
    is_serial(heading) || mentions(heading, STAMPS)
}

/// Whether a heading may be that of the rows' numbers.
pub fn is_serial(heading: &str) -> bool {
    let words = of(heading);
    heading == "#"
        || (!words.is_empty() && words.iter().all(|word| SERIALS.contains(&word.as_str())))
}

/// Whether a heading is none, or what R and pandas call a column that had none.
pub fn is_unnamed(heading: &str) -> bool {
    matches!(heading, "" | "X" | "...1" | "rownames")
        || heading.starts_with("Unnamed: ")
        || heading.starts_with("__index_level")
}

/// Whether a label is that of a total or a mean of scores.
pub fn is_summary(label: &str) -> bool {
    is_one_of(label, TOTALS) || is_one_of(label, AVERAGES)
}

/// Whether a label is that of a total, of final demand, of value added or the like.
pub fn is_margin(label: &str) -> bool {
    mentions(label, TOTALS) || mentions(label, MARGINS) || is_one_of(label, NO_SECTORS)
}

#[cfg(test)]
mod tests {
    #[test]
    fn headings_fall_into_words() {
        for (heading, words) in [
            ("HomeTeam", "home team"),
            ("WTeamID", "w team id"),
            ("Source Node  ID", "source node id"),
            ("team1_score", "team 1 score"),
            ("1ST CHOICE", "1 st choice"),
            ("#from", "from"),
        ] {
            assert_eq!(super::of(heading).join(" "), words);
        }
    }
}
