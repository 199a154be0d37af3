//! The order of the modules in `docs/architecture.md`. Between crates, Cargo sees to it.

use std::path::Path;

/// The code of all files under `path`.
fn code(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

/// Each module may import only those after it.
fn assert_imports_point_down(folder: &str, modules: &[&str]) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    for (depth, module) in modules.iter().enumerate() {
        let code = code(&folder.join(module));
        assert!(*module == "cli" || !code.contains("clap::"), "{module} uses clap");
        for higher in modules[..depth].iter().map(|name| name.trim_end_matches(".rs")) {
            assert!(!code.contains(&format!("crate::{higher}::")), "{module} imports {higher}");
        }
    }
}

#[test]
fn imports_point_down_and_only_cli_knows_clap() {
    assert_imports_point_down("src", &["cli", "api", "report", "experiment", "ilp", "process"]);
    assert_imports_point_down(
        "crates/formats/src",
        &["lists", "read", "guess", "syntax", "table", "plan", "build", "decode", "cell", "flags"],
    );
    assert_imports_point_down(
        "crates/core/src",
        &["answer", "exact", "heuristic", "reduce", "rating.rs", "label", "problem", "system"],
    );
}
