//! The order of the modules in `docs/architecture.md`. Between crates, Cargo sees to it.

use std::path::Path;

/// The code of all files under `path` without their tests, each with how many modules deep it is.
fn sources(path: &Path, depth: usize) -> Vec<(String, usize)> {
    let name = path.file_name().unwrap().to_string_lossy();
    if name.contains("tests") {
        return Vec::new();
    }
    if let Ok(entries) = path.read_dir() {
        return entries.flat_map(|entry| sources(&entry.unwrap().path(), depth + 1)).collect();
    }
    let code = std::fs::read_to_string(path.with_extension("rs")).unwrap_or_default();
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
    vec![(code, depth - usize::from(name == "mod.rs"))]
}

/// The modules that `code` names after `prefix`, alone or in braces.
fn named_after(code: &str, prefix: &str) -> Vec<String> {
    let mut names = Vec::new();
    for (at, _) in code.match_indices(prefix).filter(|(at, _)| !code[..*at].ends_with("::")) {
        let (mut name, mut depth, mut is_first) = (String::new(), 0, true);
        for sign in code[at + prefix.len()..].chars() {
            if sign.is_alphanumeric() || sign == '_' {
                name.push(sign);
                continue;
            }
            if !name.is_empty() && std::mem::take(&mut is_first) {
                names.push(name.clone());
            }
            name.clear();
            depth += i32::from(sign == '{') - i32::from(sign == '}');
            is_first |= sign == ',' && depth == 1;
            if depth <= 0 {
                break;
            }
        }
    }
    names
}

/// Each of the `modules` in a `folder` may import only those after it, and none is missing.
fn assert_imports_point_down(folder: &str, modules: &str) {
    let path = folder.split_once("src").unwrap().1.replace('/', "::");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let modules = Vec::from_iter(modules.split_whitespace());
    for entry in folder.read_dir().unwrap() {
        let name = entry.unwrap().path().file_stem().unwrap().to_string_lossy().into_owned();
        let is_frame = ["lib", "main", "mod", "internal", "tests"].contains(&&*name);
        assert!(is_frame || modules.contains(&&*name), "{name} has no place in {folder:?}");
    }
    for (place, module) in modules.iter().enumerate() {
        for (code, depth) in sources(&folder.join(module), 1) {
            assert!(*module == "cli" || !code.contains("clap::"), "{module} uses clap");
            let prefixes = [format!("crate{path}::"), "super::".repeat(depth)];
            for name in prefixes.iter().flat_map(|prefix| named_after(&code, prefix)) {
                assert!(!modules[..place].contains(&&*name), "{module} imports {name}");
            }
        }
    }
}

#[test]
fn imports_in_braces_are_seen() {
    let code = "use crate::{a, b::{c, d},\n e::F};\nuse crate::g::{h};";
    assert_eq!(named_after(code, "crate::"), ["a", "b", "e", "g"]);
}

#[test]
fn imports_point_down_and_only_cli_knows_clap() {
    assert_imports_point_down("src", "cli api report experiment ilp process output");
    assert_imports_point_down(
        "src/report",
        "folder render chart dot files rows groups answer lead solved backward places inspection
        tables sweep finding view significance ranking anytime results terms series score entry statistics
        parameters document",
    );
    assert_imports_point_down(
        "crates/formats/src",
        "setters reader lists read guess syntax table plan build decode cell error flags message",
    );
    assert_imports_point_down(
        "crates/core/src",
        "answer exact heuristic reduce rating label problem system",
    );
    assert_imports_point_down(
        "crates/core/src/heuristic",
        "plus sifting windows dense sparse baselines memetic swap anneal insertion ladder line",
    );
}

#[test]
fn the_core_has_no_word_of_a_command_line() {
    for (code, _) in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("crates/core/src"), 1) {
        let is_flag = |rest: &str| rest.starts_with(|sign: char| sign.is_ascii_lowercase());
        assert_eq!(code.split("--").skip(1).find(|rest| is_flag(rest)), None);
    }
}
