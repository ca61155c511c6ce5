//! Builds tags from their parts, as a certificate gives them.

use super::{HazardSet, Tag, Tags, Words, WordsId};

impl Tags {
    /// The tag with these words, one set for each guideline.
    pub(crate) fn given(&self, components: &[&Words], hazards: HazardSet) -> Tag {
        self.build(hazards, |index| WordsId(self.words.intern(components[index].clone())))
    }
}
