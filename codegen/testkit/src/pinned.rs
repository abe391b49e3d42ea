//! Hashes of results that must never change.

use sameshade_values::{Number, Scalar, Value};

use crate::Operation;

const CALLS: u64 = 600;
/// The only NaN that such a function returns.
const NAN: u64 = 0x7fc0_0000;

/// SplitMix64's last step. It is written here because a library's may change.
fn scrambled(x: u64) -> u64 {
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// The bits of argument `place` of a call. In turn they are random, from 1/16 to 16, or special.
pub fn fixed_input(call: u64, place: u64) -> u32 {
    const SPECIAL: [u32; 8] =
        [0, 1, 0x0080_0000, 0x3f00_0000, 0x3f80_0000, 0x7f7f_ffff, 0x7f80_0000, 0x7fa0_0001];
    let random = scrambled((call << 8 | place).wrapping_add(0x9e37_79b9_7f4a_7c15));
    let (bits, choice) = (random as u32, (random >> 32) as usize);
    match call % 4 {
        0 => bits,
        3 if choice.is_multiple_of(3) => bits & 0x8000_0000 | SPECIAL[choice / 3 % 8],
        _ => bits & 0x807f_ffff | (123 + choice as u32 % 8) << 23,
    }
}

impl Operation {
    /// Checks the hash of every overload's results on fixed inputs, and that each NaN is the one.
    #[track_caller]
    pub fn assert_bits_are(&self, pinned: Option<u64>) {
        let mut hash = 0_u64;
        // Vectors of a per-component function are tested against its scalars.
        let overloads = self
            .overloads()
            .filter(|(_, each)| !self.is_per_component() || each.results[0].is_scalar());
        for (name, overload) in overloads {
            for call in 0..CALLS {
                let mut places = 0..;
                let mut number = |scalar| {
                    Number::from_bits(scalar, fixed_input(call, places.next().unwrap_or(0)).into())
                };
                let args = Vec::from_iter(
                    overload
                        .params
                        .iter()
                        .map(|ty| Value::from_fn(ty.shape, |_| number(ty.scalar))),
                );
                for number in overload.call(&args).iter().flat_map(|value| &value.numbers) {
                    let is_other_nan =
                        number.scalar() == Scalar::F32 && number.is_nan() && number.bits() != NAN;
                    assert!(
                        !is_other_nan,
                        "{} of ({}) is another NaN",
                        name.describe(overload.params),
                        Value::list(&args)
                    );
                    hash = scrambled(hash.wrapping_add(1) ^ number.bits());
                }
            }
        }
        match pinned {
            Some(pinned) => assert!(
                hash == pinned,
                "the bits of `{}` have changed, and they never may",
                self.name
            ),
            None => panic!("`{}` is new: add `pinned = \"{hash:#018x}\"` to its file", self.name),
        }
    }
}
