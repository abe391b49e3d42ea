//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, ValueHint};

/// Shader intrinsics that mean the same thing everywhere.
#[derive(Parser)]
#[command(
    name = "sameshade",
    version,
    after_help = "\
Examples:
  sameshade explain fmod
  sameshade eval 'glsl::mod(-1.0, 3.0)'
  sameshade bundle --target glsl --only hlsl::fmod > maths.glsl
  sameshade new engine && sameshade gen --spec engine --out generated"
)]
pub enum Command {
    /// Write a small spec to start your own functions from
    #[command(after_help = "\
Examples:
  sameshade new engine
  sameshade new 'Shared Maths' --name maths")]
    New(NewFlags),
    /// Report every error in a spec
    #[command(after_help = "Example:\n  sameshade check engine")]
    Check {
        /// The spec's folder [default: the built-in spec]
        #[arg(value_hint = ValueHint::DirPath)]
        dir: Option<PathBuf>,
    },
    /// Generate a Rust crate, shader headers, a manual and tests
    #[command(after_help = "\
Examples:
  sameshade gen --spec engine --out generated
  sameshade gen --spec engine --out generated --check")]
    Gen(GenFlags),
    /// Print one header with just the functions that you need
    #[command(after_help = "\
Examples:
  sameshade bundle --target glsl --only hlsl::fmod,hlsl::lerp > maths.glsl
  sameshade bundle --target wgsl --used-by shaders/*.wgsl --assume-finite > maths.wgsl")]
    Bundle(BundleFlags),
    /// Show a function in every dialect: signatures, differences and edge cases
    #[command(after_help = "\
Examples:
  sameshade explain round
  sameshade explain glsl::mod")]
    Explain {
        /// Like fmod, hlsl::fmod or hlsl_fmod
        name: String,
        #[command(flatten)]
        spec: SpecFlag,
    },
    /// Print a call's value and bits, and whether its dialect promises them
    #[command(after_help = "\
Examples:
  sameshade eval 'glsl::mod(-1.0, 3.0)'
  sameshade eval 'hlsl::min(float2(1, nan), 0.5)'
  sameshade eval 'round(2.5)'    # in every dialect that has it")]
    Eval {
        /// One call, whose arguments may be numbers, constructors, arithmetic or other calls
        call: String,
        #[command(flatten)]
        spec: SpecFlag,
    },
    /// Print the JSON Schema of spec files, for editors
    #[command(after_help = "Example:\n  sameshade schema > engine/schema.json")]
    Schema,
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(sameshade completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct SpecFlag {
    /// The folder of your own spec [default: only the built-in one]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub spec: Option<PathBuf>,
}

#[derive(Args)]
pub struct NewFlags {
    /// The folder to write it in
    #[arg(value_hint = ValueHint::DirPath)]
    pub dir: PathBuf,
    /// The name of the crate and of the headers [default: the folder's]
    #[arg(long)]
    pub name: Option<String>,
}

#[derive(Args)]
pub struct GenFlags {
    #[command(flatten)]
    pub spec: SpecFlag,
    /// The folder to write in. Files that sameshade did not write are left alone
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: PathBuf,
    /// Write nothing, list what differs, and fail if anything does
    #[arg(long)]
    pub check: bool,
    /// Do not run rustfmt on the Rust
    #[arg(long)]
    pub no_format: bool,
}

#[derive(Args)]
pub struct BundleFlags {
    /// The language to write: glsl, hlsl or wgsl
    #[arg(long)]
    pub target: String,
    /// Functions like hlsl::fmod, or whole dialects like hlsl [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',', num_args = 1..)]
    pub only: Vec<String>,
    /// Add the functions that these shaders call
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub used_by: Vec<PathBuf>,
    /// Add the overloads for these optional types: f16, f64, i16, i64
    #[arg(long, value_name = "TYPE", value_delimiter = ',')]
    pub types: Vec<String>,
    /// Drop the guards against NaN and infinity
    #[arg(long)]
    pub assume_finite: bool,
    /// Put this before every name: with my_, glsl_mod becomes my_glsl_mod
    #[arg(long)]
    pub prefix: Option<String>,
    #[command(flatten)]
    pub spec: SpecFlag,
}
