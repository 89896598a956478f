//! The relation between the D-CPS machine and the STG machine: similar heaps, and the same
//! expression, environment, arguments and stack.
//!
//! The STG machine reuses addresses, so "the same" is up to a one-to-one pairing of addresses, and
//! the heaps are similar where it has not collected. An address is paired when it is first met.
//! After each step, what a step can change is compared. Everything is compared after each
//! collection, and whenever the steps since the last time have paid for it.

use lamella_stg::{Binding, Expr, ExprId, Var};

use super::code::Code;
use super::configuration::{Configuration, Continuation, Frame};
use super::dcps::{self, Control, Dcps};
use super::heap::Object;
use super::stg::{self, Instruction, Stg};
use super::value::{Address, Normal, Value};
use crate::{Clause, Refinement};

/// How many arguments, frames and fields are compared after every step, from the top.
const TOP: usize = 16;

pub struct Similarity<'c> {
    code: &'c Code<'c>,
    /// By expression, the variables that get their values just as it is reached.
    introduced: Vec<[&'c [Var]; 3]>,
    /// The pairing, by the address in the upper heap and in the lower.
    lower_of: Vec<Option<Address>>,
    upper_of: Vec<Option<Address>>,
    /// Pairs whose objects are still to be compared.
    pending: Vec<(Address, Address)>,
    /// How many values have been compared so far, and how many the last full comparison took.
    compared: usize,
    full_cost: usize,
    steps_since_all: usize,
    collections: u64,
}

fn require(holds: bool, clause: &'static str) -> Result<(), Clause> {
    holds.then_some(()).ok_or(clause.into())
}

