//! Tests of the operations that need neighbouring pixels or a texture.

mod rows;
mod scene;

use sameshade::Vec4;
use sameshade::pixel::{Fragment, Quad};
use sameshade_values::{Form, Number, Type, Value};

pub use rows::PixelRow;
pub use scene::Scene;

use crate::Native;

/// What generated files import.
pub mod generated {
    pub use sameshade_values::{Form, TextureKind};

    pub use super::{Kind, PixelOperation, PixelOverload, PixelRow, param};
}

/// Everything needed to test one such operation.
pub struct PixelOperation {
    /// Its name in the spec.
    pub name: &'static str,
    /// Its edge rows.
    pub rows: &'static [PixelRow],
    /// Its overloads in every dialect.
    pub overloads: Vec<PixelOverload>,
}

/// How an overload's arguments are made and its results judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// It takes differences between pixels.
    Derivative,
    /// Its result is 1 where it discards the pixel, and otherwise 0.
    Clip,
    /// It debugs two colours, and then outputs zeros.
    Debug,
    /// It filters a texture.
    Sample,
    /// It reads a texel or a size.
    Exact,
}

/// A function of the Rust crate, on quads.
pub struct PixelOverload {
    /// The dialect's module.
    pub dialect: &'static str,
    /// The name in Rust and in headers.
    pub name: &'static str,
    /// What it does.
    pub kind: Kind,
    /// Its texture and the layout of its coordinate, if it takes one.
    pub form: Option<Form<&'static str>>,
    /// What each other parameter is for, and its type.
    pub params: Vec<(&'static str, Type)>,
    /// Calls it.
    pub call: fn(&Io) -> Quad<Value>,
}

/// An entry of [`PixelOverload::params`].
pub fn param<T: Native>(role: &'static str) -> (&'static str, Type) {
    (role, T::TYPE)
}

/// For each parameter, its value at each pixel.
pub type Args = Vec<Quad<Value>>;

/// Supplies a call's arguments, and collects its results.
pub struct Io<'a> {
    /// The textures.
    pub scene: &'a Scene,
    /// The other arguments.
    pub args: &'a [Quad<Value>],
}

type Colours = Quad<Vec4<f32>>;

impl Io<'_> {
    /// The argument at `index`.
    pub fn arg<T: Native>(&self, index: usize) -> Quad<T> {
        Quad::from_fn(|pixel| T::read(&self.args[index][pixel].numbers))
    }

    /// A call's results.
    pub fn give<T: Native>(&self, results: Quad<T>) -> Quad<Value> {
        results.map(T::to_value)
    }

    /// The results of a [`Kind::Clip`].
    pub fn discards(&self, clip: impl FnOnce(&mut Fragment)) -> Quad<Value> {
        let mut fragment = Fragment::new(0, 0);
        clip(&mut fragment);
        self.give(fragment.is_helper().map(f32::from))
    }

    /// The results of a [`Kind::Debug`].
    pub fn debugs(
        &self,
        debug: fn(&mut Fragment, Colours),
        output: fn(&mut Fragment, Colours, bool) -> Colours,
    ) -> Quad<Value> {
        let mut fragment = Fragment::new(0, 0);
        (0..2).for_each(|index| debug(&mut fragment, self.arg(index)));
        self.give(output(&mut fragment, Quad::default(), self.arg(2)[0]))
    }
}

impl PixelOverload {
    /// Like `cg::tex2D(sampler2D, vec<f32, 2>)`.
    pub fn describe(&self) -> String {
        let texture = self.form.iter().map(Form::sampler_name);
        let types = Vec::from_iter(texture.chain(self.params.iter().map(|(_, ty)| ty.to_string())));
        format!("{}::{}({})", self.dialect, self.name, types.join(", "))
    }

    /// The arguments that `number` gives for each parameter's role, pixel and component.
    pub fn args(&self, mut number: impl FnMut(&str, usize, usize) -> f32) -> Args {
        let quad = |&(role, ty): &(&str, Type)| {
            Quad::from_fn(|pixel| {
                Value::from_fn(ty.shape, |at| {
                    Number::from_f64(ty.scalar, number(role, pixel, at).into())
                })
            })
        };
        self.params.iter().map(quad).collect()
    }
}

impl PixelOperation {
    /// Panics unless each row serves some overload, and holds for all that it serves.
    pub fn assert_rows_hold(&self) {
        for row in self.rows {
            let (scene, mut served) = (Scene::probe(row.sampler()), 0);
            for overload in &self.overloads {
                for (args, expected) in row.trials(overload) {
                    let got = (overload.call)(&Io { scene: &scene, args: &args });
                    let is_right = |(pixel, numbers): (usize, &Vec<f32>)| {
                        let got = got[pixel].numbers.iter().map(|number| number.to_f64() as f32);
                        let is_near = |(a, b): (f32, &f32)| {
                            a == *b || (a - b).abs() < 1e-4 || (a.is_nan() && b.is_nan())
                        };
                        got.zip(numbers.iter().cycle()).all(is_near)
                    };
                    let is_right = expected.iter().enumerate().all(is_right);
                    assert!(
                        is_right,
                        "{} gave {} for {:?}",
                        overload.describe(),
                        Value::list(&got.to_array()),
                        row.cells
                    );
                    served += 1;
                }
            }
            assert!(served > 0, "no overload of `{}` takes {:?}", self.name, row.cells);
        }
    }

    /// Panics if any mix of extreme arguments makes a call panic, or a lookup leave the texels' range.
    pub fn try_wild_values(&self) {
        let wild = [
            0.0,
            -0.0,
            0.3,
            -1.0,
            1.0,
            1e-40,
            7.5,
            -3e7,
            9e8,
            3e9,
            f32::MAX,
            f32::MIN,
            f32::INFINITY,
            f32::NEG_INFINITY,
            f32::NAN,
        ];
        let mut random = fastrand::Rng::with_seed(6);
        for scene in Scene::samplers().map(Scene::probe) {
            for overload in self.overloads.iter().cycle().take(20 * self.overloads.len()) {
                let args = overload.args(|_, _, _| wild[random.usize(..wild.len())]);
                let got = (overload.call)(&Io { scene: &scene, args: &args }).to_array();
                let is_texel = |number: &Number| (-1e-4..5.0001).contains(&number.to_f64());
                let is_defined = overload.form.is_none()
                    || got.iter().flat_map(|value| &value.numbers).all(is_texel);
                assert!(is_defined, "{} gave {}", overload.describe(), Value::list(&got));
            }
        }
    }
}
