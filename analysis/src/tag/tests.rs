//! The laws of tags, and their stored form against explicit sets of monoid elements.

use std::collections::BTreeSet;
use std::sync::Arc;

use jarward_ir::Symbol;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{Tag, Tags};
use crate::guideline::{Automaton, Guideline, Letter, SourceText};

const LETTERS: [char; 3] = ['a', 'b', 'c'];

/// Guidelines with random automata, in which a literal spells its own word and `a` is input.
fn guidelines() -> impl Strategy<Value = Arc<[Guideline]>> {
    let moves = |states| vec(vec(proptest::option::weighted(0.8, 0..states), LETTERS.len()), states);
    vec((1..=3usize).prop_flat_map(moves), 1..=2)
        .prop_map(|automata| automata.iter().map(|moves| guideline(moves)).collect())
}

fn guideline(moves: &[Vec<Option<usize>>]) -> Guideline {
    let mut text =
        "name = 'g'\ndescription = 'd'\ninput = { raw = 'a' }\nliterals = { a = 'a', b = 'b', c = 'c' }\n\
        [[builtin]]\nmethod = 'p.C.m'\nchecks = '$1'\n\
        [automaton]\nstart = 's0'\nletters = ['a', 'b', 'c']\n"
            .to_owned();
    for (state, row) in moves.iter().enumerate() {
        text += &format!("[automaton.states.s{state}]\n");
        text.extend(LETTERS.iter().zip(row).filter_map(|(c, next)| Some(format!("{c} = 's{}'\n", (*next)?))));
    }
    let source = SourceText { name: "g.toml".to_owned(), text, bundled: false };
    Guideline::parse(&source, &[], &|_, _| Err(String::new())).unwrap()
}

/// A way to make text.
#[derive(Clone, Debug)]
enum Text {
    None,
    Literal(String),
    Join(Box<Text>, Box<Text>),
    Concat(Box<Text>, Box<Text>),
    Star(Box<Text>),
    AnyWord(Box<Text>),
}

fn text() -> impl Strategy<Value = Text> {
    let literal = vec(proptest::sample::select(&LETTERS[..]), 0..4).prop_map(String::from_iter);
    let leaf = prop_oneof![1 => Just(Text::None), 12 => literal.prop_map(Text::Literal)];
    leaf.prop_recursive(3, 8, 2, |inner| {
        let part = || inner.clone().prop_map(Box::new);
        prop_oneof![
            3 => (part(), part()).prop_map(|(left, right)| Text::Join(left, right)),
            3 => (part(), part()).prop_map(|(left, right)| Text::Concat(left, right)),
            1 => part().prop_map(Text::Star),
            1 => part().prop_map(Text::AnyWord),
        ]
    })
}

impl Text {
    fn tag(&self, tags: &Tags) -> Tag {
        match self {
            Self::None => Tag::NONE,
            Self::Literal(text) => tags.literal(Symbol::new(text)),
            Self::Join(left, right) => tags.join(left.tag(tags), right.tag(tags)),
            Self::Concat(left, right) => tags.concat(left.tag(tags), right.tag(tags)),
            Self::Star(inner) => tags.star(inner.tag(tags)),
            Self::AnyWord(inner) => tags.any_word(inner.tag(tags)),
        }
    }

    /// The paper's form of a tag.
    fn elements(&self, automaton: &Automaton) -> BTreeSet<Element> {
        let of = |text: &Self| text.elements(automaton);
        let letter =
            |c: char| automaton.letters.iter().position(|name| name.starts_with(c)).unwrap() as Letter;
        match self {
            Self::None => BTreeSet::new(),
            Self::Literal(text) => [Element::of(automaton, text.chars().map(letter))].into(),
            Self::Join(left, right) => &of(left) | &of(right),
            Self::Concat(left, right) => products(&of(left), &of(right)),
            Self::Star(inner) | Self::AnyWord(inner) if of(inner).is_empty() => BTreeSet::new(),
            Self::Star(inner) => generated(automaton, &of(inner)),
            Self::AnyWord(inner) => {
                let letters = of(inner).into_iter().flat_map(|element| element.letters);
                generated(automaton, &letters.map(|letter| Element::of(automaton, [letter])).collect())
            }
        }
    }
}

/// An element of the monoid: all that one word does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Element {
    /// From each state: where the word ends, and whether it skipped a letter that has no move.
    runs: Vec<(usize, bool)>,
    letters: BTreeSet<Letter>,
}

