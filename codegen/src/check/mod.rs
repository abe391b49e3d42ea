//! Step 2: types every body for every type it serves, and runs the edge rows through it.

mod body;
mod cycles;
mod declare;
mod edges;
mod evaluate;

use std::collections::BTreeMap;

use sameshade_values::{Scalar, Type};

pub use body::LANGUAGE_FUNCTIONS;
pub use edges::Case;

use crate::diagnostics::Diagnostics;
use crate::ir::{Function, InstanceId};
use crate::spec::{Operation, Spec};
use crate::syntax::{Signature, Sizes};
use body::Mode;

/// A spec with typed bodies.
pub struct Program<'s> {
    pub spec: &'s Spec,
    /// One for each operation, at the operation's index, and then the adapters.
    pub routines: Vec<Routine>,
    pub instances: Vec<Instance>,
    /// For each operation and each of its names, the routine that the name calls.
    pub routine_of_name: Vec<Vec<usize>>,
    /// For each operation, its rows with their types.
    pub cases: Vec<Vec<Case>>,
    operation_index: BTreeMap<&'s str, usize>,
}

/// An operation, or an adapter that gives one a dialect's own argument and result types.
pub struct Routine {
    pub name: String,
    pub operation: usize,
    /// With parameters in the operation's order.
    pub signature: Signature,
    pub types: Vec<Scalar>,
    pub instances: BTreeMap<(Scalar, Sizes), InstanceId>,
}

/// A routine for one type and one choice of sizes.
pub struct Instance {
    pub routine: usize,
    pub key: Scalar,
    pub sizes: Sizes,
    pub params: Vec<Type>,
    pub results: Vec<Type>,
    /// Missing only after an error.
    body: Option<Function>,
    /// By index of target, where the target has the built-ins that the native form calls.
    native: BTreeMap<usize, Function>,
    /// Only for the first type, since real numbers have no width.
    pub reference: Option<Function>,
}

impl Instance {
    /// The body, in a program without errors.
    pub fn body(&self) -> &Function {
        self.body.as_ref().expect("a faulty body stops compilation before lowering")
    }

    /// The body and the native forms.
    pub fn all_forms(&self) -> impl Iterator<Item = &Function> {
        self.body.iter().chain(self.native.values())
    }

    /// What a header for `target` computes.
    pub fn shader_body(&self, target: usize) -> Option<&Function> {
        self.native.get(&target).or(self.body.as_ref())
    }
}

impl<'s> Program<'s> {
    pub fn routine_of(&self, instance: InstanceId) -> &Routine {
        &self.routines[self.instances[instance].routine]
    }

    pub fn operation_of(&self, instance: InstanceId) -> &'s Operation {
        &self.spec.operations[self.routine_of(instance).operation]
    }
}

/// Checks as much as loaded. With `run_rows` off, a body that fails an edge row is let through.
pub fn check<'s>(spec: &'s Spec, run_rows: bool, diagnostics: &Diagnostics) -> Program<'s> {
    let mut program = declare::declare(spec);
    for id in 0..program.instances.len() {
        define(&mut program, id, diagnostics);
    }
    cycles::break_cycles(&mut program, diagnostics);
    let cases = (0..spec.operations.len()).map(|index| edges::cases(&program, index, diagnostics));
    program.cases = cases.collect();
    if run_rows {
        edges::run(&program, diagnostics);
    }
    program
}

fn define(program: &mut Program, id: InstanceId, diagnostics: &Diagnostics) {
    let (instance, operation) = (&program.instances[id], program.operation_of(id));
    let operation_index = program.routine_of(id).operation;
    let is_adapter = instance.routine != operation_index;
    if is_adapter || operation.widen.contains(&instance.key) {
        let key = if is_adapter { instance.key } else { program.spec.config.wider[&instance.key] };
        let callee = program.routines[operation_index].instances[&(key, instance.sizes.clone())];
        program.instances[id].body = Some(body::forward(program, id, callee, diagnostics));
        return;
    }
    let check = |block, mode| body::check(program, id, block, mode, diagnostics).ok();
    let body = operation.body.as_ref().and_then(|block| check(block, Mode::Body));
    let has_key =
        |target: usize| program.spec.config.targets[target].types.has(instance.key.into());
    let native = operation
        .native
        .iter()
        .filter(|(target, _)| has_key(**target) && operation.native_for.contains(&instance.key));
    let native =
        native.filter_map(|(target, block)| Some((*target, check(block, Mode::Native(*target))?)));
    let native = native.collect();
    let reference = operation.reference.as_ref().filter(|_| operation.types[0] == instance.key);
    let reference = reference.and_then(|block| check(block, Mode::Reference));
    let instance = &mut program.instances[id];
    (instance.body, instance.native, instance.reference) = (body, native, reference);
}
