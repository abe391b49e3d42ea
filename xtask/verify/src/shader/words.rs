//! Values as the words of a buffer.

use sameshade_values::{Number, Scalar, Type, Value};

pub fn count(ty: Type) -> usize {
    ty.shape.count() * if ty.scalar.bits() == 64 { 2 } else { 1 }
}

pub fn total(types: &[Type]) -> usize {
    types.iter().copied().map(count).sum()
}

pub fn of(number: Number) -> impl Iterator<Item = u32> {
    let bits = match number.scalar() {
        Scalar::F16 => number.cast(Scalar::F32).bits(),
        _ => number.bits(),
    };
    [bits as u32, (bits >> 32) as u32].into_iter().take(count(number.scalar().into()))
}

pub fn read(types: &[Type], words: &[u32]) -> Vec<Value> {
    let mut words = words.iter().map(|word| u64::from(*word));
    let mut word = || words.next().expect("the buffer holds every result");
    let mut number = |scalar: Scalar| match scalar {
        Scalar::F16 => Number::from_bits(Scalar::F32, word()).cast(scalar),
        Scalar::F64 | Scalar::I64 | Scalar::U64 => Number::from_bits(scalar, word() | word() << 32),
        _ => Number::from_bits(scalar, word()),
    };
    types.iter().map(|ty| Value::from_fn(ty.shape, |_| number(ty.scalar))).collect()
}
