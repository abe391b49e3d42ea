//! Every checker accepts good shaders in each stage and type, and rejects bad ones with a reason.

use std::thread;

use anyhow::Result;
use sameshade_gpu::{Checker, Features, Language, Stage, checkers, optional_checkers};

/// A shader whose `body` may change the float `x`, which is then written out.
fn shader(checker: &Checker, stage: Stage, preamble: &str, body: &str) -> String {
    let main = match (checker.language(), stage) {
        (Language::Glsl, Stage::Vertex) => {
            "in float a; void main() { float x = a; BODY gl_Position = vec4(x); }"
        }
        (Language::Glsl, Stage::Fragment) => {
            "out highp vec4 c; void main() { highp float x = dFdx(gl_FragCoord.x); BODY c = vec4(x); }"
        }
        (Language::Glsl, Stage::Compute) => {
            "layout(local_size_x = 1) in; layout(std430, binding = 1) buffer B { float b; };
             void main() { float x = b; BODY b = x; }"
        }
        (Language::Hlsl, Stage::Vertex) => {
            "float4 main(float a : A) : SV_Position { float x = a; BODY return x; }"
        }
        (Language::Hlsl, Stage::Fragment) => {
            "float4 main(float a : A) : SV_Target { float x = ddx(a); BODY return x; }"
        }
        (Language::Hlsl, Stage::Compute) => {
            "RWStructuredBuffer<float> b;
             [numthreads(1, 1, 1)] void main() { float x = b[0]; BODY b[0] = x; }"
        }
        (Language::Wgsl, Stage::Vertex) => {
            "@vertex fn main(@location(0) a: f32) -> @builtin(position) vec4f {
             var x = a; BODY return vec4(x); }"
        }
        (Language::Wgsl, Stage::Fragment) => {
            "@fragment fn main(@location(0) a: f32) -> @location(0) vec4f {
             var x = dpdx(a); BODY return vec4(x); }"
        }
        (Language::Wgsl, Stage::Compute) => {
            "@group(0) @binding(1) var<storage, read_write> b: f32;
             @compute @workgroup_size(1) fn main() { var x = b; BODY b = x; }"
        }
    };
    format!("{}\n{preamble}\n{}\n", version_line(checker), main.replace("BODY", body))
}

fn version_line(checker: &Checker) -> &'static str {
    checker.profile().map_or("", |profile| profile.version_line())
}

fn assert_rejects(checker: &Checker, source: &str, part: &str) {
    let Err(error) = checker.check(Stage::Vertex, source) else {
        panic!("{} accepted:\n{source}", checker.name());
    };
    let message = error.to_string();
    assert!(message.contains(checker.name()) && message.contains(part), "no {part:?} in {message}");
}

fn compiles_every_type_it_claims(checker: &Checker) -> Result<()> {
    let Features { f16, f64, i16, i64 } = checker.features();
    let types = [
        (f16, "float16_t", "f16", "enable f16;"),
        (f64, "double", "f64", "enable wgpu_f64;"),
        (i16, "int16_t", "i16", "enable wgpu_int16;"),
        (i64, "int64_t", "i64", ""),
    ];
    let extension =
        if f16 { "GL_EXT_shader_explicit_arithmetic_types" } else { "GL_ARB_gpu_shader_int64" };
    let extension = format!("#extension {extension} : require");
    for (_, c_name, wgsl_name, enable) in types.into_iter().filter(|row| row.0) {
        let (preamble, float, name) = match checker.language() {
            Language::Glsl => (extension.as_str(), "float", c_name),
            Language::Hlsl => ("", "float", c_name),
            Language::Wgsl => (enable, "f32", wgsl_name),
        };
        let body = format!("x = {float}({name}(x) * {name}(x));");
        checker.check(Stage::Compute, &shader(checker, Stage::Compute, preamble, &body))?;
    }
    Ok(())
}

fn rejects_a_warning(checker: &Checker) {
    let (preamble, body, part) = match checker.language() {
        Language::Glsl => ("#extension GL_made_up : enable", "", "GL_made_up"),
        Language::Hlsl if checker.name() == "Slang" => ("#warning beware", "", "beware"),
        Language::Hlsl => ("", "float2 v = float3(x, x, x); x = v.y;", "implicit truncation"),
        // Its interface reports no warnings.
        Language::Wgsl if checker.name() == "naga" => return,
        Language::Wgsl => ("diagnostic(off, made_up);", "", "made_up"),
    };
    // Twice, since a compiler's cache may hide the warning.
    for _ in 0..2 {
        assert_rejects(checker, &shader(checker, Stage::Vertex, preamble, body), part);
    }
}

fn exercise(checker: &Checker) -> Result<()> {
    assert_rejects(checker, &shader(checker, Stage::Vertex, "", "x = undeclared;"), "undeclared");
    assert_rejects(checker, &shader(checker, Stage::Vertex, "", "").replace("main", "other"), "");
    rejects_a_warning(checker);
    for &stage in checker.stages() {
        checker.check(stage, &shader(checker, stage, "", ""))?;
    }
    compiles_every_type_it_claims(checker)
}

#[test]
fn every_checker_tells_good_from_bad() -> Result<()> {
    let checkers = checkers()?;
    thread::scope(|scope| {
        for checker in &checkers {
            scope.spawn(|| exercise(checker).unwrap());
        }
    });
    Ok(())
}

#[test]
fn modes_differ_as_their_languages_do() -> Result<()> {
    for checker in checkers()? {
        let accepts =
            |body| checker.check(Stage::Vertex, &shader(&checker, Stage::Vertex, "", body)).is_ok();
        if let Some(profile) = checker.profile() {
            assert_eq!(accepts("x = 1;"), !profile.is_es(), "{}", checker.name());
            assert_eq!(accepts("x = ldexp(x, 2);"), profile.has_compute(), "{}", checker.name());
            assert_rejects(&checker, "#version 400\nvoid main() {}", "must start with");
        } else if checker.language() == Language::Hlsl {
            let vector_ternary = "x = (float2(x, 1) > 0 ? x : 2).x;";
            assert_eq!(accepts(vector_ternary), checker.name().contains("2018"));
        }
    }
    Ok(())
}

#[test]
fn an_unknown_optional_checker_lists_the_known() {
    let message = optional_checkers(&["metal"]).err().unwrap().to_string();
    assert_eq!(message, "`metal` is not an optional compiler: try fxc or slang");
}
