//! The rules of `jarward.mockup.Reflect`, whose operands are `[class, name, receiver, value]`.

use jarward_ir::{Flags, Method, Symbol, Type};
use smallvec::{SmallVec, smallvec};

use super::callee::{Entry, enter_method};
use super::demands::{Arguments, Binding, Demands, EdgeKind, Note, Receiver};
use super::region::{Kind, Origin, Region};
use super::rule::Rule;
use super::{beans, heap};
use crate::budget::Cutoff;
use crate::flow::{CallSite, Reflection};
use crate::outcome::AssumptionKind;
use crate::program::{ClassId, FieldId, MethodId, Program, constructor, object};

/// `Reflect.ANY_METHOD`.
const ANY_METHOD: &str = "*";
/// `Reflect.SETTERS`.
const SETTERS: &str = "<setters>";
/// `Reflect.BUILDERS`.
const BUILDERS: &str = "<builders>";
pub(crate) const RECEIVER: usize = 2;
pub(crate) const VALUE: usize = 3;

/// Applies the rule to all that the operands hold so far.
pub(super) fn reflect(rule: &mut Rule<'_, impl Demands>, call: &CallSite, reflection: Reflection) {
    let names = match reflection {
        Reflection::Initialise | Reflection::Instantiate | Reflection::Copy => smallvec![None],
        _ => rule.constants(1),
    };
    for class in rule.constants(0) {
        let class = class.map(|name| Symbol::new(&name.replace('.', "/")));
        let own_class = class.and_then(|class| rule.program.classes.application_class(class));
        own_class.into_iter().for_each(|class| rule.to.initialise(class));
        for &name in &names {
            let is_resolved = match reflection {
                Reflection::Initialise => class.is_some(),
                Reflection::Copy => copy(rule),
                Reflection::Instantiate => class.filter(|_| own_class.is_some()).is_some_and(|class| {
                    instantiate(rule, call, class);
                    true
                }),
                Reflection::Invoke => match name.map(Symbol::as_str) {
                    Some(SETTERS) => set(rule, call),
                    Some(BUILDERS) => class.is_some_and(|class| build(rule, call, class)),
                    _ => invoke(rule, call, class, name),
                },
                Reflection::Read | Reflection::Write => {
                    access(rule, class, name, reflection == Reflection::Write)
                }
            };
            // With no receiver yet, a member may still be found.
            let may_wait = name.is_some() && rule.tables().set(rule.operand(RECEIVER)).is_empty();
            if is_resolved || may_wait && !rule.to.gives_up_waiting(rule.place) {
                continue;
            }
            if class.is_none() || reflection != Reflection::Instantiate {
                rule.to.note(rule.place, Note::Assumption(AssumptionKind::UnresolvedReflection));
            }
            rule.to.note(rule.place, Note::Unresolved);
            rule.add_unknown_result(Type::Ref(object()));
        }
    }
}

fn entry(receiver: Receiver) -> Entry {
    let binding = Binding { receiver, arguments: Arguments::Spread(VALUE as u16) };
    Entry { kind: EdgeKind::Call, binding, receiver: None, is_built_outside: false }
}

fn instantiate(rule: &mut Rule<'_, impl Demands>, call: &CallSite, class: Symbol) {
    let (program, receiver) = (rule.program, rule.tables().regions.any(class));
    let methods =
        program.classes.code_class(class).into_iter().flat_map(|class| program.classes.methods_of(class));
    for (target, _) in methods.filter(|(_, method)| method.name == constructor() && method.body.is_some()) {
        enter_method(rule, call, target, Entry { receiver, ..entry(Receiver::Created) });
    }
    receiver.into_iter().for_each(|created| rule.to.add(rule.own(), created));
}

fn objects(rule: &Rule<'_, impl Demands>, position: usize) -> Vec<Region> {
    let regions = rule.tables().regions_at(rule.operand_place(position));
    regions.map(|(_, region)| region).filter(|region| region.is_object()).collect()
}

/// Calls the receiver's setters. It is resolved even if there are none.
fn set(rule: &mut Rule<'_, impl Demands>, call: &CallSite) -> bool {
    for region in objects(rule, RECEIVER) {
        note_search(rule, region);
        for setter in beans::active_setters(rule.program, region) {
            enter_method(rule, call, setter, entry(Receiver::Operand(RECEIVER as u16)));
        }
    }
    true
}

/// Builds objects of the class and of its parts, each in a region of its own that nothing else refers to.
fn build(rule: &mut Rule<'_, impl Demands>, call: &CallSite, class: Symbol) -> bool {
    let program = rule.program;
    for class in beans::with_parts(program, &rule.tables().regions, class) {
        let region = rule.own_region(Kind::Site, class);
        let builders = beans::builders(program, region);
        let Some(made) = builders.first().and_then(|_| rule.to.region(region)) else { continue };
        for builder in builders {
            enter_method(rule, call, builder, Entry { receiver: Some(made), ..entry(Receiver::Created) });
        }
    }
    true
}

/// The objects in whose classes to look for a member.
fn owners(
    rule: &Rule<'_, impl Demands>,
    class: Option<Symbol>,
    name: Option<Symbol>,
) -> SmallVec<[Region; 4]> {
    let actual = rule.tables().regions_at(rule.operand_place(RECEIVER)).map(|(_, region)| region);
    let actual = actual.filter(|region| {
        region.is_object()
            && name.is_some()
            && class.is_none_or(|class| rule.program.hierarchy.is_subtype(region.class, class))
    });
    class
        .map(|class| Region { kind: Kind::Site, class, origin: Origin::None })
        .into_iter()
        .chain(actual)
        .collect()
}

