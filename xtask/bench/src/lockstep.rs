//! The price of the same bits: lockstep beside the built-ins, on lavapipe and on the CPU.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use sameshade::{glsl, lockstep};
use sameshade_gpu::{Compiler, Device, Language};

use crate::report;

pub const GROUP: &str = "lockstep";
const INVOCATIONS: usize = 1 << 15;

type Slices = fn(&[f32], &[f32], &mut [f32]);

/// Each function's name and arguments in GLSL, the built-in, and both on slices.
const FUNCTIONS: [(&str, &str, [Slices; 2]); 8] = [
    (
        "add(x, y)",
        "x + y",
        [lockstep::slice::add, |x, y, out| (0..x.len()).for_each(|at| out[at] = x[at] + y[at])],
    ),
    (
        "mul(x, y)",
        "x * y",
        [lockstep::slice::mul, |x, y, out| (0..x.len()).for_each(|at| out[at] = x[at] * y[at])],
    ),
    (
        "div(x, y)",
        "x / y",
        [lockstep::slice::div, |x, y, out| (0..x.len()).for_each(|at| out[at] = x[at] / y[at])],
    ),
    (
        "sqrt(x)",
        "sqrt(x)",
        [|x, _, out| lockstep::slice::sqrt(x, out), |x, _, out| glsl::slice::sqrt(x, out)],
    ),
    (
        "sin(x)",
        "sin(x)",
        [|x, _, out| lockstep::slice::sin(x, out), |x, _, out| glsl::slice::sin(x, out)],
    ),
    (
        "exp(x)",
        "exp(x)",
        [|x, _, out| lockstep::slice::exp(x, out), |x, _, out| glsl::slice::exp(x, out)],
    ),
    (
        "log(x)",
        "log(x)",
        [|x, _, out| lockstep::slice::log(x, out), |x, _, out| glsl::slice::log(x, out)],
    ),
    ("pow(x, y)", "pow(x, y)", [lockstep::slice::pow, glsl::slice::pow]),
];

/// The least of some runs, in nanoseconds.
fn least(runs: usize, mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    (0..runs).try_fold(f64::MAX, |least, _| {
        let start = Instant::now();
        work().map(|()| least.min(start.elapsed().as_secs_f64() * 1e9))
    })
}

/// A section of Markdown.
pub fn run() -> Result<String> {
    let (Some(glslang), Some(lavapipe)) = (Compiler::find(Language::Glsl)?, Device::lavapipe()?)
    else {
        return Ok(String::new());
    };
    let header =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../generated/shaders/glsl/lockstep.glsl");
    let header = std::fs::read_to_string(header)?;
    // The difference between a long loop and a short one leaves out compiling and starting.
    let on_driver = |call: &str| -> Result<f64> {
        let spirv = glslang.compile(&shader(&header, call))?;
        let time = |turns: u32| {
            least(3, || {
                lavapipe.run(&spirv, &[turns], INVOCATIONS, INVOCATIONS as u32 / 64).map(drop)
            })
        };
        Ok((time(1010)? - time(10)?) / (1000 * INVOCATIONS) as f64)
    };
    let x = Vec::from_iter((0..1024).map(|at| 1.0 + at as f32 / 1024.0));
    let mut lines = Vec::new();
    for (ours, builtin, slices) in FUNCTIONS {
        let mut out = vec![0.0; x.len()];
        let mut on_cpu = |function: Slices| {
            let time = least(500, || {
                function(black_box(&x), black_box(&x), black_box(&mut out));
                Ok(())
            });
            time.map(|time| time / x.len() as f64)
        };
        let times = [
            [on_driver(&format!("lockstep_{ours}"))?, on_driver(builtin)?],
            [on_cpu(slices[0])?, on_cpu(slices[1])?],
        ];
        let cells = times.into_iter().flat_map(|[ours, theirs]| {
            [format!("{ours:.2}"), format!("{theirs:.2}"), format!("{:.0}×", ours / theirs)]
        });
        lines.push(Vec::from_iter([format!("`{ours}`")].into_iter().chain(cells)));
    }
    let header = ["", "On lavapipe", "Built-in", "As slow", "On slices", "Ordinary", "As slow"];
    Ok(format!(
        "### {GROUP}: ns per call, on one thread\n\n{}\n",
        report::table(&header, lines.into_iter())
    ))
}

/// Each turn's arguments are from 1 to 2, and its loop is part of each time.
fn shader(header: &str, call: &str) -> String {
    format!(
        "#version 450\n{header}
        layout(std430, binding = 0) readonly buffer Inputs {{ uint turns; }};
        layout(std430, binding = 1) writeonly buffer Outputs {{ uint outputs[]; }};
        layout(local_size_x = 64) in;
        void main() {{
            uint folded = 0u;
            for (uint turn = 0u; turn < turns; turn++) {{
                float x = uintBitsToFloat(0x3f800000u + gl_GlobalInvocationID.x + turn * 4099u + (turns >> 31));
                float y = uintBitsToFloat(floatBitsToUint(x) ^ turns);
                folded += floatBitsToUint({call});
            }}
            outputs[gl_GlobalInvocationID.x] = folded;
        }}"
    )
}
