//! `cargo run --bin wgpu` checks a shader's results against the crate's. The code is in `upload.rs`.

fn main() -> anyhow::Result<()> {
    println!("the GPU and the crate agree on {} points", sameshade_examples::upload::compare()?);
    Ok(())
}
