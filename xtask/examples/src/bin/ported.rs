//! `cargo run --release --bin ported` writes one picture from each language: `ported-rust.png`, and so on.

use anyhow::Result;
use sameshade_examples::ported;

fn main() -> Result<()> {
    const SIDE: usize = 320;
    ported::on_cpu(SIDE).save("ported-rust.png".as_ref())?;
    for runner in ported::drivers()? {
        let path = format!("ported-{:?}.png", runner.language()).to_lowercase();
        ported::on_driver(&runner, SIDE)?.save(path.as_ref())?;
    }
    Ok(())
}
