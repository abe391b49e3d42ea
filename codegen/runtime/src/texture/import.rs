//! Textures from the `image` crate's pictures.

use image::DynamicImage;

use super::{Texels, Texture};
use crate::ImageError;

/// What a picture's integers stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Colours, as in most pictures.
    Srgb,
    /// Data, such as normals or roughness.
    Linear,
}

impl Texture<2> {
    /// A texture of one level, with the picture's top row first. A picture of floats is linear.
    ///
    /// # Errors
    ///
    /// If the picture is empty.
    pub fn from_image(picture: &DynamicImage, encoding: Encoding) -> Result<Self, ImageError> {
        let colour = picture.color();
        let texels = match (colour.bytes_per_pixel() / colour.channel_count(), encoding) {
            (1, Encoding::Srgb) => Texels::Srgb8(picture.to_rgba8().into_raw()),
            (1, Encoding::Linear) => Texels::Unorm8(picture.to_rgba8().into_raw()),
            (2, Encoding::Srgb) => {
                let mut floats = picture.to_rgba32f();
                let colours = floats.pixels_mut().flat_map(|pixel| &mut pixel.0[..3]);
                colours.for_each(|x| *x = decoded(*x));
                Texels::F32(floats.into_raw())
            }
            _ => Texels::F32(picture.to_rgba32f().into_raw()),
        };
        Self::new([picture.width(), picture.height()], texels)
    }
}

fn decoded(x: f32) -> f32 {
    if x <= 0.04045 { x / 12.92 } else { libm::powf((x + 0.055) / 1.055, 2.4) }
}
