//! HLSL through the DXC shared library.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use super::{Backend, ENTRY_POINT};
use crate::spirv;

const PROFILE: &str = "cs_6_2";
const ARGUMENTS: &[&str] =
    &["-spirv", "-fspv-target-env=vulkan1.1", "-HV", "2021", "-enable-16bit-types", "-WX"];

pub(super) struct Dxc(hassle_rs::Dxc);

impl Dxc {
    pub(super) fn load(library: PathBuf) -> Result<Self> {
        hassle_rs::Dxc::new(Some(library)).map(Self).context("cannot load DXC")
    }
}

impl Backend for Dxc {
    fn name(&self) -> &'static str {
        "DXC"
    }

    fn compile(&self, source: &str) -> Result<Vec<u32>> {
        // Threads may share the loaded library, but not these objects.
        let compiler = self.0.create_compiler()?;
        let library = self.0.create_library()?;
        // The blob points into `source`, though its type does not say so.
        let blob = library.create_blob_with_encoding_from_str(source)?;
        match compiler.compile(&blob, "shader.hlsl", ENTRY_POINT, PROFILE, ARGUMENTS, None, &[]) {
            Ok(result) => spirv::from_bytes(result.get_result()?.as_ref()),
            Err((result, _)) => {
                let message = library.get_blob_as_string(&result.get_error_buffer()?.into())?;
                bail!("{}", message.trim_end_matches(['\0', '\n']))
            }
        }
    }
}
