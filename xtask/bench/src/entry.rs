//! One library's way to compute one row, with its own copy of the inputs.

use std::hint::black_box;

use crate::flat::Flat;

/// The floats in an input: few enough for the first-level cache, and a multiple of every width.
pub const FLOATS: usize = 1536;

/// The floats of the first and the second argument. A function of one ignores the second.
pub type Inputs = [Vec<f32>; 2];

/// `count` repeatable floats, spread evenly over a range.
pub fn uniform(seed: u64, count: usize, (low, high): (f32, f32)) -> Vec<f32> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| low + (high - low) * rng.f32()).collect()
}

pub struct Entry {
    pub library: &'static str,
    pub work: Box<dyn Work>,
}

pub trait Work {
    fn run(&mut self);
    /// What the last run wrote.
    fn output(&self) -> Vec<f64>;
}

/// Starts on a page, so that no library is luckier than another with cache lines.
#[repr(align(4096))]
struct Buffer<T>([T; FLOATS]);

impl<T: Flat> Buffer<T> {
    fn new(floats: &[f32]) -> Box<Self> {
        let mut values = floats.chunks_exact(T::WIDTH).map(T::read).cycle();
        Box::new(Self(std::array::from_fn(|_| values.next().expect("at least one value"))))
    }
}

struct Job<A, B, R, F> {
    first: Box<Buffer<A>>,
    second: Box<Buffer<B>>,
    results: Box<Buffer<R>>,
    count: usize,
    function: F,
}

impl<A: Flat, B: Flat, R: Flat, F: Fn(&[A], &[B], &mut [R])> Work for Job<A, B, R, F> {
    fn run(&mut self) {
        let (first, second) = (&self.first.0[..self.count], &self.second.0[..self.count]);
        let results = &mut self.results.0[..self.count];
        apart(&self.function, black_box(first), black_box(second), black_box(results));
    }

    fn output(&self) -> Vec<f64> {
        self.results.0[..self.count].iter().flat_map(|result| result.floats()).collect()
    }
}

/// As parameters, the slices are known not to overlap, as they would be in a user's function.
#[inline(never)]
fn apart<A, B, R>(function: &impl Fn(&[A], &[B], &mut [R]), a: &[A], b: &[B], out: &mut [R]) {
    function(a, b, out);
}

impl Entry {
    /// One call on whole slices.
    pub fn slices<A: Flat, B: Flat, R: Flat>(
        library: &'static str,
        [first, second]: &Inputs,
        function: impl Fn(&[A], &[B], &mut [R]) + 'static,
    ) -> Self {
        let job = Job {
            first: Buffer::new(first),
            second: Buffer::new(second),
            results: Buffer::new(&vec![f32::NAN; R::WIDTH]),
            count: first.len() / A::WIDTH,
            function,
        };
        Self { library, work: Box::new(job) }
    }

    /// A plain loop, which the compiler may optimise as it likes.
    pub fn each<A: Flat, B: Flat, R: Flat>(
        library: &'static str,
        inputs: &Inputs,
        function: impl Fn(A, B) -> R + 'static,
    ) -> Self {
        Self::slices(library, inputs, move |first: &[A], second: &[B], results: &mut [R]| {
            for ((a, b), result) in first.iter().zip(second).zip(results) {
                *result = function(*a, *b);
            }
        })
    }

    /// A loop that cannot be vectorised, which would turn a scalar function into its slice form.
    pub fn one_by_one(
        library: &'static str,
        inputs: &Inputs,
        function: impl Fn(f32, f32) -> f32 + 'static,
    ) -> Self {
        Self::each(library, inputs, move |x, y| {
            black_box(());
            function(x, y)
        })
    }
}

/// The results of `function`, which works in `f64`, for the timed entries to be held against.
pub fn expected<A: Flat, B: Flat, R: Flat>(
    [first, second]: &Inputs,
    function: impl Fn(A, B) -> R,
) -> Vec<f64> {
    let pairs = first.chunks_exact(A::WIDTH).zip(second.chunks_exact(B::WIDTH));
    pairs.flat_map(|(a, b)| function(A::read(a), B::read(b)).floats()).collect()
}
