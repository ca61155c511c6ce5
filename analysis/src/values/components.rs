//! The cycles of the value-flow graph.

use super::graph::{Input, ValueFlow, VertexId};

/// Visits the strongly connected components of the members, each after those of its inputs (Tarjan, 1972).
pub(crate) fn components(
    values: &ValueFlow,
    is_member: &[bool],
    follows: impl Fn(Input) -> bool,
    mut visit: impl FnMut(&[VertexId]),
) {
    const DONE: u32 = u32::MAX;
    // For each vertex on the stack, the lowest position there that it is known to reach, counted from 1.
    let mut lowest: Vec<_> = is_member.iter().map(|&is_member| if is_member { 0 } else { DONE }).collect();
    let (mut stack, mut path) = (Vec::new(), Vec::new());
    for root in values.ids() {
        let mut next = Some(root).filter(|root| lowest[root.index()] == 0);
        loop {
            if let Some(vertex) = next.take() {
                stack.push(vertex);
                lowest[vertex.index()] = stack.len() as u32;
                path.push((vertex, stack.len() as u32, values.inputs(vertex)));
            }
            let Some((vertex, position, inputs)) = path.last_mut() else { break };
            match inputs.split_first() {
                Some((&input, rest)) if !follows(input) => *inputs = rest,
                Some((input, _)) if lowest[input.from.index()] == 0 => next = Some(input.from),
                Some((input, rest)) => {
                    lowest[vertex.index()] = lowest[vertex.index()].min(lowest[input.from.index()]);
                    *inputs = rest;
                }
                None => {
                    if lowest[vertex.index()] == *position {
                        let first = *position as usize - 1;
                        visit(&stack[first..]);
                        stack.drain(first..).for_each(|member| lowest[member.index()] = DONE);
                    }
                    path.pop();
                }
            }
        }
    }
}
