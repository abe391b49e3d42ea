//! WGSL through the naga crate.

use anyhow::{Result, anyhow};
use naga::back::spv;
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::{Backend, ENTRY_POINT};
use crate::Stage;

/// The crate does not export its version.
const VERSION: &str = "31";

const DEVICE_CAPABILITIES: [spv::Capability; 9] = {
    use spv::Capability::*;
    [
        Shader,
        Float16,
        Float64,
        Int16,
        Int64,
        StorageBuffer16BitAccess,
        UniformAndStorageBuffer16BitAccess,
        DerivativeControl,
        ImageQuery,
    ]
};

pub(crate) struct Naga;

impl Backend for Naga {
    fn name(&self) -> &'static str {
        "naga"
    }

    fn version(&self) -> Result<String> {
        Ok(VERSION.to_owned())
    }

    fn compile(&self, stage: Stage, source: &str) -> Result<Vec<u32>> {
        Self::build(stage, source)
    }
}

impl Naga {
    pub(crate) fn build(stage: Stage, source: &str) -> Result<Vec<u32>> {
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
            // Otherwise the packing functions use 8-bit integers, which crash SwiftShader.
            capabilities: Some(DEVICE_CAPABILITIES.into_iter().collect()),
            ..spv::Options::default()
        };
        let pipeline = spv::PipelineOptions {
            shader_stage: match stage {
                Stage::Vertex => naga::ShaderStage::Vertex,
                Stage::Fragment => naga::ShaderStage::Fragment,
                Stage::Compute => naga::ShaderStage::Compute,
            },
            entry_point: ENTRY_POINT.to_owned(),
        };
        Ok(spv::write_vec(&module, &info, &options, Some(&pipeline))?)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_version_is_the_manifests() {
        let dependency = format!("naga = {{ version = \"{}\"", super::VERSION);
        assert!(include_str!("../../Cargo.toml").contains(&dependency));
    }
}
