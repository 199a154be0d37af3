//! Reads rows with two sides: arcs, flows and the results of matches.

use super::{Accounts, Skipped};
use crate::build::{Arcs, Items, Names, Reading};
use crate::cell::{Number, Outcome, is_placeholder, number, outcome, words};
use crate::decode::Row;
use crate::error::{Fault, Place, listed, quoted};
use crate::flags::{Draws, Format, Options};
use crate::plan::{Decider, List, ListPlan, Pairs, Sectors};
use lop_core::Decimal;

struct Reader<'p> {
    plan: &'p ListPlan<'p>,
    pairs: &'p Pairs,
    draws: Draws,
    sectors: Option<Sectors<'p>>,
    names: Names<'p>,
    arcs: Arcs,
    unplayed: Skipped,
    outside: Skipped,
}

impl<'p> Reader<'p> {
    fn enter(
        &mut self,
        outcome: Outcome,
        [first, second]: [usize; 2],
        weight: Number,
        place: Place,
    ) {
        match outcome {
            Outcome::First => self.arcs.push(first, second, weight, place),
            Outcome::Second => self.arcs.push(second, first, weight, place),
            Outcome::Draw => self.arcs.draw([first, second], weight, self.draws, place),
            Outcome::Unplayed => self.unplayed.add(weight.value.rough()),
        }
    }

    /// The two sides' parts of a row's `weight`, by the first one's share in `column`.
    fn shares(
        &self,
        row: Row,
        column: usize,
        is_in_percent: bool,
        weight: Number,
    ) -> Result<[Number; 2], Fault> {
        let cell = row.cell(column);
        let percent = cell.strip_suffix('%').or(is_in_percent.then_some(cell)).map(str::trim_end);
        let parts = || {
            let written = number::parse(percent.unwrap_or(cell), self.plan.mark)?.value;
            let share =
                written.checked_mul(Decimal::new(1, if percent.is_some() { -2 } else { 0 }))?;
            (Decimal::ZERO..=Decimal::ONE).contains(&share).then_some(())?;
            let own = weight.value.checked_mul(share)?;
            Some([own, weight.value.checked_sub(own)?].map(Number::exact))
        };
        parts().ok_or_else(|| {
            let range = if percent.is_some() { "0 to 100 percent" } else { "0 to 1" };
            let place = self.plan.list.table.place(row, column);
            place.fault(format!("expected a share from {range}, found {}", quoted(cell)))
        })
    }

    /// Adds the arcs of a row between its two `sides`.
    fn decide(
        &mut self,
        row: Row,
        sides: [usize; 2],
        weight: Number,
        place: Place,
    ) -> Result<(), Fault> {
        let (plan, list) = (self.plan, &self.plan.list);
        let place_of = |column: usize| list.table.place(row, column);
        let is_drawn = self.pairs.drawn.is_some_and(|at| words::lists(words::YES, row.cell(at)));
        let outcome = match self.pairs.decider {
            _ if is_drawn => Outcome::Draw,
            Decider::Direction => Outcome::First,
            Decider::Scores(columns) => outcome::of_scores(
                columns.map(|at| row.cell(at)),
                columns.map(place_of),
                plan.mark,
            )?,
            Decider::ScoreCell(column) => {
                let cell = row.cell(column);
                let outcome = outcome::of_score_cell(cell).or_else(|| outcome::of_share(cell));
                let cause = || format!("expected a score such as 2-1, found {}", quoted(cell));
                outcome.ok_or_else(|| place_of(column).fault(cause()))?
            }
            Decider::Winners(ref winners) => {
                for winner in winners {
                    let outcome = winner.outcome(row).ok_or_else(|| winner.fault(list, row))?;
                    self.enter(outcome, sides, weight, place);
                }
                return Ok(());
            }
            Decider::WinCounts([own, other]) => {
                self.enter(Outcome::First, sides, plan.number(row, own)?, place_of(own));
                self.enter(Outcome::Second, sides, plan.number(row, other)?, place_of(other));
                return Ok(());
            }
            Decider::Share { column, .. } if is_placeholder(row.cell(column)) => Outcome::Unplayed,
            Decider::Share { column, is_in_percent } => {
                let [own, other] = self.shares(row, column, is_in_percent, weight)?;
                self.enter(Outcome::First, sides, own, place);
                self.enter(Outcome::Second, sides, other, place);
                return Ok(());
            }
        };
        self.enter(outcome, sides, weight, place);
        Ok(())
    }

