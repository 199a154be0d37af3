mod errors;
mod forms;
mod fuzz;
mod kinds;
mod misreads;
mod round_trip;
mod shapes;
mod syntax;
mod workbooks;

use crate::ReadError;
use crate::build::Reading;
use crate::flags::Options;
use crate::lists::{order, values};
use lop_core::{Decimal, Instance, Ordering};

fn parse(name: &str, content: &[u8], options: &Options) -> Result<Reading, ReadError> {
    Ok(crate::read::parse(name, content, options)?.swap_remove(0))
}

/// Reads `content` as a file called `data`, with these command-line flags. The flags of the reading,
/// and of each that a refusal offers, must give it back.
fn read_with(content: impl AsRef<[u8]>, flags: &str) -> Result<Reading, String> {
    let read =
        |words: Vec<String>| parse("data", content.as_ref(), &Options::from_flags(words).unwrap());
    let result = read(shell_words::split(flags).unwrap());
    let shown = String::from_utf8_lossy(content.as_ref());
    match &result {
        Ok(reading) => {
            let again = read(reading.options.flags()).map(|again| again.instance);
            assert_eq!(
                again.as_ref(),
                Ok(&reading.instance),
                "{:?} on {shown:?}",
                reading.options.flags()
            );
        }
        Err(refusal) => {
            for offer in refusal.readings() {
                let again = read(offer.flags.clone())
                    .map(|again| (again.instance.n(), again.instance.total_weight()));
                assert_eq!(
                    again,
                    Ok((offer.n, offer.total_weight)),
                    "{:?} on {shown:?}",
                    offer.flags
                );
            }
        }
    }
    result.map_err(|error| error.to_string())
}

/// The labels and rows in one line: `A|B: 0 1 / 2 0`.
fn shape(instance: &Instance) -> String {
    let row = |from| {
        (0..instance.n())
            .map(|to| instance.in_user_units(instance.weight(from, to)).to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let labels = instance.labels().map_or(String::new(), |labels| labels.join("|") + ": ");
    labels + &(0..instance.n()).map(row).collect::<Vec<_>>().join(" / ")
}

/// Checks that each of `files` reads as `expected`, and lists all that do not.
#[track_caller]
fn all_read_as(expected: &str, flags: &str, files: &[impl AsRef<[u8]>]) {
    let results = files.iter().map(|file| {
        (
            String::from_utf8_lossy(file.as_ref()),
            read_with(file, flags).map(|reading| shape(&reading.instance)),
        )
    });
    let wrong: Vec<String> = results
        .filter(|(_, result)| result.as_deref() != Ok(expected))
        .map(|wrong| format!("{wrong:?}"))
        .collect();
    assert!(wrong.is_empty(), "expected {expected}:\n{}", wrong.join("\n"));
}
