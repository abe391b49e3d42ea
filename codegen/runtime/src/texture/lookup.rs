//! The primitives that generated lookups call. None allocates, and no value makes one panic.

use core::array::from_fn;

use super::texels::with_reader;
use super::{Bound, Colour, Compared, Filter, Level, Sampler, blend};
use crate::splat;

/// How one level is filtered.
#[derive(Clone, Copy)]
pub struct Filtering<'a> {
    pub(super) sampler: &'a Sampler,
    pub(super) filter: Filter,
}

/// A texture whose positions have `N` components.
pub trait Source<const N: usize> {
    /// Whether a step covers as many texels wherever it starts.
    const IS_UNIFORM: bool = true;

    /// Its mip levels, of which there is at least one.
    fn all_levels(&self) -> &[Level];
    /// The square of how many texels of the first level a step covers.
    fn step_squared(&self, at: [f32; N], step: [f32; N]) -> f32;
    /// The colour at a position, with each texel passed through `judge` first.
    fn filtered(
        level: &Level,
        at: [f32; N],
        how: Filtering,
        judge: impl Fn(Colour) -> Colour,
    ) -> Colour;
}

/// A texture with a sampler, whether or not it compares.
pub trait Lookup<const N: usize> {
    /// Its kind of texture.
    type Source: Source<N>;

    /// The texture.
    fn source(&self) -> &Self::Source;

    /// The mip level at which one texel covers the longer of a pixel's two steps.
    #[inline]
    fn level(&self, at: [f32; N], dx: [f32; N], dy: [f32; N]) -> f32 {
        let source = self.source();
        0.5 * log2(source.step_squared(at, dx).max(source.step_squared(at, dy)))
    }

    /// The mip level for each pixel of a quad, from its coarse derivatives.
    #[inline]
    fn levels_of_quad(&self, at: [[f32; N]; 4]) -> [f32; 4] {
        let [dx, dy] = [1, 2].map(|pixel| from_fn(|axis| at[pixel][axis] - at[0][axis]));
        match Self::Source::IS_UNIFORM {
            true => [self.level(at[0], dx, dy); 4],
            false => at.map(|at| self.level(at, dx, dy)),
        }
    }

    /// The size of a level, or zeros if there is no such level.
    #[inline]
    fn size<const M: usize>(&self, level: i32) -> [i32; M] {
        let level = self.source().all_levels().get(level as usize);
        from_fn(|axis| level.map_or(0, |level| level.size[axis] as i32))
    }

    /// One texel, or zeros if there is no such texel.
    #[inline]
    fn fetch(&self, at: [i32; N], level: i32) -> [f32; 4] {
        let found = self.source().all_levels().get(level as usize).and_then(|level| {
            let index = (0..N).rev().try_fold(0, |index: usize, axis| {
                let (at, side) = (at[axis] as u32, level.size[axis]);
                (at < side).then(|| index * side as usize + at as usize)
            })?;
            Some(with_reader!(&level.texels, |read| read(index)))
        });
        found.map_or([0.0; 4], Colour::store)
    }
}

impl<T: Source<N>, const N: usize> Lookup<N> for Bound<'_, T> {
    type Source = T;

    #[inline]
    fn source(&self) -> &T {
        self.texture
    }
}

impl<T: Source<N>, const N: usize> Lookup<N> for Compared<'_, T> {
    type Source = T;

    #[inline]
    fn source(&self) -> &T {
        self.bound.texture
    }
}

/// The colour at a position and a mip level.
#[inline]
pub fn sample<T: Source<N>, const N: usize>(
    bound: &Bound<T>,
    at: [f32; N],
    level: f32,
) -> [f32; 4] {
    across_levels(bound, at, level, |colour| colour).store()
}

/// The filtered share of texels for which the comparison with `reference` holds.
#[inline]
pub fn compare<T: Source<N>, const N: usize>(
    Compared { bound, compare }: &Compared<T>,
    at: [f32; N],
    reference: f32,
    level: f32,
) -> f32 {
    let judge = |texel: Colour| splat(f32::from(compare.holds(reference, texel.lane(0))));
    across_levels(bound, at, level, judge).lane(0)
}

#[inline]
fn across_levels<T: Source<N>, const N: usize>(
    Bound { texture, sampler }: &Bound<T>,
    at: [f32; N],
    level: f32,
    judge: impl Fn(Colour) -> Colour + Copy,
) -> Colour {
    let (levels, level) = (texture.all_levels(), level + sampler.bias);
    let filter = if level > 0.0 { sampler.minify } else { sampler.magnify };
    // This order makes NaN the first level.
    let level = if level > 0.0 { level.min((levels.len() - 1) as f32) } else { 0.0 };
    let (finer, share) = (level as usize, level - level as usize as f32);
    let of_level =
        |index: usize| T::filtered(&levels[index], at, Filtering { sampler, filter }, judge);
    if sampler.mip == Filter::Nearest || share == 0.0 {
        return of_level(finer + usize::from(share > 0.5));
    }
    blend(of_level(finer), of_level(finer + 1), share)
}

/// Within 1e-5, exact for powers of two, and far below 0 for NaN. APIs ask for 4 bits.
#[inline]
fn log2(x: f32) -> f32 {
    let bits = if x > 0.0 { x.to_bits() } else { 0 };
    let fraction = f32::from_bits(bits & 0x7f_ffff | 0x3f80_0000);
    // The series of 2 atanh(s) / ln 2.
    let s = (fraction - 1.0) / (fraction + 1.0);
    let series = [0.3206, 0.412_198_6, 0.577_078, 0.961_796_7, 2.885_39];
    ((bits >> 23) as i32 - 127) as f32 + s * series.iter().fold(0.0, |sum, term| sum * s * s + term)
}
