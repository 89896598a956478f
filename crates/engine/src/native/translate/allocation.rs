//! Code that builds objects. It never checks the heap: the entry, or the last return, has.

use cranelift_codegen::ir::Value;
use lamella_stg::{Atom, Binding, Constructor, Expr, Form};

use super::{Key, MAX_SIZE, Translated, Translation, key};

impl Translation<'_, '_, '_> {
    /// A constructor's header, and its fields in the order in which they are stored.
    pub(super) fn laid_out(&self, constructor: Constructor, fields: &[Atom]) -> (usize, Vec<Key>) {
        let layout = &self.image.constructors[constructor.index()];
        let mut stored = vec![Key::Result; fields.len()];
        for (&field, &place) in fields.iter().zip(&layout.fields) {
            stored[place] = Key::Atom(field);
        }
        (layout.info.header(), stored)
    }

    pub(super) fn reserve(&mut self, words: usize, tag: usize) -> ((Value, isize), Value) {
        self.allocates = true;
        let (base, offset) = self.places.allocate(&mut self.e, words);
        ((base, offset), self.e.offset(base, offset + tag as isize))
    }

    fn fill(&mut self, (base, offset): (Value, isize), header: usize, fields: &[Key]) {
        self.e.store_constant(base, offset, header);
        for (index, &field) in (1..).zip(fields) {
            let value = match self.constant(field) {
                Some(word) => self.e.constant(word.0),
                None => self.places.peek(&mut self.e, field),
            };
            self.e.store(base, offset + 8 * index, value);
        }
    }

    pub(super) fn object(&mut self, header: usize, tag: usize, fields: &[Key]) -> Value {
        let (room, word) = self.reserve(1 + fields.len(), tag);
        self.fill(room, header, fields);
        word
    }

    pub(super) fn closures(&mut self, bindings: &[Binding]) -> Translated {
        let mut rooms = Vec::new();
        for binding in bindings {
            let (words, tag) = self.image.size_and_tag(binding);
            self.size += words;
            if self.size > MAX_SIZE {
                return None;
            }
            let (room, word) = self.reserve(words, tag);
            self.define(key(binding.var), word);
            rooms.push(room);
        }
        for (binding, room) in bindings.iter().zip(rooms) {
            let (header, fields) = match (self.program.form(binding), &self.program[binding.body]) {
                (
                    Form::Constructor,
                    Expr::Construct {
                        constructor,
                        fields,
                    },
                ) => self.laid_out(*constructor, fields),
                _ => {
                    let header = self.image.closure_info(binding).header();
                    let captures = self.image.captures.of(binding.var);
                    (header, captures.iter().copied().map(key).collect())
                }
            };
            self.fill(room, header, &fields);
        }
        Some(())
    }
}
