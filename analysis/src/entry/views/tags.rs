//! What a tag does, said with the other kinds of node: by its description, its class or its file.

use jarward_ir::Symbol;

use super::site::Site;
use crate::description::{Body, Tag};
use crate::entry::property::capitalise;
use crate::template::{Action, Argument, Element, Expr, Node};

pub(super) fn expand(site: &Site, file: usize, line: u32, mut element: Element) -> Action {
    let program = site.survey.program;
    let uri = site
        .declared(Some(file), &element.prefix, |it| &it.libraries)
        .or((element.prefix == "jsp").then_some("jsp"));
    let Some(uri) = uri else { return as_markup(line, element) };
    let own = |kind, wanted: &[&str]| site.libraries.find(Some(uri), kind, &element.name, wanted);
    let class = own("tag", &["tag-class", "tagclass"]);
    let path = own("tag-file", &["path"])
        .or_else(|| uri.starts_with("/WEB-INF/tags").then(|| format!("{uri}/{}", element.name)));
    let is_meant = |tag: &&Tag| {
        tag.libraries.iter().any(|end| uri.ends_with(end))
            && (tag.names.spell(&element.name) || tag.names.spell("*"))
    };
    let nodes = match (program.frameworks.all(|it| &it.tag).find(is_meant), class, path) {
        (Some(tag), ..) => described(tag, line, element),
        (_, Some(class), _) if program.classes.is_application(Symbol::new(&class.replace('.', "/"))) => {
            lift_attributes(&mut element);
            handled(site, line, class, element)
        }
        (_, _, Some(path)) => {
            lift_attributes(&mut element);
            let arguments = element.attributes.into_iter().map(|(name, value)| (Some(name), value)).collect();
            let call = Action::Include { path: Some(Expr::Text(path)), routine: None, arguments };
            vec![call.at(line), Action::repeat(element.body).at(line)]
        }
        _ if uri.starts_with("http://www.w3.org/") => return as_markup(line, element),
        _ => {
            let cause = format!("nothing describes the tag {} of {uri}", element.name);
            vec![Node::unread(line, cause), Action::repeat(element.body).at(line)]
        }
    };
    Action::With(Vec::new(), nodes)
}

/// An element of no library is written as it stands.
fn as_markup(line: u32, Element { prefix, name, attributes, body }: Element) -> Action {
    let attributes = attributes
        .into_iter()
        .flat_map(|(name, value)| [Expr::Text(format!(" {name}=\"")), value, Expr::text("\"")]);
    let start =
        [Expr::Text(format!("<{prefix}:{name}"))].into_iter().chain(attributes).chain([Expr::text(">")]);
    Action::With(
        Vec::new(),
        [Action::Write(Expr::Join(start.collect())).at(line)].into_iter().chain(body).collect(),
    )
}

/// Takes the text of a body that only writes.
fn captured(body: &mut Vec<Node>) -> Option<Expr> {
    let written =
        |node: &Node| if let Action::Write(value) = &node.action { Some(value.clone()) } else { None };
    let parts = body.iter().map(written).collect::<Option<Vec<_>>>().filter(|parts| !parts.is_empty())?;
    body.clear();
    Some(Expr::Join(parts))
}

/// Makes attributes of the `jsp:attribute` elements that only write.
fn lift_attributes(element: &mut Element) {
    for node in &mut element.body {
        if let Action::Element(Element { prefix, name, attributes, body }) = &mut node.action
            && (prefix.as_str(), name.as_str()) == ("jsp", "attribute")
            && let Some(name) =
                attributes.iter().find(|(key, _)| key == "name").and_then(|(_, it)| it.as_text())
        {
            element.attributes.extend(captured(body).map(|value| (name.to_owned(), value)));
        }
    }
}

fn described(tag: &Tag, line: u32, mut element: Element) -> Vec<Node> {
    if !tag.value.0.is_empty() {
        lift_attributes(&mut element);
    }
    let Element { attributes, mut body, .. } = element;
    let get = |name: &str| attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value);
    let named = |key: &Option<String>| get(key.as_deref()?);
    let mut values: Vec<_> = tag.value.iter().filter_map(get).cloned().collect();
    values.extend((tag.body == Body::Value).then(|| captured(&mut body)).flatten());
    let mut value = if values.is_empty() { Expr::Unknown } else { Expr::Either(values) };
    if let Some(root) = tag.root.as_ref().filter(|_| value.may_start_with('/')) {
        value = Expr::Join(vec![Expr::Model(root.name().to_owned(), Vec::new()), value]);
    }
    let is_on =
        named(&tag.switch).map_or(!tag.off, |it| *it == Expr::Truth(true) || it.as_text() == Some("true"));
    if let Some(through) = tag.through.as_ref().filter(|_| is_on) {
        value = value.escaped(&|part| Expr::Model(through.name().to_owned(), vec![part]));
    }
    let mut actions = Vec::new();
    if let (Some(target), Some(input)) = (named(&tag.binds), &tag.input) {
        let input = Expr::Model(input.name().to_owned(), vec![Expr::text("java.lang.Object")]);
        actions.push(Action::Evaluate(Expr::Assign([target.clone(), input].into())));
    }
    let include = |path: &Expr| Action::Include {
        path: Some(path.clone()),
        routine: None,
        arguments: Vec::<Argument>::new(),
    };
    match named(&tag.variable).and_then(Expr::as_text) {
        Some(name) if tag.body == Body::Each => return vec![Action::each(line, name, value, body).at(line)],
        Some(name) => {
            actions.push(Action::Set(name.to_owned(), value));
            let shared = [Expr::text(name), Expr::Name(name.to_owned())];
            let is_shared = get("scope").is_some_and(|scope| scope.as_text() != Some("page"));
            actions.extend(
                is_shared.then(|| Action::Evaluate(Expr::Model("Views.share".into(), shared.into()))),
            );
        }
        None if tag.writes => actions.push(Action::Write(value)),
        None => actions.extend(
            tag.then.iter().map(|it| Action::Evaluate(Expr::Model(it.name().into(), vec![value.clone()]))),
        ),
    }
    actions.push(match tag.body {
        Body::Once => Action::With(Vec::new(), body),
        Body::Maybe | Body::Value => Action::maybe(body),
        Body::Each => Action::repeat(body),
    });
    actions.extend(named(&tag.includes).map(include));
    actions.into_iter().map(|action| action.at(line)).collect()
}

/// Runs a tag handler of the application as the container does.
fn handled(site: &Site, line: u32, class: String, Element { attributes, body, .. }: Element) -> Vec<Node> {
    let (name, owner) = (format!("<{class}>"), Symbol::new(&class.replace('.', "/")));
    let call = |method: &str, arguments| {
        let has_it = !site.survey.methods(owner, |it| it.name.as_str() == method).is_empty();
        has_it.then(|| Action::Evaluate(Expr::Identifier(name.clone()).call(method, arguments)).at(line))
    };
    let mut nodes = vec![
        Action::Declare { ty: class.clone(), name: name.clone(), value: Expr::New(class, Vec::new()) }
            .at(line),
    ];
    nodes.extend(
        attributes
            .into_iter()
            .filter_map(|(key, value)| call(&format!("set{}", capitalise(&key)), vec![value])),
    );
    nodes.extend(["doTag", "doStartTag", "doInitBody"].into_iter().filter_map(|it| call(it, Vec::new())));
    nodes.push(Action::repeat(body.into_iter().chain(call("doAfterBody", Vec::new())).collect()).at(line));
    nodes.extend(call("doEndTag", Vec::new()));
    nodes
}
