//! Keeps the result of a 64-bit multiplication or shift, and what is computed from it, raw.
//!
//! A tagged integer has 61 bits, so hashes and random numbers would be allocated at each step. Here
//! such a variable gets a raw *twin*, and is tagged only where a word is needed. So does a
//! parameter that is passed one. Other arithmetic stays tagged, which is cheaper when it is stored.

mod rewrite;

use lamella_stg::{Atom, Constant, Expr, ExprId, Primitive, Program, Rep, Var, VarInfo};

use crate::edit::precede;
use crate::usage::Census;
use crate::values::Values;

/// An analysis that takes more rounds than this gives up, which keeps it linear.
const MAX_ROUNDS: usize = 32;

/// What is known of an integer variable.
#[derive(Clone, Copy, Default)]
struct Fact {
    /// It fits 64 bits.
    is_narrow: bool,
    /// It has one use, which needs only its low 64 bits.
    is_truncated: bool,
    /// It is from 0 to 63.
    is_shift: bool,
    /// It is one of [`Unboxer::parameters`].
    is_parameter: bool,
    twin: Option<Var>,
}

struct Unboxer<'p> {
    program: &'p mut Program,
    facts: Vec<Fact>,
    /// For a label, or a function whose calls can all be changed.
    parameters: Vec<Box<[Var]>>,
    /// While rewriting: variables, and their conversions that are in scope.
    converted: Vec<(Var, Var)>,
}

/// The raw primitive that gives the low bits of this one's result from those of its operands.
fn modular(primitive: Primitive) -> Option<Primitive> {
    use Primitive::*;
    Some(match primitive {
        Add | WrappingAdd | WrapInt => AddInt,
        Subtract | WrappingSubtract => SubtractInt,
        Multiply | WrappingMultiply => MultiplyInt,
        And => AndInt,
        Or => OrInt,
        Xor => XorInt,
        ShiftLeft => ShiftLeftInt,
        _ => return None,
    })
}

/// The raw primitive that agrees with this one on narrow operands, and whether to swap those.
fn exact(primitive: Primitive) -> Option<(Primitive, bool)> {
    use Primitive::*;
    Some(match primitive {
        Divide => (DivideInt, false),
        Modulo => (ModuloInt, false),
        Quotient => (QuotientInt, false),
        Remainder => (RemainderInt, false),
        ShiftRight => (ShiftRightInt, false),
        Less | Greater => (LessInt, primitive == Greater),
        LessOrEqual | GreaterOrEqual => (LessOrEqualInt, primitive == GreaterOrEqual),
        Equal => (EqualInt, false),
        _ => return None,
    })
}

fn is_operation(primitive: Primitive) -> bool {
    primitive.is_arithmetic() || primitive == Primitive::IntToInteger
}

/// The binder, primitive and operands of a `case` on arithmetic.
fn operation(program: &Program, id: ExprId) -> Option<(Var, Primitive, [Atom; 2])> {
    let Expr::Case {
        scrutinee, binder, ..
    } = program[id]
    else {
        return None;
    };
    match &program[scrutinee] {
        Expr::Primitive {
            primitive,
            operands,
        } if is_operation(*primitive) => {
            Some((binder, *primitive, [operands[0], *operands.last()?]))
        }
        _ => None,
    }
}

pub fn keep_raw(program: &mut Program, root: ExprId) -> bool {
    name_results(program, root);
    let census = Census::new(program, root);
    let mut it = Unboxer {
        facts: vec![Fact::default(); program.var_count()],
        parameters: vec![Box::default(); program.var_count()],
        converted: Vec::new(),
        program,
    };
    it.survey(&census);
    it.find_narrow_quotients(&census);
    it.find_narrow_parameters(&census);
    let values = Values::new(it.program, &census);
    while (census.exprs.iter()).fold(false, |more, &id| it.spread(id, &values) | more) {}
    it.rewrite(root);
    false
}

