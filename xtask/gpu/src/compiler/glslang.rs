//! GLSL through the glslang executable.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use super::Backend;
use crate::spirv;

pub(super) struct Glslang {
    executable: PathBuf,
}

impl Glslang {
    pub(super) fn new(executable: PathBuf) -> Self {
        Self { executable }
    }
}

impl Backend for Glslang {
    fn name(&self) -> &'static str {
        "glslang"
    }

    fn compile(&self, source: &str) -> Result<Vec<u32>> {
        let shell = Shell::new()?;
        let scratch = shell.create_temp_dir()?;
        shell.change_dir(scratch.path());
        shell.write_file("shader.comp", source)?;

        let glslang = &self.executable;
        let output =
            cmd!(shell, "{glslang} --quiet --target-env vulkan1.1 -o shader.spv shader.comp")
                .ignore_status()
                .output()?;
        // No flag turns warnings into errors, but a clean compilation prints nothing.
        let printed = [output.stdout, output.stderr].concat();
        let message = String::from_utf8_lossy(&printed);
        ensure!(message.trim().is_empty(), "{}", message.trim());
        ensure!(output.status.success(), "{}", output.status);
        spirv::from_bytes(&shell.read_binary_file("shader.spv")?)
    }
}
