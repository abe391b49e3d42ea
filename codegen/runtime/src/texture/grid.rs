//! Textures whose texels lie on a grid of one, two or three axes.

use alloc::vec::Vec;
use core::array::from_fn;

use super::address::{self, BORDER, Taps};
use super::lookup::{Filtering, Source};
use super::texels::with_reader;
use super::{Colour, Filter, Level, Texels, blend, levels};
use crate::{ImageError, Lanes};

/// A texture of `N` axes, along each of which a position runs from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture<const N: usize> {
    pub(super) levels: Vec<Level>,
}

/// A 2D texture whose positions count texels. It has no mip levels.
#[derive(Clone, Debug, PartialEq)]
pub struct TextureRect(Texture<2>);

impl<const N: usize> Texture<N> {
    /// A texture of one level.
    ///
    /// # Errors
    ///
    /// If a side is 0 or too large, or the texels do not fill the size exactly.
    pub fn new(size: [u32; N], texels: Texels) -> Result<Self, ImageError> {
        Self::from_levels(size, [texels])
    }

    /// A texture with its own mip levels, largest first. Each side is half the last, rounded
    /// down, and at least 1. The chain may stop early.
    ///
    /// # Errors
    ///
    /// As for [`Self::new`], and if there are too many levels or their formats differ.
    pub fn from_levels(
        size: [u32; N],
        all: impl IntoIterator<Item = Texels>,
    ) -> Result<Self, ImageError> {
        const { assert!(N >= 1 && N <= 3, "a texture has 1 to 3 axes") };
        let size = from_fn(|axis| size.get(axis).copied().unwrap_or(1));
        Ok(Self { levels: levels::checked(size, all)? })
    }

    /// This texture with a whole chain of mip levels, averaged from its first in linear light.
    #[must_use]
    pub fn with_mips(mut self) -> Self {
        levels::regenerate(&mut self.levels, N);
        self
    }

    /// Its mip levels, largest first.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }
}

impl TextureRect {
    /// A rectangle texture.
    ///
    /// # Errors
    ///
    /// As for [`Texture::new`].
    pub fn new(size: [u32; 2], texels: Texels) -> Result<Self, ImageError> {
        Texture::new(size, texels).map(Self)
    }

    /// Its only level.
    pub fn levels(&self) -> &[Level] {
        self.0.levels()
    }
}

impl From<Texture<2>> for TextureRect {
    /// Keeps only the first level.
    fn from(mut texture: Texture<2>) -> Self {
        texture.levels.truncate(1);
        Self(texture)
    }
}

#[inline]
fn in_texels<const N: usize>(at: [f32; N], level: &Level) -> [f32; N] {
    from_fn(|axis| at[axis] * level.size[axis] as f32)
}

impl<const N: usize> Source<N> for Texture<N> {
    fn all_levels(&self) -> &[Level] {
        &self.levels
    }

    #[inline]
    fn step_squared(&self, _at: [f32; N], step: [f32; N]) -> f32 {
        in_texels(step, &self.levels[0]).iter().map(|x| x * x).sum()
    }

    #[inline]
    fn filtered(
        level: &Level,
        at: [f32; N],
        how: Filtering,
        judge: impl Fn(Colour) -> Colour,
    ) -> Colour {
        filtered(level, in_texels(at, level), how, judge)
    }
}

impl Source<2> for TextureRect {
    fn all_levels(&self) -> &[Level] {
        self.levels()
    }

    #[inline]
    fn step_squared(&self, _at: [f32; 2], [x, y]: [f32; 2]) -> f32 {
        x * x + y * y
    }

    #[inline]
    fn filtered(
        level: &Level,
        at: [f32; 2],
        how: Filtering,
        judge: impl Fn(Colour) -> Colour,
    ) -> Colour {
        filtered(level, at, how, judge)
    }
}

#[inline]
fn filtered<const N: usize>(
    level: &Level,
    at: [f32; N],
    Filtering { sampler, filter }: Filtering,
    judge: impl Fn(Colour) -> Colour,
) -> Colour {
    let [x, y, z] = from_fn(|axis| match at.get(axis) {
        Some(at) => address::wrapped(*at, level.size[axis], sampler.wrap[axis], filter),
        None => Taps { texels: [0; 2], share: 0.0 },
    });
    let [width, height, _] = level.size.map(|side| side as usize);
    with_reader!(&level.texels, |read| {
        let texel = |i: usize, j: usize, k: usize| {
            let (x, y, z) = (x.texels[i], y.texels[j], z.texels[k]);
            judge(match x | y | z {
                BORDER => Lanes::load(sampler.border),
                _ => read((z as usize * height + y as usize) * width + x as usize),
            })
        };
        let row = |j, k| blend(texel(0, j, k), texel(1, j, k), x.share);
        let slice = |k| if N < 2 { row(0, k) } else { blend(row(0, k), row(1, k), y.share) };
        match filter {
            Filter::Nearest => texel(0, 0, 0),
            Filter::Linear if N < 3 => slice(0),
            Filter::Linear => blend(slice(0), slice(1), z.share),
        }
    })
}
