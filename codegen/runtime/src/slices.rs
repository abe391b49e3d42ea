//! What the slice forms share: the length check, blocks, and the choice of instructions.

use core::ops::Range;
use core::sync::atomic::{AtomicU8, Ordering};

/// Long enough to hide a vector loop's set-up, and short enough to redo for one rare value.
const BLOCK: usize = 256;

/// Panics unless all the named slices are equally long.
#[inline]
#[track_caller]
pub fn assert_equal_lengths(function: &str, slices: &[(&str, usize)]) {
    let (first, expected) = slices[0];
    for &(name, length) in slices {
        assert!(
            length == expected,
            "{function}: `{first}` has {expected} elements, but `{name}` has {length}"
        );
    }
}

/// `0..length` in pieces.
#[inline]
pub fn blocks(length: usize) -> impl Iterator<Item = Range<usize>> {
    (0..length).step_by(BLOCK).map(move |start| start..start + BLOCK.min(length - start))
}

/// The instruction sets that slice forms are compiled for, narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    /// Whatever the build's target has: SSE2 on x86-64, and NEON on aarch64.
    Baseline,
    /// 256 bits.
    Avx2,
    /// 512 bits.
    Avx512,
}

static LIMIT: AtomicU8 = AtomicU8::new(Width::Avx512 as u8);

/// Keeps every thread's slice forms to `widest` or narrower, so that tests can reach each width.
#[doc(hidden)]
pub fn limit_width(widest: Width) {
    LIMIT.store(widest as u8, Ordering::Relaxed);
}

/// The instruction set that slice forms use.
#[inline]
pub fn width() -> Width {
    #[cfg(target_arch = "x86_64")]
    {
        cpufeatures::new!(has_avx512, "avx512f", "avx512dq", "avx512vl", "avx512bw");
        cpufeatures::new!(has_avx2, "avx2");

        let limit = LIMIT.load(Ordering::Relaxed);
        if limit >= Width::Avx512 as u8 && has_avx512::get() {
            return Width::Avx512;
        }
        if limit >= Width::Avx2 as u8 && has_avx2::get() {
            return Width::Avx2;
        }
    }
    Width::Baseline
}

/// Runs `work` on `out`, compiled for the widest vectors that this CPU has.
/// Only code that is inlined into `work` gains them.
///
/// As a parameter, and not as a capture, `out` is known to overlap nothing. A loop that reads a
/// table is vectorised only then.
#[inline]
pub fn with_widest_vectors<T>(out: &mut [T], work: impl FnOnce(&mut [T])) {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw")]
        fn with_avx512<T>(out: &mut [T], work: impl FnOnce(&mut [T])) {
            work(out);
        }

        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(out: &mut [T], work: impl FnOnce(&mut [T])) {
            work(out);
        }

        match width() {
            // SAFETY: the CPU has just reported these features.
            Width::Avx512 => return unsafe { with_avx512(out, work) },
            // SAFETY: the CPU has just reported this feature.
            Width::Avx2 => return unsafe { with_avx2(out, work) },
            Width::Baseline => {}
        }
    }
    work(out);
}
