//! The files of a program that has several.
//!
//! Each file has a range of offsets to itself, so a [`Span`] alone tells which file it is in. The
//! first file starts at offset 0.

use crate::{Diagnostic, MAX_SOURCE_BYTES, Source, Span};

#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<File>,
}

#[derive(Debug)]
struct File {
    source: Source,
    base: u32,
    /// The offset in the text at which each line starts.
    lines: Vec<u32>,
}

/// A place in a file. Lines and columns are counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
}

impl SourceMap {
    /// Adds a file, and gives it back with the offset of its first byte.
    pub fn add(&mut self, source: Source) -> Result<(&Source, u32), Diagnostic> {
        // One spare offset after each file holds the span of its end.
        let after = |file: &File| file.base + file.source.text.len() as u32 + 1;
        let base = self.files.last().map_or(0, after);
        let limit = 10 * MAX_SOURCE_BYTES;
        if u64::from(base) + source.text.len() as u64 > limit {
            let message = format!("the program is larger than {} MiB in all", limit >> 20);
            return Err(Diagnostic::new(message));
        }
        let ends = source.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let lines = std::iter::once(0).chain(ends).collect();
        let file = self.files.push_mut(File {
            source,
            base,
            lines,
        });
        Ok((&file.source, base))
    }

    fn file(&self, offset: u32) -> Option<&File> {
        let after = self.files.partition_point(|file| file.base <= offset);
        let file = self.files[..after].last()?;
        ((offset - file.base) as usize <= file.source.text.len()).then_some(file)
    }

    /// The file that a span is in, and the span within that file's text.
    pub fn locate(&self, span: Span) -> Option<(&Source, Span)> {
        let file = self.file(span.start)?;
        let (start, end) = (span.start - file.base, span.end.saturating_sub(file.base));
        Some((&file.source, Span { start, end }))
    }

    /// Where an offset is. The time does not depend on the number of lines before it.
    pub fn position(&self, offset: u32) -> Option<Position<'_>> {
        let file = self.file(offset)?;
        let (text, offset) = (&file.source.text, offset - file.base);
        let line = file.lines.partition_point(|&start| start <= offset);
        let before = file.lines[line - 1] as usize..text.floor_char_boundary(offset as usize);
        Some(Position {
            file: &file.source.name,
            line,
            column: text[before].chars().count() + 1,
        })
    }

    /// The message with its line from whichever file it is about.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        let (source, span) = self.locate(diagnostic.span).unzip();
        let mut diagnostic = diagnostic.clone();
        diagnostic.span = span.unwrap_or_default();
        diagnostic.render(source, colour)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_finds_its_own_file() {
        let mut map = SourceMap::default();
        map.add(Source::decode("A.hs", b"one\n")).unwrap();
        let second = Source::decode("B.hs", "two\nλ three".as_bytes());
        let base = map.add(second).unwrap().1;
        let place = |offset| map.position(offset).map(|at| (at.file, at.line, at.column));
        assert_eq!(place(4), Some(("A.hs", 2, 1)));
        assert_eq!(place(base + 7), Some(("B.hs", 2, 3)));
        assert_eq!(place(Span::NONE.start), None);
        let span = Span::new(base as usize + 7, base as usize + 12);
        let text = map.render(&Diagnostic::at(span, "odd"), false);
        assert!(
            text.contains("B.hs:2:3") && text.contains("^^^^^"),
            "{text}"
        );
    }
}
