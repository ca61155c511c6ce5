//! The types of operations on text, and of text that passed a guard.

use jarward_ir::Symbol;

use super::regions::RegionKind;
use super::summary::Evaluation;
use super::types::Ty;
use crate::flow::{Narrowing, Piece, Syntax, TextOp};
use crate::tag::{HazardSet, Tag, regex_as_literal};

/// Through how many fields of the application `Text.deepContents` looks.
const MAX_DEPTH: usize = 4;
/// Longer text is not kept as a constant.
const MAX_CONSTANT: usize = 256;

/// A value that is used as text.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Text {
    pub(super) tag: Tag,
    pub(super) constant: Option<Symbol>,
}

impl Evaluation<'_> {
    /// The text in a value; `None` while there is none. Text that never comes is taken to be unknown in
    /// the end, or it would erase all that it is joined to.
    pub(super) fn text(&mut self, ty: Ty) -> Option<Text> {
        let (value, tag) = (self.types.get(ty), self.contents(ty));
        if tag.is_none() {
            self.demands.starved.push(self.node);
            return self.is_lenient.then_some(Text { tag: self.tags.unknown, constant: None });
        }
        Some(Text { tag, constant: value.constant.filter(|_| value.regions.is_empty()) })
    }

    /// TA-Concat. Null is the literal "null".
    pub(super) fn concat(&mut self, operands: &[Ty]) -> Ty {
        let null = self.types.literal(jarward_ir::sym!("null"));
        let mut tag = self.tags.empty;
        let mut constant = Some(String::new());
        for &operand in operands {
            let is_nullable = self.types.get(operand).is_nullable;
            let spelled = if is_nullable { self.types.join(operand, null) } else { operand };
            let Some(text) = self.text(spelled) else { return Ty::EMPTY };
            tag = self.tags.concat(tag, text.tag);
            constant = constant
                .zip(text.constant)
                .map(|(left, right)| left + &right)
                .filter(|all| all.len() <= MAX_CONSTANT);
        }
        constant.map_or_else(|| self.types.text(tag), |constant| self.types.literal(Symbol::new(&constant)))
    }

    pub(super) fn text_op(&mut self, op: TextOp, operands: &[Ty]) -> Ty {
        let (types, tags) = (self.types, self.tags);
        let waits = self.tables.limits.is_coarse() && !self.is_lenient;
        let mut all = |depth| {
            operands.iter().fold(Tag::NONE, |all, &ty| tags.join(all, self.contents_within(ty, depth)))
        };
        match op {
            TextOp::Unknown => types.unknown_text,
            TextOp::Contents if operands.iter().all(|&ty| types.get(ty).regions.is_empty()) => {
                types.join_all(operands.iter().copied())
            }
            TextOp::Alike | TextOp::Contents => types.text(all(0)),
            // At the tightest limits the walk is long, so it waits until the tables have settled.
            TextOp::DeepContents if waits => {
                let shallow = types.text(all(0));
                self.demands.starved.push(self.node);
                shallow
            }
            TextOp::DeepContents => types.text(all(MAX_DEPTH)),
            TextOp::Rearranged => types.text(tags.any_word(all(0))),
            TextOp::Decoded => types.text(tags.decoded(all(0))),
            TextOp::Arithmetic => match all(0) {
                tag if tags.is_marked(tag) => types.text(tags.decoded(tag)),
                _ => types.unknown_text,
            },
            TextOp::Replace | TextOp::ReplacePattern => {
                self.replace(op == TextOp::ReplacePattern, operands).unwrap_or_default()
            }
            TextOp::Property => match self
                .text(operands[0])
                .map(|key| key.constant.map_or(&[][..], |key| self.program.property(key)))
            {
                None => Ty::EMPTY,
                Some([]) => operands[1],
                Some(values) => types.join_all(values.iter().map(|&value| types.literal(value))),
            },
            TextOp::Format(syntax) => self.format(syntax, operands).map_or(Ty::EMPTY, |tag| types.text(tag)),
            TextOp::ClassOf => self.class_of(operands[0]),
            TextOp::Stringify => {
                types.with(operands[1], |text| text.is_nullable |= types.get(operands[0]).is_nullable)
            }
        }
    }

    fn format(&mut self, syntax: Syntax, operands: &[Ty]) -> Option<Tag> {
        let (tags, format, argument) = (self.tags, self.text(operands[0])?, self.text(operands[1])?.tag);
        let Some(pieces) = format.constant.and_then(|format| syntax.split(format.as_str())) else {
            return Some(tags.any_word(tags.join(tags.join(format.tag, argument), tags.unknown)));
        };
        let tag_of = |piece| match piece {
            Piece::Literal(text) => tags.literal(Symbol::new(text)),
            Piece::Argument(_) => argument,
            Piece::Number => tags.unknown,
        };
        Some(pieces.into_iter().map(tag_of).fold(tags.empty, |start, tag| tags.concat(start, tag)))
    }

    fn class_of(&self, value: Ty) -> Ty {
        let value = self.types.get(value);
        let names = value.regions.iter().map(|&region| {
            let region = self.tables.regions.get(region);
            let is_exact = region.kind == RegionKind::Site
                || region.kind == RegionKind::Any && self.program.below(region.class).len() == 1;
            if is_exact {
                self.types.literal(Symbol::new(&region.class.replace('/', ".")))
            } else {
                self.types.unknown_text
            }
        });
        self.types.join_all(names.chain((!value.text.is_none()).then_some(self.types.unknown_text)))
    }

    fn replace(&mut self, is_pattern: bool, operands: &[Ty]) -> Option<Ty> {
        let tags = self.tags;
        let (text, target, replacement) =
            (self.text(operands[0])?, self.text(operands[1])?, self.text(operands[2])?);
        let refers_back = is_pattern && replacement.constant.is_none_or(|text| text.contains('$'));
        let plain_target = target
            .constant
            .and_then(|text| if is_pattern { regex_as_literal(&text) } else { Some(text.to_string()) });

        // A template: the replacement goes exactly where the target was.
        if let (Some(template), Some(target)) =
            (text.constant, plain_target.as_ref().filter(|target| !target.is_empty()))
            && replacement.constant.is_none_or(|text| !is_pattern || !text.contains(['$', '\\']))
        {
            if let Some(new) =
                replacement.constant.filter(|new| template.len() * new.len().max(1) <= MAX_CONSTANT * 16)
            {
                return Some(self.types.literal(Symbol::new(&template.replace(target, &new))));
            }
            let pieces = template.split(target.as_str()).map(|piece| tags.literal(Symbol::new(piece)));
            return pieces
                .reduce(|left, right| tags.concat(tags.concat(left, replacement.tag), right))
                .map(|tag| self.types.text(tag));
        }

        let mut kept = text.tag;
        if let (Some(old), Some(new), true) = (target.constant, replacement.constant, tags.is_marked(kept)) {
            let new = if is_pattern { unescape(&new) } else { new.to_string() };
            let hazards = &tags.hazards;
            let gone: HazardSet = match &plain_target {
                _ if refers_back => 0,
                Some(old) if old.chars().count() == 1 => hazards.select(|hazard| hazard == old),
                Some(old) if leaves_none(old, &new) => hazards.select(|hazard| hazard.contains(old)),
                Some(_) => 0,
                None => tags.removed_by_regex(old),
            };
            // Markup such as `<br>` is a literal like any other, but a bare hazard is input's to place.
            let takes_an_escape = plain_target.as_deref() == Some("\\") && !new.contains('\\');
            let is_kept = |hazard: &str| plain_target.as_ref().is_some_and(|old| old == hazard);
            let added = hazards.select(|hazard| {
                hazard == new && !is_kept(hazard) || takes_an_escape && matches!(hazard, "'" | "\"")
            });
            if new.is_empty() {
                kept = tags.closed_up(kept);
            }
            kept = tags.edit(
                kept,
                gone & !hazards.parts_of(&new),
                if takes_an_escape { added & tags.hazards_of(kept) } else { added },
            );
            if !new.is_empty() && hazards.select(|hazard| can_complete(&new, hazard)) != 0 {
                kept = tags.closed_up(kept);
            }
        }
        Some(self.types.text(tags.star(tags.join(tags.any_word(kept), replacement.tag))))
    }

    /// The part of the first operand that passes a test against the others.
    pub(super) fn narrow(&mut self, narrowing: Narrowing, operands: &[Ty]) -> Ty {
        let (types, tags, value) = (self.types, self.tags, operands[0]);
        let tag = types.get(value).text;
        let narrowed = match narrowing {
            Narrowing::IsNull => return Ty::NULL,
            Narrowing::Identical => return self.lattice.intersect(value, operands[1]),
            _ if !tags.is_marked(tag) => return value,
            Narrowing::Unit(comparison, constant) => {
                tags.without(tag, tags.hazards.excluded_by(comparison, constant))
            }
            Narrowing::Member => {
                let is_library = |&region| {
                    let region = self.tables.regions.get(region);
                    region.kind != RegionKind::Any && !self.program.is_application(region.class)
                };
                match self.text(operands[2]) {
                    _ if !types.get(operands[1]).regions.iter().all(is_library) => tag,
                    members => members.map_or(Tag::NONE, |members| tags.equal_to(tag, members.tag)),
                }
            }
            // An object of the application decides for itself what it equals.
            Narrowing::EqualTo
                if types
                    .get(operands[1])
                    .regions
                    .iter()
                    .any(|&r| self.tables.regions.get(r).kind == RegionKind::Any) =>
            {
                tag
            }
            _ => match (narrowing, self.text(operands[1])) {
                (_, None) => Tag::NONE,
                (Narrowing::EqualTo, Some(other)) => tags.equal_to(tag, other.tag),
                (Narrowing::StartsWith, Some(prefix)) => tags.starting_with(tag, prefix.tag),
                (_, Some(Text { constant: None, .. })) => tag,
                (Narrowing::Lacks, Some(Text { constant: Some(part), .. })) => {
                    tags.without(tag, tags.hazards.select(|hazard| hazard.contains(part.as_str())))
                }
                (Narrowing::UnitMatches, Some(Text { constant: Some(regex), .. })) => {
                    tags.without(tag, tags.excluded_by_regex(regex) & !tags.hazards.longer_than_a_character())
                }
                (_, Some(Text { constant: Some(regex), .. })) => {
                    tags.without(tag, tags.excluded_by_regex(regex))
                }
            },
        };
        types.with(value, |ty| ty.text = narrowed)
    }
}

/// Whether no `old` is left once each has been replaced by `new`. Deleting `../` from `....//` leaves one,
/// but a run of one character only gets shorter. Hazards ignore case and `replace` does not, so letters never count.
fn leaves_none(old: &str, new: &str) -> bool {
    let is_run = old.chars().all(|c| old.starts_with(c));
    !old.is_empty()
        && !old.contains(|c: char| c.is_alphabetic() || new.contains(c))
        && (is_run || !new.is_empty())
}

/// Whether punctuation at an end of `new` can make a longer hazard with what stands beside it.
fn can_complete(new: &str, hazard: &str) -> bool {
    let ends = [new.chars().next(), new.chars().next_back()];
    hazard.chars().count() > 1
        && ends.into_iter().flatten().any(|c| !c.is_alphanumeric() && hazard.contains(c))
}

/// The text that a replacement string of `Matcher` stands for.
fn unescape(replacement: &str) -> String {
    let mut chars = replacement.chars();
    std::iter::from_fn(|| chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) })).collect()
}
