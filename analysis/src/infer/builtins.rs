//! TA-Builtin: what the cases of a builtin give for the types of its operands.

use jarward_ir::Type;
use smallvec::SmallVec;

use super::calls::Route;
use super::summary::Evaluation;
use super::text::Text;
use super::types::Ty;
use crate::flow::{BuiltinSite, NodeId, Op, position};
use crate::guideline::{BitSet, Builtin, Placeholder, Word, WordPart};
use crate::intern::bits;
use crate::program::{Rule, Target, constructor};
use crate::tag::{Tag, WordsId};

/// What an event means to one guideline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdicts {
    pub(crate) guideline: usize,
    pub(crate) checks: Option<WordsId>,
    pub(crate) emits: Option<WordsId>,
}

/// The cases of one guideline that may apply to a call.
struct Cases<'a> {
    guideline: usize,
    /// The texts of the operands that they mention, by position.
    texts: SmallVec<[Text; 4]>,
    applicable: SmallVec<[&'a Builtin; 2]>,
}

/// The words that some cases give, and whether those cases cover every value of the operands.
struct Given {
    words: WordsId,
    is_certain: bool,
}

impl<'a> Evaluation<'a> {
    /// `None` while an operand has no text yet.
    fn cases(&mut self, rules: impl Iterator<Item = Rule> + Clone, operands: &[Ty]) -> Option<Cases<'a>> {
        let program = self.program;
        let builtins = rules.clone().map(|rule| program.builtin(rule));
        let mut cases = Cases {
            guideline: rules.clone().next()?.guideline as usize,
            texts: operands.iter().map(|_| Text::default()).collect(),
            applicable: SmallVec::new(),
        };
        for position in builtins.clone().flat_map(Builtin::placeholders).map(position) {
            if cases.texts[position].tag.is_none() {
                cases.texts[position] = self.text(operands[position])?;
            }
        }
        let may_apply = |builtin: &&Builtin| {
            let constant = |which| cases.texts[position(which)].constant;
            (builtin.when.iter().all(|&(which, states)| self.end_states(&cases, which) & states != 0)
                || self.lacks_input(&cases, builtin))
                && builtin
                    .constants
                    .iter()
                    .all(|(which, pattern)| constant(*which).is_some_and(|text| pattern.matches(&text)))
        };
        let (fallbacks, mut applicable): (SmallVec<[_; 2]>, SmallVec<[_; 2]>) =
            builtins.filter(may_apply).partition(|b| b.otherwise);
        if !fallbacks.is_empty() && !self.cover(&cases, &applicable) {
            applicable.extend(fallbacks);
        }
        cases.applicable = applicable;
        Some(cases)
    }

    fn lacks_input(&self, cases: &Cases, builtin: &Builtin) -> bool {
        let letters = |which| self.tags.letters(cases.texts[position(which)].tag, cases.guideline);
        let input = self.tags.traced_letters(cases.guideline);
        builtin.or_without_input.is_some_and(|which| input != 0 && letters(which) & input == 0)
    }

    fn end_states(&self, cases: &Cases, which: Placeholder) -> BitSet {
        let words = self.tags.component(cases.texts[position(which)].tag, cases.guideline);
        self.tags.words(words).after(1 << self.program.guidelines[cases.guideline].automaton.start)
    }

    /// Whether some of the builtins applies whichever states the operands lead to.
    fn cover(&self, cases: &Cases, builtins: &[&Builtin]) -> bool {
        if builtins.iter().any(|builtin| self.lacks_input(cases, builtin)) {
            return true;
        }
        let mut tested: SmallVec<[Placeholder; 2]> =
            builtins.iter().flat_map(|builtin| &builtin.when).map(|&(which, _)| which).collect();
        tested.sort_unstable_by_key(|&which| position(which));
        tested.dedup();
        let start = self.program.guidelines[cases.guideline].automaton.start;
        let words =
            |which| self.tags.words(self.tags.component(cases.texts[position(which)].tag, cases.guideline));
        // A word that is rejected on the way leads to no state.
        let is_unconditional = builtins.iter().any(|builtin| builtin.when.is_empty());
        if !is_unconditional && tested.iter().any(|&which| words(which).fails >> start & 1 == 1) {
            return false;
        }
        // The distinct subsets of the builtins that remain after choosing a state for each operand.
        let mut remaining = vec![builtins.to_vec()];
        for which in tested {
            let allows = |builtin: &Builtin, state| {
                builtin.when.iter().all(|&(other, states)| other != which || states >> state & 1 == 1)
            };
            let choices = remaining.iter().flat_map(|some| {
                bits(self.end_states(cases, which))
                    .map(move |state| some.iter().copied().filter(|b| allows(b, state)).collect())
            });
            remaining = choices.collect();
            remaining.dedup_by(|left: &mut Vec<_>, right| {
                left.iter().map(|b| std::ptr::from_ref(*b)).eq(right.iter().map(|b| std::ptr::from_ref(*b)))
            });
        }
        remaining.iter().all(|some| !some.is_empty())
    }

    fn given(&self, cases: &Cases<'a>, select: impl Fn(&'a Builtin) -> &'a [Word]) -> Option<Given> {
        let (tags, guideline) = (self.tags, cases.guideline);
        let spell = |word: &Word| {
            word.iter().fold(tags.component(tags.empty, guideline), |start, part| {
                tags.concat_words(
                    start,
                    match *part {
                        WordPart::Letter(letter) => tags.word(guideline, &[letter]),
                        WordPart::Value(which) => tags.component(cases.texts[position(which)].tag, guideline),
                    },
                )
            })
        };
        let giving: SmallVec<[_; 2]> =
            cases.applicable.iter().copied().filter(|builtin| !select(builtin).is_empty()).collect();
        let words = giving
            .iter()
            .flat_map(|builtin| select(builtin))
            .map(spell)
            .reduce(|left, right| tags.join_words(left, right))?;
        Some(Given { words, is_certain: self.cover(cases, &giving) })
    }

    /// `tag`, with what was given in place of its words for that guideline or beside them.
    fn apply(&self, tag: Tag, guideline: usize, given: &Given, confirm: bool) -> Tag {
        let old = self.tags.component(tag, guideline);
        let words = if given.is_certain { given.words } else { self.tags.join_words(old, given.words) };
        self.tags.with_component(tag, guideline, words, confirm)
    }

    /// The result of a call after the `returns` of its builtins.
    pub(super) fn retag(&mut self, site: &BuiltinSite, result: Ty, operands: &[Ty]) -> Ty {
        let (program, types) = (self.program, self.types);
        let mut value = types.get(result).clone();
        let declared = if site.method.name == constructor() {
            Type::Ref(site.method.class)
        } else {
            site.method.descriptor.result()
        };
        if value.text.is_none() && value.regions.is_empty() {
            // The body returns only null so far, or there is no receiver.
            self.demands.starved.push(self.node);
            if !self.is_lenient
                || declared.class().is_some_and(|class| program.text_class_for(class).is_none())
            {
                return result;
            }
            value.text = self.tags.unknown;
        }
        // Where the application overrides a library's source, its body says what is returned.
        let is_override = |route: &Route| matches!(*route, Route::Direct(Target::Code(code)) if !program.is_mockup_method(code));
        let routes =
            if site.is_virtual { self.routes(site.method, operands[0], false) } else { Default::default() }
                .parts;
        let overrides = routes.iter().filter(|(route, _)| is_override(route)).count();
        for rules in site.rules.chunk_by(|left, right| left.guideline == right.guideline) {
            let is_skipped =
                |rule| overrides > 0 && overrides == routes.len() && program.is_library_source(rule);
            let rules = rules.iter().copied().filter(|&rule| !is_skipped(rule));
            if !rules.clone().any(|rule| !program.builtin(rule).returns.is_empty()) {
                continue;
            }
            let Some(cases) = self.cases(rules.clone(), operands) else { return Ty::EMPTY };
            let Some(mut given) = self.given(&cases, |builtin| &builtin.returns) else { continue };
            given.is_certain &= overrides == 0 || !rules.clone().any(|rule| program.is_library_source(rule));
            value.constant = None;
            if !value.text.is_none() {
                value.text = self.apply(value.text, cases.guideline, &given, false);
            }
            if !value.regions.is_empty() {
                let carried = if value.carried.is_none() { self.tags.unknown } else { value.carried };
                value.carried = self.apply(carried, cases.guideline, &given, false);
            }
        }
        types.intern(value)
    }

    /// A value after the `confirms` of the builtins that it was passed to as `which`.
    pub(super) fn confirm(
        &mut self,
        site: &BuiltinSite,
        which: Placeholder,
        value: Ty,
        operands: &[Ty],
    ) -> Ty {
        let mut text = self.types.get(value).text;
        let select = |builtin: &'a Builtin| {
            builtin.confirms.iter().find(|(other, _)| *other == which).map_or(&[][..], |(_, words)| words)
        };
        for rules in site.rules.chunk_by(|left, right| left.guideline == right.guideline) {
            if text.is_none() || rules.iter().all(|&rule| select(self.program.builtin(rule)).is_empty()) {
                continue;
            }
            let Some(cases) = self.cases(rules.iter().copied(), operands) else { return Ty::EMPTY };
            // A check makes no input of text that has none.
            let has_input =
                |words| self.tags.words(words).letters & self.tags.traced_letters(cases.guideline) != 0;
            let own = self.tags.component(text, cases.guideline);
            if let Some(given) =
                self.given(&cases, select).filter(|given| has_input(own) || !has_input(given.words))
            {
                text = self.apply(text, cases.guideline, &given, true);
            }
        }
        self.types.with(value, |ty| ty.text = text)
    }

    pub(super) fn event(&mut self, site: &BuiltinSite, operands: &[Ty]) -> SmallVec<[Verdicts; 2]> {
        let mut all = SmallVec::new();
        for rules in site.rules.chunk_by(|left, right| left.guideline == right.guideline) {
            let has_events = rules.iter().any(|&rule| self.program.builtin(rule).has_events());
            let Some(cases) = has_events.then(|| self.cases(rules.iter().copied(), operands)).flatten()
            else {
                continue;
            };
            let nothing = self.tags.component(self.tags.empty, cases.guideline);
            let emits = self.given(&cases, |builtin| &builtin.emits);
            all.push(Verdicts {
                guideline: cases.guideline,
                checks: self.given(&cases, |builtin| &builtin.checks).map(|given| given.words),
                emits: emits.map(|given| {
                    if given.is_certain { given.words } else { self.tags.join_words(given.words, nothing) }
                }),
            });
        }
        all
    }

    /// What an event node of a solved key checks and emits.
    pub(crate) fn verdicts(&mut self, node: NodeId) -> SmallVec<[Verdicts; 2]> {
        let Op::Event(site) = &self.graph().node(node).op else { return SmallVec::new() };
        self.node = node;
        self.event(site, &self.operand_types(node))
    }
}
