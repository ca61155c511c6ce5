//! What needs a probe is read from the bundled guidelines and mockups, so a new model cannot go without one.

use std::collections::BTreeSet;
use std::fs;

use jarward_analysis::guideline::{Builtin, Guideline, MethodPattern, Placeholder, SourceText, WordPart};
use jarward_frontend::lower_class;
use jarward_ir::{Class, Constant, Expr, Flags, MethodRef, Symbol};
use jarward_mockups::{CLASSES, GUIDELINES};

use super::COMPILED;

/// The mockups of URL builders.
const BUILDERS: [&str; 2] =
    ["jarward/model/framework/UriBuilderMockup", "jarward/model/net/UrlBuilderMockup"];

fn bundled(name: &str) -> Guideline {
    let source = |name: &str| {
        let (name, text) = GUIDELINES.iter().find(|file| file.0 == name).ok_or("not bundled")?;
        Ok(SourceText { name: (*name).to_owned(), text: (*text).to_owned(), bundled: true })
    };
    Guideline::parse(&source(name).unwrap(), &[], &|name, _| source(name)).unwrap()
}

fn lowered(bytes: &[u8]) -> Class {
    lower_class(bytes).unwrap().swap_remove(0)
}

/// The methods and the string constants in the probes of one guideline.
#[derive(Default)]
struct Used {
    methods: Vec<MethodRef>,
    constants: Vec<Symbol>,
}

impl Used {
    fn by_probes_of(guideline: &str) -> Self {
        let mut used = Self::default();
        for group in COMPILED.groups.iter().filter(|group| group.is_about(guideline)) {
            let class =
                lowered(&fs::read(COMPILED.classes.join(format!("probes/{}.class", group.class))).unwrap());
            let blocks = class.methods.iter().flat_map(|method| &method.body).flat_map(|body| &body.blocks);
            for statement in blocks.flat_map(|block| &block.stmts) {
                match &statement.expr {
                    Expr::Call(call) => used.methods.push(call.method),
                    Expr::Constant(Constant::String(text)) => used.constants.push(*text),
                    _ => {}
                }
            }
        }
        used
    }
}

/// The library methods of a builtin that gives text a new tag other than input.
fn sanitizers(guideline: &Guideline, builtin: &Builtin) -> Vec<(Symbol, Symbol)> {
    let Some(input) = &guideline.input else { return Vec::new() };
    let is_source = builtin.returns.iter().flatten().any(|&part| part == WordPart::Letter(input.raw));
    let keeps_tag = builtin.returns == [[WordPart::Value(Placeholder::This)]] && builtin.when.is_empty();
    let is_sanitizer =
        !is_source && !keeps_tag && !builtin.returns.is_empty() || !builtin.confirms.is_empty();
    let named = builtin.methods.iter().filter(|_| is_sanitizer).filter_map(|pattern| match *pattern {
        MethodPattern::Named { class, name, .. } => Some((class, name?)),
        MethodPattern::Annotated(_) => None,
    });
    // Hooks are probed through the mockups that call them, and the context path is made of no text.
    named.filter(|(class, name)| !class.starts_with("jarward/") && &**name != "getContextPath").collect()
}

#[test]
fn every_bundled_sanitizer_has_a_probe() {
    let (mut all, mut missing) = (0, BTreeSet::new());
    for (name, _) in GUIDELINES.iter().filter(|(name, _)| !name.starts_with("shared/")) {
        let (guideline, used) = (bundled(name), Used::by_probes_of(name));
        for (class, method) in guideline.builtins.iter().flat_map(|builtin| sanitizers(&guideline, builtin)) {
            let is_it = |call: &MethodRef| {
                call.name == method && call.class.replace('$', "/") == class.replace('$', "/")
            };
            all += 1;
            if !used.methods.iter().any(is_it) {
                missing.insert(format!("{name}: {class}.{method}"));
            }
        }
    }
    assert!(all > 100, "only {all} sanitizers were found");
    assert!(missing.is_empty(), "these have no probe: {missing:#?}");
}

#[test]
fn every_setting_of_an_xml_parser_has_a_probe() {
    let (guideline, used) = (bundled("xxe"), Used::by_probes_of("xxe"));
    let names: Vec<_> = used.methods.iter().map(|method| method.name).chain(used.constants).collect();
    let is_mark = |builtin: &&Builtin| matches!(builtin.methods[..], [MethodPattern::Named { class, .. }, ..] if class.starts_with("jarward/"));
    let constants = guideline.builtins.iter().filter(is_mark).flat_map(|builtin| &builtin.constants);
    let settings: Vec<_> =
        constants.filter(|(which, _)| *which == Placeholder::Argument(1)).map(|(_, name)| name).collect();
    assert!(!settings.is_empty());
    for setting in settings {
        // One probe would cover all the alternatives.
        assert!(
            !setting.text().contains('|'),
            "give each setting of `{}` an entry of its own",
            setting.text()
        );
        assert!(names.iter().any(|name| setting.matches(name)), "`{}` has no probe", setting.text());
    }
}

#[test]
fn every_modelled_method_of_a_url_builder_has_a_probe() {
    let used = Used::by_probes_of("ssrf");
    let mockups = CLASSES.iter().map(|bytes| lowered(bytes));
    let builders: Vec<_> = mockups.filter(|class| BUILDERS.contains(&&*class.name)).collect();
    assert_eq!(builders.len(), BUILDERS.len());
    let mut missing = BTreeSet::new();
    for method in
        builders.iter().flat_map(|class| &class.methods).filter(|it| it.flags.contains(Flags::PUBLIC))
    {
        let named = method.annotations.iter().find(|it| it.class.ends_with("/Named"));
        let names = named.map_or_else(|| vec![method.name], |named| named.names("value").collect());
        let is_probed = |&name: &Symbol| {
            used.methods.iter().any(|call| call.name == name && call.class.to_lowercase().contains("ur"))
        };
        missing.extend(names.into_iter().filter(|name| !is_probed(name)).map(|name| name.to_string()));
    }
    assert!(missing.is_empty(), "these have no probe: {missing:?}");
}
