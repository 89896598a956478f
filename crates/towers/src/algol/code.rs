//! The machine's code and the compiler (Definitions 41 and 43).
//!
//! Code is flat: whatever follows `▷` is at the next address.

use std::fmt;
use std::ops::Index;

use lamella_calculi::typed::{self, Node, NodeId, Operator, Program};
use lamella_source::Span;

use crate::integer::Integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(u32);

impl Address {
    pub const START: Address = Address(0);

    pub(super) fn new(index: usize) -> Address {
        Address(index as u32)
    }

    pub fn next(self) -> Address {
        Address(self.0 + 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `⊖ⁿ`, an operator that needs the values of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strict {
    Arithmetic(Operator),
    Deref,
    Assign,
    Print,
}

impl Strict {
    pub fn is_binary(self) -> bool {
        matches!(self, Strict::Arithmetic(_) | Strict::Assign)
    }
}

impl fmt::Display for Strict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Strict::Arithmetic(operator) => operator.symbol(),
            Strict::Deref => "!",
            Strict::Assign => ":=",
            Strict::Print => "print",
        })
    }
}

/// What the compiler emits. `Const ℓ` and `Op` arise only in a run.
#[derive(Clone, Debug)]
pub enum Instruction {
    Grab,
    Push(Address),
    Access(u32),
    Const(Integer),
    Frame(Strict),
    Alloc,
    Dealloc,
    Cont,
    Fix,
    Pair(Address, Address),
    Fst,
    Snd,
}

pub struct Code<'p> {
    pub program: &'p Program,
    pub instructions: Vec<Instruction>,
    /// The subterm that each instruction was emitted for.
    origins: Vec<NodeId>,
    /// By [`NodeId`], where each subterm's code starts.
    entries: Vec<Address>,
}

/// Code that some instruction refers to, and that is laid out later.
enum Operand {
    Term(NodeId),
    Alone(Instruction),
}

