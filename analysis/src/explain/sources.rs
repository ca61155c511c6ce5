//! Which guidelines have nothing to follow, so that they hold of any program.

use rustc_hash::FxHashSet;

use crate::flow::Op;
use crate::guideline::{Builtin, Guideline, Input, WordPart};
use crate::program::Program;
use crate::regions::Regions;
use crate::tag::Letters;

/// For each guideline, whether it follows text from sources, of which the program reaches none.
pub(crate) fn lack_sources(program: &Program, regions: &Regions) -> Vec<bool> {
    let units: FxHashSet<_> =
        regions.reached().map(|instance| regions.instances[instance.index()].unit).collect();
    let nodes = units.into_iter().flat_map(|unit| &regions.units[unit.index()].summary.graph.nodes);
    let rules = nodes.filter_map(|node| match &node.op {
        Op::Call(call) => call.rules.as_ref(),
        op => op.builtins().map(|site| &site.rules),
    });
    let reached: FxHashSet<_> = rules.flat_map(|rules| rules.iter().copied()).collect();
    let takes_input = regions.roots().iter().any(|(root, _)| root.takes_input);
    let lacks = |(index, guideline): (u32, &Guideline)| {
        let roles = Letters::of(guideline);
        let is_source = |builtin: &Builtin| {
            // A sanitizer gives encoded input only where there was some. A source may give it from the start.
            let of_input = |input: &Input| 1 << input.raw | if builtin.otherwise { 0 } else { input.encoded };
            let letters = guideline.input.as_ref().map_or(roles.marks, of_input);
            let is_letter =
                |part: &WordPart| matches!(part, WordPart::Letter(letter) if letters >> letter & 1 == 1);
            builtin.when.is_empty() && builtin.returns.iter().flatten().any(is_letter)
        };
        let own = reached.iter().filter(|rule| rule.guideline == index);
        let has_other_sources =
            if guideline.input.is_some() { takes_input } else { roles.are_literals_sourced };
        guideline.builtins.iter().any(is_source)
            && !has_other_sources
            && !own.map(|&rule| program.builtins.builtin(rule)).any(is_source)
    };
    (0..).zip(program.guidelines.iter()).map(lacks).collect()
}
