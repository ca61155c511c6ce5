//! Sets of library classes or of methods, written as guidelines write them.

use std::fmt;

use jarward_ir::{Annotation, Symbol};
use serde::de::{self, Deserialize, Deserializer};

use crate::guideline::expand;

/// Binary names, in which braces list alternatives: `{javax,jakarta}.inject.{Inject, Named}`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names(Vec<Symbol>);

impl Names {
    pub(crate) fn iter(&self) -> impl Iterator<Item = Symbol> + Clone {
        self.0.iter().copied()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn contains(&self, name: Symbol) -> bool {
        self.0.contains(&name)
    }

    /// For a name that a file spells, with dots.
    pub(crate) fn spell(&self, name: &str) -> bool {
        let name = name.replace('.', "/");
        self.iter().any(|own| own.as_str() == name)
    }

    /// Read as names of packages: whether the class is in or below one.
    pub(crate) fn enclose(&self, class: Symbol) -> bool {
        let mut rests = self.iter().filter_map(|package| class.as_str().strip_prefix(package.as_str()));
        rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// The first of the annotations that is one of these.
    pub(crate) fn find<'a>(&self, annotations: &'a [Annotation]) -> Option<&'a Annotation> {
        annotations.iter().find(|annotation| self.contains(annotation.class))
    }

    pub(crate) fn are_among(&self, annotations: &[Annotation]) -> bool {
        self.find(annotations).is_some()
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        self.0.extend(other.iter());
    }
}

/// One string or a list of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Texts(pub(crate) Vec<String>);

impl Texts {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(String::as_str)
    }

    pub(crate) fn contains(&self, text: &str) -> bool {
        self.iter().any(|own| own == text)
    }
}

impl<'de> Deserialize<'de> for Names {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let is_valid = |c: char| c.is_alphanumeric() || "._$[;*-".contains(c);
        let mut names = Vec::new();
        for pattern in Texts::deserialize(deserializer)?.iter() {
            let mistake = |problem| de::Error::custom(format!("`{pattern}` is not a name: {problem}"));
            for name in expand(pattern).map_err(mistake)? {
                match name.trim() {
                    name if !name.is_empty() && name.chars().all(is_valid) => {
                        names.push(Symbol::new(&name.replace('.', "/")));
                    }
                    _ => {
                        return Err(mistake(
                            "write it like `com.acme.Get`, or several like `com.acme.{Get, Post}`",
                        ));
                    }
                }
            }
        }
        Ok(Self(names))
    }
}

impl<'de> Deserialize<'de> for Texts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Vec<String>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string or a list of strings")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
                Ok(vec![text.to_owned()])
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(items))
            }
        }
        deserializer.deserialize_any(Visitor).map(Self)
    }
}
