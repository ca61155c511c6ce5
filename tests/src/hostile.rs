//! Gives compiled classes names that no compiler would.

use std::fs;

use crate::Project;

/// An identifier of `letter`s that [`rename`] can replace by `name`.
pub fn placeholder(letter: char, name: &str) -> String {
    letter.to_string().repeat(name.len())
}

/// Puts each name in the place of its [`placeholder`], wherever that stands in a class file of the project.
#[track_caller]
pub fn rename(project: &Project, class_file: &str, names: &[(char, &str)]) {
    let mut bytes = fs::read(project.path(class_file)).unwrap();
    for &(letter, name) in names {
        let placeholder = placeholder(letter, name);
        let find = |bytes: &[u8]| bytes.windows(name.len()).position(|text| text == placeholder.as_bytes());
        assert!(find(&bytes).is_some(), "{class_file} has no placeholder for {name}");
        while let Some(start) = find(&bytes) {
            bytes[start..][..name.len()].copy_from_slice(name.as_bytes());
        }
    }
    project.write(class_file, bytes);
}
