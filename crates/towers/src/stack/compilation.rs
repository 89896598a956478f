//! The relation between `continuation` and `bytecode`: the lower state is the upper one, compiled.
//!
//! An environment is a display without its names. A continuation, as far as its first `return`, is
//! the current code and local stack; the rest of it is the machine's κ.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use super::bytecode::{self as lower, BytecodeMachine, Extension};
use super::compiler::{Bytecode, Code, Instruction};
use super::continuation::{self as upper, Awaits, Control, Semantics};
use super::require;
use crate::{Clause, Refinement, Rules};

/// A part of the relation, between structures that never change.
#[derive(Clone)]
enum Claim {
    Environment(upper::Environment, lower::Display),
    Continuation(
        upper::Continuation,
        lower::Display,
        lower::Locals,
        lower::Continuation,
    ),
}

impl Claim {
    fn identity(&self) -> [usize; 4] {
        match self {
            Claim::Environment(above, u) => [above.identity(), u.identity(), usize::MAX, 0],
            Claim::Continuation(above, u, locals, below) => [
                above.identity(),
                u.identity(),
                locals.identity(),
                below.identity(),
            ],
        }
    }
}

#[derive(Default)]
pub(super) struct Compilation<'c> {
    /// Keeping a claim keeps its structures, so their identities are not reused.
    known: FxHashMap<[usize; 4], Claim>,
    /// How many claims the whole state needed, when they were last all forgotten.
    live: usize,
    pending: Vec<Claim>,
    machines: PhantomData<&'c ()>,
}

const VALUE: &str = "each value on the machine is the compiled value of the semantics";
const ENVIRONMENT: &str = "the display holds the values of the environment, in order";
const LOCALS: &str = "the local stack holds the values that the continuation has kept";
const CONTINUATION: &str = "the machine's continuation is the rest of the semantics' continuation";
const CODE: &str = "the code is that of the expression and the continuation";

/// Whether `code` is what the compiler made of the first frame of `continuation`.
fn resumes(bytecode: &Bytecode, continuation: &upper::Continuation, code: Code) -> bool {
    let (is_rts, origin) = (
        matches!(bytecode[code], Instruction::Rts),
        bytecode.origin(code),
    );
    let Some((frame, _)) = continuation.split() else {
        return is_rts && origin == bytecode.program.root();
    };
    match frame.awaits {
        Awaits::Left(_, next, _) | Awaits::Operator(next, _) | Awaits::Thrown(next, _) => {
            code == bytecode.entry(next)
        }
        Awaits::Result => is_rts && origin == frame.node,
        _ => !is_rts && origin == frame.node,
    }
}

