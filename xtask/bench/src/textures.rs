//! Filtered samples each second, beside llvmpipe on one thread.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sameshade::glsl::*;
use sameshade::pixel::{Canvas, Quad, YAxis};
use sameshade::texture::{Sampler, Texels, Texture2D};
use sameshade_gpu::{Image, Painter, Picture};
use sameshade_values::TextureKind;

use crate::report;

pub const GROUP: &str = "textures";
const SIDE: u32 = 256;
/// So many for each pixel that writing it hardly counts.
const SAMPLES: usize = 8;
const PASSES: usize = 30;
const LEAST_RATIO: f64 = 0.25;
/// The two take turns, so that a slow moment of the machine does not fall on just one.
const TURNS: usize = 6;

/// A section of Markdown. llvmpipe must have been told to use one thread.
pub fn run() -> Result<String> {
    let Some(llvmpipe) = Painter::llvmpipe()? else { return Ok(String::new()) };
    let mut random = fastrand::Rng::with_seed(1);
    let bytes = Vec::from_iter((0..4 * SIDE * SIDE).map(|_| random.u8(..)));
    let floats = bytes.iter().map(|byte| f32::from(*byte) / 255.0).collect();
    let formats = [
        ("8-bit", Texels::Unorm8(bytes.clone())),
        ("sRGB", Texels::Srgb8(bytes)),
        ("f32", Texels::F32(floats)),
    ];
    let mut lines = Vec::new();
    for (format, texels) in formats {
        let image = Texture2D::new([SIDE; 2], texels)?.with_mips();
        // A pixel covers 0.8 texels, or 1.4.
        for (filter, sampler, scale) in
            [("bilinear", Sampler::LINEAR, 0.8), ("trilinear", Sampler::TRILINEAR, 1.414)]
        {
            let scale = scale / SIDE as f32;
            let images = [Image {
                kind: TextureKind::Plane,
                levels: image.levels(),
                sampler,
                compare: None,
            }];
            let (mut our_time, mut their_time) = (Duration::MAX, Duration::MAX);
            for _ in 0..TURNS {
                let ours = on_cpu(sampler.on(&image), scale)?;
                let theirs = llvmpipe.time(
                    &shader(scale),
                    Picture { size: [SIDE; 2], images: &images },
                    PASSES,
                )?;
                let is_near = |(a, b): (&vec4, &[f32; 4])| {
                    distance(*a, vec4::from(*b)) < 0.05 * SAMPLES as f32
                };
                ensure!(
                    ours.0.iter().zip(&theirs.0).all(is_near),
                    "{filter} {format}: llvmpipe drew something else"
                );
                (our_time, their_time) = (our_time.min(ours.1), their_time.min(theirs.1));
            }
            let [our_rate, their_rate] = [our_time, their_time]
                .map(|time| ((SIDE * SIDE) as usize * SAMPLES) as f64 / time.as_secs_f64() / 1e6);
            let ratio = our_rate / their_rate;
            let verdict = if ratio >= LEAST_RATIO { "met" } else { "NOT MET" };
            lines.push(vec![
                format!("{filter}, {format}"),
                format!("{our_rate:.0}"),
                format!("{their_rate:.0}"),
                format!("{ratio:.2}×"),
                verdict.to_owned(),
            ]);
        }
    }
    let goal = format!("At least {LEAST_RATIO}×");
    let table = report::table(&["", "sameshade", "llvmpipe", "Ratio", &goal], lines.into_iter());
    Ok(format!("### {GROUP}: millions of samples a second, on one thread\n\n{table}\n"))
}

fn shader(scale: f32) -> String {
    let samples = (0..SAMPLES).map(|at| format!("texture(image, at + {:?})", at as f32 * 0.11));
    format!(
        "#version 450\nlayout(binding = 0) uniform sampler2D image;\nout vec4 colour;\n\
         void main() {{ vec2 at = gl_FragCoord.xy * {scale:?}; colour = {}; }}",
        Vec::from_iter(samples).join(" + ")
    )
}

fn on_cpu(image: sampler2D, scale: f32) -> Result<(Vec<vec4>, Duration)> {
    let (mut pixels, mut least) = (vec![vec4::default(); (SIDE * SIDE) as usize], Duration::MAX);
    for _ in 0..PASSES {
        let (image, start) = (std::hint::black_box(image), Instant::now());
        Canvas::new(&mut pixels, [SIDE; 2], YAxis::Down)?.draw(|fragment| {
            let at = fragment.position() * scale;
            (0..SAMPLES).fold(Quad::<vec4>::default(), |sum, index| {
                sum + texture(image, at + index as f32 * 0.11)
            })
        });
        least = least.min(start.elapsed());
    }
    Ok((pixels, least))
}
