//! What the slice forms share: the length check, blocks, and the choice of instructions.

use core::ops::Range;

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

/// Runs `work` compiled for the widest vectors that this CPU has.
/// Only code that is inlined into `work` gains them.
#[inline]
pub fn with_widest_vectors(work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    {
        cpufeatures::new!(has_avx512, "avx512f", "avx512dq", "avx512vl", "avx512bw");
        cpufeatures::new!(has_avx2, "avx2");

        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw")]
        fn with_avx512(work: impl FnOnce()) {
            work();
        }

        #[target_feature(enable = "avx2")]
        fn with_avx2(work: impl FnOnce()) {
            work();
        }

        if has_avx512::get() {
            // SAFETY: the CPU has just reported these features.
            return unsafe { with_avx512(work) };
        }
        if has_avx2::get() {
            // SAFETY: the CPU has just reported this feature.
            return unsafe { with_avx2(work) };
        }
    }
    work();
}
