//! Names that stand in a source in two encodings, as when files from two programs were joined.

use crate::cell::label;
use crate::error::{Fault, quoted};
use encoding_rs::{Encoding, WINDOWS_1252};
use foldhash::HashMap;

/// Refuses `labels` of which one is what another looks like when its UTF-8 is taken for the
/// source's `encoding`, or for the most common one. They would split an item in two.
pub fn check(labels: &[String], encoding: Option<&'static Encoding>) -> Result<(), Fault> {
    let encoding = encoding.filter(|own| own.is_ascii_compatible()).unwrap_or(WINDOWS_1252);
    let accented = || labels.iter().filter(|name| !name.is_ascii());
    let known: HashMap<String, &String> = accented().map(|name| (label::key(name), name)).collect();
    for name in accented() {
        let (garbled, _) = encoding.decode_without_bom_handling(name.as_bytes());
        if let Some(twin) = known.get(&label::key(&garbled)).filter(|&&twin| twin != name) {
            return Err(Fault::new(format!(
                "{} and {} are one name in two encodings. Replace the first by the second, and \
                save the file as UTF-8",
                quoted(twin),
                quoted(name)
            )));
        }
    }
    Ok(())
}
