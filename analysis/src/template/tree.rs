//! What a template does, whichever language it is in.

/// The functions that parsers call for what an engine does by itself. Its description says what they are.
pub(super) const ESCAPE: &str = "escape";
pub(super) const ESCAPE_SCRIPT: &str = "escape-script";
pub(super) const ESCAPE_STYLE: &str = "escape-style";
pub(super) const EVALUATE: &str = "evaluate";

#[derive(Debug, Default)]
pub(crate) struct Template {
    pub(crate) main: Routine,
    /// Its macros, fragments and methods.
    pub(crate) routines: Vec<Routine>,
    pub(crate) content_type: Option<String>,
    /// The URI or the folder of each prefix of tags.
    pub(crate) libraries: Vec<(String, String)>,
    /// For its Java code: what it imports, and the types of its variables.
    pub(crate) imports: Vec<String>,
    pub(crate) types: Vec<(String, String)>,
    pub(crate) has_code: bool,
    /// Whether that code may set the variables of the page.
    pub(crate) sets_variables: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Routine {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) body: Vec<Node>,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    /// If it has a type, it is a variable of Java code too.
    pub(crate) ty: Option<String>,
    pub(crate) default: Option<Expr>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) line: u32,
    pub(crate) action: Action,
}

/// A value, for a parameter by name or by position.
pub(crate) type Argument = (Option<String>, Expr);

#[derive(Debug)]
pub(crate) enum Action {
    Write(Expr),
    Evaluate(Expr),
    /// Sets a variable for the rest of the page, included templates too.
    Set(String, Expr),
    /// Variables for some nodes alone.
    With(Vec<(String, Expr)>, Vec<Node>),
    /// A variable of Java code.
    Declare {
        ty: String,
        name: String,
        value: Expr,
    },
    /// The first branch whose condition holds, if any does.
    Choice(Vec<(Expr, Vec<Node>)>),
    Loop {
        condition: Expr,
        body: Vec<Node>,
        step: Vec<Node>,
    },
    Try(Vec<Node>, Vec<Catch>),
    Break,
    Continue,
    Return(Expr),
    /// Runs another template, which sees the variables of this place, or one routine of it. With no path, that
    /// is a routine of any template, and this one's first.
    Include {
        path: Option<Expr>,
        routine: Option<String>,
        arguments: Vec<Argument>,
    },
    /// A tag of a library.
    Element(Element),
    /// Says why.
    Unread(String),
}

#[derive(Debug)]
pub(crate) struct Catch {
    pub(crate) ty: String,
    pub(crate) name: String,
    pub(crate) body: Vec<Node>,
}

#[derive(Debug)]
pub(crate) struct Element {
    pub(crate) prefix: String,
    pub(crate) name: String,
    pub(crate) attributes: Vec<(String, Expr)>,
    pub(crate) body: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Text(String),
    Truth(bool),
    Null,
    /// A number or a boolean that is computed from these.
    Scalar(Vec<Expr>),
    /// Text that holds no input.
    Unknown,
    /// A variable of the template.
    Name(String),
    /// A variable, a class or a package of Java code.
    Identifier(String),
    Property(Box<Expr>, String),
    Index(Box<Expr>, Box<Expr>),
    /// Any element of a collection.
    Element(Box<Expr>),
    Call(Box<Expr>, String, Vec<Expr>),
    Function(String, Vec<Expr>),
    /// A call of a static method of a mockup.
    Model(String, Vec<Expr>),
    New(String, Vec<Expr>),
    Cast(String, Box<Expr>),
    /// The texts in a row, or the sum if all are numbers.
    Join(Vec<Expr>),
    Either(Vec<Expr>),
    Conditional(Box<[Expr; 3]>),
    Not(Box<Expr>),
    /// `&&` and `||`.
    All(Vec<Expr>),
    Any(Vec<Expr>),
    Equal(Box<[Expr; 2]>),
    /// A collection. The entries of a map have keys.
    List(Vec<Argument>),
    Assign(Box<[Expr; 2]>),
}

impl Template {
    pub(super) fn of(body: Vec<Node>) -> Self {
        Self { main: Routine { body, ..Routine::default() }, ..Self::default() }
    }
}

