//! The one shape of error message: what is wrong, where, and what might help.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::Source;

/// A range of bytes in a source's text. Generated code has the span [`Span::NONE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const NONE: Span = Span {
        start: u32::MAX,
        end: 0,
    };

    /// The source size limit keeps every offset within 32 bits.
    pub fn new(start: usize, end: usize) -> Span {
        let (start, end) = (start as u32, end as u32);
        Span { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        let (start, end) = (self.start.min(other.start), self.end.max(other.end));
        Span { start, end }
    }
}

impl Default for Span {
    fn default() -> Span {
        Span::NONE
    }
}

/// An error to show to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: Box<str>,
    pub span: Span,
    pub help: Option<Box<str>>,
}

/// A line longer than this is shown only around the error.
const WINDOW: usize = 400;

impl Diagnostic {
    pub fn new(message: impl ToString) -> Diagnostic {
        Diagnostic::at(Span::NONE, message)
    }

    pub fn at(span: Span, message: impl ToString) -> Diagnostic {
        Diagnostic {
            message: message.to_string().into(),
            span,
            help: None,
        }
    }

    pub fn help(mut self, help: impl ToString) -> Diagnostic {
        self.help = Some(help.to_string().into());
        self
    }

    /// Reports a name that is not in scope, and suggests the nearest of those that are.
    pub fn unbound<'a>(span: Span, name: &str, scope: impl Iterator<Item = &'a str>) -> Diagnostic {
        let diagnostic = Diagnostic::at(span, format!("`{name}` is not defined"));
        match nearest(name, scope) {
            Some(near) => diagnostic.help(format!("did you mean `{near}`?")),
            None => diagnostic,
        }
    }

    /// The message with its source line, without a final newline.
    pub fn render(&self, source: Option<&Source>, colour: bool) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(&*self.message));
        if let Some(source) = source.filter(|source| self.span.start as usize <= source.text.len())
        {
            group = self.quote(source, group);
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(&**help));
        }
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }

    /// Adds the first line of the span.
    fn quote<'a>(&self, source: &'a Source, group: Group<'a>) -> Group<'a> {
        let text = &source.text;
        let start = text.floor_char_boundary(self.span.start as usize);
        let (line, column) = source.position(self.span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |end| end + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |n| start + n);
        let from = text.floor_char_boundary(line_start.max(start.saturating_sub(WINDOW)));
        let to = text.floor_char_boundary(line_end.min(start + WINDOW));
        let end = text.floor_char_boundary((self.span.end as usize).clamp(start, to));
        let snippet = Snippet::source(&text[from..to])
            .line_start(line)
            .annotation(AnnotationKind::Primary.span(start - from..end - from));
        if from == line_start {
            return group.element(snippet.path(&source.name));
        }
        // The renderer would count the column from the start of the window.
        let origin = Origin::path(&source.name).line(line).char_column(column);
        group.element(origin).element(snippet)
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody types a name this long.
    if name.len() > 100 {
        return None;
    }
    let tolerance = (name.chars().count() + 1) / 3;
    let name = name.to_lowercase();
    candidates
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= 4 * tolerance)
        .map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= tolerance)
        // People seldom get the first letter wrong.
        .min_by_key(|&(distance, other)| {
            (distance, other.chars().next() != name.chars().next(), other)
        })
        .map(|(_, candidate)| candidate)
}

/// Whether two names differ by one slip of the fingers at most, apart from case.
pub fn is_slip(name: &str, other: &str) -> bool {
    name.len().abs_diff(other.len()) <= 4
        && strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase()) <= 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_line_is_cut_but_keeps_its_column() {
        let source = Source::decode("wide.lam", format!("{}?", "λ".repeat(100_000)).as_bytes());
        let text = Diagnostic::at(Span::new(200_000, 200_001), "odd").render(Some(&source), false);
        assert!(text.contains("wide.lam:1:100001"), "{text}");
        assert!(text.contains("λ?") && text.len() < 2000, "{text}");
    }

    #[test]
    fn only_a_close_name_is_suggested() {
        let scope = ["length", "filter", "x"];
        assert_eq!(nearest("lenght", scope.into_iter()), Some("length"));
        assert_eq!(nearest("y", scope.into_iter()), None);
    }
}
