//! Small specs on the built-in types, dialects and targets.

use sameshade_codegen::{Options, Output, Sources, generate};

pub const DOUBLE: &str = r#"summary = "Twice `x`, or 2×."
signature = "(x: F) -> F"
for = { F = "floats" }
body = """
let twice = x + x;
twice
"""
edges = [{ args = ["1"], is = "2" }, { args = ["nan"], is = "nan" }]

[names]
glsl = "twice"
"#;

pub fn without_operations() -> Sources {
    Sources::from_files(sameshade_spec::files().filter(|(path, _)| !path.contains('/')))
}

pub fn with_operation(contents: impl Into<Vec<u8>>) -> Sources {
    let mut sources = without_operations();
    sources.set("trial/double.toml", contents);
    sources
}

pub const SETTINGS: &str = "format = 1\nname = 'engine'\ndialect = 'glsl'\n";

/// A user's spec of these operations, by name.
pub fn own_spec(operations: &[(&str, &str)]) -> Sources {
    let mut sources = Sources::from_files([("spec.toml", SETTINGS.as_bytes())]);
    for (name, text) in operations {
        sources.set(&format!("trial/{name}.toml"), *text);
    }
    sources
}

pub fn unformatted(sources: &Sources) -> Result<Output, sameshade_codegen::Error> {
    let mut options = Options::default();
    options.format = false;
    generate(sources, &options)
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}
