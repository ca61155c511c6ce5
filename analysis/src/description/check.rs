//! Finds the mistakes in a description that its syntax does not show.

use std::sync::Arc;

use jarward_ir::{Class, Method};
use toml::Spanned;

use super::{Description, Model, Texts, locate};

#[derive(Debug, PartialEq, Eq)]
pub struct Mistake {
    /// In bytes from the start of the file.
    pub offset: usize,
    pub message: String,
}

impl Description {
    /// Fails unless all that it refers to exists, and each handler says which methods it means.
    pub fn check(&self, mockups: &[Arc<Class>]) -> Result<(), Mistake> {
        for (offset, handler) in self.handler.iter().map(|it| (it.span().start, it.get_ref())) {
            if [&handler.methods, &handler.annotations, &handler.parameter_annotations]
                .iter()
                .all(|it| it.is_empty())
            {
                let message = "this handler names no method; give it `methods` or `annotations`".to_owned();
                return Err(Mistake { offset, message });
            }
            for lists in handler.parameters.iter().chain(&handler.fields) {
                let Texts(names) = lists.get_ref();
                names
                    .iter()
                    .try_for_each(|name| expect(lists, "parameters", name, self.parameters.keys()))?;
            }
            if let Some(name) = &handler.results {
                expect(name, "results", name.get_ref(), self.results.keys())?;
            }
        }
        self.models().try_for_each(|(model, counts)| expect_method(model, counts, mockups))
    }

    /// The mockup methods that it names, each with the numbers of arguments that it is called with.
    fn models(&self) -> impl Iterator<Item = (&Model, &'static [usize])> {
        let mut all: Vec<(Option<&Model>, &[usize])> = Vec::new();
        for it in self.parameters.values().flatten() {
            all.extend([
                (it.input.as_ref(), &[1][..]),
                (it.lookup.as_ref(), &[1]),
                (it.value.as_ref(), &[0]),
            ]);
        }
        for it in self.results.values() {
            all.push((it.body.as_ref(), &[1, 2]));
            all.extend([&it.view, &it.view_of, &it.file, &it.then].map(|it| (it.as_ref(), &[1][..])));
        }
        all.extend(self.wrapper.iter().map(|it| (Some(&it.take), &[1][..])));
        for it in &self.engine {
            all.extend(it.functions.values().chain(&it.view_name).map(|it| (Some(it), &[1][..])));
            all.extend(it.variables.values().map(|it| (Some(it), &[0][..])));
        }
        all.extend(
            self.tag
                .iter()
                .flat_map(|it| [&it.through, &it.then, &it.input])
                .map(|it| (it.as_ref(), &[1][..])),
        );
        all.extend(self.tag.iter().map(|it| (it.root.as_ref(), &[0][..])));
        all.into_iter().filter_map(|(model, counts)| Some((model?, counts)))
    }
}

fn expect<'a, T>(
    at: &Spanned<T>,
    section: &str,
    name: &str,
    known: impl Iterator<Item = &'a String>,
) -> Result<(), Mistake> {
    let known: Vec<_> = known.map(|it| format!("`{it}`")).collect();
    if known.contains(&format!("`{name}`")) {
        return Ok(());
    }
    let hint =
        if known.is_empty() { String::new() } else { format!(", expected one of {}", known.join(", ")) };
    Err(Mistake { offset: at.span().start, message: format!("unknown {section} `{name}`{hint}") })
}

fn expect_method(model: &Model, counts: &[usize], mockups: &[Arc<Class>]) -> Result<(), Mistake> {
    let (class, name) = locate(model.name());
    let methods = mockups.iter().filter(|it| it.name == class).flat_map(|it| &it.methods);
    let methods: Vec<_> = methods.filter(|it| it.is_static() && !it.name.starts_with('<')).collect();
    let fits = |method: &Method, count| {
        method.name.as_str() == name && method.descriptor.parameters().len() == count
    };
    let Some(count) = counts.iter().find(|&&count| !methods.iter().any(|method| fits(method, count))) else {
        return Ok(());
    };
    let (written, owner) = (model.name(), model.name().strip_suffix(name).unwrap_or_default());
    let mut others: Vec<_> = methods.iter().map(|it| format!("`{owner}{}`", it.name)).collect();
    others.dedup();
    let message = match others.contains(&format!("`{written}`")) {
        true => format!("the mockup method `{written}` must take {count} arguments here"),
        false if others.is_empty() => format!("no mockup has the static method `{written}`"),
        false => format!("unknown mockup method `{written}`, expected one of {}", others.join(", ")),
    };
    Err(Mistake { offset: model.0.span().start, message })
}
