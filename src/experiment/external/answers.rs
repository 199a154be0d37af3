//! The orderings that a user's solver gives, and which of them counts.

use lop_core::Ordering;
use lop_core::internal::{Task, Vertex};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

/// The end of the output file that is searched for answers.
const SEARCHED_BYTES: u64 = 128 << 20;

/// An answer is late after so many seconds of a solver with this time `limit`. The margin is for
/// starting, reading the instance and printing.
pub fn deadline(limit: f64) -> f64 {
    1.1 * limit + 0.1
}

/// The permutation of `n` items that a line holds, perhaps after a label and after its value.
fn permutation_in(line: &str, n: usize) -> Option<Vec<Vertex>> {
    let words = line
        .rsplit([':', '='])
        .next()?
        .split([' ', '\t', ',', ';', '[', ']', '(', ')', '\r'])
        .filter(|word| !word.is_empty());
    let words: Vec<&str> = words.skip_while(|word| word.parse::<f64>().is_err()).collect();
    let items = match words.split_first()? {
        (value, items) if items.len() == n && value.parse::<i64>().is_ok() => items,
        _ => &words,
    };
    let numbers: Option<Vec<usize>> = items.iter().map(|word| word.parse().ok()).collect();
    Ordering::from_either_base(&numbers?, n).map(|ordering| ordering.as_slice().to_vec())
}

fn end_of_file(path: &Path) -> Option<String> {
    let mut file = path.is_file().then(|| File::open(path).ok())??;
    let mut bytes = Vec::new();
    file.seek(io::SeekFrom::Start(file.metadata().ok()?.len().saturating_sub(SEARCHED_BYTES)))
        .ok()?;
    file.take(SEARCHED_BYTES).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

pub struct Answer {
    pub order: Vec<Vertex>,
    pub value: i64,
    /// No answer that came in time is as good.
    pub is_late: bool,
}

/// The best answer so far.
#[derive(Default)]
pub struct Answers(pub Option<Answer>);

impl Answers {
    /// Takes the permutation on a `line`, if it holds one.
    pub fn hear(&mut self, line: &str, is_late: bool, task: &Task) {
        let Some(order) = permutation_in(line, task.instance.n()) else { return };
        let value = task.instance.evaluate(&order);
        task.observer.improved(value);
        match &mut self.0 {
            Some(best) if value < best.value => {}
            Some(best) if value == best.value => best.order = order,
            best => *best = Some(Answer { order, value, is_late }),
        }
    }

    /// Takes the permutations that the solver's output file holds now.
    pub fn read(&mut self, file: &Path, is_late: bool, task: &Task) {
        let Some(text) = end_of_file(file) else { return };
        text.lines().for_each(|line| self.hear(line, is_late, task));
        // `solve --output` writes an item to a line.
        if text.trim().lines().count() == task.instance.n() {
            self.hear(&text.replace('\n', " "), is_late, task);
        }
    }
}

#[test]
fn a_permutation_may_follow_a_label_and_a_value() {
    for line in [
        "2 0 1",
        "Solution: 3 1 2 ",
        "best order [3, 1, 2]",
        "run 7: 3,1,2",
        "x=(2,0,1)\r",
        "Final solution: 236464,2,0,1",
        "-16 3 1 2",
    ] {
        assert_eq!(permutation_in(line, 3), Some(vec![2, 0, 1]), "{line}");
    }
    for line in ["", "Cost: 12", "3 1 2 4", "3 1", "1 1 2", "-3 1 2", "3 1 2 done", "1.5 3 1 2"] {
        assert_eq!(permutation_in(line, 3), None, "{line}");
    }
}
