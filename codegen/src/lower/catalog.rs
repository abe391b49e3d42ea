//! `catalog.json`. Its format is public, and `codegen/templates/manual/catalog.md.tera` describes it.

use std::collections::{BTreeMap, BTreeSet};

use sameshade_values::Type;
use serde::Serialize;
use serde_json::json;

use super::manual::describe_missing;
use super::{Page, rust, shader};
use crate::expand::{Catalog, Function, Overload};
use crate::spec::{Config, Dialect, Target};
use crate::syntax::{Field, Results};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Entry<'a> {
    operation: &'a str,
    params: Vec<Typed<'a>>,
    results: Vec<Typed<'a>>,
    targets: BTreeMap<&'a str, Placement>,
}

#[derive(Serialize)]
struct Typed<'a> {
    name: &'a str,
    r#type: String,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Placement {
    Available {
        name: String,
        header: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        r#struct: Option<String>,
    },
    Missing {
        unavailable: String,
    },
}

#[derive(Serialize)]
struct TypeEntry<'a> {
    scalar: &'a str,
    sizes: Vec<usize>,
    targets: BTreeMap<&'a str, String>,
}

/// One overload on each line keeps the file small and its changes readable.
fn line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("these types always serialize")
}

pub fn lower(catalog: &Catalog) -> Page {
    let config = &catalog.program.spec.config;
    let dialects = config.dialects.iter().enumerate().map(|(index, dialect)| {
        let functions = catalog.functions(index);
        let used = functions.iter().flat_map(|function| &function.overloads).flat_map(|overload| overload.types());
        json!({
            "name": line(&dialect.name),
            "matrices": line(&dialect.matrices.parts()),
            "types": Vec::from_iter(BTreeSet::from_iter(used).into_iter().map(|ty| type_line(ty, dialect, config))),
            "functions": Vec::from_iter(functions.iter().map(|each| function(each, config))),
        })
    });
    Page::new(
        "catalog.json",
        "catalog.json",
        &json!({ "version": VERSION, "dialects": Vec::from_iter(dialects) }),
    )
}

fn type_line(ty: Type, dialect: &Dialect, config: &Config) -> String {
    let shaders = config
        .targets
        .iter()
        .filter_map(|target| Some((target.name.as_str(), target.types.name(ty)?)));
    let targets = shaders.chain([("rust", rust::rust_name(dialect, ty))]).collect();
    let entry = TypeEntry { scalar: ty.scalar.name(), sizes: ty.shape.sizes(), targets };
    format!("{}: {}", line(&dialect.types.name(ty)), line(&entry))
}

fn function(function: &Function, config: &Config) -> serde_json::Value {
    let first = function.overloads[0];
    let spellings = super::distinct([function.name.to_owned(), rust::snake_case(function.name)]);
    let paths = spellings
        .iter()
        .map(|name| format!("sameshade::{}::{}", first.dialect.name, rust::identifier(name)));
    let style = match first.name.signature.style {
        Results::FirstReturned => "first",
        Results::AllOut => "none",
        Results::Struct => "struct",
    };
    json!({
        "name": line(&function.name),
        "spelling": line(&first.name.name.text),
        "summary": line(&super::text::one_line(&first.operation.summary)),
        "rust": line(&Vec::from_iter(paths)),
        "returns": line(&style),
        "overloads": Vec::from_iter(function.overloads.iter().map(|overload| line(&entry(overload, config)))),
    })
}

fn entry<'a>(overload: &'a Overload, config: &'a Config) -> Entry<'a> {
    let typed = |fields: &'a [Field], types: &[Type]| {
        fields
            .iter()
            .zip(types)
            .map(|(field, ty)| Typed { name: &field.name.text, r#type: overload.spell(*ty) })
            .collect()
    };
    Entry {
        operation: &overload.operation.name,
        params: typed(&overload.name.signature.params, &overload.params),
        results: typed(&overload.name.signature.results, &overload.results),
        targets: config
            .targets
            .iter()
            .map(|target| (target.name.as_str(), placement(overload, target)))
            .collect(),
    }
}

fn placement(overload: &Overload, target: &Target) -> Placement {
    match overload.features(target) {
        Ok(features) => Placement::Available {
            name: shader::public_name(target, overload),
            header: shader::header_path(target, overload.dialect, &features),
            r#struct: shader::result_struct(target, overload),
        },
        Err(missing) => Placement::Missing {
            unavailable: format!("{} has no {}", target.title, describe_missing(missing, target)),
        },
    }
}
