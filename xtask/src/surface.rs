//! The public names: Rust items, overloads, names in headers, the catalog's keys, and flags.
//!
//! `xtask/surface.txt` has a line for each owner, with its names. The tests fail if one is gone.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::package::PUBLISHED;
use crate::suite::target_folder;

const LIST: &str = "xtask/surface.txt";
/// The other published crates serve generated code only.
const PUBLIC_CRATES: [&str; 2] = ["sameshade", "sameshade_codegen"];

/// Traits that rustdoc shows, and that no program can name.
const INNER_TRAITS: [&str; 3] = ["Structural", "Lookup", "Source"];

type Names = BTreeMap<String, BTreeSet<String>>;

/// Runs rustdoc, whose pages are where the Rust items are read from.
pub fn document(shell: &Shell) -> Result<()> {
    let packages = PUBLISHED.iter().flat_map(|name| ["--package", name]);
    let command = cmd!(shell, "cargo doc --quiet --locked --no-deps --all-features {packages...}");
    Ok(command.env("RUSTDOCFLAGS", "-D warnings").run()?)
}

/// Needs the documentation and the command to have been built.
pub fn check(root: &Path) -> Result<()> {
    let (present, mut gone) = (present(root)?, Vec::new());
    for (owner, names) in listed(root)? {
        let is_gone = |name: &&String| !present.get(&owner).is_some_and(|own| own.contains(*name));
        gone.extend(names.iter().filter(is_gone).map(|name| format!("{owner}: {name}")));
    }
    ensure!(
        gone.is_empty(),
        "programs may use these names in {LIST}, and they are gone:\n{}",
        gone.join("\n")
    );
    Ok(())
}

pub fn extend(root: &Path) -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(root);
    document(&shell)?;
    cmd!(shell, "cargo build --quiet --package sameshade-codegen").run()?;
    check(root)?;
    let line = |(owner, names): (String, BTreeSet<String>)| {
        format!("{owner}: {}\n", Vec::from_iter(names).join(" "))
    };
    Ok(fs::write(root.join(LIST), String::from_iter(present(root)?.into_iter().map(line)))?)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

fn listed(root: &Path) -> Result<Names> {
    let text = read(&root.join(LIST))?;
    let lines = text.lines().filter_map(|line| line.split_once(": "));
    Ok(lines
        .map(|(owner, names)| (owner.to_owned(), names.split(' ').map(str::to_owned).collect()))
        .collect())
}

fn present(root: &Path) -> Result<Names> {
    let (mut names, target) = (Names::new(), target_folder(root));
    let mut add = |owner: &str, name: &str| {
        names.entry(owner.to_owned()).or_default().insert(name.to_owned());
    };
    for name in PUBLIC_CRATES {
        rust_items(&target.join("doc"), name, &mut add)?;
    }
    let catalog: Value = serde_json::from_str(&read(&root.join("generated/catalog.json"))?)?;
    overloads(&catalog, &mut add);
    let (shell, command) = (Shell::new()?, target.join("debug/sameshade"));
    let help = cmd!(shell, "{command} --help").read()?;
    let subcommands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    for subcommand in subcommands.filter(|name| *name != "help") {
        let help = cmd!(shell, "{command} {subcommand} --help").read()?;
        let words = help
            .split_whitespace()
            .skip_while(|word| *word != "Options:")
            .take_while(|word| !word.starts_with("Example"));
        words
            .filter(|word| word.starts_with("--"))
            .for_each(|flag| add(&format!("sameshade {subcommand}"), flag));
    }
    Ok(names)
}

/// The values of an HTML attribute, in order.
fn attributes<'a>(html: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    html.split(start).skip(1).filter_map(|rest| rest.split('"').next())
}

fn rust_items(docs: &Path, name: &str, add: &mut impl FnMut(&str, &str)) -> Result<()> {
    let index = read(&docs.join(name).join("all.html"))?;
    for page in attributes(&index, "<li><a href=\"").filter(|page| page.ends_with(".html")) {
        let path = format!("{name}/{}", page.trim_end_matches(".html")).replace('/', "::");
        let (module, item) = path.rsplit_once("::").unwrap_or_default();
        add(module, item);
        // The members of `f16` are the `half` crate's to keep.
        if item.starts_with("fn.") || item.starts_with("type.") || item == "struct.f16" {
            continue;
        }
        // What follows is there for every type, and changes with the compiler.
        let html = read(&docs.join(name).join(page))?;
        let own = html.split("id=\"synthetic-implementations\"").next().unwrap_or_default();
        let (inherent, traits) =
            own.split_once("id=\"trait-implementations\"").unwrap_or((own, ""));
        for id in attributes(inherent, " id=\"").filter(|id| id.contains('.')) {
            add(&path, id.split('-').next().unwrap_or(id).trim_start_matches("method."));
        }
        for id in attributes(traits, " id=\"impl-")
            .filter(|id| !INNER_TRAITS.iter().any(|name| id.starts_with(name)))
        {
            add(&path, &format!("impl.{}", id.split(['-', '%']).next().unwrap_or(id)));
        }
    }
    Ok(())
}

fn overloads(catalog: &Value, add: &mut impl FnMut(&str, &str)) {
    fn items<'a>(value: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
        value[key].as_array().into_iter().flatten()
    }
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    for dialect in items(catalog, "dialects") {
        for function in items(dialect, "functions").chain(items(dialect, "pixel_functions")) {
            let path = format!("{}::{}", text(&dialect["name"]), text(&function["name"]));
            for overload in items(function, "overloads") {
                let types = |key| {
                    Vec::from_iter(items(overload, key).map(|field| text(&field["type"]))).join(",")
                };
                add(&path, &format!("{}->{}", types("params"), types("results")));
                let places =
                    overload["targets"].as_object().into_iter().flatten().map(|(_, place)| place);
                for place in places.filter(|place| place["header"].is_string()) {
                    let names =
                        [&place["name"], &place["struct"]].into_iter().filter_map(Value::as_str);
                    names.for_each(|name| add(&text(&place["header"]), name));
                }
                let tables =
                    [catalog, dialect, function, overload].into_iter().filter_map(Value::as_object);
                tables.flatten().for_each(|(key, _)| add("catalog.json", key));
            }
        }
    }
}
