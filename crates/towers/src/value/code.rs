//! The flat code of section 9, and the function ψ that lays a program out in it.

use super::program::{Command, Program};

/// A place in the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

impl Label {
    pub fn after(self, distance: u32) -> Label {
        Label(self.0 + distance)
    }
}

/// One command of the flat code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Ret,
    Var(u32),
    /// How far ahead the body is.
    Lam(u32),
    App,
    TailApp,
}

pub struct Code {
    pub instructions: Vec<Instruction>,
    /// By label, the program that starts there: the `P` with `p ≫ P`.
    programs: Vec<Program>,
}

impl Code {
    /// ψ (lam Q; P) = lam (1 + |ψ P|) :: ψ P ++ ψ Q, and any other command stands before the rest.
    pub fn assemble(whole: &Program) -> Code {
        let (mut instructions, mut programs) = (Vec::new(), Vec::new());
        let mut bodies = Vec::new();
        let mut rest = Some(whole);
        while let Some(program) = rest {
            let (instruction, next) = match &program.command {
                Command::Ret => (Instruction::Ret, None),
                Command::Var(index, next) => (Instruction::Var(*index), Some(next)),
                Command::Lam(body, next) => {
                    bodies.push((instructions.len(), body));
                    (Instruction::Lam(0), Some(next))
                }
                Command::App(next) => (Instruction::App, Some(next)),
                Command::TailApp => (Instruction::TailApp, None),
            };
            instructions.push(instruction);
            programs.push(program.clone());
            rest = next.or_else(|| {
                let (lam, body) = bodies.pop()?;
                instructions[lam] = Instruction::Lam((instructions.len() - lam) as u32);
                Some(body)
            });
        }
        Code {
            instructions,
            programs,
        }
    }

    pub fn program(&self, label: Label) -> &Program {
        &self.programs[label.0 as usize]
    }

    /// Whether `p ≫ P` holds of each label and its program, by the four rules of section 9.
    pub fn represents_its_programs(&self) -> bool {
        let pairs = self.instructions.iter().zip(&self.programs);
        pairs.enumerate().all(|(here, (instruction, program))| {
            let at = |distance: u32, part: &Program| {
                let found = self.programs.get(here + distance as usize);
                found.is_some_and(|found| found.identity() == part.identity())
            };
            match (*instruction, &program.command) {
                (Instruction::Ret, Command::Ret) | (Instruction::TailApp, Command::TailApp) => true,
                (Instruction::Var(m), Command::Var(n, next)) => m == *n && at(1, next),
                (Instruction::Lam(k), Command::Lam(body, next)) => at(k, body) && at(1, next),
                (Instruction::App, Command::App(next)) => at(1, next),
                _ => false,
            }
        })
    }
}
