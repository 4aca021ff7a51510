//! No folder of `src` imports from one above it.

use std::fs;
use std::path::Path;

use regex::Regex;

/// For a module, its children from top to bottom. Each may use only those after it.
#[rustfmt::skip]
const LAYERS: &[(&str, &str)] = &[
    ("", "cli tui learn batch entry export check profile vocab media file sheet value xdg"),
    ("cli", "commands sheets setup folders wording output"),
    ("tui", "runtime render commands dialogs app state browser widgets config terminal text"),
    ("tui/commands", "start problems palette lessons batch file edit help preferences project navigate"),
    ("batch", "steps operations condition analysis sort search context columns tokenizer progress"),
    ("check", "files house_style fixer proofread checker target compound rules engine column report cause finding"),
    ("check/engine", "parallel worker cell row block cache index plan value hash"),
    ("profile", "target family other_names item_files setup project load mapping schema toml_file error"),
    ("vocab", "online names catalog install import search places spelling lookup store bundled index term"),
    ("file", "save rename open source formats safety options identity fingerprint"),
    ("file/formats", "books new_file text legacy xlsx xml common"),
    ("file/safety", "journal replace atomic versions location saved_file error lock permissions"),
    ("sheet", "merge align history edit transaction sparse address table row chunked"),
];

type ModulePath = Vec<String>;

#[test]
fn no_folder_imports_from_one_above_it() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for (parent, order) in LAYERS {
        let folder = src.join(parent);
        let order: Vec<&str> = order.split(' ').collect();
        let parent: ModulePath = parent.split_terminator('/').map(String::from).collect();
        let exports = fs::read_to_string(folder.join("mod.rs")).unwrap_or_default();
        let exports = paths_in(&exports);
        // `crate::file::Source` is in whichever child the parent takes `Source` from.
        let rank = |path: &[String]| {
            let name = path.strip_prefix(&parent[..])?.first()?;
            let home = exports.iter().find(|export| export.last() == Some(name));
            let child = home.map_or(name, |export| &export[0]);
            order.iter().position(|layer| layer == child)
        };
        for (module, code) in modules(&folder, &parent) {
            let Some(own) = rank(&module) else {
                let is_in_folder = module.len() > parent.len() + 1;
                assert!(!is_in_folder, "add {} to LAYERS", module[parent.len()]);
                continue;
            };
            for path in paths_in(&code) {
                let path = resolve(&module, &path);
                if rank(&path).is_some_and(|used| used < own) {
                    faults.push(format!("{} uses {}", module.join("::"), path.join("::")));
                }
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn every_form_of_import_is_seen() {
    let code =
        "use crate::{a::B, c::{self, D as E}};\n// crate::no\nfn f() { super::super::g::h() }";
    let module = ["x", "y", "z"].map(String::from);
    let found: Vec<String> = paths_in(code)
        .iter()
        .map(|path| resolve(&module, path).join("::"))
        .collect();
    assert_eq!(found, ["a::B", "c", "c::D", "x::g::h"]);
}

/// Every module under a folder with its code, less the tests, which may use anything.
fn modules(folder: &Path, parent: &[String]) -> Vec<(ModulePath, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        if name == "tests" {
            continue;
        }
        let mut module = parent.to_vec();
        module.extend((name != "mod").then_some(name));
        if path.is_dir() {
            found.extend(modules(&path, &module));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let code = fs::read_to_string(path).unwrap();
            let end = code.find("\nmod tests {").unwrap_or(code.len());
            found.push((module, code[..end].to_owned()));
        }
    }
    found
}

/// The paths in `use` declarations, and those elsewhere that start with `crate` or `super`.
fn paths_in(code: &str) -> Vec<ModulePath> {
    static PATTERN: std::sync::LazyLock<Regex> = std::sync::LazyLock::new(|| {
        Regex::new(r"//.*|\buse ([\w:{},*\s]+);|\b((?:crate|super)(?:::\w+)+)").unwrap()
    });
    PATTERN
        .captures_iter(code)
        .filter_map(|found| found.get(1).or(found.get(2)))
        .flat_map(|tree| expand(tree.as_str()))
        .collect()
}

/// `a::{b, c::d}` is `a::b` and `a::c::d`.
fn expand(tree: &str) -> Vec<ModulePath> {
    let (mut paths, mut prefixes) = (Vec::new(), vec![ModulePath::new()]);
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let text = piece.trim_end_matches(['{', '}', ',']);
        let text = text.split_whitespace().next().unwrap_or_default();
        let mut path = prefixes.last().cloned().unwrap_or_default();
        let names = text.split_terminator("::").filter(|&name| name != "self");
        path.extend(names.map(String::from));
        if piece.ends_with('{') {
            prefixes.push(path);
        } else if !text.is_empty() {
            paths.push(path);
        }
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    paths
}

/// The path from the crate's root.
fn resolve(module: &[String], path: &[String]) -> ModulePath {
    let mut resolved = module.to_vec();
    for name in path {
        match name.as_str() {
            "crate" => resolved.clear(),
            "super" => drop(resolved.pop()),
            _ => resolved.push(name.clone()),
        }
    }
    resolved
}
