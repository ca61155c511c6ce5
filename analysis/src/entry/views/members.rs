//! Finds the properties and the methods that a template names: by the type of a value where that is known, and
//! else in all classes that have one of that name.

use jarward_ir::{
    CallKind, Descriptor, Expr, FieldRef, Flags, Method, MethodRef, Operand, Symbol, Type, sym,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::description::Engine;
use crate::entry::binding::holds_text;
use crate::entry::code::Code;
use crate::entry::property::{Value, capitalise};
use crate::entry::signature::Generic;
use crate::program::{Program, Target, constructor, object, string};

pub(super) struct Members<'a> {
    program: &'a Program,
    /// For each name and number of parameters of the application's methods, whether any such can return text.
    methods: FxHashMap<(&'static str, usize), bool>,
    /// The names of its public fields that can hold text.
    fields: FxHashSet<&'static str>,
    /// The classes whose methods it calls.
    used: FxHashSet<Symbol>,
}

impl<'a> Members<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let (mut methods, mut fields) = (FxHashMap::default(), FxHashSet::default());
        for class in program.classes.application().map(|class| program.classes.class(class)) {
            for method in
                class.methods.iter().filter(|it| it.flags.contains(Flags::PUBLIC) && !it.is_static())
            {
                let known =
                    methods.entry((method.name.as_str(), method.descriptor.parameters().len())).or_default();
                *known = *known || holds_text(program, &Generic::of_method(method).1);
            }
            let open =
                class.fields.iter().filter(|it| it.flags & (Flags::PUBLIC | Flags::STATIC) == Flags::PUBLIC);
            fields.extend(
                open.filter(|it| holds_text(program, &Generic::of_field(it))).map(|it| it.name.as_str()),
            );
        }
        Self { program, methods, fields, used: program.uses.named_methods().map(|it| it.class).collect() }
    }

    /// Of classes that stand for each other, the one that the application is written for.
    pub(super) fn preferred(&self, classes: impl Iterator<Item = Symbol> + Clone) -> Option<Symbol> {
        let is_used =
            |class: &Symbol| self.used.contains(class) || self.program.classes.declaration(*class).is_some();
        classes.clone().find(is_used).or_else(|| classes.into_iter().next())
    }

    pub(super) fn is_known(&self, class: Symbol) -> bool {
        self.used.contains(&class)
            || self.program.classes.declaration(class).is_some()
            || self.program.library.has_mockup(class)
    }

    /// A property, as expression languages find it.
    pub(super) fn property(&self, code: &mut Code, engine: &Engine, owner: &Value, name: &str) -> Value {
        let accessors =
            [format!("get{}", capitalise(name)), format!("is{}", capitalise(name)), name.to_owned()];
        if let Some(class) = owner.ty.class().filter(|&class| class != object()) {
            if let Some(method) = accessors.iter().find_map(|it| self.overload(class, it, &[])) {
                return self.invoke(code, class, &method, Some(owner), &[]);
            }
            if self.program.hierarchy.ancestry(class).is_partial
                && !self.program.classes.is_application(class)
            {
                return self.call(code, engine, owner, &accessors[0], &[]);
            }
        }
        let (key, mut values) = (Value::text_in(code.text(name)), Vec::new());
        values.push(self.on(code, owner, sym!("java/util/Map"), "get", std::slice::from_ref(&key)));
        values.extend(self.on_common_types(code, owner, &accessors[0], &[]).into_iter().map(Some));
        // Any other entry of a map has its value under any key.
        values.extend(
            (name == "key").then(|| self.on(code, owner, sym!("java/util/Map$Entry"), &accessors[0], &[])),
        );
        let known = accessors.iter().filter_map(|it| self.methods.get_key_value(&(it.as_str(), 0)));
        let known: Vec<_> = known.map(|((name, _), &is_text)| (name.to_string(), is_text)).collect();
        for (getter, _) in known.iter().filter(|(_, is_text)| *is_text) {
            let getter = code.text(getter);
            values.push(Some(code.model("Views.get", &[owner.operand, getter])));
        }
        if self.fields.contains(name) {
            values.push(Some(code.model("Views.field", &[owner.operand, key.operand])));
        } else if known.is_empty() {
            values.push(Some(code.model("Views.slot", &[owner.operand, key.operand])));
        }
        any_of(code, values.into_iter().flatten())
    }

    /// A field, as Java finds it. A static one has no owner.
    pub(super) fn field(&self, class: Symbol, name: &str) -> Option<FieldRef> {
        let ancestry = self.program.hierarchy.ancestry(class);
        ancestry.order.iter().filter_map(|&it| self.program.classes.declaration(it)).find_map(|owner| {
            let found = owner.fields.iter().find(|field| field.name.as_str() == name)?;
            Some(FieldRef { class: owner.name, name: found.name, ty: found.ty })
        })
    }

    pub(super) fn element(&self, code: &mut Code, items: &Value) -> Value {
        if let Some(ty) = items.ty.class().and_then(Type::element_of) {
            let element = code.model("Binding.component", &[items.operand]);
            return convert(code, &Value::any(element), ty);
        }
        let [iterable, array, map, text] =
            [sym!("java/lang/Iterable"), sym!("[Ljava/lang/Object;"), sym!("java/util/Map"), string()]
                .map(|class| code.select(items.operand, class));
        let values = [
            ("Binding.element", iterable),
            ("Binding.component", array),
            ("Views.entry", map),
            ("Views.piece", text),
        ];
        let values = values.map(|(take, value)| code.model(take, &[value]));
        any_of(code, values)
    }

    /// A call on a value.
    pub(super) fn call(
        &self,
        code: &mut Code,
        engine: &Engine,
        receiver: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Value {
        if let Some(class) = receiver.ty.class().filter(|&class| class != object()) {
            let is_unreadable = self.program.hierarchy.ancestry(class).is_partial;
            let method = self.overload(class, name, arguments);
            if let Some(method) =
                method.or_else(|| is_unreadable.then(|| self.guess(engine, class, name, arguments, false))?)
            {
                return self.invoke(code, class, &method, Some(receiver), arguments);
            }
        }
        let mut values = self.on_common_types(code, receiver, name, arguments);
        let operands: Vec<_> =
            arguments.iter().map(|it| convert(code, it, Type::Ref(object())).operand).collect();
        let own = self.methods.get(&(name, arguments.len()));
        if own.is_some() || values.is_empty() {
            let result = code.call_named(receiver.operand, name, &operands);
            values.extend((own != Some(&false)).then_some(result));
        }
        any_of(code, values)
    }

    /// A call of a static method, or of a constructor.
    pub(super) fn call_on_class(
        &self,
        code: &mut Code,
        engine: &Engine,
        class: Symbol,
        name: &str,
        arguments: &[Value],
    ) -> Value {
        let is_static = name != constructor().as_str();
        let Some(method) = self
            .overload(class, name, arguments)
            .or_else(|| self.guess(engine, class, name, arguments, is_static))
        else {
            return any_of(code, arguments.iter().map(|it| it.operand));
        };
        let made =
            (!is_static).then(|| Value { operand: code.emit(Expr::New(class)), ty: Type::Ref(class).into() });
        let result = self.invoke(code, class, &method, made.as_ref(), arguments);
        made.unwrap_or(result)
    }

    /// The results for those of the library's classes that templates commonly get.
    fn on_common_types(
        &self,
        code: &mut Code,
        receiver: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Vec<Operand> {
        let classes = self.program.frameworks.roles.template_value.iter();
        classes.filter_map(|class| self.on(code, receiver, class, name, arguments)).collect()
    }

    /// The result where the receiver has that class.
    fn on(
        &self,
        code: &mut Code,
        receiver: &Value,
        class: Symbol,
        name: &str,
        arguments: &[Value],
    ) -> Option<Operand> {
        let method = self.overload(class, name, arguments).filter(|it| !it.is_static())?;
        let receiver = Value::any(code.select(receiver.operand, class));
        let result = self.invoke(code, class, &method, Some(&receiver), arguments);
        Some(convert(code, &result, Type::Ref(object())).operand)
    }

    /// The declared method that the arguments fit best.
    pub(super) fn overload(&self, class: Symbol, name: &str, arguments: &[Value]) -> Option<Method> {
        let ancestry = self.program.hierarchy.ancestry(class);
        let owners = &ancestry.order[..if name == constructor().as_str() { 1 } else { ancestry.order.len() }];
        let owners: Vec<_> = owners.iter().filter_map(|&it| self.program.classes.declaration(it)).collect();
        let namesakes = owners.iter().flat_map(|it| &it.methods);
        let namesakes = namesakes
            .filter(|it| it.name.as_str() == name && !it.flags.intersects(Flags::BRIDGE | Flags::PRIVATE));
        let distance = |method: &Method| {
            let (types, is_spread) = (method.descriptor.parameters(), is_spread(method, arguments));
            let fixed = &types[..types.len() - usize::from(is_spread)];
            (arguments.len() == fixed.len() || is_spread).then_some(())?;
            let each =
                fixed.iter().zip(arguments).map(|(&ty, argument)| self.distance(argument.ty.erased, ty));
            Some(each.sum::<Option<usize>>()? + usize::from(is_spread) * 8)
        };
        namesakes
            .filter_map(|it| Some((distance(it)?, it)))
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, it)| it.clone())
    }

    /// How badly a value fits a parameter; `None` if it cannot be passed. One of no known type is likely text.
    fn distance(&self, given: Type, wanted: Type) -> Option<usize> {
        match (given.class(), wanted.class()) {
            _ if given == wanted => Some(0),
            (None, None) => Some(1),
            (Some(given), Some(wanted)) if self.program.hierarchy.is_subtype(given, wanted) => {
                Some(1 + usize::from(wanted == object()))
            }
            (Some(given), Some(wanted)) if given == object() => Some(if wanted == string() { 1 } else { 3 }),
            (Some(given), Some(_)) if self.program.hierarchy.ancestry(given).is_partial => Some(4),
            (Some(given), Some(wanted))
                if given == string() && self.program.classes.is_application(wanted) =>
            {
                None
            }
            (None, Some(_)) | (Some(_), None) => Some(5),
            (Some(_), Some(_)) => Some(9),
        }
    }

    /// A method of a class that cannot be read, with the types of the arguments.
    fn guess(
        &self,
        engine: &Engine,
        class: Symbol,
        name: &str,
        arguments: &[Value],
        is_static: bool,
    ) -> Option<Method> {
        let result =
            engine.result_types.get(name).and_then(|it| self.preferred(it.iter())).unwrap_or_else(object);
        let result = if name == constructor().as_str() { "V".to_owned() } else { spelled(Type::Ref(result)) };
        let with = |unknown: Symbol| {
            let types = arguments
                .iter()
                .map(|it| if it.ty.class() == Some(object()) { Type::Ref(unknown) } else { it.ty.erased });
            Descriptor::parse(&format!("({}){result}", types.map(spelled).collect::<String>()))
        };
        let (name, flags) = (Symbol::new(name), if is_static { Flags::STATIC } else { Flags::empty() });
        let has_mockup = |&descriptor: &Descriptor| {
            matches!(
                self.program.resolver.resolve(MethodRef { class, name, descriptor }, is_static),
                Target::Code(_)
            )
        };
        let descriptor = with(object()).filter(has_mockup).or_else(|| with(string()))?;
        let (throws, annotations, parameter_annotations) = Default::default();
        Some(Method {
            name,
            descriptor,
            flags,
            generic_signature: None,
            throws,
            annotations,
            parameter_annotations,
            body: None,
        })
    }

    fn invoke(
        &self,
        code: &mut Code,
        class: Symbol,
        method: &Method,
        receiver: Option<&Value>,
        arguments: &[Value],
    ) -> Value {
        let (types, is_spread) = (method.descriptor.parameters(), is_spread(method, arguments));
        let fixed = types.len() - usize::from(is_spread);
        let mut operands = Vec::from_iter(receiver.filter(|_| !method.is_static()).map(|it| it.operand));
        if operands.is_empty() && !method.is_static() {
            operands.push(code.unknown(Type::Ref(class)));
        }
        operands.extend(arguments.iter().zip(&types[..fixed]).map(|(it, &ty)| convert(code, it, ty).operand));
        if is_spread {
            let rest: Vec<_> =
                arguments[fixed..].iter().map(|it| convert(code, it, Type::Ref(object())).operand).collect();
            operands.push(code.array_of(types[fixed].class().unwrap_or_else(object), &rest));
        }
        let kind = match () {
            () if method.is_static() => CallKind::Static,
            () if method.name == constructor() => CallKind::Special,
            () => CallKind::Virtual,
        };
        let operand =
            code.call(kind, MethodRef { class, name: method.name, descriptor: method.descriptor }, &operands);
        match Generic::of_method(method).1 {
            ty if ty.erased == Type::Void => any_of(code, []),
            ty => Value { operand, ty },
        }
    }
}

