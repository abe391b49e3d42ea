//! What including a base header adds to the time that a trivial shader takes to compile.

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

/// A section of Markdown.
pub fn run() -> Result<String> {
    let here = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let mut lines = Vec::new();
    for (language, target, start, shader) in SHADERS {
        let Some(compiler) = Compiler::find(language)? else { continue };
        let folder = Path::new(&here).join("../../generated/shaders").join(target);
        let mut names = Vec::new();
        for entry in
            fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))?
        {
            names.push(entry?.file_name().to_string_lossy().into_owned());
        }
        names.retain(|name| name.matches('.').count() == 1);
        names.sort();
        for name in names {
            let header = fs::read_to_string(folder.join(&name))?;
            let sources = [format!("{start}{shader}"), format!("{start}{header}{shader}")];
            let mut best = [Duration::MAX; 2];
            for (round, source) in sources.iter().cycle().take(2 * ROUNDS).enumerate() {
                let begun = Instant::now();
                compiler.compile(source)?;
                best[round % 2] = best[round % 2].min(begun.elapsed());
            }
            let (added, [alone, with]) =
                (best[1].saturating_sub(best[0]), best.map(|time| time.as_secs_f64()));
            lines.push(vec![
                compiler.name().to_owned(),
                format!("`{name}`"),
                format!("{:.2}", alone * 1e3),
                format!("{:.1}", added.as_secs_f64() * 1e3),
                format!("{:.1}×", with / alone),
                if added <= MOST_ADDED { "met" } else { "NOT MET" }.to_owned(),
            ]);
        }
    }
    let goal = format!("At most {} ms", MOST_ADDED.as_millis());
    let header = ["Compiler", "Header", "Without it", "Added", "Ratio", &goal];
    Ok(format!(
        "### {GROUP}: ms to compile a trivial shader to SPIR-V\n\n{}\n",
        report::table(&header, lines.into_iter())
    ))
}
