//! Reads, checks and measures SPIR-V binaries.

use std::io::Cursor;
use std::iter;

use anyhow::{Context, Result, ensure};
use sameshade_tools::{Tool, require};
use xshell::{Shell, cmd};

use crate::Features;

const HEADER_WORDS: usize = 5;
const OP_CAPABILITY: u32 = 17;
const OP_FUNCTION: u32 = 54;
const OP_FUNCTION_END: u32 = 56;
/// OpVariable, OpLoad, OpStore, OpAccessChain, OpLabel and OpReturn.
const PLUMBING: [u32; 6] = [59, 61, 62, 65, 248, 253];

/// The size of a module's functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instructions {
    /// Everything between each `OpFunction` and its end.
    pub all: usize,
    /// Without variables, loads, stores, access chains, labels and the final return.
    pub computing: usize,
}

/// Checks a module against the rules of Vulkan 1.1 with `spirv-val`.
///
/// Outside CI, a missing `spirv-val` is reported as a skip and the module passes.
///
/// # Errors
///
/// Fails with the validator's message if the module is invalid.
pub fn validate(spirv: &[u32]) -> Result<()> {
    let Some(spirv_val) = require(Tool::SpirvTools)? else { return Ok(()) };
    let shell = Shell::new()?;
    let command = cmd!(shell, "{spirv_val} --target-env vulkan1.1 -");
    let output = command.stdin(to_bytes(spirv)).ignore_status().output()?;
    ensure!(
        output.status.success(),
        "spirv-val rejected the module ({}):\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    Ok(())
}

/// Counts a module's instructions after `spirv-opt -O`.
///
/// # Errors
///
/// Fails if `spirv-opt` is missing, which callers can rule out by requiring [`Tool::SpirvOpt`], or
/// with its message if the module is invalid.
pub fn optimised_instructions(spirv: &[u32]) -> Result<Instructions> {
    let spirv_opt = Tool::SpirvOpt.find()?;
    let spirv_opt = spirv_opt.context("spirv-opt is not installed (run cargo xtask test)")?;
    let shell = Shell::new()?;
    let command = cmd!(shell, "{spirv_opt} -O --target-env=vulkan1.1 - -o -");
    let output = command.stdin(to_bytes(spirv)).ignore_status().output()?;
    ensure!(
        output.status.success(),
        "spirv-opt rejected the module ({}):\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    // Functions come last in a module.
    let opcodes = Vec::from_iter(
        instructions(&from_bytes(&output.stdout)?)
            .map(|(opcode, _)| opcode)
            .skip_while(|&opcode| opcode != OP_FUNCTION)
            .filter(|opcode| !matches!(*opcode, OP_FUNCTION | OP_FUNCTION_END)),
    );
    let computing = opcodes.iter().filter(|opcode| !PLUMBING.contains(opcode)).count();
    Ok(Instructions { all: opcodes.len(), computing })
}

/// Names a type that the module declares and `features` lacks.
pub(crate) fn missing_type(spirv: &[u32], features: Features) -> Option<&'static str> {
    instructions(spirv).find_map(|instruction| match instruction {
        (OP_CAPABILITY, [9]) if !features.f16 => Some("f16"),
        (OP_CAPABILITY, [10]) if !features.f64 => Some("f64"),
        (OP_CAPABILITY, [11]) if !features.i64 => Some("i64"),
        (OP_CAPABILITY, [22]) if !features.i16 => Some("i16"),
        // No device is opened with it.
        (OP_CAPABILITY, [39]) => Some("i8"),
        _ => None,
    })
}

/// Yields each opcode with its operands, and stops at a malformed instruction.
fn instructions(spirv: &[u32]) -> impl Iterator<Item = (u32, &[u32])> {
    let mut rest = spirv.get(HEADER_WORDS..).unwrap_or_default();
    iter::from_fn(move || {
        let (instruction, after) = rest.split_at_checked((rest.first()? >> 16) as usize)?;
        rest = after;
        let (first, operands) = instruction.split_first()?;
        Some((first & 0xFFFF, operands))
    })
}

fn to_bytes(spirv: &[u32]) -> Vec<u8> {
    spirv.iter().flat_map(|word| word.to_ne_bytes()).collect()
}

pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Vec<u32>> {
    ash::util::read_spv(&mut Cursor::new(bytes)).context("the output is not SPIR-V")
}

pub(crate) fn has_header(spirv: &[u32]) -> bool {
    matches!(spirv, [0x0723_0203, _version, _generator, _bound, _schema, ..])
}
