//! A shader that makes every call of a batch, and outputs the one that its pixel's input names.
//!
//! Only calls without derivatives can be skipped by a pixel that does not want them.

use std::collections::BTreeSet;

use sameshade_gpu::Language::{self, Glsl, Hlsl, Wgsl};
use sameshade_gpu::{GlslProfile, Stage};
use sameshade_testkit::pixel::Kind;
use sameshade_values::{Form, Scalar, Shape, TextureKind, Type};

use super::{Batch, SLOTS, Site};
use crate::catalog::Catalog;

const COLOUR: Type = Type { scalar: Scalar::F32, shape: Shape::Vector(4) };

pub fn source(
    batch: &Batch,
    language: Language,
    profile: Option<GlslProfile>,
    stage: Stage,
    catalog: &Catalog,
) -> String {
    let placements = batch.sites.iter().filter_map(|site| site.subject.entry.placement(language));
    let headers = BTreeSet::from_iter(placements.map(|at| &at.header));
    let headers = String::from_iter(headers.into_iter().map(|path| catalog.headers[path].as_str()));
    let colour = catalog.spell(COLOUR, language);
    let load = |slot: usize| match language {
        Glsl => format!(
            "vec4 in{slot} = texelFetch(inputs, ivec2(pixel.x * {SLOTS} + {slot}, pixel.y), 0);\n"
        ),
        Hlsl => format!(
            "float4 in{slot} = inputs.Load(int3(pixel.x * {SLOTS} + {slot}, pixel.y, 0));\n"
        ),
        Wgsl => format!(
            "let in{slot} = textureLoad(inputs, vec2i(pixel.x * {SLOTS} + {slot}, pixel.y), 0);\n"
        ),
    };
    let calls =
        batch.sites.iter().enumerate().map(|(index, site)| call(*site, index, language, catalog));
    let (start, end) = entry_point(language, stage);
    format!(
        "{}{headers}{}{start}\n{} result = {colour}(0.0, 0.0, 0.0, 0.0);\n{}{end}\n}}\n",
        profile.map(|profile| format!("{}\n", profile.version_line())).unwrap_or_default(),
        bindings(batch.texture, language, profile),
        if language == Wgsl { "var" } else { colour },
        String::from_iter((0..SLOTS).map(load).chain(calls)),
    )
}

