//! The stack discipline tower, for `.catch`: Wand and Oliva, "Proving the Correctness of Storage
//! Representations".
//!
//! | Level | Defined in | Related to the level above in |
//! |---|---|---|
//! | `continuation` | `continuation` | |
//! | `bytecode` | `compiler`, `bytecode` | `compilation` |
//! | `stack` | `store`, `concrete` | `layout` |
//! | `stored-program` | `assembler`, `stored` | `assembly` |
//! | `untagged` | `untagged` | `erasure` |

mod assembler;
mod assembly;
mod bytecode;
mod compilation;
mod compiler;
mod concrete;
mod continuation;
mod erasure;
mod fault;
mod layout;
mod listing;
mod store;
mod stored;
mod survey;
#[cfg(test)]
mod tests;
mod untagged;

use std::cell::OnceCell;
use std::rc::Rc;

use lamella_calculi::catch::Program;

pub use assembler::{CodeAddress, Opcode, ProgramStore, Word, assemble};
pub use compiler::{Bytecode, Code, Instruction, Location, compile};

use crate::figures::with_figures;
use crate::integer::Integer;
use crate::{Clause, Level, Rules, Stop, Tower, Trial, World, lockstep};

/// A program, and each translation of it from when a level first asks for it.
struct Translations<'p> {
    program: &'p Program,
    bytecode: OnceCell<Bytecode<'p>>,
    store: OnceCell<ProgramStore>,
}

impl<'p> Translations<'p> {
    fn new(program: &'p Program) -> Translations<'p> {
        Translations {
            program,
            bytecode: OnceCell::new(),
            store: OnceCell::new(),
        }
    }

    fn code(&self) -> &Bytecode<'p> {
        self.bytecode.get_or_init(|| compile(self.program))
    }

    fn memory(&self) -> &ProgramStore {
        self.store.get_or_init(|| assemble(self.code()))
    }

    fn continuation(&self) -> continuation::Semantics<'_> {
        continuation::Semantics::new(self.program)
    }

    fn bytecode(&self) -> bytecode::BytecodeMachine<'_> {
        bytecode::BytecodeMachine::new(self.code())
    }

    fn stack(&self) -> concrete::StackMachine<'_> {
        concrete::StackMachine::new(self.code())
    }

    fn stored(&self) -> stored::StoredMachine<'_> {
        stored::StoredMachine::new(self.code(), self.memory())
    }

    fn untagged(&self) -> untagged::UntaggedMachine<'_> {
        untagged::UntaggedMachine::new(self.code(), self.memory())
    }
}

pub fn tower<'p>(program: &'p Program) -> Tower<'p> {
    let shared = Rc::new(Translations::new(program));
    // Each machine borrows its code, and so is loaded inside the closure that owns a share of it.
    macro_rules! level {
        ($name:literal, $rule:ty, $load:ident, $code:expr) => {{
            let (listed, run) = (shared.clone(), shared.clone());
            let code: fn(&Translations) -> String = $code;
            let rules = <$rule as Rules>::ALL;
            Level::new(
                $name,
                rules,
                move || code(&listed),
                move |observer| crate::level::run(run.$load(), observer),
            )
        }};
    }
    macro_rules! relation {
        ($refinement:ty, $upper:ident, $lower:ident) => {{
            let it = shared.clone();
            move |trial: Trial| lockstep(<$refinement>::default(), it.$upper(), it.$lower(), trial)
        }};
    }
    let source = |it: &Translations| it.program.text() + "\n";
    let trees = |it: &Translations| it.code().listing();
    let words = |it: &Translations| it.memory().listing(it.code());
    let untagged = level!("untagged", untagged::Rule, untagged, words);
    let surveyed = shared.clone();
    let levels = vec![
        level!("continuation", continuation::Rule, continuation, source),
        level!("bytecode", bytecode::Rule, bytecode, trees).refining(relation!(
            compilation::Compilation,
            continuation,
            bytecode
        )),
        level!("stack", concrete::Rule, stack, trees).refining(relation!(
            layout::Layout,
            bytecode,
            stack
        )),
        level!("stored-program", stored::Rule, stored, words)
            .surveyed(move |surveyor| survey::run(surveyed.stored(), surveyor))
            .refining(relation!(assembly::Assembly, stack, stored)),
        Level {
            unchecked: true,
            ..untagged.refining(relation!(erasure::Erasure, stored, untagged))
        },
    ];
    with_figures(levels, include_str!("figures.txt"))
}

/// Prints the integer that a final state holds.
fn print_result(result: Option<&Integer>, world: &mut dyn World) -> Result<(), Stop> {
    result.map_or(Ok(()), |result| {
        world.write(format!("{result}\n").as_bytes())
    })
}

fn require(holds: bool, clause: &'static str) -> Result<(), Clause> {
    holds.then_some(()).ok_or(clause.into())
}

/// [`Refinement::lags`](crate::Refinement::lags), where both machines execute the same instruction.
fn same_instruction(rule: impl Rules, taken: &[impl Rules]) -> Result<bool, Clause> {
    let same = taken.iter().all(|it| it.rule().name == rule.rule().name);
    require(same, "both levels execute the same instruction").map(|()| taken.is_empty())
}
