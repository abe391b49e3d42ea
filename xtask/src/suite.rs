//! `cargo xtask test`: everything that CI runs.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::{generate, newcomer, surface};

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
    step("documentation", || surface::document(&shell))?;
    // Skips LLVM's optimiser, which takes most of Mesa's time. Mesa's own still runs.
    shell.set_var("GALLIVM_PERF", "nopt");
    step("Rust tests", || cargo("test --quiet --workspace --locked"))?;
    step("public names", || surface::check(root))?;
    step("headers", || {
        // The tests have built it. `cargo run` would choose other features, and build it all again.
        let verify = target_folder(root).join("debug/sameshade-verify");
        let run =
            cmd!(shell, "{verify} --quick").env("CARGO_MANIFEST_DIR", root.join("xtask/verify"));
        if root.join(OUTSIDE_CASES).is_dir() {
            return Ok(run.args(["--vectors", OUTSIDE_CASES]).run()?);
        }
        println!("skipped: outside cases, as there is no {OUTSIDE_CASES}");
        Ok(run.run()?)
    })?;
    step("a newcomer's first steps", || newcomer::run_quickly(root))
}

/// Where cargo builds.
pub fn target_folder(root: &Path) -> PathBuf {
    root.join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

pub fn step(name: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
    println!("== {name}");
    let start = Instant::now();
    work().with_context(|| format!("the step \"{name}\" failed"))?;
    println!("== {name}: passed in {:.0} s", start.elapsed().as_secs_f64());
    Ok(())
}
