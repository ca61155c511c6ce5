//! Archives, folders and projects: what is found in them, whose code it is, and what damage costs.

use jarward_frontend::{ClassPath, LoadError};
use jarward_ir::{Flags, Symbol, verify};
use zip::write::SimpleFileOptions;

use crate::assembler::{Assembler, class_returning, op};
use crate::inputs::{Folder, load_file, zip, zip_with};

fn class(name: &str) -> Vec<u8> {
    class_returning(name, 1)
}

fn jar(name: &str) -> Vec<u8> {
    zip(&[(&format!("{name}.class"), class(name))])
}

fn names(loaded: &ClassPath) -> Vec<&str> {
    loaded.application().iter().map(|class| class.name.as_str()).collect()
}

fn roles(loaded: &ClassPath) -> Vec<(&str, bool)> {
    loaded
        .archives()
        .iter()
        .map(|archive| (archive.name.rsplit('/').next().unwrap(), archive.application))
        .collect()
}

fn refusal(outcome: Result<ClassPath, LoadError>) -> String {
    outcome.err().expect("the input is refused").to_string()
}

fn replace(mut bytes: Vec<u8>, from: &[u8], to: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(from.len()).position(|window| window == from) {
        bytes[at..][..to.len()].copy_from_slice(to);
    }
    bytes
}

#[test]
fn every_packaging_yields_the_class() {
    let launcher = b"#!/bin/sh\nexec java -jar \"$0\"\n".to_vec();
    let at = |path| zip(&[(path, class("shop/A"))]);
    let zip64 = zip_with(&[("shop/A.class", class("shop/A"))], SimpleFileOptions::default().large_file(true));
    let litter = [
        ("__MACOSX/shop/._A.class", vec![0; 9]),
        ("module-info.class", vec![0; 9]),
        ("shop/A.class", class("shop/A")),
    ];
    let module = zip(&[("classes/shop/A.class", class("shop/A")), ("lib/tool.jar", jar("shop/B"))]);
    let inputs = [
        ("A.class", class("shop/A")),
        ("no extension", jar("shop/A")),
        ("misfiled.jar", at("elsewhere/B.class")),
        ("backslashes.jar", at("shop\\A.class")),
        ("litter.jar", zip(&litter)),
        ("launcher.jar", [launcher, zip64].concat()),
        ("module.jmod", [b"JM\x01\0".to_vec(), module].concat()),
        ("web.war", at("WEB-INF/classes/shop/A.class")),
        ("all.ear", zip(&[("web.war", at("WEB-INF/classes/shop/A.class"))])),
        ("distribution.zip", zip(&[("lib/a.jar", jar("shop/A"))])),
    ];
    for (name, content) in inputs {
        let loaded = load_file(name, content).unwrap();
        assert_eq!(names(&loaded), ["shop/A"], "{name}");
        assert!(loaded.damage().is_empty() && loaded.warnings().is_empty(), "{name}");
    }
}

fn war() -> Vec<u8> {
    let pom = |artifact| format!("META-INF/maven/com.acme/{artifact}/pom.properties");
    zip(&[
        (&pom("web"), Vec::new()),
        ("WEB-INF/classes/org/apache/shop/web/Page.class", class("org/apache/shop/web/Page")),
        ("WEB-INF/lib/by-group.jar", zip(&[(&pom("old"), Vec::new()), ("old/Db.class", class("old/Db"))])),
        ("WEB-INF/lib/by-package.jar", jar("org/apache/shop/core/Cart")),
        ("WEB-INF/lib/other.jar", jar("org/apache/text/Escaper")),
        ("org/springframework/boot/loader/Launcher.class", class("org/springframework/boot/loader/Launcher")),
    ])
}

