//! Beans that XML files define: each file becomes a class that builds them, and sets what it says.

use jarward_ir::{CallKind, Descriptor, Expr, Flags, Method, MethodRef, Operand, Symbol, Type, sym};
use rustc_hash::FxHashMap;

use super::code::{self, Code};
use super::property::capitalise;
use super::xml::{self, Element};
use super::{EntryPoint, Generated, Mechanism, Survey, injection};
use crate::program::{Program, constructor, object, string};

const ROOT: &str = "beans";

fn build() -> Symbol {
    sym!("build")
}

pub(super) struct Beans;

impl Mechanism for Beans {
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        let (program, files) = (survey.program, xml::read_with_paths(survey.program, ROOT));
        let all = files.iter().flat_map(|(_, root)| root.descendants()).filter(|it| it.name == "bean");
        let mut classes = FxHashMap::<_, Vec<_>>::default();
        for bean in all {
            let names = ["id", "name"].into_iter().filter_map(|key| bean.attribute(key));
            names.for_each(|name| classes.entry(name).or_default().push(own_class(program, bean)));
        }
        let builder = Builder { survey, classes };
        for (path, root) in &files {
            let beans: Vec<_> =
                root.descendants().filter_map(|it| Some((it, own_class(program, it)?))).collect();
            let signature = (build(), Descriptor::parse("()V").expect("it is well-formed"));
            let method = code::method(program, signature, |code, _| {
                beans.iter().for_each(|&(bean, class)| builder.build(code, bean, class));
                Operand::Null
            });
            if !beans.is_empty() {
                generated.add(code::class_of_file(path, vec![Method { flags: Flags::SYNTHETIC, ..method }]));
            }
        }
    }

    fn set_up(&self, survey: &Survey) -> Vec<EntryPoint> {
        code::generated_entry_points(survey.program, build())
            .into_iter()
            .map(EntryPoint::supporting)
            .collect()
    }

    fn warnings(&self, program: &Program) -> Vec<String> {
        xml::faults(program, ROOT, "its beans are taken to be any objects of their types")
    }
}

/// The class of a bean that is built by a constructor of the application.
pub(super) fn own_class(program: &Program, bean: &Element) -> Option<Symbol> {
    let class = Symbol::new(&bean.attribute("class").filter(|_| bean.name == "bean")?.replace('.', "/"));
    let is_concrete =
        program.classes.application_class(class).is_some_and(|it| program.hierarchy.is_concrete(it));
    (is_concrete && bean.attribute("factory-method").is_none()).then_some(class)
}

struct Builder<'a> {
    survey: &'a Survey<'a>,
    /// The classes of the beans of each name.
    classes: FxHashMap<&'a str, Vec<Option<Symbol>>>,
}

impl Builder<'_> {
    fn build(&self, code: &mut Code, bean: &Element, class: Symbol) {
        let program = code.program;
        let arguments: Vec<_> = bean.children("constructor-arg").collect();
        // Arguments that are matched by their names or types may stand in any order.
        let is_in_order = arguments
            .iter()
            .all(|it| ["name", "type", "index"].iter().all(|key| it.attribute(key).is_none()));
        code.line = bean.line;
        let made = code.emit(Expr::New(class));
        let methods = program
            .classes
            .application_class(class)
            .into_iter()
            .flat_map(|it| program.classes.methods_of(it));
        for (id, method) in methods.filter(|(_, it)| it.name == constructor() && it.body.is_some()) {
            let types = method.descriptor.parameters();
            if types.len() == arguments.len()
                || types.len() > arguments.len() && bean.attribute("autowire").is_some()
            {
                let mut operands = vec![made];
                for (position, &ty) in types.iter().enumerate() {
                    let given = arguments.get(position).map(std::slice::from_ref).filter(|_| is_in_order);
                    let values: Vec<_> =
                        given.unwrap_or(&arguments).iter().map(|it| self.value(code, it, ty)).collect();
                    let value = code.any_of(values).filter(|_| ty.class().is_some());
                    operands.push(value.unwrap_or_else(|| code.unknown(ty)));
                }
                code.call(CallKind::Special, program.classes.method_ref(id), &operands);
            }
        }
        // The container keeps it.
        let made = code.either(made, Operand::Null);
        for property in bean.children("property") {
            code.line = property.line;
            let setter = format!("set{}", capitalise(property.attribute("name").unwrap_or_default()));
            for id in self
                .survey
                .methods(class, |it| it.name.as_str() == setter && it.descriptor.parameters().len() == 1)
            {
                let method = MethodRef { class, ..program.classes.method_ref(id) };
                let value = self.value(code, property, method.descriptor.parameters()[0]);
                code.call(CallKind::Virtual, method, &[made, value]);
            }
        }
        let start = bean.attribute("init-method");
        for id in self
            .survey
            .methods(class, |it| Some(it.name.as_str()) == start && it.descriptor.parameters().is_empty())
        {
            code.invoke(id, made, &[]);
        }
    }

    /// What a property or an argument is set to: a text, a bean of the application, or else anything of its type.
    fn value(&self, code: &mut Code, setting: &Element, ty: Type) -> Operand {
        let inner = |name| setting.children(name).next();
        let text =
            setting.attribute("value").map(str::to_owned).or_else(|| inner("value").map(Element::text));
        let text = text.filter(|_| [Type::Ref(string()), Type::Ref(object())].contains(&ty));
        let name = setting.attribute("ref").or_else(|| inner("ref")?.attribute("bean"));
        let classes = match inner("bean") {
            Some(bean) => own_class(code.program, bean).map(|class| vec![class]),
            None => name.and_then(|name| self.classes.get(name)?.iter().copied().collect()),
        };
        let beans: Vec<_> = classes
            .into_iter()
            .flatten()
            .filter(|_| ty.class().is_some())
            .map(|it| code.unknown(Type::Ref(it)))
            .collect();
        let value = text.and_then(|text| injection::setting(code, &text)).or_else(|| code.any_of(beans));
        value.unwrap_or_else(|| code.unknown(ty))
    }
}
