//! Makes the values that a framework takes from a request, narrowed by their routes and by Bean Validation.

use jarward_ir::{Annotation, CallKind, Constant, Expr, Field, FieldRef, Flags, Operand, Symbol, Type};

use super::code::Code;
use super::signature::Generic;
use super::{Survey, validators};
use crate::budget::Bound;
use crate::program::{Program, object, string};

/// Whether a value of the type can hold text of a client's choice.
pub(super) fn holds_text(program: &Program, ty: &Generic) -> bool {
    let Some(class) = ty.class() else { return ty.erased == Type::Char };
    match Type::element_of(class) {
        Some(Type::Byte) => true,
        Some(element) => {
            element.class().is_some_and(|class| class.starts_with('['))
                || holds_text(program, &element.into())
        }
        None if class.starts_with("java/util/") && !ty.arguments().is_empty() => {
            ty.arguments().iter().any(|argument| holds_text(program, argument))
        }
        None => {
            !program.is_below(ty.erased, &program.frameworks.roles.strict)
                && !program.hierarchy.is_enum(class)
        }
    }
}

/// The constraints that the framework enforces before it hands a value over.
#[derive(Clone, Copy, Default)]
pub(super) struct Validation<'a> {
    /// The annotations of the value itself.
    pub(super) constraints: &'a [Annotation],
    /// Whether those of its fields hold too.
    pub(super) is_deep: bool,
    /// What its route makes it match.
    pub(super) routed: Option<Symbol>,
}

/// One part of a request.
pub(super) struct Binder<'a> {
    pub(super) survey: &'a Survey<'a>,
    /// The mockup method that makes an object of a given class from it. Reports name it as the source.
    pub(super) source: &'a str,
}

impl Binder<'_> {
    /// A value from the request; `None` if its type can hold no input.
    pub(super) fn bind(&self, code: &mut Code, ty: &Generic, validation: Validation) -> Option<Operand> {
        self.build(code, ty);
        self.bind_within(code, ty, validation, Bound::ValidatedDepth.limit())
    }

    /// Runs the constructors and setters of the application's classes in the type, which see input unchecked.
    fn build(&self, code: &mut Code, ty: &Generic) {
        let Some(class) = ty.class() else { return };
        if class.starts_with('[') {
            self.build(code, &ty.element());
        } else if code.program.classes.is_application(class) && holds_text(code.program, ty) {
            let (name, value) =
                (code.emit(Expr::Constant(Constant::Class(class))), self.input(code, object()));
            code.model("Beans.build", &[name, value]);
        }
        ty.arguments().iter().for_each(|argument| self.build(code, argument));
    }

    fn bind_within(
        &self,
        code: &mut Code,
        ty: &Generic,
        validation: Validation,
        depth: usize,
    ) -> Option<Operand> {
        if !holds_text(code.program, ty) {
            return None;
        }
        let Some(class) = ty.class() else {
            let text = self.input(code, string());
            return Some(code.model("Binding.character", &[text]));
        };
        if validation.is_deep && self.is_constrained(class, depth) {
            return Some(self.validated(code, class, depth));
        }
        let value = self.input(code, class);
        Some(if class == string() { self.narrowed(code, value, validation) } else { value })
    }

    fn narrowed(&self, code: &mut Code, mut text: Operand, validation: Validation) -> Operand {
        let constraints = enforced(validation.constraints);
        for regex in pattern(code.program, constraints).into_iter().chain(validation.routed) {
            let regex = code.text(&regex);
            text = code.model("Binding.matching", &[text, regex]);
        }
        for (class, method) in validators::of_text(self.survey, constraints) {
            let method = code.program.classes.method_ref(method);
            let [validator, context] =
                [Type::Ref(class), method.descriptor.parameters()[1]].map(|it| code.unknown(it));
            let is_valid = code.call(CallKind::Special, method, &[validator, text, context]);
            text = code.model("Binding.accepted", &[is_valid, text]);
        }
        text
    }

    fn input(&self, code: &mut Code, class: Symbol) -> Operand {
        let name = code.emit(Expr::Constant(Constant::Class(class)));
        let value = code.model(self.source, &[name]);
        code.cast(value, Type::Ref(class))
    }

    /// A bean whose fields are bound one by one, since they differ.
    fn validated(&self, code: &mut Code, class: Symbol, depth: usize) -> Operand {
        let bean = code.emit(Expr::New(class));
        for (field, declared) in fields(self.survey.program, class) {
            let constraints = &self.survey.expand(&declared.annotations);
            let validation = Validation {
                constraints,
                is_deep: code.program.frameworks.roles.valid.are_among(constraints),
                routed: None,
            };
            let value = self.bind_within(code, &Generic::of_field(declared), validation, depth - 1);
            let value = value.unwrap_or_else(|| code.unknown(field.ty));
            code.perform(Expr::StoreField { object: Some(bean), field: Box::new(field), value });
        }
        bean
    }

    /// Whether the fields of the class are all known, and a constraint restricts one.
    fn is_constrained(&self, class: Symbol, depth: usize) -> bool {
        let program = self.survey.program;
        let restricts = |(_, field): (_, &Field)| {
            let annotations = self.survey.expand(&field.annotations);
            let nested = field.ty.class().filter(|_| program.frameworks.roles.valid.are_among(&annotations));
            pattern(program, enforced(&annotations)).is_some()
                || !validators::of_text(self.survey, enforced(&annotations)).is_empty()
                || nested.is_some_and(|class| self.is_constrained(class, depth - 1))
        };
        let is_closed = || {
            let base = program
                .classes
                .declaration(program.hierarchy.family(class))
                .and_then(|family| family.superclass);
            self.survey.concrete([class]) == [class]
                && base.is_some_and(|base| base.starts_with("java/lang/"))
        };
        depth > 0
            && program.classes.is_application(class)
            && is_closed()
            && fields(program, class).any(restricts)
    }
}

/// The instance fields that the application declares for a class and its superclasses.
pub(super) fn fields(program: &Program, class: Symbol) -> impl Iterator<Item = (FieldRef, &Field)> {
    let owners: Vec<_> = program
        .hierarchy
        .ancestry(class)
        .order
        .iter()
        .filter_map(|&name| program.classes.application_class(name))
        .collect();
    owners.into_iter().map(|owner| program.classes.class(owner)).flat_map(|owner| {
        let fields = owner.fields.iter().filter(|field| !field.flags.contains(Flags::STATIC));
        fields.map(|field| (FieldRef { class: owner.name, name: field.name, ty: field.ty }, field))
    })
}

/// The constraints, if all of them always apply. A composed one has groups of its own, so any annotation with
/// groups casts doubt.
fn enforced(constraints: &[Annotation]) -> &[Annotation] {
    let casts_doubt =
        |it: &Annotation| !it.values("groups").is_empty() || it.class.ends_with("/ConstraintComposition");
    if constraints.iter().any(casts_doubt) { &[] } else { constraints }
}

/// The expression of a `@Pattern` that means what it says.
fn pattern(program: &Program, annotations: &[Annotation]) -> Option<Symbol> {
    let found = program.frameworks.roles.pattern.find(annotations)?;
    let regex = found.names("regexp").next()?;
    match found.names("flags").map(Symbol::as_str).collect::<Vec<_>>()[..] {
        [] => Some(regex),
        ["CASE_INSENSITIVE"] => Some(Symbol::new(&format!("(?i){regex}"))),
        _ => None,
    }
}
