//! Bytecode and stored programs as text, with the names of the source.

use std::fmt::Write;

use lamella_calculi::catch::{Node, Operator};
use lamella_source::deeper;

use super::assembler::{CodeAddress, Opcode, ProgramStore, Word};
use super::compiler::{Bytecode, Code, Instruction, Location};
use crate::Panel;

/// How many instructions a panel shows.
const LOOKAHEAD: usize = 4;

/// Deeper blocks are not indented further, so that a listing is linear in the program.
const MAX_INDENT: usize = 24;

fn mnemonic(opcode: Opcode) -> &'static str {
    match opcode {
        Opcode::Const => "const",
        Opcode::Fetch => "fetch",
        Opcode::Operate(Operator::Add) => "add",
        Opcode::Operate(Operator::Subtract) => "subtract",
        Opcode::Operate(Operator::Multiply) => "multiply",
        Opcode::Operate(Operator::Divide) => "divide",
        Opcode::Operate(Operator::Modulo) => "modulo",
        Opcode::Operate(Operator::Less) => "less",
        Opcode::Operate(Operator::Equal) => "equal",
        Opcode::Brz => "brz",
        Opcode::Close => "close",
        Opcode::Jsr => "jsr",
        Opcode::Rts => "rts",
        Opcode::SaveCont => "save-cont",
        Opcode::Throw => "throw",
        Opcode::Goto => "goto",
    }
}

/// The first few of `lines`, and a mark if there are more.
fn code_panel(lines: impl Iterator<Item = String>) -> Panel {
    let shown = lines.take(LOOKAHEAD + 1).enumerate();
    Panel::new(
        "code",
        shown.map(|(at, line)| if at < LOOKAHEAD { line } else { "…".into() }),
    )
}

impl Bytecode<'_> {
    /// The variable that an instruction fetches or binds, as a comment.
    fn comment(&self, code: Code) -> String {
        match (&self[code], &self.program[self.origin(code)]) {
            (Instruction::Rts, _) => String::new(),
            (_, &(Node::Variable(it) | Node::Rec(it, ..) | Node::Catch(it, _))) => {
                format!("  ; {}", self.program.name(it))
            }
            _ => String::new(),
        }
    }

    /// The root of `code`, with `block` for the programs that it holds.
    fn line(&self, code: Code, block: &str, whole: bool) -> String {
        let operand = match &self[code] {
            Instruction::Const(integer, _) if whole => format!(" {integer}"),
            Instruction::Const(integer, _) => format!(" {}", integer.excerpt()),
            Instruction::Fetch(Location { links, slot }, _) => format!(" {links},{slot}"),
            Instruction::Brz { .. } | Instruction::Close { .. } | Instruction::SaveCont { .. } => {
                block.to_owned()
            }
            _ => String::new(),
        };
        let name = mnemonic(Opcode::of(&self[code]));
        format!("{name}{operand}{}", self.comment(code))
    }

    /// What comes after the root of `code`, and after the programs that it holds.
    fn following(&self, code: Code) -> Option<Code> {
        match self[code] {
            Instruction::Const(_, next)
            | Instruction::Fetch(_, next)
            | Instruction::Operate(_, next)
            | Instruction::Brz { join: next, .. }
            | Instruction::Close { next, .. }
            | Instruction::Jsr(next)
            | Instruction::SaveCont { next, .. } => Some(next),
            Instruction::Rts | Instruction::Throw => None,
        }
    }

    fn sequence(&self, code: Code) -> impl Iterator<Item = Code> {
        std::iter::successors(Some(code), |&code| self.following(code))
    }

    pub(super) fn listing(&self) -> String {
        let mut text = String::new();
        self.block(self.start(), None, 0, &mut text);
        text
    }

    fn block(&self, code: Code, join: Option<Code>, depth: usize, text: &mut String) {
        let put = |line: &str, text: &mut String| {
            text.extend([&"  ".repeat(depth.min(MAX_INDENT)), line, "\n"]);
        };
        for code in self.sequence(code).take_while(|&code| Some(code) != join) {
            put(&self.line(code, " {", true), text);
            let (last, join) = match self[code] {
                Instruction::Brz {
                    nonzero,
                    zero,
                    join,
                } => {
                    deeper(|| self.block(nonzero, Some(join), depth + 1, text));
                    put("} zero {", text);
                    (zero, Some(join))
                }
                Instruction::Close { body, .. } | Instruction::SaveCont { body, .. } => {
                    (body, None)
                }
                _ => continue,
            };
            deeper(|| self.block(last, join, depth + 1, text));
            put("}", text);
        }
    }

    /// The start of `code`, for a return address.
    pub(super) fn excerpt(&self, code: Code) -> String {
        let name = mnemonic(Opcode::of(&self[code]));
        format!("{name} of {}", self.program.excerpt(self.origin(code)))
    }

    pub(super) fn code_panel(&self, code: Code) -> Panel {
        code_panel(
            self.sequence(code)
                .map(|code| self.line(code, " {…}", false)),
        )
    }

    /// The variables in scope at `code`, with the values that `lookup` shows.
    pub(super) fn display_panel(
        &self,
        code: Code,
        lookup: impl Fn(Location) -> Option<String>,
    ) -> Panel {
        let entry = |(name, location)| {
            let value = lookup(location).unwrap_or_else(|| "nothing".to_owned());
            format!("{name} = {value}")
        };
        Panel::new("display", self.variables(code).map(entry))
    }
}

impl ProgramStore {
    /// The instructions from `from` on.
    fn lines(
        &self,
        from: CodeAddress,
        bytecode: &Bytecode,
        whole: bool,
    ) -> impl Iterator<Item = String> {
        let addresses = (from.0..self.words().len()).map(CodeAddress);
        addresses.filter_map(move |at| {
            let (opcode, origin) = (self.opcode(at).ok()?, self.origin(at)?);
            let mut line = format!("{}: {}", at.0, mnemonic(opcode));
            // Writing to a string cannot fail.
            let _ = match self.words().get(at.0 + 1) {
                Some(Word::Integer(integer)) if whole => write!(line, " {integer}"),
                Some(Word::Integer(integer)) => write!(line, " {}", integer.excerpt()),
                Some(Word::Location(Location { links, slot })) => write!(line, " {links},{slot}"),
                Some(Word::Target(target)) => write!(line, " {}", target.0),
                Some(Word::Opcode(_)) | None => Ok(()),
            };
            let names_a_variable =
                matches!(opcode, Opcode::Fetch | Opcode::Close | Opcode::SaveCont);
            Some(match names_a_variable {
                true => line + &bytecode.comment(origin),
                false => line,
            })
        })
    }

    pub(super) fn listing(&self, bytecode: &Bytecode) -> String {
        let lines = self.lines(CodeAddress(0), bytecode, true);
        lines.map(|line| line + "\n").collect()
    }

    pub(super) fn code_panel(&self, ip: CodeAddress, bytecode: &Bytecode) -> Panel {
        code_panel(self.lines(ip, bytecode, false))
    }
}
