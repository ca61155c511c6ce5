//! Prints the value-flow graph for tests: a line for each vertex, with its rule and its inputs.
//!
//! An input that crosses a call ends in `/`, and one that is widened in `?`.

use std::fmt;

use super::graph::{ValueFlow, VertexId};
use super::point::{Point, Port, Rule};
use crate::program::Program;
use crate::regions::Regions;

impl ValueFlow {
    pub(crate) fn display<'a>(
        &'a self,
        program: &'a Program,
        regions: &'a Regions,
    ) -> impl fmt::Display + 'a {
        let name = move |vertex: VertexId| {
            let method = self.instance(vertex).map(|instance| regions.unit(instance).unit.name(program).name);
            let prefix = method.map_or(String::new(), |method| format!("{method}:"));
            format!("{prefix}{}", name(program, regions, self.point(vertex)))
        };
        fmt::from_fn(move |f| {
            for vertex in self.ids().filter(|&vertex| vertex > VertexId::UNKNOWN) {
                write!(f, "{} {}", name(vertex), if self.rule(vertex) == Rule::Join { "<-" } else { "of" })?;
                for input in self.inputs(vertex) {
                    let [via, widened] = [(input.via().is_some(), "/"), (input.widening.is_some(), "?")]
                        .map(|(is, mark)| if is { mark } else { "" });
                    write!(f, " {}{via}{widened}", name(input.from))?;
                }
                writeln!(f)?;
            }
            Ok(())
        })
    }
}

fn name(program: &Program, regions: &Regions, point: Point) -> String {
    let debug = if let Point::Node(place) = point {
        format!("{:?}", regions.op(place))
    } else {
        format!("{point:?}")
    };
    let kind = debug.split('(').next().unwrap_or_default().to_lowercase();
    match (point, point.field(regions)) {
        (Point::Out(_, Port::Thrown(_)), _) => "thrown".into(),
        (_, Some(field)) => format!("{kind}({})", program.classes.field_name(field)),
        _ => kind,
    }
}
