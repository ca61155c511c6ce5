//! The strings that a guideline wants kept out of input, and what guards prove about them.

use jarward_ir::Comparison;

use crate::guideline::Guideline;

/// One bit for each hazard.
pub(crate) type HazardSet = u128;

pub(crate) struct Hazards {
    /// The strings of all filters, and the punctuation that the longer ones consist of.
    strings: Vec<String>,
}

impl Hazards {
    pub(crate) fn new(guideline: &Guideline) -> Self {
        let filters = guideline.input.iter().flat_map(|input| &input.filters);
        let listed: Vec<_> = filters.flat_map(|filter| &filter.without).cloned().collect();
        let parts =
            listed.iter().flat_map(|text| text.chars()).filter(|c| !c.is_alphanumeric()).map(String::from);
        let mut strings = Vec::new();
        for text in listed.iter().cloned().chain(parts) {
            if !strings.contains(&text) && strings.len() < HazardSet::BITS as usize {
                strings.push(text);
            }
        }
        Self { strings }
    }

    pub(crate) fn select(&self, wanted: impl Fn(&str) -> bool) -> HazardSet {
        self.strings
            .iter()
            .enumerate()
            .filter(|(_, text)| wanted(text))
            .fold(0, |set, (bit, _)| set | 1 << bit)
    }

    pub(crate) fn all(&self) -> HazardSet {
        self.select(|_| true)
    }

    /// The hazards that `text` cannot occur without.
    pub(crate) fn parts_of(&self, text: &str) -> HazardSet {
        self.select(|hazard| text.contains(hazard))
    }

    pub(crate) fn longer_than_a_character(&self) -> HazardSet {
        self.select(|hazard| hazard.chars().count() > 1)
    }

    /// The single characters that `excluded` picks.
    pub(crate) fn characters(&self, excluded: impl Fn(char) -> bool) -> HazardSet {
        self.select(|hazard| hazard.chars().count() == 1 && hazard.chars().all(&excluded))
    }

    /// The characters that a unit cannot be if it compares with `constant` in that way.
    pub(crate) fn excluded_by(&self, comparison: Comparison, constant: i32) -> HazardSet {
        self.characters(|c| c.is_ascii() && !comparison.holds(c as i32, constant))
    }
}