#[test]
fn nested_jars_of_the_same_maker_are_application_code() {
    let loaded = load_file("shop.war", war()).unwrap();
    assert_eq!(names(&loaded), ["old/Db", "org/apache/shop/core/Cart", "org/apache/shop/web/Page"]);
    assert_eq!(roles(&loaded), [("by-group.jar", true), ("by-package.jar", true), ("other.jar", false)]);
    let library = loaded.library(Symbol::new("org/apache/text/Escaper")).unwrap();
    assert!(library.methods.len() == 1 && library.methods[0].body.is_none());
}

#[test]
fn analyze_takes_whole_packages_from_dependencies() {
    let folder = Folder::with(&[("shop.war", war()), ("extra.jar", jar("extra/Tool"))]);
    let loaded =
        folder.load(&["shop.war"], &["extra.jar"], &["org.apache.text", "extra.*", "org.apa"]).unwrap();
    assert!(names(&loaded).contains(&"org/apache/text/Escaper") && names(&loaded).contains(&"extra/Tool"));
    assert_eq!(roles(&loaded)[2], ("other.jar", true));
    assert_eq!(loaded.warnings(), ["--analyze org.apa: no class is in this package"]);
}

#[test]
fn the_modules_of_an_ear_are_application_code() {
    let descriptor = b"<application><module><ejb> beans.jar </ejb></module></application>".to_vec();
    let mut entries =
        vec![("beans.jar", jar("shop/Bean")), ("lib/log.jar", jar("log/Log")), ("xml.jar", jar("xml/Xml"))];
    assert_eq!(names(&load_file("shop.ear", zip(&entries)).unwrap()), ["shop/Bean", "xml/Xml"]);
    entries.push(("META-INF/application.xml", descriptor));
    assert_eq!(names(&load_file("shop.ear", zip(&entries)).unwrap()), ["shop/Bean"]);
}

#[test]
fn jars_in_a_folder_are_application_code_unless_bundled() {
    let folder = Folder::with(&[
        ("jars/a.jar", jar("one/A")),
        ("jars/b.jar", jar("two/B")),
        ("web/WEB-INF/classes/shop/A.class", class("shop/A")),
        ("web/WEB-INF/lib/b.jar", jar("two/B")),
    ]);
    assert_eq!(names(&folder.load(&["jars"], &[], &[]).unwrap()), ["one/A", "two/B"]);
    for path in ["web", "web/WEB-INF"] {
        assert_eq!(names(&folder.load(&[path], &[], &[]).unwrap()), ["shop/A"]);
    }
}

#[test]
fn the_class_path_takes_jars_folders_wildcards_and_class_files() {
    let folder = Folder::with(&[
        ("app.jar", jar("shop/A")),
        ("a.jar", jar("lib/A")),
        ("classes/lib/B.class", class("lib/B")),
        ("jars/c.jar", jar("lib/C")),
        ("D.class", class("lib/D")),
        ("misfiled.jar", zip(&[("lib/E.class", class("lib/Other"))])),
    ]);
    let loaded =
        folder.load(&["app.jar"], &["a.jar", "classes", "jars/*", "D.class", "misfiled.jar"], &[]).unwrap();
    let found =
        ["lib/A", "lib/B", "lib/C", "lib/D", "lib/E"].map(|name| loaded.library(Symbol::new(name)).is_some());
    assert_eq!((names(&loaded), found), (vec!["shop/A"], [true, true, true, true, false]));
    assert!(refusal(folder.load(&["app.jar"], &["missing.jar"], &[])).contains("missing.jar: "));
}

