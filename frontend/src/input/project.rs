//! Finds the compiled main classes of a Maven or Gradle project.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

const GRADLE_FILES: [&str; 4] =
    ["build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"];
const LANGUAGES: [&str; 4] = ["java", "kotlin", "scala", "groovy"];
/// These hold no module of the product.
const SKIPPED_FOLDERS: [&str; 6] = ["src", "target", "build", "buildSrc", "build-logic", "node_modules"];

pub(super) struct Project {
    /// The command that compiles it.
    pub(super) command: &'static str,
    pub(super) class_folders: Vec<PathBuf>,
    /// Resources and web content that the build keeps apart from the classes.
    pub(super) resource_folders: Vec<PathBuf>,
    /// Modules with main sources and no classes.
    pub(super) unbuilt: Vec<PathBuf>,
}

impl Project {
    /// `None` if `root` is not a project.
    pub(super) fn at(root: &Path) -> Option<Self> {
        let is_maven = root.join("pom.xml").is_file();
        if !is_maven && !GRADLE_FILES.iter().any(|file| root.join(file).is_file()) {
            return None;
        }
        let command = if is_maven { "mvn compile" } else { "gradle classes" };
        let mut project =
            Self { command, class_folders: Vec::new(), resource_folders: Vec::new(), unbuilt: Vec::new() };
        let may_be_module = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            let is_skipped = name.starts_with('.') || SKIPPED_FOLDERS.contains(&&*name);
            entry.depth() == 0
                || entry.file_type().is_dir() && (!is_skipped || entry.path().join("pom.xml").is_file())
        };
        for module in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(may_be_module).flatten()
        {
            project.add_module(module.path(), is_maven);
        }
        // Some jars have the build file at their root, and so has the folder that they are unpacked to.
        let is_unpacked =
            project.class_folders.is_empty() && project.unbuilt.is_empty() && root.join("META-INF").is_dir();
        (!is_unpacked).then_some(project)
    }

    fn add_module(&mut self, module: &Path, prefers_maven: bool) {
        let existing = |folders: &[String]| -> Vec<_> {
            folders.iter().map(|folder| module.join(folder)).filter(|folder| folder.is_dir()).collect()
        };
        let maven = existing(&["target/classes".to_owned()]);
        let mut gradle = existing(&LANGUAGES.map(|language| format!("build/classes/{language}/main")));
        gradle.extend(existing(&["build/classes/kotlin/jvm/main".to_owned()]));
        // A project that both tools have built would otherwise have every class twice.
        let classes = if gradle.is_empty() || prefers_maven && !maven.is_empty() { maven } else { gradle };
        if classes.is_empty()
            && !existing(&LANGUAGES.map(|language| format!("src/main/{language}"))).is_empty()
        {
            self.unbuilt.push(module.to_owned());
        }
        self.class_folders.extend(classes);
        self.resource_folders
            .extend(existing(&["build/resources/main", "src/main/webapp"].map(String::from)));
    }
}
