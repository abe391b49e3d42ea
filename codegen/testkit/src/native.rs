//! Between the crate's Rust types and values as data.

use sameshade::{ColumnMatrix, RowMatrix, Vec1, Vec2, Vec3, Vec4, f16};
use sameshade_values::{Number, Scalar, Shape, Type, Value};

/// A Rust scalar.
pub trait Component: Copy + Default + 'static {
    /// Its type as data.
    const SCALAR: Scalar;
    /// From a number of that type.
    fn from_number(number: Number) -> Self;
    /// As data.
    fn to_number(self) -> Number;
}

macro_rules! components {
    ($($ty:ty: $scalar:ident, |$bits:ident| $from:expr, |$value:ident| $to:expr;)*) => {$(
        impl Component for $ty {
            const SCALAR: Scalar = Scalar::$scalar;

            #[inline]
            fn from_number(number: Number) -> Self {
                let $bits = number.bits();
                $from
            }

            #[inline]
            fn to_number(self) -> Number {
                let $value = self;
                Number::from_bits(Self::SCALAR, $to)
            }
        }
    )*};
}

components! {
    bool: Bool, |bits| bits != 0, |x| x.into();
    f16: F16, |bits| f16::from_bits(bits as u16), |x| x.to_bits().into();
    f32: F32, |bits| f32::from_bits(bits as u32), |x| x.to_bits().into();
    f64: F64, |bits| f64::from_bits(bits), |x| x.to_bits();
    i16: I16, |bits| bits as i16, |x| x as u64;
    u16: U16, |bits| bits as u16, |x| x.into();
    i32: I32, |bits| bits as i32, |x| x as u64;
    u32: U32, |bits| bits as u32, |x| x.into();
    i64: I64, |bits| bits as i64, |x| x as u64;
    u64: U64, |bits| bits, |x| x;
}

/// A Rust scalar, vector or matrix.
pub trait Native: Copy + 'static {
    /// Its type as data.
    const TYPE: Type;
    /// From its components, in constructor order.
    fn read(numbers: &[Number]) -> Self;
    /// Appends its components, in constructor order.
    fn write(self, numbers: &mut Vec<Number>);

    /// As data.
    fn to_value(self) -> Value {
        let mut numbers = Vec::new();
        self.write(&mut numbers);
        Value { shape: Self::TYPE.shape, numbers }
    }
}

impl<T: Component> Native for T {
    const TYPE: Type = Type { scalar: T::SCALAR, shape: Shape::Scalar };

    fn read(numbers: &[Number]) -> Self {
        T::from_number(numbers[0])
    }

    fn write(self, numbers: &mut Vec<Number>) {
        numbers.push(self.to_number());
    }
}

macro_rules! shapes {
    ($($vector:ident $length:literal),*) => {$(
        impl<T: Component> Native for $vector<T> {
            const TYPE: Type = Type { scalar: T::SCALAR, shape: Shape::Vector($length) };

            fn read(numbers: &[Number]) -> Self {
                Self::from_array(std::array::from_fn(|index| T::from_number(numbers[index])))
            }

            fn write(self, numbers: &mut Vec<Number>) {
                numbers.extend(self.to_array().map(T::to_number));
            }
        }

        shapes!(RowMatrix::from_rows of $vector $length);
        shapes!(ColumnMatrix::from_columns of $vector $length);
    )*};
    ($matrix:ident::$build:ident of $vector:ident $length:literal) => {
        impl<T: Component, const N: usize> Native for $matrix<$vector<T>, N> {
            const TYPE: Type = Type { scalar: T::SCALAR, shape: Shape::Matrix(N, $length) };

            fn read(numbers: &[Number]) -> Self {
                Self::$build(std::array::from_fn(|index| Native::read(&numbers[index * $length..])))
            }

            fn write(self, numbers: &mut Vec<Number>) {
                for index in 0..N {
                    self[index].write(numbers);
                }
            }
        }
    };
}

shapes!(Vec1 1, Vec2 2, Vec3 3, Vec4 4);

/// What a function returns: one value, or a tuple of them.
pub trait Results {
    /// Their types as data.
    const TYPES: &[Type];
    /// As data.
    fn to_values(self) -> Vec<Value>;
}

impl<A: Native> Results for A {
    const TYPES: &[Type] = &[A::TYPE];

    fn to_values(self) -> Vec<Value> {
        vec![self.to_value()]
    }
}

/// A function pointer that can be called with values as data.
pub trait Callable: Send + Sync {
    /// The types of its parameters and of its results.
    fn types(&self) -> (&'static [Type], &'static [Type]);
    /// Calls it with arguments of those types.
    fn call(&self, args: &[Value]) -> Vec<Value>;
}

macro_rules! arities {
    ([$($seen:tt)*]) => {};
    ([$($ty:ident $index:tt)*] $next:ident $next_index:tt $($rest:tt)*) => {
        impl<$($ty: Native,)* $next: Native, R: Results> Callable for fn($($ty,)* $next) -> R {
            fn types(&self) -> (&'static [Type], &'static [Type]) {
                (const { &[$($ty::TYPE,)* $next::TYPE] }, R::TYPES)
            }

            fn call(&self, args: &[Value]) -> Vec<Value> {
                self($($ty::read(&args[$index].numbers),)* $next::read(&args[$next_index].numbers)).to_values()
            }
        }

        impl<$($ty: Native,)* $next: Native> Results for ($($ty,)* $next,) {
            const TYPES: &[Type] = &[$($ty::TYPE,)* $next::TYPE];

            fn to_values(self) -> Vec<Value> {
                vec![$(self.$index.to_value(),)* self.$next_index.to_value()]
            }
        }

        arities!([$($ty $index)* $next $next_index] $($rest)*);
    };
}

arities!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10);
