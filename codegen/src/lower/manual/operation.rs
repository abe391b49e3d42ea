//! The manual's page for an operation.

use sameshade_values::Shape;
use serde_json::{Value as Json, json};

use super::comparisons::Comparisons;
use super::wording::{describe_forms, describe_missing, listed};
use crate::diagnostics::quoted;
use crate::expand::Catalog;
use crate::lower::{commas, distinct, grouped, joined, rust, shader, text};
use crate::spec::{Cell, Config, Operation, Row};

pub fn page(catalog: &Catalog, index: usize, comparisons: &Comparisons) -> Json {
    let config = &catalog.program.spec.config;
    let (operation, overloads) =
        (&catalog.program.spec.operations[index], catalog.overloads_of(index));
    let by_name = grouped(overloads, |overload| std::ptr::from_ref(overload.name));
    let names = by_name.iter().map(|overloads| {
        let (first, name) = (overloads[0], overloads[0].name);
        let in_target = |target| {
            let available = overloads.iter().find(|overload| overload.features(target).is_ok());
            available.map_or("none".to_owned(), |overload| format!("`{}`", shader::public_name(target, overload)))
        };
        json!({
            "dialect": first.dialect.title, "name": name.name.text, "forms": describe_forms(overloads),
            "note": name.note.as_deref().map(text::markdown).unwrap_or_default(),
            "rust": format!("{}::{}", first.dialect.name, rust::identifier(&name.distinct_name)),
            "in_targets": Vec::from_iter(config.targets.iter().map(in_target)),
        })
    });
    let missing = config.targets.iter().filter_map(|target| {
        let kinds = distinct(
            overloads
                .iter()
                .filter_map(|overload| overload.features(target).err())
                .map(|ty| describe_missing(ty, target)),
        );
        (!kinds.is_empty()).then(|| json!({ "target": target.title, "kinds": listed(kinds, "or") }))
    });
    let (in_grids, plain): (Vec<&Row>, Vec<&Row>) =
        operation.rows.iter().partition(|row| row.grid.is_some());
    let domain = operation.domain.iter().map(|(at, (low, high))| {
        format!("`{}` from {low:?} to {high:?}", operation.signature.params[*at].name.text)
    });
    json!({
        "name": operation.name, "is_own": operation.is_own, "has_plot": operation.plot.is_some(),
        "other_names": super::other_names(&operation.name, operation.names.iter().map(|name| &name.name)),
        "comparisons": comparisons.of(index, ""),
        "summary": text::markdown(&operation.summary),
        "notes": operation.notes.as_deref().map(text::paragraphs).unwrap_or_default(),
        "names": Vec::from_iter(names),
        "targets": Vec::from_iter(config.targets.iter().map(|target| &target.title)),
        "missing": Vec::from_iter(missing),
        "accuracy": operation.accuracy.to_string(),
        "shader_accuracy": (operation.shader_accuracy != operation.accuracy).then(|| operation.shader_accuracy.to_string()),
        "domain": listed(domain, "and"),
        "unlike": operation.builtin.unlike.as_deref().map(text::markdown),
        "measured": operation.measured.as_ref().map(|worst| format!(". The largest error measured in `f32` is {} ULP, at ({})", worst.ulps, commas(&worst.at))).unwrap_or_default(),
        "params": operation.signature.param_names(),
        "results": Vec::from_iter(operation.signature.results.iter().map(|field| &field.name.text)),
        "rows": Vec::from_iter(plain.iter().map(|row| row_model(row, operation, config))),
        "grids": Vec::from_iter(grouped(in_grids, |row| row.grid).iter().map(|rows| grid(rows, operation, config))),
        "body": text::fenced("rust,ignore", &operation.body_text),
    })
}

/// Cells hold only text that has been read as a number.
fn cell(cell: &Cell, is_approximate: bool) -> String {
    cell_as(cell, is_approximate, false)
}

/// Large numbers that `are_bits` read better in hex.
fn cell_as(cell: &Cell, is_approximate: bool, are_bits: bool) -> String {
    let number = |text: &str| match text.parse::<u64>() {
        Ok(bits @ 256..) if are_bits => format!("{bits:#x}"),
        _ => text.to_owned(),
    };
    let numbers = Vec::from_iter(cell.numbers.iter().map(|word| number(&word.text)));
    let value = match cell.shape {
        Shape::Scalar => numbers.concat(),
        Shape::Vector(_) => format!("({})", commas(numbers)),
        Shape::Matrix(_, length) => format!(
            "({})",
            commas(numbers.chunks(length).map(|part| format!("({})", commas(part))))
        ),
    };
    format!("{}{value}", if is_approximate { "≈ " } else { "" })
}

fn promised(row: &Row, config: &Config) -> String {
    let title = |dialect: &usize| {
        let names = quoted(
            row.promised_as.iter().filter(|(other, _)| other == dialect).map(|(_, name)| name),
        );
        let title = &config.dialects[*dialect].title;
        if names.is_empty() { title.clone() } else { format!("{title}'s {names}") }
    };
    let titles = commas(row.promised.iter().map(title));
    if titles.is_empty() { "none: our choice".to_owned() } else { titles }
}

fn remark(row: &Row) -> String {
    let types = row.types.iter().map(|types| format!("For {}.", quoted(types)));
    joined(types.chain(row.why.as_deref().map(text::markdown)), " ")
}

fn row_model(row: &Row, operation: &Operation, config: &Config) -> Json {
    let has_only_integers =
        row.types.as_ref().unwrap_or(&operation.types).iter().all(|ty| ty.is_integer());
    let cells = row.args.iter().chain(&row.expected).zip(operation.signature.fields()).enumerate();
    let cells = cells.map(|(index, (cell, field))| {
        let are_bits = field.scalar.map_or(has_only_integers, |scalar| !scalar.is_signed());
        cell_as(cell, row.is_approximate && index >= row.args.len(), are_bits)
    });
    json!({ "cells": Vec::from_iter(cells), "promised": promised(row, config), "remark": remark(row) })
}

fn grid(rows: &[&Row], operation: &Operation, config: &Config) -> Json {
    let mut by_place = rows.to_vec();
    by_place.sort_by_key(|row| row.args[1].span);
    let columns = distinct(by_place.iter().map(|row| cell(&row.args[1], false)));
    let lines = grouped(rows, |row| row.args[0].span).into_iter().map(|line| {
        let at = |column: &String| line.iter().find(|row| cell(&row.args[1], false) == *column);
        let cells = columns.iter().map(|column| {
            at(column).map(|row| cell(&row.expected[0], row.is_approximate)).unwrap_or_default()
        });
        json!({ "label": cell(&line[0].args[0], false), "cells": Vec::from_iter(cells) })
    });
    json!({
        "corner": joined(operation.signature.param_names(), " ↓ ") + " →",
        "lines": Vec::from_iter(lines), "columns": columns,
        "promised": promised(rows[0], config), "remark": remark(rows[0]),
    })
}
