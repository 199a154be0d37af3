//! The order of the modules in `docs/architecture.md`.

use std::path::{Path, PathBuf};

const LAYERS: [&str; 10] = [
    "api",
    "cli",
    "report",
    "experiment",
    "exact",
    "heuristic",
    "reduce",
    "input",
    "process",
    "problem",
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let files = entries
        .filter(|path| path.file_stem().unwrap() != "tests")
        .flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().unwrap() == "rs").collect()
}

#[test]
fn imports_point_down_and_only_cli_knows_clap() {
    for (depth, layer) in LAYERS.iter().enumerate().skip(1) {
        for file in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer)) {
            let text = std::fs::read_to_string(&file).unwrap();
            let mut banned = LAYERS[..depth]
                .iter()
                .map(|above| format!("crate::{above}"))
                .chain((*layer != "cli").then(|| "clap::".into()));
            assert_eq!(banned.find(|path| text.contains(path)), None, "{}", file.display());
        }
    }
}
