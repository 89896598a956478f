//! The program as every level reads it: the paper's language, in which there are no join points.
//!
//! A join point becomes a function and a jump a call. Every variable is bound once in a program,
//! so `let` is a `letrec` that happens not to recur, and substitution cannot capture.

use std::cell::OnceCell;

use lamella_source::{Diagnostic, Span};
use lamella_stg::{
    Atom, Binding, Captures, Constant, Constructor, Expr, ExprId, Form, Primitive, Program, Var,
};

use super::Answer;
use super::term::Occurrences;
use super::value::{Address, Value};

/// `λπ parameters. body`
pub struct LambdaForm {
    pub name: Var,
    pub updatable: bool,
    /// The free variables, and then the parameters.
    pub variables: Box<[Var]>,
    /// How many of the variables are free.
    pub free: usize,
    pub body: ExprId,
}

pub struct Code<'p> {
    pub program: Program,
    pub answer: Answer<'p>,
    /// By variable, the pointer to each top-level binding. They are allocated before a run starts.
    pub globals: Vec<Value>,
    /// What a cell is called in the heap.
    pub cell: Var,
    literals: Vec<Value>,
    captures: Captures,
    forms: Vec<Option<LambdaForm>>,
    used: Vec<bool>,
    /// `λN x̄. C x̄` for each constructor, and `λN x. raise# x`: the code that updates write.
    constructors: Vec<LambdaForm>,
    pub rethrow: LambdaForm,
    /// How many expressions come from the source, and not from those lambda-forms.
    written: usize,
    occurrences: OnceCell<Occurrences>,
}

