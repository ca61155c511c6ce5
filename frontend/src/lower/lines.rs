//! Finds the source line of an instruction.
//!
//! Kotlin numbers inlined code past the end of the file, and says in a source map (JSR 45) where it came
//! from. Such code gets its true line if that is in the class's own file, and else that of the inlined call.

use cafebabe::attributes::{AttributeData, CodeData};
use jarward_ir::{Line, Symbol};
use smallvec::SmallVec;

use crate::class::file_name;

/// The offsets in a method's code at which lines start, in order.
pub(super) struct Lines(SmallVec<[(u16, Line); 16]>);

impl Lines {
    pub(super) fn new(code: &CodeData<'_>, map: Option<&SourceMap>) -> Self {
        let mut starts = SmallVec::<[_; 16]>::new();
        for attribute in &code.attributes {
            if let AttributeData::LineNumberTable(table) = &attribute.data {
                starts.extend(table.iter().map(|entry| (entry.start_pc, Line::from(entry.line_number))));
            }
        }
        starts.sort_by_key(|&(pc, _)| pc);
        if let Some(map) = map {
            // Code with no line in this file counts to the line before it.
            starts.retain(|(_, line)| map.resolve(*line).map(|resolved| *line = resolved).is_some());
        }
        Self(starts)
    }

    /// Code before the first line, such as checks of the parameters, counts to that line.
    pub(super) fn at(&self, pc: usize) -> Line {
        let following = self.0.partition_point(|&(start, _)| usize::from(start) <= pc);
        self.0.get(following.saturating_sub(1)).map_or(0, |&(_, line)| line)
    }
}

pub(super) struct SourceMap {
    /// The file in which the class was written.
    pub(super) file: Symbol,
    /// The stretches that come from that file.
    own: Vec<Stretch>,
    /// Inlined stretches, with the line of the call as their source.
    calls: Vec<Stretch>,
}

/// `source#file,count:output,step`: `count` source lines that became `step` output lines each.
#[derive(Clone, Copy)]
struct Stretch {
    source: Line,
    file: u32,
    count: u32,
    output: Line,
    step: u32,
}

struct File<'a> {
    id: u32,
    name: &'a str,
    /// Kotlin writes the internal name of a class of the file here.
    class: &'a str,
}

#[derive(Default)]
struct Stratum<'a> {
    files: Vec<File<'a>>,
    stretches: Vec<Stretch>,
}

impl SourceMap {
    /// `None` unless `text` is a well-formed map written by the Kotlin compiler.
    pub(super) fn parse(text: &str, class: &str) -> Option<Self> {
        let origins = Stratum::parse(text, "Kotlin")?;
        // An object that an inline function declares is copied to each caller. It keeps the file name of
        // the function, but the code worth reporting in it is the caller's.
        let home = origins.files.iter().find(|file| top_level(file.class) == top_level(class));
        let home = home.filter(|_| class.contains("$$inlined$")).or(origins.files.first())?;
        let is_home = |file: &File<'_>| file.name == home.name && package(file.class) == package(home.class);
        Some(Self {
            file: file_name(home.name),
            own: origins.stretches_of(is_home),
            calls: Stratum::parse(text, "KotlinDebug").unwrap_or_default().stretches_of(is_home),
        })
    }

    fn resolve(&self, line: Line) -> Option<Line> {
        let find = |stretches: &[Stretch]| {
            let stretch = *stretches[..stretches.partition_point(|stretch| stretch.output <= line)].last()?;
            let index = (line - stretch.output).checked_div(stretch.step)?;
            (index < stretch.count).then_some((stretch.source, index))
        };
        match find(&self.own) {
            Some((source, index)) => source.checked_add(index),
            None => find(&self.calls).map(|(source, _)| source),
        }
    }
}

fn top_level(class: &str) -> &str {
    class.split_once('$').map_or(class, |(outer, _)| outer)
}

fn package(class: &str) -> &str {
    class.rsplit_once('/').map_or("", |(package, _)| package)
}

