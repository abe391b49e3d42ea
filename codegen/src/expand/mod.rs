//! Step 3: from each dialect's names to its overloads, and to where each stands in each target.

mod conflicts;
mod integers;
mod lookalikes;
mod pixel;
mod reach;

use std::collections::BTreeMap;

use sameshade_values::{Scalar, Shape, Type, Value};

pub use lookalikes::Standing;
pub use pixel::PixelOverload;

use crate::check::{Case, Program};
use crate::diagnostics::Diagnostics;
use crate::ir::InstanceId;
use crate::spec::{Dialect, Name, Operation, ShapeKind, Target, WholeSlice};

/// Everything that the targets are generated from.
pub struct Catalog<'s> {
    pub program: Program<'s>,
    /// In the order of operations, and then of their names.
    pub overloads: Vec<Overload<'s>>,
    pub pixel_overloads: Vec<PixelOverload<'s>>,
}

/// One function of one dialect, with concrete types.
pub struct Overload<'s> {
    pub dialect: &'s Dialect,
    pub operation: &'s Operation,
    pub operation_index: usize,
    pub name: &'s Name,
    pub instance: InstanceId,
    /// The type parameter's value.
    pub key: Scalar,
    /// The shape that a per-component instance is applied to.
    pub lift: Shape,
    /// In the dialect's order. A scalar may stand for the instance's vector of one.
    pub params: Vec<Type>,
    pub results: Vec<Type>,
    pub standing: Standing,
}

/// The overloads that share a name in one dialect.
pub struct Function<'c> {
    pub name: &'c str,
    pub overloads: Vec<&'c Overload<'c>>,
}

impl<'c> Function<'c> {
    /// The forms on slices of whole values that its names ask for.
    pub fn whole_slices(&self) -> Vec<(&'c Name, &'c WholeSlice)> {
        let mut names = Vec::from_iter(self.overloads.iter().map(|overload| overload.name));
        names.dedup_by_key(|name| std::ptr::from_ref(*name));
        names.into_iter().filter_map(|name| Some((name, name.slice.as_ref()?))).collect()
    }
}

impl Overload<'_> {
    pub fn types(&self) -> impl Iterator<Item = Type> + '_ {
        self.params.iter().chain(&self.results).copied()
    }

    /// The optional types that it needs in `target`, or the first type that the target lacks.
    pub fn features(&self, target: &Target) -> Result<Vec<Scalar>, Type> {
        if let Some(missing) = self.types().find(|ty| !target.types.has(*ty)) {
            return Err(missing);
        }
        let is_used = |feature: &Scalar| {
            self.types().any(|ty| target.feature_for(ty.scalar) == Some(*feature))
        };
        Ok(target.features.keys().copied().filter(is_used).collect())
    }

    /// One of its types, as its dialect writes it.
    pub fn spell(&self, ty: Type) -> String {
        self.dialect.types.name(ty).expect("an overload has only its dialect's types")
    }

    /// Like `hlsl::fmod(float3, float)`.
    pub fn describe(&self) -> String {
        let params: Vec<String> = self.params.iter().map(|ty| self.spell(*ty)).collect();
        format!("{}::{}({})", self.dialect.name, self.name.distinct_name, params.join(", "))
    }

    /// A case's arguments and results as this overload takes and gives them, if it has their shapes.
    pub fn present(&self, case: &Case) -> Option<(Vec<Value>, Vec<Value>)> {
        let retype = |values: &[Value], types: &[Type]| -> Option<Vec<Value>> {
            let one = |(value, ty): (&Value, &Type)| {
                let fits = value.shape == ty.shape || (value.shape.count() == 1 && ty.is_scalar());
                fits.then(|| Value {
                    shape: ty.shape,
                    ..value.map(|number| number.cast(ty.scalar))
                })
            };
            values.iter().zip(types).map(one).collect()
        };
        Some((
            retype(&self.name.to_own_order(&case.args), &self.params)?,
            retype(&case.expected, &self.results)?,
        ))
    }
}

