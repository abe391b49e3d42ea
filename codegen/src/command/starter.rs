//! `sameshade new`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use heck::ToSnakeCase;
use sameshade_codegen::{Sources, check};

use crate::flags::NewFlags;
use crate::{Failure, installation};

pub const SCHEMA: &str = include_str!("../../templates/schema.json");
const SETTINGS: &str = include_str!("../../templates/starter/spec.toml");
const FILES: [(&str, &str); 3] = [
    ("schema.json", SCHEMA),
    ("colour/luminance.toml", include_str!("../../templates/starter/colour/luminance.toml")),
    ("curves/smootherstep.toml", include_str!("../../templates/starter/curves/smootherstep.toml")),
];
/// The name in `SETTINGS`, which stays if the folder's will not do.
const USUAL_NAME: &str = "engine";

pub fn write(NewFlags { dir, name }: &NewFlags) -> Result<String, Failure> {
    let of_folder = || {
        let name = std::path::absolute(dir).ok()?.file_name()?.to_str()?.to_snake_case();
        (name != "spec" && validate(&name).is_ok()).then_some(name)
    };
    let name = name.clone().or_else(of_folder).unwrap_or(USUAL_NAME.to_owned());
    validate(&name)?;
    let settings = settings(&name);
    let files = Vec::from_iter([("spec.toml", &*settings)].into_iter().chain(FILES));
    if let Some((path, _)) =
        files.iter().find(|(path, _)| dir.join(path).symlink_metadata().is_ok())
    {
        return Err(Failure::new(format!(
            "{} is already there; name a new folder",
            dir.join(path).display()
        )));
    }
    for (path, text) in files {
        create(&dir.join(path), text)
            .map_err(|error| Failure::new(format!("{}: {error}", dir.join(path).display())))?;
    }
    let shown = dir.display().to_string();
    let is_plain = shown.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    let word = if is_plain { shown } else { format!("'{}'", shown.replace('\'', r"'\''")) };
    Ok(format!(
        "wrote the spec `{name}` in {word}. Next:\n  sameshade gen --spec {word} --out generated\n  cargo test --manifest-path generated/rust/Cargo.toml\n"
    ))
}

fn settings(name: &str) -> String {
    let named =
        SETTINGS.replace(&format!("\"{USUAL_NAME}\""), &serde_json::Value::from(name).to_string());
    match installation::origin().in_spec() {
        Some(source) => format!("{named}source = {source}\n"),
        None => named,
    }
}

fn validate(name: &str) -> Result<(), Failure> {
    check(&Sources::from_files([("spec.toml", settings(name).as_bytes())]))?;
    Ok(())
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::File::create_new(path)?.write_all(text.as_bytes())
}
