//! A reader for each plan of a table. None of them guesses.

mod accounts;
mod contests;
mod matrix;
mod ovals;
mod pairs;
mod places;
mod scales;
mod scores;

use crate::build::Reading;
use crate::error::{Fault, quoted};
use crate::flags::Options;
use crate::plan::{Layout, List, ListPlan};
use accounts::{Accounts, Skipped};
use scales::{Scales, Scorer};

/// One reading, or one for each group of `--by`.
pub fn read_list(plan: &ListPlan, options: &Options) -> Result<Vec<Reading>, Fault> {
    let accounts = Accounts::of(plan, options)?;
    let read = |list: &List| match &plan.layout {
        Layout::Pairs(pairs) => pairs::read(list, pairs, &accounts),
        Layout::Places(places) => places::read(list, places, &accounts),
        Layout::Ovals(ovals) => ovals::read(list, ovals, &accounts),
        Layout::Scores(scores) => scores::read(list, scores, &accounts),
        Layout::Contests(contests) => contests::read(list, contests, &accounts),
    };
    if options.by.is_none() {
        return Ok(vec![read(&plan.list)?]);
    }
    let of_group = |(value, list): (&str, List)| {
        let reading =
            read(&list).map_err(|fault| fault.advising(format!("This is in {}", quoted(value))))?;
        Ok(Reading { group: Some(value.into()), ..reading })
    };
    plan.list.groups().map(of_group).collect()
}
