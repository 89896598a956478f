//! What is stored once and named by its index, and how data is packed for the page.

use std::hash::Hash;

use base64::prelude::{BASE64_STANDARD, Engine};
use lamella_source::{SourceMap, Span};
use lamella_towers::memory::{Memory, Site};
use rustc_hash::FxHashMap;
use serde::Serialize;

/// JSON, deflated, in base 64. So no text of the program's can be taken for markup.
pub fn pack(data: &impl Serialize) -> String {
    let json = serde_json::to_vec(data).expect("the data has no map whose keys are not strings");
    BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&json, 6))
}

/// Items in the order in which their keys were first met.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Table<K, T> {
    pub items: Vec<T>,
    #[serde(skip)]
    indices: FxHashMap<K, usize>,
}

impl<K, T> Default for Table<K, T> {
    fn default() -> Self {
        let (items, indices) = Default::default();
        Table { items, indices }
    }
}

impl<K: Hash + Eq, T> Table<K, T> {
    pub fn index(&mut self, key: K, make: impl FnOnce() -> T) -> usize {
        *self.indices.entry(key).or_insert_with(|| {
            self.items.push(make());
            self.items.len() - 1
        })
    }
}

pub type Strings = Table<String, String>;

impl Strings {
    pub fn intern(&mut self, text: &str) -> usize {
        let known = self.indices.get(text).copied();
        known.unwrap_or_else(|| self.index(text.to_owned(), || text.to_owned()))
    }
}

/// The index of a range of the source, if there is one.
pub type Place = Option<usize>;

#[derive(Serialize)]
struct File<'s> {
    name: &'s str,
    text: &'s str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Origin {
    name: String,
    is_written: bool,
    binding: String,
    text: String,
    pub place: Place,
}

/// The parts of the program that a recording mentions.
#[derive(Serialize)]
pub struct Program<'s> {
    #[serde(skip)]
    sources: &'s SourceMap,
    /// By the offset at which each starts.
    files: Table<u32, File<'s>>,
    /// Each as its file, and its first and last offset there.
    places: Table<(u32, u32), (usize, u32, u32)>,
    pub origins: Table<Site, Origin>,
}

impl<'s> Program<'s> {
    pub fn new(sources: &'s SourceMap) -> Program<'s> {
        let mut program = Program {
            sources,
            files: Table::default(),
            places: Table::default(),
            origins: Table::default(),
        };
        // The main file comes first, even if no step is in it.
        program.place(Span::new(0, 0));
        program
    }

    pub fn place(&mut self, span: Span) -> Place {
        let (source, within) = self.sources.locate(span)?;
        // The page is sent to others, who have no use for the author's folders.
        let name = source.name.rsplit('/').next().unwrap_or_default();
        let text = &source.text;
        let file = (self.files).index(span.start - within.start, || File { name, text });
        Some((self.places).index((span.start, span.end), || (file, within.start, within.end)))
    }

    pub fn text(&self, span: Span) -> &'s str {
        let located = self.sources.locate(span);
        let text = located.and_then(|(it, at)| it.text.get(at.start as usize..at.end as usize));
        text.unwrap_or_default()
    }

    pub fn origin(&mut self, memory: &dyn Memory, site: Site) -> usize {
        if let Some(&known) = self.origins.indices.get(&site) {
            return known;
        }
        let origin = memory.origin(site);
        let place = self.place(origin.span);
        self.origins.index(site, || Origin {
            name: origin.name.to_owned(),
            is_written: origin.is_written,
            binding: origin.binding.to_owned(),
            text: origin.text,
            place,
        })
    }
}
