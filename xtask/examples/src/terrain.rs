//! A height map from the familiar `fract(sin(x) * 43758.5453)` hash. The hash magnifies the last
//! bit of the sine, so each driver's built-in gives other land. `terrain.glsl` is the same code.

use anyhow::Result;
use sameshade::lockstep::*;
use sameshade_gpu::Runner;

use crate::{Picture, header};

/// The width of a map.
pub const SIDE: usize = 192;

/// With `sine` and lockstep's other functions.
fn height(at: vec2, sine: fn(f32) -> f32) -> f32 {
    let hash = |cell: vec2| fract(mul(sine(dot(cell, vec2(12.9898, 78.233))), 43758.547));
    let (mut at, mut weight, mut total) = (div(at, 40.0), 0.5, 0.0);
    for _ in 0..4 {
        let (cell, blend) = (floor(at), smoothstep(0.0, 1.0, fract(at)));
        let row = |y| mix(hash(add(cell, vec2(0.0, y))), hash(add(cell, vec2(1.0, y))), blend.x);
        total = fma(weight, mix(row(0.0), row(1.0), blend.y), total);
        (at, weight) = (mul(at, 2.0), mul(weight, 0.5));
    }
    total
}

/// Which functions a map is made with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Maths {
    /// Rust's or the driver's own.
    BuiltIn,
    /// `sameshade::lockstep`, or its header.
    Lockstep,
}

/// The heights, row by row. Rust's other operations are IEEE 754's, and so equal lockstep's.
pub fn on_cpu(maths: Maths, rows: usize) -> Vec<f32> {
    let sine = if maths == Maths::Lockstep { sin } else { f32::sin };
    let place = |index: usize| vec2((index % SIDE + 1000) as f32, (index / SIDE + 1000) as f32);
    (0..SIDE * rows).map(|index| height(place(index), sine)).collect()
}

/// The heights from a pair that reads GLSL.
pub fn on_driver(runner: &Runner, maths: Maths, rows: usize) -> Result<Vec<f32>> {
    let mut shader = include_str!("terrain.glsl").to_owned();
    let functions = match maths {
        Maths::Lockstep => header("glsl/lockstep.glsl")?,
        Maths::BuiltIn => {
            shader = shader.replace("lockstep_", "");
            String::from_iter(
                [("add", '+'), ("mul", '*'), ("div", '/')]
                    .map(|(name, op)| format!("#define {name}(x, y) ((x) {op} (y))\n")),
            )
        }
    };
    let words = runner.run(
        &format!("#version 450\n{functions}{shader}"),
        &[SIDE as u32],
        SIDE * rows,
        (SIDE * rows / 64) as u32,
    )?;
    Ok(words.into_iter().map(f32::from_bits).collect())
}

/// glslang on lavapipe and on SwiftShader.
pub fn drivers() -> Result<Vec<Runner>> {
    let all = sameshade_gpu::vulkan_runners()?.into_iter();
    Ok(all
        .filter(|runner| ["glslang on lavapipe", "glslang on SwiftShader"].contains(&runner.name()))
        .collect())
}

/// Maps side by side in rows, as sea, land and snow.
pub fn picture(rows: &[Vec<Vec<f32>>]) -> Picture {
    const PITCH: usize = SIDE + 8;
    let colour = |height: f32| match (height * 24.0).floor() / 24.0 {
        level @ ..0.42 => [0.1, 0.15 + level * 0.7, 0.45 + level],
        level @ ..0.66 => [level * 1.6 - 0.45, 0.95 - level * 0.7, 0.25],
        level => [level + 0.22; 3],
    };
    let width = rows[0].len() * PITCH - 8;
    let pixel = |index: usize| {
        let (x, y) = (index % width, index / width);
        let is_gap = x % PITCH >= SIDE || y % PITCH >= SIDE;
        if is_gap {
            [1.0; 3]
        } else {
            colour(rows[y / PITCH][x / PITCH][y % PITCH * SIDE + x % PITCH])
        }
    };
    Picture { width, pixels: (0..width * (rows.len() * PITCH - 8)).map(pixel).collect() }
}

#[test]
fn built_ins_give_other_land_and_lockstep_the_same() -> Result<()> {
    let bits = |heights: Vec<f32>| Vec::from_iter(heights.into_iter().map(f32::to_bits));
    let (ours, mut built_in) = (bits(on_cpu(Maths::Lockstep, 4)), Vec::new());
    for runner in drivers()? {
        assert!(bits(on_driver(&runner, Maths::Lockstep, 4)?) == ours, "{}", runner.name());
        built_in.push(on_driver(&runner, Maths::BuiltIn, 4)?);
    }
    if let [first, second] = &built_in[..] {
        assert!(first.iter().zip(second).any(|(a, b)| (a - b).abs() > 0.2));
    }
    Ok(())
}
