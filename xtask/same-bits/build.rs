//! Lists a call of every operation from `catalog.json`, so that a new one cannot be left out.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::{env, fs};

use serde::Deserialize;

const CATALOG: &str = "../../generated/catalog.json";
const OPERATIONS: &str = "../../generated/rust/src/operations";

#[derive(Deserialize)]
struct Catalog {
    dialects: Vec<Dialect>,
}

#[derive(Deserialize)]
struct Dialect {
    name: String,
    matrices: String,
    types: HashMap<String, Type>,
    functions: Vec<Function>,
}

#[derive(Deserialize)]
struct Type {
    scalar: String,
    sizes: Vec<usize>,
}

#[derive(Deserialize)]
struct Function {
    rust: Vec<String>,
    returns: String,
    overloads: Vec<Overload>,
}

#[derive(Deserialize)]
struct Overload {
    operation: String,
    params: Vec<Field>,
    results: Vec<Field>,
}

#[derive(Deserialize)]
struct Field {
    name: String,
    r#type: String,
}

fn main() {
    println!("cargo::rerun-if-changed={CATALOG}");
    let text = fs::read_to_string(CATALOG).expect("`cargo xtask gen` writes the catalog");
    let catalog: Catalog = serde_json::from_str(&text).expect("the catalog's format is fixed");
    let per_component = operations_with_slices();
    let (mut seen, mut list) = (HashSet::new(), String::new());
    for dialect in &catalog.dialects {
        for function in &dialect.functions {
            let mut by_scalars: BTreeMap<_, Vec<Call>> = BTreeMap::new();
            for overload in &function.overloads {
                let call = Call { dialect, function, overload };
                let scalars = Vec::from_iter(call.types().map(|ty| &ty.scalar));
                by_scalars.entry((&overload.operation, scalars)).or_default().push(call);
            }
            // Dialects share an operation's code, so the first to name it stands for all.
            for (key, calls) in by_scalars.into_iter().filter(|(key, _)| seen.insert(key.clone())) {
                let together = per_component.contains(key.0).then(|| every_form(&calls)).flatten();
                list += &together.unwrap_or_else(|| every_size(&calls));
            }
        }
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(folder.join("functions.rs"), format!("&[\n{list}]")).expect("the folder is ours");
}

fn operations_with_slices() -> HashSet<String> {
    let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let files = entries(Path::new(OPERATIONS)).flat_map(|family| entries(&family.path()));
    let has_slice =
        |path: &PathBuf| fs::read_to_string(path).is_ok_and(|text| text.contains("fn slice("));
    let name = |path: PathBuf| Some(path.file_stem()?.to_str()?.to_owned());
    files.map(|file| file.path()).filter(has_slice).filter_map(name).collect()
}

/// One entry, with the scalar, each vector and the slice form. `None` if there are no vectors.
fn every_form(calls: &[Call]) -> Option<String> {
    let with_sizes = |sizes: &[usize]| {
        let fitting = calls.iter().filter(|call| call.largest() == sizes);
        fitting.min_by_key(|call| call.scalar_params().len())
    };
    let widest = with_sizes(&[4])?;
    let shapes: [(&str, &[usize]); 4] =
        [("scalar", &[]), ("vector of 2", &[2]), ("vector of 3", &[3]), ("vector of 4", &[4])];
    let forms = shapes
        .into_iter()
        .filter_map(|(name, sizes)| Some(with_sizes(sizes)?.form(name, sizes.iter().product())));
    Some(widest.entry(&widest.scalar_params(), &String::from_iter(forms), &widest.slice()))
}

/// An entry for the last overload of each size.
fn every_size(calls: &[Call]) -> String {
    let by_size = BTreeMap::from_iter(calls.iter().map(|call| (call.largest().iter().max(), call)));
    let entry = |call: &&Call| {
        let step = call.largest().iter().product();
        call.entry(&[], &call.form("whole", step), "None")
    };
    by_size.values().map(entry).collect()
}

struct Call<'a> {
    dialect: &'a Dialect,
    function: &'a Function,
    overload: &'a Overload,
}

impl<'a> Call<'a> {
    fn types(&self) -> impl Iterator<Item = &'a Type> + use<'a> {
        let (dialect, overload) = (self.dialect, self.overload);
        overload.params.iter().chain(&overload.results).map(|field| &dialect.types[&field.r#type])
    }

    fn largest(&self) -> &'a [usize] {
        let sizes = self.types().map(|ty| &ty.sizes[..]);
        sizes.max_by_key(|sizes| (sizes.iter().product::<usize>(), sizes.len())).unwrap_or(&[])
    }

    fn scalar_params(&self) -> Vec<usize> {
        let params = self.types().take(self.overload.params.len()).enumerate();
        params.filter(|(_, ty)| ty.sizes.is_empty()).map(|(position, _)| position).collect()
    }

    fn rust_type(&self, field: &Field) -> String {
        let Type { scalar, sizes } = &self.dialect.types[&field.r#type];
        let matrix = if self.dialect.matrices == "rows" { "RowMatrix" } else { "ColumnMatrix" };
        match sizes[..] {
            [length] => format!("Vec{length}<{scalar}>"),
            [count, length] => format!("{matrix}<Vec{length}<{scalar}>, {count}>"),
            _ => scalar.clone(),
        }
    }

    fn entry(&self, shared: &[usize], forms: &str, slice: &str) -> String {
        let types = |fields: &[Field]| each(fields, ", ", |_, field| field.r#type.clone());
        let path = self.function.rust[0].trim_start_matches("sameshade::");
        let (params, results) = (types(&self.overload.params), types(&self.overload.results));
        format!(
            "Function {{ name: \"{path}({params}) -> {results}\", shared: &{shared:?}, \
             forms: &[{forms}], slice: {slice} }},\n"
        )
    }

    fn form(&self, name: &str, step: usize) -> String {
        let Overload { params, results, .. } = self.overload;
        let args =
            each(params, ", ", |i, field| format!("io.arg::<{}>({i})", self.rust_type(field)));
        let writes = each(results, " ", |i, field| {
            let member = match self.function.returns.as_str() {
                "struct" => format!(".{}", field.name),
                _ if results.len() > 1 => format!(".{i}"),
                _ => String::new(),
            };
            format!("io.note::<{}>({i}, results{member});", self.rust_type(field))
        });
        let path = &self.function.rust[0];
        format!(
            "Form {{ name: \"{name}\", step: {step}, \
             call: |io| {{ let results = {path}({args}); {writes} }} }}, "
        )
    }

    fn slice(&self) -> String {
        let Overload { params, results, .. } = self.overload;
        let scalar = |field: &Field| &self.dialect.types[&field.r#type].scalar;
        let module = format!("::{}::", self.dialect.name);
        let path = self.function.rust[0].replace(&module, &format!("{module}slice::"));
        let blanks = each(results, " ", |i, field| {
            format!("let mut out{i} = blank::<{}>();", scalar(field))
        });
        let inputs = each(params, ", ", |i, field| format!("&io.column::<{}>({i})", scalar(field)));
        let outputs = each(results, ", ", |i, _| format!("&mut out{i}"));
        let writes = each(results, " ", |i, _| format!("io.note_all({i}, &out{i});"));
        format!("Some(|io| {{ {blanks} {path}({inputs}, {outputs}); {writes} }})")
    }
}

fn each(fields: &[Field], separator: &str, text: impl Fn(usize, &Field) -> String) -> String {
    Vec::from_iter(fields.iter().enumerate().map(|(i, field)| text(i, field))).join(separator)
}
