//! A base class that makes a container for each of its objects has one allocation site for those of all subclasses.
//! What one subclass puts in, every other would get out. So the methods that handle the container are kept apart by
//! the class of its owner, and so are the iterators and other inner objects that they make.

use jarward_ir::{Field, Flags, Symbol};

use crate::budget::Bound;
use crate::flow::{Graph, Op};
use crate::program::{ClassId, MethodId, Program};

/// How a method comes by such a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heritage {
    /// Its receiver has it.
    Own,
    /// The object that made its receiver has it.
    Outer,
}

impl Heritage {
    pub(super) fn of(program: &Program, method: MethodId, graph: &Graph) -> Option<Self> {
        if program.classes.is_mockup_method(method)
            || program.classes.method(method).is_static()
            || !Bound::SplitNodes.allows(graph.nodes.len())
        {
            return None;
        }
        let class = program.classes.locate(method).0;
        if is_inner(program, class) {
            return Some(Self::Outer);
        }
        let handles = |op: &Op| match *op {
            Op::Load(field) | Op::Store(field) => {
                program.classes.field(field).is_some_and(|(owner, it)| owner == class && is_container(program, it))
            }
            Op::New(made) => program.classes.application_class(made).is_some_and(|it| is_inner(program, it)),
            _ => false,
        };
        (hands_down(program, class) && graph.nodes.iter().any(|node| handles(&node.op))).then_some(Self::Own)
    }
}

fn is_container(program: &Program, field: &Field) -> bool {
    let is_of_library = |class: Symbol| {
        !program.classes.is_application(class)
            && !program.hierarchy.is_text_class(class)
            && program.hierarchy.ancestry(class).is_interface
    };
    field.flags.contains(Flags::FINAL) && !field.flags.contains(Flags::STATIC) && field.ty.class().is_some_and(is_of_library)
}

/// Whether a class has a container and a few subclasses.
fn hands_down(program: &Program, class: ClassId) -> bool {
    let declared = program.classes.class(class);
    let heirs = || program.hierarchy.below(declared.name).iter().filter(|&&it| program.hierarchy.is_concrete(it));
    declared.fields.iter().any(|field| is_container(program, field))
        && heirs().nth(1).is_some()
        && Bound::Contexts.allows(heirs().count())
}

/// Whether the objects of a class know the one that made them, and that is of a class which hands a container down.
fn is_inner(program: &Program, class: ClassId) -> bool {
    let fields = program.classes.class(class).fields.iter();
    let outers = fields.filter(|it| it.flags.contains(Flags::SYNTHETIC) && it.name.starts_with("this$"));
    outers
        .filter_map(|field| program.classes.application_class(field.ty.class()?))
        .any(|outer| hands_down(program, outer))
}
