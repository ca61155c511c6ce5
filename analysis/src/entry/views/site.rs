//! All templates of an application: which names they answer to, and which of them others refer to.

use jarward_ir::{CallKind, Constant, Descriptor, MethodRef, Operand, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Libraries;
use super::members::Members;
use super::tags;
use crate::description::Engine;
use crate::entry::code::{self, Code};
use crate::entry::{Survey, injection, pages};
use crate::template::{self, Action, Node, Routine, Template};

/// The most parameters that a routine gets. Further ones are read like other variables.
const MAX_PARAMETERS: usize = 200;

pub(in crate::entry) struct Site<'a> {
    pub(super) survey: &'a Survey<'a>,
    pub(super) files: Vec<File<'a>>,
    pub(super) libraries: Libraries,
    pub(super) members: Members<'a>,
    pub(super) beans: Vec<(Symbol, Symbol)>,
    /// The strings in the application's code, by the view that each would name.
    constants: FxHashMap<&'static str, Vec<Symbol>>,
    included: FxHashSet<usize>,
    /// The files that may run for a request as the client sent it. Only a forward leads to the others.
    direct: FxHashSet<usize>,
}

pub(super) struct File<'a> {
    pub(super) path: &'a str,
    pub(super) class: Symbol,
    pub(super) engine: &'a Engine,
    pub(super) template: Template,
    /// The files that it includes.
    parts: Vec<usize>,
    is_compiled: bool,
    has_markup: bool,
}

/// A routine of a file. The file itself is its routine 0.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) file: usize,
    pub(super) routine: usize,
}

/// Stands for every view among the [`Site::constants`]: a forward takes its model along.
const FORWARD: &str = "forward:";

impl<'a> Site<'a> {
    /// With no templates, for the expressions of compiled pages.
    pub(in crate::entry) fn empty(survey: &'a Survey) -> Self {
        let (libraries, members) = (Libraries::read(survey.program), Members::new(survey.program));
        let (files, beans, constants, included, direct) = Default::default();
        Self { survey, files, libraries, members, beans, constants, included, direct }
    }

    pub(super) fn read(survey: &'a Survey) -> Self {
        let (program, mut site) = (survey.program, Self::empty(survey));
        let compiled = pages::Compiled::of(program);
        for (number, (file, engine)) in template::files(&program.frameworks, &program.class_path).enumerate()
        {
            let is_twin = site.files.last().is_some_and(|before| before.path == file.path);
            site.files.push(File {
                path: &file.path,
                class: code::name_for_file(&if is_twin {
                    format!("{}${number}", file.path)
                } else {
                    file.path.clone()
                }),
                engine,
                template: template::parse(engine.syntax, engine.escapes, &file.bytes),
                parts: Vec::new(),
                is_compiled: compiled.has(&file.path),
                has_markup: engine.served || file.bytes.windows(2).any(|pair| pair == b"</" || pair == b"/>"),
            });
        }
        site.beans = injection::named_beans(survey);
        let bodies =
            program.classes.application_methods().filter_map(|it| program.classes.method(it).body.as_ref());
        let includers: Vec<_> =
            program.frameworks.all(|it| &it.engine).flat_map(|it| it.included_by.iter()).collect();
        let mut code_includes = false;
        for statement in bodies.flat_map(|body| &body.blocks).flat_map(|block| &block.stmts) {
            if let jarward_ir::Expr::Call(call) = &statement.expr {
                let called = Some((call.method.class.as_str(), call.method.name.as_str()));
                code_includes |= includers.iter().any(|it| it.as_str().rsplit_once('/') == called);
            }
            if let jarward_ir::Expr::Constant(Constant::String(text)) = statement.expr {
                let name = text.as_str().split("::").next().unwrap_or_default().trim();
                let all =
                    site.constants.entry(if name.starts_with(FORWARD) { FORWARD } else { name }).or_default();
                all.extend((!all.contains(&text)).then_some(text));
            }
        }
        for index in 0..site.files.len() {
            for routine in 0..=site.files[index].template.routines.len() {
                let target = Target { file: index, routine };
                let mut body = std::mem::take(&mut site.routine_mut(target).body);
                site.prepare(index, &mut body);
                site.routine_mut(target).body = body;
            }
        }
        let mut pending: Vec<_> =
            (0..site.files.len()).filter(|&it| code_includes || site.is_served(it)).collect();
        while let Some(file) = pending.pop() {
            if site.direct.insert(file) {
                pending.extend(&site.files[file].parts);
            }
        }
        site
    }

