//! An engine's own functions, which `build.rs` generates from `spec/`.

include!(concat!(env!("OUT_DIR"), "/spec/rust/functions.rs"));

#[cfg(test)]
mod tests {
    include!(concat!(env!("OUT_DIR"), "/spec/rust/tests.rs"));

    #[test]
    fn all_three_headers_hold_on_a_driver() -> anyhow::Result<()> {
        assert!(sameshade_verify::holds_on_lavapipe(
            &all(),
            concat!(env!("OUT_DIR"), "/spec").as_ref()
        )?);
        Ok(())
    }
}
