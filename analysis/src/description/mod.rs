//! Frameworks as data: what they call, what they pass, and what they do with results. Knows no program.
//!
//! A description names classes, annotations and mockup methods. `entry` has the mechanisms that read it, and
//! `docs/describing-frameworks.md` says what each key means.

mod check;
mod handlers;
mod names;
mod roles;
mod views;

use std::collections::BTreeMap;

use jarward_ir::Symbol;
use serde::{Deserialize, Serialize};
use toml::Spanned;

pub use self::check::Mistake;
pub(crate) use self::handlers::{Binding, Filter, Handler, Results, Route, Validation, Wrapper};
pub(crate) use self::names::{Names, Texts};
pub(crate) use self::roles::Roles;
pub(crate) use self::views::{Body, Engine, Syntax, Tag};

/// One file.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Description {
    /// The annotations that give the paths of handlers.
    pub(crate) routes: Names,
    pub(crate) handler: Vec<Spanned<Handler>>,
    /// Lists of rules, of which the first that fits a parameter binds it.
    pub(crate) parameters: BTreeMap<String, Vec<Binding>>,
    pub(crate) results: BTreeMap<String, Results>,
    pub(crate) validation: Option<Validation>,
    pub(crate) wrapper: Vec<Wrapper>,
    pub(crate) filter: Vec<Filter>,
    pub(crate) engine: Vec<Engine>,
    pub(crate) tag: Vec<Tag>,
    pub(crate) roles: Roles,
    /// For the package of a server that has no description: how the names of those classes start that only code
    /// which serves requests uses.
    pub(crate) undescribed: BTreeMap<String, Names>,
}

/// A static method of a mockup: `Spring.view` for one in `jarward.model.framework`, or with its package.
#[derive(Debug, Deserialize)]
#[serde(transparent)]
pub(crate) struct Model(Spanned<String>);

impl Model {
    pub(crate) fn name(&self) -> &str {
        self.0.get_ref()
    }
}

/// The class and the method that the name of a [`Model`] means.
pub(crate) fn locate(model: &str) -> (Symbol, &str) {
    let (class, method) = model.rsplit_once('.').unwrap_or(("", model));
    let package = if class.contains('.') { "" } else { "jarward/model/framework/" };
    (Symbol::new(&format!("{package}{}", class.replace('.', "/"))), method)
}

/// What counts as input on request, beside what clients send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Threat {
    Stored,
    Replies,
    Local,
}

impl Threat {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stored => "stored",
            Self::Replies => "replies",
            Self::Local => "local",
        }
    }
}

impl std::str::FromStr for Threat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = [Self::Stored, Self::Replies, Self::Local].into_iter().find(|it| it.name() == text);
        known.ok_or_else(|| format!("`{text}` is not `stored`, `replies` or `local`"))
    }
}

/// All descriptions of a run.
#[derive(Debug, Default)]
pub struct Frameworks {
    pub(crate) descriptions: Vec<Description>,
    /// Those of all descriptions together.
    pub(crate) roles: Roles,
    pub(crate) threats: Vec<Threat>,
}

impl Frameworks {
    /// Where two descriptions speak of one wrapper, template or tag, the earlier one wins.
    pub fn new(descriptions: Vec<Description>, threats: Vec<Threat>) -> Self {
        let mut roles = Roles::default();
        descriptions.iter().for_each(|description| roles.absorb(&description.roles));
        Self { descriptions, roles, threats }
    }

    pub(crate) fn handlers(&self) -> impl Iterator<Item = &Handler> {
        self.all(|it| &it.handler).map(Spanned::get_ref)
    }

    /// The entries of one section in all descriptions.
    pub(crate) fn all<'a, T: 'a>(
        &'a self,
        section: fn(&Description) -> &Vec<T>,
    ) -> impl Iterator<Item = &'a T> + Clone {
        self.descriptions.iter().flat_map(section)
    }
}
