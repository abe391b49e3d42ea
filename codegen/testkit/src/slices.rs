//! Calls a slice form with numbers as data.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use sameshade_values::{Number, Scalar, Type};

use crate::Component;

/// A function's form on slices, for one type.
pub struct SliceForm {
    /// The value of the operation's type parameter.
    pub key: Scalar,
    /// The element type of each input.
    pub params: Vec<Type>,
    /// The element type of each output.
    pub results: Vec<Type>,
    function: fn(&Columns),
}

impl SliceForm {
    /// `function` passes the columns' inputs and outputs to the slice form.
    pub fn new(key: Scalar, params: &[Scalar], results: &[Scalar], function: fn(&Columns)) -> Self {
        let types = |scalars: &[Scalar]| scalars.iter().copied().map(Type::from).collect();
        Self { key, params: types(params), results: types(results), function }
    }

    /// The outputs for equally long inputs.
    pub fn call(&self, inputs: &[Vec<Number>]) -> Vec<Vec<Number>> {
        let columns =
            Columns { inputs, outputs: self.results.iter().map(|_| RefCell::default()).collect() };
        (self.function)(&columns);
        columns.outputs.into_iter().map(RefCell::into_inner).collect()
    }
}

/// The slices of one call.
pub struct Columns<'a> {
    inputs: &'a [Vec<Number>],
    outputs: Vec<RefCell<Vec<Number>>>,
}

impl Columns<'_> {
    /// Input `index` as Rust values.
    pub fn input<T: Component>(&self, index: usize) -> Vec<T> {
        self.inputs[index].iter().copied().map(T::from_number).collect()
    }

    /// A slice that becomes output `index` when it is dropped.
    pub fn output<T: Component>(&self, index: usize) -> impl DerefMut<Target = [T]> {
        // No row's result, so an element that is left unwritten shows.
        let unwritten = T::from_number(Number::from_bits(T::SCALAR, 0x5a5a_5a5a_5a5a_5a5b));
        Output { values: vec![unwritten; self.inputs[0].len()], column: &self.outputs[index] }
    }
}

struct Output<'a, T: Component> {
    values: Vec<T>,
    column: &'a RefCell<Vec<Number>>,
}

impl<T: Component> Deref for Output<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}

impl<T: Component> DerefMut for Output<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.values
    }
}

impl<T: Component> Drop for Output<'_, T> {
    fn drop(&mut self) {
        self.column.replace(self.values.iter().copied().map(T::to_number).collect());
    }
}
