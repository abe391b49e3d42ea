//! The Rust in the README and the manual, as doctests. `tests/manual.rs` checks that none is left out.

macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[doc = include_str!(concat!("../../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme "README.md"
    engines "generated/docs/guides/engines.md"
    features "generated/docs/features.md"
    lockstep "generated/docs/lockstep.md"
    own "generated/docs/own.md"
    pixels "generated/docs/pixels.md"
    porting "generated/docs/guides/porting.md"
    rust "generated/docs/rust.md"
    testing "generated/docs/guides/testing.md"
}
