//! WGSL through the naga crate.

use anyhow::{Result, anyhow};
use naga::back::spv;
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::{Backend, ENTRY_POINT};

pub(super) struct Naga;

impl Backend for Naga {
    fn name(&self) -> &'static str {
        "naga"
    }

    fn compile(&self, source: &str) -> Result<Vec<u32>> {
        let module = naga::front::wgsl::parse_str(source)
            .map_err(|error| anyhow!(error.emit_to_string(source)))?;

        let capabilities = Capabilities::default()
            | Capabilities::SHADER_FLOAT16
            | Capabilities::FLOAT64
            | Capabilities::SHADER_INT16
            | Capabilities::SHADER_INT64;
        let info = Validator::new(ValidationFlags::all(), capabilities)
            .validate(&module)
            .map_err(|error| anyhow!(error.emit_to_string(source)))?;

        let options = spv::Options {
            // The newest SPIR-V that Vulkan 1.1 accepts.
            lang_version: (1, 3),
            // The default flags differ between debug and release builds.
            flags: spv::WriterFlags::empty(),
            // Otherwise any 16-bit type declares a capability that lavapipe lacks.
            use_storage_input_output_16: false,
            ..spv::Options::default()
        };
        let pipeline = spv::PipelineOptions {
            shader_stage: naga::ShaderStage::Compute,
            entry_point: ENTRY_POINT.to_owned(),
        };
        Ok(spv::write_vec(&module, &info, &options, Some(&pipeline))?)
    }
}
