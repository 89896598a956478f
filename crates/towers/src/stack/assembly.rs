//! The relation of the paper's section 8, between `stack` and `stored-program`: the states are
//! alike, but for an address in the program store wherever the upper has a tree.

use std::marker::PhantomData;

use lamella_source::deeper;

use super::assembler::{CodeAddress, Opcode, ProgramStore};
use super::compiler::{Bytecode, Code, Instruction};
use super::concrete::{self, StackMachine};
use super::store::Cell;
use super::stored::{self, StoredMachine};
use super::{require, same_instruction};
use crate::{Clause, Refinement};

#[derive(Default)]
pub(super) struct Assembly<'c> {
    /// For each address, the tree that it is known to represent. M never changes.
    known: Vec<Option<Code>>,
    machines: PhantomData<&'c ()>,
}

/// The test of M ⊨P p ≃ π.
struct Programs<'a> {
    memory: &'a ProgramStore,
    bytecode: &'a Bytecode<'a>,
    known: &'a mut [Option<Code>],
}

impl Programs<'_> {
    fn represents(&mut self, p: CodeAddress, code: Code) -> Result<(), Clause> {
        self.after_gotos(p, code, 0)
    }

    /// The relation is a least fixed point, so a cycle of `goto` represents nothing.
    fn after_gotos(&mut self, p: CodeAddress, code: Code, gotos: usize) -> Result<(), Clause> {
        if self.known.get(p.0) != Some(&Some(code)) {
            deeper(|| self.instruction(p, code, gotos))?;
            self.known[p.0] = Some(code);
        }
        Ok(())
    }

    fn instruction(&mut self, p: CodeAddress, code: Code, gotos: usize) -> Result<(), Clause> {
        let (memory, instruction) = (self.memory, &self.bytecode[code]);
        let broken = || format!("M ⊨P {} ≃ π: the words are those of the tree", p.0).into();
        match (memory.opcode(p), instruction, memory.target(p + 1)) {
            (Ok(Opcode::Goto), _, Ok(target)) if gotos < memory.words().len() => {
                self.after_gotos(target, code, gotos + 1)
            }
            (opcode, ..) if opcode != Ok(Opcode::of(instruction)) => Err(broken()),
            (_, Instruction::Const(integer, next), _) if memory.integer(p + 1) == Ok(integer) => {
                self.represents(p + 2, *next)
            }
            (_, &Instruction::Fetch(location, next), _)
                if memory.location(p + 1) == Ok(location) =>
            {
                self.represents(p + 2, next)
            }
            (_, &(Instruction::Operate(_, next) | Instruction::Jsr(next)), _) => {
                self.represents(p + 1, next)
            }
            (_, Instruction::Rts | Instruction::Throw, _) => Ok(()),
            (
                _,
                &(Instruction::Brz {
                    nonzero: first,
                    zero: second,
                    ..
                }
                | Instruction::Close {
                    body: first,
                    next: second,
                }
                | Instruction::SaveCont {
                    next: first,
                    body: second,
                }),
                Ok(target),
            ) => {
                self.represents(target, first)?;
                self.represents(p + 2, second)
            }
            _ => Err(broken()),
        }
    }
}

impl<'c> Refinement for Assembly<'c> {
    type Upper = StackMachine<'c>;
    type Lower = StoredMachine<'c>;

    fn lags(
        &mut self,
        rule: stored::Rule,
        taken: &[concrete::Rule],
        _: &StackMachine,
        _: &StoredMachine,
    ) -> Result<bool, Clause> {
        match rule {
            stored::Rule::Goto => Ok(false),
            _ => same_instruction(rule, taken),
        }
    }

    /// The paper's Definition 2.
    fn relate(&mut self, upper: &StackMachine, lower: &StoredMachine) -> Result<(), Clause> {
        self.known.resize(lower.memory.words().len(), None);
        let mut programs = Programs {
            memory: lower.memory,
            bytecode: upper.bytecode,
            known: &mut self.known,
        };
        programs.represents(lower.ip, upper.code)?;
        require(
            (lower.up, lower.kp) == (upper.up, upper.kp),
            "up = up' and kp = kp'",
        )?;
        lower.store.compare(&upper.store, |p, cells| match cells {
            (Cell::Integer(below), Cell::Integer(above)) if below == above => Ok(()),
            (Cell::Continuation(below), Cell::Continuation(above))
            | (Cell::Pointer(below), Cell::Pointer(above))
                if below == above =>
            {
                Ok(())
            }
            (Cell::Closure(below, ip), Cell::Closure(above, code)) if below == above => {
                programs.represents(*ip, *code)
            }
            (Cell::Program(ip), Cell::Program(code)) => programs.represents(*ip, *code),
            _ => Err(format!("M ⊨SV σ({p}) ≃ σ'({p}): the cells are alike").into()),
        })
    }
}
