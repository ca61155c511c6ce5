//! JSP pages and tag files, and Facelets, which share their tags and expressions.

use super::cursor::{Cursor, Result};
use super::expression::{self, Dialect};
use super::markup::{decoded, is_name};
use super::tree::{Action, ESCAPE, Element, Expr, Node, Parameter, Template, write};

pub(super) struct Reader<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) template: Template,
    /// Whether `#{...}` is an expression in text too, and values there are escaped.
    is_faces: bool,
    is_in_code: bool,
    ignores_expressions: bool,
    /// The tags around this place.
    open: Vec<&'a str>,
}

pub(super) fn parse(text: &str, is_faces: bool) -> Template {
    let mut template = Template { sets_variables: text.contains("setAttribute"), ..Template::default() };
    for (at, mark) in text.match_indices("xmlns:") {
        let mut cursor = Cursor::new(&text[at + mark.len()..]);
        let prefix = cursor.take_while(|c| is_name(c) && c != ':');
        if cursor.eat("=\"") || cursor.eat("='") {
            let uri = cursor.take_while(|c| c != '"' && c != '\'');
            template.libraries.push((prefix.to_owned(), uri.trim_start_matches("urn:jsptagdir:").to_owned()));
        }
    }
    let cursor = Cursor::new(text);
    let mut reader = Reader {
        cursor,
        template,
        is_faces,
        is_in_code: false,
        ignores_expressions: false,
        open: Vec::new(),
    };
    let mut body = reader.nodes();
    while reader.cursor.eat("}") {
        body.push(Node::unread(reader.cursor.line, "a brace closes no block of this file"));
        body.extend(reader.nodes());
    }
    reader.template.main.body = body;
    reader.template
}

/// The value of text with expressions in it.
pub(crate) fn interpolated(text: &str) -> Result<Expr> {
    let (mut cursor, mut parts) = (Cursor::new(text), Vec::new());
    while !cursor.is_done() {
        parts.push(match cursor.eat("${") || cursor.eat("#{") {
            true => expression::closed_by("}", &mut cursor, Dialect::El)?,
            false => Expr::Text([cursor.step(), cursor.take_while(|c| c != '$' && c != '#')].concat()),
        });
    }
    if parts.iter().all(|part| part.as_text().is_some()) {
        return Ok(Expr::Text(parts.iter().filter_map(Expr::as_text).collect()));
    }
    Ok(Expr::joined(parts))
}

impl<'a> Reader<'a> {
    /// The rest of a block of Java, which may span text.
    pub(super) fn block(&mut self) -> Vec<Node> {
        let mut nodes = self.nodes();
        if !(self.is_in_code && self.cursor.eat("}")) {
            nodes.push(Node::unread(self.cursor.line, "a block is not closed in this file"));
        }
        nodes
    }

    /// Stops before a brace that closes a block, or the end of an open tag.
    fn nodes(&mut self) -> Vec<Node> {
        let mut nodes = Vec::new();
        loop {
            if self.is_in_code {
                self.is_in_code = !self.java().eat("%>");
            }
            let (line, depth, mut ahead) = (self.cursor.line, self.cursor.depth, self.cursor);
            let is_closing = match self.is_in_code {
                true => self.cursor.sees("}"),
                false => ahead.eat("</") && self.open.contains(&ahead.take_while(is_name)),
            };
            if is_closing || self.cursor.is_done() {
                return nodes;
            }
            if self.is_in_code {
                nodes.extend(self.statement());
            } else if let Err(cause) = self.markup(line, &mut nodes) {
                nodes.push(Node::unread(line, cause));
            }
            self.cursor.depth = depth;
        }
    }

    fn markup(&mut self, line: u32, nodes: &mut Vec<Node>) -> Result<()> {
        let mut ahead = self.cursor;
        let tag = if ahead.eat("<") { ahead.take_while(is_name) } else { "" };
        let starts_expression = self.cursor.sees("${") || self.is_faces && self.cursor.sees("#{");
        if self.cursor.eat("<%--") {
            self.cursor.take_through("--%>");
        } else if self.cursor.eat("<%@") {
            self.cursor.skip_space();
            let name = self.cursor.take_while(is_name);
            let (attributes, _) = self.attributes()?;
            self.directive(line, name, &attributes, nodes);
        } else if self.cursor.eat("<%=") {
            self.template.has_code = true;
            let value = expression::closed_by("%>", &mut self.cursor, Dialect::Java)?;
            nodes.push(Action::Write(value).at(line));
        } else if self.cursor.eat("<%!") {
            self.template.has_code = true;
            self.is_in_code = true;
            let members = self.members(nodes);
            self.is_in_code = false;
            members.inspect_err(|_| _ = self.cursor.take_through("%>"))?;
        } else if self.cursor.eat("<%") {
            (self.is_in_code, self.template.has_code) = (true, true);
        } else if starts_expression && !self.ignores_expressions {
            self.cursor.take(2);
            let value = expression::closed_by("}", &mut self.cursor, Dialect::El)?;
            let value = if self.is_faces { value.escaped(&|part| part.through(ESCAPE)) } else { value };
            nodes.push(Action::Write(value).at(line));
        } else if let Some((prefix, name)) = tag.split_once(':') {
            // Any prefix may be that of a library, since an included file can declare it.
            self.cursor = ahead;
            self.cursor.descend()?;
            self.element(line, tag, (prefix, name), nodes)?;
        } else {
            let first = if self.cursor.eat("\\$") { "$" } else { self.cursor.step() };
            write(nodes, line, &[first, self.cursor.take_while(|c| !"<$#\\".contains(c))].concat());
        }
        Ok(())
    }

    fn members(&mut self, nodes: &mut Vec<Node>) -> Result<()> {
        while !self.java().eat("%>") {
            nodes.extend(self.member()?);
        }
        Ok(())
    }