impl<'p> Code<'p> {
    pub fn compile(program: &'p Program) -> Code<'p> {
        let mut code = Code {
            program,
            instructions: Vec::new(),
            origins: Vec::new(),
            entries: vec![Address::START; program.nodes().len()],
        };
        // Each waits with the instruction that refers to it.
        let mut waiting = Vec::new();
        code.emit(program.root(), &mut waiting);
        while let Some((referrer, operand)) = waiting.pop() {
            let here = code.end();
            match &mut code.instructions[referrer.index()] {
                Instruction::Pair(first @ Address::START, _) => *first = here,
                Instruction::Pair(_, address) | Instruction::Push(address) => *address = here,
                other => unreachable!("{other:?} has no operand"),
            }
            match operand {
                Operand::Term(node) => code.emit(node, &mut waiting),
                Operand::Alone(instruction) => code.add(instruction, code.origin(referrer)),
            }
        }
        code
    }

    /// Lays out `⟦t⟧` as far as the end of its chain of `▷`.
    fn emit(&mut self, start: NodeId, waiting: &mut Vec<(Address, Operand)>) {
        use Instruction::*;
        use Operand::{Alone, Term};

        let mut next = Some(start);
        while let Some(node) = next {
            self.entries[node.index()] = self.end();
            let (pushed, instruction, rest) = match self.program[node] {
                // ⟦λt⟧ = Grab ▷ ⟦t⟧
                Node::Lambda(_, t) => (vec![], Some(Grab), Some(t)),
                // ⟦t t'⟧ = ⟦t; t'⟧ = ⟦ifz t' . t⟧ = Push ⟦t'⟧ ▷ ⟦t⟧
                Node::Apply(t, u) | Node::Sequence(t, u) | Node::Ifz(u, t) => {
                    (vec![Term(u)], None, Some(t))
                }
                // ⟦n⟧ = Access n
                Node::Var(_, n) => (vec![], Some(Access(n)), None),
                // ⟦k⟧ = Const k
                Node::Const(k) => (vec![], Some(Const((&self.program[k]).into())), None),
                // ⟦t₁ ⊕ t₂⟧ = Push ⟦t₂⟧ ▷ Push ⟦t₁⟧ ▷ Frame ⊕
                Node::Operate(operator, t1, t2) => {
                    let frame = Frame(Strict::Arithmetic(operator));
                    (vec![Term(t2), Term(t1)], Some(frame), None)
                }
                // ⟦!t⟧ = Push ⟦t⟧ ▷ Frame !
                Node::Deref(t) => (vec![Term(t)], Some(Frame(Strict::Deref)), None),
                // ⟦t₁ := t₂⟧ = Push ⟦t₂⟧ ▷ Push ⟦t₁⟧ ▷ Frame :=
                Node::Assign(t1, t2) => {
                    (vec![Term(t2), Term(t1)], Some(Frame(Strict::Assign)), None)
                }
                // ⟦print t⟧ = Push ⟦t⟧ ▷ Frame print
                Node::Print(t) => (vec![Term(t)], Some(Frame(Strict::Print)), None),
                // ⟦newvar t⟧ = Push Dealloc ▷ Alloc ▷ ⟦t⟧
                Node::NewVar(_, t) => (vec![Alone(Dealloc)], Some(Alloc), Some(t)),
                // ⟦skip⟧ = Cont
                Node::Skip => (vec![], Some(Cont), None),
                // ⟦rec t⟧ = Fix ▷ ⟦t⟧
                Node::Rec(t) => (vec![], Some(Fix), Some(t)),
                // ⟦(t₀, t₁)⟧ = Pair (⟦t₀⟧, ⟦t₁⟧)
                Node::Pair(t0, t1) => {
                    waiting.extend([t1, t0].map(|half| (self.end(), Term(half))));
                    (vec![], Some(Pair(Address::START, Address::START)), None)
                }
                // ⟦fst t⟧ = Push Fst ▷ ⟦t⟧
                Node::Fst(t) => (vec![Alone(Fst)], None, Some(t)),
                // ⟦snd t⟧ = Push Snd ▷ ⟦t⟧
                Node::Snd(t) => (vec![Alone(Snd)], None, Some(t)),
            };
            for operand in pushed {
                waiting.push((self.end(), operand));
                self.add(Push(Address::START), node);
            }
            if let Some(instruction) = instruction {
                self.add(instruction, node);
            }
            next = rest;
        }
    }

    fn end(&self) -> Address {
        Address(self.instructions.len() as u32)
    }

    fn add(&mut self, instruction: Instruction, origin: NodeId) {
        self.instructions.push(instruction);
        self.origins.push(origin);
    }

    pub fn origin(&self, address: Address) -> NodeId {
        self.origins[address.index()]
    }

    pub fn span(&self, address: Address) -> Span {
        self.program.span(self.origin(address))
    }

    /// The `t` for which the code at `address` is `⟦t⟧`, if there is one.
    pub fn term(&self, address: Address) -> Option<NodeId> {
        Some(self.origin(address)).filter(|node| self.entries[node.index()] == address)
    }

    /// An instruction, with each of its operands written by `operand`.
    fn spell(&self, address: Address, operand: impl Fn(Address) -> String) -> String {
        match &self[address] {
            Instruction::Push(argument) => format!("Push {}", operand(*argument)),
            Instruction::Pair(a, b) => format!("Pair ({}, {})", operand(*a), operand(*b)),
            Instruction::Access(index) => format!("Access {index}"),
            Instruction::Const(integer) => format!("Const {}", integer.excerpt()),
            Instruction::Frame(operator) => format!("Frame {operator}"),
            simple => format!("{simple:?}"),
        }
    }

    /// The source name of the variable that an instruction binds or uses.
    fn name(&self, address: Address) -> Option<&str> {
        match (&self[address], self.program[self.origin(address)]) {
            (Instruction::Push(_), _) => None,
            (_, Node::Lambda(binder, _) | Node::Var(binder, _) | Node::NewVar(binder, _)) => {
                Some(self.program.name(binder))
            }
            _ => None,
        }
    }

    /// One instruction to a line.
    pub fn listing(&self) -> String {
        let line = |address: Address| {
            let text = match &self[address] {
                Instruction::Const(integer) => format!("Const {integer}"),
                _ => self.spell(address, |operand| format!("@{}", operand.0)),
            };
            match self.name(address) {
                Some(name) => format!("{:>5}  {text:<10} -- {name}\n", address.0),
                None => format!("{:>5}  {text}\n", address.0),
            }
        };
        (0..self.end().0).map(Address).map(line).collect()
    }

    /// The code at `address` as `⟦t⟧`, where it is that.
    pub fn source(&self, address: Address) -> String {
        match self.term(address) {
            Some(node) => format!("⟦{}⟧", typed::show(self.program, node)),
            None => self.excerpt(address),
        }
    }

    /// The same, with the first instruction spelled out.
    pub fn excerpt(&self, address: Address) -> String {
        use Instruction::{Access, Alloc, Fix, Grab, Push};

        let first = match (&self[address], self.name(address)) {
            (Access(_), Some(name)) => format!("Access {name}"),
            (binding, Some(name)) => format!("{binding:?} {name}"),
            (_, None) => self.spell(address, |operand| self.source(operand)),
        };
        match self[address] {
            Grab | Push(_) | Alloc | Fix => format!("{first} ▷ {}", self.source(address.next())),
            _ => first,
        }
    }
}

impl Index<Address> for Code<'_> {
    type Output = Instruction;

    #[inline]
    fn index(&self, address: Address) -> &Instruction {
        &self.instructions[address.index()]
    }
}