    /// Replaces the tags by what they do, and notes which files are included.
    fn prepare(&mut self, file: usize, nodes: &mut [Node]) {
        for node in nodes {
            if let Action::Element(_) = node.action
                && let Action::Element(element) = std::mem::replace(&mut node.action, Action::Break)
            {
                node.action = tags::expand(self, file, node.line, element);
            }
            if let Action::Include { path, routine, .. } = &node.action {
                let targets = self.targets(
                    file,
                    path.as_ref().map(|it| it.as_text().unwrap_or_default()),
                    routine.as_deref(),
                );
                self.included.extend(targets.iter().map(|it| it.file).filter(|&other| other != file));
                self.files[file].parts.extend(targets.iter().map(|it| it.file));
            }
            node.bodies().into_iter().for_each(|body| self.prepare(file, body));
        }
    }

    pub(super) fn routine(&self, Target { file, routine }: Target) -> &Routine {
        let template = &self.files[file].template;
        routine.checked_sub(1).map_or(&template.main, |index| &template.routines[index])
    }

    fn routine_mut(&mut self, Target { file, routine }: Target) -> &mut Routine {
        let template = &mut self.files[file].template;
        routine.checked_sub(1).map_or(&mut template.main, |index| &mut template.routines[index])
    }

    /// The names of views that may mean the file. Which folder holds the templates is not known.
    pub(super) fn names(&self, file: usize) -> Vec<String> {
        let mut names = self.spellings(file);
        let written =
            names.iter().map(String::as_str).chain([FORWARD]).filter_map(|name| self.constants.get(name));
        let written: Vec<_> = written.flatten().map(|name| name.to_string()).collect();
        names.extend(written);
        names.sort_unstable();
        names.dedup();
        names
    }

    fn spellings(&self, file: usize) -> Vec<String> {
        let path = format!("/{}", self.files[file].path);
        let tails = path.match_indices('/').flat_map(|(at, _)| [&path[at..], &path[at + 1..]]);
        tails
            .flat_map(|tail| [tail, tail.rsplit_once('.').map_or(tail, |(stem, _)| stem)])
            .map(str::to_owned)
            .collect()
    }

    fn is_named(&self, file: usize) -> bool {
        self.spellings(file).iter().any(|name| self.constants.contains_key(name.as_str()))
    }

    /// Whether nothing is seen to use the file, so that it may get any model.
    pub(super) fn is_orphan(&self, file: usize) -> bool {
        !self.is_named(file) && !self.included.contains(&file)
    }

    fn is_served(&self, file: usize) -> bool {
        self.files[file].engine.served && !self.files[file].path.contains("WEB-INF/")
    }

    /// Whether a mockup method or a getter gives no input in the file, since a forward has come before.
    pub(super) fn is_reset(&self, file: usize, name: &str) -> bool {
        !self.direct.contains(&file) && self.files[file].engine.reset_by_forward.contains(name)
    }

    /// Whether a response can start with the file.
    pub(super) fn is_root(&self, index: usize) -> bool {
        let File { path, engine, is_compiled, has_markup, .. } = &self.files[index];
        let is_part = path.rsplit_once('.').is_some_and(|(_, extension)| engine.parts.contains(extension));
        !is_part
            && !is_compiled
            && (self.is_served(index) || self.is_named(index) || *has_markup && self.is_orphan(index))
    }

