//! Reads and checks SPIR-V binaries.

use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use sameshade_tools::{Tool, require};
use xshell::{Shell, cmd};

/// Checks a module against the rules of Vulkan 1.1 with `spirv-val`.
///
/// Outside CI, a missing `spirv-val` is reported as a skip and the module passes.
///
/// # Errors
///
/// Fails with the validator's message if the module is invalid.
pub fn validate(spirv: &[u32]) -> Result<()> {
    let Some(spirv_val) = require(Tool::SpirvTools)? else { return Ok(()) };
    let bytes: Vec<u8> = spirv.iter().flat_map(|word| word.to_ne_bytes()).collect();
    let shell = Shell::new()?;
    let command = cmd!(shell, "{spirv_val} --target-env vulkan1.1 -");
    let output = command.stdin(bytes).ignore_status().output()?;
    ensure!(
        output.status.success(),
        "spirv-val rejected the module ({}):\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    Ok(())
}

pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Vec<u32>> {
    ash::util::read_spv(&mut Cursor::new(bytes)).context("the output is not SPIR-V")
}

pub(crate) fn has_header(spirv: &[u32]) -> bool {
    matches!(spirv, [0x0723_0203, _version, _generator, _bound, _schema, ..])
}
