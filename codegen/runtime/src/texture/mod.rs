//! Textures, and how they are sampled. The rules are those that Vulkan, Direct3D and OpenGL share.

mod address;
mod cube;
mod grid;
#[cfg(feature = "image")]
mod import;
mod levels;
pub mod lookup;
mod sampler;
mod texels;

pub use cube::TextureCube;
pub use grid::{Texture, TextureRect};
#[cfg(feature = "image")]
pub use import::Encoding;
pub use levels::Level;
pub use sampler::{Bound, Compare, Compared, Filter, Sampler, Wrap};
pub use texels::Texels;

/// Red, green, blue and alpha.
type Colour = crate::Lanes<f32, 4>;

#[inline]
fn blend(from: Colour, to: Colour, share: f32) -> Colour {
    from + (to - from) * crate::splat(share)
}
