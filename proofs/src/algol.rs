//! Certificates of Idealized Algol programs.

use lamella_calculi::typed::{Node, NodeId, Program};
use lamella_source::deeper;
use lamella_towers::Limits;
use lamella_towers::algol::{Address, Instruction, Strict, compile, tower};

use crate::{Certificate, Gallina, Refusal, finish};

pub fn term(program: &Program) -> Gallina {
    fn tree(program: &Program, node: NodeId) -> Gallina {
        let part = |node| deeper(|| tree(program, node));
        let (constructor, parts) = match program[node] {
            Node::Var(_, index) => ("TVar", vec![Gallina::nat(index.into())]),
            Node::Lambda(_, body) => ("TLambda", vec![part(body)]),
            Node::Apply(function, argument) => ("TApply", vec![part(function), part(argument)]),
            Node::Rec(function) => ("TRec", vec![part(function)]),
            Node::Const(constant) => ("TConst", vec![Gallina::z(&program[constant])]),
            Node::Operate(it, a, b) => ("TOperate", vec![Gallina::variant(it), part(a), part(b)]),
            Node::Pair(first, second) => ("TPair", vec![part(first), part(second)]),
            Node::Fst(pair) => ("TFst", vec![part(pair)]),
            Node::Snd(pair) => ("TSnd", vec![part(pair)]),
            Node::Ifz(test, branches) => ("TIfz", vec![part(test), part(branches)]),
            Node::Skip => ("TSkip", vec![]),
            Node::Sequence(first, second) => ("TSequence", vec![part(first), part(second)]),
            Node::NewVar(_, body) => ("TNewVar", vec![part(body)]),
            Node::Deref(variable) => ("TDeref", vec![part(variable)]),
            Node::Assign(variable, value) => ("TAssign", vec![part(variable), part(value)]),
            Node::Print(value) => ("TPrint", vec![part(value)]),
        };
        Gallina::apply(constructor, parts)
    }
    tree(program, program.root())
}

fn strict(strict: Strict) -> Gallina {
    match strict {
        Strict::Arithmetic(it) => Gallina::apply("SArithmetic", [Gallina::variant(it)]),
        Strict::Deref => Gallina::name("SDeref"),
        Strict::Assign => Gallina::name("SAssign"),
        Strict::Print => Gallina::name("SPrint"),
    }
}

/// The code that the Rust compiler emits, with each address replaced by the code there.
pub fn code(program: &Program) -> Gallina {
    fn tree(code: &[Instruction], address: Address) -> Gallina {
        let at = |address| deeper(|| tree(code, address));
        let (constructor, parts) = match code[address.index()] {
            Instruction::Grab => ("IGrab", vec![at(address.next())]),
            Instruction::Push(later) => ("IPush", vec![at(later), at(address.next())]),
            Instruction::Access(index) => ("IAccess", vec![Gallina::nat(index.into())]),
            Instruction::Const(ref k) => {
                ("IConst", vec![Gallina::apply("OInteger", [Gallina::z(k)])])
            }
            Instruction::Frame(it) => ("IFrame", vec![strict(it)]),
            Instruction::Alloc => ("IAlloc", vec![at(address.next())]),
            Instruction::Dealloc => ("IDealloc", vec![]),
            Instruction::Cont => ("ICont", vec![]),
            Instruction::Fix => ("IFix", vec![at(address.next())]),
            Instruction::Pair(first, second) => ("IPair", vec![at(first), at(second)]),
            Instruction::Fst => ("IFst", vec![]),
            Instruction::Snd => ("ISnd", vec![]),
        };
        Gallina::apply(constructor, parts)
    }
    tree(&compile(program), Address::START)
}

/// The integers that a level has printed, one to a line.
pub fn integers(output: &[u8]) -> Gallina {
    Gallina::list(String::from_utf8_lossy(output).lines().map(Gallina::z))
}

/// Certifies what a command prints.
pub fn certify(program: &Program, limits: Limits) -> Result<Certificate, Refusal> {
    // No derivation is higher than the machine's run is long, plus one.
    let run = finish(&tower(program)[1], &[], limits)?;
    let fuel = Gallina::nat(run.steps + 1);
    Certificate::new(
        &[
            "Library.Operators",
            "Algol.Syntax",
            "Algol.BigStep",
            "Algol.BigStepProof",
            "Algol.Krivine",
        ],
        &[
            ("source", "term", term(program)),
            ("result", "list Z", integers(&run.output)),
            ("emitted", "code", code(program)),
        ],
        "By the big-step semantics, [source] finishes, having printed the integers [result]. The\n    \
         code that Lamella emitted is that of the proved compiler.",
        "prints source result /\\ compile source = emitted",
        &format!("split; [apply (interpret_sound {fuel:#}) |]; compute_equal."),
    )
}
