//! `--start` and `--near` take an ordering from before some items came or went.

use crate::cli::single::Single;
use crate::report::counted;
use anyhow::Result;
use lop_core::internal::InstanceInternals;
use lop_core::{Near, Ordering};
use lop_formats::internal::{self as input, EarlierOrder, listed};
use std::path::Path;

/// The items of the ordering in `file`. A note says what is not as it was, and what `becomes` of new items.
fn read(file: &Path, single: &mut Single, becomes: &str) -> Result<Vec<usize>> {
    let instance = single.reading.instance.clone();
    let EarlierOrder { items, gone } = input::read_earlier_order(file, &instance)?;
    let whole = Ordering::opening_with(&items, instance.n());
    let new = whole.iter().flat_map(Ordering::items).skip(items.len());
    let new = Vec::from_iter(new.map(|item| instance.item_name(item)));
    let name = input::shown(file);
    if !new.is_empty() {
        single.note(format!(
            "{name} lacks {}: {}. {becomes}",
            counted(new.len(), "item"),
            listed(&new)
        ));
    }
    if !gone.is_empty() {
        single.note(format!(
            "left out {} of {name} that the instance lacks: {}",
            counted(gone.len(), "item"),
            listed(&gone)
        ));
    }
    Ok(items)
}

pub fn start(file: &Path, single: &mut Single) -> Result<Option<Ordering>> {
    let items = read(file, single, "New items start at the end")?;
    Ok(Ordering::opening_with(&items, single.reading.instance.n()))
}

pub fn near(file: &Path, single: &mut Single) -> Result<Near> {
    read(file, single, "New items may go anywhere, and count for no move").map(Near::Partial)
}
