//! `jarward.toml`: the options of `check` under their own names, suppressions, and the project's models.

use std::fmt::{self, Display};
use std::marker::PhantomData;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use jarward_analysis::description::Threat;
use jarward_analysis::{ContextPolicy, Level};
use serde::de::{self, IgnoredAny};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::{CheckOptions, FailOn, Format, ReportFile};
use crate::triage::SuppressionEntry;
use crate::{guidelines, text_file, toml_file};

const DEFAULT_NAME: &str = "jarward.toml";

/// A parsed `jarward.toml`. Its paths are relative to its own folder.
pub(crate) struct ProjectFile {
    pub(crate) path: PathBuf,
    /// The guideline parser reads the `[[source]]`, `[[sink]]` and `[[sanitizer]]` tables from this.
    pub(crate) text: String,
    keys: Keys,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Keys {
    #[serde(alias = "paths")]
    path: List<PathBuf>,
    #[serde(alias = "guidelines")]
    guideline: List<String>,
    #[serde(alias = "entries")]
    entry: List<String>,
    library: bool,
    unproven: bool,
    classpath: List<String>,
    analyze: List<String>,
    mockups: List<PathBuf>,
    #[serde(alias = "frameworks")]
    framework: List<PathBuf>,
    #[serde(alias = "threats")]
    threat: List<Threat>,
    context: Option<Parsed<ContextPolicy>>,
    limits: Option<Parsed<Level>>,
    format: Option<Format>,
    output: Option<PathBuf>,
    #[serde(alias = "reports")]
    report: List<ReportFile>,
    #[serde(alias = "source-roots")]
    source_root: List<PathBuf>,
    baseline: Option<PathBuf>,
    since: List<PathBuf>,
    certificate: Option<PathBuf>,
    fail_on: Option<FailOn>,
    threads: Option<NonZeroUsize>,
    stats: bool,
    quiet: bool,
    suppress: Vec<Spanned<SuppressionEntry>>,
    #[serde(rename = "builtin")]
    _builtin: IgnoredAny,
    #[serde(rename = "source")]
    _source: IgnoredAny,
    #[serde(rename = "sink")]
    _sink: IgnoredAny,
    #[serde(rename = "sanitizer")]
    _sanitizer: IgnoredAny,
}

impl ProjectFile {
    /// Where it is looked for.
    pub(crate) fn place(named: Option<&Path>) -> &Path {
        named.unwrap_or(Path::new(DEFAULT_NAME))
    }

    /// Reads the named file, or else the one in the working folder if there is one.
    pub(crate) fn find(named: Option<&Path>) -> Result<Option<Self>> {
        let default = Some(Path::new(DEFAULT_NAME)).filter(|path| path.exists());
        named.or(default).map(|path| Self::parse(path, text_file::read(path)?)).transpose()
    }

    fn parse(path: &Path, text: String) -> Result<Self> {
        Ok(Self { path: path.to_owned(), keys: toml_file::parse(path, &text)?, text })
    }

    /// Each `[[suppress]]` table, with its place in the file.
    pub(crate) fn suppressions(&self) -> impl Iterator<Item = (String, &SuppressionEntry)> {
        let place = |offset| toml_file::position(&self.path, &self.text, offset);
        self.keys.suppress.iter().map(move |entry| (place(entry.span().start), entry.get_ref()))
    }

    /// The guidelines that the file selects, as arguments of `--guideline`.
    pub(crate) fn guidelines(&self) -> Vec<String> {
        let argument = |name: &String| {
            if guidelines::is_name(name) { name.clone() } else { self.rebase(name).display().to_string() }
        };
        self.keys.guideline.0.iter().map(argument).collect()
    }

    fn rebase(&self, path: impl AsRef<Path>) -> PathBuf {
        self.path.with_file_name("").join(path)
    }

