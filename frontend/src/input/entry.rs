//! What the path of a file in an archive or folder says about it.

use super::limits::{self, Size};

/// Where wars and Spring Boot jars keep their own classes.
const CLASS_FOLDERS: [&str; 2] = ["WEB-INF/classes/", "BOOT-INF/classes/"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Class,
    Archive,
    /// Configuration that the analysis may read.
    Resource,
    /// A page or a template.
    Page,
}

impl Kind {
    /// `None` for files of no use.
    pub(crate) fn of(path: &str) -> Option<Self> {
        let (folder, file) = path.rsplit_once('/').unwrap_or(("", path));
        if file.is_empty()
            || file.starts_with("._")
            || file == "module-info.class"
            || path.starts_with("__MACOSX/")
        {
            return None;
        }
        if folder.ends_with("META-INF/services") {
            return Some(Self::Resource);
        }
        let kinds: [(&[&str], _); 4] = [
            (&["class"], Self::Class),
            (&["jar", "war", "ear", "jmod", "aar", "mar", "rar", "sar"], Self::Archive),
            (&["properties", "xml", "tld", "yml", "yaml"], Self::Resource),
            (
                &[
                    "jsp", "jspx", "jspf", "inc", "tag", "tagx", "html", "xhtml", "ftl", "ftlh", "ftlx",
                    "vm", "vtl",
                ],
                Self::Page,
            ),
        ];
        let is_among =
            |extensions: &[&str]| extensions.iter().any(|extension| has_extension(file, extension));
        kinds.into_iter().find(|(extensions, _)| is_among(extensions)).map(|(_, kind)| kind)
    }

    pub(crate) fn size_limit(self) -> Size {
        match self {
            Self::Class => limits::CLASS,
            Self::Archive => limits::NESTED_ARCHIVE,
            Self::Resource | Self::Page => limits::RESOURCE,
        }
    }
}

/// Whether the extension of an archive is also that of a format that has nothing to do with the JVM.
pub(crate) fn may_be_foreign(path: &str) -> bool {
    ["mar", "rar", "sar"].iter().any(|extension| has_extension(path, extension))
}

pub(crate) fn has_extension(path: &str, extension: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, actual)| actual.eq_ignore_ascii_case(extension))
}

/// Where a class file is filed.
pub(crate) struct Filing<'a> {
    /// The name under which a class loader would look for it there.
    pub(crate) name: &'a str,
    /// The Java release, for a variant in a multi-release jar.
    pub(crate) release: Option<&'a str>,
}

impl<'a> Filing<'a> {
    pub(crate) fn of(path: &'a str) -> Self {
        let name = path.rsplit_once('.').map_or(path, |(stem, _)| stem);
        if !name.contains("-INF/") {
            return Self { name, release: None };
        }
        let name =
            CLASS_FOLDERS.iter().find_map(|folder| name.split_once(folder)).map_or(name, |(_, name)| name);
        match name.split_once("META-INF/versions/").and_then(|(_, rest)| rest.split_once('/')) {
            Some((release, name)) => Self { name, release: Some(release) },
            None => Self { name, release: None },
        }
    }
}

/// Whether the path is in the part of a war or Spring Boot jar that holds the code.
pub(crate) fn is_in_bundle(path: &str) -> bool {
    path.starts_with("WEB-INF/") || path.starts_with("BOOT-INF/")
}

/// Whether the path is among the libraries of a war or Spring Boot jar, even an unpacked one.
pub(crate) fn is_bundled_library(path: &str) -> bool {
    path.contains("WEB-INF/lib") || path.contains("BOOT-INF/lib")
}

/// The group in `META-INF/maven/GROUP/ARTIFACT/pom.properties`.
pub(crate) fn maven_group(path: &str) -> Option<&str> {
    Some(path.strip_suffix("/pom.properties")?.split_once("META-INF/maven/")?.1.split_once('/')?.0)
}
