//! What several passes ask of a program: how each variable is used.

use lamella_stg::{Atom, Expr, ExprId, Program, Var};

#[derive(Clone, Copy)]
pub struct Usage {
    pub count: u32,
    pub fewest: Fewest,
    /// The fewest arguments among its other uses.
    pub next_fewest_arguments: u32,
    /// How often it is applied with itself as the first argument.
    pub self_applications: u32,
    /// Whether it is ever an argument, a field or an operand.
    pub escapes: bool,
}

/// The uses with the fewest arguments. Passing a variable on is a use with none.
#[derive(Clone, Copy)]
pub struct Fewest {
    pub arguments: u32,
    pub calls: u32,
}

impl Usage {
    /// Whether every use of a function of this arity is a call that runs its body.
    pub fn is_always_called(self, arity: usize) -> bool {
        self.fewest.arguments as usize >= arity
    }

    fn note(&mut self, arguments: u32) {
        self.count += 1;
        if arguments != self.fewest.arguments {
            let more = arguments.max(self.fewest.arguments);
            self.next_fewest_arguments = self.next_fewest_arguments.min(more);
        }
        if arguments < self.fewest.arguments {
            self.fewest = Fewest {
                arguments,
                calls: 0,
            };
        }
        self.fewest.calls += u32::from(arguments == self.fewest.arguments);
    }
}

/// The expressions of a program, each before its children, and how they use each variable.
pub struct Census {
    pub exprs: Vec<ExprId>,
    usages: Vec<Usage>,
}

impl Census {
    pub fn new(program: &Program, root: ExprId) -> Census {
        let unused = Usage {
            count: 0,
            fewest: Fewest {
                arguments: u32::MAX,
                calls: 0,
            },
            next_fewest_arguments: u32::MAX,
            self_applications: 0,
            escapes: false,
        };
        let mut usages = vec![unused; program.var_count()];
        let exprs: Vec<_> = program.walk(root).collect();
        for &id in &exprs {
            let mut atoms = program[id].atoms();
            if let Expr::Apply { arguments, .. } = &program[id]
                && let Some(Atom::Var(function)) = atoms.next()
            {
                let usage = &mut usages[function.index()];
                usage.note(arguments.len() as u32);
                usage.self_applications += u32::from(arguments.first() == Some(&function.into()));
            }
            for var in atoms.filter_map(Atom::var) {
                let usage = &mut usages[var.index()];
                usage.note(0);
                usage.escapes = true;
            }
            if let Expr::Jump { label, .. } = program[id] {
                usages[label.index()].count += 1;
            }
        }
        Census { exprs, usages }
    }

    pub fn of(&self, var: Var) -> Usage {
        self.usages[var.index()]
    }
}
