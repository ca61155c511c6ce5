//! The classes that the mechanisms which frameworks share ask about.

use serde::Deserialize;

use super::Names;

macro_rules! roles {
    ($($(#[$doc:meta])* $role:ident,)*) => {
        #[derive(Debug, Default, Deserialize)]
        #[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
        pub(crate) struct Roles {
            $($(#[$doc])* pub(crate) $role: Names,)*
        }

        impl Roles {
            pub(super) fn absorb(&mut self, other: &Self) {
                $(self.$role.absorb(&other.$role);)*
            }
        }
    };
}

roles! {
    /// Types with a strict syntax, which leaves no room for an attack.
    strict,
    /// Bodies that are sent as they are. Any other is converted to JSON or XML, and is no page.
    verbatim,
    /// The same, for a body that is declared as any object or as one of the `resources`.
    bytes,
    resources,
    files,
    /// Bean Validation's annotations.
    pattern,
    valid,
    constraint,
    /// Annotations of the classes that a container builds, of what it injects, and of methods that make beans.
    component,
    inject,
    factory,
    /// The qualifiers that give a name, and those that make an annotation a qualifier.
    qualifier,
    primary,
    /// Annotations whose text, with `${key}` in it, is injected.
    setting,
    /// The packages and annotations by which a bean may be absent, or stand in for another.
    condition,
    /// Interfaces that get an implementation which asks a database.
    repository,
    /// Annotations of mappers, of their statements, of methods that build one, and of their parameters.
    mapper,
    statement,
    statement_provider,
    statement_parameter,
    /// Their methods take the name of a statement and its parameter.
    statement_runner,
    /// The types and the annotations of actions, whose properties are set from the request.
    action,
    action_method,
    action_result,
    action_parameter,
    /// The packages of what interceptors hand to an action, and the setters by which they hand it a map.
    action_context,
    action_aware,
    /// The methods that run before an action.
    action_preparation,
    /// The types of compiled pages, and the methods to which they leave their expressions.
    compiled_page,
    page_evaluator,
    /// The classes of the JDK whose methods are tried on a value of which a template knows no type.
    template_value,
    /// What servers that have no description tend to call their annotations, and how the names of the types end
    /// that stand for a request with its answer.
    likely_route,
    likely_exchange,
}
