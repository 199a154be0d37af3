//! Collects the arcs of a list or a graph. Repeated arcs add up, and loops are left out.

use super::items::Resolved;
use super::sidedness::Sidedness;
use super::weights::{Scaled, finish};
use super::{Annotations, Items, Names, Reading, Weights, check_size, share_of_weight, sidedness};
use crate::cell::{Number, words};
use crate::decode::Line;
use crate::error::{Fault, Place, quoted};
use crate::flags::{Draws, Format};
use crate::message::Message;
use crate::message::flagged;
use lop_core::Instance;
use lop_core::internal::{Placing, UnitKind, Units, WeightedArc};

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
    /// Each weight is a share of results whose number is not known.
    Shares,
}

impl Arcs {
    pub fn of(source: Source) -> Self {
        Self { source, ..Self::default() }
    }

    fn units(&self, n: usize, scaled: &Scaled) -> Option<Units> {
        if matches!(self.source, Source::Graph | Source::Shares) {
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

    /// Adds an arc of weight 1 between two `names` on a `line` of free text.
    pub fn push_named<'a>(
        &mut self,
        names: &mut Names<'a>,
        [from, to]: [&'a str; 2],
        line: Line,
    ) -> Result<(), Fault> {
        self.push(names.on_line(from, line)?, names.on_line(to, line)?, Number::ONE, line.start());
        Ok(())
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

    /// The arcs, as the two items that meet in each.
    fn meetings(&self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> + Clone {
        self.ends.iter().map(|ends| ends.iter().map(|&end| end as usize))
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

    /// Joins the names that R has rewritten on the second side, and returns a note if there were any.
    fn merge_r_spellings(&mut self, labels: &mut Vec<String>) -> Option<String> {
        let rewritten = sidedness::r_spellings(labels, &Sidedness::of(labels.len(), &self.ends));
        let [name, spelling] = rewritten.first()?.map(|item| quoted(&labels[item]));
        self.merge(&rewritten, labels);
        let count = rewritten.len();
        Some(format!(
            "{count} name(s) are spelt as R does on the second side, such as {spelling} for {name}"
        ))
    }

    /// The reading of a source of this `kind`, such as "a DOT graph".
    pub fn into_reading(
        mut self,
        items: Items,
        format: Format,
        kind: &str,
    ) -> Result<Reading, Fault> {
        let count = self.len();
        let Resolved { mut n, mut labels, item_of, mut notes, suspicion } =
            items.resolve(self.meetings())?;
        let mut doubts = Vec::from_iter(suspicion.map(|fault| fault.to_string()));
        if let Some((labels, item_of)) = labels.as_mut().zip(item_of) {
            self.renumber(&item_of);
            notes.extend(self.merge_r_spellings(labels));
            n = labels.len();
            let missing = labels.iter().find(|name| words::NO_NAMES.contains(&name.as_str()));
            doubts.extend(missing.map(|name| format!("{} may stand for no item", quoted(name))));
            if self.source == Source::Graph {
                doubts.extend(sidedness::doubts(labels, &Sidedness::of(n, &self.ends)));
            }
        }
        let place = self.largest.map_or(Place::Text(1, 1), |(_, place)| place);
        check_size(n, place)?;
        let share = |part: f64| share_of_weight(part, self.magnitude());
        let mut left_out = Vec::<Message>::new();
        if self.loops > 0 {
            let (loops, share) = (self.loops, share(self.loop_weight));
            left_out
                .push(format!("ignored {loops} loop(s) from an item to itself ({share})").into());
        }
        if self.draws > 0 {
            let line = "left out {} draw(s) ({}); --draws=half counts half for each side";
            left_out.push(flagged(line, &[&self.draws, &share(self.draw_weight)]));
        }
        let scaled = std::mem::take(&mut self.weights).scale(|_| place)?;
        let units = self.units(n, &scaled);
        let arc = |([from, to], weight): ([u32; 2], i64)| WeightedArc { from, to, weight };
        let arcs = self.ends.into_iter().zip(scaled.units).map(arc).collect();
        let instance = Instance::with_arcs(n, arcs).map(|instance| instance.with_units(units));
        let summary = format!("{kind} of {count} arcs on {n} items");
        let reading = finish(instance, scaled.scale, labels, format, summary)?;
        let reading = Reading { annotations: self.annotations, ..reading };
        Ok(reading.leaving_out(left_out).with_notes(notes).doubting(doubts))
    }
}
