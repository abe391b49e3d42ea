//! Where this command was installed from, which is where its release's crates are too.

use std::fs;
use std::path::Path;

use sameshade_codegen::Origin;

pub fn origin() -> Origin {
    let built_from =
        Path::new(env!("CARGO_MANIFEST_DIR")).parent().filter(|root| is_checkout(root));
    let checkout = || built_from.map(|root| Origin::Checkout(root.display().to_string()));
    repository().or_else(checkout).unwrap_or_default()
}

pub fn is_checkout(folder: &Path) -> bool {
    ["spec/dialects.toml", "codegen/runtime/Cargo.toml"]
        .iter()
        .all(|path| folder.join(path).is_file())
}

/// `cargo install` lists its packages beside `bin`, as `name version (git+URL?branch=NAME#COMMIT)`.
fn repository() -> Option<Origin> {
    let list = std::env::current_exe().ok()?.parent()?.with_file_name(".crates.toml");
    let list: toml::Table = fs::read_to_string(list).ok()?.parse().ok()?;
    let start = concat!(env!("CARGO_PKG_NAME"), " ", env!("CARGO_PKG_VERSION"), " (git+");
    let source = list.get("v1")?.as_table()?.keys().find_map(|key| key.strip_prefix(start))?;
    let (place, _commit) = source.rsplit_once('#')?;
    let (url, query) = place.split_once('?').unwrap_or((place, ""));
    let reference =
        query.split_once('=').map(|(key, name)| (key.to_owned(), name.replace("%2F", "/")));
    Some(Origin::Git([("git".to_owned(), url.to_owned())].into_iter().chain(reference).collect()))
}
