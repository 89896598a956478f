//! The machine's code and the compiler (Definition 3.1 and Figure 5).
//!
//! Code is flat. In `Grab ▷ c`, `Fix ▷ c`, `Push c' ▷ c` and `Pair (c, c')`, the code `c` is at the
//! next address, and the instruction holds the address of `c'`.

use std::ops::Index;

use lamella_calculi::typed::{Node, NodeId, Operator, Program};

use super::term::Term;
use crate::integer::Integer;

/// How many instructions in a row an excerpt shows. Code inside one gets a third of what remains.
const MAX_SHOWN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(u32);

impl Address {
    pub const START: Address = Address(0);

    pub(super) fn new(index: usize) -> Address {
        Address(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub fn next(self) -> Address {
        Address(self.0 + 1)
    }
}

#[derive(Clone, Debug)]
pub enum Instruction {
    Grab,
    Push(Address),
    Access(u32),
    Fix,
    Pair(Address),
    Fst,
    Snd,
    /// An operator and its arity.
    Frame(Operator, u32),
    Const(Integer),
}

pub struct Code<'p> {
    pub(super) program: &'p Program,
    pub(super) instructions: Vec<Instruction>,
    /// The subterm that each instruction comes from, for names and positions.
    origins: Vec<NodeId>,
}

/// Code that is still to be written.
enum Piece {
    Term(NodeId),
    Instruction(Instruction, NodeId),
}

struct Compiler<'p> {
    code: Code<'p>,
    /// Each piece comes with the instruction, if any, that waits for its address.
    pending: Vec<(Piece, Option<usize>)>,
}

impl Compiler<'_> {
    fn emit(&mut self, instruction: Instruction, origin: NodeId) {
        self.code.instructions.push(instruction);
        self.code.origins.push(origin);
    }

    /// Emits `instruction`, which is to hold the address of `piece`.
    fn refer(&mut self, instruction: fn(Address) -> Instruction, piece: Piece, origin: NodeId) {
        let here = self.code.instructions.len();
        self.pending.push((piece, Some(here)));
        self.emit(instruction(Address::START), origin);
    }

    fn term(&mut self, mut node: NodeId) {
        use Instruction::*;
        loop {
            node = match Term::of(self.code.program, node) {
                // ⟦λt⟧ = Grab ▷ ⟦t⟧
                Term::Lambda(body) => {
                    self.emit(Grab, node);
                    body
                }
                // ⟦t t'⟧ = Push ⟦t'⟧ ▷ ⟦t⟧        ⟦ifz t' . t⟧ = Push ⟦t'⟧ ▷ ⟦t⟧
                Term::Apply(next, pushed) | Term::Ifz(pushed, next) => {
                    self.refer(Push, Piece::Term(pushed), node);
                    next
                }
                // ⟦n⟧ = Access n
                Term::Var(index) => return self.emit(Access(index), node),
                // ⟦rec t⟧ = Fix ▷ ⟦t⟧
                Term::Rec(function) => {
                    self.emit(Fix, node);
                    function
                }
                // ⟦m⟧ = Const m
                Term::Const(constant) => return self.emit(Const(constant.into()), node),
                // ⟦⊖(t₁, …, tₙ)⟧ = Push ⟦tₙ⟧ ▷ … ▷ Push ⟦t₁⟧ ▷ Frame ⊖ⁿ
                Term::Operate(operator, operands) => {
                    for &operand in operands.iter().rev() {
                        self.refer(Push, Piece::Term(operand), node);
                    }
                    return self.emit(Frame(operator, operands.len() as u32), node);
                }
                // ⟦(t, t')⟧ = Pair (⟦t⟧, ⟦t'⟧)
                Term::Pair(first, second) => {
                    self.refer(Pair, Piece::Term(second), node);
                    first
                }
                // ⟦fst t⟧ = Push Fst ▷ ⟦t⟧
                Term::Fst(pair) => {
                    self.refer(Push, Piece::Instruction(Fst, node), node);
                    pair
                }
                // ⟦snd t⟧ = Push Snd ▷ ⟦t⟧
                Term::Snd(pair) => {
                    self.refer(Push, Piece::Instruction(Snd, node), node);
                    pair
                }
            };
        }
    }
}

