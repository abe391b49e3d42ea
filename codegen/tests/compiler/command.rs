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
