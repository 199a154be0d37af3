//! `--without`: a reading less some of its items.

use super::Reading;
use crate::error::{Fault, listed};
use crate::flags::Options;
use crate::message::flagged;
use lop_core::internal::Finder;
use std::sync::Arc;

/// Whether `name` fits a `pattern`, in which each `*` stands for any text.
pub fn matches(pattern: &str, name: &str) -> bool {
    let (start, rest) = pattern.split_once('*').unwrap_or((pattern, ""));
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = name.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    inner
        .and_then(|inner| {
            middle.split('*').try_fold(inner, |rest, part| Some(rest.split_once(part)?.1))
        })
        .is_some()
}

pub fn apply(mut reading: Reading, options: &Options) -> Result<Reading, Fault> {
    if options.without.is_empty() {
        return Ok(reading);
    }
    let finder = Finder::new(&reading.instance);
    let mut kept = vec![true; reading.instance.n()];
    for name in &options.without {
        let fits =
            |item: &usize| name.contains('*') && matches(name, &reading.instance.item_name(*item));
        // An item may have a star in its own name.
        match finder.item(name) {
            Ok(item) => kept[item] = false,
            Err(why) => {
                let items = Vec::from_iter((0..kept.len()).filter(fits));
                let why = flagged("--without: {}", &[&why]);
                match reading.group {
                    _ if !items.is_empty() => {}
                    // Another group may have the item.
                    Some(_) => reading.notes.push(why),
                    None => return Err(Fault::new(why)),
                }
                items.into_iter().for_each(|item| kept[item] = false);
            }
        }
    }
    let instance = reading
        .instance
        .restricted(&kept)
        .map_err(|error| Fault::new(flagged("--without: {}", &[&error])))?;
    let mut numbers = 0..;
    let item_of = Vec::from_iter(kept.iter().map(|is_kept| is_kept.then(|| numbers.next())?));
    reading.annotations.renumber(|item| item_of[item as usize]);
    let mut is_kept = kept.iter();
    reading.diagonal.retain(|_| is_kept.next() == Some(&true));
    let line =
        format!("left out the item(s) {}, which leaves {}", listed(&options.without), instance.n());
    Ok(Reading { instance: Arc::new(instance), ..reading }.leaving_out([line]))
}
