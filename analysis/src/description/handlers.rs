//! The methods that a framework calls, and what goes into and out of them.

use serde::Deserialize;
use toml::Spanned;

use super::{Model, Names, Texts, Threat};

/// Methods that a framework calls. Of the entries of one description, the first that fits a method counts.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Handler {
    // The classes: any that one of these keys selects. With none, any that has a method with the annotations.
    pub(crate) types: Names,
    pub(crate) class_annotations: Names,
    /// Annotations anywhere in the class.
    pub(crate) class_uses: Names,
    /// XML files with these roots name classes in these elements.
    pub(crate) xml_roots: Texts,
    pub(crate) xml_elements: Texts,

    // The methods: those that all of these keys admit.
    pub(crate) methods: Names,
    pub(crate) annotations: Names,
    pub(crate) parameter_annotations: Names,
    /// The packages or classes of all its parameters.
    pub(crate) takes_only: Names,
    /// The class of some parameter.
    pub(crate) takes: Names,
    /// Methods that, where the class has them, run in its place.
    pub(crate) unless_methods: Names,
    /// Whether those that the application calls itself are left out.
    pub(crate) uncalled: bool,
    #[serde(rename = "static")]
    pub(crate) is_static: bool,
    /// If it is set, the annotations may be on an interface that cannot be read and is in none of these packages.
    pub(crate) known_interfaces: Option<Names>,

    /// The lists of rules for its parameters, and for the fields of its class.
    pub(crate) parameters: Option<Spanned<Texts>>,
    pub(crate) fields: Option<Spanned<Texts>>,
    /// Whether the method's annotations speak of its parameter.
    pub(crate) setter: bool,
    pub(crate) results: Option<Spanned<String>>,
    /// Whether what it throws gets to the parameters that are `thrown`.
    pub(crate) caught: bool,
    /// Whether it only prepares objects, and is no run of its own.
    pub(crate) support: bool,
    /// The names of the filters that may stand before it, outermost first.
    pub(crate) filters: Texts,
}

/// Where the value of a parameter comes from. With no key for that, it is any object of its type.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Binding {
    // The parameters: those that all of these keys admit.
    pub(crate) annotations: Names,
    /// These and their subtypes.
    pub(crate) types: Names,
    pub(crate) classes: Names,
    /// Those of a library's class.
    pub(crate) packages: Names,
    /// Counted from 1.
    pub(crate) position: Option<usize>,
    /// Whether its class must be the application's.
    pub(crate) own: bool,
    /// It has an annotation of the application, which has a class of one of these types to resolve it.
    pub(crate) resolvers: Names,
    pub(crate) exception: bool,
    pub(crate) threat: Option<Threat>,

    /// Makes input of a given class.
    pub(crate) input: Option<Model>,
    /// Gives the value.
    pub(crate) value: Option<Model>,
    /// Gives the value that has the parameter's name.
    pub(crate) lookup: Option<Model>,
    /// It is the model that the handler's view gets.
    pub(crate) model: bool,
    /// It is what handlers throw. It is `input` too only if that has a class in `rejections`.
    pub(crate) thrown: bool,
    pub(crate) rejections: Names,
    /// It is a variable of the route.
    pub(crate) route: Option<Route>,
    /// It goes into the model.
    pub(crate) expose: bool,
}

/// When a variable of a route is matched against its expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Route {
    Decoded,
    Encoded,
}

/// When Bean Validation runs on parameters. With no key, it always does.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Validation {
    /// Annotations that turn it on for a class, or for the fields of a parameter.
    pub(crate) switches: Names,
    /// Classes of the versions that need no switch on the class.
    pub(crate) built_in: Names,
    /// A handler with such a parameter is called in spite of the errors in the one before.
    pub(crate) errors: Names,
}

/// What becomes of the value that a handler returns.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Results {
    /// Sends text, with a content type if there is one.
    pub(crate) body: Option<Model>,
    /// The classes of results that bring their own content type.
    pub(crate) entities: Names,
    /// The annotations that declare content types as their value, and in their element `produces`.
    pub(crate) produces: Names,
    pub(crate) produces_in: Names,
    /// Whether the types that the class declares do not count.
    pub(crate) method_only: bool,
    pub(crate) default_type: Option<String>,
    /// Takes text that names a view. Text is a body all the same with one of the `body_annotations`.
    pub(crate) view: Option<Model>,
    pub(crate) body_annotations: Names,
    /// How the names start for which no view is rendered.
    pub(crate) redirects: Texts,
    /// Results that hold the name of a view, and what takes it out.
    pub(crate) view_holders: Names,
    pub(crate) view_of: Option<Model>,
    /// The result goes into the model of every view, under the name that one of these annotations gives.
    pub(crate) expose: Names,
    /// On a class with one of these annotations, every model gets to all views.
    pub(crate) shares_model: Names,
    /// Sends a file that is the result, or that a method of the `builders` is given as an entity.
    pub(crate) file: Option<Model>,
    pub(crate) builders: Names,
    /// Takes the result, whatever it is.
    pub(crate) then: Option<Model>,
}

/// A result that holds the real one.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Wrapper {
    pub(crate) types: Names,
    pub(crate) take: Model,
    /// Whether it is looked for in a body that is declared as any object.
    #[serde(default)]
    pub(crate) undeclared: bool,
}

/// A method that runs before the handlers that it is mapped to, and decides whether they do.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Filter {
    pub(crate) name: String,
    pub(crate) types: Names,
    pub(crate) methods: Names,
    /// The handler runs when a parameter of such a class is called. With none, it runs if the result is true.
    pub(crate) chain: Names,
    /// Methods with which a class can leave itself out.
    pub(crate) unless_methods: Names,
    /// Annotations that give its paths.
    pub(crate) annotations: Names,
    /// Annotations that map it to all paths, unless the application uses one of the classes `unless_used`.
    pub(crate) everywhere: Names,
    pub(crate) unless_used: Names,
    /// A method that is handed the filter, and those of its result that add and take away paths.
    pub(crate) register: Names,
    pub(crate) include: Names,
    pub(crate) exclude: Names,
    /// Settings that put a prefix before the routes of annotated handlers, which this filter sees.
    pub(crate) prefix_settings: Texts,
}
