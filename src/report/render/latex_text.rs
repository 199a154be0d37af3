//! Plain text as LaTeX that pdflatex compiles without any package.

use crate::report::document::printable;
use unicode_normalization::UnicodeNormalization;

/// The combining accents that TeX's own fonts have: grave, acute, circumflex, tilde, macron, breve,
/// dot, diaeresis, ring, double acute, caron, dot below and cedilla.
const ACCENTS: &str =
    "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{323}\u{327}";
/// The commands for those, in the same order.
const ACCENT_COMMANDS: &str = "`'^~=u.\"rHvdc";
/// Further characters that LaTeX sets in those fonts.
const NATIVE: &str = "ßæÆœŒøØłŁı¡¿–—‘’“”…×§°£€±·";
/// From α to ω. An omicron is an o.
const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
/// From Α to Ω. Most look like Latin capitals.
const GREEK_CAPITALS: [&str; 25] = [
    "A", "B", "Gamma", "Delta", "E", "Z", "H", "Theta", "I", "K", "Lambda", "M", "N", "Xi", "O",
    "Pi", "P", "Sigma", "Sigma", "T", "Upsilon", "Phi", "X", "Psi", "Omega",
];

fn beyond_ascii(c: char) -> String {
    let parts: Vec<char> = c.nfd().collect();
    let command = |accent: &char| {
        ACCENT_COMMANDS.chars().nth(ACCENTS.chars().position(|known| known == *accent)?)
    };
    let symbol = |name: &str| if name.len() == 1 { name.to_owned() } else { format!("$\\{name}$") };
    match (parts[0], parts.get(1).and_then(command)) {
        ('↑', _) => symbol("uparrow"),
        ('↓', _) => symbol("downarrow"),
        _ if NATIVE.contains(c) => c.into(),
        (letter, Some(accent)) if letter.is_ascii_alphabetic() && parts.len() == 2 => {
            format!("\\{accent}{{{letter}}}")
        }
        (letter @ 'α'..='ω', _) => symbol(GREEK[letter as usize - 'α' as usize]),
        (letter @ 'Α'..='Ω', _) => symbol(GREEK_CAPITALS[letter as usize - 'Α' as usize]),
        // XeLaTeX and LuaLaTeX have \Umathchar, and set the character itself.
        _ => format!("\\ifdefined\\Umathchar{{}}{c}\\else{{[U+{:04X}]}}\\fi{{}}", u32::from(c)),
    }
}

pub fn escaped(text: &str) -> String {
    let characters: Vec<char> = printable(text).nfc().collect();
    let escape = |(at, &c): (usize, &char)| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        // After `\\` or `\item` these would be taken as part of the command.
        '[' | '*' => format!("{{{c}}}"),
        // Two of these would join into a dash or a quotation mark.
        '-' | '\'' | ',' if characters.get(at + 1) == Some(&c) => format!("{c}{{}}"),
        '`' => "{}`".into(),
        _ if c.is_ascii() => c.into(),
        _ => beyond_ascii(c),
    };
    characters.iter().enumerate().map(escape).collect()
}
