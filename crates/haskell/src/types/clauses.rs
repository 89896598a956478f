//! What is made of patterns and statements: functions, `case`, guards, qualifiers and `do`.

use lamella_source::Span;

use super::elaborate::clause;
use super::explain::{Cause, Reason, Subject};
use super::solve::EvidenceId;
use super::store::{Node, Type, Variable};
use super::unify::Expected;
use super::{Checker, Result, known};
use crate::core::{self, ExpressionId, PatternId};
use crate::name::{Local, Name, Symbol};
use crate::rename::resolved::{Body, Clause, Expression, Statement};
use crate::symbol;

/// A statement of a `do` block, which waits for the code of those after it.
enum Step {
    Then(ExpressionId),
    /// With the evidence for `MonadFail`, if the pattern can fail.
    Bind(PatternId, ExpressionId, Option<EvidenceId>),
    Let(Vec<core::Group>),
}

impl Checker<'_, '_> {
    pub fn function(&mut self, name: Symbol, of: &[Clause], ty: Expected) -> Result<ExpressionId> {
        self.equations(of[0].span.to(of[of.len() - 1].span), Some(name), of, ty)
    }

    /// The equations of a function or, with no name, of a lambda.
    pub fn equations(
        &mut self,
        span: Span,
        name: Option<Symbol>,
        clauses: &[Clause],
        expected: Expected,
    ) -> Result<ExpressionId> {
        let (outside, patterns) = (self.depth(), &clauses[0].patterns);
        let (mut result, mut parameters, mut dictionaries) = (expected, Vec::new(), Vec::new());
        for (position, pattern) in patterns.iter().enumerate() {
            // A quantifier or a context may stand to the right of an arrow.
            if self.store.is_polymorphic(result.ty) {
                let locals;
                (locals, result.ty) = self.skolemise(result, &[])?;
                dictionaries.push((position, locals));
            }
            let Some((from, to)) = self.split_function(result.ty) else {
                let span = pattern.span.to(patterns[patterns.len() - 1].span);
                return Err(self.too_many_patterns(span, name, patterns.len(), expected));
            };
            parameters.push(from.because(expected.reason));
            result.ty = to;
        }
        let clauses = self.clauses(clauses, &parameters, result)?;
        self.return_to(outside)?;
        let message = match name {
            Some(name) if patterns.is_empty() => format!("Non-exhaustive guards in {name}"),
            Some(name) => format!("Non-exhaustive patterns in function {name}"),
            None => "Non-exhaustive patterns in lambda".to_owned(),
        };
        let function = self.abstraction(span, clauses, &message);
        if let core::Expression::Lambda(parameters, _) = &mut self.core[function] {
            for (position, locals) in dictionaries.into_iter().rev() {
                parameters.splice(position..position, locals);
            }
        }
        Ok(function)
    }

    fn clauses(
        &mut self,
        clauses: &[Clause],
        parameters: &[Expected],
        mut result: Expected,
    ) -> Result<Vec<core::Clause>> {
        let later = self.agreeing(result, Reason::Branches);
        let mut codes = Vec::new();
        for clause in clauses {
            let outside = self.depth();
            let patterns = clause.patterns.iter().zip(parameters);
            let patterns = patterns.map(|(pattern, &ty)| self.pattern(pattern, ty));
            let patterns = patterns.collect::<Result<_>>()?;
            codes.push(self.body(patterns, &clause.body, result)?);
            self.return_to(outside)?;
            result = later;
        }
        Ok(codes)
    }

    pub fn body(
        &mut self,
        patterns: Vec<PatternId>,
        body: &Body,
        mut expected: Expected,
    ) -> Result<core::Clause> {
        let bindings = self.bindings(&body.bindings)?;
        let later = self.agreeing(expected, Reason::Branches);
        let mut branches = Vec::new();
        for branch in &body.branches {
            let outside = self.depth();
            let guards = self.qualifiers(&branch.guards, false)?;
            let result = self.check(&branch.result, expected)?;
            self.return_to(outside)?;
            branches.push(core::Branch { guards, result });
            expected = later;
        }
        Ok(core::Clause {
            patterns,
            bindings,
            branches,
        })
    }

    /// The function that `clauses` define, which fails with `message` if none of them matches.
    pub fn abstraction(
        &mut self,
        span: Span,
        mut clauses: Vec<core::Clause>,
        message: &str,
    ) -> ExpressionId {
        if let [only] = &mut clauses[..]
            && only.branches[0].guards.is_empty()
            && let Some(parameters) = only.patterns.iter().map(|&p| self.plain(p)).collect()
        {
            let groups = std::mem::take(&mut only.bindings);
            let body = self.let_in(span, groups, only.branches[0].result);
            return self.lambda(span, parameters, body);
        }
        let (mut parameters, mut scrutinees) = (Vec::new(), Vec::new());
        for column in 0..clauses[0].patterns.len() {
            let name = clauses.iter().find_map(|c| self.plain(c.patterns[column]));
            let name = name.map_or(symbol!("argument"), |local| local.name);
            let parameter = self.core.supply.fresh(name);
            parameters.push(parameter);
            scrutinees.push(self.variable(span, Name::Local(parameter)));
        }
        let body = core::Expression::Match {
            scrutinees,
            clauses,
            otherwise: self.failure(span, message),
        };
        let body = self.core.expression(span, body);
        self.lambda(span, parameters, body)
    }

    /// The variable that a pattern is, if it is no more than that.
    fn plain(&self, pattern: PatternId) -> Option<Local> {
        match self.core[pattern] {
            core::Pattern::Variable(Name::Local(local)) => Some(local),
            _ => None,
        }
    }

