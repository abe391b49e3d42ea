//! Every transcendental, as a scalar, a float3, a float4 and a slice.

use sameshade::hlsl::{float3, float4};
use sameshade::{glsl, hlsl};
use wide::f32x4;

use super::{Case, GLAM, Group, OURS, STD, Tolerance, WIDE};
use crate::entry::{Entry, FLOATS, Inputs, expected, uniform};
use crate::foreign::Libraries;

/// The name of the row that only moves the floats.
pub const COPY: &str = "copy";

/// glam's `powf` takes one exponent for a vector, so each is kept for whole float3s and float4s.
const EXPONENT_RUN: usize = 12;

/// The entries of each group.
type Forms = [(Group, Vec<Entry>); 4];

pub struct Function {
    pub name: &'static str,
    ranges: &'static [(f32, f32)],
    pub reference: fn(f64, f64) -> f64,
    pub slice: fn(&[f32], &[f32], &mut [f32]),
    entries: fn(&Inputs) -> Forms,
}

impl Function {
    pub fn inputs(&self, count: usize) -> Inputs {
        let run = if self.name == "pow" { EXPONENT_RUN } else { 1 };
        let second = uniform(2, count, self.ranges[self.ranges.len() - 1]);
        [uniform(1, count, self.ranges[0]), (0..count).map(|i| second[i / run]).collect()]
    }
}

/// glam's own method where it has one, and otherwise std's on each component, as those do.
macro_rules! on_glam {
    ($vector:ty, map $std:ident) => {
        |x: $vector, _: $vector| x.map(f32::$std)
    };
    ($vector:ty, own $std:ident) => {
        |x: $vector, _: $vector| x.$std()
    };
    ($vector:ty, exponent $std:ident) => {
        |x: $vector, y: $vector| x.$std(y.x)
    };
    ($vector:ty, zip $std:ident) => {
        |x: $vector, y: $vector| <$vector>::from_array(std::array::from_fn(|i| x[i].$std(y[i])))
    };
}

macro_rules! functions {
    ($($dialect:ident::$name:ident($x:ident $(, $y:ident)?) in $ranges:expr,
        $std:ident, $glam:ident, [$($wide:ident)?];)*) => {
        vec![$(functions!(@one $dialect $name $x [$($y)?] ($x $(, $y)?) ($($y)?) $ranges, $std $glam [$($wide)?])),*]
    };
    (@one $dialect:ident $name:ident $x:ident [$($y:ident)?] $args:tt $rest:tt $ranges:expr,
        $std:ident $glam:ident [$($wide:ident)?]) => {{
        fn slice($x: &[f32], _second: &[f32], out: &mut [f32]) {
            $(let $y = _second;)?
            $dialect::slice::$name($x, $($y,)? out);
        }
        macro_rules! on {
            ($ty:ty, ours) => { |$x: $ty, _second: $ty| { $(let $y = _second;)? $dialect::$name $args } };
            ($ty:ty, $method:ident) => { |$x: $ty, _second: $ty| { $(let $y = _second;)? $x.$method $rest } };
        }
        Function {
            name: stringify!($name),
            ranges: &$ranges,
            reference: on!(f64, $std),
            slice,
            entries: |inputs| [
                (Group::Scalar, vec![
                    Entry::one_by_one(OURS, inputs, on!(f32, ours)),
                    Entry::one_by_one(STD, inputs, on!(f32, $std)),
                ]),
                (Group::Float3, vec![
                    Entry::each(OURS, inputs, on!(float3, ours)),
                    Entry::each(GLAM, inputs, on_glam!(glam::Vec3, $glam $std)),
                ]),
                (Group::Float4, vec![
                    Entry::each(OURS, inputs, on!(float4, ours)),
                    Entry::each(GLAM, inputs, on_glam!(glam::Vec4, $glam $std)),
                    $(Entry::each(WIDE, inputs, on!(f32x4, $wide)),)?
                ]),
                (Group::Slice, vec![
                    Entry::slices(OURS, inputs, slice),
                    Entry::each(STD, inputs, on!(f32, $std)),
                ]),
            ],
        }
    }};
}

pub fn all() -> Vec<Function> {
    const AROUND_ZERO: (f32, f32) = (-10.0, 10.0);
    const WITHIN_ONE: (f32, f32) = (-0.999, 0.999);
    const POSITIVE: (f32, f32) = (0.001, 100.0);
    // Ours, its inputs, std's method, how glam offers it, and wide's method.
    functions! {
        hlsl::sin(x) in [AROUND_ZERO], sin, own, [sin];
        hlsl::cos(x) in [AROUND_ZERO], cos, own, [cos];
        hlsl::tan(x) in [AROUND_ZERO], tan, map, [tan];
        hlsl::asin(x) in [WITHIN_ONE], asin, map, [asin];
        hlsl::acos(x) in [WITHIN_ONE], acos, map, [acos];
        hlsl::atan(x) in [AROUND_ZERO], atan, map, [atan];
        hlsl::atan2(y, x) in [AROUND_ZERO, AROUND_ZERO], atan2, zip, [atan2];
        hlsl::sinh(x) in [AROUND_ZERO], sinh, map, [sinh];
        hlsl::cosh(x) in [AROUND_ZERO], cosh, map, [cosh];
        hlsl::tanh(x) in [AROUND_ZERO], tanh, map, [tanh];
        glsl::asinh(x) in [AROUND_ZERO], asinh, map, [];
        glsl::acosh(x) in [(1.0, 100.0)], acosh, map, [];
        glsl::atanh(x) in [WITHIN_ONE], atanh, map, [];
        hlsl::exp(x) in [AROUND_ZERO], exp, own, [exp];
        hlsl::exp2(x) in [AROUND_ZERO], exp2, own, [exp2];
        hlsl::log(x) in [POSITIVE], ln, own, [ln];
        hlsl::log2(x) in [POSITIVE], log2, own, [log2];
        hlsl::log10(x) in [POSITIVE], log10, map, [log10];
        hlsl::pow(x, y) in [POSITIVE, (-4.0, 4.0)], powf, exponent, [powf_simd];
    }
}

pub fn cases(libraries: &Libraries) -> Vec<Case> {
    let case = |group, name, expected, entries| Case {
        group,
        name,
        count: FLOATS,
        expected,
        tolerance: Tolerance::ONE_ULP,
        entries,
    };
    let mut cases = Vec::new();
    for function in all() {
        let inputs = function.inputs(FLOATS);
        for (group, mut entries) in (function.entries)(&inputs) {
            if group == Group::Slice {
                let is_binary = function.ranges.len() == 2;
                entries.extend(libraries.entries(function.name, is_binary, &inputs));
            }
            cases.push(case(group, function.name, expected(&inputs, function.reference), entries));
        }
    }
    let inputs = [1, 2].map(|seed| uniform(seed, FLOATS, (0.0, 1.0)));
    let copy = Entry::slices(STD, &inputs, |x: &[f32], _: &[f32], out| out.copy_from_slice(x));
    cases.push(case(Group::Slice, COPY, expected(&inputs, |x: f64, _: f64| x), vec![copy]));
    cases
}