/// Whether the last arguments of a call are gathered in an array.
fn is_spread(method: &Method, arguments: &[Value]) -> bool {
    let types = method.descriptor.parameters();
    let is_gathered = arguments.len() == types.len()
        && arguments.last().and_then(|it| it.ty.class()).is_some_and(|it| it.starts_with('['));
    let takes_array = types.last().and_then(|it| it.class()).is_some_and(|it| it.starts_with('['));
    method.flags.contains(Flags::VARARGS) && takes_array && arguments.len() + 1 >= types.len() && !is_gathered
}

/// As a descriptor has it.
pub(super) fn spelled(ty: Type) -> String {
    let letter =
        ["Z", "B", "C", "S", "I", "J", "F", "D", "V"].into_iter().find(|it| Type::parse(it) == Some(ty));
    match ty.class() {
        Some(class) if class.starts_with('[') => class.to_string(),
        Some(class) => format!("L{class};"),
        None => letter.unwrap_or("I").to_owned(),
    }
}

/// Any of the values, or text that holds no input.
pub(super) fn any_of(code: &mut Code, values: impl IntoIterator<Item = Operand>) -> Value {
    let values: Vec<_> = values.into_iter().chain([code.model("Views.unknown", &[])]).collect();
    Value::any(code.any_of(values).unwrap_or(Operand::Null))
}