fn call(
    Site { subject, part }: Site,
    index: usize,
    language: Language,
    catalog: &Catalog,
) -> String {
    let (overload, mut slot) = (subject.overload, 0);
    let name = &subject.entry.placement(language).expect("the target has the overload").name;
    let colour = catalog.spell(COLOUR, language);
    let mut vector = |length: usize| {
        slot += 1;
        format!("in{slot}.{}", &"xyzw"[..length])
    };
    let arg = |(_, ty): &(&str, Type)| {
        let parts = match ty.shape {
            Shape::Matrix(count, length) => Vec::from_iter((0..count).map(|_| vector(length))),
            shape => vec![vector(shape.count())],
        };
        format!("{}({})", catalog.spell(*ty, language), parts.join(", "))
    };
    let mut args = Vec::from_iter(overload.params.iter().map(arg));
    if overload.form.is_some() {
        args.insert(
            0,
            if language == Glsl || overload.kind == Kind::Exact { "image" } else { "image, state" }
                .to_owned(),
        );
    }
    let wanted = format!("if (in0.x == {index}.0)");
    match overload.kind {
        Kind::Clip => format!("{wanted} {{ {name}({}); }}\n", args[0]),
        Kind::Debug => {
            let debug = name.replace("_output", "").replace("_bool", "");
            format!(
                "{wanted} {{ {debug}({}); {debug}({}); result = {name}(result, {}); }}\n",
                args[0], args[1], args[2]
            )
        }
        _ => {
            let dialect = catalog.dialects.iter().find(|dialect| dialect.name == overload.dialect);
            let ty = dialect
                .and_then(|dialect| dialect.type_named(&subject.entry.results[0].r#type))
                .expect("the catalog defines its types");
            let component = |at: usize| match ty.shape {
                Shape::Scalar if at == 0 => "value".to_owned(),
                Shape::Vector(length) if at < length => format!("value.{}", &"xyzw"[at..=at]),
                Shape::Matrix(_, length) if at < length => format!("value[{part}][{at}]"),
                _ => "0".to_owned(),
            };
            let float = catalog.spell(Scalar::F32.into(), language);
            let components =
                [0, 1, 2, 3].map(|at| format!("{float}({})", component(at))).join(", ");
            let declared = if language == Wgsl { "let" } else { catalog.spell(ty, language) };
            format!(
                "{{ {declared} value = {name}({}); {wanted} {{ result = {colour}({components}); }} }}\n",
                args.join(", ")
            )
        }
    }
}

fn bindings(
    texture: Option<(TextureKind, bool)>,
    language: Language,
    profile: Option<GlslProfile>,
) -> String {
    let (kind, compares) = texture.unwrap_or((TextureKind::Plane, false));
    let kind = if kind == TextureKind::Rect { TextureKind::Plane } else { kind };
    match language {
        Glsl => {
            let at = |binding| {
                if profile == Some(GlslProfile::Core450) {
                    format!("layout(binding = {binding}) ")
                } else {
                    String::new()
                }
            };
            let sampler =
                Form { texture: kind, letters: if compares { "z" } else { "" } }.sampler_name();
            format!(
                "precision highp float;\n{}uniform highp sampler2D inputs;\n{}uniform highp {sampler} image;\n",
                at(0),
                at(2)
            )
        }
        Hlsl => {
            let (texel, state) = if compares { ("float", "Comparison") } else { ("float4", "") };
            let kind = ["1D", "2D", "", "3D", "Cube"][kind as usize];
            format!(
                "Texture2D<float4> inputs : register(t0);\nTexture{kind}<{texel}> image : register(t2);\nSampler{state}State state : register(s3);\n"
            )
        }
        Wgsl => {
            let kind = ["2d", "2d", "", "3d", "cube"][kind as usize];
            let (image, state) = if compares {
                (format!("depth_{kind}"), "_comparison")
            } else {
                (format!("{kind}<f32>"), "")
            };
            format!(
                "@group(0) @binding(0) var inputs: texture_2d<f32>;\n@group(0) @binding(2) var image: texture_{image};\n@group(0) @binding(3) var state: sampler{state};\n"
            )
        }
    }
}

/// What defines `pixel`, and what outputs `result`. Only a fragment shader is run.
fn entry_point(language: Language, stage: Stage) -> (&'static str, &'static str) {
    match (language, stage) {
        (Glsl, Stage::Fragment) => (
            "layout(location = 0) out vec4 colour;\nvoid main() { ivec2 pixel = ivec2(gl_FragCoord.xy);",
            "colour = result;",
        ),
        (Glsl, Stage::Vertex) => {
            ("void main() { ivec2 pixel = ivec2(gl_VertexID);", "gl_Position = result;")
        }
        (Glsl, Stage::Compute) => (
            "shared vec4 colour;\nlayout(local_size_x = 1) in;\nvoid main() { ivec2 pixel = ivec2(gl_WorkGroupID.xy);",
            "colour = result;",
        ),
        (Hlsl, Stage::Fragment) => (
            "float4 main(float4 at : SV_Position) : SV_Target { int2 pixel = int2(at.xy);",
            "return result;",
        ),
        (Hlsl, Stage::Vertex) => (
            "float4 main(uint id : SV_VertexID) : SV_Position { int2 pixel = int2(id, 0);",
            "return result;",
        ),
        (Hlsl, Stage::Compute) => (
            "RWStructuredBuffer<float4> colours : register(u4);\n[numthreads(1, 1, 1)] void main(uint3 id : SV_GroupID) { int2 pixel = int2(id.xy);",
            "colours[0] = result;",
        ),
        (Wgsl, Stage::Fragment) => (
            "@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f { let pixel = vec2i(at.xy);",
            "return result;",
        ),
        (Wgsl, Stage::Vertex) => (
            "@vertex fn main(@builtin(vertex_index) id: u32) -> @builtin(position) vec4f { let pixel = vec2i(i32(id));",
            "return result;",
        ),
        (Wgsl, Stage::Compute) => (
            "@compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) { let pixel = vec2i(id.xy);",
            "_ = result;",
        ),
    }
}
