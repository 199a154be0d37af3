//! Turns the names in a list into items: which spellings are one item, and which only look alike.

use super::items::Resolved;
use super::{check_size, suspects};
use crate::cell::{label, number};
use crate::decode::Line;
use crate::error::{Fault, Place, listed, quoted};
use foldhash::HashMap;
use std::borrow::Cow;

/// Typing errors are looked for among at most so many names, since every pair is compared.
const PROOFREAD: usize = 600;
/// Shorter words that differ in one letter are usually different words.
const TELLING_WORD: usize = 5;

/// What a spreadsheet shows in place of a value that it could not compute.
const CELL_ERRORS: [&str; 9] =
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#NV"];

/// Refuses a cell that names no item.
pub fn check_name(name: &str, place: Place) -> Result<(), Fault> {
    match name.trim() {
        "" => Err(place.fault("expected the name of an item, found nothing")),
        number::UNCALCULATED => Err(place.fault(number::UNCALCULATED_CAUSE)),
        error if CELL_ERRORS.contains(&error) => {
            Err(place.fault(format!("expected the name of an item, found the error {error}")))
        }
        _ => Ok(()),
    }
}

/// Each spelling that has occurred, numbered by its first appearance.
#[derive(Clone)]
pub struct Names<'a> {
    numbers: HashMap<Cow<'a, str>, u32>,
    uses: Vec<u32>,
    first_places: Vec<Place>,
    /// Makes a label of a spelling.
    show: fn(&str) -> String,
}

impl Default for Names<'_> {
    fn default() -> Self {
        Self::shown_by(label::clean)
    }
}

