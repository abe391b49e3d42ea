//! A user's spec, which builds on the built-in one.

use sameshade_codegen::{Output, check};

use crate::common::{own_spec, unformatted};

fn operation(signature: &str, body: &str, row: &str) -> String {
    format!("summary = ''\nsignature = '{signature}'\nbody = '{body}'\nedges = [{{ {row} }}]\n")
}

fn text<'a>(output: &'a Output, wanted: &str) -> &'a str {
    output.files().find(|(path, _)| *path == wanted).unwrap().1
}

/// `check` runs each row, and the values are from the dialects' specifications.
#[test]
fn bodies_call_each_dialect_with_its_own_meaning() {
    let files = [
        ("mod(x, 3) + 10.0 * hlsl::fmod(x, 3)", "-1", "-8"),
        ("cg::round(x) - wgsl::round(x)", "2.5", "1"),
        ("wgsl::select(1, 2, x > 0.0)", "1", "2"),
        ("mul(mat2(1, 2, 3, 4), vec2(x, 0)).y", "1", "2"),
        ("hlsl::mul(hlsl::float2x2(1, 2, 3, 4), [x, 0]).y", "1", "3"),
        ("let (fraction, whole) = hlsl::modf(x); fraction * whole", "2.5", "1"),
        ("float(findMSB(wgsl::bitcast::<u32>(x)) + glsl::find_lsb(8))", "2", "33"),
        ("hlsl::length(x) + lockstep::sqrt(4)", "-3", "5"),
        ("max(vec4(vec2(x), 7, true), 3).z + atan(0.0, x)", "1", "7"),
    ]
    .map(|(body, x, result)| {
        operation("(x: f32) -> f32", body, &format!("args = [{x}], is = {result}"))
    });
    let names = Vec::from_iter((0..files.len()).map(|index| format!("trial{index}")));
    let sources =
        own_spec(&Vec::from_iter(names.iter().zip(&files).map(|(name, file)| (&**name, &**file))));
    assert_eq!(check(&sources).unwrap_or_else(|errors| panic!("{errors}")).operations, files.len());
}

#[test]
fn an_operation_may_have_a_built_in_ones_name() {
    let floor = operation("(x: f32) -> f32", "glsl::floor(x) + 0.5", "args = [1.25], is = 1.5");
    let caller = operation("(x: f32) -> f32", "floor(x) + fract(x)", "args = [1.25], is = 1.75");
    let output = unformatted(&own_spec(&[("floor", &floor), ("caller", &caller)])).unwrap();
    let rust = text(&output, "rust/src/lib.rs");
    assert_eq!(rust.matches("pub trait FloorOp:").count(), 1);
    assert!(rust.contains("pub trait FloorTooOp:") && !rust.contains("SinOp"));
    assert!(!text(&output, "shaders/wgsl/engine.wgsl").contains("fn glsl_"));
}

#[test]
fn prose_stays_text() {
    const WICKED: &str = "a */ b /* {{ 1 + 1 }} {% raw %} {{#include x}} | <script>alert(1)</script> [a](b) é \u{202e} \n```rust\npanic!()\n```\n# `x|y` \\";
    let with = |prose: &str| {
        let prose = serde_json::Value::from(prose);
        let file = format!(
            "summary = {prose}\nnotes = {prose}\nsignature = '(x: f32) -> f32'\nbody = 'x'\nedges = [{{ args = [1], is = 1, why = {prose} }}]\nnames.engine = {{ name = 'same', note = {prose} }}"
        );
        unformatted(&own_spec(&[("same", &file)])).unwrap()
    };
    let (plain, wicked) = (with("Plain."), with(WICKED));
    for ((path, plain), (_, wicked)) in plain.files().zip(wicked.files()) {
        assert_eq!(plain.lines().count(), wicked.lines().count(), "{path}");
        for (plain, wicked) in plain.lines().zip(wicked.lines()).filter(|(a, b)| a != b) {
            assert!(plain.contains("Plain."), "{path}: {wicked}");
            if path.starts_with("shaders/") {
                assert!(
                    wicked.starts_with("// ")
                        && wicked.is_ascii()
                        && !wicked.ends_with('\\')
                        && !wicked.contains("*/"),
                    "{wicked}"
                );
            } else if path == "catalog.json" {
                assert!(wicked.contains("{{ 1 + 1 }}"));
            } else {
                assert!(
                    path.ends_with(".md") || wicked.trim_start().starts_with("/// "),
                    "{wicked}"
                );
                let unescaped = String::from_iter(
                    wicked
                        .replace("\\\\", "")
                        .split('\\')
                        .enumerate()
                        .map(|(at, part)| &part[usize::from(at > 0)..]),
                );
                assert!(
                    ["<", "{{", "```", "[a]", "\u{202e}"]
                        .iter()
                        .all(|mark| !unescaped.contains(mark)),
                    "{wicked}"
                );
                assert_eq!(unescaped.matches('|').count(), plain.matches('|').count(), "{wicked}");
            }
        }
    }
    serde_json::from_str::<serde_json::Value>(text(&wicked, "catalog.json")).unwrap();
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let file = operation("(x: f32) -> f32", "x", "args = [1], is = 1");
    for path in ["trial/..\\up.toml", "/root.toml", "a/b/c.toml", "C:/x.toml"] {
        let mut sources = own_spec(&[]);
        sources.set(path, file.as_str());
        assert!(check(&sources).is_err(), "{path}");
    }
    let mut sources = own_spec(&[]);
    sources.set("spec.toml", "format = 1\nname = '../up'\ndialect = 'glsl'");
    assert!(check(&sources).unwrap_err().to_string().contains("is not a name"));
}

#[test]
fn a_source_stays_one_string_in_the_manifest() {
    let mut sources = own_spec(&[]);
    sources.set(
        "spec.toml",
        "format = 1\nname = 'e'\ndialect = 'cg'\nsource = { git = \"a\\\" }\\n[b\", tag = 'v1' }",
    );
    let manifest: toml::Table =
        text(&unformatted(&sources).unwrap(), "rust/Cargo.toml").parse().unwrap();
    assert_eq!(manifest["dependencies"]["sameshade"]["git"].as_str(), Some("a\" }\n[b"));
}
