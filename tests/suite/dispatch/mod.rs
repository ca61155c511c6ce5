//! Calls in random hierarchies over two packages must go where a JVM sends them.
//!
//! Each class may have a method `m`, which hashes with the algorithm that it is passed and returns its class's name.
//! Each call passes a weak one, so the findings and their sources are jarward's call graph.

mod class_file;

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use fastrand::Rng;
use jarward_tests::{Compiler, Project, copy_files, fixture, succeed};

use self::class_file::{
    ABSTRACT, ClassFile, INTERFACE, Member, PRIVATE, PROTECTED, PUBLIC, STATIC, SUPER, op, with,
};

const HIERARCHIES: usize = 300;
const INTERFACES: usize = 3;
const CLASSES: usize = 6;
const OBJECT: &str = "java/lang/Object";
const DESCRIPTOR: &str = "(Ljava/lang/String;)Ljava/lang/String;";

struct Type {
    name: String,
    /// The flags of its `m`.
    method: Option<u16>,
    superclass: Option<usize>,
    interfaces: Vec<usize>,
    /// It and all its supertypes.
    above: BTreeSet<usize>,
}

/// How much the caller knows of the receiver.
#[derive(Clone, Copy, PartialEq)]
enum Receiver {
    Fresh,
    FromField,
    Unknown,
}

/// The interfaces come first.
fn hierarchy(random: &mut Rng, number: usize) -> Vec<Type> {
    let mut types: Vec<Type> = Vec::new();
    for index in 0..INTERFACES + CLASSES {
        let flags: &[_] = match index < INTERFACES {
            true => &[PUBLIC, PUBLIC, PUBLIC | ABSTRACT, PRIVATE, PUBLIC | STATIC],
            false => &[0, 0, 0, PRIVATE, PRIVATE, PROTECTED, PUBLIC, PUBLIC | STATIC],
        };
        let superclass = (index > INTERFACES).then(|| random.usize(INTERFACES.max(index - 2)..index));
        let interfaces: Vec<_> = (0..index.min(INTERFACES)).filter(|_| random.u8(..4) == 0).collect();
        let above = superclass.iter().chain(&interfaces).flat_map(|&parent| types[parent].above.clone());
        let above: BTreeSet<_> = above.collect();
        // HotSpot can crash on a package-private method below a default method.
        let has_default = above.range(..INTERFACES).any(|&it| types[it].method == Some(PUBLIC));
        types.push(Type {
            name: format!("h{number}/{}/T{index}", if random.bool() { "near" } else { "far" }),
            method: random
                .choice(flags)
                .copied()
                .filter(|&flags| random.u8(..3) > 0 && (flags != 0 || !has_default)),
            above: above.into_iter().chain([index]).collect(),
            superclass,
            interfaces,
        });
    }
    types
}

/// The type's class file, without calls.
fn declare(types: &[Type], index: usize) -> ClassFile {
    let (own, mut file) = (&types[index], ClassFile::default());
    if let Some(flags) = own.method {
        let digest = "java/security/MessageDigest";
        let hash =
            file.member(Member::Method, digest, "getInstance", &format!("(Ljava/lang/String;)L{digest};"));
        let argument = if flags & STATIC == 0 { op::ALOAD_1 } else { op::ALOAD_0 };
        let name = with(op::LDC_W, file.string(&own.name.replace('/', ".")));
        let code = [vec![argument], with(op::INVOKESTATIC, hash), vec![op::POP], name, vec![op::ARETURN]];
        file.add_method(flags, "m", DESCRIPTOR, &code.concat());
    }
    if index >= INTERFACES {
        let parent = file.member(Member::Method, superclass(types, index), "<init>", "()V");
        file.add_method(
            PUBLIC,
            "<init>",
            "()V",
            &[vec![op::ALOAD_0], with(op::INVOKESPECIAL, parent), vec![op::RETURN]].concat(),
        );
    }
    file
}

fn superclass(types: &[Type], index: usize) -> &str {
    types[index].superclass.map_or(OBJECT, |parent| &types[parent].name)
}

