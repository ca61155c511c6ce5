//! Template engines and tag libraries.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Model, Names, Texts};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Syntax {
    Thymeleaf,
    Freemarker,
    Velocity,
    Jsp,
    Facelets,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Engine {
    pub(crate) syntax: Syntax,
    pub(crate) extensions: Texts,
    /// The extensions of files that only others include.
    #[serde(default)]
    pub(crate) parts: Texts,
    /// Whether values are escaped unless the template says otherwise.
    #[serde(default)]
    pub(crate) escapes: bool,
    /// Whether a client can ask for such a file by its path.
    #[serde(default)]
    pub(crate) served: bool,
    /// The mockup methods and the getters that give no input in a file to which only a forward leads.
    #[serde(default)]
    pub(crate) reset_by_forward: Texts,
    /// The methods by which code runs any such file without a forward.
    #[serde(default)]
    pub(crate) included_by: Names,
    /// Takes the name of each view, if the application has such templates.
    pub(crate) view_name: Option<Model>,
    /// What gives the value of a variable that the engine defines. A name may be a path, such as `a.b`.
    #[serde(default)]
    pub(crate) variables: BTreeMap<String, Model>,
    /// The variables whose properties are variables again.
    #[serde(default)]
    pub(crate) scopes: Texts,
    /// What a function makes of its first argument.
    #[serde(default)]
    pub(crate) functions: BTreeMap<String, Model>,
    /// For code in a page: the classes of its variables, the packages that it imports, and the result types of
    /// methods whose classes are not at hand.
    #[serde(default)]
    pub(crate) objects: BTreeMap<String, Names>,
    /// Those of the `objects` that hold the variables of the page.
    #[serde(default)]
    pub(crate) page_objects: Texts,
    #[serde(default)]
    pub(crate) imports: Names,
    #[serde(default)]
    pub(crate) result_types: BTreeMap<String, Names>,
}

/// What tags of a library do with their attributes.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Tag {
    /// How the URIs of the library end.
    pub(crate) libraries: Texts,
    pub(crate) names: Names,
    /// The attributes that give its value. With none of them, that is unknown text.
    pub(crate) value: Texts,
    /// What is put before a value that starts with a slash.
    pub(crate) root: Option<Model>,
    /// What the value passes through, unless the attribute `switch` is false, or is absent and `off` is set.
    pub(crate) through: Option<Model>,
    pub(crate) switch: Option<String>,
    pub(crate) off: bool,
    /// The attribute that names a variable for the value, or with a body of `each` for its elements.
    pub(crate) variable: Option<String>,
    /// Whether the value is written where no variable is named, or else what takes it.
    pub(crate) writes: bool,
    pub(crate) then: Option<Model>,
    /// The attribute that names a template to run here.
    pub(crate) includes: Option<String>,
    /// The attribute that names a property, and what makes the input that it is set to.
    pub(crate) binds: Option<String>,
    pub(crate) input: Option<Model>,
    pub(crate) body: Body,
}

/// What a tag does with its body.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Body {
    #[default]
    Once,
    Maybe,
    Each,
    /// Its text is a further value.
    Value,
}
