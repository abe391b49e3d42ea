//! The kinds of texture, and how a lookup's coordinate is laid out.

/// A kind of texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TextureKind {
    /// One axis.
    Line,
    /// Two axes.
    Plane,
    /// Two axes that count texels.
    Rect,
    /// Three axes.
    Volume,
    /// Six faces, looked up by a direction.
    Cube,
}

impl TextureKind {
    /// Every kind.
    pub const ALL: [Self; 5] = [Self::Line, Self::Plane, Self::Rect, Self::Volume, Self::Cube];

    /// Its name in a spec.
    pub fn name(self) -> &'static str {
        ["1d", "2d", "rect", "3d", "cube"][self as usize]
    }

    /// The components of a position.
    pub fn coordinates(self) -> usize {
        [1, 2, 2, 3, 3][self as usize]
    }

    /// The components of its size.
    pub fn sides(self) -> usize {
        [1, 2, 2, 3, 2][self as usize]
    }
}

/// What one overload of a lookup takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form<Letters> {
    /// Its kind of texture.
    pub texture: TextureKind,
    /// One for each component of the coordinate: `s`, `t` and `r` for the position, `z` for a
    /// depth to compare with, `q` for what divides all those, and `_` for one that is not used.
    pub letters: Letters,
}

impl<Letters: AsRef<str>> Form<Letters> {
    /// Which component a letter stands for.
    pub fn component(&self, letter: char) -> Option<usize> {
        self.letters.as_ref().find(letter)
    }

    /// Whether it takes a depth texture.
    pub fn compares(&self) -> bool {
        self.component('z').is_some()
    }

    /// GLSL's name for the texture with its sampler, which Rust uses too.
    pub fn sampler_name(&self) -> String {
        let kind = ["1D", "2D", "2DRect", "3D", "Cube"][self.texture as usize];
        format!("sampler{kind}{}", if self.compares() { "Shadow" } else { "" })
    }
}
