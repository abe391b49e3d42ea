//! Small file-system helpers whose errors name the path.

use std::path::Path;
use std::{fs, io};

/// The files under `folder`, as sorted relative paths with `/` between their parts.
/// Hidden folders are passed over, and links to folders are not followed.
pub fn list(folder: &Path) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    let mut pending = vec![String::new()];
    while let Some(prefix) = pending.pop() {
        let folder = folder.join(&prefix);
        for entry in fs::read_dir(&folder).map_err(at(&folder))? {
            let entry = entry.map_err(at(&folder))?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if !entry.file_type().map_err(at(&entry.path()))?.is_dir() {
                files.push(format!("{prefix}{name}"));
            } else if !name.starts_with('.') {
                pending.push(format!("{prefix}{name}/"));
            }
        }
    }
    files.sort();
    Ok(files)
}

/// Puts `path` in front of an error's message.
pub fn at(path: &Path) -> impl Fn(io::Error) -> io::Error + use<> {
    let path = path.display().to_string();
    move |error| io::Error::new(error.kind(), format!("{path}: {error}"))
}
