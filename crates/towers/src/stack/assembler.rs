//! The linear program store M of the paper's section 8, and the assembler that fills it.
//!
//! An instruction is an opcode, and one more word if it has an operand. The program that follows it
//! is stored next. Where it holds two programs, the operand points to the first, which is stored
//! after the second. The program after an `if` is stored once, and reached by `goto`.

use lamella_calculi::catch::Operator;
use lamella_source::deeper;

use super::compiler::{Bytecode, Code, Instruction, Location};
use super::fault::Fault;
use crate::integer::Integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeAddress(pub usize);

impl std::ops::Add<usize> for CodeAddress {
    type Output = CodeAddress;

    fn add(self, offset: usize) -> CodeAddress {
        CodeAddress(self.0 + offset)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opcode {
    Const,
    Fetch,
    Operate(Operator),
    Brz,
    Close,
    Jsr,
    Rts,
    SaveCont,
    Throw,
    Goto,
}

impl Opcode {
    pub(super) fn of(instruction: &Instruction) -> Opcode {
        match instruction {
            Instruction::Const(..) => Opcode::Const,
            Instruction::Fetch(..) => Opcode::Fetch,
            Instruction::Operate(operator, _) => Opcode::Operate(*operator),
            Instruction::Brz { .. } => Opcode::Brz,
            Instruction::Close { .. } => Opcode::Close,
            Instruction::Jsr(_) => Opcode::Jsr,
            Instruction::Rts => Opcode::Rts,
            Instruction::SaveCont { .. } => Opcode::SaveCont,
            Instruction::Throw => Opcode::Throw,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Word {
    Opcode(Opcode),
    Integer(Integer),
    Location(Location),
    Target(CodeAddress),
}

/// M. The program starts at address 0.
pub struct ProgramStore {
    pub(super) words: Vec<Word>,
    /// For each word, the tree that it came from. Only messages and panels use this.
    origins: Vec<Code>,
}

/// Defines the readers of one kind of word each.
macro_rules! readers {
    ($($name:ident: $pattern:pat => $value:expr, $type:ty;)*) => {$(
        #[inline]
        pub(super) fn $name(&self, at: CodeAddress) -> Result<$type, Fault> {
            match self.words.get(at.0) {
                Some($pattern) => Ok($value),
                _ => Err(Fault::WildJump),
            }
        }
    )*};
}

impl ProgramStore {
    pub fn words(&self) -> &[Word] {
        &self.words
    }

    pub(super) fn origin(&self, at: CodeAddress) -> Option<Code> {
        self.origins.get(at.0).copied()
    }

    readers! {
        opcode: Word::Opcode(it) => *it, Opcode;
        integer: Word::Integer(it) => it, &Integer;
        location: Word::Location(it) => *it, Location;
        target: Word::Target(it) => *it, CodeAddress;
    }
}

pub fn assemble(bytecode: &Bytecode) -> ProgramStore {
    let (words, origins) = Default::default();
    let mut assembler = Assembler {
        bytecode,
        store: ProgramStore { words, origins },
        gotos: Vec::new(),
    };
    assembler.block(bytecode.start(), Exit::Return);
    assembler.store
}

/// How a block ends, unless it throws.
#[derive(Clone, Copy)]
enum Exit {
    Return,
    /// It reaches this program, which is stored further on.
    Goto(Code),
    /// It reaches this program, which is stored right after it.
    Next(Code),
}

/// The address of an operand that is still to point to its program.
struct Hole(usize);

struct Assembler<'c> {
    bytecode: &'c Bytecode<'c>,
    store: ProgramStore,
    /// The jumps out of the branches that are being assembled.
    gotos: Vec<Hole>,
}

impl Assembler<'_> {
    fn emit(&mut self, word: Word, origin: Code) {
        self.store.words.push(word);
        self.store.origins.push(origin);
    }

    fn hole(&mut self, origin: Code) -> Hole {
        self.emit(Word::Target(CodeAddress(0)), origin);
        Hole(self.store.words.len() - 1)
    }

    /// Points `hole` at the next word to be emitted.
    fn fill(&mut self, hole: Hole) {
        self.store.words[hole.0] = Word::Target(CodeAddress(self.store.words.len()));
    }

    fn block(&mut self, code: Code, exit: Exit) {
        deeper(|| {
            let mut rest = Some(code);
            while let Some(code) = rest {
                rest = self.instruction(code, exit);
            }
        });
    }

    /// Emits the start of `code`, and gives what remains of it.
    fn instruction(&mut self, code: Code, exit: Exit) -> Option<Code> {
        match exit {
            Exit::Next(join) if code == join => return None,
            Exit::Goto(join) if code == join => {
                self.emit(Word::Opcode(Opcode::Goto), code);
                let hole = self.hole(code);
                self.gotos.push(hole);
                return None;
            }
            _ => self.emit(Word::Opcode(Opcode::of(&self.bytecode[code])), code),
        }
        match self.bytecode[code] {
            Instruction::Const(ref integer, next) => {
                self.emit(Word::Integer(integer.clone()), code);
                Some(next)
            }
            Instruction::Fetch(location, next) => {
                self.emit(Word::Location(location), code);
                Some(next)
            }
            Instruction::Operate(_, next) | Instruction::Jsr(next) => Some(next),
            Instruction::Rts | Instruction::Throw => None,
            Instruction::Brz {
                nonzero,
                zero,
                join,
            } => {
                let (hole, outer_gotos) = (self.hole(code), self.gotos.len());
                self.block(zero, Exit::Goto(join));
                self.fill(hole);
                self.block(nonzero, Exit::Next(join));
                for goto in self.gotos.split_off(outer_gotos) {
                    self.fill(goto);
                }
                Some(join)
            }
            Instruction::Close { body, next } => {
                let hole = self.hole(code);
                // The body will stand between `next` and whatever it reaches.
                match exit {
                    Exit::Next(join) => self.block(next, Exit::Goto(join)),
                    _ => self.block(next, exit),
                }
                self.fill(hole);
                self.block(body, Exit::Return);
                None
            }
            Instruction::SaveCont { next, body } => {
                let hole = self.hole(code);
                self.block(body, Exit::Return);
                self.fill(hole);
                Some(next)
            }
        }
    }
}
