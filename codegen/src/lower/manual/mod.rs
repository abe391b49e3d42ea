//! The manual: a page for each operation, and the pages that list them.

mod pixel;

use std::collections::BTreeMap;

use sameshade_values::{Accuracy, Shape, Type};
use serde_json::{Value as Json, json};

use super::{Page, commas, distinct, grouped, joined, shader, text};
use crate::diagnostics::quoted;
use crate::expand::{Catalog, Overload};
use crate::spec::{Cell, Config, Operation, Row, ShapeKind, Target};
use crate::syntax::{Field, Results};

pub fn lower(catalog: &Catalog, emit: &mut dyn FnMut(Page)) {
    let spec = catalog.program.spec;
    let mut families: BTreeMap<&str, Vec<Json>> = BTreeMap::new();
    let (mut measured, mut unlike) = (Vec::new(), Vec::new());
    for (index, operation) in
        spec.operations.iter().enumerate().filter(|(_, each)| !each.names.is_empty())
    {
        let path = format!("operations/{}.md", operation.name);
        emit(
            Page::new(format!("docs/{path}"), "manual/operation.md", &page(catalog, index))
                .from(&operation.path),
        );
        let names_in = |dialect| {
            let own = operation.names.iter().filter(|name| name.dialect == dialect);
            quoted(distinct(own.map(|name| &name.name.text)))
        };
        let names = Vec::from_iter((0..spec.config.dialects.len()).map(names_in));
        families
            .entry(&operation.family)
            .or_default()
            .push(json!({ "name": operation.name, "path": path, "names": names }));
        unlike.extend(operation.builtin.unlike.iter().map(|reason| {
            json!({ "name": operation.name, "path": path, "reason": text::markdown(reason) })
        }));
        measured.extend(operation.measured.iter().map(|worst| {
            json!({ "name": operation.name, "path": path, "bound": operation.accuracy.to_string(), "ulps": worst.ulps.to_string(), "at": commas(&worst.at) })
        }));
    }
    for operation in &spec.pixel_operations {
        let (path, model) =
            (format!("operations/{}.md", operation.name), pixel::page(catalog, operation));
        emit(
            Page::new(format!("docs/{path}"), "manual/pixel_operation.md", &model)
                .from(&operation.path),
        );
        let names_in = |dialect| {
            let own = operation.names.iter().filter(|name| name.dialect == dialect);
            quoted(distinct(own.map(|name| &name.name.text)))
        };
        let names = Vec::from_iter((0..spec.config.dialects.len()).map(names_in));
        let entry = json!({ "name": operation.name, "path": path, "names": names });
        families.entry(&operation.family).or_default().push(entry);
    }
    let families = Vec::from_iter(
        families.iter().map(|(name, all)| json!({ "name": name, "operations": all })),
    );
    let dialects = Vec::from_iter(spec.config.dialects.iter().map(|dialect| &dialect.title));
    let model = json!({ "families": families, "dialects": dialects, "measured": measured, "unlike": unlike, "types": type_table(&spec.config) });
    for template in [
        "manual/README.md",
        "manual/accuracy.md",
        "manual/builtins.md",
        "manual/bundles.md",
        "manual/catalog.md",
        "manual/costs.md",
        "manual/headers.md",
        "manual/lockstep.md",
        "manual/pixels.md",
        "manual/rust.md",
        "manual/speed.md",
        "manual/measured/speed.svg",
    ] {
        emit(Page::new(template.replace("manual/", "docs/"), template, &model));
    }
}

/// For each scalar type, what each dialect calls it.
fn type_table(config: &Config) -> Vec<Json> {
    Vec::from_iter(sameshade_values::Scalar::ALL.map(|scalar| {
        let names = config.dialects.iter().map(|dialect| {
            let spelling = dialect.types.by_scalar.get(&scalar).into_iter();
            quoted(
                spelling
                    .flat_map(|spelling| [&spelling.scalar].into_iter().chain(&spelling.aliases)),
            )
        });
        json!({ "rust": scalar.name(), "names": Vec::from_iter(names) })
    }))
}

