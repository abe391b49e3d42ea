//! `cargo run --release --bin terrain` writes `terrain.png`. Its columns are Rust, lavapipe and
//! SwiftShader. The top row uses built-ins, and the bottom row lockstep.

use std::path::Path;

use anyhow::Result;
use sameshade_examples::terrain::{self, Maths};

fn main() -> Result<()> {
    let drivers = terrain::drivers()?;
    let row = |maths| {
        let on_drivers =
            drivers.iter().map(|runner| terrain::on_driver(runner, maths, terrain::SIDE));
        [Ok(terrain::on_cpu(maths, terrain::SIDE))]
            .into_iter()
            .chain(on_drivers)
            .collect::<Result<_>>()
    };
    terrain::picture(&[row(Maths::BuiltIn)?, row(Maths::Lockstep)?]).save(Path::new("terrain.png"))
}
