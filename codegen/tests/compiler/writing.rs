//! Writing and comparing a folder.

use std::fs;

use sameshade_codegen::Difference::{Changed, Missing, Orphaned, Stray};
use sameshade_codegen::Output;

use crate::common::{DOUBLE, unformatted, with_operation, without_operations};

const HEADER: &str = "shaders/wgsl/glsl.wgsl";
const PAGE: &str = "docs/operations/double.md";

fn output() -> Output {
    unformatted(&with_operation(DOUBLE)).unwrap()
}

#[test]
fn a_second_run_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(output().write(folder.path()).unwrap().len(), output().files().count());
    assert_eq!(output().write(folder.path()).unwrap(), []);
}

#[test]
fn every_difference_is_listed_and_only_ours_are_repaired() {
    let folder = tempfile::tempdir().unwrap();
    let (output, at) = (output(), |path| folder.path().join(path));
    output.write(folder.path()).unwrap();
    fs::write(at(HEADER), "edited").unwrap();
    fs::remove_file(at(PAGE)).unwrap();
    fs::copy(at("catalog.json"), at("my copy.json")).unwrap();

    let differences = [Missing(PAGE.into()), Changed(HEADER.into()), Stray("my copy.json".into())];
    assert_eq!(output.compare(folder.path()).unwrap(), differences);
    assert_eq!(fs::read_to_string(at(HEADER)).unwrap(), "edited");
    assert_eq!(output.write(folder.path()).unwrap(), differences);
    assert_eq!(output.compare(folder.path()).unwrap(), [Stray("my copy.json".into())]);
}

#[test]
fn a_removed_operation_takes_its_files_with_it() {
    let folder = tempfile::tempdir().unwrap();
    output().write(folder.path()).unwrap();
    let differences = unformatted(&without_operations()).unwrap().write(folder.path()).unwrap();
    assert!(differences.contains(&Orphaned(PAGE.into())));
    assert!(!folder.path().join("docs/operations").exists());
}

#[test]
fn a_file_in_the_way_stops_everything() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("catalog.json"), "mine").unwrap();
    let error = output().write(folder.path()).unwrap_err().to_string();
    assert!(error.contains("catalog.json") && error.contains("did not write"), "{error}");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(folder.path().join("catalog.json")).unwrap(), "mine");
}

#[test]
fn a_half_written_file_is_cleared_away() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("catalog.json.sameshade-partial"), "{").unwrap();
    output().write(folder.path()).unwrap();
    assert_eq!(output().compare(folder.path()).unwrap(), []);
}
