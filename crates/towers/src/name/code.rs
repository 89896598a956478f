//! The machine's code, with the compiler and the decompiler (Definitions 4 and 6).
//!
//! Code is flat: in `Grab ▷ i` and `Push i' ▷ i`, the code `i` is at the next address.

use std::fmt::Write;
use std::ops::Index;
use std::rc::Rc;

use lamella_calculi::lambda::{Binder, Node, NodeId};

use super::closure::{Program, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address(u32);

impl Address {
    pub const START: Address = Address(0);

    pub fn next(self) -> Address {
        Address(self.0 + 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// The binder only gives a name.
    Grab(Binder),
    Push(Address),
    Access(u32),
}

pub struct Code<'p> {
    pub program: Rc<Program<'p>>,
    pub instructions: Vec<Instruction>,
    /// The subterm that each instruction starts, for names and positions.
    origins: Vec<NodeId>,
}

impl<'p> Code<'p> {
    pub fn compile(program: Rc<Program<'p>>) -> Code<'p> {
        let (mut instructions, mut origins) = (Vec::new(), Vec::new());
        // An argument comes with the `Push` that waits for its address.
        let mut pending = vec![(program.term.root(), None)];
        while let Some((node, push)) = pending.pop() {
            let here = instructions.len();
            if let Some(push) = push {
                instructions[push] = Instruction::Push(Address(here as u32));
            }
            origins.push(node);
            instructions.push(match program.shape(node) {
                // ⟦λt⟧ = Grab ▷ ⟦t⟧
                Shape::Lambda(binder, body) => {
                    pending.push((body, None));
                    Instruction::Grab(binder)
                }
                // ⟦t t'⟧ = Push ⟦t'⟧ ▷ ⟦t⟧
                Shape::Apply(function, argument) => {
                    pending.extend([(argument, Some(here)), (function, None)]);
                    Instruction::Push(Address::START)
                }
                // ⟦n⟧ = Access n
                Shape::Var(index) => Instruction::Access(index),
            });
        }
        Code {
            program,
            instructions,
            origins,
        }
    }

    /// The outermost constructor of `{i}`, the term that the code at `address` decompiles to.
    pub fn decompile(&self, address: Address) -> Shape<Address> {
        match self[address] {
            // {Grab ▷ i} = λ{i}
            Instruction::Grab(binder) => Shape::Lambda(binder, address.next()),
            // {Push i' ▷ i} = {i} {i'}
            Instruction::Push(argument) => Shape::Apply(address.next(), argument),
            // {Access n} = n
            Instruction::Access(index) => Shape::Var(index),
        }
    }

    pub fn origin(&self, address: Address) -> NodeId {
        self.origins[address.index()]
    }

    /// The source name of the variable that an instruction binds or uses.
    fn name(&self, address: Address) -> &str {
        match self.program.term[self.origin(address)] {
            Node::Lambda(binder, _) | Node::Var(binder) => self.program.term.name(binder),
            _ => "",
        }
    }

    /// One instruction to a line.
    pub fn listing(&self) -> String {
        let mut text = String::new();
        for (at, instruction) in self.instructions.iter().enumerate() {
            let name = self.name(Address(at as u32));
            let written = match instruction {
                Instruction::Grab(_) => writeln!(text, "{at:>5}  Grab       -- {name}"),
                Instruction::Push(argument) => writeln!(text, "{at:>5}  Push @{}", argument.0),
                Instruction::Access(n) => writeln!(text, "{at:>5}  Access {n:<3} -- {name}"),
            };
            written.expect("a string takes any text");
        }
        text
    }

    /// The code at `address` as `⟦t⟧`.
    pub fn source(&self, address: Address) -> String {
        format!("⟦{}⟧", self.program.term.excerpt(self.origin(address)))
    }

    /// The same, with the first instruction spelled out.
    pub fn excerpt(&self, address: Address) -> String {
        let first = match self[address] {
            Instruction::Grab(_) => format!("Grab {}", self.name(address)),
            Instruction::Push(argument) => format!("Push {}", self.source(argument)),
            Instruction::Access(_) => return format!("Access {}", self.name(address)),
        };
        format!("{first} ▷ {}", self.source(address.next()))
    }
}

impl Index<Address> for Code<'_> {
    type Output = Instruction;

    fn index(&self, address: Address) -> &Instruction {
        &self.instructions[address.index()]
    }
}
