//! The `sameshade` command.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use sameshade_codegen::bundle::{Request, bundles};
use sameshade_codegen::{Sources, SpecErrors};

/// Shader intrinsics that mean the same thing everywhere.
#[derive(Parser)]
#[command(name = "sameshade", version)]
enum Command {
    /// Report every error in a spec
    Check {
        /// The spec's folder [default: the built-in spec]
        dir: Option<PathBuf>,
    },
    /// Print one header with just the functions that you need
    #[command(after_help = "\
Examples:
  sameshade bundle --target glsl --only hlsl::fmod,hlsl::lerp > maths.glsl
  sameshade bundle --target wgsl --used-by shaders/*.wgsl --assume-finite > maths.wgsl")]
    Bundle(BundleFlags),
}

#[derive(clap::Args)]
struct BundleFlags {
    /// The language to write: glsl, hlsl or wgsl
    #[arg(long)]
    target: String,
    /// Functions like hlsl::fmod, or whole dialects like hlsl [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',', num_args = 1..)]
    only: Vec<String>,
    /// Add the functions that these shaders call
    #[arg(long, value_name = "FILE", num_args = 1..)]
    used_by: Vec<PathBuf>,
    /// Add the overloads for these optional types: f16, f64, i16, i64
    #[arg(long, value_name = "TYPE", value_delimiter = ',')]
    types: Vec<String>,
    /// Drop the guards against NaN and infinity
    #[arg(long)]
    assume_finite: bool,
    /// Put this before every name: with my_, glsl_mod becomes my_glsl_mod
    #[arg(long)]
    prefix: Option<String>,
}

/// A report for standard error.
struct Failure(String);

impl From<SpecErrors> for Failure {
    fn from(errors: SpecErrors) -> Self {
        Self(errors.for_stderr().to_owned())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self(format!("error: {error}"))
    }
}

fn main() -> ExitCode {
    let output = match Command::parse() {
        Command::Check { dir } => check(dir),
        Command::Bundle(flags) => bundle(flags),
    };
    match output.and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure(report)) => {
            eprintln!("{report}");
            ExitCode::FAILURE
        }
    }
}

fn print(text: String) -> Result<(), Failure> {
    match io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => Ok(outcome?),
    }
}

fn built_in_spec() -> Sources {
    Sources::from_files(sameshade_spec::files())
}

fn check(dir: Option<PathBuf>) -> Result<String, Failure> {
    let sources = dir.map_or_else(|| Ok(built_in_spec()), |dir| Sources::read(&dir))?;
    let found = sameshade_codegen::check(&sources)?;
    Ok(format!(
        "no errors (operations: {}, overloads: {}, edge rows: {})\n",
        found.operations, found.overloads, found.edge_rows
    ))
}

fn bundle(flags: BundleFlags) -> Result<String, Failure> {
    let BundleFlags { target, only, used_by, types, assume_finite, prefix } = flags;
    let prefix = prefix.unwrap_or_default();
    let request = Request { target, only, used_by, types, assume_finite, prefix };
    let bundle = bundles(&built_in_spec(), &[request])?.remove(0);
    let bundle =
        bundle.map_err(|errors| Failure(format!("error: {}", errors.join("\nerror: "))))?;
    bundle.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(bundle.text)
}
