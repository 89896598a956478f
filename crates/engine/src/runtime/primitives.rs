//! The primitives, in full. Native code has its own fast paths for small and raw arithmetic.

use dashu_int::IBig;
use lamella_stg::{ExprId, Primitive};

use super::machine::{Machine, Stop};
use crate::error::{Error, Fault};
use crate::image::{integer_word, word_integer};
use crate::memory::object::{Kind, Word, tag};

impl Machine<'_> {
    /// Applies any primitive but `catch#`. `readCell#` gives what the cell holds, unevaluated.
    /// Nothing is collected.
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        id: ExprId,
        left: Word,
        right: Word,
    ) -> Result<Word, Stop> {
        if let Some(bits) = primitive.raw(left.0 as u64, right.0 as u64) {
            return Ok(Word(bits as usize));
        }
        Ok(match primitive {
            Primitive::IsInteger => Word::small((left.resolved().kind() == Kind::Integer).into()),
            Primitive::IntegerToInt => {
                let low = self.integer(left, id)? & u64::MAX;
                Word(low as usize)
            }
            Primitive::IntToInteger => self.allocate_integer(&(left.0 as i64).into()),
            Primitive::NewCell => {
                let object = self.registers.allocate(3);
                object.set(0, self.image.cell.header());
                object.set(1, left.0);
                object.set(2, false.into());
                Word::tagged(object, tag::BOXED)
            }
            Primitive::ReadCell => self.cell(left, id)?.field(0),
            Primitive::WriteCell => {
                let cell = self.cell(left, id)?;
                cell.set_field(0, right);
                if cell.object() < self.heap.young && cell.field(1) == Word(false.into()) {
                    cell.set_field(1, Word(true.into()));
                    self.registers.remember(cell.object());
                }
                Word::ZERO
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

    fn wrong(&self, fault: fn(String) -> Fault, operand: Word, id: ExprId) -> Error {
        fault(self.describe(operand)).at(self.image.program.span(id))
    }

    fn integer(&self, word: Word, id: ExprId) -> Result<IBig, Error> {
        word_integer(word.resolved()).ok_or_else(|| self.wrong(Fault::NotAnInteger, word, id))
    }

    fn cell(&self, word: Word, id: ExprId) -> Result<Word, Error> {
        let cell = Some(word.resolved()).filter(|cell| cell.kind() == Kind::Cell);
        cell.ok_or_else(|| self.wrong(Fault::NotACell, word, id))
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
        Ok(self.allocate_integer(&result))
    }
}
