//! The primitives, in full. Native code has its own fast paths for small and raw arithmetic.

use dashu_int::IBig;
use lamella_stg::{ExprId, Fault, Primitive, byte_at, wrap};

use super::machine::{Machine, Stop};
use crate::error::{Error, Locate};
use crate::image::{integer_word, with_limbs, word_integer};
use crate::memory::object::{Kind, Word, tag};
use crate::memory::{Address, PLACE};

impl Machine<'_> {
    /// Applies any primitive but `catch#`. One that reads a cell gives what it holds, unevaluated.
    /// Nothing is collected.
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        id: ExprId,
        [left, right, third]: [Word; 3],
    ) -> Result<Word, Stop> {
        if let Some(bits) = primitive.raw(left.0 as u64, right.0 as u64) {
            return Ok(Word(bits as usize));
        }
        Ok(match primitive {
            Primitive::IsInteger => Word::small((left.resolved().kind() == Kind::Integer).into()),
            Primitive::IntegerToInt => Word(wrap(&self.integer(left, id)?) as usize),
            Primitive::IntToInteger => self.allocate_integer(&(left.0 as i64).into()),
            Primitive::NewCell => self.new_cell(1, |_| left)?,
            Primitive::NewArray => self.new_cell(self.index(left, usize::MAX, id)?, |_| right)?,
            Primitive::CopyArray => {
                let (cell, length) = self.cell(left, id)?;
                self.new_cell(length, |index| cell.field(1 + index))?
            }
            Primitive::ArrayLength => Word::small(self.cell(left, id)?.1 as i64),
            Primitive::ReadCell => Word(self.place(left, Word::ZERO, id)?.get(0)),
            Primitive::ReadArray => Word(self.place(left, right, id)?.get(0)),
            Primitive::WriteCell => self.store(self.place(left, Word::ZERO, id)?, right),
            Primitive::WriteArray => self.store(self.place(left, right, id)?, third),
            Primitive::System => {
                let (operation, argument) = (self.integer(left, id)?, self.integer(right, id)?);
                let answer = self.io.system(wrap(&operation), wrap(&argument));
                self.allocate_integer(&answer.map_err(Error::Io)?.into())
            }
            Primitive::ByteAt if left.tag() == tag::BOXED && left.kind() == Kind::Integer => {
                let index = self.integer(right, id)?.try_into().ok();
                Word::small(with_limbs(left, |limbs| byte_at(limbs, index)).into())
            }
            Primitive::Raise => return Err(Stop::Raised(left, self.image.program.span(id))),
            Primitive::ReadByte => {
                let byte = self.io.read().map_err(Error::Io)?;
                Word::small(byte.map_or(-1, i64::from))
            }
            Primitive::WriteByte => {
                let byte = (left.resolved().as_small()).and_then(|it| u8::try_from(it).ok());
                let byte = byte.ok_or_else(|| self.wrong(Fault::NotAByte, left, id))?;
                self.io.write(&[byte]).map_err(Error::Io)?;
                Word::ZERO
            }
            Primitive::WriteDecimal => {
                let digits = self.integer(left, id)?.to_string();
                self.io.write(digits.as_bytes()).map_err(Error::Io)?;
                Word::ZERO
            }
            _ => self.arithmetic(primitive, id, left, right)?,
        })
    }

    /// Arithmetic within 64 bits, which native code leaves to Rust when it passes 61.
    #[inline]
    pub fn narrow(&self, primitive: Primitive, left: Word, right: Word) -> Option<Word> {
        let integer = self.image.integer.header();
        let narrow = |word: Word| match word.tag() {
            tag::BOXED if word.header() == integer => match word.field(0).0 {
                2 => i64::try_from(word.field(1).0).ok(),
                3 => 0i64.checked_sub_unsigned(word.field(1).0 as u64),
                _ => None,
            },
            _ => word.as_small(),
        };
        if !primitive.is_arithmetic() {
            return None;
        }
        let result = primitive.narrow_arithmetic(narrow(left)?, narrow(right)?)?;
        Some(Word::try_small(result).unwrap_or_else(|| {
            let object = self.registers.allocate(3);
            object.set(0, integer);
            object.set(1, 2 + usize::from(result < 0));
            object.set(2, result.unsigned_abs() as usize);
            Word::tagged(object, tag::BOXED)
        }))
    }

    fn wrong(&self, fault: fn(String) -> Fault, operand: Word, id: ExprId) -> Error {
        fault(self.describe(operand)).at(self.image.program.span(id))
    }

    fn integer(&self, word: Word, id: ExprId) -> Result<IBig, Error> {
        word_integer(word.resolved()).ok_or_else(|| self.wrong(Fault::NotAnInteger, word, id))
    }

    /// A cell, and how many places it has.
    fn cell(&self, word: Word, id: ExprId) -> Result<(Word, usize), Error> {
        let cell = Some(word.resolved()).filter(|cell| cell.kind() == Kind::Cell);
        let cell = cell.ok_or_else(|| self.wrong(Fault::NotACell, word, id))?;
        Ok((cell, cell.field(0).0))
    }

    fn index(&self, word: Word, bound: usize, id: ExprId) -> Result<usize, Error> {
        let index = word.resolved().as_small().and_then(|it| it.try_into().ok());
        (index.filter(|&it| it < bound)).ok_or_else(|| self.wrong(Fault::OutOfBounds, word, id))
    }

    fn place(&self, cell: Word, index: Word, id: ExprId) -> Result<Address, Error> {
        let (cell, length) = self.cell(cell, id)?;
        Ok(cell.object().word(2 + self.index(index, length, id)?))
    }

    fn new_cell(&mut self, length: usize, content: impl Fn(usize) -> Word) -> Result<Word, Error> {
        self.burn(length / 8)?;
        if length > 1 && !self.heap.has_room_for(8 * length) {
            return Err(Error::Memory);
        }
        let object = self.registers.allocate(2 + length);
        object.set(0, self.image.cell.header());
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

    fn allocate_integer(&self, value: &IBig) -> Word {
        integer_word(value, self.image.integer, |words| {
            self.registers.allocate(words)
        })
    }

    fn arithmetic(
        &mut self,
        primitive: Primitive,
        id: ExprId,
        left: Word,
        right: Word,
    ) -> Result<Word, Error> {
        let (left, right) = (self.integer(left, id)?, self.integer(right, id)?);
        let limbs = left.as_sign_words().1.len() + right.as_sign_words().1.len();
        if limbs > 2 {
            // Repeated squaring would otherwise take for ever on little fuel. The operands, the
            // result and the work space are all in Rust's memory for a moment.
            self.burn(limbs)?;
            if !self.heap.has_room_for(4 * 8 * limbs) {
                return Err(Error::Memory);
            }
        }
        let result = primitive.arithmetic(&left, &right);
        let result = result.ok_or_else(|| Fault::DivisionByZero.at(self.image.program.span(id)))?;
        // A shift makes a large integer of two small ones.
        let made = result.as_sign_words().1.len();
        if made > limbs + 2 && !self.heap.has_room_for(8 * made) {
            return Err(Error::Memory);
        }
        Ok(self.allocate_integer(&result))
    }
}