#[test]
fn a_project_stands_for_the_main_classes_of_its_modules() {
    let folder = Folder::with(&[
        ("maven/pom.xml", Vec::new()),
        ("maven/core/target/classes/shop/A.class", class("shop/A")),
        ("maven/core/target/test-classes/shop/Test.class", class("shop/Test")),
        ("maven/new/src/main/java/New.java", Vec::new()),
        ("maven/web/src/main/webapp/WEB-INF/web.xml", b"<web-app/>".to_vec()),
        ("gradle/settings.gradle.kts", Vec::new()),
        ("gradle/app/build/classes/kotlin/main/shop/K.class", class("shop/K")),
        ("gradle/app/build/classes/kotlin/test/shop/Test.class", class("shop/Test")),
        ("gradle/buildSrc/build/classes/java/main/Plugin.class", class("Plugin")),
        ("unbuilt/pom.xml", Vec::new()),
        ("unpacked/pom.xml", Vec::new()),
        ("unpacked/META-INF/MANIFEST.MF", Vec::new()),
        ("unpacked/shop/U.class", class("shop/U")),
    ]);
    let loaded = folder.load(&["maven", "gradle", "unpacked"], &[], &[]).unwrap();
    assert_eq!(names(&loaded), ["shop/A", "shop/K", "shop/U"]);
    assert_eq!(loaded.resources()[0].path, "WEB-INF/web.xml");
    assert!(matches!(loaded.warnings(), [warning] if warning.contains("new: this module is not compiled")));
    assert!(refusal(folder.load(&["unbuilt"], &[], &[])).contains("run `mvn compile` first"));
}

#[test]
fn resources_are_those_of_the_application() {
    let text = || b"text".to_vec();
    let library = zip(&[("lib/L.class", class("lib/L")), ("lib.xml", text())]);
    let entries = [
        ("index.jsp", text()),
        ("logo.png", text()),
        ("WEB-INF/classes/shop/A.class", class("shop/A")),
        ("WEB-INF/classes/META-INF/services/shop.Api", text()),
        ("WEB-INF/lib/l.jar", library),
    ];
    let loaded = load_file("shop.war", zip(&entries)).unwrap();
    let resources: Vec<_> = loaded.resources().iter().map(|file| (&*file.path, file.bytes.len())).collect();
    assert_eq!(resources, [("WEB-INF/classes/META-INF/services/shop.Api", 4), ("index.jsp", 4)]);
}

#[test]
fn the_variants_of_a_multi_release_class_become_one() {
    let returning = |value| [op::BIPUSH, value, op::IRETURN];
    let newest = Assembler::default()
        .method("run", &returning(21), &[])
        .method("added", &returning(0), &[])
        .finish("A");
    let entries = [
        ("META-INF/versions/11/A.class", class_returning("A", 11)),
        ("META-INF/versions/17/A.class", class_returning("A", 11)),
        ("META-INF/versions/21/A.class", newest),
        ("A.class", class_returning("A", 8)),
    ];
    let loaded = load_file("a.jar", zip(&entries)).unwrap();
    assert!(loaded.warnings().is_empty());
    loaded.application()[0].methods.iter().for_each(|method| verify(method).unwrap());
    insta::assert_snapshot!(loaded.application()[0]);
}

#[test]
fn entries_of_the_same_name_are_all_read_and_warned_of_if_they_differ() {
    let twice = |second| {
        let archive =
            zip(&[("One.class", class_returning("A", 1)), ("Two.class", class_returning("A", second))]);
        load_file("a.jar", replace(archive, b"Two.class", b"One.class")).unwrap()
    };
    assert!(twice(1).warnings().is_empty());
    let loaded = twice(2);
    let text = loaded.application()[0].to_string();
    assert!(text.contains("return 1") && text.contains("return 2"), "{text}");
    assert!(matches!(loaded.warnings(), [warning] if warning.contains("differ but define the same class")));
}

#[test]
fn a_newer_version_is_read_with_a_warning() {
    let mut bytes = class("A");
    bytes[7] = 99;
    let loaded = load_file("A.class", bytes).unwrap();
    assert!(matches!(loaded.warnings(), [warning] if warning.contains("version 99")));
}

