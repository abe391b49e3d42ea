//! The target for `cargo fuzz`. The compiler's README has the command.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(sameshade_fuzz::compile(bytes)));
