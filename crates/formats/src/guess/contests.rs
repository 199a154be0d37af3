//! The plan of a long table, whose columns only the user can name.

use super::{Proposal, header};
use crate::decode::Table;
use crate::error::Fault;
use crate::flags::Options;
use crate::plan::{Contests, Layout};

pub fn guess<'a>(table: &'a Table, options: &Options) -> Result<Proposal<'a>, Fault> {
    let mut list = header::guess(table, options)?;
    for columns in options.named_columns() {
        list.find_all(columns)?;
    }
    let (Some(contest), Some(item), Some(score)) =
        (&options.contest, &options.item, &options.score)
    else {
        return Err(Fault::new("a long table needs --contest, --item, --score and --best"));
    };
    let (grouping, naming) = (list.find_all(contest)?, list.find_all(item)?);
    let scoring = list.find(score)?;
    let best = options.best.ok_or_else(|| super::scores::which_end(list.heading(scoring)))?;
    let count = list.find_optional(&options.weight)?;
    list.check_distinct(&[&grouping[..], &naming, &[scoring], count.as_slice()].concat())?;
    list.trim(&naming, None);
    list.select(options, &naming)?;
    let layout = Layout::Contests(Contests { grouping, naming, scoring, best });
    Proposal::of_list(list, layout, options.clone())
}
