//! From a position along one axis to the texels beside it.

use super::{Filter, Wrap};

/// Stands for a texel of the border.
pub const BORDER: i32 = -1;

/// Two neighbouring texels, and how far the position is from the first toward the second.
#[derive(Clone, Copy)]
pub struct Taps {
    pub texels: [i32; 2],
    pub share: f32,
}

/// For any `x` whose magnitude is below 2³¹. `core` has no `floor`.
#[inline]
fn floor(x: f32) -> i32 {
    let truncated = x as i32;
    truncated - i32::from(x < truncated as f32)
}

/// The texels around `at`, which is in texels and near the texture, before any wrapping.
#[inline]
pub fn unwrapped(at: f32, filter: Filter) -> Taps {
    let centred = if filter == Filter::Linear { at - 0.5 } else { at };
    let first = floor(centred);
    Taps { texels: [first, first + 1], share: centred - first as f32 }
}

/// NaN counts as 0. So does a position too large for its place in a repeating texture to be known.
#[inline]
pub fn wrapped(at: f32, side: u32, wrap: Wrap, filter: Filter) -> Taps {
    let (last, length) = (side as i32 - 1, side as f32);
    let repeats = |period: i32| {
        let at = if at.abs() < 1e9 { at } else { 0.0 };
        let taps = unwrapped(at - period as f32 * floor(at / period as f32) as f32, filter);
        let inside = |texel: i32| match texel {
            ..0 => period - 1,
            _ if texel >= period => (texel - period).min(period - 1),
            _ => texel,
        };
        Taps { texels: taps.texels.map(inside), ..taps }
    };
    let stops = || unwrapped(if at.is_nan() { 0.0 } else { at.clamp(-2.0, length + 2.0) }, filter);
    let change =
        |taps: Taps, change: &dyn Fn(i32) -> i32| Taps { texels: taps.texels.map(change), ..taps };
    match wrap {
        Wrap::Repeat => repeats(last + 1),
        Wrap::Mirror => change(repeats(2 * last + 2), &|texel| texel.min(2 * last + 1 - texel)),
        Wrap::Clamp => change(stops(), &|texel| texel.clamp(0, last)),
        Wrap::Border => {
            change(stops(), &|texel| if (0..=last).contains(&texel) { texel } else { BORDER })
        }
    }
}
