//! Where a generated crate gets sameshade's own crates from.

use std::collections::BTreeMap;

/// The place that holds this release.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// crates.io.
    #[default]
    Registry,
    /// Cargo's keys for a repository, with their values.
    Git(BTreeMap<String, String>),
    /// The folder of a checkout.
    Checkout(String),
}

impl Origin {
    /// The keys that [`Origin::Git`] may have.
    pub const GIT_KEYS: [&str; 4] = ["git", "branch", "tag", "rev"];

    /// What follows `source =` in a `spec.toml`.
    pub fn in_spec(&self) -> Option<String> {
        match self {
            Self::Registry => None,
            Self::Git(keys) => Some(inline_table(keys.clone())),
            Self::Checkout(root) => Some(inline_table([("path".to_owned(), root.clone())])),
        }
    }

    /// A manifest's entry for the crate that a checkout has in `folder`.
    ///
    /// Generated code calls hidden items, so it asks for exactly the release that wrote it.
    pub(crate) fn dependency(&self, folder: &str, has_default_features: bool) -> String {
        let place = match self {
            Self::Registry => Vec::new(),
            Self::Git(keys) => Vec::from_iter(keys.clone()),
            Self::Checkout(root) => vec![("path".to_owned(), format!("{root}/{folder}"))],
        };
        let version = ("version".to_owned(), format!("={}", env!("CARGO_PKG_VERSION")));
        let table = inline_table([version].into_iter().chain(place));
        match table.strip_suffix(" }") {
            Some(open) if !has_default_features => format!("{open}, default-features = false }}"),
            _ => table,
        }
    }
}

/// A TOML string on one line, whatever `text` holds.
pub(crate) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7f', "\\u007f")
}

fn inline_table(entries: impl IntoIterator<Item = (String, String)>) -> String {
    let entries = entries.into_iter().map(|(key, value)| format!("{key} = {}", quoted(&value)));
    format!("{{ {} }}", Vec::from_iter(entries).join(", "))
}
