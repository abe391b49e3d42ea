//! Why some data cannot be a texture or a canvas.

use core::fmt;

/// Why some data cannot be a texture or a canvas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageError {
    /// A side is 0.
    ZeroSize,
    /// A side is over 2²⁰, or all the texels would not fit in memory.
    TooLarge,
    /// The data does not fill the size exactly.
    WrongLength {
        /// The mip level, with 0 for the largest.
        level: usize,
        /// How many elements its size needs.
        expected: usize,
        /// How many it has.
        found: usize,
    },
    /// A mip level follows the one that is a single texel.
    TooManyLevels {
        /// How many levels the size allows.
        most: usize,
    },
    /// A mip level has another format than the first.
    MixedFormats {
        /// The first level that differs.
        level: usize,
    },
    /// The first face of a cube is not square.
    FaceNotSquare,
    /// A face of a cube differs from the first in size, format or number of levels.
    UnequalFaces {
        /// The first face that differs, from 0 for +x to 5 for -z.
        face: usize,
    },
}

impl fmt::Display for ImageError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::ZeroSize => f.write_str("a side of the image is 0"),
            Self::TooLarge => f.write_str("a side is over 2^20, or the size overflows memory"),
            Self::WrongLength { level, expected, found } => {
                write!(f, "level {level} needs {expected} elements, but has {found}")
            }
            Self::TooManyLevels { most } => write!(f, "this size has only {most} mip levels"),
            Self::MixedFormats { level } => {
                write!(f, "level {level} has another format than level 0")
            }
            Self::FaceNotSquare => f.write_str("the faces of a cube must be square"),
            Self::UnequalFaces { face } => {
                write!(f, "face {face} differs from face 0 in size, format or number of levels")
            }
        }
    }
}

impl core::error::Error for ImageError {}

/// How many elements an image of this size has, at `each` for one texel.
pub fn element_count(size: &[u32], each: usize) -> Result<usize, ImageError> {
    // Beyond this, an `f32` says too little of where in a texel a position is.
    const LONGEST: u32 = 1 << 20;
    if size.contains(&0) {
        return Err(ImageError::ZeroSize);
    }
    let grow =
        |count: usize, side: &u32| count.checked_mul(*side as usize).filter(|_| *side <= LONGEST);
    size.iter().try_fold(each, grow).ok_or(ImageError::TooLarge)
}