    /// Supplies every option that the command line left out.
    pub(crate) fn complete(&self, options: &mut CheckOptions) -> Result<()> {
        let (keys, file) = (&self.keys, self.path.display());
        let rebase = |path: &PathBuf| self.rebase(path);

        if options.paths.is_empty() {
            options.paths.extend(keys.path.0.iter().map(rebase));
            for path in &options.paths {
                ensure!(path.exists(), "{file}: the path {} does not exist", path.display());
            }
        }
        if options.guidelines.is_empty() {
            options.guidelines = self.guidelines();
            for argument in &options.guidelines {
                guidelines::expect_known(argument).with_context(|| file.to_string())?;
            }
        }
        fill(&mut options.entries, &keys.entry, String::clone);
        if options.classpath.is_empty() {
            let entries = keys.classpath.0.iter().flat_map(std::env::split_paths);
            options.classpath.extend(entries.map(|entry| rebase(&entry).into()));
        }
        fill(&mut options.analyze, &keys.analyze, String::clone);
        fill(&mut options.mockups, &keys.mockups, rebase);
        fill(&mut options.frameworks, &keys.framework, rebase);
        fill(&mut options.threats, &keys.threat, Threat::clone);
        fill(&mut options.reports, &keys.report, |file| ReportFile { path: rebase(&file.path), ..*file });
        fill(&mut options.source_roots, &keys.source_root, rebase);
        fill(&mut options.since, &keys.since, rebase);
        // The two describe one report, so they come from one place.
        if options.format.is_none() && options.output.is_none() {
            options.format = keys.format;
            options.output = keys.output.as_ref().map(rebase);
        }
        options.baseline = options.baseline.take().or_else(|| keys.baseline.as_ref().map(rebase));
        options.certificate = options.certificate.take().or_else(|| keys.certificate.as_ref().map(rebase));
        options.context = options.context.or(keys.context.as_ref().map(|context| context.0));
        options.limits = options.limits.or(keys.limits.as_ref().map(|limits| limits.0));
        options.fail_on = options.fail_on.or(keys.fail_on);
        options.threads = options.threads.or(keys.threads);
        options.library |= keys.library;
        options.unproven |= keys.unproven;
        options.stats |= keys.stats;
        options.quiet |= keys.quiet;
        Ok(())
    }
}

fn fill<T>(option: &mut Vec<T>, key: &List<T>, convert: impl Fn(&T) -> T) {
    if option.is_empty() {
        option.extend(key.0.iter().map(convert));
    }
}

/// A string, read as the command line would read it.
struct Parsed<T>(T);

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(de::Error::custom)
    }
}

/// One string or a list of them.
pub(crate) struct List<T>(pub(crate) Vec<T>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ListVisitor(PhantomData))
    }
}

struct ListVisitor<T>(PhantomData<T>);

impl<'de, T: FromStr<Err: Display>> de::Visitor<'de> for ListVisitor<T> {
    type Value = List<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or a list of strings")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(List(vec![text.parse().map_err(E::custom)?]))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let mut list = Vec::new();
        while let Some(Parsed(item)) = items.next_element()? {
            list.push(item);
        }
        Ok(List(list))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<ProjectFile> {
        ProjectFile::parse(Path::new("conf/jarward.toml"), text.to_owned())
    }

    fn mistake(text: &str) -> String {
        parse(text).err().expect("a mistake").to_string()
    }

    #[test]
    fn the_command_line_wins_and_paths_start_at_the_file() {
        let file = parse("guideline = ['all', 'own.toml']\nentry = 'a.B#c'\nbaseline = 'old.json'").unwrap();
        let (entries, guidelines) = (vec!["x.Y#z".to_owned()], vec!["xss".to_owned()]);
        let mut options = CheckOptions { entries, guidelines, ..CheckOptions::default() };
        file.complete(&mut options).unwrap();
        assert_eq!((&*options.entries[0], &*options.guidelines[0]), ("x.Y#z", "xss"));
        assert_eq!(file.guidelines()[0], "all");
        assert_eq!(Path::new(&file.guidelines()[1]), Path::new("conf/own.toml"));
        assert_eq!(options.baseline.unwrap(), Path::new("conf/old.json"));
    }

    #[test]
    fn mistakes_get_a_place_and_a_suggestion() {
        assert_eq!(
            mistake("\n  fail_on = 'high'"),
            "conf/jarward.toml:2:3: unknown field `fail_on`; did you mean `fail-on`?"
        );
        assert_eq!(
            mistake("format = 'SARIF'"),
            "conf/jarward.toml:1:10: unknown variant `SARIF`; did you mean `sarif`?"
        );
        assert!(mistake("path =\u{a0}'a.jar'").ends_with("replace the no-break spaces by plain ones"));
        assert!(mistake("entry = 3").ends_with("expected a string or a list of strings"));
        assert!(mistake("[[suppress]]\nguideline = 'xss'\nclass = 'a.B'").contains("missing field `reason`"));
    }
}