impl<'p> Code<'p> {
    pub fn compile(program: &'p Program) -> Code<'p> {
        let mut compiler = Compiler {
            code: Code {
                program,
                instructions: Vec::new(),
                origins: Vec::new(),
            },
            pending: vec![(Piece::Term(program.root()), None)],
        };
        while let Some((piece, waiting)) = compiler.pending.pop() {
            let instructions = &mut compiler.code.instructions;
            let here = Address(instructions.len() as u32);
            if let Some(Instruction::Push(address) | Instruction::Pair(address)) =
                waiting.map(|at| &mut instructions[at])
            {
                *address = here;
            }
            match piece {
                Piece::Term(node) => compiler.term(node),
                Piece::Instruction(instruction, origin) => compiler.emit(instruction, origin),
            }
        }
        compiler.code
    }

    pub(super) fn origin(&self, address: Address) -> NodeId {
        self.origins[address.0 as usize]
    }

    /// The term whose code starts at `address`, if there is one.
    pub(super) fn term(&self, address: Address) -> Option<NodeId> {
        let origin = self.origin(address);
        let continues = |before| self.origin(Address(before)) == origin;
        match self[address] {
            Instruction::Fst | Instruction::Snd | Instruction::Frame(..) => None,
            Instruction::Push(_) if address.0.checked_sub(1).is_some_and(continues) => None,
            _ => Some(origin),
        }
    }

    /// The source name of the variable that an instruction binds or uses.
    fn name(&self, address: Address) -> &str {
        match self.program[self.origin(address)] {
            Node::Lambda(binder, _) | Node::Var(binder, _) => self.program.name(binder),
            _ => "",
        }
    }

    /// One instruction to a line.
    pub(super) fn listing(&self) -> String {
        let line = |at: u32| {
            let (address, name) = (Address(at), self.name(Address(at)));
            let text = match &self[address] {
                Instruction::Grab => format!("Grab       -- {name}"),
                Instruction::Push(argument) => format!("Push @{}", argument.0),
                Instruction::Access(index) => format!("Access {index:<3} -- {name}"),
                Instruction::Fix => "Fix".to_owned(),
                Instruction::Pair(second) => format!("Pair @{} @{}", at + 1, second.0),
                Instruction::Const(constant) => format!("Const {constant}"),
                Instruction::Fst | Instruction::Snd | Instruction::Frame(..) => {
                    self.excerpt(address)
                }
            };
            format!("{at:>5}  {text}\n")
        };
        (0..self.instructions.len() as u32).map(line).collect()
    }

    /// The code at `address` as the paper writes it, but with names. What is left out is `…`.
    pub(super) fn excerpt(&self, address: Address) -> String {
        self.abridge(address, MAX_SHOWN)
    }

    fn abridge(&self, address: Address, length: usize) -> String {
        let inner = |address| self.abridge(address, length / 3);
        let first = match &self[address] {
            Instruction::Access(_) => return format!("Access {}", self.name(address)),
            Instruction::Fst => return "Fst".to_owned(),
            Instruction::Snd => return "Snd".to_owned(),
            Instruction::Frame(operator, n) => return format!("Frame {} {n}", operator.symbol()),
            Instruction::Const(constant) => return format!("Const {}", constant.excerpt()),
            _ if length == 0 => return "…".to_owned(),
            Instruction::Pair(second) => {
                return format!("Pair ({}, {})", inner(address.next()), inner(*second));
            }
            Instruction::Grab => format!("Grab {}", self.name(address)),
            Instruction::Push(argument) => format!("Push ({})", inner(*argument)),
            Instruction::Fix => "Fix".to_owned(),
        };
        format!("{first} ▷ {}", self.abridge(address.next(), length - 1))
    }
}

impl Index<Address> for Code<'_> {
    type Output = Instruction;

    #[inline]
    fn index(&self, address: Address) -> &Instruction {
        &self.instructions[address.0 as usize]
    }
}
