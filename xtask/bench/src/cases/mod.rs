//! What is timed. Each case is one row: the same work, by every library that offers it.

mod algebra;
mod simple;
pub mod transcendentals;
mod workloads;

use crate::entry::Entry;
use crate::foreign::Libraries;

pub const OURS: &str = "sameshade";
pub const STD: &str = "std";
pub const GLAM: &str = "glam";
pub const WIDE: &str = "wide";
/// glam's three floats padded to four.
pub const GLAM_PADDED: &str = "glam Vec3A";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Scalar,
    Float3,
    Float4,
    Slice,
    Simple,
    Algebra,
    Batch,
    Workload,
    Scaling,
}

impl Group {
    pub const ALL: [Self; 9] = {
        use Group::*;
        [Scalar, Float3, Float4, Slice, Simple, Algebra, Batch, Workload, Scaling]
    };

    pub fn name(self) -> &'static str {
        self.heading().0
    }

    /// Its name, and what its times are.
    pub fn heading(self) -> (&'static str, &'static str) {
        match self {
            Self::Scalar => ("scalar", "ns per call"),
            Self::Float3 => ("float3", "ns per float"),
            Self::Float4 => ("float4", "ns per float"),
            Self::Slice => ("slice", "ns per float; a plain copy is the limit"),
            Self::Simple => ("simple", "ns per float"),
            Self::Algebra => ("algebra", "ns per call"),
            Self::Batch => ("batch", "ns per vector of a slice"),
            Self::Workload => ("workload", "ns per pixel"),
            Self::Scaling => ("scaling", "ns per float of a long slice"),
        }
    }
}

/// How far our results may be from the same work in `f64`.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub ulps: f64,
    /// Smaller results are held to the ULP of this, as sums that cancel must be.
    pub floor: f64,
}

impl Tolerance {
    pub const ONE_ULP: Self = Self { ulps: 1.0, floor: 0.0 };
    pub const FORMULA: Self = Self { ulps: 8.0, floor: 1.0 };
}

pub struct Case {
    pub group: Group,
    pub name: &'static str,
    /// What the time of one run is divided by.
    pub count: usize,
    pub expected: Vec<f64>,
    pub tolerance: Tolerance,
    /// Ours first.
    pub entries: Vec<Entry>,
}

pub fn all(libraries: &Libraries) -> Vec<Case> {
    let mut cases = transcendentals::cases(libraries);
    cases.extend([simple::cases(), algebra::cases(), workloads::cases()].into_iter().flatten());
    cases
}
