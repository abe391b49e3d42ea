use std::process::Command;
use std::{fs, io};

use super::Files;
use crate::files::at;

/// The same as the project's `.rustfmt.toml`, but fixed here so that output never depends on where it is made.
const CONFIG: &str =
    "use_small_heuristics = \"Max\"\nnewline_style = \"Unix\"\nedition = \"2024\"\n";

/// Runs rustfmt on each generated crate, in a scratch folder.
pub fn format_rust(files: &mut Files) -> io::Result<()> {
    let scratch = tempfile::tempdir()?;
    fs::write(scratch.path().join("rustfmt.toml"), CONFIG)?;
    let sources = Vec::from_iter(files.iter_mut().filter(|(path, _)| path.ends_with(".rs")));
    for (path, text) in &sources {
        let path = scratch.path().join(path);
        fs::create_dir_all(path.parent().unwrap_or(scratch.path()))?;
        fs::write(&path, text).map_err(at(&path))?;
    }
    let is_root = |path: &&&String| path.ends_with("/src/lib.rs") || path.contains("/tests/");
    let roots = sources.iter().map(|(path, _)| path).filter(is_root);
    let program = std::env::var_os("RUSTFMT").unwrap_or("rustfmt".into());
    let output = Command::new(program)
        .args(roots.map(|root| scratch.path().join(root)))
        .output()
        .map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("cannot run rustfmt ({error}); install it with `rustup component add rustfmt`"),
        )
    })?;
    if !output.status.success() {
        return Err(io::Error::other(format!(
            "rustfmt failed:\n{}",
            String::from_utf8_lossy(&output.stderr)
        )));
    }
    for (path, text) in sources {
        *text = fs::read_to_string(scratch.path().join(path))?;
    }
    Ok(())
}