impl<'s> Catalog<'s> {
    /// A dialect's functions, sorted by their names in Rust and in headers.
    pub fn functions(&self, dialect: usize) -> Vec<Function<'_>> {
        let mut by_name: BTreeMap<&str, Vec<&Overload>> = BTreeMap::new();
        for overload in self.overloads.iter().filter(|overload| overload.name.dialect == dialect) {
            by_name.entry(&overload.name.distinct_name).or_default().push(overload);
        }
        by_name.into_iter().map(|(name, overloads)| Function { name, overloads }).collect()
    }

    pub fn overloads_of(&self, operation: usize) -> &[Overload<'s>] {
        let before =
            |limit| self.overloads.partition_point(|overload| overload.operation_index < limit);
        &self.overloads[before(operation)..before(operation + 1)]
    }

    /// The cases for an overload's type, whatever their sizes.
    pub fn cases_for(&self, overload: &Overload) -> impl Iterator<Item = &Case> {
        let key = overload.key;
        let cases = self.program.cases[overload.operation_index].iter();
        cases.filter(move |case| self.program.instances[case.instance].key == key)
    }
}

pub fn expand<'s>(program: Program<'s>, diagnostics: &Diagnostics) -> Catalog<'s> {
    let mut overloads = Vec::new();
    for (index, operation) in program.spec.operations.iter().enumerate() {
        for (name, routine) in operation.names.iter().zip(&program.routine_of_name[index]) {
            let own = overloads_of_name(&program, name, *routine);
            if own.is_empty() {
                let title = &program.spec.config.dialects[name.dialect].title;
                let help = "check its `types`, `shapes` and `sizes` against the dialect's types";
                diagnostics.error(
                    name.name.span,
                    format!("this name has no overload in {title}"),
                    help,
                );
            }
            overloads.extend(own);
        }
    }
    lookalikes::mark(&mut overloads);
    let pixel_overloads = pixel::overloads(program.spec);
    pixel::report(&pixel_overloads, &overloads, diagnostics);
    let catalog = Catalog { program, overloads, pixel_overloads };
    conflicts::report(&catalog, diagnostics);
    reach::report(&catalog, diagnostics);
    integers::report(&catalog, diagnostics);
    catalog
}

fn overloads_of_name<'s>(
    program: &Program<'s>,
    name: &'s Name,
    routine: usize,
) -> Vec<Overload<'s>> {
    let (routine, dialect) =
        (&program.routines[routine], &program.spec.config.dialects[name.dialect]);
    let (operation_index, operation) =
        (routine.operation, &program.spec.operations[routine.operation]);
    let mut overloads = Vec::new();
    for (&(key, ref sizes), &instance) in &routine.instances {
        if !name.types.contains(&key) {
            continue;
        }
        let (params, results) = name.signature.types(key, sizes);
        let mut add = |lift, params, results| {
            let overload = Overload {
                dialect,
                operation,
                operation_index,
                name,
                instance,
                key,
                lift,
                params,
                results,
                standing: Standing::Distinct,
            };
            if overload.types().all(|ty| dialect.types.has(ty)) {
                overloads.push(overload);
            }
        };
        let reshape = |types: &[Type], shape: &dyn Fn(usize, Shape) -> Shape| -> Vec<Type> {
            types
                .iter()
                .enumerate()
                .map(|(index, ty)| ty.with_shape(shape(index, ty.shape)))
                .collect()
        };
        if operation.is_per_component() {
            for (lift, form) in lifts(name) {
                let shape = |index, _| if form.contains(&index) { Shape::Scalar } else { lift };
                add(lift, reshape(&params, &shape), reshape(&results, &|_, _| lift));
            }
            continue;
        }
        if name.shapes.contains(&ShapeKind::Scalar)
            && !sizes.is_empty()
            && sizes.values().all(|size| *size == 1)
        {
            let shape = |_, shape| if shape == Shape::Vector(1) { Shape::Scalar } else { shape };
            add(Shape::Scalar, reshape(&params, &shape), reshape(&results, &shape));
        }
        if name.shapes != [ShapeKind::Scalar]
            && sizes.values().all(|size| name.sizes.contains(size))
        {
            add(Shape::Scalar, params, results);
        }
    }
    overloads
}

/// Each shape of a per-component name, with the parameters that stay scalar.
fn lifts(name: &Name) -> impl Iterator<Item = (Shape, &Vec<usize>)> {
    let shapes = name.shapes.iter().flat_map(|kind| kind.shapes());
    let shapes = shapes.filter(|shape| shape.sizes().iter().all(|size| name.sizes.contains(size)));
    shapes.flat_map(|shape| {
        let count = if matches!(shape, Shape::Vector(2..)) { name.forms.len() } else { 1 };
        name.forms[..count].iter().map(move |form| (shape, form))
    })
}
