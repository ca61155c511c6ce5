//! Writes the method for a routine of a template: its blocks, and the registers of its variables.

use jarward_ir::{Block, BlockId, Body, Comparison, Flags, Handler, Method, Operand, Reg, Terminator, Type};

use super::expressions::{Evaluator, Variable, assigned, java_key};
use super::members::convert;
use super::site::{Site, Target};
use crate::budget::Reading;
use crate::entry::code::{self, Code};
use crate::entry::property::Value;
use crate::program::object;
use crate::template::{Action, Argument, Catch, Expr, Node, Parameter};

/// The evaluator knows what the method calls, and what it leaves out.
pub(super) fn compile<'a>(site: &'a Site, target: Target) -> (Method, Evaluator<'a>) {
    let (file, routine, signature) = (&site.files[target.file], site.routine(target), site.method(target));
    let parameters: Vec<_> = (0..signature.descriptor.parameters().len() as u32).map(Reg).collect();
    let mut registers = parameters.len() as u32;
    let mut writer = Writer {
        code: Code::new(site.survey.program, &mut registers, routine.body.first().map_or(1, |it| it.line)),
        evaluator: Evaluator::new(site, file.engine, Some(target.file), [Reg(0), Reg(1)].map(Operand::Reg)),
        blocks: vec![None],
        current: BlockId(0),
        handlers: Vec::new(),
        loops: Vec::new(),
        assigned: 0,
    };
    writer.start(
        routine.parameters.iter().zip(&parameters[2..]),
        &routine.body,
        file.template.sets_variables,
    );
    routine.body.iter().for_each(|node| writer.node(node));
    // A file that includes this one sees its Java variables.
    writer.publish(|variable| variable.is_java && target.routine == 0);
    writer.end(Terminator::Return(Some(Operand::Null)), BlockId(0));

    let Writer { blocks, evaluator, .. } = writer;
    let blocks = blocks.into_iter().map(|block| block.expect("each block was entered")).collect();
    let body = Body { registers, parameters: parameters.into(), blocks, local_names: [].into() };
    let method = code::method_with((signature.name, signature.descriptor), body);
    (Method { flags: Flags::STATIC | Flags::SYNTHETIC, ..method }, evaluator)
}

struct Writer<'a, 'b> {
    code: Code<'b>,
    evaluator: Evaluator<'a>,
    blocks: Vec<Option<Block>>,
    current: BlockId,
    /// Innermost first.
    handlers: Vec<Handler>,
    /// Where `continue` and `break` go, innermost last.
    loops: Vec<[BlockId; 2]>,
    /// How many of the first variables are the page's, and only kept in registers to be updated strongly.
    assigned: usize,
}

/// The variables that these nodes set.
fn set_in<'a>(nodes: &'a [Node], names: &mut Vec<&'a str>) {
    for node in nodes {
        match &node.action {
            Action::Set(name, _) => names.push(name),
            Action::With(_, body) | Action::Loop { body, .. } => set_in(body, names),
            Action::Choice(branches) => branches.iter().for_each(|(_, body)| set_in(body, names)),
            _ => {}
        }
    }
}

