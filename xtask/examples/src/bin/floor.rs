//! `cargo run --release --bin floor` writes `floor-cpu.png` and `floor-driver.png`.

use std::path::Path;

use anyhow::Result;
use sameshade_examples::floor;
use sameshade_gpu::Painter;

fn main() -> Result<()> {
    floor::on_cpu()?.save(Path::new("floor-cpu.png"))?;
    match Painter::llvmpipe()? {
        Some(painter) => floor::on_driver(&painter)?.save(Path::new("floor-driver.png")),
        None => Ok(()),
    }
}
