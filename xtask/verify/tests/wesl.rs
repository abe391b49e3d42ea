//! The WGSL headers as WESL modules, which is how Bevy imports shaders.

use std::path::Path;

use anyhow::Result;
use sameshade_gpu::{Compiler, Device, Language};
use wesl::Wesl;

const SHADER: &str = "
    import package::hlsl::{hlsl_fmod_f32, hlsl_frexp_f32};
    import package::glsl::glsl_mod_f32;
    import package::wgsl::wgsl_countOneBits_u32;
    import package::cg::cg_round_f32;
    @group(0) @binding(0) var<storage> inputs: array<f32>;
    @group(0) @binding(1) var<storage, read_write> outputs: array<f32>;
    @compute @workgroup_size(1) fn main() {
        outputs[0] = hlsl_fmod_f32(inputs[0], inputs[1]);
        outputs[1] = glsl_mod_f32(inputs[0], inputs[1]);
        outputs[2] = hlsl_frexp_f32(inputs[1]).exponent;
        outputs[3] = f32(wgsl_countOneBits_u32(u32(inputs[1])));
        outputs[4] = cg_round_f32(inputs[2]);
    }
";

/// Links `shader` beside copies of headers, given as file names and module names.
fn link(shader: &str, headers: &[(&str, &str)], is_stripped: bool) -> Result<Vec<u32>> {
    let generated = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../generated/shaders/wgsl");
    let folder = tempfile::tempdir()?;
    for (file, module) in headers {
        std::fs::copy(generated.join(file), folder.path().join(format!("{module}.wgsl")))?;
    }
    std::fs::write(folder.path().join("main.wesl"), shader)?;
    let linked =
        Wesl::new(folder.path()).use_stripping(is_stripped).compile(&"package::main".parse()?);
    let linked = linked.map_err(|error| anyhow::anyhow!("{error}"))?;
    Compiler::find(Language::Wgsl)?.expect("naga is built in").compile(&linked.to_string())
}

const BASE: [(&str, &str); 4] =
    [("hlsl.wgsl", "hlsl"), ("glsl.wgsl", "glsl"), ("wgsl.wgsl", "wgsl"), ("cg.wgsl", "cg")];

#[test]
fn imported_functions_compute() -> Result<()> {
    let spirv = link(SHADER, &BASE, true)?;
    let Some(device) = Device::lavapipe()? else { return Ok(()) };
    let outputs = device.run(&spirv, &[-1.0, 3.0, 2.5].map(f32::to_bits), 5, 1)?;
    assert_eq!(outputs, [-1.0, 2.0, 2.0, 2.0, 3.0].map(f32::to_bits));
    Ok(())
}

#[test]
fn every_function_survives_linking() -> Result<()> {
    link(SHADER, &BASE, false).map(drop)
}

#[test]
fn a_half_header_imports_under_a_name_without_a_dot() -> Result<()> {
    let shader = "
        import package::hlsl_f16::hlsl_frac_f16;
        enable f16;
        @group(0) @binding(0) var<storage, read_write> x: f32;
        @compute @workgroup_size(1) fn main() { x = f32(hlsl_frac_f16(f16(x))); }
    ";
    link(shader, &[("hlsl.f16.wgsl", "hlsl_f16")], true).map(drop)
}
