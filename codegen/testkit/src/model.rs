//! Measures an operation's error against its reference.

use std::fmt;

use sameshade_values::{Accuracy, Number, Scalar, Value};

use crate::{Component, Device, Domain, Expectation, Inputs, Mix, Real, SliceForm};

/// An operation's real-number meaning, and the slice forms to hold against it.
pub struct Model {
    /// The operation's name in the spec.
    pub name: &'static str,
    /// The bound in Rust.
    pub accuracy: Accuracy,
    /// The range of typical inputs.
    pub domain: Domain,
    /// What the spec says that a full sweep finds.
    pub measured: Option<Measured>,
    /// Takes the named sizes and the arguments' components, and fills in the results'.
    pub reference: fn(&[usize], &[Real], &mut [Real]),
    /// Its `f32` and `f16` slice forms.
    pub subjects: Vec<SliceForm>,
    /// For a function from one `f32` to one: [`largest_error`] with everything inlined.
    pub scan: Option<fn(u32) -> (f64, u32)>,
}

/// The largest error of an `f32` form.
pub struct Measured {
    /// To four decimals.
    pub ulps: f64,
    /// The arguments where it occurs.
    pub at: &'static [&'static str],
}

/// What a run over many inputs found.
#[derive(Clone, Default)]
pub struct Findings {
    /// How many inputs were tried.
    pub count: u64,
    /// How many results were outside the bound.
    pub failures: u64,
    /// The largest error.
    pub ulps: f64,
    /// The arguments where it first occurred.
    pub at: Vec<Number>,
}

impl Findings {
    /// Both runs together. Of equal errors, `self`'s counts as the first.
    pub fn merged(self, other: Self) -> Self {
        let (count, failures) = (self.count + other.count, self.failures + other.failures);
        Self {
            count,
            failures,
            ..if other.ulps > self.ulps || self.at.is_empty() { other } else { self }
        }
    }

    /// Whether the largest error is the stated one, to its four decimals.
    pub fn matches(&self, measured: &Measured) -> bool {
        format!("{:.4}", self.ulps) == format!("{:.4}", measured.ulps)
    }
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let at = Value::list(&Vec::from_iter(self.at.iter().copied().map(Value::from)));
        write!(
            f,
            "{:.4} ULP at ({at}); {} of {} inputs outside the bound",
            self.ulps, self.failures, self.count
        )
    }
}

/// The largest error in ULP on one block of consecutive bit patterns, and the first pattern with it.
#[inline]
pub fn largest_error(
    first: u32,
    function: impl Fn(&[f32], &mut [f32]),
    reference: impl Fn(&[usize], &[Real], &mut [Real]),
) -> (f64, u32) {
    let inputs: [f32; Model::BLOCK as usize] =
        std::array::from_fn(|index| f32::from_bits(first + index as u32));
    let mut outputs = [0.0; Model::BLOCK as usize];
    function(&inputs, &mut outputs);
    let mut largest = (0.0, first);
    for (input, output) in inputs.into_iter().zip(outputs) {
        let mut exact = [Real::default()];
        reference(&[], &[input.to_number().into()], &mut exact);
        let ulps = output.to_number().ulps_from(exact[0].value());
        if ulps > largest.0 {
            largest = (ulps, input.to_bits());
        }
    }
    largest
}

impl Model {
    /// Inputs are measured in blocks of this many.
    pub const BLOCK: u64 = 4096;

    /// Outside its domain, a formula's own overflow is no error of ours.
    pub fn mix(&self) -> Mix {
        if self.accuracy == Accuracy::Formula { Mix::Typical } else { Mix::Everything }
    }

    /// Whether [`Model::measure_patterns`] suits the subject.
    pub fn has_patterns(&self, subject: &SliceForm) -> bool {
        subject.params.len() == 1 && self.mix() == Mix::Everything
    }

