//! Shaders cannot recurse, so no instance may reach itself.

use super::Program;
use crate::diagnostics::Diagnostics;
use crate::ir::{Function, InstanceId};

/// Later steps recurse along calls.
const DEEPEST: usize = 64;

#[derive(Clone, Copy)]
enum State {
    Unseen,
    OnPath,
    /// With the length of the longest chain of calls from here.
    Done(usize),
}

/// Reports each cycle and each chain that is too deep, and drops a body to end it.
pub fn break_cycles(program: &mut Program, diagnostics: &Diagnostics) {
    // A native form may call what calls its body, so each target has a graph of its own.
    for target in [None].into_iter().chain((0..program.spec.config.targets.len()).map(Some)) {
        break_cycles_in(program, target, diagnostics);
    }
}

fn break_cycles_in(program: &mut Program, target: Option<usize>, diagnostics: &Diagnostics) {
    let mut states = vec![State::Unseen; program.instances.len()];
    for root in 0..states.len() {
        // Each instance on the path, with the callees still to visit.
        let mut path: Vec<(InstanceId, Vec<InstanceId>)> = Vec::new();
        let mut next = Some(root);
        loop {
            match next.map(|id| (id, states[id])) {
                Some((id, State::Unseen)) => {
                    states[id] = State::OnPath;
                    path.push((id, callees(program, id, target)));
                }
                Some((id, State::OnPath)) => {
                    let ids =
                        path.iter().map(|(id, _)| *id).skip_while(|other| *other != id).chain([id]);
                    let names: Vec<&str> =
                        ids.map(|id| program.routine_of(id).name.as_str()).collect();
                    let message = format!("`{}` calls itself: {}", names[0], names.join(" -> "));
                    reject(program, id, &message, "use a bounded `for` loop instead", diagnostics);
                }
                Some((_, State::Done(_))) => {}
                None => {
                    let Some((id, _)) = path.pop() else { break };
                    let depth_of = |id: InstanceId| {
                        if let State::Done(depth) = states[id] { depth } else { 0 }
                    };
                    let mut depth = 1 + callees(program, id, target)
                        .into_iter()
                        .map(depth_of)
                        .max()
                        .unwrap_or(0);
                    if depth > DEEPEST {
                        let message = format!("calls from here nest more than {DEEPEST} deep");
                        reject(program, id, &message, "merge some of the helpers", diagnostics);
                        depth = 0;
                    }
                    states[id] = State::Done(depth);
                }
            }
            next = path.last_mut().and_then(|(_, pending)| pending.pop());
        }
    }
}

fn callees(program: &Program, id: InstanceId, target: Option<usize>) -> Vec<InstanceId> {
    let instance = &program.instances[id];
    let function = target.map_or(instance.body.as_ref(), |target| instance.shader_body(target));
    function.map(Function::callees).unwrap_or_default()
}

fn reject(
    program: &mut Program,
    id: InstanceId,
    message: &str,
    help: &str,
    diagnostics: &Diagnostics,
) {
    let operation = program.operation_of(id);
    let span = operation.body.as_ref().map_or(operation.span, |body| body.span);
    diagnostics.error_about("cycle", span, message, help);
    program.instances[id].body = None;
    program.instances[id].native.clear();
}
