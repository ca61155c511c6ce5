//! Holds the mockups against the JDK index. A misspelt name would otherwise just never match.

use std::collections::{BTreeMap, BTreeSet};

use cafebabe::attributes::{AnnotationElementValue, AttributeData, AttributeInfo};
use cafebabe::{FieldAccessFlags, MethodAccessFlags};
use jarward_mockups::{API, CLASSES, JDK_INDEX};

/// Classes that the index of the oldest supported JDK lacks.
const NEWER_CLASSES: &[&str] = &["java/util/Sequenced", "java/lang/Thread$Builder"];

/// Names that only newer JDKs have, or only the libraries that share a mockup with JDK classes.
const METHODS_OUTSIDE_THE_INDEX: &[(&str, &str)] = &[
    ("ServiceMockup", "queryForObject queryForList"),
    ("CollectionMockup", "asList builder copyOf of reversed"),
    ("FutureMockup", "exceptionNow resultNow"),
    ("HttpRequestMockup", "HEAD"),
    ("InputMockup", "readLine"),
    ("MapMockup", "builder putFirst putLast reversed sequencedEntrySet sequencedKeySet sequencedValues"),
    ("OptionalMockup", "absent fromNullable orNull"),
    ("OutputWrapperMockup", "putArchiveEntry"),
    ("StringBuilderMockup", "repeat"),
    ("ThreadFactoryMockup", "start unstarted"),
    ("ThreadMockup", "startVirtualThread"),
];

/// Mockups that add to another one for the same classes.
const SECOND_MOCKUPS: &[&str] = &["ConcurrentCollectionMockup", "UnitBoxMockup"];

/// Names that stand for no one method: constructors, which may serve only other mockups, the method through
/// which mockups write to each other, and a fallback.
const UNCHECKED_METHODS: &[&str] = &["<init>", "takeText", "takeTemplate", "invokeWithAny"];

#[derive(Debug)]
struct Method {
    name: String,
    parameters: Vec<String>,
    is_static: bool,
}

impl Method {
    fn new(name: &str, descriptor: &str, is_static: bool) -> Self {
        let mut rest = &descriptor[1..descriptor.find(')').unwrap()];
        let mut parameters = Vec::new();
        while !rest.is_empty() {
            let start = rest.find(|c| c != '[').unwrap();
            let end = if rest[start..].starts_with('L') { rest.find(';').unwrap() } else { start };
            parameters.push(rest[..=end].to_owned());
            rest = &rest[end + 1..];
        }
        Self { name: name.to_owned(), parameters, is_static }
    }

    /// If this mockup method matches the real one: how many parameter types are equal.
    fn fit(&self, real: &Method) -> Option<usize> {
        let accepts = |(own, other): (&String, &String)| match own.as_str() {
            "Ljava/lang/Object;" => other.len() > 1,
            "I" => ["I", "B", "S"].contains(&other.as_str()),
            _ => own == other,
        };
        let pairs = || self.parameters.iter().zip(&real.parameters);
        let same_shape = (&self.name, self.parameters.len(), self.is_static)
            == (&real.name, real.parameters.len(), real.is_static);
        (same_shape && pairs().all(accepts)).then(|| pairs().filter(|(own, other)| own == other).count())
    }
}

struct Mockup {
    name: String,
    stands_for: Vec<String>,
    is_text: bool,
    has_instance_fields: bool,
    methods: Vec<Method>,
}

