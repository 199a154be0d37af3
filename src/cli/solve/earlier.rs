//! `--start`, `--near` and `--baseline` take answers from before some items came or went.

use super::Args;
use crate::cli::single::Single;
use crate::report::counted;
use anyhow::{Context, Result};
use lop_core::{Near, Ordering};
use lop_formats::internal::{self as input, EarlierOrder, listed};
use std::path::Path;

/// What `--near` takes for the order of the items in the file.
const INPUT_ORDER: &str = "input";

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

/// Adds to the search what the files of these flags hold.
pub fn add(args: &Args, single: &mut Single) -> Result<()> {
    if let Some(file) = &args.start {
        let items = read(file, single, "New items start at the end").context("--start")?;
        single.search.start = Ordering::opening_with(&items, single.reading.instance.n());
    }
    single.search.near = match &args.near {
        None => Near::Default,
        Some(word) if word == Path::new(INPUT_ORDER) => Near::Input,
        Some(file) => {
            let becomes = "New items may go anywhere, and count for no move";
            Near::Partial(read(file, single, becomes).context("--near")?)
        }
    };
    if let Some(file) = &args.baseline {
        let allowed = input::read_baseline(file, &single.reading.instance).context("--baseline")?;
        (single.search.baseline, single.gone_arcs) = (Some(allowed.arcs), allowed.gone);
    }
    Ok(())
}
