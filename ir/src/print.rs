//! Prints classes and methods in a Jimple-like form, with source lines in the left margin.

use std::fmt::{self, Display, Formatter, Write};

use crate::{
    Annotation, AnnotationValue, BinaryOp, Block, BlockId, CallKind, Class, Comparison, ConcatPart, Constant,
    Expr, Field, Flags, Line, Method, Numeric, Operand, Reg, Stmt, Terminator, Type,
};

/// Writes one line. Names come from class files, so control characters in them are escaped.
fn line(f: &mut Formatter<'_>, text: fmt::Arguments<'_>) -> fmt::Result {
    for character in text.to_string().chars() {
        if character.is_control() {
            write!(f, "{}", character.escape_default())?;
        } else {
            f.write_char(character)?;
        }
    }
    f.write_char('\n')
}

fn list<T: Display>(items: impl IntoIterator<Item = T> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        for (index, item) in items.clone().into_iter().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    })
}

/// ` keyword a, b`, or nothing if there are no classes.
fn clause(keyword: &str, classes: &[crate::Symbol]) -> String {
    match classes {
        [] => String::new(),
        _ => format!(" {keyword} {}", list(classes.iter().copied().map(Type::Ref))),
    }
}

fn modifiers(flags: Flags) -> String {
    flags.iter_names().map(|(name, _)| name.to_lowercase() + " ").collect()
}

impl Display for Class {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for annotation in &self.annotations {
            line(f, format_args!("{annotation}"))?;
        }
        let kind = if self.flags.contains(Flags::INTERFACE) { "interface" } else { "class" };
        let (modifiers, name) = (modifiers(self.flags - Flags::INTERFACE), Type::Ref(self.name));
        let extends = clause("extends", self.superclass.as_slice());
        let implements = clause("implements", &self.interfaces);
        line(f, format_args!("{modifiers}{kind} {name}{extends}{implements} {{"))?;
        if let Some(file) = self.source_file {
            line(f, format_args!("  // from {file}"))?;
        }
        if let Some((class, method)) = self.lambda_host {
            line(f, format_args!("  // created in {}.{method}", Type::Ref(class)))?;
        }
        self.fields.iter().try_for_each(|field| print_field(f, field))?;
        self.methods.iter().try_for_each(|method| write!(f, "\n{method}"))?;
        f.write_str("}\n")
    }
}

fn print_field(f: &mut Formatter<'_>, field: &Field) -> fmt::Result {
    for annotation in &field.annotations {
        line(f, format_args!("  {annotation}"))?;
    }
    let value = field.constant.map(|constant| format!(" = {constant}")).unwrap_or_default();
    line(f, format_args!("  {}{} {}{value}", modifiers(field.flags), field.ty, field.name))
}

/// Prints the method as it appears inside its class, final newline included.
impl Display for Method {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for annotation in &self.annotations {
            line(f, format_args!("  {annotation}"))?;
        }
        let parameters = list(self.descriptor.parameters().iter().enumerate().map(|(index, ty)| {
            let annotations = self.parameter_annotations.get(index).into_iter().flatten();
            annotations.map(|annotation| format!("{annotation} ")).chain([ty.to_string()]).collect::<String>()
        }));
        let (modifiers, throws) = (modifiers(self.flags), clause("throws", &self.throws));
        let head = format!("  {modifiers}{} {}({parameters}){throws}", self.descriptor.result(), self.name);
        let Some(body) = &self.body else { return line(f, format_args!("{head}")) };
        line(f, format_args!("{head} {{"))?;
        if !body.parameters.is_empty() {
            line(f, format_args!("    // takes {}", list(&body.parameters)))?;
        }
        if !body.local_names.is_empty() {
            let names = list(body.local_names.iter().map(|(register, name)| format!("{register} {name}")));
            line(f, format_args!("    // names {names}"))?;
        }
        (0..).zip(&body.blocks).try_for_each(|(id, block)| print_block(f, BlockId(id), block))?;
        f.write_str("  }\n")
    }
}

fn print_block(f: &mut Formatter<'_>, id: BlockId, block: &Block) -> fmt::Result {
    let handlers = list(block.handlers.iter().map(|handler| match handler.class {
        Some(class) => format!("{} -> {}", Type::Ref(class), handler.target),
        None => format!("any -> {}", handler.target),
    }));
    let catch = if block.handlers.is_empty() { "" } else { " catch " };
    line(f, format_args!("    {id}:{catch}{handlers}"))?;
    let margin = |number: Line| if number == 0 { String::new() } else { number.to_string() };
    for stmt in &block.stmts {
        line(f, format_args!("    {:>5}  {stmt}", margin(stmt.line)))?;
    }
    line(f, format_args!("    {:>5}  {}", margin(block.terminator_line), block.terminator))
}

