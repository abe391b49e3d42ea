//! However a file was saved or spelled, it means the same.

use crate::common::{DOUBLE, unformatted, utf16, with_operation};

fn generated(contents: impl Into<Vec<u8>>) -> Vec<(String, String)> {
    let output = unformatted(&with_operation(contents)).unwrap();
    output.files().map(|(path, text)| (path.to_owned(), text.to_owned())).collect()
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    let clean = generated(DOUBLE);
    let windows = DOUBLE.replace('\n', "\r\n");
    assert!(generated(format!("\u{feff}{DOUBLE}")) == clean);
    assert!(generated(windows.as_str()) == clean);
    assert!(generated(utf16(&windows, u16::to_le_bytes)) == clean);
    assert!(generated(utf16(DOUBLE, u16::to_be_bytes)) == clean);
    assert!(generated(DOUBLE.trim_end().replace(" = {", "\t=\t{")) == clean);
}

#[test]
fn spellings_of_tables_and_numbers_change_nothing() {
    let clean = generated(DOUBLE);
    for (from, to) in [
        ("for = { F = \"floats\" }", "for.F = ['f16', 'f32', 'f64']"),
        ("[names]\nglsl = \"twice\"", "[names.glsl]\nname = \"twice\""),
        ("[\"1\"]", "[1]"),
        ("[\"1\"]", "[1.0]"),
        ("[\"1\"]", "[\"1e0\"]"),
        ("[\"1\"]", "[0x1]"),
        ("[\"1\"]", "[\"0x1p0\"]"),
        ("[\"nan\"]", "[nan]"),
        ("[\"nan\"]", "[\"NaN\"]"),
    ] {
        assert!(DOUBLE.contains(from));
        assert!(generated(DOUBLE.replace(from, to)) == clean, "{to}");
    }
    assert!(
        generated(DOUBLE.replace("\"nan\"", "\"-INF\""))
            == generated(DOUBLE.replace("\"nan\"", "-inf"))
    );
}

#[test]
fn a_legacy_code_page_is_named() {
    let latin1: Vec<u8> = DOUBLE.chars().map(|c| c as u8).collect();
    let report = sameshade_codegen::check(&with_operation(latin1)).unwrap_err().to_string();
    assert!(report.contains("double.toml:1:27") && report.contains("save it as UTF-8"), "{report}");
}

#[test]
fn an_error_after_escapes_has_its_own_column() {
    let escaped = DOUBLE.replace(
        "let twice = x + x;",
        r"let twice = \u0078\t+ \
        y;",
    );
    let report = sameshade_codegen::check(&with_operation(escaped)).unwrap_err().to_string();
    assert!(
        report.contains("unknown variable `y`") && report.contains("double.toml:6:9"),
        "{report}"
    );
}
