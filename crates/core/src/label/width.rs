//! Full-width and half-width forms, as East Asian keyboards type them.

use unicode_normalization::UnicodeNormalization;

pub fn is_wide(c: char) -> bool {
    ('\u{ff01}'..='\u{ffdc}').contains(&c)
}

/// `text` with its full-width letters and digits in their usual forms.
pub fn narrow(text: &str) -> String {
    let usual = |c: char| match is_wide(c) {
        true => c.nfkd().collect::<String>(),
        false => c.into(),
    };
    if text.contains(is_wide) { text.chars().map(usual).collect() } else { text.into() }
}