impl Parameter {
    pub(super) fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ty: None, default: None }
    }
}

impl Action {
    pub(crate) fn at(self, line: u32) -> Node {
        Node { line, action: self }
    }

    pub(crate) fn maybe(body: Vec<Node>) -> Self {
        Self::Choice(vec![(Expr::MAYBE, body)])
    }

    pub(crate) fn repeat(body: Vec<Node>) -> Self {
        Self::Loop { condition: Expr::MAYBE, body, step: Vec::new() }
    }

    /// Runs the body for each element.
    pub(crate) fn each(line: u32, name: &str, items: Expr, body: Vec<Node>) -> Self {
        Self::repeat(vec![Self::With(vec![(name.to_owned(), Expr::Element(items.into()))], body).at(line)])
    }
}

impl Node {
    pub(crate) fn unread(line: u32, cause: impl Into<String>) -> Self {
        Action::Unread(cause.into()).at(line)
    }

    /// The lists of nodes directly inside.
    pub(crate) fn bodies(&mut self) -> Vec<&mut Vec<Self>> {
        match &mut self.action {
            Action::With(_, body) | Action::Element(Element { body, .. }) => vec![body],
            Action::Choice(branches) => branches.iter_mut().map(|(_, body)| body).collect(),
            Action::Loop { body, step, .. } => vec![body, step],
            Action::Try(body, catches) => {
                [body].into_iter().chain(catches.iter_mut().map(|it| &mut it.body)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Adds constant text. It joins any before it, so that no token of the page is cut in two.
pub(super) fn write(nodes: &mut Vec<Node>, line: u32, text: &str) {
    match nodes.last_mut() {
        _ if text.is_empty() => {}
        Some(Node { action: Action::Write(Expr::Text(before)), .. }) => before.push_str(text),
        _ => nodes.push(Action::Write(Expr::Text(text.to_owned())).at(line)),
    }
}

impl Expr {
    /// A condition that may hold or not.
    pub(crate) const MAYBE: Self = Self::Scalar(Vec::new());

    pub(crate) fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }

    pub(crate) fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub(crate) fn may_start_with(&self, first: char) -> bool {
        match self {
            Self::Text(text) => text.is_empty() || text.starts_with(first),
            Self::Join(parts) => parts.first().is_none_or(|part| part.may_start_with(first)),
            Self::Either(parts) => parts.iter().any(|part| part.may_start_with(first)),
            _ => true,
        }
    }

    pub(crate) fn call(self, name: &str, arguments: Vec<Self>) -> Self {
        Self::Call(self.into(), name.to_owned(), arguments)
    }

    pub(super) fn through(self, function: &str) -> Self {
        Self::Function(function.to_owned(), vec![self])
    }

    pub(super) fn joined(mut parts: Vec<Self>) -> Self {
        parts.retain(|part| part.as_text() != Some(""));
        match parts.len() {
            0 => Self::text(""),
            1 => parts.remove(0),
            _ => Self::Join(parts),
        }
    }

    /// Escapes each value in it by itself, so that the constant text between them still says where they stand.
    pub(crate) fn escaped(self, escape: &impl Fn(Self) -> Self) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(|part| part.escaped(escape)).collect();
        match self {
            Self::Text(text) => {
                Self::Text(text.replace('"', "&quot;").replace('\'', "&#39;").replace(['<', '>'], "&lt;"))
            }
            Self::Join(parts) => Self::Join(each(parts)),
            Self::Either(parts) => Self::Either(each(parts)),
            Self::Conditional(parts) => {
                let [condition, then, otherwise] = *parts;
                Self::Conditional([condition, then.escaped(escape), otherwise.escaped(escape)].into())
            }
            value => escape(value),
        }
    }

    /// The names in `a.b.c`.
    pub(crate) fn path(&self) -> Option<String> {
        match self {
            Self::Name(name) | Self::Identifier(name) => Some(name.clone()),
            Self::Property(owner, name) => Some(format!("{}.{name}", owner.path()?)),
            _ => None,
        }
    }
}
