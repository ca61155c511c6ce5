//! Writes the code of a template's expressions. It has no branches: of two alternatives, the value is either.

use jarward_ir::{Constant, Operand, Symbol, Type};

use super::members::{any_of, convert, spelled};
use super::site::{Site, Target};
use crate::description::{Engine, Syntax};
use crate::entry::code::Code;
use crate::entry::property::{Value, capitalise};
use crate::program::{Unread, constructor, object, string};
use crate::template::{self, Expr, SELECTED};

type Ir = jarward_ir::Expr;

pub(super) struct Variable {
    pub(super) name: String,
    /// Whether it is Java code that sees it, or the template's own expressions.
    pub(super) is_java: bool,
    pub(super) value: Value,
}

pub(in crate::entry) struct Evaluator<'a> {
    pub(super) site: &'a Site<'a>,
    pub(super) engine: &'a Engine,
    /// None for the expressions of a compiled page.
    pub(super) file: Option<usize>,
    /// The model, and the object that has the page's variables.
    pub(super) context: [Operand; 2],
    /// Those that are in registers, innermost last.
    pub(super) variables: Vec<Variable>,
    /// Whether the code at hand may be skipped, so that an assignment keeps the old value too.
    is_optional: bool,
    /// The files that it calls.
    pub(super) called: Vec<usize>,
    pub(super) unread: Vec<Unread>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        site: &'a Site,
        engine: &'a Engine,
        file: Option<usize>,
        context: [Operand; 2],
    ) -> Self {
        let (variables, called, unread) = Default::default();
        Self { site, engine, file, context, variables, is_optional: false, called, unread }
    }

    /// The value of text with expressions, which a compiled page leaves to be evaluated. `None` if it cannot be read.
    pub(in crate::entry) fn of_compiled(site: &'a Site, code: &mut Code, text: &str) -> Option<Operand> {
        let engine =
            site.survey.program.frameworks.all(|it| &it.engine).find(|it| it.syntax == Syntax::Jsp)?;
        let expression = template::interpolated(text).ok()?;
        let context = [code.model("Views.anyModel", &[]), Operand::Null];
        Some(Self::new(site, engine, None, context).object(code, &expression))
    }

    pub(super) fn give_up(&mut self, line: u32, cause: String) {
        self.unread.extend(self.file.map(|file| Unread {
            file: self.site.files[file].path.to_owned(),
            line,
            cause,
        }));
    }

    /// The value as a reference.
    pub(super) fn object(&mut self, code: &mut Code, expression: &Expr) -> Operand {
        let value = self.value(code, expression);
        convert(code, &value, Type::Ref(object())).operand
    }

    pub(super) fn text(&mut self, code: &mut Code, expression: &Expr) -> Operand {
        let value = self.value(code, expression);
        text_of(code, &value)
    }

    fn values(&mut self, code: &mut Code, expressions: &[Expr]) -> Vec<Value> {
        expressions.iter().map(|it| self.value(code, it)).collect()
    }

    /// The values of parts of which any may be skipped.
    fn optional(&mut self, code: &mut Code, expressions: &[Expr]) -> Vec<Value> {
        let outer = std::mem::replace(&mut self.is_optional, true);
        let values = self.values(code, expressions);
        self.is_optional = outer;
        values
    }

    pub(super) fn value(&mut self, code: &mut Code, expression: &Expr) -> Value {
        let (members, engine) = (&self.site.members, self.engine);
        let scalar = |code: &mut Code| Value { operand: code.unknown(Type::Int), ty: Type::Int.into() };
        if let Some(model) = self.free_path(expression).and_then(|path| engine.variables.get(&path)) {
            return self.model(code, model.name(), &[]);
        }
        match expression {
            Expr::Text(text) => Value::text_in(code.text(text)),
            &Expr::Truth(truth) => Value { operand: Operand::Int(truth.into()), ty: Type::Boolean.into() },
            Expr::Null => Value::any(Operand::Null),
            Expr::Unknown => any_of(code, []),
            Expr::Scalar(parts) | Expr::All(parts) | Expr::Any(parts) => {
                (self.optional(code, parts), scalar(code)).1
            }
            Expr::Equal(parts) => (self.values(code, &parts[..]), scalar(code)).1,
            Expr::Not(part) => (self.value(code, part), scalar(code)).1,
            Expr::Name(name) => self.name(code, name),
            Expr::Identifier(name) => self.identifier(code, name),
            Expr::Property(owner, name) => self.property(code, owner, name),
            Expr::Index(owner, key) => match &**key {
                Expr::Text(name) => self.property(code, owner, name),
                _ => {
                    let (owner, _) = (self.value(code, owner), self.value(code, key));
                    match owner.ty.class().is_some_and(|class| class.starts_with('[')) {
                        true => members.element(code, &owner),
                        false => Value::any(code.model("Views.anySlot", &[owner.operand])),
                    }
                }
            },
            Expr::Element(items) => {
                let items = self.value(code, items);
                members.element(code, &items)
            }
            Expr::Call(receiver, name, arguments) => self.call(code, receiver, name, arguments),
            Expr::Function(name, arguments) => self.function(code, name, arguments),
            Expr::Model(name, arguments) => {
                let operands: Vec<_> = arguments.iter().map(|it| self.object(code, it)).collect();
                self.model(code, name, &operands)
            }
            Expr::New(ty, arguments) => {
                let (ty, arguments) = (self.type_named(ty), self.values(code, arguments));
                match (ty.class().unwrap_or_else(object), ty.class().and_then(Type::element_of)) {
                    (class, None) => {
                        members.call_on_class(code, engine, class, constructor().as_str(), &arguments)
                    }
                    (class, Some(_)) => {
                        let lengths = [code.unknown(Type::Int)].into();
                        let array = code.emit(Ir::NewArray { class, lengths });
                        arguments.iter().for_each(|it| store_element(code, array, it));
                        Value { operand: array, ty: ty.into() }
                    }
                }
            }
            Expr::Cast(ty, value) => {
                let value = self.value(code, value);
                assigned(code, &value, self.type_named(ty))
            }
            Expr::Join(parts) => match self.values(code, parts) {
                values if values.iter().all(|it| it.ty.class().is_none()) => scalar(code),
                values => {
                    let texts: Vec<_> = values.iter().map(|it| text_of(code, it)).collect();
                    Value::text_in(code.concat(texts))
                }
            },
            Expr::Either(parts) => self.either(code, parts),
            Expr::Conditional(parts) => (self.value(code, &parts[0]), self.either(code, &parts[1..])).1,
            Expr::List(entries) => {
                let list = code.model(
                    if entries.iter().any(|it| it.0.is_some()) { "Views.map" } else { "Views.list" },
                    &[],
                );
                for (key, value) in entries {
                    let value = self.object(code, value);
                    match key.as_ref().map(|key| code.text(key)) {
                        Some(key) => code.model("Views.set", &[list, key, value]),
                        None => code.model("Views.add", &[list, value]),
                    };
                }
                Value::any(list)
            }
            Expr::Assign(parts) => {
                let value = self.value(code, &parts[1]);
                self.assign(code, &parts[0], &value);
                value
            }
        }
    }

    fn either(&mut self, code: &mut Code, parts: &[Expr]) -> Value {
        let values = self.optional(code, parts);
        let mut types = values.iter().filter(|it| it.operand != Operand::Null).map(|it| &it.ty);
        let ty = types
            .next()
            .filter(|&first| first.class().is_some() && types.all(|other| other == first))
            .cloned();
        let operands: Vec<_> =
            values.iter().map(|it| convert(code, it, Type::Ref(object())).operand).collect();
        let any = code.any_of(operands).map_or_else(|| any_of(code, []), Value::any);
        Value { ty: ty.unwrap_or(any.ty), ..any }
    }

    fn model(&self, code: &mut Code, name: &str, arguments: &[Operand]) -> Value {
        if self.is_reset(name) { any_of(code, []) } else { Value::any(code.model(name, arguments)) }
    }

    fn is_reset(&self, name: &str) -> bool {
        self.file.is_some_and(|file| self.site.is_reset(file, name))
    }

    pub(super) fn variable(&self, name: &str, is_java: bool) -> Option<&Value> {
        self.variables.iter().rfind(|it| it.name == name && it.is_java == is_java).map(|it| &it.value)
    }

    /// The names in `a.b`, if `a` is a variable of the template that nothing here binds.
    fn free_path(&self, expression: &Expr) -> Option<String> {
        match expression {
            Expr::Name(name) => self.variable(name, false).is_none().then(|| name.clone()),
            Expr::Property(owner, name) => Some(format!("{}.{name}", self.free_path(owner)?)),
            _ => None,
        }
    }

    /// A variable of the template, from the model or from whatever else has set it.
    pub(super) fn look_up(&self, code: &mut Code, name: &str) -> Operand {
        let key = code.text(name);
        code.model("Views.variable", &[self.context[0], self.context[1], key])
    }

    fn name(&mut self, code: &mut Code, name: &str) -> Value {
        if let Some(value) = self.variable(name, false) {
            return value.clone();
        }
        let bean = if self.engine.syntax == Syntax::Facelets { Some(name) } else { name.strip_prefix('@') };
        match self.site.beans.iter().find(|(own, _)| Some(own.as_str()) == bean) {
            Some(&(_, class)) => {
                Value { operand: code.unknown(Type::Ref(class)), ty: Type::Ref(class).into() }
            }
            None => Value::any(self.look_up(code, name)),
        }
    }

    /// A variable of Java code. One that another file declares is kept in the page.
    fn identifier(&mut self, code: &mut Code, name: &str) -> Value {
        if let Some(value) = self.variable(name, true) {
            return value.clone();
        }
        if let Some(class) =
            self.engine.objects.get(name).and_then(|it| self.site.members.preferred(it.iter()))
        {
            let (own, page) = (code.unknown(Type::Ref(class)), self.context[1]);
            let operand = if self.engine.page_objects.contains(name) { page } else { own };
            return Value { operand, ty: Type::Ref(class).into() };
        }
        let Some(ty) = self.site.declared(self.file, name, |it| &it.types) else {
            self.give_up(code.line, format!("`{name}` is not declared"));
            return any_of(code, []);
        };
        let key = code.text(&java_key(name));
        let value = code.model("Views.slot", &[self.context[1], key]);
        assigned(code, &Value::any(value), self.type_named(ty))
    }

    /// The class that an expression of Java names, if it is no value.
    fn class_named(&self, expression: &Expr) -> Option<Symbol> {
        let mut head = expression;
        while let Expr::Property(owner, _) = head {
            head = owner;
        }
        let (Expr::Identifier(head), path) = (head, expression.path()?) else { return None };
        let is_value = self.variable(head, true).is_some()
            || self.engine.objects.contains_key(head)
            || self.site.declared(self.file, head, |it| &it.types).is_some();
        let last = path.rsplit('.').next()?;
        let is_constant = path.split('.').filter(|it| it.starts_with(char::is_uppercase)).count() > 1
            && !self.type_named(&path).class().is_some_and(|class| self.site.members.is_known(class));
        (!is_value && !is_constant && last.starts_with(char::is_uppercase))
            .then(|| self.type_named(&path).class())?
    }

    /// By the imports of this file, and else by those of others, which may include it.
    pub(super) fn type_named(&self, written: &str) -> Type {
        if let Some(element) = written.strip_suffix("[]").filter(|it| it.len() < 200) {
            return Type::parse(&format!("[{}", spelled(self.type_named(element))))
                .unwrap_or(Type::Ref(object()));
        }
        let primitives = [
            Type::Boolean,
            Type::Byte,
            Type::Char,
            Type::Short,
            Type::Int,
            Type::Long,
            Type::Float,
            Type::Double,
        ];
        if let Some(primitive) = primitives.into_iter().find(|it| it.to_string() == written) {
            return primitive;
        }
        let binary = |name: &str| {
            let start =
                name.match_indices(char::is_uppercase).find(|&(at, _)| at == 0 || name[..at].ends_with('.'));
            let (package, class) = name.split_at(start.map_or(name.len(), |(at, _)| at));
            Symbol::new(&(package.replace('.', "/") + &class.replace('.', "$")))
        };
        if !written.starts_with(char::is_uppercase) {
            return Type::Ref(if written.contains('.') { binary(written) } else { object() });
        }
        let files = self.file.map(|it| &self.site.files[it]).into_iter().chain(&self.site.files);
        let imports = files.flat_map(|file| &file.template.imports);
        let first = written.split('.').next().unwrap_or_default();
        let named =
            imports.clone().filter_map(|it| it.strip_suffix(first).filter(|package| package.ends_with('.')));
        let open = imports
            .filter_map(|it| it.strip_suffix('*'))
            .map(|package| binary(&format!("{package}{written}")));
        let implicit =
            self.engine.imports.iter().map(|package| binary(&format!("{}.{written}", Type::Ref(package))));
        let known: Vec<_> =
            implicit.chain(open.clone()).filter(|&it| self.site.members.is_known(it)).collect();
        let class = (named.map(|package| binary(&format!("{package}{written}"))).next())
            .or_else(|| self.site.members.preferred(known.iter().copied()))
            .or_else(|| open.into_iter().find(|class| !class.starts_with("java/")));
        Type::Ref(class.unwrap_or_else(object))
    }

    fn property(&mut self, code: &mut Code, owner: &Expr, name: &str) -> Value {
        let members = &self.site.members;
        if let Some(class) = self.class_named(owner) {
            return match members.field(class, name) {
                _ if name == "class" => Value::any(code.emit(Ir::Constant(Constant::Class(class)))),
                Some(field) => Value {
                    operand: code.emit(Ir::LoadField { object: None, field: field.into() }),
                    ty: field.ty.into(),
                },
                // The fields of the JDK's classes are not known.
                None => any_of(code, []),
            };
        }
        if self.free_path(owner).is_some_and(|path| self.engine.scopes.contains(&path)) {
            let (own, others) = (self.name(code, name), self.look_up(code, name));
            return any_of(code, [own.operand, others]);
        }
        let owner = self.value(code, owner);
        match owner.ty.class().map(|class| (class, members.field(class, name))) {
            Some((class, _)) if class.starts_with('[') => {
                Value { operand: code.unknown(Type::Int), ty: Type::Int.into() }
            }
            Some((class, Some(field)))
                if members.overload(class, &format!("get{}", capitalise(name)), &[]).is_none() =>
            {
                let load = Ir::LoadField { object: Some(owner.operand), field: field.into() };
                Value { operand: code.emit(load), ty: field.ty.into() }
            }
            _ => {
                let owner = if owner.ty.class().is_some() { owner } else { any_of(code, []) };
                members.property(code, self.engine, &owner, name)
            }
        }
    }

    fn call(&mut self, code: &mut Code, receiver: &Expr, name: &str, arguments: &[Expr]) -> Value {
        let (members, engine) = (&self.site.members, self.engine);
        if let Some(class) = self.class_named(receiver) {
            let arguments = self.values(code, arguments);
            return members.call_on_class(code, engine, class, name, &arguments);
        }
        if let Some(path) = self.free_path(receiver) {
            let function = format!("{path}.{name}");
            if engine.functions.contains_key(&function)
                || path.starts_with('#') && !engine.variables.contains_key(&path)
            {
                return self.function(code, &function, arguments);
            }
        }
        let receiver = self.value(code, receiver);
        let is_own =
            receiver.ty.class().is_some_and(|it| self.site.survey.program.classes.is_application(it));
        if arguments.is_empty() && !is_own && self.is_reset(name) {
            return Value::text_in(any_of(code, []).operand);
        }
        let receiver = if receiver.ty.class().is_some() { receiver } else { any_of(code, []) };
        let arguments = self.values(code, arguments);
        members.call(code, engine, &receiver, name, &arguments)
    }

    /// One that nothing describes gives any text of its arguments.
    fn function(&mut self, code: &mut Code, name: &str, arguments: &[Expr]) -> Value {
        if let (SELECTED, [property, variable]) = (name, arguments) {
            return match self.variable(SELECTED, false) {
                Some(_) => self.value(code, property),
                None => self.either(code, &[property.clone(), variable.clone()]),
            };
        }
        let (site, values) = (self.site, self.values(code, arguments));
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let uri = site.declared(self.file, prefix, |it| &it.libraries);
        let declared =
            |key| site.libraries.find(uri, "function", local, &[key]).filter(|_| !prefix.is_empty());
        if let (Some(class), Some(signature)) = (declared("function-class"), declared("function-signature")) {
            let method =
                signature.split('(').next().and_then(|it| it.split_whitespace().last()).unwrap_or_default();
            return site.members.call_on_class(
                code,
                self.engine,
                Symbol::new(&class.replace('.', "/")),
                method,
                &values,
            );
        }
        let operands: Vec<_> =
            values.iter().map(|it| convert(code, it, Type::Ref(object())).operand).collect();
        if let (Some(model), Some(&first)) = (self.engine.functions.get(local), operands.first()) {
            return Value::any(code.model(model.name(), &[first]));
        }
        let targets = self.file.map(|file| site.targets(file, None, Some(name))).unwrap_or_default();
        if targets.is_empty() {
            let all = code.array(&operands);
            return Value::any(code.model("Views.derived", &[all]));
        }
        let passed: Vec<_> = operands.into_iter().map(|it| (None, it)).collect();
        let results: Vec<_> =
            targets.into_iter().map(|target| self.run(code, target, passed.clone())).collect();
        let result = any_of(code, results);
        match site.declared(self.file, &format!("{name}()"), |it| &it.types) {
            Some(ty) => assigned(code, &result, self.type_named(ty)),
            None => result,
        }
    }

    pub(super) fn run(
        &mut self,
        code: &mut Code,
        target: Target,
        arguments: Vec<(Option<&str>, Operand)>,
    ) -> Operand {
        self.called.push(target.file);
        self.site.call(code, target, self.context, arguments)
    }

    pub(super) fn assign(&mut self, code: &mut Code, target: &Expr, value: &Value) {
        let members = &self.site.members;
        match target {
            Expr::Identifier(name) | Expr::Name(name) => {
                let is_java = matches!(target, Expr::Identifier(_));
                let Some(variable) = self.variable(name, is_java).cloned() else {
                    let key = code.text(&if is_java { java_key(name) } else { name.clone() });
                    let value = convert(code, value, Type::Ref(object())).operand;
                    code.model("Views.set", &[self.context[1], key, value]);
                    return;
                };
                let new = assigned(code, value, variable.ty.erased).operand;
                let new = match variable.ty.class() {
                    _ if !self.is_optional => new,
                    Some(_) => code.either(variable.operand, new),
                    None => code.unknown(variable.ty.erased),
                };
                code.assign(variable.operand, new);
            }
            Expr::Property(owner, name) => {
                let (is_static, setter) = (self.class_named(owner), format!("set{}", capitalise(name)));
                let owner =
                    if is_static.is_some() { Value::any(Operand::Null) } else { self.value(code, owner) };
                let class = is_static.or(owner.ty.class()).unwrap_or_else(object);
                let arguments = std::slice::from_ref(value);
                if is_static.is_none() && members.overload(class, &setter, arguments).is_some() {
                    members.call(code, self.engine, &owner, &setter, arguments);
                } else if let Some(field) = members.field(class, name) {
                    let (object, value) = (
                        is_static.is_none().then_some(owner.operand),
                        assigned(code, value, field.ty).operand,
                    );
                    code.perform(Ir::StoreField { object, field: field.into(), value });
                } else {
                    let operands = [owner, Value::text_in(code.text(name)), value.clone()];
                    let operands = operands.map(|it| convert(code, &it, Type::Ref(object())).operand);
                    code.model("Views.setProperty", &operands);
                }
            }
            Expr::Index(owner, _) => {
                let owner = self.object(code, owner);
                store_element(code, owner, value);
            }
            _ => {}
        }
    }
}

/// The key in the page for a variable of Java code.
pub(super) fn java_key(name: &str) -> String {
    format!("<%{name}")
}

fn store_element(code: &mut Code, container: Operand, value: &Value) {
    let value = convert(code, value, Type::Ref(object())).operand;
    code.model("Views.add", &[container, value]);
}

/// The value as a variable of the type holds it: Java makes no text of an object.
pub(super) fn assigned(code: &mut Code, value: &Value, ty: Type) -> Value {
    match (value.operand, value.ty.class(), ty) {
        (Operand::Null, _, Type::Ref(_)) => Value { operand: Operand::Null, ty: ty.into() },
        (operand, Some(given), Type::Ref(class)) if given == object() && class == string() => {
            Value::text_in(code.select(operand, class))
        }
        _ => convert(code, value, ty),
    }
}

fn text_of(code: &mut Code, value: &Value) -> Operand {
    match value.ty.class() {
        Some(class) if class != string() => code.model("Views.text", &[value.operand]),
        _ => convert(code, value, Type::Ref(string())).operand,
    }
}
