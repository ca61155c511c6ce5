//! All that has been loaded: the application in full, and the libraries on demand.

use std::sync::{Arc, PoisonError, RwLock};

use jarward_ir::{Class, Symbol};
use rustc_hash::FxHashMap;

use crate::class;
use crate::input::Container;
use crate::jdk::JdkIndex;

/// The classes of an application and of what it depends on.
#[derive(Default)]
pub struct ClassPath {
    pub(crate) application: Vec<Arc<Class>>,
    pub(crate) resources: Vec<Resource>,
    pub(crate) damage: Vec<Damage>,
    pub(crate) warnings: Vec<String>,
    pub(crate) archives: Vec<NestedArchive>,
    pub(crate) dependencies: Dependencies,
    jdk: JdkIndex,
    libraries: RwLock<FxHashMap<Symbol, Option<Library>>>,
}

#[derive(Clone, PartialEq)]
struct Library {
    class: Arc<Class>,
    is_jdk: bool,
}

/// A file of the application that configures it, or a template.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Resource {
    /// Inside its archive or folder, with `/` between the parts.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// Application code that could not be read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Damage {
    /// Such as `shop.war!/WEB-INF/classes/shop/Cart.class`.
    pub file: String,
    pub cause: String,
}

/// An archive inside an input.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NestedArchive {
    /// Such as `shop.war!/WEB-INF/lib/shop-core.jar`.
    pub name: String,
    /// Whether all of it is analysed. If not, it is a dependency.
    pub application: bool,
}

impl ClassPath {
    /// An application without dependencies. Of several classes with one name, the first is kept.
    pub fn from_classes(mut application: Vec<Class>) -> Self {
        application.sort_by_key(|class| class.name);
        application.dedup_by_key(|class| class.name);
        Self { application: application.into_iter().map(Arc::new).collect(), ..Self::default() }
    }

    /// Adds the hierarchy of the JDK, in the form in which `jarward-mockups` embeds it.
    #[must_use]
    pub fn with_jdk(self, index: &'static str) -> Self {
        Self { jdk: JdkIndex(index), libraries: RwLock::default(), ..self }
    }

    /// A copy with more application classes, each in place of any that has its name.
    #[must_use]
    pub fn with_classes(&self, classes: impl IntoIterator<Item = Class>) -> Self {
        let mut application: Vec<_> = classes.into_iter().map(Arc::new).collect();
        application.extend_from_slice(&self.application);
        application.sort_by_key(|class| class.name);
        application.dedup_by_key(|class| class.name);
        Self {
            application,
            resources: self.resources.clone(),
            damage: self.damage.clone(),
            warnings: self.warnings.clone(),
            archives: self.archives.clone(),
            dependencies: self.dependencies.clone(),
            jdk: self.jdk,
            libraries: RwLock::default(),
        }
    }

    /// The lowered classes, lambdas included, sorted by name. No name occurs twice.
    pub fn application(&self) -> &[Arc<Class>] {
        &self.application
    }

    /// A class of the JDK or else of a dependency, without bodies. It is parsed on the first request.
    pub fn library(&self, name: Symbol) -> Option<Arc<Class>> {
        self.find_library(name).map(|library| library.class)
    }

    pub fn has_dependencies(&self) -> bool {
        !self.dependencies.classes.is_empty()
    }

    /// A class of a dependency with its bodies, which are lowered at each request. One that is damaged has none.
    pub fn dependency_code(&self, name: Symbol) -> Option<Class> {
        let lowered = class::lower(self.dependencies.bytes(name).filter(|_| !self.is_jdk(name))?).ok()?;
        lowered.classes.into_iter().find(|class| class.name == name)
    }

    pub fn is_jdk(&self, name: Symbol) -> bool {
        match self.libraries.read().unwrap_or_else(PoisonError::into_inner).get(&name) {
            Some(known) => known.as_ref().is_some_and(|library| library.is_jdk),
            None => self.jdk.contains(&name),
        }
    }

    /// Whether it says the same of each library class that `earlier` has been asked for.
    pub fn has_libraries_of(&self, earlier: &Self) -> bool {
        let asked = earlier.libraries.read().unwrap_or_else(PoisonError::into_inner).clone();
        asked.into_iter().all(|(name, library)| self.find_library(name) == library)
    }

    fn find_library(&self, name: Symbol) -> Option<Library> {
        if let Some(known) = self.libraries.read().unwrap_or_else(PoisonError::into_inner).get(&name) {
            return known.clone();
        }
        let found = match self.jdk.class(name) {
            Some(class) => Some(Library { class: class.into(), is_jdk: true }),
            None => self.dependencies.class(name).map(|class| Library { class: class.into(), is_jdk: false }),
        };
        self.libraries.write().unwrap_or_else(PoisonError::into_inner).entry(name).or_insert(found).clone()
    }

    /// The application's `*.properties`, `*.yml`, `*.xml`, `*.tld`, `META-INF/services/*`, pages and templates,
    /// sorted by path. Several archives may each have a file of the same path.
    pub fn resources(&self) -> &[Resource] {
        &self.resources
    }

    /// Sorted by file.
    pub fn damage(&self) -> &[Damage] {
        &self.damage
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Sorted by name.
    pub fn archives(&self) -> &[NestedArchive] {
        &self.archives
    }
}

/// Where to find each class of the dependencies.
#[derive(Clone, Default)]
pub(crate) struct Dependencies {
    classes: FxHashMap<Box<str>, (Arc<Container>, usize)>,
}

impl Dependencies {
    /// As on a class path, the first to offer a class wins.
    pub(crate) fn offer(&mut self, name: &str, container: &Arc<Container>, entry: usize) {
        self.classes.entry(name.into()).or_insert_with(|| (Arc::clone(container), entry));
    }

    fn bytes(&self, name: Symbol) -> Option<Vec<u8>> {
        let (container, entry) = self.classes.get(name.as_str())?;
        container.read(&container.entries[*entry]).ok()
    }

    fn class(&self, name: Symbol) -> Option<Class> {
        class::declarations(self.bytes(name)?).ok().filter(|class| class.name == name)
    }
}