    /// Reads up to the end of a tag or a directive, and says whether a body follows.
    fn attributes(&mut self) -> Result<(Vec<(String, Expr)>, bool)> {
        let mut found = Vec::new();
        loop {
            self.cursor.skip_space();
            if let Some(end) = ["/>", "%>", ">"].into_iter().find(|end| self.cursor.eat(end)) {
                return Ok((found, end == ">"));
            }
            let name = self.cursor.take_while(is_name).to_owned();
            self.cursor.skip_space();
            let has_value = self.cursor.eat("=");
            self.cursor.skip_space();
            if !has_value || !self.cursor.rest.starts_with(['"', '\'']) {
                return self.cursor.unexpected();
            }
            found.push((name, self.value()?));
        }
    }

    fn value(&mut self) -> Result<Expr> {
        let quote = self.cursor.step();
        if self.cursor.eat("<%=") {
            self.template.has_code = true;
            let code = self.cursor.take_through("%>").replace(&format!("\\{quote}"), quote) + "%>";
            self.cursor.take_through(quote);
            return expression::closed_by("%>", &mut self.cursor.within(&code, 0), Dialect::Java);
        }
        let (mut text, mut is_in_expression) = (String::new(), false);
        loop {
            match self.cursor.step() {
                "" => return Err("an attribute is not closed".into()),
                "\\" if self.cursor.eat(quote) => text += quote,
                next if next == quote && !is_in_expression => break,
                next => {
                    is_in_expression =
                        next != "}" && (is_in_expression || next == "{" && text.ends_with(['$', '#']));
                    text += next;
                }
            }
        }
        interpolated(&if self.is_faces { decoded(&text) } else { text })
    }

    fn directive(&mut self, line: u32, name: &str, attributes: &[(String, Expr)], nodes: &mut Vec<Node>) {
        let get =
            |key: &str| attributes.iter().find(|(own, _)| own == key).and_then(|(_, value)| value.as_text());
        let template = &mut self.template;
        match (name, get("file"), get("prefix"), get("name")) {
            ("include", Some(file), ..) => {
                nodes.push(
                    Action::Include { path: Some(Expr::text(file)), routine: None, arguments: Vec::new() }
                        .at(line),
                );
            }
            ("taglib", _, Some(prefix), _) => {
                template
                    .libraries
                    .extend(get("uri").or(get("tagdir")).map(|uri| (prefix.to_owned(), uri.to_owned())));
            }
            ("attribute", _, _, Some(name)) => {
                let ty = Some(get("type").unwrap_or("String").to_owned());
                template.main.parameters.push(Parameter { ty, ..Parameter::named(name) });
            }
            _ => {
                let imports =
                    attributes.iter().filter(|(key, _)| key == "import").filter_map(|(_, it)| it.as_text());
                template.imports.extend(imports.flat_map(|it| it.split(',')).map(|it| it.trim().to_owned()));
                template.content_type =
                    get("contentType").map(str::to_owned).or(template.content_type.take());
                self.ignores_expressions |= get("isELIgnored") == Some("true");
            }
        }
    }

    fn element(
        &mut self,
        line: u32,
        tag: &'a str,
        (prefix, name): (&str, &str),
        nodes: &mut Vec<Node>,
    ) -> Result<()> {
        let (mut attributes, has_body) = self.attributes()?;
        if let Some(directive) = tag.strip_prefix("jsp:directive.") {
            self.directive(line, directive, &attributes, nodes);
            return Ok(());
        }
        let mut body = Vec::new();
        if has_body {
            self.open.push(tag);
            body = self.nodes();
            self.open.pop();
            if !self.is_in_code && self.cursor.rest.strip_prefix("</").is_some_and(|it| it.starts_with(tag)) {
                self.cursor.take_through(">");
            }
        }
        let take = |attributes: &mut Vec<(String, Expr)>, key: &str| {
            attributes.iter().position(|(own, _)| own == key).map(|at| attributes.remove(at).1)
        };
        let mut text = |key| {
            take(&mut attributes, key).and_then(|it| it.as_text().map(str::to_owned)).unwrap_or_default()
        };
        let action = match tag {
            "jsp:scriptlet" | "jsp:expression" | "jsp:declaration" => {
                return Err(format!("the code in <{tag}> is not followed"));
            }
            "jsp:useBean" => {
                let (name, class, declared) = (text("id"), text("class"), text("type"));
                let found = Expr::Name(name.clone());
                let made = if class.is_empty() { Expr::Null } else { Expr::New(class.clone(), Vec::new()) };
                let ty = if declared.is_empty() { class } else { declared };
                self.template.types.push((name.clone(), ty.clone()));
                nodes.push(
                    Action::Declare { ty, name: name.clone(), value: Expr::Either(vec![found, made]) }
                        .at(line),
                );
                nodes.push(Action::Set(name.clone(), Expr::Identifier(name)).at(line));
                Action::maybe(body)
            }
            "jsp:getProperty" => {
                Action::Write(Expr::Property(Expr::Name(text("name")).into(), text("property")))
            }
            "jsp:setProperty" => {
                let (bean, property) = (Expr::Name(text("name")), text("property"));
                let property = if property == "*" { Expr::Unknown } else { Expr::Text(property) };
                let value = take(&mut attributes, "value")
                    .unwrap_or(Expr::Property(Expr::Name("param".into()).into(), "*".into()));
                Action::Evaluate(Expr::Model("Beans.set".into(), vec![bean, property, value]))
            }
            _ => Action::Element(Element {
                prefix: prefix.to_owned(),
                name: name.to_owned(),
                attributes,
                body,
            }),
        };
        nodes.push(action.at(line));
        Ok(())
    }
}
