//! The folders of lp-core import only what docs/architecture.md lists above them.

use std::fs;
use std::path::Path;

/// A table of the manual: for each line, the modules that its first cell names.
fn layers(manual: &str, heading: &str) -> Vec<Vec<String>> {
    let section = manual.split("\n## ").find(|text| text.starts_with(heading));
    let lines = section.expect("the heading exists").lines();
    let cells = lines.filter_map(|line| line.strip_prefix("| `")?.split(" | ").next());
    let module = |path: &str| path.trim_end_matches(['/', '`']).replace(".rs", "");
    cells
        .map(|cell| cell.split("`, `").map(module).collect())
        .collect()
}

/// Each path that the text starts with `crate` or `super`, with its braces multiplied out.
fn paths(code: &str) -> Vec<Vec<&str>> {
    fn follow<'a>(text: &mut &'a str, mut path: Vec<&'a str>, found: &mut Vec<Vec<&'a str>>) {
        loop {
            *text = text.trim_start();
            if let Some(rest) = text.strip_prefix('{') {
                *text = rest;
                while !text.trim_start().starts_with('}') {
                    follow(text, path.clone(), found);
                    *text = &text[text.find([',', '}']).expect("the braces close")..];
                    *text = text.strip_prefix(',').unwrap_or(text);
                }
                *text = &text.trim_start()[1..];
                return;
            }
            let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
            path.push(&text[..text.len() - rest.len()]);
            *text = rest.strip_prefix("::").unwrap_or(rest);
            if text.len() == rest.len() {
                return found.push(path);
            }
        }
    }
    let mut found = Vec::new();
    let starts = code.match_indices("crate::");
    for (start, _) in starts.chain(code.match_indices("super::")) {
        if !code[..start].ends_with("::") && !code[..start].ends_with("pub(in ") {
            follow(&mut &code[start..], Vec::new(), &mut found);
        }
    }
    found
}

/// What a module's code imports from the modules of `parent` that are not above its own.
fn offences(code: &str, module: &[&str], parent: &[&str], layers: &[Vec<String>]) -> Vec<String> {
    let rank = |name: &str| layers.iter().position(|l| l.iter().any(|own| own == name));
    let Some(&own) = module.strip_prefix(parent).and_then(<[&str]>::first) else {
        return Vec::new();
    };
    let Some(own_rank) = rank(own) else {
        return vec![format!("`{own}` is not in the table")];
    };
    let mut found = Vec::new();
    for path in paths(code) {
        let ups = path.iter().take_while(|&&part| part == "super").count();
        let target = match ups {
            0 => path[1..].to_vec(),
            _ => [&module[..module.len() - ups], &path[ups..]].concat(),
        };
        if let Some(&[other, ..]) = target.strip_prefix(parent)
            && other != own
            && rank(other).is_none_or(|rank| rank >= own_rank)
        {
            found.push(format!("{} uses {}", module.join("::"), target.join("::")));
        }
    }
    found
}

/// Shows `visit` the code of each module below a path, without its comments and tests.
fn walk(path: &Path, module: &[&str], visit: &mut dyn FnMut(&str, &[&str])) {
    if path.is_file() {
        let text = fs::read_to_string(path).unwrap().replace('\r', "");
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines = code.lines().filter(|l| !l.trim_start().starts_with("//"));
        return visit(&lines.collect::<Vec<_>>().join("\n"), module);
    }
    for entry in fs::read_dir(path).unwrap() {
        let path = entry.unwrap().path();
        match path.file_stem().unwrap().to_str().unwrap() {
            "tests" | "samples" => {}
            "mod" | "lib" => walk(&path, module, visit),
            name => walk(&path, &[module, &[name]].concat(), visit),
        }
    }
}

#[test]
fn each_folder_imports_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let outer = layers(&manual, "Inside `lp-core/src`");
    let inner = layers(&manual, "Inside `mip/`");
    let (mut found, mut files) = (Vec::new(), 0);
    walk(&root.join("lp-core/src"), &[], &mut |code, module| {
        found.extend(offences(code, module, &[], &outer));
        found.extend(offences(code, module, &["mip"], &inner));
        files += 1;
    });
    assert!(files > 100 && found.is_empty(), "{files} files: {found:#?}");
}

#[test]
fn an_import_from_below_or_beside_is_found_however_it_is_spelt() {
    let table = "\n## Mip\n| `domain/` | x |\n| `cuts/`, `branching.rs` | x |\n| `tree/` | x |";
    let layers = layers(table, "Mip");
    let count = |code: &str| offences(code, &["mip", "cuts", "mir"], &["mip"], &layers).len();
    let allowed = "use super::{Round, tidy::Draft}; use crate::mip::domain::{A, B};";
    assert_eq!(count(allowed), 0);
    for code in [
        "use crate::mip::tree::Tree;",
        "use crate::mip::{domain::A, tree::{self}};",
        "use super::super::branching::Choice;",
        "let stage = crate::mip::Reexported::Open;",
    ] {
        assert_eq!(count(code), 1, "{code}");
    }
}
