//! The lockstep dialect's basic operations against the CPU's own IEEE 754 instructions.

use std::thread;

use sameshade::lockstep::slice;

const BLOCK: usize = 4096;

/// Takes three blocks of arguments, and gives the first index at which the two disagree.
type Comparison = fn(&[[f32; BLOCK]; 3]) -> Option<usize>;

macro_rules! comparison {
    ($name:ident($($arg:ident: $index:tt as $ty:ty),*) -> $result:ty = $hardware:expr) => {
        (stringify!($name), [$($index),*].len(), |args| {
            $(let $arg = args[$index].map(|x| <$ty>::from_ne_bytes(x.to_ne_bytes()));)*
            let mut ours = [<$result>::default(); BLOCK];
            slice::$name($(&$arg,)* &mut ours);
            (0..BLOCK).find(|at| {
                $(let $arg = $arg[*at];)*
                let theirs: $result = $hardware;
                // The CPU's NaN has a payload of its own.
                let is_nan = |x: $result| x.partial_cmp(&x).is_none();
                ours[*at].to_ne_bytes() != theirs.to_ne_bytes() && !(is_nan(ours[*at]) && is_nan(theirs))
            })
        })
    };
}

/// Each function's name, its number of arguments, and its comparison.
pub const ALL: [(&str, usize, Comparison); 10] = [
    comparison!(add(x: 0 as f32, y: 1 as f32) -> f32 = x + y),
    comparison!(sub(x: 0 as f32, y: 1 as f32) -> f32 = x - y),
    comparison!(mul(x: 0 as f32, y: 1 as f32) -> f32 = x * y),
    comparison!(div(x: 0 as f32, y: 1 as f32) -> f32 = x / y),
    comparison!(fma(a: 0 as f32, b: 1 as f32, c: 2 as f32) -> f32 = a.mul_add(b, c)),
    comparison!(sqrt(x: 0 as f32) -> f32 = x.sqrt()),
    comparison!(to_int(x: 0 as f32) -> i32 = x as i32),
    comparison!(to_uint(x: 0 as f32) -> u32 = x as u32),
    comparison!(to_float(x: 0 as i32) -> f32 = x as f32),
    comparison!(to_float(x: 0 as u32) -> f32 = x as f32),
];

/// Random bits, with some made to tie, to cancel, or to be subnormal or special.
fn seeded(block: u64) -> [[f32; BLOCK]; 3] {
    let mut random = fastrand::Rng::with_seed(block);
    let mut beside = |near: f32| {
        let (bits, choice, near) = (random.u32(..), random.u32(..), near.to_bits());
        let few_digits = bits & (u32::MAX << (choice >> 8 & 31).min(23));
        f32::from_bits(match choice % 8 {
            0 | 1 => bits,
            2 => few_digits,
            3 => few_digits & 0x81ff_ffff,
            4 => few_digits & 0x87ff_ffff | 0x3800_0000,
            5 => (near ^ (bits & 0x8000_0000)).wrapping_add(bits & 7).wrapping_sub(4),
            6 => (near & 0x7f80_0000 | few_digits & 0x807f_ffff)
                .wrapping_sub((choice >> 16 & 31) << 23),
            _ => {
                bits & 0x8000_0000
                    | [0, 1, 0x3f80_0000, 0x7f7f_ffff, 0x7f80_0000, few_digits]
                        [choice as usize / 8 % 6]
            }
        })
    };
    let first = [1.0; BLOCK].map(&mut beside);
    let second = first.map(&mut beside);
    [first, second, std::array::from_fn(|at| beside(first[at] * second[at]))]
}

/// The first arguments that disagree among `count`: every bit pattern in turn, or else seeded ones.
pub fn first_difference(compare: Comparison, is_exhaustive: bool, count: u64) -> Option<[f32; 3]> {
    let threads = thread::available_parallelism().map_or(1, usize::from);
    let of_block = |block: u64| {
        let patterns =
            || [std::array::from_fn(|at| f32::from_bits((block as usize * BLOCK + at) as u32)); 3];
        let args = if is_exhaustive { patterns() } else { seeded(block) };
        compare(&args).map(|at| args.map(|column| column[at]))
    };
    thread::scope(|scope| {
        let share = |first: u64| {
            scope.spawn(move || {
                (first..count.div_ceil(BLOCK as u64)).step_by(threads).find_map(of_block)
            })
        };
        let workers = Vec::from_iter((0..threads as u64).map(share));
        workers.into_iter().find_map(|worker| worker.join().expect("no input panics"))
    })
}

#[test]
fn a_seeded_share_has_the_hardwares_bits() {
    for (name, _, compare) in ALL {
        assert_eq!(first_difference(compare, false, 50_000), None, "{name}");
    }
}