    fn read(&mut self, row: Row<'p>) -> Result<(), Fault> {
        let (plan, sides) = (self.plan, &self.pairs.sides);
        let place_of = |column: usize| plan.list.table.place(row, column);
        let mut names = [plan.list.joined(row, &sides[0]), plan.list.joined(row, &sides[1])];
        if let Some(sectors) = &self.sectors {
            let [Some(from), Some(to)] = [0, 1].map(|side| sectors.by_side[side].get(&names[side]))
            else {
                self.outside.add(plan.weight_of(row).map_or(0.0, |weight| weight.value.rough()));
                return Ok(());
            };
            names = [from.clone(), to.clone()];
        }
        let [first, second] = names;
        let first = self.names.number(first, place_of(sides[0][0]))?;
        let second = self.names.number(second, place_of(sides[1][0]))?;
        // A loop never counts, so it needs no weight. Among sectors, an empty cell is no flow.
        let is_zero = |cell: &str| {
            (first == second && is_placeholder(cell)) || (cell.is_empty() && self.sectors.is_some())
        };
        let weight = match plan.weight {
            Some(column) if is_zero(row.cell(column)) => Number::ZERO,
            _ => plan.weight_of(row)?,
        };
        self.decide(row, [first, second], weight, place_of(plan.weight.unwrap_or(sides[0][0])))
    }
}

pub fn read(list: &List, pairs: &Pairs, accounts: &Accounts) -> Result<Reading, Fault> {
    let Accounts { plan, options, .. } = *accounts;
    let sectors = pairs.are_sectors.then(|| Sectors::of(list, &pairs.sides));
    let outsiders = sectors.as_ref().map_or(String::new(), |sectors| listed(&sectors.outsiders));
    let mut reader = Reader {
        plan,
        pairs,
        draws: options.draws.unwrap_or(Draws::Ignore),
        sectors,
        names: Names::shown_by(list.table.labeller()),
        arcs: Arcs::of(pairs.source),
        unplayed: Skipped::because("without a result"),
        outside: Skipped::because(format!("of {outsiders}, which are no sectors on both sides")),
    };
    let own = [&pairs.sides.concat()[..], plan.weight.as_slice()].concat();
    let is_other = |column: &usize| options.annotates && !own.contains(column);
    let others = Vec::from_iter(list.all_columns().filter(is_other));
    let heading = |&column: &usize| match list.heading(column) {
        "" => list.shown(column),
        heading => heading.into(),
    };
    reader.arcs.annotations.headings = others.iter().map(heading).collect();
    let mut count = 0;
    for row in list.rows() {
        let stored = reader.arcs.stored();
        reader.read(row)?;
        let cells = others.iter().map(|&column| list.table.shown(row, column));
        reader.arcs.annotate(stored, list.selection.kept.get(row.index) == Some(&true), cells);
        count += 1;
    }
    let Reader { arcs, names, unplayed, outside, .. } = reader;
    count -= outside.rows;
    if count == 0 {
        return Err(Fault::new("expected arcs, found none"));
    }
    let magnitude = arcs.magnitude();
    let mut reading = arcs.into_reading(Items::Spelt(names), Format::Arcs, "")?;
    let is_directed = matches!(pairs.decider, Decider::Direction);
    let is_told = options.says_meaning() || options.draws.is_some();
    if !is_directed && !is_told && reading.instance.arcs().next().is_none() {
        let halved = Options { draws: Some(Draws::Half), ..Options::default() };
        let cause = "ambiguous: no game has a winner, and draws count for neither side";
        return Err(Fault::new(cause).proposing([halved]));
    }
    let rows = match pairs.decider {
        Decider::Direction => format!("an arc list of {count} arcs"),
        _ => format!("a list of {count} results"),
    };
    let (n, style) = (reading.instance.n(), list.table.style(plan.mark));
    reading.summary = format!("{rows} on {n} items{style}").into();
    let weighted = plan.weight.map(|column| format!(", weighted by {}", list.shown(column)));
    let reading = reading.using(pairs.description(list) + &weighted.unwrap_or_default());
    Ok(accounts.enter(reading, list, &[unplayed, outside], Some(magnitude)))
}
