//! Certificates of PCF programs.

use lamella_calculi::typed::{NodeId, Program, Type, TypeId};
use lamella_source::deeper;
use lamella_towers::Limits;
use lamella_towers::pcf::{Address, Code, Instruction, Term, tower};

use crate::{Certificate, Gallina, Refusal, finish};

/// Roughly what one constructor of a type takes, as data and as text.
const CONSTRUCTOR_BYTES: usize = 256;

/// The program, with the type of each parameter. Types may be exponential when written out, so
/// there is nothing if they need more than `memory` bytes.
pub fn term(program: &Program, memory: usize) -> Option<Gallina> {
    let budget = memory / CONSTRUCTOR_BYTES;
    Writer { program, budget }.term(program.root())
}

struct Writer<'p> {
    program: &'p Program,
    /// How many more constructors the types may have.
    budget: usize,
}

impl Writer<'_> {
    fn written_type(&mut self, id: TypeId) -> Option<Gallina> {
        self.budget = self.budget.checked_sub(1)?;
        let (name, left, right) = match self.program[id] {
            Type::Arrow(from, to) => ("Arrow", from, to),
            Type::Product(first, second) => ("Product", first, second),
            Type::Int => return Some(Gallina::name("Int")),
            Type::Var | Type::Comm => unreachable!("the parser of PCF refuses these types"),
        };
        let parts = deeper(|| Some([self.written_type(left)?, self.written_type(right)?]))?;
        Some(Gallina::apply(name, parts))
    }

    fn terms(&mut self, nodes: &[NodeId]) -> Option<Vec<Gallina>> {
        deeper(|| nodes.iter().map(|&node| self.term(node)).collect())
    }

    fn term(&mut self, node: NodeId) -> Option<Gallina> {
        let (name, parts) = match Term::of(self.program, node) {
            Term::Lambda(body) => {
                let Type::Arrow(parameter, _) = self.program[self.program.type_of(node)] else {
                    unreachable!("a lambda has a function type");
                };
                let parameter = self.written_type(parameter)?;
                ("Lambda", vec![parameter, deeper(|| self.term(body))?])
            }
            Term::Apply(function, argument) => ("Apply", self.terms(&[function, argument])?),
            Term::Var(index) => ("Var", vec![Gallina::nat(index.into())]),
            Term::Rec(function) => ("Rec", self.terms(&[function])?),
            Term::Const(constant) => ("Source.Const", vec![Gallina::z(constant)]),
            Term::Operate(symbol, operands) => {
                let operands = Gallina::list(self.terms(&operands)?);
                ("Operate", vec![Gallina::variant(symbol), operands])
            }
            Term::Pair(first, second) => ("Source.Pair", self.terms(&[first, second])?),
            Term::Fst(pair) => ("Source.Fst", self.terms(&[pair])?),
            Term::Snd(pair) => ("Source.Snd", self.terms(&[pair])?),
            Term::Ifz(test, pair) => ("Ifz", self.terms(&[test, pair])?),
        };
        Some(Gallina::apply(name, parts))
    }
}

/// The code that the Rust compiler emits.
pub fn code(program: &Program) -> Gallina {
    code_at(&Code::compile(program), Address::START)
}

fn code_at(code: &Code, address: Address) -> Gallina {
    let at = |address| deeper(|| code_at(code, address));
    let next = || at(address.next());
    match code[address] {
        Instruction::Grab => Gallina::apply("Grab", [next()]),
        Instruction::Push(pushed) => Gallina::apply("Push", [at(pushed), next()]),
        Instruction::Access(index) => Gallina::apply("Access", [Gallina::nat(index.into())]),
        Instruction::Fix => Gallina::apply("Fix", [next()]),
        Instruction::Pair(second) => Gallina::apply("Code.Pair", [next(), at(second)]),
        Instruction::Fst => Gallina::name("Code.Fst"),
        Instruction::Snd => Gallina::name("Code.Snd"),
        Instruction::Frame(symbol, arity) => Gallina::apply(
            "Frame",
            [Gallina::variant(symbol), Gallina::nat(arity.into())],
        ),
        Instruction::Const(ref constant) => Gallina::apply("Code.Const", [Gallina::z(constant)]),
    }
}

/// Certifies the integer that a PCF program denotes.
pub fn certify(program: &Program, limits: Limits) -> Result<Certificate, Refusal> {
    let run = finish(&tower(program)[1], &[], limits)?;
    let source = term(program, limits.memory).ok_or(Refusal::OutOfMemory(limits.memory))?;
    let result = Gallina::z(String::from_utf8_lossy(&run.output).trim_end());
    let fuel = Gallina::nat(run.steps);
    Certificate::new(
        &["Pcf.Source", "Pcf.Denotation", "Pcf.Code", "Pcf.Theorems"],
        &[
            ("source", "term", source),
            ("result", "Z", result),
            ("emitted", "code", code(program)),
        ],
        "[source] is well typed, and its denotation is [result]. The code that Lamella emitted\n    \
         is that of the proved compiler.",
        "evaluates source result /\\ compile source = emitted",
        &format!("split; [apply (execute_sound {fuel:#}) |]; compute_equal."),
    )
}
