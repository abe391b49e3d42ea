use std::ops::Range;

use sameshade_values::{Number, Scalar, TextureKind};

use super::pixel::{Detail, Lookup, Textures};
use super::syntax::{Scratch, Syntax, Written};
use crate::ir::{Binary, Primitive};
use crate::lower::code::{Code, digits};
use crate::lower::commas;
use crate::syntax::Results;

pub struct Wgsl;

impl Syntax for Wgsl {
    fn textures(&self) -> &dyn Textures {
        self
    }

    fn template(&self) -> &'static str {
        "shader/plain"
    }

    fn can_overload(&self) -> bool {
        false
    }

    fn results(&self, style: Results, count: usize) -> Results {
        if count > 1 { Results::Struct } else { style }
    }

    fn in_identifier(&self, type_name: String) -> String {
        type_name.replace("<bool>", "b")
    }

    fn literal(&self, number: Number, _ty: &str, _is_inferred: bool) -> Code {
        let suffix = match number.scalar() {
            Scalar::F32 => "f",
            Scalar::F16 => "h",
            Scalar::I32 => "i",
            Scalar::U32 => "u",
            _ => "",
        };
        // Tint rejects the shortest digits of the largest float, which are just above it.
        Code::atom(digits(number).replace("3.4028235e38", "3.4028234e38") + suffix)
    }

    fn allows_constant_nan(&self) -> bool {
        false
    }

    fn primitive(
        &self,
        primitive: Primitive,
        _scalar: Scalar,
        result: &str,
        args: &[Code],
        _: &mut dyn Scratch,
    ) -> Code {
        match primitive {
            Primitive::Sqrt => self.call("sqrt", args),
            Primitive::Fma => self.call("fma", args),
            Primitive::ToBits | Primitive::FromBits => {
                self.call(&format!("bitcast<{result}>"), args)
            }
            Primitive::LowWord | Primitive::HighWord | Primitive::FromWords => {
                unreachable!("WGSL has no f64")
            }
        }
    }

    /// Without brackets, `f(a < b, c > d)` would hold the template list `a<b, c>`.
    fn call(&self, function: &str, args: &[Code]) -> Code {
        let could_open_list = |index: usize| args[index].is(Binary::Less) && index + 1 < args.len();
        Code::call(
            function,
            args.iter()
                .enumerate()
                .map(|(at, arg)| if could_open_list(at) { arg.tight() } else { arg.to_string() }),
        )
    }

    fn has_eager_choices(&self) -> bool {
        true
    }

    fn select(&self, condition: Code, if_true: Code, if_false: Code) -> Code {
        self.call("select", &[if_false, if_true, condition])
    }

    fn binding(&self, ty: &Written, name: &str) -> String {
        format!("{name}: {}", ty.name)
    }

    fn variable(&self, ty: &Written, name: &str, is_mutable: bool, value: Option<&Code>) -> String {
        match value {
            Some(value) => format!("{} {name} = {value};", if is_mutable { "var" } else { "let" }),
            None => format!("var {};", self.binding(ty, name)),
        }
    }

    fn global(&self, ty: &Written, name: &str, value: &Code) -> String {
        format!("var<private> {} = {value};", self.binding(ty, name))
    }

    fn table(&self, ty: &Written, name: &str, values: &[Code]) -> String {
        format!("var {name} = array<{}, {}>({});", ty.name, values.len(), commas(values))
    }

    fn for_loop(&self, _ty: &Written, index: &str, range: &Range<i32>) -> String {
        format!("for (var {index} = {}i; {index} < {}i; {index}++)", range.start, range.end)
    }

    fn heading(&self, name: &str, params: &[String], result: Option<&Written>) -> String {
        format!(
            "fn {name}({}){}",
            commas(params),
            result.map(|ty| format!(" -> {}", ty.name)).unwrap_or_default()
        )
    }

    fn structure(&self, name: &str, members: &[String]) -> String {
        format!("struct {name} {{ {} }}", commas(members))
    }
}

/// WGSL's own 1D textures have no mip levels and no depths, so a 2D one of one row stands in.
impl Textures for Wgsl {
    fn params(&self, texture: TextureKind, compares: bool, is_sampled: bool) -> Vec<String> {
        let kind = ["2d", "2d", "2d", "3d", "cube"][texture as usize];
        let (image, state) = match compares {
            true => (format!("texture_depth_{kind}"), "sampler_comparison"),
            false => (format!("texture_{kind}<f32>"), "sampler"),
        };
        [format!("image: {image}")]
            .into_iter()
            .chain(is_sampled.then(|| format!("state: {state}")))
            .collect()
    }

    fn sample(&self, Lookup { texture, at, reference, detail }: Lookup) -> String {
        let widened = |x: String, y: &str| {
            if texture == TextureKind::Line { format!("vec2f({x}, {y})") } else { x }
        };
        let (kind, rest) = match (reference, detail) {
            (Some(depth), Detail::Derivatives | Detail::Bias(_)) => ("Compare", vec![depth]),
            (Some(depth), _) => ("CompareLevel", vec![depth]),
            (None, Detail::Derivatives) => ("", vec![]),
            (None, Detail::Bias(bias)) => ("Bias", vec![bias]),
            (None, Detail::Gradients(dx, dy)) => {
                ("Grad", vec![widened(dx, "0.0"), widened(dy, "0.0")])
            }
            (None, Detail::Explicit(level)) => ("Level", vec![level]),
        };
        format!(
            "textureSample{kind}(image, state, {})",
            commas([widened(at, "0.5")].into_iter().chain(rest))
        )
    }

    fn fetch(&self, texture: TextureKind, level: &str) -> String {
        format!(
            "textureLoad(image, {}, {level})",
            if texture == TextureKind::Line { "vec2i(at, 0)" } else { "at" }
        )
    }

    fn size(&self, texture: TextureKind, _lines: &mut Vec<String>) -> String {
        match texture.sides() {
            1 => "i32(textureDimensions(image, 0).x)".to_owned(),
            sides => format!("vec{sides}i(textureDimensions(image, 0))"),
        }
    }

    fn halved(&self, texture: TextureKind, size: &str) -> String {
        match texture.sides() {
            1 => format!("max({size} >> u32(level), 1)"),
            sides => format!("max({size} >> vec{sides}(u32(level)), vec{sides}(1))"),
        }
    }
}
