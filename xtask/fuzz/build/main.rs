//! Writes a spec of random bodies whose edge rows are the evaluator's results, and generates it.
//!
//! `SAMESHADE_SEED` and `SAMESHADE_BODIES` choose other bodies, and how many.

mod body;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use body::{Operation, Ty};
use fastrand::Rng;
use sameshade_codegen::{Sources, build_script, inspect};

const ROWS: usize = 12;

fn setting(name: &str, usual: u64) -> Result<u64, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(Ok(usual), |text| {
        text.parse().map_err(|_| format!("{name} is not a number").into())
    })
}

fn main() {
    if let Err(error) = run() {
        panic!("\n{error}");
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut rng = Rng::with_seed(setting("SAMESHADE_SEED", 1)?);
    let mut operations: Vec<Operation> = Vec::new();
    for _ in 0..setting("SAMESHADE_BODIES", 24)? {
        operations.push(Operation::random(&mut rng, &operations));
    }
    let args = Vec::from_iter(
        operations
            .iter()
            .flat_map(|each| [each; ROWS])
            .map(|each| (each, arguments(each, &mut rng))),
    );

    let mut files = vec![(
        "spec.toml".to_owned(),
        "format = 1\nname = 'random'\ndialect = 'glsl'\n".to_owned(),
    )];
    files.extend(operations.iter().map(|each| {
        each.file(&[format!(
            "{{ args = [{}], is = {} }}",
            zeros(each.first_length) + ", 0, 0",
            zero_result(each)
        )])
    }));
    let sources =
        Sources::from_files(files.iter().map(|(path, text)| (path.as_str(), text.as_bytes())));
    let calls = Vec::from_iter(
        args.iter().map(|(operation, args)| format!("random::{}({args})", operation.name)),
    );
    let mut rows = Vec::new();
    for ((_, args), outcome) in args.iter().zip(inspect::evaluate(&sources, &calls)?) {
        rows.push(format!("{{ args = [{args}], is = {} }}", outcome?[0].results[0].2));
    }
    files.truncate(1);
    files.extend(
        operations.iter().zip(rows.chunks(ROWS)).map(|(operation, rows)| operation.file(rows)),
    );

    let folder = PathBuf::from(env::var("OUT_DIR")?).join("spec/random");
    write(&folder, &files)?;
    build_script(folder)?;
    Ok(())
}

fn arguments(operation: &Operation, rng: &mut Rng) -> String {
    let first =
        Vec::from_iter((0..operation.first_length.unwrap_or(1)).map(|_| Ty::Int.number(rng)))
            .join(", ");
    let first = if operation.first_length.is_some() { format!("[{first}]") } else { first };
    format!("{first}, {}, {}", Ty::Uint.number(rng), Ty::Float.number(rng))
}

fn zeros(length: Option<usize>) -> String {
    length.map_or("0".to_owned(), |length| format!("{:?}", vec![0; length]))
}

/// A stand-in, since a spec without rows cannot be evaluated.
fn zero_result(operation: &Operation) -> String {
    let zeros = zeros(operation.first_length);
    if operation.result == Ty::Bool { zeros.replace('0', "false") } else { zeros }
}

/// Cargo runs this script again if a file is newer than its start, so they are all given one old date.
fn write(folder: &Path, files: &[(String, String)]) -> std::io::Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder.join("bodies"))?;
    for (path, text) in files {
        fs::write(folder.join(path), text)?;
    }
    let paths = files.iter().map(|(path, _)| path.as_str()).chain(["bodies", "."]);
    // Not every system can open a folder, and then the only loss is time.
    paths.for_each(|path| {
        drop(
            fs::File::open(folder.join(path))
                .and_then(|file| file.set_modified(std::time::UNIX_EPOCH)),
        )
    });
    Ok(())
}
