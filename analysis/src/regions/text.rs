//! The rules of operations on text. They give some text, or a constant where a name may depend on it.

use jarward_ir::{Symbol, Type, sym};

use super::demands::Demands;
use super::region::{Kind, Region, RegionId};
use super::rule::Rule;
use crate::budget::Bound;
use crate::flow::{BuiltinSite, Op, TextOp, position};
use crate::program::is_tracked;
use crate::regex::regex_as_literal;

pub(super) fn start(rule: &mut Rule<'_, impl Demands>) {
    let own = rule.own();
    match rule.op() {
        Op::Retag(site) if may_retag(rule, site) => {
            // Even if the body returns only null.
            let may_be_text = match site.result() {
                Type::Ref(class) => rule.program.hierarchy.text_class_for(class).is_some(),
                other => is_tracked(other),
            };
            may_be_text.then(|| rule.to.add(own, RegionId::TEXT));
        }
        Op::Retag(_) => rule.to.flow(rule.operand(0), own),
        Op::Text(TextOp::Stringify) => rule.to.flow(rule.operand(1), own),
        Op::Text(TextOp::Contents | TextOp::ClassOf) => {}
        Op::Concat | Op::Text(TextOp::Replace | TextOp::ReplacePattern | TextOp::Property) => {
            update(rule, 0, &[]);
        }
        _ => rule.to.add(own, RegionId::TEXT),
    }
}

pub(super) fn update(rule: &mut Rule<'_, impl Demands>, position: usize, regions: &[RegionId]) {
    let own = rule.own();
    let each = |rule: &mut Rule<'_, _>, map: fn(RegionId, Region) -> [Option<RegionId>; 2]| {
        for &id in regions {
            let mapped = map(id, rule.tables().regions.get(id));
            mapped.into_iter().flatten().for_each(|mapped| Demands::add(rule.to, own, mapped));
        }
    };
    match rule.op() {
        Op::Retag(site) if may_retag(rule, site) => each(rule, |id, region| match region.kind {
            _ if region.is_text() => [Some(RegionId::TEXT), None],
            _ => [Some(id), region.is_object().then_some(RegionId::CARRIER)],
        }),
        Op::Text(TextOp::Contents) => each(rule, |id, region| {
            [Some(if region.is_text() || region.kind == Kind::Null { id } else { RegionId::TEXT }), None]
        }),
        Op::Text(TextOp::Stringify) if position == 0 => {
            each(rule, |id, _| [(id == RegionId::NULL).then_some(id), None]);
        }
        Op::Text(TextOp::ClassOf) => regions.iter().for_each(|&id| class_of(rule, id)),
        Op::Text(TextOp::Property) => property(rule),
        _ if rule.tables().set(own).contains(&RegionId::TEXT) => {}
        Op::Concat => compute(rule, true, |parts| Some(parts.iter().map(|part| part.as_str()).collect())),
        Op::Text(TextOp::Replace) => compute(rule, false, |parts| replace(&parts[0], &parts[1], &parts[2])),
        Op::Text(TextOp::ReplacePattern) => compute(rule, false, |parts| {
            let old = regex_as_literal(&parts[1]).filter(|_| !parts[2].contains(['$', '\\']))?;
            replace(&parts[0], &old, &parts[2])
        }),
        _ => {}
    }
}

/// Whether a builtin may say what the call returns. It does not if literal arguments rule out all its cases.
fn may_retag(rule: &Rule<'_, impl Demands>, site: &BuiltinSite) -> bool {
    let builtins = site.rules.iter().map(|&own| rule.program.builtins.builtin(own));
    builtins.filter(|builtin| !builtin.returns.is_empty()).any(|builtin| {
        builtin.constants.iter().all(|(which, pattern)| {
            match rule.graph.node(rule.operand_place(1 + position(*which)).node).op {
                Op::Literal(text) => pattern.matches(&text),
                _ => true,
            }
        })
    })
}

/// The result is a constant if each operand is one. Where null `is_spelled`, it is the literal "null".
fn compute(
    rule: &mut Rule<'_, impl Demands>,
    is_spelled: bool,
    combine: impl Fn(&[Symbol]) -> Option<String>,
) {
    let (mut parts, mut is_waiting) = (Vec::new(), false);
    for position in 0..rule.operand_count() {
        let mut constants = rule.tables().constants(rule.operand_place(position));
        if is_spelled && rule.tables().set(rule.operand(position)).contains(&RegionId::NULL) {
            constants.push(Some(sym!("null")));
        }
        match constants[..] {
            [] => is_waiting = true,
            [Some(part)] => parts.push(part),
            _ => return rule.to.add(rule.own(), RegionId::TEXT),
        }
    }
    if is_waiting && !rule.to.gives_up_waiting(rule.place) {
        return;
    }
    match (!is_waiting)
        .then(|| combine(&parts))
        .flatten()
        .filter(|text| Bound::ConstantLength.allows(text.len()))
    {
        Some(text) => rule.add_new(rule.own(), Region::literal(Symbol::new(&text))),
        None => rule.to.add(rule.own(), RegionId::TEXT),
    }
}

fn replace(text: &str, old: &str, new: &str) -> Option<String> {
    (!old.is_empty() && Bound::ConstantLength.allows(text.len())).then(|| text.replace(old, new))
}

/// `Text.property`: the values of the key in the properties files, or else the second operand.
fn property(rule: &mut Rule<'_, impl Demands>) {
    for key in rule.constants(0) {
        match key.map_or(&[][..], |key| rule.program.property(key)) {
            [] => rule.to.flow(rule.operand(1), rule.own()),
            values => values.iter().for_each(|&value| rule.add_new(rule.own(), Region::literal(value))),
        }
    }
}

fn class_of(rule: &mut Rule<'_, impl Demands>, id: RegionId) {
    let region = rule.tables().regions.get(id);
    if region.kind == Kind::Site || region.is_any() && rule.program.hierarchy.below(region.class).len() == 1 {
        rule.add_new(rule.own(), Region::literal(Symbol::new(&region.class.replace('/', "."))));
    } else if region.is_object() || region.is_text() {
        rule.to.add(rule.own(), RegionId::TEXT);
    }
}
