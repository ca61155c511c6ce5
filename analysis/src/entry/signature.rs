//! Types with their arguments, read from generic signatures (JVMS 4.7.9.1).

use jarward_ir::{Field, Method, Symbol, Type};

use crate::program::object;

/// A signature that is nested more deeply is ignored, like a malformed one.
const MAX_DEPTH: usize = 16;

/// A type variable counts as its erasure where that is known, and otherwise as `Object`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Generic {
    pub(super) erased: Type,
    arguments: Vec<Generic>,
}

impl From<Type> for Generic {
    fn from(erased: Type) -> Self {
        Self { erased, arguments: Vec::new() }
    }
}

impl Generic {
    pub(super) fn any() -> Self {
        Type::Ref(object()).into()
    }

    pub(super) fn of_field(field: &Field) -> Self {
        let parsed = field.generic_signature.and_then(|signature| parse(&mut signature.as_str(), 0));
        Self { erased: field.ty, ..parsed.unwrap_or_else(Self::any) }
    }

    /// The types of the parameters and of the result.
    pub(super) fn of_method(method: &Method) -> (Vec<Self>, Self) {
        let descriptor = method.descriptor;
        let mut types: Vec<Self> =
            descriptor.parameters().iter().copied().chain([descriptor.result()]).map(Self::from).collect();
        let parsed = method.generic_signature.and_then(|signature| parse_method(signature.as_str()));
        // A constructor's signature may leave out the parameters that the compiler added.
        if let Some(parsed) = parsed.filter(|parsed| parsed.len() == types.len()) {
            types.iter_mut().zip(parsed).for_each(|(ty, parsed)| ty.arguments = parsed.arguments);
        }
        let result = types.pop().unwrap_or_else(Self::any);
        (types, result)
    }

    pub(super) fn class(&self) -> Option<Symbol> {
        self.erased.class()
    }

    pub(super) fn arguments(&self) -> &[Self] {
        &self.arguments
    }

    /// What an array, a collection or a wrapper holds; for a map, the values.
    pub(super) fn element(&self) -> Self {
        let of_array = self.class().and_then(Type::element_of).map(Self::from);
        of_array.or_else(|| self.arguments.last().cloned()).unwrap_or_else(Self::any)
    }
}

/// The parameters and then the result.
fn parse_method(signature: &str) -> Option<Vec<Generic>> {
    let (mut parameters, mut result) = signature.split_once('(')?.1.split_once(')')?;
    let mut types = Vec::new();
    while !parameters.is_empty() {
        types.push(parse(&mut parameters, 0)?);
    }
    types.push(parse(&mut result, 0)?);
    Some(types)
}

/// Takes one type from the start of the text.
fn parse(text: &mut &str, depth: usize) -> Option<Generic> {
    let (first, rest) = text.split_at_checked(1).filter(|_| depth < MAX_DEPTH)?;
    *text = rest;
    match first {
        "*" => Some(Generic::any()),
        "+" => parse(text, depth + 1),
        "-" => parse(text, depth + 1).map(|_| Generic::any()),
        "T" => {
            *text = text.split_once(';')?.1;
            Some(Generic::any())
        }
        "[" => {
            let element = match parse(text, depth + 1)?.erased {
                Type::Ref(class) if class.starts_with('[') => class.to_string(),
                Type::Ref(class) => format!("L{class};"),
                _ => rest[..1].to_owned(),
            };
            Type::parse(&format!("[{element}")).map(Generic::from)
        }
        "L" => parse_class(text, depth),
        primitive => Type::parse(primitive).map(Generic::from),
    }
}

fn parse_class(text: &mut &str, depth: usize) -> Option<Generic> {
    let (mut name, mut arguments) = (String::new(), Vec::new());
    loop {
        let (part, rest) = text.split_at(text.find(['<', ';'])?);
        name.push_str(&part.replace('.', "$"));
        *text = &rest[1..];
        if rest.starts_with(';') {
            return Some(Generic { erased: Type::Ref(Symbol::new(&name)), arguments });
        }
        arguments.clear();
        while !text.starts_with('>') {
            arguments.push(parse(text, depth + 1)?);
        }
        *text = &text[1..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn show(ty: &Generic) -> String {
        let arguments: Vec<_> = ty.arguments.iter().map(show).collect();
        if arguments.is_empty() {
            ty.erased.to_string()
        } else {
            format!("{}<{}>", ty.erased, arguments.join(", "))
        }
    }

    #[test]
    fn a_signature_gives_its_types() {
        let types =
            parse_method("<T:La/B;>(ILa/Map<+La/K;[[B>;TT;)La/Out<TT;>.In<La/List<*>;>;^La/E;").unwrap();
        assert_eq!(
            types.iter().map(show).collect::<Vec<_>>(),
            ["int", "a.Map<a.K, byte[][]>", "java.lang.Object", "a.Out$In<a.List<java.lang.Object>>"]
        );
    }

    #[test]
    fn a_malformed_signature_is_ignored() {
        let deep = format!("({})V", "La<".repeat(100_000));
        for signature in ["", "(", "(La/B)V", "(La<)V", "(é)V", "([)V", "()", &deep] {
            assert_eq!(parse_method(signature), None);
        }
    }
}
