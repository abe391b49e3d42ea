//! Bad shaders are rejected with the tool's own message.
//!
//! The tests match parts of each message, since the user's compilers may be of any version.

use anyhow::Result;
use sameshade_gpu::{Compiler, Language, validate};
use sameshade_tools::{Tool, require};

fn assert_rejected(language: Language, source: &str, parts: &[&str]) -> Result<()> {
    let Some(compiler) = Compiler::find(language)? else { return Ok(()) };
    let message = compiler.compile(source).unwrap_err().to_string();
    for part in [compiler.name()].iter().chain(parts) {
        assert!(message.contains(part), "no {part:?} in:\n{message}");
    }
    Ok(())
}

#[test]
fn glsl_syntax_error() -> Result<()> {
    let source = "#version 450\nvoid main() { int x = ; }";
    assert_rejected(Language::Glsl, source, &["shader.comp:2", "syntax error"])
}

#[test]
fn glsl_warning() -> Result<()> {
    let source = "#version 450\n#extension GL_made_up : enable\nvoid main() {}";
    assert_rejected(Language::Glsl, source, &["WARNING", "extension not supported: GL_made_up"])
}

#[test]
fn hlsl_syntax_error() -> Result<()> {
    let source = "[numthreads(1, 1, 1)]\nvoid main() { int x = ; }";
    assert_rejected(Language::Hlsl, source, &["shader.hlsl:2", "expected expression"])
}

#[test]
fn hlsl_warning() -> Result<()> {
    let source = "[numthreads(1, 1, 1)]\nvoid main() { float2 x = float3(1, 2, 3); }";
    assert_rejected(Language::Hlsl, source, &["shader.hlsl:2", "implicit truncation"])
}

#[test]
fn wgsl_syntax_error() -> Result<()> {
    let source = "@compute @workgroup_size(1)\nfn main() { let x = ; }";
    assert_rejected(Language::Wgsl, source, &["wgsl:2", "expected expression"])
}

#[test]
fn wgsl_validation_error() -> Result<()> {
    let source = "@compute @workgroup_size(1) fn main() {}\nfn no_result() -> u32 {}";
    assert_rejected(Language::Wgsl, source, &["wgsl:2", "no_result"])
}

#[test]
fn an_empty_shader_has_no_entry_point() -> Result<()> {
    assert_rejected(Language::Glsl, "#version 450\n", &["Missing entry point"])?;
    assert_rejected(Language::Hlsl, "", &["entry point"])?;
    assert_rejected(Language::Wgsl, "", &["entry point"])
}

#[test]
fn invalid_spirv() -> Result<()> {
    if require(Tool::SpirvTools)?.is_some() {
        let message = validate(&[0; 5]).unwrap_err().to_string();
        assert!(message.contains("Invalid SPIR-V magic number"), "{message}");
    }
    Ok(())
}