fn page(catalog: &Catalog, index: usize) -> Json {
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
            "rust": format!("{}::{}", first.dialect.name, super::rust::identifier(&name.distinct_name)),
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
        "name": operation.name,
        "summary": text::markdown(&operation.summary),
        "notes": operation.notes.as_deref().map(text::paragraphs).unwrap_or_default(),
        "names": Vec::from_iter(names),
        "targets": Vec::from_iter(config.targets.iter().map(|target| &target.title)),
        "missing": Vec::from_iter(missing),
        "accuracy": operation.accuracy.to_string(),
        "shader_accuracy": (operation.shader_accuracy != operation.accuracy).then(|| operation.shader_accuracy.to_string()),
        "domain": listed(domain, "and"),
        "unlike": operation.builtin.unlike.as_deref().map(text::markdown),
        "is_measured": operation.measured.is_some(),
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
    let titles = commas(row.promised.iter().map(|dialect| &config.dialects[*dialect].title));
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

/// `a, b or c`.
fn listed<T: ToString>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let mut items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", commas(items)) }
}

/// The kind of type that `target` lacks, as words that follow "has no".
pub fn describe_missing(ty: Type, target: &Target) -> String {
    match ty.shape {
        _ if !target.types.has(ty.scalar.into()) => ty.scalar.to_string(),
        Shape::Matrix(..) if !target.types.has(ty.with_shape(Shape::Matrix(4, 4))) => {
            format!("{} matrices", ty.scalar)
        }
        Shape::Matrix(..) => "matrices with a side of 1".to_owned(),
        _ => "vectors of 1".to_owned(),
    }
}

pub fn describe_accuracy(accuracy: Accuracy) -> String {
    format!("The result is {accuracy}.")
}

/// What the overloads of one name take, as one line of Markdown.
pub fn describe_forms(overloads: &[&Overload]) -> String {
    let (first, name) = (overloads[0], overloads[0].name);
    let (signature, parameter) = (&name.signature, first.operation.parameter.as_deref());
    let fields = |fields: &[Field]| {
        commas(
            fields
                .iter()
                .map(|field| format!("{}: {}", field.name.text, field.describe(parameter))),
        )
    };
    let results = match (signature.style, &signature.results[..]) {
        (_, [only]) => only.describe(parameter),
        (Results::Struct, all) => format!("{{ {} }}", fields(all)),
        (_, all) => format!("({})", fields(all)),
    };
    let mut line = format!("`({}) -> {results}`", fields(&signature.params));
    if let Some(parameter) = parameter {
        let keys = distinct(overloads.iter().map(|overload| format!("`{}`", overload.key)));
        line += &format!(" for `{parameter}` = {}", listed(keys, "or"));
    }
    let kinds = [
        (ShapeKind::Scalar, "scalars"),
        (ShapeKind::Vector, "vectors"),
        (ShapeKind::Matrix, "matrices"),
    ];
    let is_used =
        |kind: ShapeKind| overloads.iter().any(|overload| kind.shapes().contains(&overload.lift));
    if first.operation.is_per_component() && name.shapes != [ShapeKind::Scalar] {
        line += &format!(
            ", on {}",
            listed(kinds.iter().filter(|(kind, _)| is_used(*kind)).map(|(_, words)| words), "and")
        );
    } else if !first.operation.is_per_component() && name.shapes.contains(&ShapeKind::Scalar) {
        line += ", and on scalars";
    }
    if name.sizes.len() < crate::spec::LARGEST {
        line += &format!(", of size {}", listed(&name.sizes, "or"));
    }
    let params = |form: &Vec<usize>| {
        listed(form.iter().map(|at| format!("`{}`", signature.params[*at].name.text)), "and")
    };
    if !name.forms[0].is_empty() {
        line += &format!(", with scalar {}", params(&name.forms[0]));
    }
    if name.forms.len() > 1 {
        line += &format!(
            ", and with scalar {} beside vectors",
            joined(name.forms[1..].iter().map(params), " or ")
        );
    }
    line
}
