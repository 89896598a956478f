//! Cells and packed arrays. Native code has its own fast paths for reading and writing them.

use lamella_stg::{ExprId, Fault, Primitive};

use super::machine::Machine;
use crate::error::{Error, Locate};
use crate::memory::object::{InfoRef, Kind, Word, tag};
use crate::memory::{Address, PLACE};

impl Machine<'_> {
    /// Applies a primitive on arrays. One that reads a cell gives what it holds, unevaluated.
    pub(super) fn array_primitive(
        &mut self,
        primitive: Primitive,
        id: ExprId,
        [left, right, third]: [Word; 3],
    ) -> Result<Word, Error> {
        let (cell, packed) = (self.image.cell, self.image.packed);
        Ok(match primitive {
            Primitive::NewCell => self.new_array(cell, 1, |_| left)?,
            Primitive::NewArray => {
                self.new_array(cell, self.index(left, usize::MAX, id)?, |_| right)?
            }
            Primitive::NewPacked => {
                self.new_array(packed, self.index(left, usize::MAX, id)?, |_| Word(0))?
            }
            Primitive::CopyArray | Primitive::CopyPacked => {
                let info = match primitive {
                    Primitive::CopyArray => cell,
                    _ => packed,
                };
                let (array, length) = self.array(info.kind, left, id)?;
                self.new_array(info, length, |index| array.field(1 + index))?
            }
            Primitive::ArrayLength => Word::small(self.array(Kind::Cell, left, id)?.1 as i64),
            Primitive::ReadCell => Word(self.place(left, Word::ZERO, id)?.get(0)),
            Primitive::ReadArray => Word(self.place(left, right, id)?.get(0)),
            Primitive::WriteCell => self.store(self.place(left, Word::ZERO, id)?, right),
            Primitive::WriteArray => self.store(self.place(left, right, id)?, third),
            _ => {
                let (width, is_store) = primitive.element().expect("the rest load or store");
                self.element(left, right.0, width, is_store.then_some(third.0), id)?
            }
        })
    }

    /// An array of this kind, and how many words it holds.
    fn array(&self, kind: Kind, word: Word, id: ExprId) -> Result<(Word, usize), Error> {
        match (word.resolved(), kind) {
            (array, _) if array.kind() == kind => Ok((array, array.field(0).0)),
            (_, Kind::Cell) => Err(self.wrong(Fault::NotACell, word, id)),
            _ => Err(self.wrong(Fault::NotPacked, word, id)),
        }
    }

    fn index(&self, word: Word, bound: usize, id: ExprId) -> Result<usize, Error> {
        let index = word.resolved().as_small().and_then(|it| it.try_into().ok());
        (index.filter(|&it| it < bound)).ok_or_else(|| self.wrong(Fault::OutOfBounds, word, id))
    }

    fn place(&self, cell: Word, index: Word, id: ExprId) -> Result<Address, Error> {
        let (cell, length) = self.array(Kind::Cell, cell, id)?;
        Ok(cell.object().word(2 + self.index(index, length, id)?))
    }

    fn new_array(
        &mut self,
        info: InfoRef,
        length: usize,
        content: impl Fn(usize) -> Word,
    ) -> Result<Word, Error> {
        self.burn(length / 8)?;
        if length > 1 && !self.heap.has_room_for(8 * length) {
            return Err(Error::Memory);
        }
        let object = self.heap.allocate_array(2 + length);
        object.set(0, info.header());
        object.set(1, length);
        (0..length).for_each(|index| object.set(2 + index, content(index).0));
        Ok(Word::tagged(object, tag::BOXED))
    }

    /// A place of an old cell that holds a young word is already in the remembered set.
    fn store(&self, place: Address, content: Word) -> Word {
        let is_young = |word: Word| word.tag() != tag::SMALL && word.object() >= self.heap.young;
        if place < self.heap.young && is_young(content) && !is_young(Word(place.get(0))) {
            self.registers.remember(place + PLACE);
            // This bounds the set by the size of the nursery.
            self.registers.allocate(1);
        }
        place.set(0, content.0);
        Word::ZERO
    }

    /// Loads an element of a packed array, or stores `content` in it.
    fn element(
        &self,
        array: Word,
        index: usize,
        width: u32,
        content: Option<usize>,
        id: ExprId,
    ) -> Result<Word, Error> {
        let (array, length) = self.array(Kind::Packed, array, id)?;
        let (count, mask) = (64 / width as usize, usize::MAX >> (64 - width));
        let (place, shift) = (index / count, index % count * width as usize);
        if place >= length {
            let fault = Fault::OutOfBounds(format!("the raw value {}", index as i64));
            return Err(fault.at(self.image.program.span(id)));
        }
        let old = array.field(1 + place).0;
        let Some(content) = content else {
            return Ok(Word(old >> shift & mask));
        };
        let new = old & !(mask << shift) | (content & mask) << shift;
        array.set_field(1 + place, Word(new));
        Ok(Word::ZERO)
    }
}
