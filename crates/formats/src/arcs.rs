//! Collects the arcs of a list or a graph. Repeated arcs add up, and loops are left out.

use super::annotations::Annotations;
use super::error::{Fault, Place, quoted};
use super::names::Names;
use super::number::Number;
use super::options::{Draws, Format};
use super::reading::{Reading, share_of_weight};
use super::sidedness::{self, Sidedness};
use super::weights::{Scaled, Weights, check_size, finish};
use lop_core::Instance;
use lop_core::internal::{
    DecimalInternals, InstanceInternals, Placing, UnitKind, Units, WeightedArc, flagged,
};

/// What the items of a list are called.
pub enum Items {
    /// So many, by their numbers from 1.
    Numbered(usize),
    Named(Vec<String>),
}

impl Items {
    pub fn count(&self) -> usize {
        match self {
            Self::Numbered(n) => *n,
            Self::Named(labels) => labels.len(),
        }
    }

    pub fn into_labels(self) -> Option<Vec<String>> {
        if let Self::Named(labels) = self { Some(labels) } else { None }
    }
}

#[derive(Default)]
pub struct Arcs {
    ends: Vec<[u32; 2]>,
    weights: Weights,
    /// The largest weight so far, and where it stands.
    largest: Option<(f64, Place)>,
    /// The sum of the absolute weights, loops included.
    magnitude: f64,
    loops: usize,
    loop_weight: f64,
    draws: usize,
    draw_weight: f64,
    source: Source,
    /// Where the two arcs of each halved draw start.
    halved: Vec<usize>,
    pub annotations: Annotations,
}

/// What the arcs stand for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Source {
    #[default]
    Graph,
    /// Each is one result, whatever its weight.
    Results,
    /// Each weight is a number of results.
    CountedResults,
}

impl Arcs {
    pub fn of(source: Source) -> Self {
        Self { source, ..Self::default() }
    }

    fn units(&self, n: usize, scaled: &Scaled) -> Option<Units> {
        if self.source == Source::Graph {
            return None;
        }
        let mut units = Units::new(UnitKind::Matches, n, scaled.scale.decimals());
        let mut halved = self.halved.iter().peekable();
        let mut arcs = self.ends.iter().zip(&scaled.units).enumerate();
        while let Some((at, (&[winner, loser], &weight))) = arcs.next() {
            let is_draw = halved.next_if_eq(&&at).is_some();
            if is_draw {
                arcs.next();
            }
            if winner != loser {
                units.push(
                    [
                        Placing { item: winner, rank: 0 },
                        Placing { item: loser, rank: u32::from(!is_draw) },
                    ],
                    weight,
                );
            }
        }
        Some(if self.source == Source::CountedResults { units.counted() } else { units })
    }
    /// The number of arcs, loops included.
    pub fn len(&self) -> usize {
        self.ends.len() + self.loops
    }

    #[inline]
    pub fn push(&mut self, from: usize, to: usize, weight: Number, place: Place) {
        let size = weight.value.rough().abs();
        self.magnitude += size;
        if from == to {
            self.loops += 1;
            self.loop_weight += size;
            return;
        }
        if self.largest.is_none_or(|(largest, _)| size > largest) {
            self.largest = Some((size, place));
        }
        self.ends.push([from as u32, to as u32]);
        self.weights.push(weight);
    }

    /// The number of arcs without loops.
    pub fn stored(&self) -> usize {
        self.ends.len()
    }

