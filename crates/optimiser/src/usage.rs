//! What several passes ask of a program: how each variable is used, and what a body returns.

use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Program, Var};

#[derive(Clone, Copy)]
pub struct Usage {
    pub count: u32,
    /// The fewest arguments that it is applied to, which is none if it is passed on.
    pub fewest_arguments: u32,
    /// How often it is applied with itself as the first argument.
    pub self_applications: u32,
    /// Whether it is ever an argument, a field or an operand.
    pub escapes: bool,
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
            fewest_arguments: u32::MAX,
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
                usage.count += 1;
                usage.fewest_arguments = usage.fewest_arguments.min(arguments.len() as u32);
                usage.self_applications += u32::from(arguments.first() == Some(&function.into()));
            }
            for var in atoms.filter_map(Atom::var) {
                let usage = &mut usages[var.index()];
                (usage.count, usage.fewest_arguments, usage.escapes) = (usage.count + 1, 0, true);
            }
        }
        Census { exprs, usages }
    }

    pub fn of(&self, var: Var) -> Usage {
        self.usages[var.index()]
    }
}

/// A body of the form `let ... in let ... in f`, where one of the `let`s binds the function `f`.
pub struct Spine<'p> {
    pub lets: Vec<ExprId>,
    /// The expression `f`.
    pub tail: ExprId,
    pub function: &'p Binding,
    program: &'p Program,
}

impl<'p> Spine<'p> {
    /// Looks through at most `limit` `let`s.
    pub fn of(program: &'p Program, body: ExprId, limit: usize) -> Option<Spine<'p>> {
        let inside = |&id: &ExprId| match program[id] {
            Expr::Let { body, .. } => Some(body),
            _ => None,
        };
        let chain = || std::iter::successors(Some(body), inside).take(limit.saturating_add(1));
        let tail = chain().last()?;
        let result = program[tail].as_atom()?.var()?;
        let mut bindings = chain().flat_map(|id| program[id].bindings());
        let function = bindings.find(|it| it.var == result && !it.parameters.is_empty())?;
        Some(Spine {
            lets: chain().filter(|&id| id != tail).collect(),
            tail,
            function,
            program,
        })
    }

    /// The updatable thunks that it allocates: work that its function's calls share.
    pub fn thunks(&self) -> impl Iterator<Item = &'p Binding> {
        let program = self.program;
        let bindings = self.lets.iter().flat_map(|&id| program[id].bindings());
        bindings.filter(|binding| program.form(binding) == Form::Thunk)
    }
}

/// One of the bindings of the `let` at `id`.
pub fn binding_mut(program: &mut Program, id: ExprId, index: usize) -> &mut Binding {
    match &mut program[id] {
        Expr::Let { bindings, .. } => &mut bindings[index],
        _ => unreachable!("the caller has seen the binding"),
    }
}
