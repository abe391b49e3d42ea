//! The built-in spec as data, so that an installed `sameshade` command carries it.

use include_dir::{Dir, include_dir};

static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR");

/// The path and contents of each file in the spec's folder and in its families' folders.
pub fn files() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    let files = FOLDER.files().chain(FOLDER.dirs().flat_map(Dir::files));
    files.filter_map(|file| Some((file.path().to_str()?, file.contents())))
}