/// Adds a static method `name` with one call to the class `caller`. Gives the receiver's class.
fn add_call(
    random: &mut Rng,
    types: &[Type],
    caller: usize,
    file: &mut ClassFile,
    name: &str,
    known: Receiver,
) -> usize {
    let is_special = random.u8(..4) == 0;
    let receivers = (INTERFACES..types.len()).filter(|&it| !is_special || types[it].above.contains(&caller));
    let receiver = random.choice(receivers.collect::<Vec<_>>()).unwrap();
    let is_direct = |named: &usize| *named >= INTERFACES || types[caller].interfaces.contains(named);
    let named = types[if is_special { caller } else { receiver }].above.iter().copied();
    let named = random.choice(named.filter(|it| !is_special || is_direct(it)).collect::<Vec<_>>()).unwrap();

    let class = &types[receiver].name;
    let construct = with(op::INVOKESPECIAL, file.member(Member::Method, class, "<init>", "()V"));
    let mut code = match known {
        Receiver::Unknown => vec![vec![op::ALOAD_0]],
        _ => vec![with(op::NEW, file.class(class)), vec![op::DUP], construct],
    };
    if known == Receiver::FromField {
        file.add_field(STATIC, name, "Ljava/lang/Object;");
        let field = file.member(Member::Field, &types[caller].name, name, "Ljava/lang/Object;");
        code.extend([with(op::PUTSTATIC, field), with(op::GETSTATIC, field)]);
    }
    // The verifier wants the caller's own class for a protected method, where the receiver has it.
    let declared = if types[receiver].above.contains(&caller)
        && named >= INTERFACES
        && types[caller].above.contains(&named)
        || is_special
    {
        caller
    } else {
        named
    };
    code.extend([
        with(op::CHECKCAST, file.class(&types[declared].name)),
        with(op::LDC_W, file.string("MD5")),
    ]);
    let kind = if named < INTERFACES { Member::InterfaceMethod } else { Member::Method };
    let method = file.member(kind, &types[named].name, "m", DESCRIPTOR);
    code.push(match (is_special, kind) {
        (true, _) => with(op::INVOKESPECIAL, method),
        (false, Member::InterfaceMethod) => [with(op::INVOKEINTERFACE, method), vec![2, 0]].concat(),
        (false, _) => with(op::INVOKEVIRTUAL, method),
    });
    code.push(vec![op::ARETURN]);
    file.add_method(PUBLIC | STATIC, name, "(Ljava/lang/Object;)Ljava/lang/String;", &code.concat());
    receiver
}

/// Writes the classes. Gives the arguments of `Calls`, and for each calling method what it knows.
fn generate(project: &Project) -> (Vec<String>, BTreeMap<String, Receiver>) {
    let (mut random, mut arguments, mut calls) = (Rng::with_seed(0), Vec::new(), BTreeMap::new());
    for number in 0..HIERARCHIES {
        let types = hierarchy(&mut random, number);
        for (index, own) in types.iter().enumerate() {
            let mut file = declare(&types, index);
            for known in [Receiver::Fresh, Receiver::FromField, Receiver::Unknown] {
                if index >= INTERFACES {
                    let name = format!("call{}", calls.len());
                    let receiver = add_call(&mut random, &types, index, &mut file, &name, known);
                    arguments.push(format!("{}#{name}#{}", own.name, types[receiver].name).replace('/', "."));
                    calls.insert(name, known);
                }
            }
            let flags = PUBLIC | if index < INTERFACES { INTERFACE | ABSTRACT } else { SUPER };
            let interfaces: Vec<_> = own.interfaces.iter().map(|&it| types[it].name.as_str()).collect();
            let bytes = file.finish(flags, &own.name, superclass(&types, index), &interfaces);
            project.write(&format!("classes/{}.class", own.name), bytes);
        }
    }
    (arguments, calls)
}

#[test]
fn calls_go_where_a_jvm_sends_them() {
    let project = Project::empty();
    let (arguments, calls) = generate(&project);
    let report = project.jarward("check classes --guideline weak-hash --format json").expect_status(1).json();
    let mut targets = BTreeMap::<_, BTreeSet<_>>::new();
    for finding in report["findings"].as_array().unwrap() {
        for source in finding["sources"].as_array().unwrap() {
            let call = source["location"]["method"].as_str().unwrap();
            targets.entry(call).or_default().insert(finding["location"]["class"].as_str().unwrap());
        }
    }

    copy_files(&Compiler::default().classes(&[fixture("dispatch/Calls.java")]), &project.path("classes"));
    project.write(
        "arguments",
        format!("Calls\n{}", arguments.iter().map(|it| format!("\"{it}\"\n")).collect::<String>()),
    );
    let ran =
        succeed(Command::new("java").current_dir(project.root()).args(["-cp", "classes", "@arguments"]));
    let answered: Vec<_> = ran.stdout.lines().filter_map(|line| line.split_once(' ')).collect();
    assert!(answered.len() > calls.len() / 3, "only {} of {} calls link", answered.len(), calls.len());
    let is_wrong = |&&(call, class): &&(&str, &str)| {
        let found = targets.get(call);
        !found.is_some_and(|all| all.contains(class) && (all.len() == 1 || calls[call] == Receiver::Unknown))
    };
    let wrong: Vec<_> = answered.iter().filter(is_wrong).map(|it| (it, targets.get(it.0))).collect();
    assert!(wrong.is_empty(), "{} of {} calls go elsewhere: {wrong:?}", wrong.len(), answered.len());
}
