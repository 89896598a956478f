//! Finds the variables that always hold a value, and evaluates at once each thunk that only does a
//! little arithmetic on those.
//!
//! The analysis sees every call of a function that does not escape, and every use of a constructor.
//! It supposes that all their parameters and fields hold values, and that all cheap thunks have
//! become values, and then takes back what depends on one that has not. So a counter or a sum that a
//! loop passes on is found even where the loop is not strict in it. The idea is from Faxén,
//! *Cheap Eagerness: Speculative Evaluation in a Lazy Functional Language*.

use lamella_stg::{
    Atom, Constant, Constructor, Expr, ExprId, Form, Pattern, Primitive, Program, Rep, Var,
};
use rustc_hash::FxHashMap;

use crate::usage::Census;

/// How many nodes a thunk may have and still be cheaper to run than to allocate and enter.
const MAX_SPECULATED: usize = 32;

/// The variables that always hold a value.
pub struct Values {
    /// By variable, and past those by field of a constructor.
    is_value: Vec<bool>,
    /// The `let`s of the thunks that count as values.
    cheap: Vec<ExprId>,
}

struct Constraints<'p> {
    program: &'p Program,
    is_value: Vec<bool>,
    /// The second holds a value only if the first does.
    needs: Vec<(usize, usize)>,
    /// Where the fields of each constructor start.
    fields: FxHashMap<Constructor, usize>,
}

pub fn speculate(program: &mut Program, root: ExprId) -> bool {
    let values = Values::with(program, &Census::new(program, root), true);
    for &id in &values.cheap {
        evaluate_at_once(program, id);
    }
    !values.cheap.is_empty()
}

/// Turns the `let` of one thunk into a `case`.
pub fn evaluate_at_once(program: &mut Program, id: ExprId) {
    if let Expr::Let { bindings, body, .. } = &program[id] {
        program[id] = Expr::sequence(bindings[0].body, bindings[0].var, *body);
    }
}

impl Values {
    pub fn new(program: &Program, census: &Census) -> Values {
        Values::with(program, census, false)
    }

    pub fn has(&self, var: Var) -> bool {
        self.is_value[var.index()]
    }

    fn with(program: &Program, census: &Census, speculates: bool) -> Values {
        let mut it = Constraints {
            program,
            is_value: vec![true; program.var_count()],
            needs: Vec::new(),
            fields: FxHashMap::default(),
        };
        let mut parameters: Vec<&[Var]> = vec![&[]; program.var_count()];
        let mut cheap = Vec::new();
        for &id in &census.exprs {
            match &program[id] {
                Expr::Let {
                    recursive,
                    bindings,
                    ..
                } => {
                    for binding in bindings {
                        let (var, own) = (binding.var, &binding.parameters);
                        match program.form(binding) {
                            Form::Constructor => {}
                            Form::Function if census.of(var).is_always_called(own.len()) => {
                                parameters[var.index()] = own;
                            }
                            Form::Function => own.iter().for_each(|&p| it.deny(p)),
                            Form::Thunk
                                if speculates
                                    && !recursive
                                    && bindings.len() == 1
                                    && it.is_cheap(var, binding.body) =>
                            {
                                cheap.push((id, var));
                            }
                            Form::Thunk | Form::ByName => it.deny(var),
                        }
                    }
                }
                Expr::Join {
                    label,
                    parameters: own,
                    ..
                } => parameters[label.index()] = own,
                Expr::Apply {
                    function: Atom::Var(callee),
                    arguments,
                }
                | Expr::Jump {
                    label: callee,
                    arguments,
                } => {
                    for (parameter, &argument) in parameters[callee.index()].iter().zip(arguments) {
                        it.need(argument, parameter.index());
                    }
                }
                Expr::Construct {
                    constructor,
                    fields,
                } => {
                    let first = it.first_field(*constructor);
                    (fields.iter().zip(first..)).for_each(|(&field, at)| it.need(field, at));
                }
                Expr::Case { alternatives, .. } => {
                    for alternative in alternatives {
                        if let Pattern::Constructor(constructor, fields) = &alternative.pattern {
                            let first = it.first_field(*constructor);
                            it.needs
                                .extend((first..).zip(fields.iter().map(|it| it.index())));
                        }
                    }
                }
                Expr::Apply { .. } | Expr::Primitive { .. } => {}
            }
        }
        let is_value = it.solve();
        cheap.retain(|it| is_value[it.1.index()]);
        let cheap = cheap.into_iter().map(|it| it.0).collect();
        Values { is_value, cheap }
    }
}

