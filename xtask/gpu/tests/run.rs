//! Shaders run on lavapipe and give the values worked out here.

use std::thread;

use anyhow::Result;
use sameshade_gpu::{Compiler, Device, Features, Language, UNWRITTEN, validate};

const OPERANDS: [u32; 2] = [1027, 8200];

/// What the `widths` shaders write for each operand, in f32, f16, f64, i16 and i64. Arithmetic in
/// 32 bits would get a value wrong in each of the last four columns.
const RESULTS: [[u32; 5]; 2] = [
    // In f16, 1027 * 3 rounds to 3080. In i16, 1027² wraps to 6153.
    [256.75_f32.to_bits(), 3080, 1, 6153, 0],
    // In f32, 8200² and 8199 * 8201 are equal. In i64, 8200³ is 128 * 2³² and a remainder.
    [2050_f32.to_bits(), 0, 1, 64, 128],
];

const COPY_FIRST_WORD: &str = "
    @group(0) @binding(0) var<storage> operands: array<u32>;
    @group(0) @binding(1) var<storage, read_write> results: array<u32>;
    @compute @workgroup_size(1) fn main() { results[0] = operands[0]; }
";

/// Compiles and runs from two threads at once, each with its own operand order.
fn computes_in_every_width(language: Language, source: &str) -> Result<()> {
    let (Some(compiler), Some(device)) = (Compiler::find(language)?, Device::lavapipe()?) else {
        return Ok(());
    };
    let check = |order: [usize; 2]| {
        let spirv = compiler.compile(source).unwrap();
        validate(&spirv).unwrap();
        let output = device.run(&spirv, &order.map(|row| OPERANDS[row]), 10, 2).unwrap();
        assert_eq!(output, order.map(|row| RESULTS[row]).as_flattened());
    };
    thread::scope(|scope| {
        scope.spawn(|| check([0, 1]));
        scope.spawn(|| check([1, 0]));
    });
    Ok(())
}

fn copy_first_word() -> Result<Vec<u32>> {
    Compiler::find(Language::Wgsl)?.expect("naga is built in").compile(COPY_FIRST_WORD)
}

#[test]
fn glsl_computes_in_every_width() -> Result<()> {
    computes_in_every_width(Language::Glsl, include_str!("shaders/widths.comp"))
}

#[test]
fn hlsl_computes_in_every_width() -> Result<()> {
    computes_in_every_width(Language::Hlsl, include_str!("shaders/widths.hlsl"))
}

#[test]
fn wgsl_computes_in_every_width() -> Result<()> {
    computes_in_every_width(Language::Wgsl, include_str!("shaders/widths.wgsl"))
}

#[test]
fn lavapipe_has_every_type() -> Result<()> {
    let Some(device) = Device::lavapipe()? else { return Ok(()) };
    assert!(device.name().starts_with("llvmpipe"), "{}", device.name());
    assert_eq!(device.features(), Features { f16: true, f64: true, i16: true, i64: true });
    Ok(())
}

#[test]
fn unwritten_words_show() -> Result<()> {
    let Some(device) = Device::lavapipe()? else { return Ok(()) };
    assert_eq!(device.run(&copy_first_word()?, &[7], 3, 1)?, [7, UNWRITTEN, UNWRITTEN]);
    Ok(())
}

#[test]
fn empty_sizes_are_allowed() -> Result<()> {
    let Some(device) = Device::lavapipe()? else { return Ok(()) };
    let spirv = copy_first_word()?;
    assert_eq!(device.run(&spirv, &[], 1, 1)?, [0]);
    assert_eq!(device.run(&spirv, &[7], 0, 1)?, [0_u32; 0]);
    assert_eq!(device.run(&spirv, &[7], 1, 0)?, [UNWRITTEN]);
    Ok(())
}

#[test]
fn impossible_requests_never_reach_the_driver() -> Result<()> {
    let Some(device) = Device::lavapipe()? else { return Ok(()) };
    let spirv = copy_first_word()?;
    let error = |spirv: &[u32], words, workgroups| {
        format!("{:#}", device.run(spirv, &[7], words, workgroups).unwrap_err())
    };
    assert_eq!(error(&[], 1, 1), "the module is not SPIR-V");
    assert!(error(&spirv, usize::MAX, 1).contains("words are over the limit"));
    assert!(error(&spirv, 1, u32::MAX).contains("workgroups are over the limit"));
    Ok(())
}