/// The value as one of another type. Only a character keeps its text as a number.
pub(super) fn convert(code: &mut Code, value: &Value, ty: Type) -> Value {
    let operand = match (value.ty.erased, ty) {
        (given, wanted) if given == wanted => value.operand,
        (Type::Ref(_), Type::Ref(class)) if class == object() => value.operand,
        (Type::Ref(given), Type::Ref(class)) if given == object() && class == string() => {
            let text = code.model("Views.text", &[value.operand]);
            code.cast(text, ty)
        }
        (Type::Ref(_), Type::Ref(class))
            if code.program.hierarchy.is_subtype(value.ty.class().unwrap_or(class), class) =>
        {
            value.operand
        }
        (Type::Ref(_), Type::Ref(class)) => code.select(value.operand, class),
        (Type::Char, Type::Ref(_)) => {
            code.emit(Expr::Concat([jarward_ir::ConcatPart::Value(value.operand, Type::Char)].into()))
        }
        (Type::Ref(_), Type::Char) => code.model("Binding.character", &[value.operand]),
        (Type::Char | Type::Byte | Type::Int, Type::Char | Type::Byte | Type::Int) => value.operand,
        (_, Type::Ref(_)) => code.model("Views.unknown", &[]),
        _ => code.unknown(ty),
    };
    Value { operand, ty: ty.into() }
}
