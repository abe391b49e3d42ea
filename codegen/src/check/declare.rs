//! Lists every routine and instance, so that bodies can call each other in any order.

use std::collections::BTreeMap;

use sameshade_values::Scalar;

use super::{Instance, Program, Routine};
use crate::spec::{LARGEST, Spec};
use crate::syntax::{Signature, Sizes};

pub fn declare(spec: &Spec) -> Program<'_> {
    let mut program = Program {
        spec,
        routines: Vec::new(),
        instances: Vec::new(),
        routine_of_name: Vec::new(),
        cases: Vec::new(),
        operation_index: spec.operations.iter().map(|each| each.name.as_str()).zip(0..).collect(),
    };
    for (index, operation) in spec.operations.iter().enumerate() {
        program.add(operation.name.clone(), index, operation.signature.clone(), &operation.types);
    }
    for (index, operation) in spec.operations.iter().enumerate() {
        let mut routines = Vec::new();
        for name in &operation.names {
            let mut signature = name.signature.clone();
            signature.params = name.to_operation_order(&signature.params);
            let converts = signature
                .fields()
                .zip(operation.signature.fields())
                .any(|(a, b)| a.scalar != b.scalar);
            routines.push(if converts {
                let wanted =
                    format!("{}_for_{}", operation.name, spec.config.dialects[name.dialect].name);
                program.add(program.unused_name(wanted), index, signature, &name.types)
            } else {
                index
            });
        }
        program.routine_of_name.push(routines);
    }
    program
}

impl Program<'_> {
    fn unused_name(&self, mut name: String) -> String {
        while self.routines.iter().any(|routine| routine.name == name) {
            name += "_too";
        }
        name
    }

    fn add(
        &mut self,
        name: String,
        operation: usize,
        signature: Signature,
        types: &[Scalar],
    ) -> usize {
        let routine = self.routines.len();
        let mut instances = BTreeMap::new();
        for &key in types {
            for sizes in every_choice(&signature.size_names()) {
                let (params, results) = signature.types(key, &sizes);
                instances.insert((key, sizes.clone()), self.instances.len());
                let (body, native, reference) = (None, BTreeMap::new(), None);
                self.instances.push(Instance {
                    routine,
                    key,
                    sizes,
                    params,
                    results,
                    body,
                    native,
                    reference,
                });
            }
        }
        self.routines.push(Routine {
            name,
            operation,
            signature,
            types: types.to_vec(),
            instances,
        });
        routine
    }
}

fn every_choice(names: &[&str]) -> Vec<Sizes> {
    names.iter().fold(vec![Sizes::new()], |choices, name| {
        let extend = |sizes: &Sizes, size| {
            sizes.clone().into_iter().chain([(name.to_string(), size)]).collect()
        };
        choices.iter().flat_map(|sizes| (1..=LARGEST).map(|size| extend(sizes, size))).collect()
    })
}
