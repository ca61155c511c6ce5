//! Words the step that leaves a call unproven.

use super::locations::{method_name, shown_method, site_location};
use crate::decide::{Doubt, Flow, Hop};
use crate::outcome::{Location, Step};
use crate::typing::Rules;
use crate::values::Widening;

/// `sink` stands in where no other place is known.
pub(super) fn of_doubt(rules: Rules, flow: Option<&Flow>, doubt: Doubt, sink: &Location) -> Step {
    let (regions, hops) = (rules.regions, flow.map_or(&[][..], |flow| &flow.hops));
    let place_of = |vertex| {
        let place = regions.in_application(rules.values.point(vertex).place()?)?;
        Some((regions.sites(place).next()?, shown_method(regions.op(place))))
    };
    let behind = if let Doubt::Widened(vertex, _) = doubt { Some(vertex) } else { None };
    let is_made_earlier = matches!(doubt, Doubt::Widened(_, Widening::Parts));
    let (first, rest) = hops.split_at(hops.len().min(usize::from(!is_made_earlier)));
    let vertices = |hops: &[Hop]| hops.iter().map(|hop| hop.vertex).collect::<Vec<_>>();
    let nearest = vertices(first).into_iter().chain(behind).chain(vertices(rest)).find_map(place_of);
    let method = nearest.and_then(|(_, shown)| shown).map_or("a method".into(), method_name);
    let message = match doubt {
        Doubt::Widened(_, Widening::Absorption) => {
            format!("{method} has no model, and is taken to keep its argument")
        }
        Doubt::Widened(_, Widening::Classes) => {
            "the object here can have too many classes, and is taken to have any".into()
        }
        Doubt::Widened(_, Widening::Depth) => {
            "an object is taken to be serialised through any number of fields".into()
        }
        Doubt::Widened(_, Widening::Callbacks) => {
            format!("{method} has no model, and is taken to call any method of its argument")
        }
        Doubt::Widened(_, Widening::Parts) => {
            format!(
                "{method} has no model, and is taken to fill each part of its result with all that it is given"
            )
        }
        Doubt::Widened(_, Widening::Property) => {
            format!("{method} has no model, and is taken to give any property of its object")
        }
        Doubt::Widened(_, Widening::Lookup) => {
            format!("{method} has no model, and is taken to make what it looks up of its argument")
        }
        Doubt::Widened(_, Widening::Address) => {
            format!(
                "{method} has no model, and is taken to put its argument anywhere in the address, as it is"
            )
        }
        Doubt::Widened(_, Widening::Reflection) => {
            "the target of this reflection is not known, and is taken to return its arguments".into()
        }
        Doubt::Budget => "the search ended here; looser limits let it go on".into(),
        Doubt::SharedTyping => "too many different calls lead here, so they share one typing".into(),
    };
    Step {
        location: nearest.map_or_else(|| sink.clone(), |(site, _)| site_location(rules.program, site)),
        message,
    }
}
