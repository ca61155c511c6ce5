//! A list for each of some dense ids, all in one allocation.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    ends: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { ends: Vec::new(), items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// The lists of the ids below `count`. Each keeps the order in which its items are given.
    pub(crate) fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let Some((_, filler)) = pairs.clone().next() else {
            return Self { ends: vec![0; count], items: Vec::new() };
        };
        let mut ends = vec![0; count];
        pairs.clone().for_each(|(id, _)| ends[id] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut items = vec![filler; total as usize];
        for (id, item) in pairs {
            items[ends[id] as usize] = item;
            ends[id] += 1;
        }
        Self { ends, items }
    }

    /// Adds the list of the next id.
    pub(crate) fn push(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.ends.push(self.items.len() as u32);
    }

    fn range(&self, id: usize) -> Range<usize> {
        id.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[id] as usize
    }

    pub(crate) fn get(&self, id: usize) -> &[T] {
        &self.items[self.range(id)]
    }

    pub(crate) fn get_mut(&mut self, id: usize) -> &mut [T] {
        let range = self.range(id);
        &mut self.items[range]
    }

    pub(crate) fn into_items(self) -> Vec<T> {
        self.items
    }

    /// How many items all lists have.
    pub(crate) fn total(&self) -> usize {
        self.items.len()
    }
}

#[cfg(test)]
mod tests {
    use super::Lists;

    #[test]
    fn grouping_keeps_the_order_within_each_list() {
        let lists = Lists::grouped(4, [(2, 'a'), (0, 'b'), (2, 'c')].into_iter());
        assert_eq!([0, 1, 2, 3].map(|id| String::from_iter(lists.get(id))), ["b", "", "ac", ""]);
    }
}