fn mockups() -> Vec<Mockup> {
    let mut mockups = Vec::new();
    for bytes in CLASSES {
        let class = cafebabe::parse_class(bytes).unwrap();
        let Some(value) = element(&class.attributes, "Mockup;", "value") else { continue };
        let mut methods = Vec::new();
        for method in
            class.methods.iter().filter(|method| method.access_flags.contains(MethodAccessFlags::PUBLIC))
        {
            let names =
                element(&method.attributes, "Named;", "value").map_or(vec![method.name.to_string()], strings);
            let is_static = method.access_flags.contains(MethodAccessFlags::STATIC);
            methods.extend(
                names.iter().map(|name| Method::new(name, &method.descriptor.to_string(), is_static)),
            );
        }
        mockups.push(Mockup {
            name: class.this_class.rsplit('/').next().unwrap().to_owned(),
            stands_for: strings(value)
                .iter()
                .flat_map(|pattern| expand(&pattern.replace('.', "/")))
                .collect(),
            is_text: element(&class.attributes, "Mockup;", "text").is_some(),
            has_instance_fields: class
                .fields
                .iter()
                .any(|field| !field.access_flags.contains(FieldAccessFlags::STATIC)),
            methods,
        });
    }
    mockups
}

fn element<'a>(
    attributes: &'a [AttributeInfo],
    suffix: &str,
    name: &str,
) -> Option<&'a AnnotationElementValue<'a>> {
    let annotations = attributes.iter().find_map(|attribute| match &attribute.data {
        AttributeData::RuntimeInvisibleAnnotations(annotations) => Some(annotations),
        _ => None,
    })?;
    let annotation =
        annotations.iter().find(|annotation| annotation.type_descriptor.to_string().ends_with(suffix))?;
    annotation.elements.iter().find(|element| element.name == name).map(|element| &element.value)
}

fn strings(value: &AnnotationElementValue) -> Vec<String> {
    match value {
        AnnotationElementValue::ArrayValue(values) => values.iter().flat_map(strings).collect(),
        AnnotationElementValue::StringConstant(text) => vec![text.to_string()],
        other => panic!("not a string: {other:?}"),
    }
}

fn expand(pattern: &str) -> Vec<String> {
    let Some((before, rest)) = pattern.split_once('{') else { return vec![pattern.to_owned()] };
    let (alternatives, after) = rest.split_once('}').unwrap();
    assert!(!after.contains('{'), "{pattern} has a second pair of braces");
    alternatives.split(',').map(|alternative| format!("{before}{alternative}{after}")).collect()
}

struct Jdk {
    columns: BTreeMap<&'static str, Vec<&'static str>>,
    descendants: BTreeMap<&'static str, Vec<&'static str>>,
}

impl Jdk {
    fn read() -> Self {
        let columns = JDK_INDEX.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let columns: BTreeMap<_, _> = columns.map(|columns| (columns[0], columns)).collect();
        let mut jdk = Self { columns: columns.clone(), descendants: BTreeMap::new() };
        for class in columns.into_keys() {
            for ancestor in jdk.ancestry(class) {
                jdk.descendants.entry(ancestor).or_default().push(class);
            }
        }
        jdk
    }

    /// The class and all its supertypes.
    fn ancestry(&self, class: &str) -> BTreeSet<&'static str> {
        let mut found = BTreeSet::new();
        let mut pending = Vec::from_iter(self.columns.get(class));
        while let Some(columns) = pending.pop() {
            if found.insert(columns[0]) {
                let supertypes = columns[3].split(',').chain([columns[2]]).filter(|name| *name != "-");
                pending.extend(supertypes.map(|name| &self.columns[name]));
            }
        }
        found
    }

    fn methods(&self, class: &str) -> impl Iterator<Item = Method> {
        self.columns[class][4..].iter().map(|column| {
            let words: Vec<_> = column.split(' ').collect();
            let flags = MethodAccessFlags::from_bits_truncate(u16::from_str_radix(words[2], 16).unwrap());
            Method::new(words[0], words[1], flags.contains(MethodAccessFlags::STATIC))
        })
    }

    /// The methods of the classes that a mockup stands for, and of the classes above and below them.
    fn methods_near(&self, mockup: &Mockup) -> Vec<Method> {
        let mut classes: BTreeSet<_> =
            mockup.stands_for.iter().flat_map(|class| self.ancestry(class)).collect();
        let roots = mockup.stands_for.iter().filter(|class| *class != "java/lang/Object");
        classes.extend(roots.filter_map(|class| self.descendants.get(class.as_str())).flatten());
        classes.into_iter().flat_map(|class| self.methods(class)).collect()
    }
}