impl Element {
    fn of(automaton: &Automaton, word: impl IntoIterator<Item = Letter>) -> Self {
        let word: Vec<_> = word.into_iter().collect();
        let step = |(state, failed): (usize, bool), &letter: &Letter| {
            automaton.moves[state][usize::from(letter)].map_or((state, true), |next| (next.into(), failed))
        };
        let runs = (0..automaton.states.len()).map(|start| word.iter().fold((start, false), step)).collect();
        Self { runs, letters: word.into_iter().collect() }
    }

    fn times(&self, other: &Self) -> Self {
        let go_on =
            |&(middle, failed): &(usize, bool)| (other.runs[middle].0, failed || other.runs[middle].1);
        Self { runs: self.runs.iter().map(go_on).collect(), letters: &self.letters | &other.letters }
    }
}

fn products(left: &BTreeSet<Element>, right: &BTreeSet<Element>) -> BTreeSet<Element> {
    left.iter().flat_map(|left| right.iter().map(|right| left.times(right))).collect()
}

/// The submonoid that the elements generate.
fn generated(automaton: &Automaton, generators: &BTreeSet<Element>) -> BTreeSet<Element> {
    let mut all = BTreeSet::from([Element::of(automaton, [])]);
    let mut new = all.clone();
    while !new.is_empty() {
        new = &products(&new, generators) - &all;
        all.extend(new.iter().cloned());
    }
    all
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn join_makes_a_semilattice(guidelines in guidelines(), texts in [text(), text(), text()]) {
        let tags = Tags::new(guidelines, 0);
        let [a, b, c] = texts.map(|text| text.tag(&tags));
        prop_assert_eq!(tags.join(a, a), a);
        prop_assert_eq!(tags.join(a, Tag::NONE), a);
        prop_assert_eq!(tags.join(a, b), tags.join(b, a));
        prop_assert_eq!(tags.join(tags.join(a, b), c), tags.join(a, tags.join(b, c)));
        prop_assert_eq!(tags.join(tags.join(a, b), a), tags.join(a, b));
    }

    #[test]
    fn concat_makes_a_monoid_that_distributes(guidelines in guidelines(), texts in [text(), text(), text()]) {
        let tags = Tags::new(guidelines, 0);
        let [a, b, c] = texts.map(|text| text.tag(&tags));
        prop_assert_eq!([tags.concat(a, Tag::EMPTY), tags.concat(Tag::EMPTY, a)], [a; 2]);
        prop_assert_eq!([tags.concat(a, Tag::NONE), tags.concat(Tag::NONE, a)], [Tag::NONE; 2]);
        prop_assert_eq!(tags.concat(tags.concat(a, b), c), tags.concat(a, tags.concat(b, c)));
        prop_assert_eq!(tags.concat(a, tags.join(b, c)), tags.join(tags.concat(a, b), tags.concat(a, c)));
        prop_assert_eq!(tags.concat(tags.join(a, b), c), tags.join(tags.concat(a, c), tags.concat(b, c)));
    }

    #[test]
    fn star_and_any_word_are_closures(guidelines in guidelines(), texts in [text(), text()]) {
        let tags = Tags::new(guidelines, 0);
        let [a, b] = texts.map(|text| text.tag(&tags));
        let is_within = |small, large| tags.join(small, large) == large;
        for close in [Tags::star, Tags::any_word] {
            let closed = close(&tags, a);
            prop_assert!(is_within(a, closed));
            prop_assert!(is_within(closed, close(&tags, tags.join(a, b))));
            prop_assert_eq!([close(&tags, closed), tags.concat(closed, closed)], [closed; 2]);
        }
        prop_assert!(is_within(tags.star(a), tags.any_word(a)));
    }

    #[test]
    fn the_stored_form_is_the_union_of_the_elements(guidelines in guidelines(), text in text()) {
        for (index, Guideline { automaton, .. }) in guidelines.iter().enumerate() {
            let tags = Tags::new(guidelines.clone(), index);
            let tag = text.tag(&tags);
            let elements = text.elements(automaton);
            prop_assert_eq!(tag.is_none(), elements.is_empty());
            let letters = elements.iter().flat_map(|element| &element.letters);
            prop_assert_eq!(tags.letters(tag), letters.fold(0, |set, letter| set | 1 << letter));
            for state in (0..automaton.states.len()).filter(|_| !tag.is_none()) {
                let words = tags.words(tag);
                let runs = || elements.iter().map(|element| element.runs[state]);
                prop_assert_eq!(words.after(1 << state), runs().fold(0, |set, (end, _)| set | 1 << end));
                prop_assert_eq!(words.fails >> state & 1 == 1, runs().any(|(_, failed)| failed));
            }
        }
    }
}
