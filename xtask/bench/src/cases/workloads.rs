//! Two whole shaders. Each is written once, and compiled against every library.

use super::{Case, GLAM, GLAM_PADDED, Group, OURS, Tolerance};
use crate::entry::{Entry, expected, uniform};

const PIXELS: usize = 64;

/// Needs the types `Real` and `Vector`, and HLSL's functions. Those ending in 3 take vectors.
macro_rules! shaders {
    () => {
        const PI: Real = std::f64::consts::PI as Real;

        /// Cook-Torrance with GGX under four point lights, then exposure and gamma.
        pub fn shade(position: Vector, material: Vector) -> Vector {
            const LIGHTS: [(Vector, Vector); 4] = [
                (Vector::new(-4.0, 4.0, 4.0), Vector::new(90.0, 80.0, 70.0)),
                (Vector::new(4.0, 4.0, 3.0), Vector::new(30.0, 40.0, 60.0)),
                (Vector::new(-3.0, -4.0, 5.0), Vector::new(20.0, 20.0, 20.0)),
                (Vector::new(4.0, -2.0, -4.0), Vector::new(60.0, 30.0, 10.0)),
            ];
            let (roughness, metallic) = (0.3 + 0.6 * material.x, material.y);
            let albedo = pow3(material, 2.2);
            let normal = normalize(position);
            let view = normalize(Vector::new(0.0, 0.0, 5.0) - position);
            let base = lerp3(Vector::splat(0.04), albedo, metallic);
            let n_dot_v = max(dot(normal, view), 0.0);
            let alpha_squared = roughness * roughness * roughness * roughness;
            let k = (roughness + 1.0) * (roughness + 1.0) / 8.0;
            let mut colour = albedo * 0.03;
            for (place, power) in LIGHTS {
                let offset = place - position;
                let light = normalize(offset);
                let halfway = normalize(view + light);
                let n_dot_l = max(dot(normal, light), 0.0);
                let n_dot_h = max(dot(normal, halfway), 0.0);
                let spread = n_dot_h * n_dot_h * (alpha_squared - 1.0) + 1.0;
                let facets = alpha_squared / (PI * spread * spread);
                let unshadowed =
                    n_dot_v / (n_dot_v * (1.0 - k) + k) * n_dot_l / (n_dot_l * (1.0 - k) + k);
                let fresnel = base + (1.0 - base) * pow(saturate(1.0 - dot(halfway, view)), 5.0);
                let specular = fresnel * (facets * unshadowed / (4.0 * n_dot_v * n_dot_l + 0.0001));
                let diffuse = (1.0 - fresnel) * albedo * ((1.0 - metallic) / PI);
                colour += (diffuse + specular) * power * (n_dot_l / dot(offset, offset));
            }
            pow3(1.0 - exp3(colour * -1.5), 1.0 / 2.2)
        }

        /// A rippled ball, melted into a lattice of rounded boxes.
        fn distance_to_scene(point: Vector) -> Real {
            let cell = (frac3(point * 0.25) - 0.5) * 4.0;
            let beyond = abs3(cell) - 0.8;
            let inside = min(max(beyond.x, max(beyond.y, beyond.z)), 0.0);
            let boxes = length(max3(beyond, Vector::splat(0.0))) + inside - 0.2;
            let waves = sin3(point * 3.0);
            let ball = length(point) - 1.5 + 0.1 * waves.x * waves.y * waves.z;
            let share = saturate(0.5 + (ball - boxes));
            ball + (boxes - ball) * share - 0.5 * share * (1.0 - share)
        }

        /// Sphere tracing, a normal from four more samples, one light, fog and gamma.
        pub fn march(pixel: Vector, sky: Vector) -> Vector {
            const CORNERS: [Vector; 4] = [
                Vector::new(1.0, -1.0, -1.0),
                Vector::new(-1.0, -1.0, 1.0),
                Vector::new(-1.0, 1.0, -1.0),
                Vector::new(1.0, 1.0, 1.0),
            ];
            let eye = Vector::new(0.3, 0.2, 5.0);
            let ray = normalize(Vector::new(pixel.x, pixel.y, -1.5));
            let mut depth = 0.0;
            for _ in 0..48 {
                let step = distance_to_scene(eye + ray * depth);
                depth += step;
                if step < 0.001 || depth > 30.0 {
                    break;
                }
            }
            let mut slope = Vector::splat(0.0);
            for corner in CORNERS {
                slope += corner * distance_to_scene(eye + ray * depth + corner * 0.01);
            }
            let lit = 0.1 + 0.9 * saturate(dot(normalize(slope), Vector::new(0.48, 0.64, 0.6)));
            let clear = exp3(Vector::new(-0.05, -0.07, -0.1) * depth);
            pow3(clear * lit + (1.0 - clear) * sky, 1.0 / 2.2)
        }
    };
}

