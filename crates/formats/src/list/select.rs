//! Which rows of a list count: `--where`, and a header that comes again as between pages.

use super::view::{List, Omission};
use crate::error::{Fault, listed, quoted};
use crate::label::is_same;
use crate::options::{Filter, Group, Options};
use crate::source::delimited::is_rule;
use crate::source::table::Row;
use foldhash::HashMap;
use std::rc::Rc;

impl<'a> List<'a> {
    /// Passes over the rows that repeat the header, unless a heading of the columns of `names` also
    /// stands in another row as an item: then they are data.
    fn omit_repeated_headers(&self, names: &[usize], omissions: &mut Vec<Option<Omission>>) {
        let Some(header) = self.header.filter(|_| !self.table.has_fixed_header()) else { return };
        let repeats = |row: &Row| row.cell(0) == header.cell(0) && row.cells().eq(header.cells());
        let repeated: Vec<usize> = self.all_rows().filter(repeats).map(|row| row.index).collect();
        let names_heading = |row: Row| {
            names
                .iter()
                .any(|&column| names.iter().any(|&other| row.cell(column) == self.heading(other)))
        };
        if !repeated.is_empty() && !self.all_rows().filter(|row| !repeats(row)).any(names_heading) {
            omissions.resize(self.table.len(), None);
            repeated
                .into_iter()
                .for_each(|index| omissions[index] = Some(Omission::RepeatedHeader));
        }
    }

    /// Settles which rows count. Values of `--where` for one column are alternatives. `names` are the
    /// columns that hold items.
    pub fn select(&mut self, options: &Options, names: &[usize]) -> Result<(), Fault> {
        let mut omissions = Vec::new();
        self.omit_repeated_headers(names, &mut omissions);
        let filtered: Vec<usize> = options
            .filters
            .iter()
            .map(|filter| self.find(&filter.column))
            .collect::<Result<_, _>>()?;
        self.settled = filtered.clone();
        self.settled.sort_unstable();
        self.settled.dedup();
        for &column in &self.settled {
            let on_column = options.filters.iter().zip(&filtered).filter(|(_, at)| **at == column);
            let filters = || on_column.clone().map(|(filter, _)| filter);
            let mut passes: HashMap<&str, bool> = HashMap::default();
            omissions.resize(self.table.len(), None);
            for row in self.all_rows() {
                let cell = self.table.shown(row, column);
                let holds = |filter: &Filter| is_same(&filter.value, cell);
                let passes =
                    *passes.entry(cell).or_insert_with(|| Filter::passed(filters(), holds));
                if !passes {
                    omissions[row.index].get_or_insert(Omission::Deselected);
                }
            }
            if let Some(idle) = filters().find(|filter| {
                !is_rule(&filter.value) && !passes.keys().any(|cell| is_same(&filter.value, cell))
            }) {
                let name = self.shown(column);
                let values = listed(&self.values(&[column]));
                return Err(self.table.fault(format!(
                    "no row has {} in {name}, which holds {values}",
                    quoted(&idle.value)
                )));
            }
        }
        for columns in options.selecting_columns() {
            self.settled.extend(self.find_all(columns)?);
        }
        self.omissions = Rc::new(omissions);
        options.group.iter().try_for_each(|group| self.select_group(group))
    }

    fn select_group(&mut self, group: &Group) -> Result<(), Fault> {
        let column = self.find(&group.column)?;
        self.groups = self.values(&[column]).into_iter().map(String::from).collect();
        let wanted = group.value.as_ref().or(self.groups.first()).map(String::as_str);
        let mut omissions = self.omissions.to_vec();
        omissions.resize(self.table.len(), None);
        for row in self.rows().filter(|&row| Some(self.table.shown(row, column)) != wanted) {
            omissions[row.index] = Some(Omission::OtherGroup);
        }
        self.omissions = Rc::new(omissions);
        Ok(())
    }

    pub(super) fn omitted(&self, why: Omission) -> impl Iterator<Item = Row<'a>> {
        let rows = self.all_rows().take(if self.omissions.is_empty() { 0 } else { usize::MAX });
        rows.filter(move |&row| self.omission(row) == Some(why))
    }
}
