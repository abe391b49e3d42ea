//! `cargo xtask same-bits`: builds `hashes` in several ways, and compares what each prints.

use std::env;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

const USAGE: &str = "\
Compares every function's results in debug, release and target-cpu=native builds.

Usage: cargo xtask same-bits [TARGET]...

Each TARGET, like aarch64-unknown-linux-gnu or wasm32-wasip1, adds a release build for it. Cargo must
be able to run it: set CARGO_TARGET_<TARGET>_RUNNER, and CARGO_TARGET_<TARGET>_LINKER if need be.";

fn main() -> ExitCode {
    let targets = Vec::from_iter(env::args().skip(1));
    let outcome = match targets.iter().find(|target| target.starts_with('-')) {
        None => compare(&targets),
        Some(flag) if flag == "--help" || flag == "-h" => {
            println!("{USAGE}");
            Ok(())
        }
        Some(flag) => Err(format!("unknown option `{flag}`\n\n{USAGE}")),
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn compare(targets: &[String]) -> Result<(), String> {
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let cargo = |args: &[&str]| {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        command.current_dir(&package).args(["run", "--quiet", "--bin", "hashes"]).args(args);
        command
    };
    // Other flags would make cargo rebuild everything in the shared folder, each time.
    let mut native = cargo(&["--release", "--target-dir"]);
    native.arg(Path::new(&package).join("../../target/native"));
    native.env("RUSTFLAGS", "-C target-cpu=native");
    let mut builds = vec![("release", cargo(&["--release"])), ("target-cpu=native", native)];
    builds.extend(
        targets.iter().map(|target| (&target[..], cargo(&["--release", "--target", target]))),
    );

    let expected = hashes("debug", cargo(&[]))?;
    println!("debug: {} hashes", expected.len());
    let mut faulty = Vec::new();
    for (name, command) in builds {
        let found = hashes(name, command)?;
        let differing = Vec::from_iter(expected.iter().filter(|line| !found.contains(line)));
        println!("{name}: {} of {} differ from debug", differing.len(), expected.len());
        differing.iter().for_each(|line| println!("  {line}"));
        faulty.extend((!differing.is_empty()).then_some(name));
    }
    if faulty.is_empty() { Ok(()) } else { Err(format!("other bits in: {}", faulty.join(", "))) }
}

fn hashes(build: &str, mut command: Command) -> Result<Vec<String>, String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("cannot start cargo: {error}"))?;
    if !output.status.success() {
        return Err(format!("the {build} build failed, or its own forms disagree"));
    }
    Ok(String::from_utf8_lossy(&output.stdout).lines().map(str::to_owned).collect())
}