#[test]
fn damage_costs_only_what_is_damaged() {
    let half = Assembler::default()
        .method("bad", &[op::IRETURN], &[])
        .method("good", &[op::ILOAD, 0, op::IRETURN], &[])
        .finish("Half");
    let deep = (0..6).fold(jar("Deep"), |inner, _| zip(&[("deep.jar", inner)]));
    let entries = [
        ("Big.class", vec![0; (16 << 20) + 1]),
        ("Cut\u{1b}.class", class("Cut")[..40].to_vec()),
        ("Flipped.class", class("Checksum")),
        ("Half.class", half),
        ("deep.jar", deep),
        ("error.jar", b"<html>".to_vec()),
    ];
    let stored =
        zip_with(&entries, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored));
    let at = stored.windows(8).rposition(|window| window == b"Checksum").unwrap();
    let loaded = load_file("a.jar", [&stored[..at], b"c", &stored[at + 1..]].concat()).unwrap();
    assert_eq!(names(&loaded), ["Half"]);
    let bodies: Vec<_> = loaded.application()[0].methods.iter().map(|method| method.body.is_some()).collect();
    assert_eq!(bodies, [false, true]);
    let lines =
        loaded.damage().iter().map(|it| format!("{}: {}\n", it.file.split_once("!/").unwrap().1, it.cause));
    insta::assert_snapshot!(lines.collect::<String>());
}

/// An archive whose central directory gives `size` for every entry.
fn declaring(size: u32, entries: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip(entries);
    let headers: Vec<_> = (0..archive.len()).filter(|&at| archive[at..].starts_with(b"PK\x01\x02")).collect();
    headers.into_iter().for_each(|at| archive[at + 24..][..4].copy_from_slice(&size.to_le_bytes()));
    archive
}

#[test]
fn declared_sizes_are_checked_and_enforced() {
    let jars = ["a.jar", "b.jar", "c.jar", "d.jar", "e.jar"].map(|name| (name, jar("A")));
    assert!(refusal(load_file("a.war", declaring(1 << 30, &jars))).ends_with("more than the limit of 4 GiB"));
    assert!(refusal(load_file("a.jar", declaring(10, &[("A.class", class("A"))]))).contains("A.class: "));
}

#[test]
fn an_input_without_readable_classes_is_refused_by_name() {
    let cases = [
        (Vec::new(), "the file is empty"),
        (b"<html>404</html>".to_vec(), "neither a zip archive nor a class file"),
        (jar("A")[..100].to_vec(), "cut short or damaged"),
        (zip(&[("A.java", Vec::new())]), "no class files"),
        (class("A")[..40].to_vec(), "the class file is cut short"),
    ];
    for (content, cause) in cases {
        let message = refusal(load_file("input.jar", content));
        assert!(message.contains("input.jar: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn the_jdk_index_is_searched_by_name() {
    const INDEX: &str = "a/A\t21\t-\t-\n\
        a/A$B\t601\ta/A\ta/I,a/J\tread (I)V 401 a/Error a/Fault\t<init> ()V 4\n\
        a/Z\t1\ta/A\t-\n\
        é/É\t1\ta/A\t-\n";
    let loaded = ClassPath::from_classes(Vec::new()).with_jdk(INDEX);
    for (name, is_there) in [
        ("a/A", true),
        ("a/A$B", true),
        ("a/Z", true),
        ("é/É", true),
        ("a", false),
        ("a/B", false),
        ("ü", false),
    ] {
        let name = Symbol::new(name);
        assert_eq!(
            [loaded.is_jdk(name), loaded.library(name).is_some(), loaded.is_jdk(name)],
            [is_there; 3],
            "{name}"
        );
    }
    let class = loaded.library(Symbol::new("a/A$B")).unwrap();
    assert!(class.flags.contains(Flags::INTERFACE));
    assert_eq!((class.superclass, class.interfaces.len()), (Some(Symbol::new("a/A")), 2));
    assert_eq!(class.methods[0].to_string(), "  public abstract void read(int) throws a.Error, a.Fault\n");
}
