//! Tables that are read where they lie, so that opening one costs nothing however long it is.

use serde::Deserialize;

/// Byte strings, by number. A word for where each starts, and one for the end, come before them.
#[derive(Clone, Copy, Default, Deserialize)]
pub struct Strings<'a>(&'a [u8]);

const WORD: usize = size_of::<u32>();

impl<'a> Strings<'a> {
    pub fn encode(strings: &[impl AsRef<[u8]>]) -> Vec<u8> {
        let (mut offsets, mut contents) = (Vec::new(), Vec::new());
        for string in strings.iter().map(AsRef::as_ref).chain([&[][..]]) {
            let offset = u32::try_from(WORD * (strings.len() + 1) + contents.len());
            offsets.extend(offset.expect("a table is under 4 GiB").to_le_bytes());
            contents.extend_from_slice(string);
        }
        [offsets, contents].concat()
    }

    fn offset(self, index: usize) -> usize {
        u32::from_le_bytes(self.0.as_chunks().0[index]) as usize
    }

    fn len(self) -> usize {
        match self.0 {
            [] => 0,
            _ => self.offset(0) / WORD - 1,
        }
    }

    pub fn get(self, index: usize) -> &'a [u8] {
        &self.0[self.offset(index)..self.offset(index + 1)]
    }
}

/// Keys in order, each followed by its value. A key may come more than once.
#[derive(Clone, Copy, Default, Deserialize)]
pub struct Table<'a>(#[serde(borrow)] Strings<'a>);

impl<'a> Table<'a> {
    pub fn encode(rows: impl IntoIterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
        let rows = rows.into_iter().map(|(key, value)| [key.into(), value]);
        let mut rows: Vec<[Vec<u8>; 2]> = rows.collect();
        rows.sort();
        Strings::encode(rows.as_flattened())
    }

    fn len(self) -> usize {
        self.0.len() / 2
    }

    fn row(self, index: usize) -> (&'a [u8], &'a [u8]) {
        (self.0.get(2 * index), self.0.get(2 * index + 1))
    }

    pub fn rows(self) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
        (0..self.len()).map(move |index| self.row(index))
    }

    /// The values of a key.
    pub fn look_up(self, key: &str) -> impl Iterator<Item = &'a [u8]> {
        let (key, mut first, mut end) = (key.as_bytes(), 0, self.len());
        while first < end {
            let middle = first.midpoint(end);
            match self.row(middle).0 < key {
                true => first = middle + 1,
                false => end = middle,
            }
        }
        let rest = (first..self.len()).map(move |index| self.row(index));
        rest.take_while(move |row| row.0 == key).map(|row| row.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_finds_all_its_values_and_no_others() {
        let rows = [("d", 4), ("b", 2), ("f", 6), ("d", 3)];
        let bytes = Table::encode(rows.map(|(key, value)| (key.to_owned(), vec![value])));
        let found = |key| Vec::from_iter(Table(Strings(&bytes)).look_up(key)).concat();
        let expected: [&[u8]; 7] = [&[], &[2], &[], &[3, 4], &[], &[6], &[]];
        assert_eq!(["a", "b", "c", "d", "dd", "f", "g"].map(found), expected);
    }

    #[test]
    fn an_empty_table_has_no_rows() {
        assert_eq!(Table(Strings(&Table::encode([]))).rows().count(), 0);
        assert_eq!(Table::default().look_up("a").count(), 0);
    }
}
