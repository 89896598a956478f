//! Runs the body of one closure straight from the STG, up to its next call.
//!
//! Variables are unique, so each has one place, in `image.values`. Those that outlive a call are
//! saved in a continuation on the heap, which the bridge keeps in its frame. Nothing is collected
//! while variables are in use.

use lamella_stg::{
    Alternative, Atom, Captures, Constant, Expr, ExprId, Fault, Pattern, Primitive, Program, Rep,
    Var,
};

use super::calls::Action;
use super::machine::{Machine, Stop};
use crate::error::{Error, Locate};
use crate::image::{Role, word_integer};
use crate::memory::Register;
use crate::memory::object::{Kind, MAX_ARGUMENTS, Word, tag};

/// What the interpreter does next.
enum Next {
    Run(ExprId),
    /// Give a value to the continuation.
    Return(Word),
    Leave(Action),
}

fn parts(program: &Program, case: ExprId) -> (Var, &[Alternative], Option<ExprId>) {
    match &program[case] {
        Expr::Case {
            binder,
            alternatives,
            default,
            ..
        } => (*binder, alternatives, *default),
        _ => unreachable!("only a case has branches"),
    }
}

impl Machine<'_> {
    pub fn interpret(&mut self, body: ExprId) -> Result<Action, Stop> {
        self.drive(Next::Run(body))
    }

    /// Gives a value to the continuation.
    pub fn resume(&mut self, value: Word) -> Result<Action, Stop> {
        self.drive(Next::Return(value))
    }

    fn drive(&mut self, mut next: Next) -> Result<Action, Stop> {
        loop {
            next = match next {
                Next::Run(id) => self.run(id)?,
                Next::Return(value) => self.deliver(value)?,
                Next::Leave(action) => return Ok(action),
            };
        }
    }

    fn run(&mut self, id: ExprId) -> Result<Next, Stop> {
        let program = self.image.program;
        Ok(match &program[id] {
            Expr::Apply {
                function,
                arguments,
            } => return self.application(id, *function, arguments),
            Expr::Construct {
                constructor,
                fields,
            } => {
                let constant = self.image.constructors[constructor.index()].constant;
                Next::Return(constant.unwrap_or_else(|| {
                    let object = self.registers.allocate(1 + fields.len());
                    self.image.fill_constructor(object, *constructor, fields);
                    Word::tagged(object, tag::CONSTRUCTOR)
                }))
            }
            Expr::Primitive {
                primitive,
                operands,
            } => {
                let operands = self.operands(operands);
                match primitive {
                    Primitive::Catch => {
                        self.registers.set(Register::Site, id.index());
                        self.protect(operands[0], operands[1])
                    }
                    _ if primitive.evaluates() => {
                        let content = self.primitive(*primitive, id, operands)?;
                        return self.evaluate(content);
                    }
                    _ => Next::Return(self.primitive(*primitive, id, operands)?),
                }
            }
            Expr::Let { bindings, body, .. } => {
                for binding in bindings {
                    let (words, tag) = self.image.size_and_tag(binding);
                    let object = self.registers.allocate(words);
                    self.image.values[binding.var.index()] = Word::tagged(object, tag);
                }
                bindings.iter().for_each(|binding| self.image.fill(binding));
                Next::Run(*body)
            }
            Expr::Case {
                scrutinee, binder, ..
            } => return self.case(id, *scrutinee, *binder),
            Expr::Join { body, .. } => Next::Run(*body),
            Expr::Jump { label, arguments } => {
                let Role::Label(parameters, target) = self.image.roles[label.index()] else {
                    unreachable!("the checker lets only labels be jumped to");
                };
                // A join point is not recursive, so no argument is one of its parameters.
                for (parameter, &argument) in parameters.iter().zip(arguments) {
                    self.image.values[parameter.index()] = self.image.atom(argument);
                }
                Next::Run(target)
            }
        })
    }

    fn operands(&self, operands: &[Atom]) -> [Word; 3] {
        [0, 1, 2].map(|at| (operands.get(at)).map_or(Word::ZERO, |&atom| self.image.atom(atom)))
    }

    /// Starts a `catch#` from the bridge, so that a loop of them does not nest Rust's frames.
    fn protect(&mut self, body: Word, handler: Word) -> Next {
        self.registers.set_argument(0, body);
        self.registers.set_argument(1, handler);
        Next::Leave(self.transfer(self.compiler.stubs.catch))
    }

    fn evaluate(&mut self, word: Word) -> Result<Next, Stop> {
        match word.resolved() {
            value if value.is_evaluated() => Ok(Next::Return(value)),
            thunk => self.call(thunk, &[]).map(Next::Leave),
        }
    }

    fn application(&mut self, id: ExprId, head: Atom, atoms: &[Atom]) -> Result<Next, Stop> {
        let function = self.image.atom(head);
        if self.image.program.rep(head) != Rep::Word {
            return Ok(Next::Return(function));
        }
        if atoms.is_empty() {
            return self.evaluate(function);
        }
        self.registers.set(Register::Site, id.index());
        self.arguments.clear();
        (self.arguments).extend(atoms.iter().map(|&atom| self.image.atom(atom)));
        // A call this wide may have raw arguments, which cannot wait in the heap.
        if atoms.len() > MAX_ARGUMENTS
            && let Some(binding) = head.var().and_then(|var| self.image.binding(var))
            && binding.parameters.len() == atoms.len()
        {
            let function = self.poll_call(function)?;
            return Ok(Next::Run(self.bind(binding, function)?));
        }
        let arguments = std::mem::take(&mut self.arguments);
        let action = self.call(function.resolved(), &arguments);
        self.arguments = arguments;
        action.map(Next::Leave)
    }

    fn case(&mut self, id: ExprId, scrutinee: ExprId, binder: Var) -> Result<Next, Stop> {
        let expr = &self.image.program[scrutinee];
        if let Expr::Primitive {
            primitive,
            operands,
        } = expr
            && !Captures::suspends(expr)
        {
            let operands = self.operands(operands);
            let value = self.primitive(*primitive, scrutinee, operands)?;
            return Ok(self.select(id, value)?);
        }
        let info = self.image.branches_info(id, binder);
        let object = self.registers.allocate(info.shape.words as usize);
        object.set(0, info.header());
        object.set(1, self.continuation().0);
        self.image.save(binder, object.word(2));
        (self.registers).set(Register::Continuation, object.0 | tag::BOXED);
        Ok(Next::Run(scrutinee))
    }

    fn deliver(&mut self, value: Word) -> Result<Next, Stop> {
        let continuation = self.continuation();
        if continuation == Word::ZERO {
            self.registers.set_argument(0, value);
            return Ok(Next::Leave(Action::Return));
        }
        (self.registers).set(Register::Continuation, continuation.field(0).0);
        match continuation.kind() {
            Kind::Branches(case) => {
                let (binder, ..) = parts(self.image.program, case);
                self.image.restore(binder, continuation.object().word(2));
                Ok(self.select(case, value)?)
            }
            Kind::Arguments(count) => {
                let site = continuation.field(1).as_small().unwrap_or_default();
                self.registers.set(Register::Site, site as usize);
                let mut arguments = [Word::ZERO; MAX_ARGUMENTS];
                let arguments = &mut arguments[..count.into()];
                (arguments.iter_mut().zip(2..)).for_each(|(it, at)| *it = continuation.field(at));
                self.call(value, arguments).map(Next::Leave)
            }
            _ => unreachable!("continuations are of two kinds"),
        }
    }

    /// Takes the branch of a `case` for its value.
    fn select(&mut self, case: ExprId, value: Word) -> Result<Next, Error> {
        let program = self.image.program;
        let (binder, alternatives, _) = parts(program, case);
        self.image.values[binder.index()] = value;
        for Alternative { pattern, body } in alternatives {
            match pattern {
                Pattern::Constructor(constructor, variables) => {
                    if value.kind() == Kind::Constructor(*constructor) {
                        let places = &self.image.constructors[constructor.index()].fields;
                        for (variable, &place) in variables.iter().zip(places) {
                            self.image.values[variable.index()] = value.field(place);
                        }
                        return Ok(Next::Run(*body));
                    }
                }
                Pattern::Literal(literal) => {
                    if value == self.image.literals[literal.index()]
                        || matches!(&program[*literal], Constant::Integer(big)
                            if value.tag() == tag::BOXED && word_integer(value).as_ref() == Some(big))
                    {
                        return Ok(Next::Run(*body));
                    }
                }
            }
        }
        self.default_branch(case, value).map(Next::Run)
    }

    /// The branch for a value that no pattern matches, if the value is of the patterns' kind.
    pub fn default_branch(&self, case: ExprId, value: Word) -> Result<ExprId, Error> {
        let program = self.image.program;
        let (binder, alternatives, default) = parts(program, case);
        let stuck = |fault: Fault| fault.at(program.span(case));
        if program[binder].rep != Rep::Word {
            let found = || format!("the raw value {}", value.0 as i64);
            return default.ok_or_else(|| stuck(Fault::NoMatch(found())));
        }
        for Alternative { pattern, .. } in alternatives {
            let fault = match (pattern, value.kind()) {
                (Pattern::Literal(_), Kind::Integer) => break,
                (Pattern::Literal(_), _) => Fault::NotAnInteger(self.describe(value)),
                (Pattern::Constructor(expected, fields), Kind::Constructor(found)) => {
                    if program[*expected].name != program[found].name {
                        continue;
                    }
                    let name = program.constructor_name(found).to_owned();
                    match (fields.len(), program[found].fields.len()) {
                        (pattern, value) if pattern == value => Fault::FieldReps { name },
                        (pattern, value) => Fault::FieldCount {
                            name,
                            pattern,
                            value,
                        },
                    }
                }
                (Pattern::Constructor(..), _) => Fault::NotAConstructor(self.describe(value)),
            };
            return Err(stuck(fault));
        }
        default.ok_or_else(|| stuck(Fault::NoMatch(self.describe(value))))
    }
}
