//! Small file-system helpers whose errors name the path.

use std::io::Read;
use std::path::Path;
use std::{fs, io};

/// The files under `folder`, as sorted relative paths with `/` between their parts.
/// It enters the folders that are not hidden and that `enters` allows, and follows no link to one.
pub fn list(folder: &Path, enters: impl Fn(&Path) -> bool) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    let mut pending = vec![String::new()];
    while let Some(prefix) = pending.pop() {
        let folder = folder.join(&prefix);
        for entry in fs::read_dir(&folder).map_err(at(&folder))? {
            let entry = entry.map_err(at(&folder))?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if !entry.file_type().map_err(at(&entry.path()))?.is_dir() {
                files.push(format!("{prefix}{name}"));
            } else if !name.starts_with('.') && enters(&entry.path()) {
                pending.push(format!("{prefix}{name}/"));
            }
        }
    }
    files.sort();
    Ok(files)
}

/// At most `limit` bytes of an ordinary file. Opening a pipe could wait forever.
pub fn read_start(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("this is not an ordinary file"));
    }
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(limit as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Puts `path` in front of an error's message.
pub fn at(path: &Path) -> impl Fn(io::Error) -> io::Error + use<> {
    let path = path.display().to_string();
    move |error| io::Error::new(error.kind(), format!("{path}: {error}"))
}