mod ours {
    use sameshade::hlsl::*;
    use sameshade::hlsl::{abs as abs3, exp as exp3, frac as frac3, max as max3, sin as sin3};

    type Real = f32;
    type Vector = float3;

    #[inline]
    fn pow3(x: Vector, y: Real) -> Vector {
        pow(x, Vector::splat(y))
    }

    #[inline]
    fn lerp3(x: Vector, y: Vector, share: Real) -> Vector {
        lerp(x, y, Vector::splat(share))
    }

    shaders!();
}

macro_rules! on_glam {
    ($module:ident: $real:ty, $vector:ty) => {
        mod $module {
            type Real = $real;
            type Vector = $vector;

            on_glam! {
                dot(x: Vector, y: Vector) -> Real = x.dot(y);
                length(x: Vector) -> Real = x.length();
                normalize(x: Vector) -> Vector = x.normalize();
                min(x: Real, y: Real) -> Real = x.min(y);
                max(x: Real, y: Real) -> Real = x.max(y);
                pow(x: Real, y: Real) -> Real = x.powf(y);
                saturate(x: Real) -> Real = x.clamp(0.0, 1.0);
                abs3(x: Vector) -> Vector = x.abs();
                exp3(x: Vector) -> Vector = x.exp();
                frac3(x: Vector) -> Vector = x.fract_gl();
                sin3(x: Vector) -> Vector = x.sin();
                max3(x: Vector, y: Vector) -> Vector = x.max(y);
                pow3(x: Vector, y: Real) -> Vector = x.powf(y);
                lerp3(x: Vector, y: Vector, share: Real) -> Vector = x.lerp(y, share);
            }
            shaders!();
        }
    };
    ($($name:ident $params:tt -> $result:ty = $value:expr;)*) => {
        $(#[inline] fn $name $params -> $result { $value })*
    };
}

on_glam!(packed: f32, glam::Vec3);
on_glam!(padded: f32, glam::Vec3A);
on_glam!(reference: f64, glam::DVec3);

pub fn cases() -> Vec<Case> {
    let inputs = &[uniform(1, 3 * PIXELS, (-1.0, 1.0)), uniform(2, 3 * PIXELS, (0.05, 1.0))];
    macro_rules! case {
        ($name:literal, $shader:ident, $ulps:literal) => {
            Case {
                group: Group::Workload,
                name: $name,
                count: PIXELS,
                expected: expected(inputs, reference::$shader),
                tolerance: Tolerance { ulps: $ulps, floor: 1.0 },
                entries: vec![
                    Entry::each(OURS, inputs, ours::$shader),
                    Entry::each(GLAM, inputs, packed::$shader),
                    Entry::each(GLAM_PADDED, inputs, padded::$shader),
                ],
            }
        };
    }
    // A normal from differences over 0.01 magnifies rounding errors.
    vec![case!("PBR shading", shade, 64.0), case!("ray marching", march, 1024.0)]
}