impl Constraints<'_> {
    fn deny(&mut self, var: Var) {
        self.is_value[var.index()] = self.program[var].rep != Rep::Word;
    }

    fn need(&mut self, atom: Atom, dependent: usize) {
        self.needs
            .extend(atom.var().map(|it| (it.index(), dependent)));
    }

    fn first_field(&mut self, constructor: Constructor) -> usize {
        *self.fields.entry(constructor).or_insert_with(|| {
            let first = self.is_value.len();
            (self.is_value).resize(first + self.program[constructor].fields.len(), true);
            first
        })
    }

    /// Whether a thunk is a few steps that cannot fail, if the variables that it evaluates hold
    /// values. Notes that they must.
    fn is_cheap(&mut self, thunk: Var, body: ExprId) -> bool {
        let program = self.program;
        program.walk(body).nth(MAX_SPECULATED).is_none()
            && program.walk(body).all(|id| match &program[id] {
                Expr::Apply {
                    function,
                    arguments,
                } => {
                    self.need(*function, thunk.index());
                    arguments.is_empty()
                }
                Expr::Primitive {
                    primitive,
                    operands,
                } => is_quick(program, *primitive, operands),
                Expr::Let { bindings, .. } => {
                    (bindings.iter()).all(|it| program.form(it) == Form::Constructor)
                }
                _ => true,
            })
    }

    fn solve(mut self) -> Vec<bool> {
        // The needs of each node are chained, from its last.
        let mut last = vec![None; self.is_value.len()];
        let needs = self.needs.iter().zip(0u32..);
        let earlier: Vec<_> = needs.map(|(it, at)| last[it.0].replace(at)).collect();
        let is_denied = |&node: &usize| last[node].is_some() && !self.is_value[node];
        let mut denied: Vec<_> = (0..last.len()).filter(is_denied).collect();
        while let Some(node) = denied.pop() {
            for at in std::iter::successors(last[node], |&at| earlier[at as usize]) {
                let dependent = self.needs[at as usize].1;
                if std::mem::take(&mut self.is_value[dependent]) {
                    denied.push(dependent);
                }
            }
        }
        self.is_value
    }
}

/// Whether a primitive cannot fail, and takes about as long as reading its operands.
fn is_quick(program: &Program, primitive: Primitive, operands: &[Atom]) -> bool {
    use Primitive::*;
    let is_small = |at: usize| {
        matches!(operands[at], Atom::Literal(it) if matches!(&program[it],
            Constant::Integer(it) if !it.is_zero() && i64::try_from(it).is_ok()))
    };
    match primitive {
        Divide | Modulo | Quotient | Remainder => is_small(1),
        ShiftLeft => matches!(operands[1], Atom::Literal(it) if matches!(&program[it],
            Constant::Integer(it) if u8::try_from(it).is_ok())),
        Multiply => is_small(0) || is_small(1),
        Add | Subtract | WrappingAdd | WrappingSubtract | WrappingMultiply | WrapInt | And | Or
        | Xor | ShiftRight | AddDouble | SubtractDouble | MultiplyDouble | DivideDouble
        | AddFloat | SubtractFloat | MultiplyFloat | DivideFloat | NegateDouble | RoundToFloat
        | IntToDouble | IntegerToInt | IntToInteger | SqrtDouble => true,
        _ => primitive.is_comparison(),
    }
}
