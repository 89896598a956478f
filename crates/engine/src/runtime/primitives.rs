//! The primitives, in full. Native code has its own fast paths for the common cases.

use lamella_stg::{ExprId, Fault, Primitive, byte_at, wrap};

use super::machine::{Machine, Stop};
use crate::error::{Error, Locate};
use crate::image::with_limbs;
use crate::memory::object::{Kind, Word, tag};

impl Machine<'_> {
    /// Applies any primitive but `catch#`. One that reads a cell gives what it holds, unevaluated.
    /// Nothing is collected.
    #[inline]
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        id: ExprId,
        operands @ [left, right, _]: [Word; 3],
    ) -> Result<Word, Stop> {
        Ok(match primitive {
            Primitive::ByteAt if left.tag() == tag::BOXED && left.kind() == Kind::Integer => {
                let index = match right.as_small() {
                    Some(index) => index.try_into().ok(),
                    None => self.integer(right, id)?.try_into().ok(),
                };
                Word::small(with_limbs(left, |limbs| byte_at(limbs, index)).into())
            }
            _ if primitive.is_arithmetic() => self.arithmetic(primitive, id, left, right)?,
            Primitive::IsInteger => Word::small((left.resolved().kind() == Kind::Integer).into()),
            Primitive::IntegerToInt => Word(self.low_bits(left, id)? as usize),
            Primitive::IntToInteger => self.allocate_narrow(left.0 as i64)?,
            Primitive::System => {
                let (operation, argument) = (self.low_bits(left, id)?, self.low_bits(right, id)?);
                let answer = self.io.system(operation, argument).map_err(Error::Io)?;
                self.allocate_narrow(answer)?
            }
            Primitive::Raise => return Err(Stop::Raised(left, self.image.program.span(id))),
            Primitive::ReadByte => {
                let byte = self.io.read().map_err(Error::Io)?;
                Word::small(byte.map_or(-1, i64::from))
            }
            Primitive::WriteByte => self.write_byte(left, id)?,
            Primitive::WriteDecimal => {
                let digits = self.integer(left, id)?.to_string();
                self.io.write(digits.as_bytes()).map_err(Error::Io)?;
                Word::ZERO
            }
            _ if let Some(bits) = primitive.raw(left.0 as u64, right.0 as u64) => {
                Word(bits as usize)
            }
            _ => self.array_primitive(primitive, id, operands)?,
        })
    }

    #[inline]
    pub fn write_byte(&mut self, word: Word, id: ExprId) -> Result<Word, Error> {
        let byte = (word.resolved().as_small()).and_then(|it| u8::try_from(it).ok());
        let byte = byte.ok_or_else(|| self.wrong(Fault::NotAByte, word, id))?;
        self.io.write(&[byte]).map_err(Error::Io)?;
        Ok(Word::ZERO)
    }

    #[inline]
    fn low_bits(&self, word: Word, id: ExprId) -> Result<i64, Error> {
        (self.narrow(word)).map_or_else(|| Ok(wrap(&self.integer(word, id)?)), Ok)
    }

    #[cold]
    pub(super) fn wrong(&self, fault: fn(String) -> Fault, operand: Word, id: ExprId) -> Error {
        fault(self.describe(operand)).at(self.image.program.span(id))
    }
}
