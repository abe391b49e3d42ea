//! Compiles compute shaders to SPIR-V and runs them on Vulkan.
//!
//! Compilers and drivers are loaded at run time, so building needs only Rust. They are looked up
//! with [`sameshade_tools::require`]: `None` means that a skip has already been reported.
//!
//! ```
//! use sameshade_gpu::{Compiler, Device, Language};
//!
//! let source = "
//!     @group(0) @binding(0) var<storage> operands: array<u32>;
//!     @group(0) @binding(1) var<storage, read_write> results: array<u32>;
//!     @compute @workgroup_size(1) fn main() { results[0] = operands[0] * operands[1]; }
//! ";
//! if let (Some(compiler), Some(device)) = (Compiler::find(Language::Wgsl)?, Device::lavapipe()?) {
//!     assert_eq!(device.run(&compiler.compile(source)?, &[6, 7], 1, 1)?, [42]);
//! }
//! # anyhow::Ok(())
//! ```

mod compiler;
mod device;
mod spirv;

pub use compiler::{Compiler, Language};
pub use device::{Device, Features, UNWRITTEN};
pub use spirv::validate;
