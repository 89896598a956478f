//! Consecutive states of one level, each stored as its change from the one before.
//!
//! A chunk starts afresh and is packed alone, so the page reaches any step by unpacking one chunk.

use lamella_towers::{Level, Panel, Rule};
use serde::Serialize;

use crate::graph::Roots;
use crate::tables::{Place, Strings, pack};

const CHUNK_STEPS: usize = 2048;

/// One state, as it is shown.
pub struct Sight {
    pub rule: Option<&'static Rule>,
    pub place: Place,
    /// Whether it is shown when library steps are hidden.
    pub is_own: bool,
    pub nesting: usize,
    pub panels: Vec<Panel>,
    pub roots: Option<Roots>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Edit {
    Line(usize),
    /// The index and the number of some lines of the same panel in the state before.
    Keep(usize, usize),
}

/// The index of the rule, the focus, each panel's name and lines, and the roots.
#[derive(Serialize)]
struct Row(Option<usize>, Place, Vec<(usize, Vec<Edit>)>, Option<Roots>);

#[derive(Default, Serialize)]
struct Chunk {
    strings: Strings,
    rows: Vec<Row>,
    #[serde(skip)]
    previous: Vec<Panel>,
}

impl Chunk {
    fn edits(&mut self, panel: &Panel) -> Vec<Edit> {
        let before = self.previous.iter().find(|it| it.name == panel.name);
        let before = before.map_or(&[][..], |it| &it.lines);
        let mut edits = Vec::new();
        for line in &panel.lines {
            if let Some(Edit::Keep(start, count)) = edits.last_mut()
                && before.get(*start + *count) == Some(line)
            {
                *count += 1;
                continue;
            }
            edits.push(match before.iter().position(|it| it == line) {
                Some(start) => Edit::Keep(start, 1),
                None => Edit::Line(self.strings.intern(line)),
            });
        }
        edits
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Track {
    #[serde(skip)]
    rules: &'static [Rule],
    first: u64,
    chunk_steps: usize,
    /// By step, how deep it is; and whether it is the program's own, as 1 or 0.
    nesting: Vec<usize>,
    own: Vec<u8>,
    #[serde(skip)]
    pub chunks: Vec<String>,
    #[serde(skip)]
    open: Chunk,
}

impl Track {
    pub fn new(level: &Level) -> Track {
        Track {
            rules: level.rules,
            first: 0,
            chunk_steps: CHUNK_STEPS,
            nesting: Vec::new(),
            own: Vec::new(),
            chunks: Vec::new(),
            open: Chunk::default(),
        }
    }

    /// The first and the last step, unless there is none.
    pub fn window(&self) -> Option<(u64, u64)> {
        Some((
            self.first,
            self.first + self.own.len().checked_sub(1)? as u64,
        ))
    }

    /// How large its packed chunks are.
    pub fn bytes(&self) -> usize {
        self.chunks.iter().map(String::len).sum()
    }

    /// `step` follows the last one.
    pub fn add(&mut self, step: u64, sight: Sight) {
        if self.own.is_empty() {
            self.first = step;
        }
        self.nesting.push(sight.nesting);
        self.own.push(sight.is_own.into());
        let chunk = &mut self.open;
        let panel = |it: &Panel| (chunk.strings.intern(it.name), chunk.edits(it));
        let panels = sight.panels.iter().map(panel).collect();
        let rule = (self.rules.iter()).position(|it| Some(it) == sight.rule);
        chunk.rows.push(Row(rule, sight.place, panels, sight.roots));
        chunk.previous = sight.panels;
        if chunk.rows.len() == CHUNK_STEPS {
            self.close();
        }
    }

    /// Packs the last chunk.
    pub fn close(&mut self) {
        let chunk = std::mem::take(&mut self.open);
        self.chunks
            .extend((!chunk.rows.is_empty()).then(|| pack(&chunk)));
    }
}