fn invoke(
    rule: &mut Rule<'_, impl Demands>,
    call: &CallSite,
    class: Option<Symbol>,
    name: Option<Symbol>,
) -> bool {
    let exact = name.filter(|name| &**name != ANY_METHOD);
    let is_wanted =
        |method: &Method| exact.map_or(method.flags.contains(Flags::PUBLIC), |name| name == method.name);
    let owners = owners(rule, class, name);
    owners.iter().for_each(|&owner| note_search(rule, owner));
    let mut targets: Vec<_> =
        owners.into_iter().flat_map(|owner| methods_named(rule.program, owner, is_wanted)).collect();
    targets.retain(|&target| !rule.program.classes.is_mockup_method(target));
    targets.sort_unstable();
    targets.dedup();
    targets
        .iter()
        .for_each(|&target| enter_method(rule, call, target, entry(Receiver::Operand(RECEIVER as u16))));
    !targets.is_empty()
}

/// The classes below a region's own in which a member is looked for.
fn searched(program: &Program, region: Region) -> Result<&[ClassId], AssumptionKind> {
    match if region.is_any() { program.hierarchy.below(region.class) } else { &[] } {
        below if region.class == object() => Cutoff::Reflected.admit(below),
        below => Ok(below),
    }
}

/// Notes what it takes to look for the members of a region's objects.
pub(super) fn note_search(rule: &mut Rule<'_, impl Demands>, region: Region) {
    if let Err(assumed) = searched(rule.program, region) {
        rule.to.note(rule.place, Note::Assumption(assumed));
    }
}

/// The wanted methods that the objects of a region can have. The rule must [note the search](note_search).
pub(super) fn methods_named(
    program: &Program,
    region: Region,
    wanted: impl Fn(&Method) -> bool,
) -> Vec<MethodId> {
    let subclasses = searched(program, region).unwrap_or_default().iter();
    let classes = subclasses.map(|&below| program.classes.class(below).name).chain([region.class]);
    let mut methods: Vec<_> =
        classes.flat_map(|class| program.resolver.visible_methods(class, &wanted)).collect();
    methods.sort_unstable();
    methods.dedup();
    methods
}

/// The application's fields of a region's objects.
fn application_fields(rule: &mut Rule<'_, impl Demands>, region: Region) -> Vec<FieldId> {
    let program = rule.program;
    let below = if region.is_any() { program.hierarchy.below(region.class) } else { &[] };
    let subclasses = Cutoff::Copied.admit(below).unwrap_or_else(|assumed| {
        rule.to.note(rule.place, Note::Assumption(assumed));
        &[]
    });
    let classes = subclasses.iter().map(|&below| program.classes.class(below).name).chain([region.class]);
    let mut fields: Vec<_> =
        classes.flat_map(|class| program.resolver.instance_fields(class).to_vec()).collect();
    fields.retain(|&field| program.classes.is_application_field(field));
    fields
}

/// Copies between the fields of the same name. Returns whether the targets' classes are known.
fn copy(rule: &mut Rule<'_, impl Demands>) -> bool {
    let program = rule.program;
    let (sources, targets) = (objects(rule, VALUE), objects(rule, RECEIVER));
    let [source_fields, target_fields] = [&sources, &targets].map(|objects| {
        let mut fields: Vec<_> =
            objects.iter().flat_map(|&region| application_fields(rule, region)).collect();
        fields.sort_unstable();
        fields.dedup();
        fields
    });
    let name = |field| program.classes.field(field).map(|(_, declared)| declared.name);
    let is_foreign = |region: &Region| !program.classes.is_application(region.class);
    let computed: Vec<_> =
        sources.iter().flat_map(|&region| beans::computed_properties(program, region)).collect();
    let is_computed =
        |field| name(field).is_some_and(|name| computed.iter().any(|it| it.eq_ignore_ascii_case(&name)));
    let (source_regions, target_regions) = (rule.regions_of(VALUE), rule.regions_of(RECEIVER));
    for field in target_fields {
        for cell in heap::cells(rule, &target_regions, field) {
            let into = rule.tables().written(cell);
            for &namesake in source_fields.iter().filter(|&&other| name(other) == name(field)) {
                rule.to.note(rule.place, Note::Copy(namesake, field));
                heap::load(rule, VALUE, &source_regions, namesake, into);
            }
            if is_computed(field) || sources.iter().any(is_foreign) {
                rule.to.note(rule.place, Note::Fill(field));
                heap::add_outside_value(rule, field, into);
            }
        }
    }
    !targets.iter().any(is_foreign)
}

/// Reads the fields that may be meant, or writes the value to them. Returns whether there are any.
fn access(
    rule: &mut Rule<'_, impl Demands>,
    class: Option<Symbol>,
    name: Option<Symbol>,
    writes: bool,
) -> bool {
    let program = rule.program;
    let mut fields = Vec::new();
    for owner in owners(rule, class, name) {
        for declarer in program
            .hierarchy
            .ancestry(owner.class)
            .order
            .iter()
            .filter_map(|&it| program.classes.application_class(it))
        {
            fields.extend(
                program
                    .classes
                    .fields_of(declarer)
                    .filter(|(_, field)| name.is_none_or(|name| name == field.name)),
            );
        }
    }
    let (regions, value, own) = (rule.regions_of(RECEIVER), rule.operand(VALUE), rule.own());
    for &(field, declared) in &fields {
        rule.to.note(rule.place, Note::Access(field));
        match (declared.flags.contains(Flags::STATIC), writes) {
            (true, true) => heap::store_static(rule, field, value),
            (true, false) => heap::load_static(rule, field, own),
            (false, true) => heap::store(rule, &regions, field, value),
            (false, false) => heap::load(rule, RECEIVER, &regions, field, own),
        }
    }
    !fields.is_empty()
}