impl<'a> Stratum<'a> {
    fn parse(text: &'a str, name: &str) -> Option<Self> {
        let mut lines = text.lines();
        lines.find(|line| line.strip_prefix("*S ") == Some(name))?;
        let mut stratum = Self::default();
        let mut section = "";
        while let Some(line) = lines.next().filter(|line| *line != "*E" && !line.starts_with("*S ")) {
            match section {
                _ if line.starts_with('*') => section = line,
                "*F" => {
                    let (entry, class) = match line.strip_prefix("+ ") {
                        Some(entry) => (entry, lines.next()?),
                        None => (line, ""),
                    };
                    let (id, name) = entry.split_once(' ')?;
                    stratum.files.push(File { id: id.parse().ok()?, name, class });
                }
                "*L" => {
                    let previous_file = stratum.stretches.last().map_or(0, |stretch| stretch.file);
                    stratum.stretches.push(Stretch::parse(line, previous_file)?);
                }
                _ => {}
            }
        }
        Some(stratum)
    }

    /// Sorted by output line.
    fn stretches_of(&self, is_wanted: impl Fn(&File<'_>) -> bool) -> Vec<Stretch> {
        let files: rustc_hash::FxHashSet<_> =
            self.files.iter().filter(|file| is_wanted(file)).map(|file| file.id).collect();
        let mut stretches: Vec<_> =
            self.stretches.iter().copied().filter(|stretch| files.contains(&stretch.file)).collect();
        stretches.sort_by_key(|stretch| stretch.output);
        stretches
    }
}

impl Stretch {
    fn parse(line: &str, previous_file: u32) -> Option<Self> {
        fn split(text: &str, separator: char, default: u32) -> Option<(&str, u32)> {
            text.split_once(separator)
                .map_or(Some((text, default)), |(head, tail)| Some((head, tail.parse().ok()?)))
        }
        let (input, output) = line.split_once(':')?;
        let (input, count) = split(input, ',', 1)?;
        let (source, file) = split(input, '#', previous_file)?;
        let (output, step) = split(output, ',', 1)?;
        Some(Self { source: source.parse().ok()?, file, count, output: output.parse().ok()?, step })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MAP: &str = "SMAP\nShop.kt\nKotlin\n*S Kotlin\n*F\n+ 1 Shop.kt\nshop/ShopKt\n+ 2 Lists.kt\nlib/ListsKt\n\
        + 3 Shop.kt\nother/ShopKt\n+ 4 fake.kt\nkotlin/jvm/internal/FakeKt\n\
        *L\n1#1,20:1\n700#2,3:21\n4#1,2:24\n9#3:26\n1#4:27\n\
        *S KotlinDebug\n*F\n+ 1 Shop.kt\nshop/ShopKt\n*L\n12#1:21,3\n15#1:24,2\n17#1:26\n*E\n";

    #[test]
    fn inlined_code_gets_its_own_line_or_that_of_the_call() {
        let map = SourceMap::parse(MAP, "shop/ShopKt").unwrap();
        let resolved = [7, 21, 23, 24, 25, 26, 27].map(|line| map.resolve(line));
        assert_eq!(resolved, [Some(7), Some(12), Some(12), Some(4), Some(5), Some(17), None]);
    }

    #[test]
    fn a_copied_object_belongs_to_the_file_of_its_caller() {
        let text = "SMAP\nSort.kt\nKotlin\n*S Kotlin\n*F\n+ 1 Sort.kt\nlib/SortKt$by$1\n+ 2 Shop.kt\nshop/ShopKt\n\
            *L\n1#1,300:1\n8#2:301\n*E\n";
        let map = SourceMap::parse(text, "shop/ShopKt$list$$inlined$by$1").unwrap();
        assert_eq!((map.file.as_str(), map.resolve(301), map.resolve(100)), ("Shop.kt", Some(8), None));
    }

    #[test]
    fn maps_of_other_languages_are_left_alone() {
        assert!(SourceMap::parse(&MAP.replace("Kotlin", "JSP"), "shop/ShopKt").is_none());
    }
}