    pub fn case(
        &mut self,
        span: Span,
        scrutinee: &Expression,
        clauses: &[Clause],
        expected: Expected,
    ) -> Result<ExpressionId> {
        let (scrutinee, ty) = self.infer(scrutinee)?;
        let code = core::Expression::Match {
            scrutinees: vec![scrutinee],
            clauses: self.clauses(clauses, &[ty.because(Reason::Scrutinee)], expected)?,
            otherwise: self.failure(span, "Non-exhaustive patterns in case"),
        };
        Ok(self.core.expression(span, code))
    }

    /// Guards, or the qualifiers of a comprehension, whose patterns draw from lists.
    pub fn qualifiers(
        &mut self,
        statements: &[Statement],
        from_lists: bool,
    ) -> Result<Vec<core::Statement>> {
        let each = statements.iter().map(|statement| {
            Ok(match statement {
                Statement::Let(bindings) => core::Statement::Let(self.bindings(bindings)?),
                Statement::Expression(test) => {
                    core::Statement::Test(self.condition(test, Reason::Guard)?)
                }
                Statement::Bind(pattern, source) => {
                    let element = self.unknown();
                    let expected = match from_lists {
                        true => self.store.list(element).because(Reason::Generator),
                        false => element.because(Reason::None),
                    };
                    let source = self.check(source, expected)?;
                    let pattern = self.pattern(pattern, element.because(Reason::Drawn))?;
                    core::Statement::Bind(pattern, source)
                }
            })
        });
        each.collect()
    }

    pub fn do_block(
        &mut self,
        span: Span,
        statements: &[Statement],
        last: &Expression,
        expected: Expected,
    ) -> Result<ExpressionId> {
        let monad = Variable {
            name: symbol!("m"),
            kind: self.store.function(&[Type::STAR], Type::STAR),
            level: self.level(),
        };
        let monad = self.store.add(Node::Unknown(monad));
        // A block of nothing but `let`s needs no monad.
        let (mut evidence, mut last_expected) = (None, expected);
        if (statements.iter()).any(|statement| !matches!(statement, Statement::Let(_))) {
            let result = self.unknown();
            let action = self.store.apply(monad, &[result]);
            last_expected = self.agreeing(expected, Reason::Statement);
            self.expect(span, Subject::Block, action, expected)?;
            evidence = Some(self.want_class(span, Cause::Do, known::monad(), monad));
        }

        let outside = self.depth();
        let steps = statements.iter().map(|each| self.step(each, monad));
        let steps = steps.collect::<Result<Vec<_>>>()?;
        let mut rest = self.check(last, last_expected)?;
        self.return_to(outside)?;

        for step in steps.into_iter().rev() {
            let (start, method, action, next) = match step {
                Step::Let(groups) => {
                    rest = self.let_in(span, groups, rest);
                    continue;
                }
                Step::Then(action) => (self.core.span(action), known::then(), action, rest),
                Step::Bind(pattern, action, fail) => {
                    let next = self.continuation(pattern, rest, fail);
                    (self.core.pattern_span(pattern), known::bind(), action, next)
                }
            };
            let span = start.to(last.span);
            let evidence = evidence.expect("a block with an action has a monad");
            let method = self.method(span, method, evidence);
            rest = self.apply(span, method, vec![action, next]);
        }
        Ok(rest)
    }

    fn step(&mut self, statement: &Statement, monad: Type) -> Result<Step> {
        let (pattern, action) = match statement {
            Statement::Let(bindings) => return Ok(Step::Let(self.bindings(bindings)?)),
            Statement::Expression(action) => (None, action),
            Statement::Bind(pattern, action) => (Some(pattern), action),
        };
        let result = self.unknown();
        let ty = self.store.apply(monad, &[result]);
        let reason = pattern.map_or(Reason::Statement, |_| Reason::Action);
        let action = self.check(action, ty.because(reason))?;
        let Some(pattern) = pattern else {
            return Ok(Step::Then(action));
        };
        let code = self.pattern(pattern, result.because(Reason::Drawn))?;
        let fail = (self.can_fail(code))
            .then(|| self.want_class(pattern.span, Cause::Failable, known::monad_fail(), monad));
        Ok(Step::Bind(code, action, fail))
    }

    fn continuation(
        &mut self,
        pattern: PatternId,
        rest: ExpressionId,
        fail: Option<EvidenceId>,
    ) -> ExpressionId {
        let (span, clauses) = (self.core.pattern_span(pattern), vec![clause(pattern, rest)]);
        let Some(evidence) = fail else {
            return self.abstraction(span, clauses, "Non-exhaustive patterns in do");
        };
        let message = core::Expression::Place {
            before: "Pattern match failure in do expression at ",
            after: String::new(),
        };
        let message = self.core.expression(span, message);
        let fail = self.method(span, known::fail(), evidence);
        let otherwise = self.apply(span, fail, vec![message]);
        self.matching_function(span, symbol!("result"), clauses, otherwise)
    }

    fn can_fail(&self, pattern: PatternId) -> bool {
        use core::Pattern::*;
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            match &self.core[pattern] {
                Wildcard | Variable(_) | Lazy { .. } => {}
                As(_, inner) | Bang(inner) | View(_, inner) => pending.push(*inner),
                Constructor(constructor, fields) if constructor.family == 1 => {
                    pending.extend(fields);
                }
                Constructor(..) | Literal(_) | Equals { .. } | List(_) => return true,
            }
        }
        false
    }
}
