//! Step 6: makes a folder match the generated files, without touching anything else in it.

use std::collections::BTreeSet;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::{fmt, fs};

use crate::files::{self, at};
use crate::render::{Files, MARK};

/// Lists the files that were written, so that one stays ours even if an edit removes its banner.
const LEDGER: &str = ".generated";
/// Ends the name of a file that is being written.
const PARTIAL: &str = ".sameshade-partial";

/// One way in which a folder differs from what the spec generates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Difference {
    /// A generated file has other contents.
    Changed(String),
    /// A generated file is not there.
    Missing(String),
    /// An earlier run wrote this file, and the spec no longer does.
    Orphaned(String),
    /// Something else put this file here.
    Stray(String),
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Changed(path) => write!(f, "changed:  {path}"),
            Self::Missing(path) => write!(f, "missing:  {path}"),
            Self::Orphaned(path) => write!(f, "orphaned: {path}"),
            Self::Stray(path) => {
                write!(f, "stray:    {path} (not generated, so `gen` leaves it alone)")
            }
        }
    }
}

/// The files generated from a spec.
pub struct Output {
    files: Files,
}

impl Output {
    pub(crate) fn new(mut files: Files) -> Self {
        let ledger = ledger(files.keys());
        files.insert(LEDGER.to_owned(), ledger);
        Self { files }
    }

    /// Each file's path and text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// Every way in which `folder` differs. Nothing is written.
    pub fn compare(&self, folder: &Path) -> io::Result<Vec<Difference>> {
        let mut differences = Vec::new();
        for (path, text) in &self.files {
            match read(&folder.join(path))? {
                None => differences.push(Difference::Missing(path.clone())),
                Some(bytes) if bytes != text.as_bytes() => {
                    differences.push(Difference::Changed(path.clone()))
                }
                Some(_) => {}
            }
        }
        let owner = Owner::of(folder)?;
        let present = if folder.exists() { files::list(folder)? } else { Vec::new() };
        for path in present.into_iter().filter(|path| !self.files.contains_key(path)) {
            differences.push(if owner.wrote(&path)? {
                Difference::Orphaned(path)
            } else {
                Difference::Stray(path)
            });
        }
        Ok(differences)
    }

    /// Brings `folder` up to date, and returns the differences it had.
    ///
    /// Each file is replaced whole or not at all. Fails before it changes anything if a file that
    /// it did not write is in the way.
    pub fn write(&self, folder: &Path) -> io::Result<Vec<Difference>> {
        let differences = self.compare(folder)?;
        let owner = Owner::of(folder)?;
        for difference in &differences {
            if let Difference::Changed(path) = difference
                && !owner.wrote(path)?
            {
                let message =
                    "sameshade did not write this file, and will not replace it; move it away";
                return Err(at(&folder.join(path))(io::Error::new(
                    ErrorKind::AlreadyExists,
                    message,
                )));
            }
        }
        // Orphans go first: the ledger that names them is replaced below.
        for difference in &differences {
            if let Difference::Orphaned(path) = difference {
                remove(folder, path)?;
            }
        }
        for difference in &differences {
            if let Difference::Changed(path) | Difference::Missing(path) = difference {
                replace(&folder.join(path), &self.files[path])?;
            }
        }
        Ok(differences)
    }
}

fn ledger<'a>(paths: impl Iterator<Item = &'a String>) -> String {
    let heading = format!("# {MARK}, which replaces and removes only these files. Do not edit.\n");
    paths.fold(heading, |text, path| text + path + "\n")
}

/// Tells the files that sameshade wrote in a folder from any others.
struct Owner<'a> {
    folder: &'a Path,
    listed: BTreeSet<String>,
}

impl<'a> Owner<'a> {
    fn of(folder: &'a Path) -> io::Result<Self> {
        let ledger = read(&folder.join(LEDGER))?.unwrap_or_default();
        let mut listed: BTreeSet<String> =
            String::from_utf8_lossy(&ledger).lines().map(str::to_owned).collect();
        if !ledger.is_empty() {
            listed.insert(LEDGER.to_owned());
        }
        Ok(Self { folder, listed })
    }

    fn wrote(&self, path: &str) -> io::Result<bool> {
        if self.listed.contains(path) || path.ends_with(PARTIAL) {
            return Ok(true);
        }
        // With a ledger, a banner may be a user's copy of one of our files.
        let bytes = if self.listed.is_empty() { read(&self.folder.join(path))? } else { None };
        Ok(String::from_utf8_lossy(&bytes.unwrap_or_default())
            .lines()
            .take(2)
            .any(|line| line.contains(MARK)))
    }
}

fn read(path: &Path) -> io::Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some).map_err(at(path)),
    }
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let mut partial = path.as_os_str().to_owned();
    partial.push(PARTIAL);
    let create_parent = path.parent().map_or(Ok(()), fs::create_dir_all);
    create_parent
        .and_then(|()| fs::write(&partial, text))
        .and_then(|()| fs::rename(&partial, path))
        .map_err(at(path))
}

/// Removes a file, and the folders that this leaves empty.
fn remove(folder: &Path, path: &str) -> io::Result<()> {
    let file = folder.join(path);
    fs::remove_file(&file).map_err(at(&file))?;
    let parents = file.ancestors().skip(1).take_while(|parent| *parent != folder);
    // Removing a folder fails while it holds anything, which is where to stop.
    parents.map(fs::remove_dir).take_while(Result::is_ok).for_each(drop);
    Ok(())
}
