//! SLEEF and glibc's libmvec, loaded at run time at the width that our slice forms use.

use libloading::Library;
use sameshade_runtime::slices::{Width, width};

use crate::entry::{Entry, Inputs};

pub const SLEEF: &str = "SLEEF";
pub const LIBMVEC: &str = "libmvec";

pub struct Libraries {
    sleef: Option<&'static Library>,
    libmvec: Option<&'static Library>,
}

fn open(files: &[&str]) -> Option<&'static Library> {
    // SAFETY: these are maths libraries, whose initialisers only look at the CPU.
    let library = files.iter().find_map(|file| unsafe { Library::new(file) }.ok())?;
    Some(Box::leak(Box::new(library)))
}

/// Both libraries' AVX2 code also uses fused multiply-add.
fn is_callable() -> bool {
    #[cfg(target_arch = "x86_64")]
    return width() == Width::Baseline || is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

impl Libraries {
    pub fn load() -> Self {
        Self {
            sleef: open(&["libsleef.so.3", "libsleef.so", "libsleef.dylib"]),
            libmvec: open(&["libmvec.so.1"]),
        }
    }

    /// A line for each library that takes no part.
    pub fn skips(&self) -> Vec<&'static str> {
        if !is_callable() {
            return vec!["skipped: SLEEF and libmvec, which are called only on x86-64 with FMA"];
        }
        let lines = [
            (self.sleef, "skipped: SLEEF, as libsleef is not installed (Debian: libsleef-dev)"),
            (self.libmvec, "skipped: libmvec, which comes with glibc"),
        ];
        lines.iter().filter(|(library, _)| library.is_none()).map(|(_, line)| *line).collect()
    }

    /// Each library's entry for the C function `name`, if it has one.
    pub fn entries(&self, name: &str, is_binary: bool, inputs: &Inputs) -> Vec<Entry> {
        let (lanes, sleef_set, libmvec_set) = match width() {
            Width::Baseline => (4, "sse2", 'b'),
            Width::Avx2 => (8, "avx2", 'd'),
            Width::Avx512 => (16, "avx512f", 'e'),
        };
        let params = if is_binary { "vv" } else { "v" };
        let symbols = [
            (SLEEF, self.sleef, format!("Sleef_{name}f{lanes}_u10{sleef_set}")),
            (LIBMVEC, self.libmvec, format!("_ZGV{libmvec_set}N{lanes}{params}_{name}f")),
        ];
        let entry = |(title, library, symbol): (_, Option<&'static Library>, String)| {
            let library = library.filter(|_| is_callable())?;
            // SAFETY: the symbol is a function, and it is given its true type before any call.
            let address = unsafe { library.get::<Address>(symbol.as_bytes()) };
            let address = *address.inspect_err(|_| eprintln!("skipped: {title}'s {name}")).ok()?;
            Some(Entry::slices(title, inputs, move |x: &[f32], y: &[f32], out: &mut [f32]| {
                // SAFETY: the symbol's name says that it has this width and these parameters.
                unsafe { apply(address, is_binary, x, y, out) }
            }))
        };
        symbols.into_iter().filter_map(entry).collect()
    }
}

type Address = unsafe extern "C" fn();

/// # Safety
///
/// `address` must take one vector of `f32` of the current [`width`], or two if `is_binary`, and
/// return one.
#[cfg(target_arch = "x86_64")]
#[allow(improper_ctypes_definitions, reason = "vectors pass in registers, given the feature")]
unsafe fn apply(address: Address, is_binary: bool, x: &[f32], y: &[f32], out: &mut [f32]) {
    use std::arch::x86_64::{__m128, __m256, __m512};
    use std::mem::transmute;

    macro_rules! with {
        ($feature:literal, $vector:ty, $lanes:literal) => {{
            type Floats = [f32; $lanes];
            type Unary = unsafe extern "C" fn($vector) -> $vector;
            type Binary = unsafe extern "C" fn($vector, $vector) -> $vector;

            #[target_feature(enable = $feature)]
            unsafe fn run(address: Address, is_binary: bool, x: &[f32], y: &[f32], out: &mut [f32]) {
                let pairs = x.as_chunks().0.iter().zip(y.as_chunks().0);
                for ((x, y), out) in pairs.zip(out.as_chunks_mut().0) {
                    // SAFETY: a vector is its floats, and the caller vouches for the function's type.
                    *out = unsafe {
                        let x = transmute::<Floats, $vector>(*x);
                        let y = transmute::<Floats, $vector>(*y);
                        transmute::<$vector, Floats>(match is_binary {
                            true => transmute::<Address, Binary>(address)(x, y),
                            false => transmute::<Address, Unary>(address)(x),
                        })
                    };
                }
            }
            // SAFETY: `width` reports only features that the CPU has.
            unsafe { run(address, is_binary, x, y, out) }
        }};
    }
    match width() {
        Width::Baseline => with!("sse2", __m128, 4),
        Width::Avx2 => with!("avx2", __m256, 8),
        Width::Avx512 => with!("avx512f", __m512, 16),
    }
}

#[cfg(not(target_arch = "x86_64"))]
unsafe fn apply(_: Address, _: bool, _: &[f32], _: &[f32], _: &mut [f32]) {
    unreachable!("`is_callable` is false on other CPUs")
}
