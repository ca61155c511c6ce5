//! Looks classes up in the embedded index of the JDK, without reading the rest of it.

use std::cmp::Ordering;

use jarward_ir::{Class, Descriptor, Flags, Method, Symbol};

/// One class a line, sorted bytewise by internal name. The columns, separated by tabs, are the name, the
/// flags in hex, the superclass or `-`, the interfaces joined by `,` or `-`, and then for each method
/// `name descriptor flags thrown...`.
#[derive(Clone, Copy, Default)]
pub(crate) struct JdkIndex(pub(crate) &'static str);

impl JdkIndex {
    pub(crate) fn contains(self, name: &str) -> bool {
        self.line(name).is_some()
    }

    pub(crate) fn class(self, name: Symbol) -> Option<Class> {
        let mut columns = self.line(&name)?.split('\t').skip(1);
        let flags = flags(columns.next()?)?;
        let mut names = || Some(columns.next()?.split(',').filter(|name| *name != "-").map(Symbol::new));
        Some(Class {
            name,
            flags,
            superclass: names()?.next(),
            interfaces: names()?.collect(),
            generic_signature: None,
            source_file: None,
            lambda_host: None,
            annotations: Box::default(),
            fields: Box::default(),
            methods: columns.map(method).collect::<Option<_>>()?,
        })
    }

    /// A binary search over bytes, in which `rest` always consists of whole lines.
    fn line(self, name: &str) -> Option<&'static str> {
        let mut rest = self.0;
        while !rest.is_empty() {
            let start = rest[..rest.floor_char_boundary(rest.len() / 2)].rfind('\n').map_or(0, |end| end + 1);
            let (line, after) = rest[start..].split_once('\n').unwrap_or((&rest[start..], ""));
            rest = match name.cmp(line.split('\t').next()?) {
                Ordering::Equal => return Some(line.trim_end()),
                Ordering::Less => &rest[..start],
                Ordering::Greater => after,
            };
        }
        None
    }
}

fn flags(hex: &str) -> Option<Flags> {
    u16::from_str_radix(hex, 16).ok().map(Flags::from_bits_truncate)
}

fn method(column: &str) -> Option<Method> {
    let mut words = column.split(' ');
    Some(Method {
        name: Symbol::new(words.next()?),
        descriptor: Descriptor::parse(words.next()?)?,
        flags: flags(words.next()?)?,
        generic_signature: None,
        throws: words.map(Symbol::new).collect(),
        annotations: Box::default(),
        parameter_annotations: Box::default(),
        body: None,
    })
}
