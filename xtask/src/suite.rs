//! `cargo xtask test`: everything that CI runs.

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::{generate, newcomer};

/// Cases from other projects' suites. They are not part of the project, and are run if present.
const OUTSIDE_CASES: &str = "../shared/vectors";

pub fn run(root: &Path) -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(root);
    let cargo = |args: &str| Ok(cmd!(shell, "cargo").args(args.split(' ')).run()?);

    step("tools", sameshade_tools::install_missing)?;
    step("generated files", || {
        generate::run(root, &generate::Flags { check: true, ..Default::default() })
    })?;
    step("formatting", || cargo("fmt --all --check"))?;
    step("lints", || cargo("clippy --quiet --workspace --all-targets --locked -- -D warnings"))?;
    step("documentation", || {
        let _strict = shell.push_env("RUSTDOCFLAGS", "-D warnings");
        cargo("doc --quiet --no-deps --package sameshade --package sameshade-codegen")
    })?;
    step("Rust tests", || cargo("test --quiet --workspace --locked"))?;
    step("headers", || {
        // Skips LLVM's optimiser, which takes most of Mesa's time. Mesa's own still runs.
        let _faster = shell.push_env("GALLIVM_PERF", "nopt");
        if root.join(OUTSIDE_CASES).is_dir() {
            return cargo(&format!("xtask verify --quick --vectors {OUTSIDE_CASES}"));
        }
        println!("skipped: outside cases, as there is no {OUTSIDE_CASES}");
        cargo("xtask verify --quick")
    })?;
    step("a newcomer's first steps", || newcomer::run(root))
}

fn step(name: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
    println!("== {name}");
    let start = Instant::now();
    work().with_context(|| format!("the step \"{name}\" failed"))?;
    println!("== {name}: passed in {:.0} s", start.elapsed().as_secs_f64());
    Ok(())
}