impl Compilation<'_> {
    fn value(
        &mut self,
        bytecode: &Bytecode,
        above: &upper::Value,
        below: &lower::Value,
    ) -> Result<(), Clause> {
        match (above, below) {
            (upper::Value::Integer(above), lower::Value::Integer(below)) if above == below => {}
            (upper::Value::Procedure(above), lower::Value::Closure(display, body))
                if *body == bytecode.entry(above.body) =>
            {
                (self.pending).push(Claim::Environment(
                    above.environment.clone(),
                    display.clone(),
                ));
            }
            (upper::Value::Continuation(above), lower::Value::Continuation(below)) => {
                self.saved(bytecode, above, below)?;
            }
            _ => return Err(VALUE.into()),
        }
        Ok(())
    }

    fn saved(
        &mut self,
        bytecode: &Bytecode,
        above: &upper::Continuation,
        below: &lower::Continuation,
    ) -> Result<(), Clause> {
        let parts = below
            .split()
            .filter(|(saved, _)| resumes(bytecode, above, saved.code));
        let (saved, rest) = parts.ok_or(CONTINUATION)?;
        let (display, locals) = (saved.display.clone(), saved.locals.clone());
        (self.pending).push(Claim::Continuation(
            above.clone(),
            display,
            locals,
            rest.clone(),
        ));
        Ok(())
    }

    /// Relates `value` to the top of `locals`, and gives the rest.
    fn top(
        &mut self,
        bytecode: &Bytecode,
        value: &upper::Value,
        locals: &lower::Locals,
    ) -> Result<lower::Locals, Clause> {
        let (top, rest) = locals.split().ok_or(LOCALS)?;
        self.value(bytecode, value, top)?;
        Ok(rest.clone())
    }

    /// Tests the outermost part of `claim`, and leaves the others pending.
    fn unfold(&mut self, bytecode: &Bytecode, claim: &Claim) -> Result<(), Clause> {
        match claim {
            Claim::Environment(environment, display) => {
                let Some((Extension(first, second), display)) = display.split() else {
                    return require(environment.is_empty(), ENVIRONMENT);
                };
                let mut environment = environment;
                for below in std::iter::once(first).chain(second) {
                    let ((_, above), rest) = environment.split().ok_or(ENVIRONMENT)?;
                    self.value(bytecode, above, below)?;
                    environment = rest;
                }
                (self.pending).push(Claim::Environment(environment.clone(), display.clone()));
            }
            Claim::Continuation(above, display, locals, below) => {
                let Some((frame, rest)) = above.split() else {
                    require(locals.is_empty(), LOCALS)?;
                    return require(below.is_empty(), CONTINUATION);
                };
                let locals = match &frame.awaits {
                    Awaits::Result => {
                        require(locals.is_empty(), LOCALS)?;
                        return self.saved(bytecode, rest, below);
                    }
                    Awaits::Left(.., environment)
                    | Awaits::Test(.., environment)
                    | Awaits::Operator(_, environment)
                    | Awaits::Thrown(_, environment) => {
                        (self.pending)
                            .push(Claim::Environment(environment.clone(), display.clone()));
                        locals.clone()
                    }
                    Awaits::Right(_, kept) | Awaits::Operand(kept) | Awaits::Target(kept) => {
                        self.top(bytecode, kept, locals)?
                    }
                };
                let (display, below) = (display.clone(), below.clone());
                (self.pending).push(Claim::Continuation(rest.clone(), display, locals, below));
            }
        }
        Ok(())
    }
}

impl<'c> Refinement for Compilation<'c> {
    type Upper = Semantics<'c>;
    type Lower = BytecodeMachine<'c>;

    /// The semantics first finds the next operand, which the compiler did beforehand.
    fn lags(
        &mut self,
        rule: lower::Rule,
        taken: &[upper::Rule],
        _: &Semantics,
        _: &BytecodeMachine,
    ) -> Result<bool, Clause> {
        use upper::Rule::*;
        let Some(&last) = taken.last() else {
            return Ok(true);
        };
        let instruction = match last {
            EvalLeft | EvalRight | EvalTest | EvalOperator | EvalOperand | EvalThrown
            | EvalTarget => return Ok(true),
            Constant => lower::Rule::Const,
            Lookup => lower::Rule::Fetch,
            Procedure => lower::Rule::Close,
            Capture => lower::Rule::SaveCont,
            Operate => lower::Rule::Operate,
            Choose => lower::Rule::Brz,
            Call => lower::Rule::Jsr,
            Return => lower::Rule::Rts,
            Resume => lower::Rule::Throw,
        };
        let (above, below) = (last.rule().name, instruction.rule().name);
        match rule == instruction {
            true => Ok(false),
            false => Err(format!("the semantics' step {above} is the instruction {below}").into()),
        }
    }

    fn relate(&mut self, upper: &Semantics, lower: &BytecodeMachine) -> Result<(), Clause> {
        // Starting afresh costs as much as the live state, so it waits until as much has died.
        let afresh = self.known.len() > 2 * self.live + 1000;
        if afresh {
            self.known.clear();
        }
        let (bytecode, display) = (lower.bytecode, lower.display.clone());
        let locals = match &upper.control {
            Control::Eval(node, environment) => {
                require(lower.code == bytecode.entry(*node), CODE)?;
                (self.pending).push(Claim::Environment(environment.clone(), display.clone()));
                lower.locals.clone()
            }
            Control::Give(value) => {
                require(resumes(bytecode, &upper.continuation, lower.code), CODE)?;
                self.top(bytecode, value, &lower.locals)?
            }
        };
        let (above, below) = (upper.continuation.clone(), lower.continuation.clone());
        (self.pending).push(Claim::Continuation(above, display, locals, below));
        while let Some(claim) = self.pending.pop() {
            if !self.known.contains_key(&claim.identity()) {
                self.unfold(bytecode, &claim)?;
                self.known.insert(claim.identity(), claim);
            }
        }
        if afresh {
            self.live = self.known.len();
        }
        Ok(())
    }
}
