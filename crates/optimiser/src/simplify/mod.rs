//! The simplifier: beta reduction, inlining, specialisation, and the rules for `case`.
//!
//! An expression is simplified in its context: the arguments that it is applied to, and the `case`s
//! that wait for it. A binding waits until it is used. Then it is moved to its only use, or
//! simplified where it stands so that its uses can see what it is; one that is never used is never
//! looked at. So a round is linear in the code that is reached, plus its growth.

mod binding;
mod case;
mod facts;
mod failure;
mod inline;

use lamella_source::{Span, deeper};
use lamella_stg::{Atom, Constant, Expr, ExprId, Form, Primitive, Program, Rep, Var};
use rustc_hash::FxHashMap;

use self::binding::Group;
use self::case::{Frame, Label};
use self::facts::{Facts, Place};
use crate::Promise;
use crate::usage::Census;
use crate::values::Values;

/// One round. `growth` is how many nodes copies may still add.
pub fn run(program: &mut Program, root: ExprId, promise: Promise, growth: &mut usize) -> bool {
    let census = Census::new(program, root);
    let mut all = census.exprs.iter().flat_map(|&id| program[id].bindings());
    let passes_by_name =
        all.any(|it| program.form(it) == Form::ByName && census.of(it.var).escapes);
    let values = (promise == Promise::Pure).then(|| Values::new(program, &census));
    let facts = Facts::new(program, &census, values.as_ref());
    let (bindings, body) = crate::take_root(program, root);
    let mut it = Simplifier {
        facts,
        program,
        promise,
        passes_by_name,
        growth,
        groups: Vec::new(),
        labels: FxHashMap::default(),
        specialisations: FxHashMap::default(),
        spare: Vec::new(),
        changed: false,
    };
    it.find_failures(&bindings);
    it.open(true, bindings, Place::default());
    let body = it.simplify(body, Context::default(), Place::default());
    let bindings = it.needed(ROOT);
    crate::put_root(it.program, root, bindings, body);
    it.changed
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct GroupId(u32);

const ROOT: GroupId = GroupId(0);

struct Simplifier<'p> {
    program: &'p mut Program,
    facts: Facts,
    promise: Promise,
    /// Whether a variable of unknown origin may be a by-name thunk.
    passes_by_name: bool,
    growth: &'p mut usize,
    groups: Vec<Group>,
    /// The join points whose targets take the place of their jumps.
    labels: FxHashMap<Var, Label>,
    /// By function, and the dictionary for each of its first parameters that has one.
    specialisations: FxHashMap<(Var, Vec<Option<Var>>), Var>,
    /// Places in the arena whose expressions have been taken.
    spare: Vec<ExprId>,
    changed: bool,
}

/// What a value is applied to, the first argument last. Each holds one of its variable's uses.
#[derive(Clone)]
struct Arguments {
    atoms: Vec<Atom>,
    /// The application that they come from.
    span: Span,
}

impl Default for Arguments {
    fn default() -> Arguments {
        let (atoms, span) = (Vec::new(), Span::NONE);
        Arguments { atoms, span }
    }
}

/// What happens to a value: it is applied, and then goes to each frame, the last first.
#[derive(Default)]
struct Context {
    arguments: Arguments,
    frames: Vec<Frame>,
}

/// Straight-line code under construction: some `let`s and what ends them.
struct Block {
    /// The outermost first.
    groups: Vec<GroupId>,
    context: Context,
    place: Place,
}

/// The end of a block. The first two are not output yet, and hold their uses.
enum End {
    Atom(Atom, Span),
    Construct(Expr, Span),
    Code(ExprId),
}

/// How a block goes on.
enum Step {
    Enter(ExprId),
    End(End),
}