impl Writer<'_, '_> {
    fn start<'c>(
        &mut self,
        parameters: impl Iterator<Item = (&'c Parameter, &'c Reg)>,
        body: &[Node],
        is_shared: bool,
    ) {
        // Java code can set the page's variables unseen.
        let mut names = Vec::new();
        set_in(if is_shared { &[] } else { body }, &mut names);
        names.sort_unstable();
        names.dedup();
        for name in &names {
            let value = Value::any(self.evaluator.look_up(&mut self.code, name));
            self.bind(name, false, value);
        }
        self.assigned = names.len();
        for (Parameter { name, ty, default }, &register) in parameters {
            let mut value = Value::any(Operand::Reg(register));
            if let Some(default) = default {
                let default = self.evaluator.object(&mut self.code, default);
                value.operand = self.code.either(value.operand, default);
            }
            if let Some(ty) = ty {
                let typed = convert(&mut self.code, &value, self.evaluator.type_named(ty));
                self.bind(name, true, typed);
            }
            // Where Java code may set the variable of the same name, that is read from the page.
            match is_shared && ty.is_some() {
                true => self.evaluator.assign(&mut self.code, &Expr::Name(name.clone()), &value),
                false => self.bind(name, false, value),
            }
        }
    }

    fn bind(&mut self, name: &str, is_java: bool, value: Value) {
        let operand = self.code.emit(jarward_ir::Expr::Copy(value.operand));
        self.evaluator.variables.push(Variable {
            name: name.to_owned(),
            is_java,
            value: Value { operand, ..value },
        });
    }

    fn label(&mut self) -> BlockId {
        self.blocks.push(None);
        BlockId(self.blocks.len() as u32 - 1)
    }

    /// Ends the current block, and goes on in another.
    fn end(&mut self, terminator: Terminator, next: BlockId) {
        let block = Block { handlers: self.handlers.as_slice().into(), ..self.code.end_block(terminator) };
        self.blocks[std::mem::replace(&mut self.current, next).0 as usize] = Some(block);
    }

    /// Ends the current block. What follows is not reached.
    fn leave(&mut self, terminator: Terminator) {
        let next = self.label();
        self.end(terminator, next);
    }

    /// Goes on at `next`, which is one of the two targets.
    fn branch(&mut self, condition: &Expr, [then, otherwise]: [BlockId; 2], next: BlockId) {
        let (left, right) = match condition {
            Expr::Not(inner) => return self.branch(inner, [otherwise, then], next),
            Expr::All(parts) | Expr::Any(parts) if !parts.is_empty() => {
                for part in &parts[..parts.len() - 1] {
                    let rest = self.label();
                    let targets =
                        if matches!(condition, Expr::All(_)) { [rest, otherwise] } else { [then, rest] };
                    self.branch(part, targets, rest);
                }
                return self.branch(&parts[parts.len() - 1], [then, otherwise], next);
            }
            _ => match self.evaluator.value(&mut self.code, condition) {
                value if value.ty.erased == Type::Boolean => (value.operand, Operand::Int(0)),
                _ => (self.code.unknown(Type::Boolean), Operand::Int(0)),
            },
        };
        self.end(Terminator::If { comparison: Comparison::Ne, left, right, then, otherwise }, next);
    }

    /// Nodes whose variables end with them.
    fn scope(&mut self, nodes: &[Node], declare: impl FnOnce(&mut Self)) {
        let outer = self.evaluator.variables.len();
        declare(self);
        nodes.iter().for_each(|node| self.node(node));
        self.evaluator.variables.truncate(outer);
    }

    fn node(&mut self, node: &Node) {
        let Self { code, evaluator, .. } = self;
        code.line = node.line;
        let names = Reading::Names.admit(evaluator.variables.len());
        if let Err(cause) = names.and(Reading::Values.admit(code.register_count())) {
            return evaluator.give_up(node.line, cause);
        }
        match &node.action {
            Action::Write(value) => {
                let text = evaluator.text(code, value);
                code.model("Views.write", &[text]);
            }
            Action::Evaluate(value) => _ = evaluator.value(code, value),
            Action::Set(name, value) => {
                let (key, value) = (code.text(name), evaluator.object(code, value));
                code.model("Views.set", &[evaluator.context[1], key, value]);
                evaluator.variable(name, false).into_iter().for_each(|it| code.assign(it.operand, value));
            }
            Action::With(variables, body) => self.scope(body, |writer| {
                for (name, value) in variables {
                    let value = Value::any(writer.evaluator.object(&mut writer.code, value));
                    writer.bind(name, false, value);
                }
            }),
            Action::Declare { ty, name, value } => {
                let value = evaluator.value(code, value);
                let value =
                    if ty == "var" { value } else { assigned(code, &value, evaluator.type_named(ty)) };
                self.bind(name, true, value);
            }
            Action::Choice(branches) => {
                let end = self.label();
                for (condition, body) in branches {
                    let [then, otherwise] = [self.label(), self.label()];
                    self.branch(condition, [then, otherwise], then);
                    self.scope(body, |_| ());
                    self.end(Terminator::Goto(end), otherwise);
                }
                self.end(Terminator::Goto(end), end);
            }
            Action::Loop { condition, body, step } => {
                let [head, first, next, end] = [(); 4].map(|()| self.label());
                self.end(Terminator::Goto(head), head);
                self.branch(condition, [first, end], first);
                self.loops.push([next, end]);
                self.scope(body, |_| ());
                self.end(Terminator::Goto(next), next);
                self.scope(step, |_| ());
                self.loops.pop();
                self.end(Terminator::Goto(head), end);
            }
            Action::Try(body, catches) => self.try_block(body, catches),
            Action::Break | Action::Continue => {
                if let Some(targets) = self.loops.last() {
                    self.leave(Terminator::Goto(targets[usize::from(matches!(node.action, Action::Break))]));
                }
            }
            Action::Return(value) => {
                let value = evaluator.object(code, value);
                self.leave(Terminator::Return(Some(value)));
            }
            Action::Include { path, routine, arguments } => {
                self.include(path.as_ref(), routine.as_deref(), arguments);
            }
            Action::Unread(cause) => evaluator.give_up(node.line, cause.clone()),
            Action::Element(element) => {
                evaluator.give_up(node.line, format!("the tag {} is not followed", element.name));
            }
        }
    }

    fn try_block(&mut self, body: &[Node], catches: &[Catch]) {
        let [first, last, end] = [(); 3].map(|()| self.label());
        let handler = |catch: &Catch| Handler {
            class: self.evaluator.type_named(&catch.ty).class().filter(|&it| it != object()),
            target: self.label(),
        };
        let own: Vec<_> = catches.iter().map(handler).collect();
        self.end(Terminator::Goto(first), first);
        self.handlers.splice(..0, own.iter().copied());
        self.scope(body, |_| ());
        self.end(Terminator::Goto(end), last);
        self.handlers.drain(..own.len());
        for (catch, Handler { class, target }) in catches.iter().zip(own) {
            self.end(Terminator::Goto(end), target);
            let exception = Value {
                operand: self.code.emit(jarward_ir::Expr::Caught),
                ty: Type::Ref(class.unwrap_or_else(object)).into(),
            };
            self.scope(&catch.body, |writer| writer.bind(&catch.name, true, exception));
        }
        self.end(Terminator::Goto(end), end);
    }

    /// Puts variables into the page, where other files find them.
    fn publish(&mut self, is_wanted: impl Fn(&Variable) -> bool) {
        let Self { code, evaluator, .. } = self;
        for variable in evaluator.variables[self.assigned..]
            .iter()
            .filter(|it| it.value.ty.class().is_some() && is_wanted(it))
        {
            let key =
                code.text(&if variable.is_java { java_key(&variable.name) } else { variable.name.clone() });
            code.model("Views.set", &[evaluator.context[1], key, variable.value.operand]);
        }
    }

    fn include(&mut self, path: Option<&Expr>, routine: Option<&str>, arguments: &[Argument]) {
        let Self { code, evaluator, .. } = self;
        let (site, line) = (evaluator.site, code.line);
        let constant = path.map(Expr::as_text);
        if let (Some(path), Some(None)) = (path, constant) {
            let path = evaluator.text(code, path);
            code.model("Views.include", &[path]);
            return evaluator.give_up(line, "the name of the included template is computed".into());
        }
        let passed: Vec<_> =
            arguments.iter().map(|(name, value)| (name.as_deref(), evaluator.object(code, value))).collect();
        let targets =
            evaluator.file.map(|file| site.targets(file, constant.flatten(), routine)).unwrap_or_default();
        if targets.is_empty() {
            let name = constant.flatten().or(routine).unwrap_or_default();
            // A file that is there but is no template has only constant text.
            let files = code.program.class_path.resources().iter();
            let is_plain = |bytes: &[u8]| !bytes.windows(2).any(|it| it == b"<%" || it == b"${");
            let stem = name.rsplit('/').next().unwrap_or(name);
            let is_there = |file: &str| {
                file.rsplit('/').next().is_some_and(|it| it == stem || it.split('.').next() == Some(stem))
            };
            if path.is_none() || !files.into_iter().any(|file| is_there(&file.path) && is_plain(&file.bytes))
            {
                evaluator.give_up(line, format!("`{name}` is not among the templates"));
            }
            return;
        }
        self.publish(|_| true);
        let end = self.label();
        for (number, &target) in (1..).zip(&targets) {
            let [then, otherwise] = [self.label(), self.label()];
            self.branch(
                &if number == targets.len() { Expr::Truth(true) } else { Expr::MAYBE },
                [then, otherwise],
                then,
            );
            self.evaluator.run(&mut self.code, target, passed.clone());
            self.end(Terminator::Goto(end), otherwise);
        }
        self.end(Terminator::Goto(end), end);
        // The other file may have set them.
        let Self { code, evaluator, .. } = self;
        for (position, Variable { name, is_java, value }) in evaluator.variables.iter().enumerate() {
            let may_change = if *is_java {
                targets.iter().any(|it| site.files[it.file].template.has_code)
            } else {
                position < self.assigned
            };
            if let Some(class) = value.ty.class().filter(|_| may_change) {
                let key = code.text(&if *is_java { java_key(name) } else { name.clone() });
                let set = code.model("Views.slot", &[evaluator.context[1], key]);
                let set = code.select(set, class);
                let joined = code.either(value.operand, set);
                code.assign(value.operand, joined);
            }
        }
    }
}
