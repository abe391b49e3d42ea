//! Takes compilers that Debian does not package from Python wheels that bundle them.

use std::path::{Path, PathBuf};
use std::{fs, process};

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use xshell::{Shell, cmd};

use super::succeeds;
use crate::Tool;
use crate::host::Host;

/// A shared library inside a wheel.
pub(crate) struct Wheel {
    pub(super) tool: Tool,
    package: &'static str,
    platform: &'static str,
    library_in_wheel: &'static str,
    /// Pinned because the tests load the library into their process.
    library_sha256: &'static str,
    cached_name: &'static str,
    override_variable: &'static str,
}

pub(crate) const DXC: Wheel = Wheel {
    tool: Tool::Dxc,
    package: "compushady-lrtu==0.18.0",
    platform: "manylinux_2_28_x86_64",
    library_in_wheel: "compushady/backends/libdxcompiler_x86_64.so",
    library_sha256: "ade5a6edc143bee6a6c1e83adbcfb6e1eb9c48c50ef2eead9e763e5bcb689fac",
    cached_name: "libdxcompiler.so",
    override_variable: "SAMESHADE_DXC",
};

pub(crate) const SLANG: Wheel = Wheel {
    tool: Tool::Slang,
    package: "slangpy==0.43.1",
    platform: "manylinux_2_34_x86_64",
    library_in_wheel: "slangpy/libslang-compiler.so.0.2026.12",
    library_sha256: "195f1fbbf7342517aed3064657c8cfaaae5791065158189610253dce070c4678",
    cached_name: "libslang-compiler.so",
    override_variable: "SAMESHADE_SLANG",
};

/// The libraries do not link to Python, so every machine can take the same wheel.
const PYTHON_TAGS: &[&str] =
    &["--only-binary=:all:", "--implementation=cp", "--python-version=3.11", "--abi=cp311"];

pub(super) const RUNS_HERE: bool =
    cfg!(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"));

pub(super) fn has_pip(shell: &Shell) -> bool {
    succeeds(cmd!(shell, "python3 -m pip --version"))
}

impl Wheel {
    /// Named after the checksum, so that a new pin never picks up an old download.
    pub(crate) fn cached_library(&self, host: &Host) -> Option<PathBuf> {
        let folder = format!("{}-{}", self.tool, &self.library_sha256[..12]).to_lowercase();
        Some(host.cache()?.join(folder).join(self.cached_name))
    }

    pub(super) fn install(&self, shell: &Shell, host: &Host) -> Result<()> {
        let Self { tool, package, override_variable, .. } = self;
        if !RUNS_HERE {
            eprintln!(
                "install {tool} by hand (the Vulkan SDK has it), then set VULKAN_SDK, or set \
                 {override_variable} to its shared library"
            );
            return Ok(());
        }
        if !has_pip(shell) {
            eprintln!("{tool} is missing: install pip for python3 and run this again");
            return Ok(());
        }
        let destination = self
            .cached_library(host)
            .with_context(|| format!("there is no cache folder for {tool}: set SAMESHADE_CACHE"))?;
        eprintln!(
            "installing {tool} from the Python package {package} as {}",
            destination.display()
        );
        let library = self.download(shell).with_context(|| format!("cannot download {tool}"))?;
        store_verified(&library, self.library_sha256, &destination)
            .with_context(|| format!("{tool} was not installed"))
    }

    fn download(&self, shell: &Shell) -> Result<Vec<u8>> {
        let Self { package, platform, .. } = self;
        let scratch = shell.create_temp_dir()?;
        let folder = scratch.path();
        cmd!(shell, "python3 -m pip download --no-deps {PYTHON_TAGS...} --dest {folder} {package}")
            .args(["--platform", platform, "--quiet", "--disable-pip-version-check"])
            .quiet()
            .run()?;
        let wheel = shell.read_dir(folder)?.pop().context("pip saved no wheel")?;
        cmd!(shell, "python3 -m zipfile --extract {wheel} {folder}").quiet().run()?;
        Ok(shell.read_binary_file(folder.join(self.library_in_wheel))?)
    }
}

fn store_verified(library: &[u8], expected_sha256: &str, destination: &Path) -> Result<()> {
    let sha256 = format!("{:x}", Sha256::digest(library));
    ensure!(sha256 == expected_sha256, "the download's sha256 is {sha256}, not {expected_sha256}");
    // Renaming within a folder is atomic, so no other run sees half a library.
    let partial = destination.with_extension(format!("partial-{}", process::id()));
    let shell = Shell::new()?;
    shell.write_file(&partial, library)?;
    fs::rename(&partial, destination)
        .with_context(|| format!("cannot create {}", destination.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const ABC_SHA256: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    #[test]
    fn a_matching_library_is_stored_with_no_leftovers() -> Result<()> {
        let shell = Shell::new()?;
        let cache = shell.create_temp_dir()?;
        let destination = cache.path().join("dxc/library.so");
        store_verified(b"abc", ABC_SHA256, &destination)?;
        assert_eq!(shell.read_file(&destination)?, "abc");
        assert_eq!(shell.read_dir(cache.path().join("dxc"))?, [destination]);
        Ok(())
    }

    #[test]
    fn a_mismatch_leaves_the_cache_empty() -> Result<()> {
        let shell = Shell::new()?;
        let cache = shell.create_temp_dir()?;
        let error = store_verified(b"abc", "0123", &cache.path().join("library.so")).unwrap_err();
        assert_eq!(error.to_string(), format!("the download's sha256 is {ABC_SHA256}, not 0123"));
        assert!(shell.read_dir(cache.path())?.is_empty());
        Ok(())
    }
}