#[test]
fn the_index_is_sorted_and_holds_every_supertype() {
    assert!(JDK_INDEX.lines().map(|line| line.split('\t').next()).is_sorted());
    let jdk = Jdk::read();
    assert!(jdk.columns.keys().all(|class| jdk.ancestry(class).contains("java/lang/Object")));
    assert!(jdk.ancestry("java/lang/StringBuilder").contains("java/lang/AbstractStringBuilder"));
    assert!(jdk.columns["java/io/Reader"].contains(&"read ()I 1 java/io/IOException"));
}

#[test]
fn the_intrinsics_are_in_the_api_and_not_among_the_mockups() {
    assert!(API.iter().any(|(path, _)| *path == "jarward/mockup/Slots.class"));
    let names: Vec<_> =
        CLASSES.iter().map(|bytes| cafebabe::parse_class(bytes).unwrap().this_class.to_string()).collect();
    assert!(names.is_sorted());
    assert!(names.iter().all(|name| name.starts_with("jarward/model/")));
}

#[test]
fn every_jdk_class_is_real() {
    let jdk = Jdk::read();
    let package = |class: &str| class.rsplit_once('/').map(|(package, _)| package.to_owned());
    let packages: BTreeSet<_> = jdk.columns.keys().map(|class| package(class)).collect();
    let unreal: Vec<_> = (mockups().into_iter().flat_map(|mockup| mockup.stands_for))
        .filter(|class| class.starts_with("java/") || packages.contains(&package(class)))
        .filter(|class| !jdk.columns.contains_key(class.as_str()))
        .filter(|class| !NEWER_CLASSES.iter().any(|prefix| class.starts_with(prefix)))
        .collect();
    assert_eq!(unreal, [""; 0]);
}

#[test]
fn no_class_has_two_mockups_by_accident() {
    let mut seen = BTreeSet::new();
    let first = mockups().into_iter().filter(|mockup| !SECOND_MOCKUPS.contains(&mockup.name.as_str()));
    let classes = first.flat_map(|mockup| mockup.stands_for);
    assert_eq!(classes.filter(|class| !seen.insert(class.clone())).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn text_classes_have_no_instance_fields() {
    let faulty = mockups().into_iter().filter(|mockup| mockup.is_text && mockup.has_instance_fields);
    assert_eq!(faulty.map(|mockup| mockup.name).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_method_matches_a_real_one_and_none_ties() {
    let jdk = Jdk::read();
    let mut faults = BTreeSet::new();
    for mockup in mockups() {
        let real = jdk.methods_near(&mockup);
        if real.is_empty() {
            continue;
        }
        let excused = METHODS_OUTSIDE_THE_INDEX.iter().filter(|(name, _)| *name == mockup.name);
        let excused: Vec<_> = excused.flat_map(|(_, names)| names.split(' ')).collect();
        for method in
            mockup.methods.iter().filter(|method| !UNCHECKED_METHODS.contains(&method.name.as_str()))
        {
            if !excused.contains(&method.name.as_str()) && real.iter().all(|real| method.fit(real).is_none())
            {
                faults.insert(format!("{}: nothing matches {method:?}", mockup.name));
            }
        }
        for real in &real {
            let fits: Vec<_> = mockup.methods.iter().filter_map(|method| method.fit(real)).collect();
            if fits.iter().filter(|fit| Some(*fit) == fits.iter().max()).count() > 1 {
                faults.insert(format!("{}: two methods tie for {real:?}", mockup.name));
            }
        }
    }
    assert!(faults.is_empty(), "{}", Vec::from_iter(faults).join("\n"));
}
