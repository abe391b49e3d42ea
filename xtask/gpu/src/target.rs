//! What a shader is written for: its stage, and which GLSL it is in.

use std::fmt;

/// A pipeline stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    /// Runs for each vertex.
    Vertex,
    /// Runs for each fragment, and alone has derivatives.
    Fragment,
    /// Runs in workgroups.
    Compute,
}

impl Stage {
    /// Every stage.
    pub const ALL: [Self; 3] = [Self::Vertex, Self::Fragment, Self::Compute];

    /// What Direct3D's profile names start with.
    pub(crate) fn hlsl_prefix(self) -> &'static str {
        match self {
            Self::Vertex => "vs",
            Self::Fragment => "ps",
            Self::Compute => "cs",
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Vertex => "vertex",
            Self::Fragment => "fragment",
            Self::Compute => "compute",
        })
    }
}

/// A version of GLSL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GlslProfile {
    /// OpenGL 3.3.
    Core330,
    /// OpenGL 4.5 and Vulkan.
    Core450,
    /// OpenGL ES 3.0 and WebGL2.
    Es300,
    /// OpenGL ES 3.1.
    Es310,
}

impl GlslProfile {
    /// Every profile.
    pub const ALL: [Self; 4] = [Self::Core330, Self::Core450, Self::Es300, Self::Es310];

    /// The line that a source starts with, without its line break.
    pub fn version_line(self) -> &'static str {
        match self {
            Self::Core330 => "#version 330 core",
            Self::Core450 => "#version 450 core",
            Self::Es300 => "#version 300 es",
            Self::Es310 => "#version 310 es",
        }
    }

    /// Whether it has compute shaders.
    pub fn has_compute(self) -> bool {
        matches!(self, Self::Core450 | Self::Es310)
    }

    /// Whether it is for OpenGL ES.
    pub fn is_es(self) -> bool {
        matches!(self, Self::Es300 | Self::Es310)
    }
}

impl fmt::Display for GlslProfile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Core330 => "330",
            Self::Core450 => "450",
            Self::Es300 => "ES 300",
            Self::Es310 => "ES 310",
        })
    }
}
