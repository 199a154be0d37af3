//! A variable for each pair `i < j`, which is 1 if `i` precedes `j`, and the 3-cycle rows
//! `0 ≤ x_ij + x_jk − x_ik ≤ 1` (Grötschel, Jünger and Reinelt 1984).

use super::model::{Row, Term};
use super::{Formulation, TOLERANCE};
use crate::ilp::program::pairs;
use lop_core::internal::insertion::{self, InsertionSearch};
use lop_core::internal::{Budget, Matrix, Random, Vertex, identity, widen};

/// No variable is in more of one round's new rows, which spreads them over the whole ordering.
const ROWS_PER_VARIABLE: u8 = 2;
/// The candidates of a round, for each variable. Past that the weaker half is forgotten.
const CANDIDATES_PER_VARIABLE: usize = 40;

pub struct Pairs<'a> {
    matrix: &'a Matrix,
    descent: Box<dyn InsertionSearch>,
}

struct Candidate {
    /// The violation, and among equal ones the cheapest way to mend it.
    priority: (i32, i64),
    columns: [usize; 3],
    is_above: bool,
}

impl<'a> Pairs<'a> {
    pub fn new(matrix: &'a Matrix, budget: &Budget) -> Self {
        Self { matrix, descent: insertion::search(matrix, budget.simd) }
    }

    fn column(&self, first: usize, second: usize) -> usize {
        first * (2 * self.matrix.n() - first - 1) / 2 + second - first - 1
    }
}

impl Formulation for Pairs<'_> {
    fn costs(&self) -> Vec<f64> {
        pairs(self.matrix.n()).map(|(i, j)| self.matrix.gain(i, j) as f64).collect()
    }

    fn constant(&self) -> f64 {
        pairs(self.matrix.n()).map(|(i, j)| self.matrix.weight(j, i)).sum::<i64>() as f64
    }

    fn violated(&self, point: &[f64], budget: &Budget) -> Vec<Row> {
        /// Violations that differ by less than one such step count as equal.
        const STEPS: f64 = 20.0;
        let n = self.matrix.n();
        let stakes: Vec<i64> = pairs(n).map(|(i, j)| self.matrix.gain(i, j).abs()).collect();
        let most = CANDIDATES_PER_VARIABLE * point.len();
        let by_priority = |a: &Candidate, b: &Candidate| b.priority.cmp(&a.priority);
        let mut candidates = Vec::new();
        for (i, j) in pairs(n).take_while(|&(i, j)| j > i + 1 || !budget.spent()) {
            for k in j + 1..n {
                let columns = [self.column(i, j), self.column(j, k), self.column(i, k)];
                let sum = point[columns[0]] + point[columns[1]] - point[columns[2]];
                let violation = (sum - 1.0).max(-sum);
                if violation > TOLERANCE {
                    let stake = columns.iter().map(|&column| stakes[column]).min().unwrap_or(0);
                    candidates.push(Candidate {
                        priority: ((violation * STEPS).round() as i32, stake),
                        columns,
                        is_above: sum > 1.0,
                    });
                }
            }
            if candidates.len() > most {
                candidates.select_nth_unstable_by(most / 2, by_priority);
                candidates.truncate(most / 2);
            }
        }
        Random::new(candidates.len() as u64, 0).shuffle(&mut candidates);
        candidates.sort_by(by_priority);
        let mut uses = vec![0; point.len()];
        let mut rows = Vec::new();
        for Candidate { columns, is_above, .. } in candidates {
            if columns.iter().all(|&column| uses[column] < ROWS_PER_VARIABLE) {
                columns.iter().for_each(|&column| uses[column] += 1);
                let sign = if is_above { 1 } else { -1 };
                let terms = columns
                    .iter()
                    .zip([sign, sign, -sign])
                    .map(|(&column, factor)| Term { column, factor });
                rows.push(Row { terms: terms.collect(), most: usize::from(is_above) });
            }
        }
        rows
    }

    fn rounded(&self, point: &[f64], budget: &Budget) -> Vec<Vertex> {
        let n = self.matrix.n();
        let mut predecessors = vec![0.0; n];
        for ((i, j), x) in pairs(n).zip(point) {
            predecessors[j] += x;
            predecessors[i] += 1.0 - x;
        }
        let mut order = identity(n);
        order.sort_by(|&a, &b| {
            predecessors[usize::from(a)].total_cmp(&predecessors[usize::from(b)])
        });
        self.descent.descend(&mut order, &mut Random::new(0, 0), budget);
        widen(&order)
    }
}
