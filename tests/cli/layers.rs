//! The order of the modules in `docs/architecture.md`, and that no files import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const LAYERS: [&str; 11] = [
    "cli",
    "api",
    "report",
    "experiment",
    "answer",
    "exact",
    "heuristic",
    "reduce",
    "input",
    "process",
    "problem",
];

/// A path of Rust, from the crate's root.
type Module = Vec<String>;
/// Each file's code, without comments and tests.
type Sources = BTreeMap<Module, String>;

fn collect(folder: &Path, module: &[String], sources: &mut Sources) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let own: Module =
            module.iter().cloned().chain((stem != "mod").then(|| stem.into())).collect();
        if stem == "tests" {
            continue;
        } else if path.is_dir() {
            collect(&path, &own, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text
                .split("#[cfg(test)]\nmod tests {")
                .next()
                .unwrap()
                .split("\n#[test]")
                .next()
                .unwrap();
            sources.insert(
                own,
                code.lines()
                    .filter(|line| !line.trim().starts_with("//"))
                    .collect::<Vec<_>>()
                    .join("\n"),
            );
        }
    }
}

fn sources() -> Sources {
    let mut sources = Sources::new();
    for layer in LAYERS {
        collect(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer),
            &[layer.into()],
            &mut sources,
        );
    }
    sources
}

/// The paths that the start of `text` spells, with its braces multiplied out.
fn expand(text: &mut &str, mut prefix: Module, paths: &mut Vec<Module>) {
    loop {
        *text = text.trim_start();
        if let Some(inside) = text.strip_prefix('{') {
            *text = inside;
            while !text.trim_start().starts_with('}') {
                expand(text, prefix.clone(), paths);
                *text = text[text.find([',', '}']).unwrap()..].trim_start_matches(',');
            }
            *text = &text.trim_start()[1..];
            return;
        }
        let (word, rest) = text
            .split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        match word {
            "crate" => prefix.clear(),
            "super" => _ = prefix.pop(),
            "self" => {}
            _ => prefix.push(word.into()),
        }
        *text = rest;
        match rest.strip_prefix("::") {
            Some(rest) => *text = rest,
            None => return paths.push(prefix),
        }
    }
}

fn paths_after(starts: &[&str], skip: usize, module: &Module, code: &str) -> Vec<Module> {
    let mut paths = Vec::new();
    for (at, _) in starts
        .iter()
        .flat_map(|start| code.match_indices(start))
        .filter(|&(at, _)| !code[..at].ends_with("::"))
    {
        expand(&mut &code[at + skip..], module.clone(), &mut paths);
    }
    paths
}

/// The file that defines what `path` names, behind any re-exports.
fn home(path: &Module, sources: &Sources) -> Option<Module> {
    let length = (1..=path.len()).rfind(|&length| sources.contains_key(&path[..length]))?;
    let module = path[..length].to_vec();
    let imports = paths_after(&["use "], "use ".len(), &module, &sources[&module]);
    let is_its_source = |import: &&Module| {
        import.last() == path.get(length)
            && import.len() > length + 1
            && sources.contains_key(&import[..=length])
            && import.starts_with(&module)
    };
    imports.iter().find(is_its_source).and_then(|import| home(import, sources)).or(Some(module))
}

/// What each file takes from others. A module and its own parts may know each other.
fn imports(sources: &Sources) -> BTreeMap<&Module, BTreeSet<Module>> {
    let of = |module: &Module, code: &str| {
        let homes = paths_after(&["crate::", "super::"], 0, module, code)
            .into_iter()
            .filter_map(|path| home(&path, sources));
        homes.filter(|other| !other.starts_with(module) && !module.starts_with(other)).collect()
    };
    sources.iter().map(|(module, code)| (module, of(module, code))).collect()
}

/// The files that lie on a circle of imports.
fn circles(sources: &Sources) -> Vec<String> {
    let imports = imports(sources);
    let returns = |start: &&&Module| {
        let mut seen = BTreeSet::new();
        let mut open = vec![**start];
        while let Some(module) = open.pop() {
            open.extend(imports[module].iter().filter(|&next| seen.insert(next)));
        }
        seen.contains(**start)
    };
    imports.keys().filter(returns).map(|module| module.join("/")).collect()
}

#[test]
fn imports_point_down_and_only_cli_knows_clap() {
    let sources = sources();
    let depth = |module: &Module| LAYERS.iter().position(|layer| *layer == module[0]);
    for (module, imported) in imports(&sources) {
        assert_eq!(imported.iter().find(|other| depth(other) < depth(module)), None, "{module:?}");
        assert!(module[0] == "cli" || !sources[module].contains("clap::"), "{module:?}");
    }
}

#[test]
fn no_files_import_each_other() {
    assert_eq!(circles(&sources()), [""; 0]);
}

#[test]
fn a_circle_is_seen_through_braces_and_re_exports() {
    let files = [
        ("a", "pub use label::Label;"),
        ("a/label", "use super::{other, number::{self, parse}};"),
        ("a/number", "fn parse() -> crate::a::Label {}"),
        ("a/other", ""),
    ];
    let sources =
        files.map(|(path, code)| (path.split('/').map(String::from).collect(), code.into()));
    assert_eq!(circles(&sources.into()), ["a/label", "a/number"]);
}