impl Simplifier<'_> {
    fn take(&mut self, id: ExprId) -> Expr {
        self.spare.push(id);
        self.program.take(id)
    }

    fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        let Some(id) = self.spare.pop() else {
            return self.program.add(expr, span);
        };
        self.program.replace(id, expr, span);
        id
    }

    fn code(&mut self, expr: Expr, span: Span) -> Step {
        Step::End(End::Code(self.add(expr, span)))
    }

    /// A new variable like `model`.
    fn fresh(&mut self, model: Var) -> Var {
        let var = self.program.var(self.program[model]);
        self.facts.extend(self.program);
        var
    }

    fn simplify(&mut self, id: ExprId, context: Context, place: Place) -> ExprId {
        let groups = Vec::new();
        let mut block = Block {
            groups,
            context,
            place,
        };
        let end = self.run(id, &mut block);
        self.finish(end, block)
    }

    fn finish(&mut self, end: End, mut block: Block) -> ExprId {
        let body = self.commit(end, &mut block);
        (block.groups.into_iter()).rfold(body, |body, group| self.close(group, body))
    }

    fn commit(&mut self, end: End, block: &mut Block) -> ExprId {
        let (expr, span) = match end {
            End::Code(id) => return id,
            End::Atom(atom, span) => (Expr::atom(self.emit(atom, Some(block))), span),
            End::Construct(mut expr, span) => {
                self.emit_operands(&mut expr, Some(block));
                (expr, span)
            }
        };
        self.add(expr, span)
    }

    fn emit_operands(&mut self, expr: &mut Expr, mut block: Option<&mut Block>) {
        if let Expr::Construct { fields: atoms, .. }
        | Expr::Primitive {
            operands: atoms, ..
        }
        | Expr::Jump {
            arguments: atoms, ..
        } = expr
        {
            (atoms.iter_mut()).for_each(|atom| *atom = self.emit(*atom, block.as_deref_mut()));
        }
    }

    fn emit_arguments(&mut self, count: usize, block: &mut Block) -> Box<[Atom]> {
        let atoms = &mut block.context.arguments.atoms;
        let atoms = atoms.split_off(atoms.len() - count).into_iter().rev();
        atoms.map(|atom| self.emit(atom, Some(block))).collect()
    }

    /// Simplifies an expression and all of the block's context.
    fn run(&mut self, id: ExprId, block: &mut Block) -> End {
        deeper(|| {
            let mut step = Step::Enter(id);
            loop {
                step = match step {
                    Step::Enter(id) => self.step(id, block),
                    Step::End(end) if !block.context.arguments.atoms.is_empty() => {
                        self.apply_result(end, block)
                    }
                    Step::End(end) => match block.context.frames.pop() {
                        Some(frame) => self.scrutinise(end, frame, block),
                        None => return end,
                    },
                };
            }
        })
    }

    /// `case end of f -> f arguments`
    fn apply_result(&mut self, end: End, block: &mut Block) -> Step {
        let (function, span) = (self.commit(end, block), block.context.arguments.span);
        let value = self.program.word("f", span);
        self.facts.extend(self.program);
        let arguments = self.emit_arguments(block.context.arguments.atoms.len(), block);
        let call = self.add(Expr::apply(value, arguments), span);
        self.code(Expr::sequence(function, value, call), span)
    }

    fn step(&mut self, id: ExprId, block: &mut Block) -> Step {
        let span = self.program.span(id);
        match self.take(id) {
            Expr::Apply {
                function,
                arguments,
            } => {
                let pending = &mut block.context.arguments;
                pending.atoms.extend(arguments.iter().rev());
                if !arguments.is_empty() {
                    pending.span = span;
                }
                self.call(function, span, block)
            }
            Expr::Let {
                recursive,
                bindings,
                body,
            } => {
                block
                    .groups
                    .push(self.open(recursive, bindings.into(), block.place));
                Step::Enter(body)
            }
            expr @ Expr::Construct { .. } => Step::End(End::Construct(expr, span)),
            mut expr @ Expr::Primitive { .. } => {
                self.emit_operands(&mut expr, Some(block));
                if self.promise == Promise::Pure
                    && matches!(
                        expr,
                        Expr::Primitive {
                            primitive: Primitive::Raise,
                            ..
                        }
                    )
                {
                    block.context = Context::default();
                }
                match self.fold(&expr) {
                    Some(literal) => Step::End(End::Atom(Atom::Literal(literal), span)),
                    None => self.code(expr, span),
                }
            }
            expr @ Expr::Case { .. } => self.push_frame(expr, span, block),
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => self.join(label, parameters, target, body, block),
            Expr::Jump { label, arguments } => self.jump(label, arguments, block),
        }
    }

    /// The value of a pure primitive on literals, unless that might be large.
    fn fold(&mut self, expr: &Expr) -> Option<lamella_stg::Literal> {
        let Expr::Primitive {
            primitive,
            operands,
        } = expr
        else {
            return None;
        };
        let constant = |atom: &Atom| match *atom {
            Atom::Literal(literal) => Some(&self.program[literal]),
            Atom::Var(_) => None,
        };
        let (left, right) = (constant(operands.first()?)?, constant(operands.last()?)?);
        let bits = |constant: &Constant| match *constant {
            Constant::Integer(ref value) => i64::try_from(value).ok().map(|it| it as u64),
            Constant::Int(value) => Some(value as u64),
            Constant::Double(bits) => Some(bits),
        };
        let (x, y) = (bits(left)?, bits(right)?);
        let result = match (*primitive, left, right) {
            (Primitive::ShiftLeft, ..) if y > 64 => return None,
            (Primitive::IntegerToInt, ..) => Constant::Int(x as i64),
            (Primitive::IntToInteger, ..) => Constant::Integer((x as i64).into()),
            (_, Constant::Integer(x), Constant::Integer(y)) => {
                Constant::Integer(primitive.arithmetic(x, y)?)
            }
            _ if primitive.result() == Rep::Int => Constant::Int(primitive.raw(x, y)? as i64),
            _ => Constant::Double(
                primitive
                    .raw(x, y)
                    .filter(|&it| f64::from_bits(it).is_finite())?,
            ),
        };
        Some(self.program.literal(result))
    }
}