/// Gives the result of each arithmetic primitive a `case` of its own.
fn name_results(program: &mut Program, root: ExprId) {
    let mut is_named = vec![false; program.expr_count()];
    for id in program.walk(root).collect::<Vec<_>>() {
        match program[id] {
            Expr::Case { scrutinee, .. } => is_named[scrutinee.index()] = true,
            Expr::Primitive { primitive, .. }
                if primitive.is_arithmetic() && !is_named[id.index()] =>
            {
                let result = program.word("result", program.span(id));
                let operation = std::mem::replace(&mut program[id], Expr::atom(result));
                precede(program, id, operation, result, None);
            }
            _ => {}
        }
    }
}

impl Unboxer<'_> {
    fn fact(&self, atom: Atom) -> Fact {
        match atom {
            Atom::Var(var) => self.facts.get(var.index()).copied().unwrap_or_default(),
            Atom::Literal(_) => Fact {
                is_narrow: self.literal(atom).is_some(),
                is_shift: self.literal(atom).is_some_and(|it| (0..64).contains(&it)),
                ..Fact::default()
            },
        }
    }

    fn literal(&self, atom: Atom) -> Option<i64> {
        match atom {
            Atom::Literal(it) if let Constant::Integer(value) = &self.program[it] => {
                value.try_into().ok()
            }
            _ => None,
        }
    }

    /// Whether an atom is a literal that cannot be tagged.
    fn is_wide(&self, atom: Atom) -> bool {
        atom.var().is_none()
            && self
                .literal(atom)
                .is_none_or(|it| it.unsigned_abs() >> 60 > 0)
    }

    fn survey(&mut self, census: &Census) {
        use Primitive::*;
        for &id in census.exprs.iter().rev() {
            for binding in self.program[id].bindings() {
                let (usage, arity) = (census.of(binding.var), binding.parameters.len());
                if usage.fewest.arguments as usize == arity && usage.fewest.calls == usage.count {
                    self.parameters[binding.var.index()] = binding.parameters.clone();
                }
            }
            if let Expr::Join {
                label, parameters, ..
            } = &self.program[id]
            {
                self.parameters[label.index()] = parameters.clone();
            }
            let Some((result, primitive, operands)) = operation(self.program, id) else {
                continue;
            };
            let masks = operands.into_iter().filter_map(|it| self.literal(it));
            let mask = masks.filter(|&it| primitive == And && it >= 0).min();
            let takes_ints = matches!(primitive, WrappingAdd | WrappingSubtract | WrappingMultiply);
            let wraps = takes_ints || primitive == WrapInt || mask.is_some();
            let is_tested = self.program[id].branches().nth(1).is_some();
            let fact = &mut self.facts[result.index()];
            fact.is_narrow |= wraps || primitive == IntToInteger;
            fact.is_shift = mask.is_some_and(|it| it < 64);
            fact.is_truncated &= !is_tested;
            let truncates = wraps || (fact.is_truncated && modular(primitive).is_some());
            for (at, var) in operands
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((at, it.var()?)))
            {
                let fact = &mut self.facts[var.index()];
                fact.is_narrow |= takes_ints;
                fact.is_truncated =
                    truncates && census.of(var).count == 1 && (primitive, at) != (ShiftLeft, 1);
            }
        }
    }

    fn find_narrow_quotients(&mut self, census: &Census) {
        use Primitive::*;
        for (result, primitive, [x, y]) in census
            .exprs
            .iter()
            .filter_map(|&id| operation(self.program, id))
        {
            self.facts[result.index()].is_narrow |= match primitive {
                Divide | Quotient => {
                    self.fact(x).is_narrow && self.literal(y).is_some_and(|it| it > 0)
                }
                Modulo | Remainder => self.fact(y).is_narrow,
                _ => false,
            };
        }
    }

    /// A parameter is narrow unless it may be passed something that is not.
    fn find_narrow_parameters(&mut self, census: &Census) {
        let mut supposed = vec![false; self.facts.len()];
        for parameter in self.parameters.iter().flatten() {
            self.facts[parameter.index()].is_parameter = true;
            supposed[parameter.index()] =
                !std::mem::replace(&mut self.facts[parameter.index()].is_narrow, true);
        }
        let mut passed: Vec<(Var, Atom)> = Vec::new();
        for (parameters, arguments) in census.exprs.iter().map(|&id| self.call(id)) {
            let pairs = parameters.iter().copied().zip(arguments.iter().copied());
            passed.extend(pairs.filter(|it| supposed[it.0.index()]));
        }
        for round in 0.. {
            let before = passed.len();
            passed.retain(|&(parameter, argument)| {
                let holds = round < MAX_ROUNDS && self.fact(argument).is_narrow;
                self.facts[parameter.index()].is_narrow &= holds;
                self.facts[parameter.index()].is_narrow
            });
            if passed.len() == before {
                break;
            }
        }
    }

    /// The raw form of an operation, with its operands, if it has one.
    fn raw_form(&self, id: ExprId) -> Option<(Var, Primitive, [Atom; 2])> {
        use Primitive::*;
        let (result, primitive, [x, y]) = operation(self.program, id)?;
        let (own, left, right) = (self.fact(result.into()), self.fact(x), self.fact(y));
        let is_exact = |it: Fact| it.is_narrow || it.twin.is_some();
        let is_fed = left.twin.is_some() || right.twin.is_some();
        if primitive == IntToInteger {
            return Some((result, primitive, [x, y]));
        }
        if matches!(primitive, ShiftLeft | ShiftRight) && !right.is_shift {
            return None;
        }
        if let Some(raw) = modular(primitive) {
            let is_wanted = is_fed || matches!(raw, MultiplyInt | ShiftLeftInt) || self.is_wide(y);
            return (is_wanted && (own.is_narrow || own.is_truncated)).then_some((
                result,
                raw,
                [x, y],
            ));
        }
        let (raw, swaps) = exact(primitive)?;
        let overflows =
            matches!(raw, DivideInt | QuotientInt) && self.literal(y).is_none_or(|it| it == -1);
        let operands = if swaps { [y, x] } else { [x, y] };
        (is_fed && is_exact(left) && is_exact(right) && !overflows)
            .then_some((result, raw, operands))
    }

    fn add_twin(&mut self, var: Var) -> bool {
        let is_new = self.facts[var.index()].twin.is_none();
        if is_new {
            self.facts[var.index()].twin = Some(self.like(var, Rep::Int));
        }
        is_new
    }

    fn like(&mut self, model: Var, rep: Rep) -> Var {
        self.program.var(VarInfo {
            rep,
            ..self.program[model]
        })
    }

    /// Gives a twin to what a node makes raw, and tells whether that is new.
    fn spread(&mut self, id: ExprId, values: &Values) -> bool {
        if let Some((result, primitive, operands)) = self.raw_form(id) {
            // A loop's counter that is multiplied is cheaper raw from the start.
            let is_counter = |it: &Var| {
                let fact = self.facts[it.index()];
                primitive == Primitive::MultiplyInt
                    && fact.is_parameter
                    && fact.is_narrow
                    && values.has(*it)
            };
            let counters: Vec<_> = operands
                .iter()
                .filter_map(|it| it.var())
                .filter(is_counter)
                .collect();
            return (counters.into_iter().chain([result]))
                .fold(false, |more, it| self.add_twin(it) | more);
        }
        let (parameters, arguments) = self.call(id);
        let is_fed = |&(&parameter, &argument): &(&Var, &Atom)| {
            let own = self.facts[parameter.index()];
            self.fact(argument).twin.is_some() && own.is_narrow && values.has(parameter)
        };
        let fed: Vec<Var> = parameters
            .iter()
            .zip(arguments)
            .filter(is_fed)
            .map(|it| *it.0)
            .collect();
        fed.into_iter()
            .fold(false, |more, it| self.add_twin(it) | more)
    }

    fn call(&self, id: ExprId) -> (&[Var], &[Atom]) {
        match &self.program[id] {
            Expr::Apply {
                function: Atom::Var(callee),
                arguments,
            }
            | Expr::Jump {
                label: callee,
                arguments,
            } => (
                self.parameters.get(callee.index()).map_or(&[], |it| it),
                arguments,
            ),
            _ => (&[], &[]),
        }
    }
}
