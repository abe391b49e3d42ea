//! Shaders cannot recurse, so no instance may reach itself.

use super::Program;
use crate::diagnostics::Diagnostics;
use crate::ir::{self, Function, InstanceId};

/// Later steps recurse along calls.
const DEEPEST: usize = 64;
/// Shader compilers inline every call, and so does the Rust for lanes.
const MOST_INLINED: usize = 1_000_000;

#[derive(Clone, Copy)]
enum State {
    Unseen,
    OnPath,
    Done(Extent),
}

#[derive(Clone, Copy, Default)]
struct Extent {
    /// The length of the longest chain of calls from here.
    depth: usize,
    /// The expressions, with every call inlined.
    size: usize,
}

/// Reports each cycle and each chain that is too deep or too large, and drops a body to end it.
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
                    let mut extent = extent(program, id, target, &states);
                    let fault = match extent {
                        _ if extent.depth > DEEPEST => {
                            Some(format!("calls from here nest more than {DEEPEST} deep"))
                        }
                        _ if extent.size > MOST_INLINED => Some(format!(
                            "with its calls inlined, this has more than {MOST_INLINED} expressions"
                        )),
                        _ => None,
                    };
                    if let Some(message) = fault {
                        reject(
                            program,
                            id,
                            &message,
                            "make fewer calls, or use a loop",
                            diagnostics,
                        );
                        extent = Extent::default();
                    }
                    states[id] = State::Done(extent);
                }
            }
            next = path.last_mut().and_then(|(_, pending)| pending.pop());
        }
    }
}

fn form<'p>(program: &'p Program, id: InstanceId, target: Option<usize>) -> Option<&'p Function> {
    let instance = &program.instances[id];
    target.map_or(instance.body.as_ref(), |target| instance.shader_body(target))
}

fn callees(program: &Program, id: InstanceId, target: Option<usize>) -> Vec<InstanceId> {
    form(program, id, target).map(Function::callees).unwrap_or_default()
}

fn extent(program: &Program, id: InstanceId, target: Option<usize>, states: &[State]) -> Extent {
    let mut whole = Extent { depth: 1, size: 0 };
    ir::walk(form(program, id, target).map_or(&[], |form| &form.body), &mut |visited| {
        whole.size += 1;
        if let Some(State::Done(callee)) = visited.callee().map(|callee| states[callee]) {
            whole =
                Extent { depth: whole.depth.max(callee.depth + 1), size: whole.size + callee.size };
        }
    });
    whole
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
