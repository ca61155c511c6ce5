//! The paper's typing rules, for tags: what a vertex that is no mere join gives for the tags of its inputs.

use jarward_ir::{Symbol, sym};
use smallvec::SmallVec;

use super::builtins::{Cases, Verdict, confirmed};
use crate::flow::{BuiltinSite, Narrowing, Op, Piece, Syntax, TextOp, position};
use crate::guideline::{Builtin, Subject};
use crate::program::{self, Program};
use crate::regex::Outcome;
use crate::regions::{Place, Regions, overrides};
use crate::tag::{Tag, Tags, Text};
use crate::values::{Input, Rule, ValueFlow, VertexId};

#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub(crate) program: &'a Program,
    pub(crate) regions: &'a Regions,
    pub(crate) values: &'a ValueFlow,
    pub(crate) tags: &'a Tags,
}

impl<'a> Rules<'a> {
    /// The rules of a call that are this guideline's.
    fn own_rules(self, site: &'a BuiltinSite) -> impl Iterator<Item = program::Rule> + Clone {
        site.rules.iter().copied().filter(move |rule| rule.guideline as usize == self.tags.index)
    }

    pub(crate) fn builtins(self, site: &'a BuiltinSite) -> impl Iterator<Item = &'a Builtin> + Clone {
        self.own_rules(site).map(|rule| self.program.builtins.builtin(rule))
    }

    /// Whether an operation with builtins has one that says something of it.
    pub(crate) fn concerns(self, op: &'a Op) -> bool {
        let says = |builtin: &Builtin| match op {
            Op::Retag(_) => !builtin.returns.is_empty(),
            Op::Confirm(confirm) => !confirmed(builtin, confirm.1).is_empty(),
            _ => builtin.has_events(),
        };
        op.builtins().is_some_and(|site| self.builtins(site).any(says))
    }

    /// The guideline's events, by their positions among all.
    pub(super) fn events(self) -> impl Iterator<Item = usize> {
        (0..self.values.events.len())
            .filter(move |&event| self.concerns(self.regions.op(self.values.events[event].0)))
    }

    /// Whether anything needs a tag.
    pub(super) fn has_work(self) -> bool {
        !self.values.wanted.is_empty() || self.events().next().is_some()
    }

    /// Whether a vertex may give a letter that is not plain to plain inputs.
    pub(crate) fn may_be_source(self, vertex: VertexId) -> bool {
        match self.values.rule(vertex) {
            Rule::Operation if self.values.has_builtins(vertex) => {
                self.values.operation(self.regions, vertex).is_some_and(|(_, op)| self.concerns(op))
            }
            Rule::Operation => self.tags.roles.are_literals_sourced,
            rule => matches!(rule, Rule::Input | Rule::NullText),
        }
    }

    /// Whether the rule of a vertex looks at the tag of one of its inputs. The others are for other guidelines.
    pub(crate) fn reads(self, vertex: VertexId, input: usize) -> bool {
        let operation =
            self.values.has_builtins(vertex).then(|| self.values.operation(self.regions, vertex)).flatten();
        let Some((op, site)) = operation.and_then(|(_, op)| Some((op, op.builtins()?))) else { return true };
        let Some(operand) = input.checked_sub(first_placeholder(op)) else { return true };
        self.concerns(op)
            && self.builtins(site).flat_map(Builtin::tagged).any(|which| position(which) == operand)
    }

    /// The tags that the rule of a vertex is applied to, if `tag_of` gives those of its inputs.
    pub(crate) fn inputs(self, vertex: VertexId, tag_of: impl Fn(Input) -> Tag) -> SmallVec<[Tag; 4]> {
        let inputs = self.values.inputs(vertex).iter().enumerate();
        let has_builtins = self.values.has_builtins(vertex);
        inputs
            .map(
                |(at, input)| {
                    if !has_builtins || self.reads(vertex, at) { tag_of(*input) } else { self.tags.unknown }
                },
            )
            .collect()
    }

    /// Whether the rule needs text in an input that has none. Text that never comes is taken to be unknown in
    /// the end, or it would erase all that it is joined to.
    pub(super) fn waits(self, vertex: VertexId, inputs: &[Tag]) -> bool {
        let operation = inputs.contains(&Tag::NONE).then(|| self.values.operation(self.regions, vertex));
        let Some((_, op)) = operation.flatten() else { return false };
        match op {
            Op::Narrow(_) | Op::Confirm(_) => !inputs[0].is_none(),
            Op::Retag(_) => self.concerns(op),
            Op::Concat | Op::Text(TextOp::Replace | TextOp::ReplacePattern | TextOp::Format(_)) => true,
            _ => false,
        }
    }

    /// The tag of a vertex. Where its rule [waits](Self::waits), it takes the missing text as unknown.
    pub(crate) fn apply(self, vertex: VertexId, inputs: &[Tag]) -> Tag {
        let (tags, input) = (self.tags, inputs.first().copied().unwrap_or_default());
        match self.values.rule(vertex) {
            Rule::Join => tags.join_all(inputs.iter().copied()),
            Rule::Unknown => tags.unknown,
            Rule::NullText => tags.literal(sym!("null")),
            Rule::Input => tags.argument(),
            Rule::Mix if input == tags.unknown => input,
            Rule::Mix if self.values.is_getter(self.program, self.regions, vertex) => tags.piece(input),
            Rule::AnyWord | Rule::Mix => tags.any_word(input),
            Rule::Carry if tags.is_worth_carrying(input) => input,
            Rule::Unit | Rule::Marked if tags.is_marked(input) => input,
            Rule::Carry | Rule::Unit if !input.is_none() => tags.unknown,
            Rule::Carry | Rule::Unit | Rule::Marked => Tag::NONE,
            Rule::Operation => {
                let operation = self.values.operation(self.regions, vertex);
                operation.map_or(Tag::NONE, |(place, op)| self.operate(place, op, inputs))
            }
        }
    }

    fn or_unknown(self, tag: Tag) -> Tag {
        if tag.is_none() { self.tags.unknown } else { tag }
    }

    /// The operand at `position`, whose tag is `tag`.
    fn text(self, place: Place, position: usize, tag: Tag) -> Text {
        Text {
            tag: self.or_unknown(tag),
            constant: self.regions.constant(self.regions.operand(place, position)),
        }
    }

    fn operate(self, place: Place, op: &'a Op, inputs: &[Tag]) -> Tag {
        let tags = self.tags;
        match *op {
            Op::Literal(text) => tags.literal(text),
            Op::Int(code) => character(code).map_or(tags.unknown, |text| tags.literal(text)),
            Op::Concat | Op::Text(_) if inputs.is_empty() && *op != Op::Text(TextOp::Property) => {
                let constants = self.regions.constants(place).into_iter();
                tags.join_all(
                    constants.map(|constant| constant.map_or(tags.unknown, |text| tags.literal(text))),
                )
            }
            // TA-Concat.
            Op::Concat => {
                inputs.iter().fold(Tag::EMPTY, |start, &next| tags.concat(start, self.or_unknown(next)))
            }
            Op::Text(op) => self.text_operation(place, op, inputs),
            Op::Narrow(narrowing) if tags.is_marked(inputs[0]) => self.narrow(place, narrowing, inputs),
            Op::Retag(ref site) if self.concerns(op) => self.retag(place, site, inputs),
            Op::Confirm(ref confirm) if self.concerns(op) && !inputs[0].is_none() => {
                let texts = self.texts(place, 1, inputs);
                Cases::new(tags, self.builtins(&confirm.0), &texts).confirms(inputs[0], confirm.1)
            }
            Op::Narrow(_) | Op::Retag(_) | Op::Confirm(_) => inputs[0],
            _ => Tag::NONE,
        }
    }

    fn texts(self, place: Place, first: usize, inputs: &[Tag]) -> SmallVec<[Text; 4]> {
        (first..inputs.len()).map(|position| self.text(place, position, inputs[position])).collect()
    }

    /// Where the application overrides a library's source, its body says what is returned.
    fn retag(self, place: Place, site: &'a BuiltinSite, inputs: &[Tag]) -> Tag {
        let is_source = |rule| site.is_virtual && self.program.builtins.is_library_source(rule);
        let (own, other) = match self.own_rules(site).any(is_source) {
            true => self.overrides(place, site),
            false => (false, true),
        };
        let rules = self.own_rules(site).filter(|&rule| other || !own || !is_source(rule));
        let texts = self.texts(place, 1, inputs);
        Cases::new(self.tags, rules.map(|rule| self.program.builtins.builtin(rule)), &texts)
            .returns(self.or_unknown(inputs[0]), own)
    }

    fn overrides(self, place: Place, site: &BuiltinSite) -> (bool, bool) {
        overrides(self.program, self.regions, site.method, self.regions.operand(place, 1))
    }

    /// What an event checks and emits.
    pub(crate) fn verdict(self, event: VertexId, inputs: &[Tag]) -> Verdict {
        let Some((place, Op::Event(site))) = self.values.operation(self.regions, event) else {
            return Verdict::default();
        };
        Cases::new(self.tags, self.builtins(site), &self.texts(place, 0, inputs)).verdict()
    }

    /// What an event emits on one of its values, or with `None`, on all objects.
    pub(super) fn emitted(self, event: VertexId, inputs: &[Tag], on: Option<Subject>) -> Option<Tag> {
        let (place, op) = self.values.operation(self.regions, event)?;
        let builtins = self.builtins(op.builtins()?).filter(|builtin| builtin.on == on);
        Cases::new(self.tags, builtins, &self.texts(place, 0, inputs)).verdict().emits
    }

    fn text_operation(self, place: Place, op: TextOp, inputs: &[Tag]) -> Tag {
        let (tags, input) = (self.tags, inputs.first().copied().unwrap_or_default());
        match op {
            TextOp::Rearranged => tags.any_word(input),
            TextOp::Piece => tags.piece(input),
            TextOp::Decoded => tags.decoded(input),
            TextOp::Arithmetic if tags.is_marked(input) => tags.decoded(input),
            TextOp::Replace | TextOp::ReplacePattern => {
                let texts =
                    [(0, input), (1, Tag::NONE), (2, inputs[1])].map(|(at, tag)| self.text(place, at, tag));
                tags.replace(op == TextOp::ReplacePattern, texts)
            }
            TextOp::Property => {
                let of_key = |key: Option<Symbol>| match key.map_or(&[][..], |key| self.program.property(key))
                {
                    [] => input,
                    values => tags.join_all(values.iter().map(|&value| tags.literal(value))),
                };
                tags.join_all(self.regions.keys(self.regions.operand(place, 0)).into_iter().map(of_key))
            }
            TextOp::Format(syntax) => {
                self.format(syntax, self.text(place, 0, input), self.or_unknown(inputs[1]))
            }
            _ => tags.unknown,
        }
    }

    fn format(self, syntax: Syntax, format: Text, argument: Tag) -> Tag {
        let tags = self.tags;
        let Some(pieces) = format.constant.and_then(|format| syntax.split(format.as_str())) else {
            return tags.any_word(tags.join_all([format.tag, argument, tags.unknown]));
        };
        let tag_of = |piece| match piece {
            Piece::Literal(text) => tags.literal(Symbol::new(text)),
            Piece::Argument(_) => argument,
            Piece::Number => tags.unknown,
        };
        pieces.into_iter().map(tag_of).fold(Tag::EMPTY, |start, tag| tags.concat(start, tag))
    }

    /// The part of marked text that passes a test.
    fn narrow(self, place: Place, narrowing: Narrowing, inputs: &[Tag]) -> Tag {
        let (tags, tag) = (self.tags, inputs[0]);
        let constant = || self.regions.constant(self.regions.operand(place, 1));
        let absent = match narrowing {
            Narrowing::Member | Narrowing::EqualTo => return tags.equal_to(tag, self.or_unknown(inputs[1])),
            Narrowing::StartsWith => return tags.starting_with(tag, self.or_unknown(inputs[1])),
            Narrowing::Unit(comparison, constant) => Some(tags.hazards.excluded_by(comparison, constant)),
            Narrowing::Lacks => {
                constant().map(|part| tags.hazards.select(|hazard| hazard.contains(part.as_str())))
            }
            Narrowing::Regex(outcome) => {
                let group =
                    self.regions.operands(place).nth(2).and_then(|group| self.regions.constant(group));
                return constant()
                    .map_or(tag, |regex| tags.judged(tag, regex, outcome, group.unwrap_or(sym!(""))));
            }
            Narrowing::UnitMatches => constant().map(|regex| {
                tags.excluded_by_regex(regex, Outcome::Matches(true), sym!(""))
                    & !tags.hazards.longer_than_a_character()
            }),
            Narrowing::SpelledAs(guideline) if guideline as usize == tags.index => {
                return tags.equal_to(tag, self.or_unknown(inputs[1]));
            }
            Narrowing::SpelledAs(_) => None,
            Narrowing::IsNull | Narrowing::Identical | Narrowing::Guessed => None,
        };
        tags.without(tag, absent.unwrap_or(0))
    }
}

/// The position of `$this` among the inputs of an operation with builtins.
fn first_placeholder(op: &Op) -> usize {
    usize::from(!matches!(op, Op::Event(_)))
}

/// The text that a constant number is if it is used as a character.
pub(super) fn character(code: i32) -> Option<Symbol> {
    u8::try_from(code).ok().map(|code| Symbol::new(char::from(code).encode_utf8(&mut [0; 2])))
}
