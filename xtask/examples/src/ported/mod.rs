//! One ray marcher in four languages. `shader.hlsl` is the original, and uses HLSL's own
//! built-ins. The others are ports that keep HLSL's meanings.

mod shader;

use anyhow::Result;
use sameshade::hlsl::float2;
use sameshade_gpu::{Language, Runner};

use crate::{Picture, header};

/// The picture from Rust.
pub fn on_cpu(side: usize) -> Picture {
    let pixel = |index: usize| {
        shader::shade(float2((index % side) as f32, (index / side) as f32), side as f32).to_array()
    };
    Picture { width: side, pixels: (0..side * side).map(pixel).collect() }
}

/// The picture from the language that `runner` reads. The side is a multiple of 8.
pub fn on_driver(runner: &Runner, side: usize) -> Result<Picture> {
    let source = match runner.language() {
        Language::Hlsl => include_str!("shader.hlsl").to_owned(),
        Language::Glsl => {
            format!("#version 450\n{}{}", header("glsl/hlsl.glsl")?, include_str!("shader.glsl"))
        }
        Language::Wgsl => header("wgsl/hlsl.wgsl")? + include_str!("shader.wgsl"),
    };
    let words = runner.run(&source, &[side as u32], side * side * 3, (side * side / 64) as u32)?;
    Ok(Picture {
        width: side,
        pixels: words.as_chunks().0.iter().map(|colour| colour.map(f32::from_bits)).collect(),
    })
}

/// A compiler for each language, on lavapipe.
pub fn drivers() -> Result<Vec<Runner>> {
    Ok(sameshade_gpu::vulkan_runners()?
        .into_iter()
        .filter(|runner| runner.name().ends_with("lavapipe"))
        .collect())
}

#[test]
fn all_four_draw_the_same_picture() -> Result<()> {
    let ours = on_cpu(48);
    let greens = || ours.pixels.iter().map(|[_, green, _]| *green);
    assert!(
        greens().any(|green| green < 0.3) && greens().any(|green| green > 0.8),
        "the picture is flat"
    );
    for runner in drivers()? {
        // A ray that grazes an edge may fall on either side of it.
        let unlike = ours
            .differences(&on_driver(&runner, 48)?)
            .into_iter()
            .filter(|gap| *gap >= 1.0 / 255.0 || gap.is_nan())
            .count();
        assert!(unlike <= 4, "{}: {unlike} pixels differ", runner.name());
    }
    Ok(())
}
