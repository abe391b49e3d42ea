//! Every overload must be within reach of a test, and of each target that has its types.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use sameshade_values::{Shape, Type};

use super::{Catalog, Overload};
use crate::check::Program;
use crate::diagnostics::Diagnostics;
use crate::ir::{self, InstanceId, Visited};

pub fn report(catalog: &Catalog, diagnostics: &Diagnostics) {
    catalog.overloads.iter().for_each(|overload| require_row(catalog, overload, diagnostics));
    for (index, target) in catalog.program.spec.config.targets.iter().enumerate() {
        let mut usage = Usage { program: &catalog.program, target: index, known: HashMap::new() };
        for overload in &catalog.overloads {
            let Ok(features) = overload.features(target) else { continue };
            let is_usable = |ty: &Type| {
                // A header writes a vector of one as a scalar.
                let written = if ty.shape == Shape::Vector(1) { ty.scalar.into() } else { *ty };
                target.types.has(written)
                    && target
                        .feature_for(ty.scalar)
                        .is_none_or(|feature| features.contains(&feature))
            };
            if let Some(ty) = usage.of(overload.instance).iter().find(|ty| !is_usable(ty)) {
                let message = format!(
                    "`{}` computes with `{ty}`, which its {} header cannot use",
                    overload.describe(),
                    target.title
                );
                let help = "add a `native` form that does without it";
                let span = overload
                    .operation
                    .body
                    .as_ref()
                    .map_or(overload.operation.span, |body| body.span);
                diagnostics.error_about("native", span, message, help);
            }
        }
    }
}

fn require_row(catalog: &Catalog, overload: &Overload, diagnostics: &Diagnostics) {
    let (program, operation) = (&catalog.program, overload.operation);
    let mut rows_with_a_type: Vec<usize> =
        program.cases[overload.operation_index].iter().map(|case| case.row).collect();
    rows_with_a_type.dedup();
    if operation.rows.is_empty() || rows_with_a_type.len() < operation.rows.len() {
        // Those have been reported, and may be the rows that were meant to serve.
        return;
    }
    let sizes = &program.instances[overload.instance].sizes;
    let serves =
        |own: (&usize, &usize)| own.0 == own.1 || (own.0 < own.1 && operation.padding.is_some());
    let mut cases = catalog.cases_for(overload);
    if !cases
        .any(|case| program.instances[case.instance].sizes.values().zip(sizes.values()).all(serves))
    {
        let help = match sizes.is_empty() {
            true => format!("add a row whose values fit `{}`", overload.key),
            false => format!(
                "add a row of those sizes for `{}`, or `padding` to reuse a smaller one",
                overload.key
            ),
        };
        diagnostics.error_about(
            "untested",
            operation.signature.span,
            format!("no edge row tests `{}`", overload.describe()),
            help,
        );
    }
}

/// The types that instances compute with in one target, those of their callees included.
struct Usage<'a> {
    program: &'a Program<'a>,
    target: usize,
    known: HashMap<InstanceId, Rc<BTreeSet<Type>>>,
}

impl Usage<'_> {
    fn of(&mut self, instance: InstanceId) -> Rc<BTreeSet<Type>> {
        if let Some(types) = self.known.get(&instance) {
            return Rc::clone(types);
        }
        let mut types = BTreeSet::new();
        if let Some(function) = self.program.instances[instance].shader_body(self.target) {
            ir::walk(&function.body, &mut |visited| {
                if let Visited::Expr(expr) = visited {
                    types.insert(expr.ty);
                }
                if let Some(callee) = visited.callee() {
                    types.extend(self.of(callee).iter());
                }
            });
        }
        Rc::clone(self.known.entry(instance).or_insert(Rc::new(types)))
    }
}
