//! Finds the continuations that need no representation: those that are only thrown to, and only
//! from the closure that holds their `catch`. The body of any other `catch` is itself a closure.

use lamella_source::deeper;

use super::{Binder, Node, NodeId, Program};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// A continuation whose `catch` is being visited, and that is a jump so far.
    Undecided,
    Jump,
    Value,
}

pub(super) struct Jumps<'p> {
    program: &'p Program,
    uses: Vec<Use>,
    /// The targets of the throws so far, but for those inside a closure that has been left.
    throws: Vec<Binder>,
}

impl Jumps<'_> {
    pub fn of(program: &Program) -> Jumps<'_> {
        let mut jumps = Jumps {
            program,
            uses: vec![Use::Value; program.binder_count()],
            throws: Vec::new(),
        };
        jumps.visit(program.root());
        jumps
    }

    pub fn contains(&self, binder: Binder) -> bool {
        self.uses[binder.index()] == Use::Jump
    }

    /// Leaves a closure, inside which were all the throws but the first `outer_throws`.
    fn leave_closure(&mut self, outer_throws: usize) {
        for target in self.throws.drain(outer_throws..) {
            if self.uses[target.index()] == Use::Undecided {
                self.uses[target.index()] = Use::Value;
            }
        }
    }

    fn visit(&mut self, node: NodeId) {
        let outer_throws = self.throws.len();
        deeper(|| match self.program[node] {
            Node::Literal(_) => {}
            Node::Variable(binder) => self.uses[binder.index()] = Use::Value,
            Node::Arithmetic(_, first, second) | Node::Apply(first, second) => {
                self.visit(first);
                self.visit(second);
            }
            Node::If(test, nonzero, zero) => {
                self.visit(test);
                self.visit(nonzero);
                self.visit(zero);
            }
            Node::Rec(.., body) => {
                self.visit(body);
                self.leave_closure(outer_throws);
            }
            Node::Catch(binder, body) => {
                self.uses[binder.index()] = Use::Undecided;
                self.visit(body);
                match self.uses[binder.index()] {
                    Use::Undecided => self.uses[binder.index()] = Use::Jump,
                    _ => self.leave_closure(outer_throws),
                }
            }
            Node::Throw(target, value) => {
                self.throws.extend(self.program.variable(target));
                self.visit(value);
            }
        });
    }
}
