//! `cargo fuzz run --fuzz-dir xtask/fuzz --features libfuzzer --sanitizer none spec_file`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(sameshade_fuzz::compile(bytes)));
