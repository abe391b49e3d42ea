//! A compute shader that is nothing but calls, for counting their instructions.

use sameshade_gpu::Language::{Glsl, Hlsl, Wgsl};
use sameshade_gpu::Stage;
use sameshade_values::{Scalar, Type};

use super::Writer;
use super::frame::Frame;
use crate::cases::Subject;

impl Writer<'_> {
    /// Each argument and result is a member of one buffer, where a `bool` is an integer.
    pub fn bare_program(&self, subjects: &[&Subject], header: &str) -> String {
        let mut members = Vec::new();
        let mut member = |ty: Type| {
            let stored = if ty.scalar == Scalar::Bool { ty.with_scalar(Scalar::U32) } else { ty };
            let (name, stored) = (format!("member{}", members.len()), self.ty(stored));
            members.push(match self.language {
                Wgsl => format!("{name}: {stored},\n"),
                Glsl | Hlsl => format!("{stored} {name};\n"),
            });
            (format!("data{}.{name}", if self.language == Hlsl { "[0]" } else { "" }), stored)
        };
        let mut calls = String::new();
        for subject in subjects {
            let load = |ty: &Type| format!("{}({})", self.ty(*ty), member(*ty).0);
            let args = Vec::from_iter(subject.overload.params.iter().map(load));
            let (mut lines, results) = self.invoke(subject, &args);
            for (value, ty) in results.iter().zip(subject.overload.results) {
                let (place, stored) = member(*ty);
                lines.push(format!("{place} = {stored}({value});"));
            }
            calls += &format!("{{\n{}\n}}\n", lines.join("\n"));
        }
        let members = members.concat();
        let start = match self.language {
            Glsl => format!(
                "layout(std430, binding = 0) buffer Data {{\n{members}}} data;\nlayout(local_size_x = 1) in;\nvoid main()"
            ),
            Hlsl => format!(
                "struct Data {{\n{members}}};\nRWStructuredBuffer<Data> data;\n[numthreads(1, 1, 1)]\nvoid main()"
            ),
            Wgsl => format!(
                "struct Data {{\n{members}}}\n@group(0) @binding(0) var<storage, read_write> data: Data;\n@compute @workgroup_size(1)\nfn main()"
            ),
        };
        let paths = subjects.iter().filter_map(|subject| subject.entry.placement(self.language));
        let paths = Vec::from_iter(paths.map(|at| at.header.as_str()));
        let frame = Frame::compiled(self.language, None, Stage::Compute);
        format!("{}{header}{start} {{\n{calls}}}\n", frame.directives(&paths))
    }
}
