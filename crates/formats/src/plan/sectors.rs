//! `--sides both`: the sectors of an input-output table in the long layout.

use super::List;
use crate::cell::{Pairing, words};
use foldhash::HashMap;
use std::borrow::Cow;

pub struct Sectors<'a> {
    /// Each name that has a partner on the other side, with the first side's spelling.
    pub by_side: [HashMap<Cow<'a, str>, Cow<'a, str>>; 2],
    /// The other names.
    pub outsiders: Vec<Cow<'a, str>>,
}

impl<'a> Sectors<'a> {
    /// Names pair as the labels of a matrix do. Totals, output and imports are no sectors.
    pub fn of(list: &List<'a>, sides: &[Vec<usize>; 2]) -> Self {
        let names = sides.each_ref().map(|side| list.values(side));
        let [rows, columns] = names
            .each_ref()
            .map(|names| names.iter().map(|name| list.table.label(name)).collect::<Vec<_>>());
        let mut by_side: [HashMap<_, _>; 2] = Default::default();
        for pair in Pairing::by_name(&rows, &columns).pairs {
            if !words::mentions(&rows[pair.row], words::TOTALS)
                && !words::is_one_of(&rows[pair.row], words::NO_SECTORS)
            {
                let sector = &names[0][pair.row];
                by_side[0].insert(sector.clone(), sector.clone());
                by_side[1].insert(names[1][pair.column].clone(), sector.clone());
            }
        }
        let outside = |side: usize| {
            names[side]
                .iter()
                .filter(|name| !by_side[side].contains_key(*name))
                .cloned()
                .collect::<Vec<_>>()
        };
        let mut outsiders = [outside(0), outside(1)].concat();
        outsiders.sort_unstable();
        outsiders.dedup();
        Self { by_side, outsiders }
    }
}
