//! The tag of text in which something was replaced.

use jarward_ir::Symbol;

use super::algebra::{Tag, Tags};
use super::hazards::HazardSet;
use crate::regex::regex_as_literal;

/// A value that is used as text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Text {
    pub(crate) tag: Tag,
    /// What it is, if it can be only one thing.
    pub(crate) constant: Option<Symbol>,
}

impl Tags {
    /// `Text.replace`, or `Text.replacePattern` if the target `is_pattern`.
    pub(crate) fn replace(&self, is_pattern: bool, [text, target, replacement]: [Text; 3]) -> Tag {
        let is_template = text.constant.is_some()
            && replacement.constant.is_none_or(|new| !is_pattern || !new.contains(['$', '\\']));
        if !is_template && !self.is_marked(text.tag) {
            return self.star(self.join(self.any_word(text.tag), replacement.tag));
        }
        let plain_target = target
            .constant
            .and_then(|old| if is_pattern { regex_as_literal(&old) } else { Some(old.to_string()) });
        // In a template, the replacement goes exactly where the target was.
        if let (Some(template), Some(old)) = (text.constant, plain_target.as_deref())
            && is_template
            && !old.is_empty()
        {
            let pieces = template.split(old).map(|piece| self.literal(Symbol::new(piece)));
            let filled = pieces.reduce(|left, right| self.concat(self.concat(left, replacement.tag), right));
            return filled.unwrap_or(Tag::EMPTY);
        }
        let kept = match (target.constant, replacement.constant) {
            (Some(old), Some(new)) if self.is_marked(text.tag) => {
                let gone = match plain_target.as_deref() {
                    _ if is_pattern && new.contains('$') => 0,
                    Some(old) => self.removed_by_text(old, &spelled(&new, is_pattern)),
                    None => self.removed_by_regex(old),
                };
                self.kept(text.tag, gone, plain_target.as_deref(), &spelled(&new, is_pattern))
            }
            _ => text.tag,
        };
        let piece = self.any_word(kept);
        let edited = match replacement.tag {
            Tag::EMPTY | Tag::NONE => piece,
            new => self.concat(self.star(self.concat(piece, new)), piece),
        };
        if self.has_input(replacement.tag) { edited } else { self.led_like(text.tag, edited) }
    }

    fn removed_by_text(&self, old: &str, new: &str) -> HazardSet {
        match old.chars().count() {
            1 => self.hazards.select(|hazard| hazard == old),
            _ if leaves_none(old, new) => self.hazards.select(|hazard| hazard.contains(old)),
            _ => 0,
        }
    }

    /// The tag of the input that stays, once `new` stands for `old` and so for the hazards `gone`.
    fn kept(&self, mut tag: Tag, gone: HazardSet, old: Option<&str>, new: &str) -> Tag {
        // Markup such as `<br>` is a literal like any other, but a bare hazard is input's to place.
        let takes_an_escape = old == Some("\\") && !new.contains('\\');
        let added = self.hazards.select(|hazard| {
            hazard == new && old != Some(hazard) || takes_an_escape && matches!(hazard, "'" | "\"")
        });
        if new.is_empty() {
            tag = self.closed_up(tag);
        }
        let added = if takes_an_escape { added & self.hazards_of(tag) } else { added };
        tag = self.edit(tag, gone & !self.hazards.parts_of(new), added);
        let completes = !new.is_empty() && self.hazards.select(|hazard| can_complete(new, hazard)) != 0;
        if completes { self.closed_up(tag) } else { tag }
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

/// The text that a replacement stands for. That of a pattern has the escapes of `Matcher`.
fn spelled(replacement: &str, is_pattern: bool) -> String {
    let mut chars = replacement.chars();
    let next = || chars.next().and_then(|c| if is_pattern && c == '\\' { chars.next() } else { Some(c) });
    std::iter::from_fn(next).collect()
}