impl<'c> Similarity<'c> {
    pub fn new(code: &'c Code<'c>) -> Similarity<'c> {
        let program = &code.program;
        let mut introduced = vec![[&[][..]; 3]; program.expr_count()];
        let exprs = code.roots().flat_map(|root| program.walk(root));
        let mut bindings = Vec::from_iter(&program.globals);
        for id in exprs {
            bindings.extend(program[id].bindings());
            if let Expr::Case {
                binder,
                alternatives,
                ..
            } = &program[id]
            {
                let binder = code
                    .binder(*binder)
                    .map_or(&[][..], |_| std::slice::from_ref(binder));
                let mut fields = alternatives.iter().map(|each| each.pattern.variables());
                for branch in program[id].branches() {
                    let fields = fields.next().unwrap_or_default();
                    introduced[branch.index()] = [code.live(id), binder, fields];
                }
            }
        }
        for binding in bindings {
            introduced[binding.body.index()][0] = &code.form(binding).variables;
        }
        let globals = (0..program.globals.len()).map(|index| Some(Address::new(index)));
        Similarity {
            code,
            introduced,
            lower_of: globals.clone().collect(),
            upper_of: globals.collect(),
            pending: Vec::new(),
            compared: 0,
            full_cost: 0,
            steps_since_all: 0,
            collections: 0,
        }
    }

    fn address(&mut self, upper: Address, lower: Address) -> bool {
        if self.lower_of[upper.index()].is_none() {
            self.lower_of[upper.index()] = Some(lower);
            self.upper_of[lower.index()] = Some(upper);
            self.pending.push((upper, lower));
        }
        self.lower_of[upper.index()] == Some(lower) && self.upper_of[lower.index()] == Some(upper)
    }

    fn value(&mut self, upper: &Value, lower: &Value) -> bool {
        self.compared += 1;
        match (upper, lower) {
            (Value::Pointer(a), Value::Pointer(b)) | (Value::Cell(a), Value::Cell(b)) => {
                self.address(*a, *b)
            }
            _ => upper == lower,
        }
    }

    /// Compares the lengths, and the last `count` items.
    fn top<T>(
        &mut self,
        (upper, lower): (&[T], &[T]),
        count: usize,
        same: impl Fn(&mut Self, &T, &T) -> bool,
    ) -> bool {
        let mut pairs = upper.iter().zip(lower).rev().take(count);
        upper.len() == lower.len() && pairs.all(|(upper, lower)| same(self, upper, lower))
    }

    fn values(&mut self, upper: &[Value], lower: &[Value]) -> bool {
        self.top((upper, lower), usize::MAX, Self::value)
    }

    fn frame(&mut self, (upper, above): &Frame, (lower, below): &Frame) -> bool {
        use Continuation::{Alternatives, Handler, Update};
        let alike = match (upper, lower) {
            (Alternatives(a, _), Alternatives(b, _)) | (Handler(a, _), Handler(b, _)) => a == b,
            (Update(a), Update(b)) => self.address(*a, *b),
            _ => false,
        };
        alike && above == below && self.values(upper.values(), lower.values())
    }

    fn control(&mut self, upper: &Dcps, lower: &Stg) -> Result<(), Clause> {
        let (above, below) = (&upper.state.environment, &lower.state.environment);
        let same = match (&upper.control, &lower.instruction) {
            (&Control::Evaluate(a), &Instruction::Eval(b)) if a == b => {
                let allocated = self.allocated(upper.state.site, a).iter().map(|it| it.var);
                let introduced = self.introduced[a.index()].into_iter().flatten().copied();
                let atoms = allocated.chain(introduced).map(Into::into);
                let mut atoms = atoms.chain(self.code.program[a].atoms());
                let same = atoms.all(|it| self.value(&above.value(it), &below.value(it)));
                return require(same, "the environments agree");
            }
            (Control::Evaluate(expr), Instruction::Enter) => {
                let atom = self.code.program[*expr].as_atom();
                atom.is_some_and(|atom| self.value(&above.value(atom), &lower.value))
            }
            (Control::Variable(value), Instruction::Enter)
            | (Control::Thrown(value), Instruction::Unwind) => self.value(value, &lower.value),
            (Control::Apply(result), Instruction::Return) => match (result, &lower.result) {
                (Normal::Literal(a), Normal::Literal(b)) => self.value(a, b),
                (Normal::Data(c, a), Normal::Data(d, b)) => c == d && self.values(a, b),
                _ => false,
            },
            (Control::Halted, Instruction::Halted) => true,
            _ => false,
        };
        require(same, "both machines have the same expression or result")
    }

    /// The bindings of `previous`, if it is the `let` whose body is `current`.
    fn allocated(&self, previous: ExprId, current: ExprId) -> &'c [Binding] {
        match &self.code.program[previous] {
            Expr::Let { bindings, body, .. } if *body == current => bindings,
            _ => &[],
        }
    }

    /// Definition 5, for the pending pairs and all new pairs that they lead to.
    fn heaps(&mut self, upper: &Configuration, lower: &Configuration) -> Result<(), Clause> {
        while let Some((above, below)) = self.pending.pop() {
            let similar = match (&upper.heap[above], &lower.heap[below]) {
                (Object::Lambda(a), Object::Lambda(b)) | (Object::Thunk(a), Object::Thunk(b)) => {
                    std::ptr::eq(a.form, b.form) && self.values(&a.values, &b.values)
                }
                (Object::Evaluated(a), Object::Evaluated(b)) => self.value(a, b),
                (Object::Cell(a), Object::Cell(b)) => {
                    let mut places = a.written().chain(b.written());
                    a.length == b.length
                        && self.value(&a.initial, &b.initial)
                        && places.all(|place| self.value(a.get(place), b.get(place)))
                }
                (Object::Hole, Object::Hole) => true,
                _ => false,
            };
            if !similar {
                let name = format!("{}@{}", upper.heap.name(above), above.index());
                return Err(format!("the heaps are similar at {name}").into());
            }
        }
        Ok(())
    }

    /// Compares the place of a cell that the upper machine wrote last, unless that is collected.
    fn stored(&mut self, upper: &Configuration, lower: &Configuration) -> bool {
        if let Some((above, place)) = upper.heap.stored
            && let Some(below) = self.lower_of[above.index()]
            && self.upper_of[below.index()] == Some(above)
            && let (Object::Cell(a), Object::Cell(b)) = (&upper.heap[above], &lower.heap[below])
        {
            return self.value(a.get(place), b.get(place));
        }
        true
    }

    /// Has the object at an address of the lower heap compared, or unpairs it if it is free.
    fn revisit(&mut self, lower: &Configuration, address: Address) {
        let partner = &mut self.upper_of[address.index()];
        partner.take_if(|_| matches!(lower.heap[address], Object::Free));
        self.pending.extend(partner.map(|upper| (upper, address)));
    }
}

