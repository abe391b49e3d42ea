//! Step 1: from bytes to a [`Spec`] in which everything knows where it was written.

mod borrow;
mod config;
pub mod decode;
mod document;
mod likeness;
mod names;
mod operation;
mod pixel;
mod rows;

use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostics::{Checked, Diagnostics};
use crate::source::{Sources, Span};
use crate::spec::Spec;
use document::Item;

/// Fails only if the files that all operations depend on are faulty.
pub fn load(sources: &Sources, diagnostics: &mut Diagnostics) -> Checked<Spec> {
    let mut documents = BTreeMap::new();
    for (path, bytes) in &sources.files {
        let shown = sources.root.join(path).display().to_string();
        let file = decode::register(shown, bytes, diagnostics);
        let start = Span::new(file.index, 0..0);
        let item = file.outcome.and_then(|()| Item::parse(file.index, diagnostics));
        documents.insert(path.as_str(), (start, item));
    }

    let mut take = |path: &str| match documents.remove(path) {
        Some((_, item)) => item,
        None => {
            let shown = sources.root.join(path).display().to_string();
            let span = Span::new(diagnostics.add_file(shown, String::new()), 0..0);
            let help = format!("a spec folder holds {}", config::FILES.join(", "));
            Err(diagnostics.error(span, format!("the spec has no `{path}`"), help))
        }
    };
    let config = config::load(config::FILES.map(&mut take), diagnostics)?;

    let (mut operations, mut pixel_operations) = (Vec::new(), Vec::new());
    let mut places: BTreeMap<&str, &str> = BTreeMap::new();
    let mut broken = BTreeSet::new();
    for (path, (start, item)) in documents {
        let Ok((family, name)) = operation::family_and_name(path, start, &config, diagnostics)
        else {
            continue;
        };
        if let Some(first) = places.insert(name, path) {
            let message = format!("the operation `{name}` is also defined in `{first}`");
            diagnostics.error(start, message, "rename one of the files");
            continue;
        }
        let place = operation::Place { family, name, path, span: start };
        if let Some(item) = item.as_ref().ok().filter(|item| pixel::is_pixel(item)) {
            pixel_operations.extend(pixel::load(place, item, &config, diagnostics));
            continue;
        }
        match item.and_then(|item| operation::load(place, &item, &config, diagnostics)) {
            Ok(operation) => operations.push(operation),
            Err(_) => drop(broken.insert(name.to_owned())),
        }
    }
    borrow::resolve(&mut operations, |name| broken.contains(name), diagnostics);
    Ok(Spec { config, operations, pixel_operations, broken })
}
