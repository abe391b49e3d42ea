//! The `sameshade` command.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use sameshade_codegen::Sources;

/// Shader intrinsics that mean the same thing everywhere.
#[derive(Parser)]
#[command(name = "sameshade", version)]
enum Command {
    /// Report every error in a spec
    Check {
        /// The spec's folder [default: the built-in spec]
        dir: Option<PathBuf>,
    },
}

fn main() -> ExitCode {
    let Command::Check { dir } = Command::parse();
    match check(dir) {
        Ok(summary) => {
            println!("{summary}");
            ExitCode::SUCCESS
        }
        Err(report) => {
            eprintln!("{report}");
            ExitCode::FAILURE
        }
    }
}

fn check(dir: Option<PathBuf>) -> Result<String, String> {
    let sources = match dir {
        Some(dir) => Sources::read(&dir).map_err(|error| format!("error: {error}"))?,
        None => Sources::from_files(sameshade_spec::files()),
    };
    let found =
        sameshade_codegen::check(&sources).map_err(|errors| errors.for_stderr().to_owned())?;
    Ok(format!(
        "no errors (operations: {}, overloads: {}, edge rows: {})",
        found.operations, found.overloads, found.edge_rows
    ))
}
