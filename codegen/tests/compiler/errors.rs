//! Each folder in `tests/errors` is laid over the built-in configuration, and its report is a snapshot.
//! One whose name starts with `own_` is a user's spec instead.
//! Add a folder to add a test, and review the result with `cargo insta review`.

use std::fs;
use std::path::Path;

use sameshade_codegen::Sources;

use crate::common::{DOUBLE, own_spec, without_operations};

#[test]
fn each_faulty_spec_gets_its_report() {
    let mut count = 0;
    for fixture in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/errors")).unwrap()
    {
        let fixture = fixture.unwrap().path();
        let is_own = fixture.file_name().unwrap().to_str().unwrap().starts_with("own_");
        let mut sources = if is_own { own_spec(&[]) } else { without_operations() };
        for file in fs::read_dir(&fixture)
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_file())
        {
            let name = file.file_name().unwrap().to_str().unwrap();
            let is_configuration =
                ["spec.toml", "types.toml", "dialects.toml", "targets.toml"].contains(&name);
            if name.ends_with(".toml") {
                sources.set(
                    &format!("{}{name}", if is_configuration { "" } else { "trial/" }),
                    fs::read(&file).unwrap(),
                );
            }
        }
        let errors = sameshade_codegen::check(&sources).expect_err("every fixture is faulty");
        insta::with_settings!({ snapshot_path => &fixture, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!("report", errors.to_string());
        });
        count += 1;
    }
    assert!(count > 0);
}

#[test]
fn misplaced_files_get_their_report() {
    let (mut misplaced, file) = (without_operations(), DOUBLE);
    ["top.toml", "one/double.toml", "two/double.toml"]
        .iter()
        .for_each(|path| misplaced.set(path, file));
    let without_settings = Sources::from_files([("one/double.toml", file.as_bytes())]);
    let reports = [misplaced, without_settings]
        .map(|sources| sameshade_codegen::check(&sources).unwrap_err().to_string());
    insta::assert_snapshot!(reports.join("\n\n"));
}