    /// The files that a path in another one may mean: beside that, or else from any folder.
    pub(super) fn resolve(&self, from: usize, path: &str) -> Vec<usize> {
        let path = path.split('?').next().unwrap_or_default();
        let beside = normalised(&format!("{}/../{path}", self.files[from].path));
        let matching = |is_meant: &dyn Fn(&str) -> bool| -> Vec<_> {
            let has_name =
                |own: &str| is_meant(own) || own.rsplit_once('.').is_some_and(|(stem, _)| is_meant(stem));
            let is_alike = |file: &File| file.engine.syntax == self.files[from].engine.syntax;
            (0..self.files.len())
                .filter(|&it| is_alike(&self.files[it]) && has_name(self.files[it].path))
                .collect()
        };
        let tail = format!("/{}", normalised(path));
        let mut found = matching(&|own| own == beside && !path.starts_with('/'));
        if found.is_empty() || !self.files[from].engine.served {
            found.extend(matching(&|own| own.ends_with(&tail) || own == &tail[1..]));
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// What an [`Action::Include`] may run. All of a file stands for a part that is no routine.
    pub(super) fn targets(&self, from: usize, path: Option<&str>, name: Option<&str>) -> Vec<Target> {
        let named = |file: usize| {
            let routines = (1..).zip(&self.files[file].template.routines);
            routines
                .filter(|(_, it)| Some(it.name.as_str()) == name)
                .map(|(routine, _)| Target { file, routine })
                .collect()
        };
        let or =
            |found: Vec<_>, others: &dyn Fn() -> Vec<Target>| if found.is_empty() { others() } else { found };
        let is_alike = |&file: &usize| self.files[file].engine.syntax == self.files[from].engine.syntax;
        match path {
            Some(path) => {
                let files = self.resolve(from, path).into_iter();
                files.flat_map(|file| or(named(file), &|| vec![Target { file, routine: 0 }])).collect()
            }
            None => or(named(from), &|| (0..self.files.len()).filter(is_alike).flat_map(named).collect()),
        }
    }

    /// Something that a file declares, or else any other does, since one may include the other.
    pub(super) fn declared(
        &self,
        file: Option<usize>,
        key: &str,
        list: fn(&Template) -> &Vec<(String, String)>,
    ) -> Option<&str> {
        let files = file.map(|it| &self.files[it]).into_iter().chain(&self.files);
        files.flat_map(|it| list(&it.template)).find(|(own, _)| own == key).map(|(_, value)| value.as_str())
    }

    pub(super) fn parameter_count(&self, target: Target) -> usize {
        self.routine(target).parameters.len().min(MAX_PARAMETERS)
    }

    /// A routine takes the model, the page's variables and its own parameters.
    pub(super) fn method(&self, target: Target) -> MethodRef {
        let parameters = "Ljava/lang/Object;".repeat(2 + self.parameter_count(target));
        let descriptor =
            Descriptor::parse(&format!("({parameters})Ljava/lang/Object;")).expect("it is well-formed");
        let name = &self.routine(target).name;
        let before = &self.files[target.file].template.routines[..target.routine.saturating_sub(1)];
        let is_plain = name.starts_with(char::is_alphabetic) && !["render", "serve"].contains(&name.as_str());
        let name = match target.routine {
            0 => "render".to_owned(),
            _ if is_plain && before.iter().all(|other| other.name != *name) => name.clone(),
            number => format!("part${number}"),
        };
        MethodRef { class: self.files[target.file].class, name: Symbol::new(&name), descriptor }
    }

    /// An argument for which the routine has no parameter becomes a variable of the page.
    pub(super) fn call(
        &self,
        code: &mut Code,
        target: Target,
        [model, page]: [Operand; 2],
        arguments: Vec<(Option<&str>, Operand)>,
    ) -> Operand {
        let parameters = &self.routine(target).parameters;
        let mut passed = vec![None; self.parameter_count(target)];
        for (position, (name, value)) in arguments.into_iter().enumerate() {
            let position =
                name.map_or(Some(position), |name| parameters.iter().position(|it| it.name == name));
            match (position.and_then(|at| passed.get_mut(at)), name) {
                (Some(slot), _) => *slot = Some(value),
                (None, Some(name)) => {
                    let name = code.text(name);
                    code.model("Views.set", &[page, name, value]);
                }
                (None, None) => passed
                    .last_mut()
                    .into_iter()
                    .for_each(|last| *last = code.any_of(last.iter().copied().chain([value]))),
            }
        }
        let passed: Vec<_> =
            passed.into_iter().map(|it| it.unwrap_or_else(|| code.model("Views.unknown", &[]))).collect();
        code.call(CallKind::Static, self.method(target), &[&[model, page], &passed[..]].concat())
    }
}

fn normalised(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." | "*" => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
