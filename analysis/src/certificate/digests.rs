//! Ties a certificate to the classes, resources, guidelines, frameworks and mockups that it was made from.
//!
//! The rules are checked against the inputs themselves, so a forged digest proves nothing false.

use std::fmt::{self, Debug, Write};

use jarward_ir::Type;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::error::{Result, require};
use super::format::Digests;
use crate::guideline::{Guideline, describe};
use crate::program::Program;

pub(super) fn of(program: &Program) -> Digests {
    let classes = program.class_path.application().par_iter();
    let mockups: Vec<_> =
        program.classes.code()[program.classes.application().count()..].par_iter().map(digest).collect();
    let of_guideline = |guideline: &Guideline| (guideline.name.clone(), digest(&describe(guideline)));
    Digests {
        release: env!("CARGO_PKG_VERSION").into(),
        guidelines: program.guidelines.par_iter().map(of_guideline).collect(),
        mockups: digest(&mockups),
        frameworks: digest(&program.frameworks),
        resources: digest(&program.class_path.resources()),
        classes: classes.map(|class| (Type::Ref(class.name).to_string(), digest(class))).collect(),
    }
}

/// Digests the derived debug form, which leaves out no part of a class and no later addition to the IR.
fn digest(value: &impl Debug) -> String {
    struct Sink(Sha256);
    impl Write for Sink {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.update(text);
            Ok(())
        }
    }
    let mut sink = Sink(Sha256::new());
    write!(sink, "{value:?}").expect("the sink takes any text");
    sink.0.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Digests {
    /// Names the first input that is not as it was.
    pub(super) fn expect(&self, actual: &Self) -> Result {
        require!(
            self.release == actual.release,
            "it is from jarward {}; check with that release",
            self.release
        );
        self.expect_same_application(actual)?;
        for (stored, actual) in self.guidelines.iter().zip(&actual.guidelines) {
            require!(
                stored == actual,
                "the guideline {} has changed, or the project's entries for it",
                actual.0
            );
        }
        for (class, digest) in &actual.classes {
            require!(self.classes[class] == *digest, "the class {class} has changed");
        }
        require!(self.resources == actual.resources, "a configuration file of the application has changed");
        require!(self.mockups == actual.mockups, "the mockups have changed");
        require!(
            self.frameworks == actual.frameworks,
            "the descriptions of frameworks have changed, or the threats"
        );
        Ok(())
    }

    /// Compares only the names of the guidelines and classes. Their digests differ from release to release.
    pub(super) fn expect_same_application(&self, actual: &Self) -> Result {
        let names =
            |digests: &Self| digests.guidelines.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>();
        let (stored, given) = (names(self), names(actual));
        require!(
            stored == given,
            "it is for the guidelines {}, and not for {}",
            stored.join(", "),
            given.join(", ")
        );
        for class in actual.classes.keys() {
            require!(self.classes.contains_key(class), "the class {class} is new");
        }
        for class in self.classes.keys() {
            require!(actual.classes.contains_key(class), "the class {class} is missing");
        }
        Ok(())
    }
}
