//! The `sameshade` command.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::common::DOUBLE;

fn check(folder: &Path) -> Output {
    Command::new(env!("CARGO_BIN_EXE_sameshade")).arg("check").arg(folder).output().unwrap()
}

#[test]
fn check_reads_a_folder_and_its_exit_code_tells() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("mon spéc");
    let missing = check(&folder);
    assert!(
        !missing.status.success() && String::from_utf8_lossy(&missing.stderr).contains("mon spéc")
    );

    fs::create_dir_all(folder.join("trial")).unwrap();
    for (path, contents) in sameshade_spec::files().filter(|(path, _)| !path.contains('/')) {
        fs::write(folder.join(path), contents).unwrap();
    }
    fs::write(folder.join("trial/double.toml"), DOUBLE).unwrap();
    for backup in ["double.toml~", ".double.toml", "#double.toml#", "double.toml.bak"] {
        fs::write(folder.join("trial").join(backup), "not TOML").unwrap();
    }
    let clean = check(&folder);
    assert!(clean.status.success());
    assert_eq!(
        String::from_utf8_lossy(&clean.stdout),
        "no errors (operations: 1, overloads: 8, edge rows: 2)\n"
    );

    fs::write(folder.join("trial/double.toml"), DOUBLE.replace("x + x", "x + z")).unwrap();
    let faulty = check(&folder);
    let report = String::from_utf8_lossy(&faulty.stderr);
    assert!(
        !faulty.status.success() && report.contains("double.toml:5:17") && !report.contains('\x1b'),
        "{report}"
    );
}

/// Runs in `folder`, and returns the exit code with all that was printed.
fn run(folder: &Path, args: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_sameshade"))
        .args(args)
        .current_dir(folder)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn a_new_spec_generates_and_a_faulty_one_changes_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let run = |args: &[&str]| run(scratch.path(), args);
    let at = |path: &str| scratch.path().join("Mon Spéc").join(path);
    assert_eq!(run(&["new", "Mon Spéc"]).0, 0);
    assert!(run(&["new", "Mon Spéc"]).1.contains("already there"));
    assert!(run(&["new", "other", "--name", "hlsl"]).1.contains("already means something"));
    assert!(!scratch.path().join("other").exists());

    // The output may lie inside the spec.
    let generate = ["gen", "--spec", "Mon Spéc", "--out", "Mon Spéc/out", "--no-format"];
    let compare = [&generate[..], &["--check"]].concat();
    assert!(
        matches!(run(&compare), (1, text) if text.contains("missing:  rust/src/lib.rs"))
            && !at("out").exists()
    );
    assert_eq!(run(&generate).0, 0);
    fs::write(at("out/notes.txt"), "mine").unwrap();
    assert_eq!(run(&compare).0, 0);

    let header = fs::read(at("out/shaders/glsl/engine.glsl")).unwrap();
    fs::write(at("colour/luminance.toml"), "summary = 1").unwrap();
    assert_eq!(run(&generate).0, 1);
    assert_eq!(fs::read(at("out/shaders/glsl/engine.glsl")).unwrap(), header);
}

#[test]
fn it_describes_itself() {
    let run = |args: &[&str]| run(Path::new("."), args);
    assert_eq!(run(&["--version"]), (0, format!("sameshade {}\n", env!("CARGO_PKG_VERSION"))));
    for subcommand in ["new", "check", "gen", "bundle", "explain", "eval", "schema", "completions"]
    {
        assert!(run(&[subcommand, "--help"]).1.contains("Example"), "{subcommand}");
    }
    assert!(run(&["completions", "bash"]).1.contains("--assume-finite"));
    assert!(
        serde_json::from_str::<serde_json::Value>(&run(&["schema"]).1).unwrap()["definitions"]
            .is_object()
    );
    assert_eq!(run(&["gen"]).0, 2);
}