impl Display for Annotation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "@{}", Type::Ref(self.class))?;
        if !self.elements.is_empty() {
            write!(f, "({})", list(self.elements.iter().map(|(name, value)| format!("{name} = {value}"))))?;
        }
        Ok(())
    }
}

impl Display for AnnotationValue {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(constant) => constant.fmt(f),
            Self::Enum { class, name } => write!(f, "{}.{name}", Type::Ref(*class)),
            Self::Annotation(annotation) => annotation.fmt(f),
            Self::Array(values) => write!(f, "{{{}}}", list(values)),
        }
    }
}

impl Display for Stmt {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.target {
            Some(target) => write!(f, "{target} = {}", self.expr),
            None => self.expr.fmt(f),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Copy(value) => value.fmt(f),
            Self::Constant(constant) => constant.fmt(f),
            Self::Unknown(ty) => write!(f, "unknown {ty}"),
            Self::Caught => f.write_str("caught"),
            Self::Binary(op, numeric, left, right) => write!(f, "{numeric} {left} {op} {right}"),
            Self::Negate(numeric, value) => write!(f, "{numeric} -{value}"),
            Self::Convert { from, to, value } => write!(f, "({to}) {from} {value}"),
            Self::Concat(parts) => write!(f, "concat {}", list(parts)),
            Self::New(class) => write!(f, "new {}", Type::Ref(*class)),
            Self::NewArray { class, lengths } => write!(f, "new {} of {}", Type::Ref(*class), list(lengths)),
            Self::ArrayLength(array) => write!(f, "length {array}"),
            Self::LoadElement { array, index, .. } => write!(f, "{array}[{index}]"),
            Self::StoreElement { array, index, value, .. } => write!(f, "{array}[{index}] = {value}"),
            Self::LoadField { object: Some(object), field } => write!(f, "{object}.<{field}>"),
            Self::LoadField { object: None, field } => write!(f, "<{field}>"),
            Self::StoreField { object: Some(object), field, value } => {
                write!(f, "{object}.<{field}> = {value}")
            }
            Self::StoreField { object: None, field, value } => write!(f, "<{field}> = {value}"),
            Self::Cast(value, class) => write!(f, "({}) {value}", Type::Ref(*class)),
            Self::InstanceOf(value, class) => write!(f, "{value} instanceof {}", Type::Ref(*class)),
            Self::Call(call) => {
                let kind = match call.kind {
                    CallKind::Static => "static",
                    CallKind::Special => "special",
                    CallKind::Virtual => "virtual",
                };
                write!(f, "{kind} <{}>({})", call.method, list(&call.arguments))
            }
            Self::MonitorEnter(object) => write!(f, "lock {object}"),
            Self::MonitorExit(object) => write!(f, "unlock {object}"),
        }
    }
}

impl Display for Terminator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Goto(target) => write!(f, "goto {target}"),
            Self::If { comparison, left, right, then, otherwise } => {
                write!(f, "if {left} {comparison} {right} then {then} else {otherwise}")
            }
            Self::Switch { value, cases, default } => {
                write!(f, "switch {value} {{ ")?;
                cases.iter().try_for_each(|(key, target)| write!(f, "{key} -> {target}, "))?;
                write!(f, "default -> {default} }}")
            }
            Self::Return(Some(value)) => write!(f, "return {value}"),
            Self::Return(None) => f.write_str("return"),
            Self::Throw(value) => write!(f, "throw {value}"),
        }
    }
}

impl Display for ConcatPart {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Value(value, ty) => write!(f, "{ty} {value}"),
        }
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Long(value) => write!(f, "{value}L"),
            Self::Float(bits) => write!(f, "{:?}F", f32::from_bits(bits)),
            Self::Double(bits) => write!(f, "{:?}", f64::from_bits(bits)),
            Self::String(text) => write!(f, "{text:?}"),
            Self::Class(class) => write!(f, "{}.class", Type::Ref(class)),
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reg(register) => register.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Null => f.write_str("null"),
        }
    }
}

impl Display for Reg {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "r{}", self.0)
    }
}

impl Display for BlockId {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "b{}", self.0)
    }
}

impl Display for Numeric {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Byte => "byte",
            Self::Char => "char",
            Self::Short => "short",
            Self::Int => "int",
            Self::Long => "long",
            Self::Float => "float",
            Self::Double => "double",
        })
    }
}

impl Display for BinaryOp {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
            Self::Rem => "%",
            Self::And => "&",
            Self::Or => "|",
            Self::Xor => "^",
            Self::Shl => "<<",
            Self::Shr => ">>",
            Self::Ushr => ">>>",
            Self::Compare => "<=>",
        })
    }
}

impl Display for Comparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Ge => ">=",
            Self::Gt => ">",
            Self::Le => "<=",
        })
    }
}
