//! The bytecode, and the compiler from `.catch` to it.
//!
//! A program π is a tree of instructions, each of which holds the program that follows it. The
//! trees live in an arena, so the program after an `if` is stored once, and both branches end in it.

use std::ops::Index;

use lamella_calculi::catch::{Binder, Node, NodeId, Operator, Program};
use lamella_source::{Span, deeper};

use crate::integer::Integer;

/// A program π: the root of a tree in a [`Bytecode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code(u32);

/// Where a variable is: how many static links up, and which slot of the frame there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub links: u32,
    /// 0 for a parameter or a continuation, and 1 for the procedure itself.
    pub slot: u32,
}

#[derive(Clone, Debug)]
pub enum Instruction {
    Const(Integer, Code),
    Fetch(Location, Code),
    Operate(Operator, Code),
    /// Each branch goes on to `join`, unless it throws.
    Brz {
        nonzero: Code,
        zero: Code,
        join: Code,
    },
    Close {
        body: Code,
        next: Code,
    },
    Jsr(Code),
    Rts,
    SaveCont {
        next: Code,
        body: Code,
    },
    Throw,
}

pub struct Bytecode<'p> {
    pub(super) program: &'p Program,
    /// Each with the expression that it completes; for `rts`, that is the body it ends.
    instructions: Vec<(Instruction, NodeId)>,
    /// For each expression, its code, and the nearest `rec` or `catch` around it.
    expressions: Vec<(Code, Option<NodeId>)>,
}

pub fn compile(program: &Program) -> Bytecode<'_> {
    let mut compiler = Compiler {
        bytecode: Bytecode {
            program,
            instructions: Vec::new(),
            expressions: vec![(Code(0), None); program.node_count()],
        },
        slots: vec![(0, 0); program.binder_count()],
        frames: Vec::new(),
    };
    compiler.body(program.root());
    compiler.bytecode
}

struct Compiler<'p> {
    bytecode: Bytecode<'p>,
    /// Γ: for each variable, how many frames its own is from the outside, and its slot there.
    slots: Vec<(usize, u32)>,
    /// The `rec` and `catch` expressions around the current one.
    frames: Vec<NodeId>,
}

impl Compiler<'_> {
    fn emit(&mut self, instruction: Instruction, origin: NodeId) -> Code {
        self.bytecode.instructions.push((instruction, origin));
        Code(self.bytecode.instructions.len() as u32 - 1)
    }

    /// `C[body] Γ rts`
    fn body(&mut self, body: NodeId) -> Code {
        let rts = self.emit(Instruction::Rts, body);
        self.expression(body, rts)
    }

    /// `C[body] (binders :: Γ) rts`
    fn frame(&mut self, node: NodeId, binders: &[Binder], body: NodeId) -> Code {
        self.frames.push(node);
        for (slot, binder) in (0..).zip(binders) {
            self.slots[binder.index()] = (self.frames.len(), slot);
        }
        let code = self.body(body);
        self.frames.pop();
        code
    }

    /// `C[node] Γ next`
    fn expression(&mut self, node: NodeId, next: Code) -> Code {
        let code = deeper(|| self.clause(node, next));
        self.bytecode.expressions[node.index()] = (code, self.frames.last().copied());
        code
    }

    /// The code of `operands` from left to right, and then `instruction`.
    fn after(&mut self, operands: &[NodeId], instruction: Instruction, node: NodeId) -> Code {
        let last = self.emit(instruction, node);
        (operands.iter()).rfold(last, |next, &operand| self.expression(operand, next))
    }

    fn clause(&mut self, node: NodeId, next: Code) -> Code {
        match self.bytecode.program[node] {
            // C[n] Γ π = (const n π)
            Node::Literal(ref value) => self.emit(Instruction::Const(value.into(), next), node),
            // C[x] Γ π = (fetch Γ(x) π)
            Node::Variable(binder) => {
                let (frame, slot) = self.slots[binder.index()];
                let links = (self.frames.len() - frame) as u32;
                self.emit(Instruction::Fetch(Location { links, slot }, next), node)
            }
            // C[(a ⊕ b)] Γ π = C[a] Γ (C[b] Γ (⊕ π))
            Node::Arithmetic(operator, left, right) => {
                self.after(&[left, right], Instruction::Operate(operator, next), node)
            }
            // C[(if t a b)] Γ π = C[t] Γ (brz (C[a] Γ π) (C[b] Γ π))
            Node::If(test, nonzero, zero) => {
                let brz = Instruction::Brz {
                    nonzero: self.expression(nonzero, next),
                    zero: self.expression(zero, next),
                    join: next,
                };
                self.after(&[test], brz, node)
            }
            // C[(f a)] Γ π = C[f] Γ (C[a] Γ (jsr π))
            Node::Apply(procedure, argument) => {
                self.after(&[procedure, argument], Instruction::Jsr(next), node)
            }
            // C[(rec f (x) e)] Γ π = (close (C[e] (⟨x, f⟩ :: Γ) rts) π)
            Node::Rec(itself, parameter, body) => {
                let body = self.frame(node, &[parameter, itself], body);
                self.emit(Instruction::Close { body, next }, node)
            }
            // C[(catch k e)] Γ π = (save-cont π (C[e] (⟨k⟩ :: Γ) rts))
            Node::Catch(binder, body) => {
                let body = self.frame(node, &[binder], body);
                self.emit(Instruction::SaveCont { next, body }, node)
            }
            // C[(throw k e)] Γ π = C[e] Γ (fetch Γ(k) throw)
            Node::Throw(target, value) => self.after(&[value, target], Instruction::Throw, node),
        }
    }
}

impl Bytecode<'_> {
    /// The code of the whole program.
    pub fn start(&self) -> Code {
        self.entry(self.program.root())
    }

    /// The code that evaluates an expression, and goes on.
    pub(super) fn entry(&self, node: NodeId) -> Code {
        self.expressions[node.index()].0
    }

    pub(super) fn origin(&self, code: Code) -> NodeId {
        self.instructions[code.0 as usize].1
    }

    pub(super) fn span(&self, code: Code) -> Span {
        self.program.span(self.origin(code))
    }

    /// The variables in scope at `code`, the innermost first.
    pub(super) fn variables(&self, code: Code) -> impl Iterator<Item = (&str, Location)> {
        let around = |node: &NodeId| self.expressions[node.index()].1;
        let frames = std::iter::successors(around(&self.origin(code)), around);
        (0..).zip(frames).flat_map(move |(links, frame)| {
            let binders = match self.program[frame] {
                Node::Rec(itself, parameter, _) => vec![parameter, itself],
                Node::Catch(binder, _) => vec![binder],
                _ => Vec::new(),
            };
            let named = (0..).zip(binders);
            named.map(move |(slot, binder)| (self.program.name(binder), Location { links, slot }))
        })
    }

    /// The name of the procedure whose body is `body`.
    pub(super) fn procedure_name(&self, body: Code) -> &str {
        self.variables(body).nth(1).map_or("", |(name, _)| name)
    }
}

impl Index<Code> for Bytecode<'_> {
    type Output = Instruction;

    #[inline]
    fn index(&self, code: Code) -> &Instruction {
        &self.instructions[code.0 as usize].0
    }
}