    /// Measures one block of the bit patterns that are multiples of `stride`.
    pub fn measure_patterns(&self, subject: &SliceForm, block: u64, stride: u64) -> Findings {
        // The scan only finds the largest error. A block that may have failures is measured in full.
        if let Some(scan) = self.scan.filter(|_| stride == 1 && subject.key == Scalar::F32) {
            let (ulps, at) = scan((block * Self::BLOCK) as u32);
            if ulps <= self.accuracy.ulps() {
                return Findings {
                    count: Self::BLOCK,
                    failures: 0,
                    ulps,
                    at: vec![f32::from_bits(at).to_number()],
                };
            }
        }
        let indexes = block * Self::BLOCK..(block + 1) * Self::BLOCK;
        self.measure(
            subject,
            &[indexes
                .map(|index| Number::from_bits(subject.params[0].scalar, index * stride))
                .collect()],
        )
    }

    /// Measures the block of seeded inputs with this number.
    pub fn measure_seeded(&self, subject: &SliceForm, block: u64) -> Findings {
        // One rare value sends its neighbours down the scalar path, so some blocks have none.
        let mut inputs =
            Inputs::new(block, if block.is_multiple_of(8) { Mix::Typical } else { self.mix() });
        let columns = subject.params.iter().zip(self.domain);
        let columns = columns.map(|(ty, range)| {
            (0..Self::BLOCK).map(|_| inputs.number(ty.scalar, *range)).collect()
        });
        self.measure(subject, &Vec::from_iter(columns))
    }

    fn measure(&self, subject: &SliceForm, inputs: &[Vec<Number>]) -> Findings {
        let outputs = subject.call(inputs);
        let (mut args, mut exact) =
            (vec![Real::default(); inputs.len()], vec![Real::default(); outputs.len()]);
        let (mut failures, mut largest, mut largest_at) = (0, 0.0, 0);
        for index in 0..inputs[0].len() {
            args.iter_mut().zip(inputs).for_each(|(arg, column)| *arg = column[index].into());
            (self.reference)(&[], &args, &mut exact);
            for (column, exact) in outputs.iter().zip(&exact) {
                let ulps = column[index].ulps_from(exact.value());
                if ulps > largest {
                    (largest, largest_at) = (ulps, index);
                }
                if ulps > self.accuracy.ulps()
                    && !Expectation::Reference(*exact).admits(
                        column[index],
                        self.accuracy,
                        Device::Cpu,
                    )
                {
                    failures += 1;
                }
            }
        }
        let at = inputs.iter().map(|column| column[largest_at]).collect();
        Findings { count: inputs[0].len() as u64, failures, ulps: largest, at }
    }

    /// Checks every `f16`, a stride of `f32`, seeded inputs, and the spec's measured maximum.
    #[track_caller]
    pub fn assert_accurate(&self) {
        /// A prime, so that the low bits take every value.
        const F32_STRIDE: u64 = 1021;
        const SEEDED_BLOCKS: u64 = 256;
        for subject in &self.subjects {
            let scalar = subject.params[0].scalar;
            let stride = if scalar.bits() == 16 { 1 } else { F32_STRIDE };
            let blocks = if self.has_patterns(subject) {
                (1_u64 << scalar.bits()).div_ceil(stride * Self::BLOCK)
            } else {
                0
            };
            let patterns = (0..blocks).map(|block| self.measure_patterns(subject, block, stride));
            let seeded = (0..SEEDED_BLOCKS).map(|block| self.measure_seeded(subject, block));
            let found = patterns.chain(seeded).fold(Findings::default(), Findings::merged);
            assert!(
                found.failures == 0,
                "{} in {scalar} should be {}: {found}",
                self.name,
                self.accuracy
            );

            if let Some(measured) = self.measured.as_ref().filter(|_| subject.key == Scalar::F32) {
                let args = measured.at.iter().zip(&subject.params);
                let args = args.map(|(text, ty)| {
                    vec![Number::parse(ty.scalar, text).expect("the spec has been checked")]
                });
                let worst = self.measure(subject, &Vec::from_iter(args));
                let holds = worst.matches(measured)
                    && worst.clone().merged(found.clone()).matches(measured);
                assert!(
                    holds,
                    "`measured` is stale for {}; run `cargo xtask sweep {0}`\nthere: {worst}\nelsewhere: {found}",
                    self.name
                );
            }
        }
    }
}
