//! What javac's output lowers to.

use jarward_frontend::lower_class;
use jarward_ir::verify;

use crate::javac::FIXTURES;

fn lowered(name: &str) -> String {
    let classes = lower_class(&FIXTURES[name]).unwrap();
    classes.iter().flat_map(|class| &class.methods).for_each(|method| verify(method).unwrap());
    classes.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

#[test]
fn values() {
    insta::assert_snapshot!(lowered("Values"));
}

#[test]
fn control() {
    insta::assert_snapshot!(lowered("Control"));
}

#[test]
fn lambdas() {
    insta::assert_snapshot!(lowered("Lambdas"));
}

#[test]
fn text() {
    insta::assert_snapshot!(lowered("Text"));
}

#[test]
fn annotations() {
    insta::assert_snapshot!(lowered("Annotated"));
}

#[test]
fn parameter_annotations_skip_the_outer_instance() {
    let classes = lower_class(&FIXTURES["Annotated$Inner"]).unwrap();
    let counts: Vec<_> = classes[0].methods[0].parameter_annotations.iter().map(|list| list.len()).collect();
    assert_eq!(counts, [0, 1]);
}
