//! Reads the properties of beans and maps, as expression languages do.

use jarward_ir::{Expr, Operand, Symbol, Type, sym};

use super::binding::{fields, holds_text};
use super::code::Code;
use super::signature::Generic;
use crate::program::string;

/// An operand with its declared type.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) operand: Operand,
    pub(super) ty: Generic,
}

impl Value {
    /// One whose type is not known.
    pub(super) fn any(operand: Operand) -> Self {
        Self { operand, ty: Generic::any() }
    }

    pub(super) fn text_in(operand: Operand) -> Self {
        Self { operand, ty: Type::Ref(string()).into() }
    }

    /// `None` if the declared type does not tell what the property is.
    pub(super) fn property(&self, code: &mut Code, name: &str) -> Option<Self> {
        let (program, class) = (code.program, self.ty.class()?);
        let is_named = |method: &str| {
            method.strip_prefix("get").is_some_and(|rest| rest.eq_ignore_ascii_case(name)) || method == name
        };
        let getters = program.resolver.visible_methods(class, |method| {
            !method.is_static() && method.descriptor.parameters().is_empty() && is_named(&method.name)
        });
        if let Some(&getter) = getters.first() {
            let (_, ty) = Generic::of_method(program.classes.method(getter));
            return Some(Self { operand: code.invoke(getter, self.operand, &[]), ty });
        }
        if let Some((field, declared)) = fields(program, class).find(|(field, _)| field.name.as_str() == name)
        {
            let operand = code.emit(Expr::LoadField { object: Some(self.operand), field: Box::new(field) });
            return Some(Self { operand, ty: Generic::of_field(declared) });
        }
        program.hierarchy.is_subtype(class, sym!("java/util/Map")).then(|| {
            let key = code.text(name);
            self.part(code, "Binding.entry", &[key])
        })
    }

    /// Follows names such as those of `a.b.c` as far as it can. The value reached holds what they name.
    pub(super) fn along<'a>(mut self, code: &mut Code, names: impl IntoIterator<Item = &'a str>) -> Self {
        for name in names {
            let Some(next) = self.property(code, name) else { break };
            self = next;
        }
        self
    }

    /// The number of an element. For what may be a map, the whole stands for its keys.
    pub(super) fn index(&self, code: &mut Code) -> Self {
        let is_listed = |class: Symbol| {
            class.starts_with('[') || code.program.hierarchy.is_subtype(class, sym!("java/lang/Iterable"))
        };
        match self.ty.class().is_some_and(is_listed) {
            true => Self { operand: code.unknown(Type::Int), ty: Type::Int.into() },
            false => self.clone(),
        }
    }

    /// Any element of an array or a collection. Anything else stands for its own elements.
    pub(super) fn element(self, code: &mut Code) -> Self {
        match self.ty.class() {
            Some(class) if class.starts_with('[') => self.part(code, "Binding.component", &[]),
            Some(class) if code.program.hierarchy.is_subtype(class, sym!("java/lang/Iterable")) => {
                self.part(code, "Binding.element", &[])
            }
            _ => Self { ty: Generic::any(), ..self },
        }
    }

    fn part(&self, code: &mut Code, take: &str, arguments: &[Operand]) -> Self {
        let (part, ty) = (code.model(take, &[&[self.operand], arguments].concat()), self.ty.element());
        Self { operand: code.cast(part, ty.erased), ty }
    }

    /// The text that the value, or any part of it, prints as.
    pub(super) fn text(&self, code: &mut Code) -> Operand {
        match self.ty.class() {
            Some(class) if class == string() => self.operand,
            _ if holds_text(code.program, &self.ty) => code.contents(self.operand),
            _ => code.unknown(Type::Ref(string())),
        }
    }
}

/// The names in `a.b.c`; `None` for any other kind of expression.
pub(super) fn path(expression: &str) -> Option<Vec<&str>> {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    expression.split('.').map(|name| is_name(name).then_some(name)).collect()
}

/// The name of a property as it stands in that of its accessor.
pub(super) fn capitalise(name: &str) -> String {
    let mut characters = name.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// The name of a bean or a property, from that of its class or its accessor.
pub(super) fn decapitalise(name: &str) -> String {
    let mut characters = name.chars();
    match (characters.next(), characters.clone().next()) {
        (Some(first), second) if !second.is_some_and(char::is_uppercase) => {
            first.to_lowercase().chain(characters).collect()
        }
        _ => name.to_owned(),
    }
}