impl<'c> Refinement for Similarity<'c> {
    type Upper = Dcps<'c>;
    type Lower = Stg<'c>;

    /// Undoes the merging of rules in section 4.5.1.
    fn lags(
        &mut self,
        rule: stg::Rule,
        taken: &[dcps::Rule],
        _: &Dcps,
        lower: &Stg,
    ) -> Result<bool, Clause> {
        use {dcps::Rule as D, stg::Rule as S};
        let expected: &[D] = match rule {
            S::Accum if self.code.program[lower.state.site].as_atom().is_some() => &[],
            S::App4Con => match lower.result {
                Normal::Literal(_) => &[D::App4, D::Lit],
                _ => &[D::App4, D::Con],
            },
            S::App1App5 => &[D::App1, D::App5],
            S::App1Match => &[D::App1, D::Match],
            S::App1Catch => &[D::App1, D::CatchApp],
            S::App1Halt => &[D::App1, D::Halt],
            S::HaltCon => &[D::Halt],
            S::Accum => &[D::Accum],
            S::App25 => &[D::App25],
            S::Letrec => &[D::Letrec],
            S::Case => &[D::Case],
            S::Con => &[D::Con],
            S::Match => &[D::Match],
            S::App45 => &[D::App45],
            S::Lit => &[D::Lit],
            S::Prim => &[D::Prim],
            S::Raise => &[D::Raise],
            S::Catch => &[D::Catch],
            S::CatchCon => &[D::CatchCon],
            S::Handle => &[D::Handle],
            S::UpdateRaise => &[D::UpdateRaise],
            S::CaseRaise => &[D::CaseRaise],
        };
        if !expected.starts_with(taken) {
            return Err(format!("{rule:?} stands for {expected:?}, not for {taken:?}").into());
        }
        Ok(taken.len() < expected.len())
    }

    fn relate(&mut self, upper: &Dcps, lower: &Stg) -> Result<(), Clause> {
        let (above, below) = (&upper.state, &lower.state);
        self.lower_of.resize(above.heap.extent(), None);
        self.upper_of.resize(below.heap.extent(), None);
        let stacks = (&*above.stack, &*below.stack);
        let arguments = (&*above.arguments.items, &*below.arguments.items);
        let fields = (&*above.printing.pending, &*below.printing.pending);
        let (size, before) = (below.heap.extent() + self.full_cost, self.compared);
        self.steps_since_all += 1;
        let all =
            self.steps_since_all * 4 >= size || self.collections < lower.collector.collections;
        if all {
            // The step may have reused an address that it freed, which this pairs anew.
            self.control(upper, lower)?;
            (self.steps_since_all, self.collections) = (0, lower.collector.collections);
            (0..below.heap.extent()).for_each(|index| self.revisit(below, Address::new(index)));
        }
        self.control(upper, lower)?;
        let count = |few| if all { usize::MAX } else { few };
        let same = self.top(arguments, count(TOP), |it, a, b| it.value(&a.0, &b.0));
        let same = same && above.arguments.fence == below.arguments.fence;
        require(same, "the same arguments wait")?;
        require(self.top(stacks, count(1), Self::frame), "the stacks agree")?;
        let same = self.top(fields, count(1), |it, a, b| {
            a.1 == b.1 && it.value(&a.0, &b.0)
        });
        require(same, "the same fields are still to be printed")?;
        let written = [
            self.lower_of[above.heap.written.index()],
            Some(below.heap.written),
        ];
        (written.into_iter().flatten()).for_each(|address| self.revisit(below, address));
        require(self.stored(above, below), "the cells hold the same")?;
        self.heaps(above, below)?;
        if all {
            self.full_cost = self.compared - before + stacks.1.len();
        }
        Ok(())
    }

    /// The STG machine may get stuck halfway through a merged rule.
    fn is_silent(&self, rule: dcps::Rule) -> bool {
        rule == dcps::Rule::App1
    }
}