impl<'a> Names<'a> {
    pub fn shown_by(show: fn(&str) -> String) -> Self {
        Self { numbers: HashMap::default(), uses: Vec::new(), first_places: Vec::new(), show }
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> + Clone {
        self.numbers.keys().map(|name| &**name)
    }

    /// The number of this spelling.
    #[inline]
    pub fn number(&mut self, name: impl Into<Cow<'a, str>>, place: Place) -> Result<usize, Fault> {
        let name = name.into();
        if let Some(&number) = self.numbers.get(&*name) {
            self.uses[number as usize] = self.uses[number as usize].saturating_add(1);
            return Ok(number as usize);
        }
        check_name(&name, place)?;
        check_size(self.uses.len() + 1, place)?;
        self.numbers.insert(name, self.uses.len() as u32);
        self.uses.push(1);
        self.first_places.push(place);
        Ok(self.uses.len() - 1)
    }

    /// The same for a name on a `line` of free text. Its column is counted only for a name that is
    /// missing, or a long line would take quadratic time.
    pub fn on_line(&mut self, name: &'a str, line: Line) -> Result<usize, Fault> {
        self.number(name, if name.trim().is_empty() { line.place(name) } else { line.start() })
    }

    /// How often a spelling has occurred.
    pub fn uses(&self, number: usize) -> u32 {
        self.uses[number]
    }

    /// Spellings that differ in spaces, letter case or markup are one item. But if two such follow
    /// each other in one of the `units`, these differences matter throughout. Whole numbers are put in
    /// their order, and other names stay in that of their first appearance.
    pub(super) fn resolve(
        self,
        units: impl Iterator<Item = impl Iterator<Item = usize> + Clone> + Clone,
    ) -> Result<Resolved, Fault> {
        let mut spellings = vec![String::new(); self.uses.len()];
        for (name, &number) in &self.numbers {
            // A cell of JSON or of a sheet may still hold colour codes.
            let name = if name.contains('\x1b') { &label::without_markup(name) } else { name };
            spellings[number as usize] = (self.show)(name);
        }
        let fault = |suspect: suspects::Suspect| self.first_places[suspect.name].fault(suspect.why);
        if let Some(suspect) = suspects::split_brackets(&spellings) {
            return Err(fault(suspect));
        }
        let suspicion = suspects::find(&spellings, units.clone()).map(fault);
        let numbered = spellings.iter().all(|name| number::code(name).is_some());
        // numpy writes the item 3 as 3.000000000000000000e+00.
        for name in spellings.iter_mut().filter(|name| numbered && name.contains('e')) {
            *name = number::code(name).unwrap_or_default().to_string();
        }
        let mut item_of = classes(&spellings, label::unspaced_key);
        let mut notes = Vec::new();
        if item_of.last().is_some_and(|&last| last as usize + 1 < spellings.len()) {
            let exact = classes(&spellings, label::exact_key);
            let mut neighbours = units.flat_map(|unit| unit.clone().zip(unit.skip(1)));
            let differences = "names that differ only in letter case, spaces or markup";
            match neighbours.find(|&(a, b)| item_of[a] == item_of[b] && exact[a] != exact[b]) {
                Some((a, b)) => {
                    let [a, b] = [a, b].map(|name| quoted(&spellings[name]));
                    notes.push(format!("{a} meets {b}, so {differences} are different items"));
                    item_of = exact;
                }
                None if exact != item_of => {
                    notes.push(format!("{differences} are taken as one item"))
                }
                None => {}
            }
        }
        let mut labels = Vec::new();
        let mut uses = Vec::new();
        for ((name, &item), count) in spellings.into_iter().zip(&item_of).zip(self.uses) {
            if item as usize == labels.len() {
                labels.push(name);
                uses.push(0_u32);
            } else if label::without_markup(&labels[item as usize]) == name {
                labels[item as usize] = name;
            }
            uses[item as usize] = uses[item as usize].saturating_add(count);
        }
        if numbered {
            let mut sorted: Vec<usize> = (0..labels.len()).collect();
            sorted.sort_by_cached_key(|&item| number::code(&labels[item]));
            let mut rank = vec![0; labels.len()];
            sorted.iter().zip(0..).for_each(|(&item, place)| rank[item] = place);
            item_of.iter_mut().for_each(|item| *item = rank[*item as usize]);
            labels = sorted.iter().map(|&item| std::mem::take(&mut labels[item])).collect();
        } else {
            notes.extend(look_alikes(&labels, &uses));
        }
        let n = labels.len();
        Ok(Resolved { n, labels: Some(labels), item_of: Some(item_of), notes, suspicion })
    }
}

/// Numbers the different keys of `names` by their first appearance.
fn classes(names: &[String], key: fn(&str) -> String) -> Vec<u32> {
    let mut known = HashMap::with_capacity_and_hasher(names.len(), Default::default());
    let class = |name: &String| {
        let next = known.len() as u32;
        *known.entry(key(name)).or_insert(next)
    };
    names.iter().map(class).collect()
}

/// A warning on labels that differ only in signs or accents, or by one letter where one of the two
/// occurs just once.
fn look_alikes(labels: &[String], uses: &[u32]) -> Option<String> {
    let mut first_with = HashMap::default();
    let mut pairs = Vec::new();
    for (item, name) in labels.iter().enumerate() {
        let letters = label::bare_letters(name);
        let first = *first_with.entry(letters.clone()).or_insert(item);
        if first != item
            && letters.chars().any(char::is_alphabetic)
            && label::key(&labels[first]) != label::key(name)
        {
            pairs.push([first, item]);
        }
    }
    let is_slip = |rare: &str, usual: &str| {
        let words = || rare.split(' ').zip(usual.split(' ')).filter(|(a, b)| a != b);
        let telling =
            |word: &str| word.len() >= TELLING_WORD && word.chars().all(char::is_alphabetic);
        rare.len().abs_diff(usual.len()) <= 1
            && words().all(|(a, b)| telling(a) && telling(b))
            && words().next().is_some()
            && strsim::osa_distance(&label::bare_letters(rare), &label::bare_letters(usual)) == 1
    };
    for rare in (0..labels.len()).filter(|&item| uses[item] == 1 && labels.len() <= PROOFREAD) {
        let usual =
            (0..labels.len()).find(|&item| uses[item] > 2 && is_slip(&labels[rare], &labels[item]));
        pairs.extend(usual.map(|usual| [usual, rare]));
    }
    let names: Vec<&String> = pairs.iter().flatten().map(|&item| &labels[item]).collect();
    (!names.is_empty()).then(|| {
        format!("these names nearly agree, but are read as different items: {}", listed(&names))
    })
}
