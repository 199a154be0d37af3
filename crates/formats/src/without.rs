//! `--without`: a reading less some of its items.

use super::error::{Fault, listed};
use super::options::Options;
use super::reading::Reading;
use lop_core::internal::flagged;
use lop_core::internal::{Finder, InstanceInternals};
use std::sync::Arc;

pub fn apply(mut reading: Reading, options: &Options) -> Result<Reading, Fault> {
    if options.without.is_empty() {
        return Ok(reading);
    }
    let finder = Finder::new(&reading.instance);
    let mut kept = vec![true; reading.instance.n()];
    for name in &options.without {
        kept[finder.item(name).map_err(|why| Fault::new(flagged("--without: {}", &[&why])))?] =
            false;
    }
    let instance = reading
        .instance
        .restricted(&kept)
        .map_err(|error| Fault::new(flagged("--without: {}", &[&error])))?;
    let mut is_kept = kept.iter();
    reading.diagonal.retain(|_| is_kept.next() == Some(&true));
    let line =
        format!("left out the item(s) {}, which leaves {}", listed(&options.without), instance.n());
    Ok(Reading { instance: Arc::new(instance), ..reading }.leaving_out([line]))
}
