//! Finds and installs the shader compilers and drivers that the tests use.
//!
//! [`install_missing`] prepares a machine. Tests then ask for each [`Tool`] through [`require`],
//! which makes a missing tool a named skip locally and a failure in CI.
//!
//! A tool that the user already has is preferred to one in the cache. These variables change the
//! search; an empty one counts as unset, and an override that names no file is an error.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `SAMESHADE_GLSLANG` | The `glslang` or `glslangValidator` executable |
//! | `SAMESHADE_SPIRV_VAL` | The `spirv-val` executable |
//! | `SAMESHADE_DXC` | The `dxcompiler` shared library |
//! | `VK_DRIVER_FILES`, `VK_ICD_FILENAMES` | The Vulkan loader's own list of drivers, which must include lavapipe |
//! | `VULKAN_SDK` | Searched after `PATH` |
//! | `SAMESHADE_CACHE` | Where downloads are kept; by default `sameshade` in `XDG_CACHE_HOME` or `~/.cache` |
//! | `CI` | Unless `false` or `0`, a missing tool is an error |

mod find;
mod host;
mod install;
mod require;

use std::fmt;
use std::path::PathBuf;

pub use install::install_missing;
pub use require::require;

/// A program or library from outside the Rust toolchain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tool {
    /// The reference GLSL compiler, found as its executable.
    Glslang,
    /// The SPIR-V tools, found as the `spirv-val` executable.
    SpirvTools,
    /// The HLSL compiler, found as its shared library.
    Dxc,
    /// Mesa's CPU Vulkan driver, found as its ICD manifest if the Vulkan loader is there too.
    Lavapipe,
}

impl Tool {
    /// Every tool.
    pub const ALL: [Self; 4] = [Self::Glslang, Self::SpirvTools, Self::Dxc, Self::Lavapipe];

    /// Returns the tool's absolute path, or `None` if it is not installed.
    ///
    /// # Errors
    ///
    /// Fails if the tool's override variable is set and does not lead to it.
    pub fn find(self) -> anyhow::Result<Option<PathBuf>> {
        find::find(self, &host::Host::current())
    }
}

impl fmt::Display for Tool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Glslang => "glslang",
            Self::SpirvTools => "spirv-tools",
            Self::Dxc => "DXC",
            Self::Lavapipe => "lavapipe",
        })
    }
}
