//! What including a base header adds to the time that a trivial shader takes to compile.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use sameshade_gpu::{Compiler, Language};

use crate::report;

pub const GROUP: &str = "headers";
const MOST_ADDED: Duration = Duration::from_millis(100);
const ROUNDS: usize = 21;

/// The target, what goes before a header, and the shader after it.
const SHADERS: [(Language, &str, &str, &str); 3] = [
    (
        Language::Glsl,
        "glsl",
        "#version 450\n",
        "layout(binding = 0) buffer Data { float x; };\nvoid main() { x += 1.0; }",
    ),
    (
        Language::Hlsl,
        "hlsl",
        "",
        "RWStructuredBuffer<float> x;\n[numthreads(1, 1, 1)] void main() { x[0] += 1.0; }",
    ),
    (
        Language::Wgsl,
        "wgsl",
        "",
        "@group(0) @binding(0) var<storage, read_write> x: f32;
        @compute @workgroup_size(1) fn main() { x += 1.0; }",
    ),
];

/// One header, and the least times so far of the shader without it and with it.
struct Trial<'a> {
    compiler: &'a Compiler,
    name: String,
    sources: [String; 2],
    best: [Duration; 2],
}

/// A section of Markdown.
pub fn run() -> Result<String> {
    let compilers: Vec<_> =
        SHADERS.iter().map(|shader| Compiler::find(shader.0)).collect::<Result<_>>()?;
    let mut trials = Vec::new();
    for (compiler, (_, target, start, shader)) in compilers.iter().zip(SHADERS) {
        let Some(compiler) = compiler else { continue };
        for (name, header) in base_headers(target)? {
            let sources = [format!("{start}{shader}"), format!("{start}{header}{shader}")];
            trials.push(Trial { compiler, name, sources, best: [Duration::MAX; 2] });
        }
    }
    // Taking turns spreads each header's samples over the run, so one busy moment cannot spoil all.
    for _ in 0..ROUNDS {
        for trial in &mut trials {
            for (source, best) in trial.sources.iter().zip(&mut trial.best) {
                let begun = Instant::now();
                trial.compiler.compile(source)?;
                *best = begun.elapsed().min(*best);
            }
        }
    }
    let goal = format!("At most {} ms", MOST_ADDED.as_millis());
    let header = ["Compiler", "Header", "Without it", "Added", "Ratio", &goal];
    Ok(format!(
        "### {GROUP}: ms to compile a trivial shader to SPIR-V\n\n{}\n",
        report::table(&header, trials.iter().map(line))
    ))
}

/// The name and text of each.
fn base_headers(target: &str) -> Result<BTreeMap<String, String>> {
    let here = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let folder = Path::new(&here).join("../../generated/shaders").join(target);
    let entries =
        fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut headers = BTreeMap::new();
    for entry in entries {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.matches('.').count() == 1 {
            let text = fs::read_to_string(folder.join(&name))?;
            headers.insert(name, text);
        }
    }
    Ok(headers)
}

fn line(trial: &Trial) -> Vec<String> {
    let added = trial.best[1].saturating_sub(trial.best[0]);
    let [alone, with] = trial.best.map(|time| time.as_secs_f64());
    vec![
        trial.compiler.name().to_owned(),
        format!("`{}`", trial.name),
        format!("{:.2}", alone * 1e3),
        format!("{:.1}", added.as_secs_f64() * 1e3),
        format!("{:.1}×", with / alone),
        if added <= MOST_ADDED { "met" } else { "NOT MET" }.to_owned(),
    ]
}
