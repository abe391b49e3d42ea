//! GLSL through the glslang executable.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, TempDir, cmd};

use super::Backend;
use crate::{Stage, spirv};

pub(crate) struct Glslang {
    executable: PathBuf,
}

impl Glslang {
    pub(crate) fn new(executable: PathBuf) -> Self {
        Self { executable }
    }

    /// Compiles and links by the rules of OpenGL, which differ from Vulkan's.
    pub(crate) fn check(&self, stage: Stage, source: &str) -> Result<()> {
        self.invoke(stage, source, &["-l"]).map(drop)
    }

    /// Returns the folder that holds the output.
    fn invoke(&self, stage: Stage, source: &str, options: &[&str]) -> Result<TempDir> {
        let file = match stage {
            Stage::Vertex => "shader.vert",
            Stage::Fragment => "shader.frag",
            Stage::Compute => "shader.comp",
        };
        let shell = Shell::new()?;
        let scratch = shell.create_temp_dir()?;
        shell.change_dir(scratch.path());
        shell.write_file(file, source)?;

        let glslang = &self.executable;
        let output =
            cmd!(shell, "{glslang} --quiet {options...} {file}").ignore_status().output()?;
        // No flag turns warnings into errors, but a clean compilation prints nothing.
        let printed = [output.stdout, output.stderr].concat();
        let message = String::from_utf8_lossy(&printed);
        ensure!(message.trim().is_empty(), "{}", message.trim());
        ensure!(output.status.success(), "{}", output.status);
        Ok(scratch)
    }
}

impl Backend for Glslang {
    fn name(&self) -> &'static str {
        "glslang"
    }

    fn version(&self) -> Result<String> {
        let (shell, glslang) = (Shell::new()?, &self.executable);
        // The first line is like `Glslang Version: 11:12.0.0`.
        let printed = cmd!(shell, "{glslang} --version").read()?;
        let version = printed.lines().next().and_then(|line| line.rsplit(':').next());
        Ok(version.context("glslang printed no version")?.trim().to_owned())
    }

    fn compile(&self, stage: Stage, source: &str) -> Result<Vec<u32>> {
        let options = ["--target-env", "vulkan1.1", "-o", "shader.spv"];
        let folder = self.invoke(stage, source, &options)?;
        spirv::from_bytes(&fs::read(folder.path().join("shader.spv"))?)
    }
}
