//! A tiled floor that runs to the horizon, with a ring painted on it. The tiles need mip levels,
//! and the ring and the horizon `fwidth`. `floor.glsl` is the same shader.

use anyhow::Result;
use sameshade::cg::{sampler2D, tex2D};
use sameshade::hlsl::*;
use sameshade::pixel::{Canvas, Quad, YAxis, per_pixel};
use sameshade::texture::{Sampler, Texels, Texture2D};
use sameshade_gpu::{Image, Painter};
use sameshade_values::TextureKind;

use crate::{Picture, header};

const SIZE: [u32; 2] = [321, 181];

fn shade(tiles: sampler2D, position: Quad<float2>) -> Quad<float3> {
    let screen = (position - float2(160.5, 50.3)) / 120.0;
    let ground = per_pixel(screen, |at| float2(at.x, 1.0) / max(at.y, 0.004));
    let tile = tex2D(tiles, ground * 0.9).map(|colour| colour.rgb());
    let ring = abs(distance(ground, float2(0.2, 1.8)) - 0.55) - 0.04;
    let paint = saturate(0.5 - ring / max(fwidth(ring), 1e-6));
    let floor = lerp(tile, float3(0.9, 0.25, 0.05), paint);
    let sky = lerp(float3(0.8, 0.85, 0.9), float3(0.2, 0.4, 0.8), saturate(screen.y() * -2.5));
    pow(lerp(sky, floor, saturate(0.5 + screen.y() / fwidth(screen.y()))), 1.0 / 2.2)
}

fn tiles() -> Result<Texture2D> {
    let texel = |at: usize| match (at % 64, at / 64) {
        (x, y) if x % 32 < 2 || y % 32 < 2 => [30, 30, 40, 255],
        (x, y) if (x < 32) == (y < 32) => [235, 225, 200, 255],
        _ => [60, 120, 130, 255],
    };
    Ok(Texture2D::new([64, 64], Texels::Srgb8((0..64 * 64).flat_map(texel).collect()))?.with_mips())
}

/// The picture from the Rust crate.
pub fn on_cpu() -> Result<Picture> {
    let (tiles, mut pixels) = (tiles()?, vec![float3::default(); (SIZE[0] * SIZE[1]) as usize]);
    Canvas::new(&mut pixels, SIZE, YAxis::Down)?
        .draw(|fragment| shade(Sampler::TRILINEAR.on(&tiles), fragment.position()));
    Ok(Picture {
        width: SIZE[0] as usize,
        pixels: pixels.into_iter().map(float3::to_array).collect(),
    })
}

/// The picture from a driver that reads GLSL.
pub fn on_driver(painter: &Painter) -> Result<Picture> {
    let headers = [
        header("glsl/hlsl.glsl")?,
        header("glsl/hlsl.fragment.glsl")?,
        header("glsl/cg.fragment.glsl")?,
    ];
    let source = format!("#version 450\n{}{}", headers.concat(), include_str!("floor.glsl"));
    let tiles = tiles()?;
    let images = [Image {
        kind: TextureKind::Plane,
        levels: tiles.levels(),
        sampler: Sampler::TRILINEAR,
        compare: None,
    }];
    let pixels = painter.draw(&source, sameshade_gpu::Picture { size: SIZE, images: &images })?;
    Ok(Picture {
        width: SIZE[0] as usize,
        pixels: pixels.into_iter().map(|[r, g, b, _]| [r, g, b]).collect(),
    })
}

#[test]
fn drivers_draw_what_the_cpu_does() -> Result<()> {
    let ours = on_cpu()?;
    let painters = sameshade_gpu::painters()?.into_iter();
    for painter in painters.filter(|painter| painter.language() == sameshade_gpu::Language::Glsl) {
        let differences = ours.differences(&on_driver(&painter)?);
        let mean = differences.iter().sum::<f32>() / differences.len() as f32;
        let far_off = differences.iter().filter(|difference| **difference > 16.0 / 255.0).count();
        println!(
            "{}: a mean of {:.2} in 255, and {far_off} pixels over 16",
            painter.name(),
            mean * 255.0
        );
        assert!(mean < 1.0 / 255.0 && far_off < differences.len() / 200);
    }
    Ok(())
}