    /// Notes what their row says of the arcs that came after so many were `stored`.
    pub fn annotate<'a>(
        &mut self,
        stored: usize,
        is_kept: bool,
        cells: impl Iterator<Item = &'a str> + Clone,
    ) {
        for &ends in &self.ends[stored..] {
            self.annotations.kept.extend(is_kept.then_some(ends));
            if !self.annotations.headings.is_empty() {
                self.annotations.add(ends, cells.clone());
            }
        }
    }

    /// A match that neither side won.
    pub fn draw(&mut self, [first, second]: [usize; 2], weight: Number, rule: Draws, place: Place) {
        match rule {
            Draws::Half => {
                self.halved.extend((first != second).then_some(self.ends.len()));
                self.push(first, second, weight.half(), place);
                self.push(second, first, weight.half(), place);
            }
            Draws::Ignore => {
                self.draws += 1;
                self.draw_weight += weight.value.rough().abs();
            }
        }
    }

    /// Gives each item its new number. An arc whose ends become one item is a loop.
    fn renumber(&mut self, item_of: &[u32]) {
        self.annotations.renumber(|item| Some(item_of[item as usize]));
        for (at, ends) in self.ends.iter_mut().enumerate() {
            *ends = ends.map(|end| item_of[end as usize]);
            if ends[0] == ends[1] {
                self.loops += 1;
                self.loop_weight += self.weights.take(at).rough().abs();
            }
        }
    }

    /// Makes the second item of each pair the first, and drops its label.
    fn merge(&mut self, pairs: &[[usize; 2]], labels: &mut Vec<String>) {
        let mut stays = vec![true; labels.len()];
        pairs.iter().for_each(|&[_, second]| stays[second] = false);
        let mut item_of: Vec<u32> = stays
            .iter()
            .scan(0, |next, &stays| Some(std::mem::replace(next, *next + u32::from(stays))))
            .collect();
        pairs.iter().for_each(|&[first, second]| item_of[second] = item_of[first]);
        self.renumber(&item_of);
        let mut stays = stays.into_iter();
        labels.retain(|_| stays.next() == Some(true));
    }

    /// The sum of the absolute weights, loops and draws included.
    pub fn magnitude(&self) -> f64 {
        self.magnitude + self.draw_weight
    }

    /// The reading of arcs between the numbers that `names` gave out. `summary` gets the number of items.
    pub fn among(
        mut self,
        names: Names,
        show: impl Fn(&str) -> String,
        format: Format,
        summary: impl FnOnce(usize) -> String,
    ) -> Result<Reading, Fault> {
        let resolved = names.resolve(self.ends.iter().copied(), show);
        self.renumber(&resolved.item_of);
        let mut labels = resolved.labels;
        let mut notes = resolved.notes;
        let rewritten = sidedness::r_spellings(&labels, &Sidedness::of(labels.len(), &self.ends));
        if let Some(&[name, spelling]) = rewritten.first() {
            notes.push(format!(
                "{} name(s) are spelt as R does on the second side, such as {} for {}",
                rewritten.len(),
                quoted(&labels[spelling]),
                quoted(&labels[name])
            ));
            self.merge(&rewritten, &mut labels);
        }
        let doubts = sidedness::doubts(&labels, &Sidedness::of(labels.len(), &self.ends));
        let summary = summary(labels.len());
        Ok(self
            .into_reading(Items::Named(labels), format, summary)?
            .with_notes(notes)
            .doubting(doubts))
    }

    pub fn into_reading(
        mut self,
        items: Items,
        format: Format,
        summary: String,
    ) -> Result<Reading, Fault> {
        let place = self.largest.map_or(Place::Text(1, 1), |(_, place)| place);
        check_size(items.count(), place)?;
        let share = |part: f64| share_of_weight(part, self.magnitude());
        let left_out = [
            (self.loops > 0).then(|| {
                format!(
                    "ignored {} loop(s) from an item to itself ({})",
                    self.loops,
                    share(self.loop_weight)
                )
                .into()
            }),
            (self.draws > 0).then(|| {
                let count = self.draws;
                let share = share(self.draw_weight);
                flagged(
                    "left out {} draw(s) ({}); --draws=half counts half for each side",
                    &[&count, &share],
                )
            }),
        ];
        let scaled = std::mem::take(&mut self.weights).scale(|_| place)?;
        let units = self.units(items.count(), &scaled);
        let arc = |([from, to], weight): ([u32; 2], i64)| WeightedArc { from, to, weight };
        let arcs = self.ends.into_iter().zip(scaled.units).map(arc).collect();
        let instance =
            Instance::with_arcs(items.count(), arcs).map(|instance| instance.with_units(units));
        let reading = finish(instance, scaled.scale, items.into_labels(), format, summary)?;
        Ok(Reading { annotations: self.annotations, ..reading }
            .leaving_out(left_out.into_iter().flatten()))
    }
}
