//! Programs that compute the same thing in Rust and on drivers. Each module is one example.

pub mod engine;
pub mod floor;
#[cfg(doctest)]
mod manual;
pub mod ported;
pub mod terrain;
pub mod upload;

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result};

/// The text of a header, such as `glsl/hlsl.glsl`.
pub fn header(path: &str) -> Result<String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../generated/shaders").join(path);
    fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
}

/// Red, green and blue from 0 to 1, row by row from the top.
#[derive(Clone, PartialEq)]
pub struct Picture {
    /// The pixels in a row.
    pub width: usize,
    /// All the pixels.
    pub pixels: Vec<[f32; 3]>,
}

impl Picture {
    /// For each pixel, the largest difference of a component from `other`'s.
    pub fn differences(&self, other: &Self) -> Vec<f32> {
        let largest = |(a, b): (&[f32; 3], &[f32; 3])| {
            (0..3).map(|at| (a[at] - b[at]).abs()).max_by(f32::total_cmp)
        };
        self.pixels.iter().zip(&other.pixels).filter_map(largest).collect()
    }

    /// Writes it as a PNG file.
    pub fn save(&self, path: &Path) -> Result<()> {
        let file =
            File::create(path).with_context(|| format!("cannot write {}", path.display()))?;
        let mut encoder =
            png::Encoder::new(file, self.width as u32, (self.pixels.len() / self.width) as u32);
        encoder.set_color(png::ColorType::Rgb);
        let bytes =
            Vec::from_iter(self.pixels.as_flattened().iter().map(|x| (x * 255.0 + 0.5) as u8));
        encoder.write_header()?.write_image_data(&bytes)?;
        println!("wrote {}", path.display());
        Ok(())
    }
}