impl<'p> Code<'p> {
    pub fn new(source: &Program, answer: Answer<'p>) -> Result<Code<'p>, Diagnostic> {
        let mut program = source.clone();
        let exprs = (source.globals.iter()).flat_map(|global| source.walk(global.body));
        let exprs: Vec<_> = exprs.collect();
        (exprs.iter()).for_each(|&id| replace_join_point(&mut program[id]));
        let captures = Captures::new(&program)?;
        let constructors = source.constructors().map(|constructor| {
            let name = source.constructor_name(constructor);
            let arity = source[constructor].fields.len();
            wrapper(&mut program, name, arity, |fields| Expr::Construct {
                constructor,
                fields,
            })
        });
        let constructors = constructors.collect();
        let rethrow = wrapper(&mut program, "raise", 1, |operands| Expr::Primitive {
            primitive: Primitive::Raise,
            operands,
        });
        let cell = program.word("cell", Span::NONE);
        let count = program.var_count();
        let mut code = Code {
            literals: source.literals().map(|it| value(&source[it])).collect(),
            globals: vec![Value::Int(0); count],
            forms: std::iter::repeat_with(|| None).take(count).collect(),
            used: vec![false; count],
            written: source.expr_count(),
            occurrences: OnceCell::new(),
            program,
            answer,
            cell,
            captures,
            constructors,
            rethrow,
        };
        code.analyse(&exprs);
        Ok(code)
    }

    fn analyse(&mut self, exprs: &[ExprId]) {
        let program = &self.program;
        let atoms = exprs.iter().flat_map(|&id| program[id].atoms());
        (atoms.filter_map(Atom::var)).for_each(|var| self.used[var.index()] = true);
        let mut define = |binding: &Binding, recursive: bool| {
            let itself = recursive.then_some(binding.var);
            let free = [self.captures.of(binding.var), itself.as_slice()].concat();
            self.forms[binding.var.index()] = Some(LambdaForm {
                name: binding.var,
                updatable: program.form(binding) == Form::Thunk,
                variables: [&free, &*binding.parameters].concat().into(),
                free: free.len(),
                body: binding.body,
            });
        };
        for (index, global) in program.globals.iter().enumerate() {
            self.globals[global.var.index()] = Value::Pointer(Address::new(index));
            define(global, false);
        }
        for expr in exprs.iter().map(|&id| &program[id]) {
            let recursive = matches!(expr, Expr::Let { recursive, .. } if *recursive);
            (expr.bindings().iter()).for_each(|binding| define(binding, recursive));
        }
    }

    /// The expressions that are inside no other.
    pub fn roots(&self) -> impl Iterator<Item = ExprId> {
        let updates = self.constructors.iter().chain([&self.rethrow]);
        let globals = self.program.globals.iter().map(|global| global.body);
        globals.chain(updates.map(|form| form.body))
    }

    pub fn occurrences(&self) -> &Occurrences {
        self.occurrences.get_or_init(|| Occurrences::new(self))
    }

    #[inline]
    pub fn form(&self, binding: &Binding) -> &LambdaForm {
        let form = self.forms[binding.var.index()].as_ref();
        form.expect("every binding has been analysed")
    }

    pub fn constructor(&self, constructor: Constructor) -> &LambdaForm {
        &self.constructors[constructor.index()]
    }

    /// The value of an atom, where `variables` holds that of each variable.
    #[inline]
    pub fn value<'a>(&'a self, atom: Atom, variables: &'a [Value]) -> &'a Value {
        match atom {
            Atom::Var(var) => &variables[var.index()],
            Atom::Literal(literal) => &self.literals[literal.index()],
        }
    }

    /// The address of a top-level variable.
    pub fn global(&self, var: Var) -> Option<Address> {
        self.globals[var.index()].address()
    }

    /// The binder of a `case`, unless nothing uses it.
    #[inline]
    pub fn binder(&self, binder: Var) -> Option<Var> {
        self.used[binder.index()].then_some(binder)
    }

    /// The variables to set aside for the branches of `case`. There are none if its scrutinee
    /// enters no closure, since that leaves the environment as it is.
    #[inline]
    pub fn live(&self, case: ExprId) -> &[Var] {
        match self.program[case] {
            Expr::Case { binder, .. } => self.captures.of(binder),
            _ => &[],
        }
    }

    /// Moves `site`, the place that messages point at, to `expr` if that is in the source.
    #[inline]
    pub fn visit(&self, site: &mut ExprId, expr: ExprId) {
        if expr.index() < self.written {
            *site = expr;
        }
    }

    /// The value that a run evaluates, and the site at which it starts.
    pub fn start(&self) -> (Value, ExprId) {
        let main = self.program.main;
        let form = self.forms[main.index()].as_ref();
        let site = form.expect("the program has been checked").body;
        (self.globals[main.index()].clone(), site)
    }
}

fn value(constant: &Constant) -> Value {
    match *constant {
        Constant::Integer(ref integer) => Value::Integer(integer.into()),
        Constant::Int(int) => Value::Int(int),
        Constant::Double(bits) => Value::Double(bits),
    }
}

fn replace_join_point(expr: &mut Expr) {
    *expr = match expr {
        Expr::Join {
            label,
            parameters,
            target,
            body,
        } => Expr::Let {
            recursive: false,
            bindings: Box::new([Binding {
                var: *label,
                parameters: std::mem::take(parameters),
                updatable: false,
                body: *target,
            }]),
            body: *body,
        },
        Expr::Jump { label, arguments } => Expr::apply(*label, std::mem::take(arguments)),
        _ => return,
    };
}

/// `λN x̄. body(x̄)`
fn wrapper(
    program: &mut Program,
    name: &str,
    arity: usize,
    body: impl FnOnce(Box<[Atom]>) -> Expr,
) -> LambdaForm {
    let variable = |index| program.word(&format!("_{index}"), Span::NONE);
    let variables: Box<[Var]> = (1..=arity).map(variable).collect();
    let body = body(variables.iter().map(|&var| var.into()).collect());
    LambdaForm {
        name: program.word(name, Span::NONE),
        updatable: false,
        variables,
        free: 0,
        body: program.add(body, Span::NONE),
    }
}
