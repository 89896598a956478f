//! Certificates of `.catch` programs.

use std::collections::HashMap;

use lamella_calculi::catch::{Binder, Node, NodeId, Program};
use lamella_source::deeper;
use lamella_towers::Limits;
use lamella_towers::stack::{
    Bytecode, Code, Instruction, Location, Opcode, Word, assemble, compile, tower,
};

use crate::{Certificate, Gallina, Refusal, finish};

/// The program with its names numbered as they are spelled, so that Coq resolves them afresh.
pub fn expr(program: &Program) -> Gallina {
    let numbers = HashMap::new();
    Source { program, numbers }.expr(program.root())
}

struct Source<'p> {
    program: &'p Program,
    numbers: HashMap<&'p str, usize>,
}

impl Source<'_> {
    fn name(&mut self, binder: Binder) -> Gallina {
        let next = self.numbers.len();
        Gallina::n(
            self.numbers
                .entry(self.program.name(binder))
                .or_insert(next),
        )
    }

    fn expr(&mut self, node: NodeId) -> Gallina {
        deeper(|| match self.program[node] {
            Node::Literal(ref value) => Gallina::apply("ELiteral", [Gallina::z(value)]),
            Node::Variable(x) => Gallina::apply("EVariable", [self.name(x)]),
            Node::Arithmetic(o, a, b) => Gallina::apply(
                "EArithmetic",
                [Gallina::variant(o), self.expr(a), self.expr(b)],
            ),
            Node::If(t, a, b) => Gallina::apply("EIf", [t, a, b].map(|it| self.expr(it))),
            Node::Apply(f, a) => Gallina::apply("EApply", [self.expr(f), self.expr(a)]),
            Node::Rec(f, x, e) => {
                Gallina::apply("ERec", [self.name(f), self.name(x), self.expr(e)])
            }
            Node::Catch(k, e) => Gallina::apply("ECatch", [self.name(k), self.expr(e)]),
            Node::Throw(target, e) => {
                let k = self.program.variable(target).map(|k| self.name(k));
                Gallina::apply("EThrow", k.into_iter().chain([self.expr(e)]))
            }
        })
    }
}

fn location(Location { links, slot }: Location) -> Gallina {
    let slot = Gallina::name(if slot == 0 { "Slot0" } else { "Slot1" });
    Gallina::apply("Location", [Gallina::nat(links.into()), slot])
}

/// The tree that the Rust compiler emits.
pub fn tree(program: &Program) -> Gallina {
    let bytecode = compile(program);
    branch(&bytecode, bytecode.start(), None)
}

/// In Coq, a branch of `brz` has `rts` where it reaches the `join`.
fn branch(bytecode: &Bytecode, code: Code, join: Option<Code>) -> Gallina {
    let part = |code, join| deeper(|| branch(bytecode, code, join));
    match bytecode[code] {
        _ if join == Some(code) => Gallina::name("rts"),
        Instruction::Const(ref n, next) => {
            Gallina::apply("const", [Gallina::z(n), part(next, join)])
        }
        Instruction::Fetch(l, next) => Gallina::apply("fetch", [location(l), part(next, join)]),
        Instruction::Operate(o, next) => {
            Gallina::apply("operate", [Gallina::variant(o), part(next, join)])
        }
        Instruction::Brz {
            nonzero,
            zero,
            join: next,
        } => {
            let [nonzero, zero] = [nonzero, zero].map(|it| part(it, Some(next)));
            Gallina::apply("brz", [nonzero, zero, part(next, join)])
        }
        Instruction::Close { body, next } => {
            Gallina::apply("close", [part(body, None), part(next, join)])
        }
        Instruction::Jsr(next) => Gallina::apply("jsr", [part(next, join)]),
        Instruction::Rts => Gallina::name("rts"),
        Instruction::SaveCont { next, body } => {
            Gallina::apply("save_cont", [part(next, join), part(body, None)])
        }
        Instruction::Throw => Gallina::name("throw"),
    }
}

/// The program store that the Rust compiler and assembler emit.
pub fn words(program: &Program) -> Gallina {
    let store = assemble(&compile(program));
    Gallina::list(store.words().iter().map(|word| match *word {
        Word::Opcode(Opcode::Const) => Gallina::name("OpConst"),
        Word::Opcode(Opcode::Fetch) => Gallina::name("OpFetch"),
        Word::Opcode(Opcode::Operate(o)) => Gallina::apply("OpOperate", [Gallina::variant(o)]),
        Word::Opcode(Opcode::Brz) => Gallina::name("OpBrz"),
        Word::Opcode(Opcode::Close) => Gallina::name("OpClose"),
        Word::Opcode(Opcode::Jsr) => Gallina::name("OpJsr"),
        Word::Opcode(Opcode::Rts) => Gallina::name("OpRts"),
        Word::Opcode(Opcode::SaveCont) => Gallina::name("OpSaveCont"),
        Word::Opcode(Opcode::Throw) => Gallina::name("OpThrow"),
        Word::Opcode(Opcode::Goto) => Gallina::name("OpGoto"),
        Word::Integer(ref n) => Gallina::apply("WInteger", [Gallina::z(n)]),
        Word::Location(l) => Gallina::apply("WLocation", [location(l)]),
        Word::Target(address) => Gallina::apply("WTarget", [Gallina::z(address.0)]),
    }))
}

/// The integer that a level has printed.
pub fn printed(output: &[u8]) -> Gallina {
    Gallina::z(String::from_utf8_lossy(output).trim_end())
}

/// Certifies the integer that a program gives. The fuel counts steps of the semantics.
pub fn certify(program: &Program, limits: Limits) -> Result<Certificate, Refusal> {
    let run = finish(&tower(program)[0], &[], limits)?;
    let fuel = Gallina::nat(run.steps);
    Certificate::new(
        &[
            "Stack.Syntax",
            "Stack.Compiler",
            "Stack.Assembler",
            "Stack.Behaviour",
            "Stack.Theorems",
            "Stack.Tie",
        ],
        &[
            ("source", "expr", expr(program)),
            ("result", "Z", printed(&run.output)),
            ("emitted", "list word", words(program)),
        ],
        "By the continuation semantics, [source] gives [result]. The code that Lamella emitted is \
         that\n    of the proved compiler and assembler, and gives [result] on the untagged machine.",
        "means source (Gives result) /\\ assemble (compile source) = emitted /\\\n  \
         on_untagged emitted (Gives result)",
        &format!("apply (certificate_sound {fuel:#}); compute_equal."),
    )
}
