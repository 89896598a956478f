//! Compiles nested patterns, guards and comprehensions to flat cases, after Wadler, "Efficient
//! Compilation of Pattern-Matching".
//!
//! Rows are cut into runs whose first patterns are of one kind. A run that fails jumps to the next,
//! so no right-hand side is ever copied, and patterns are forced in the Report's order.

use lamella_source::{Span, deeper};
use lamella_stg::{self as stg, Atom, Expr, ExprId, IBig, Primitive, Rep, Var};
use rustc_hash::FxHashMap;

use super::binding::Delayed;
use super::expression::{Block, Lowering, Step};
use super::library_global;
use crate::core::{Clause, ExpressionId, Literal, Pattern, PatternId, Statement};
use crate::name::Global;

/// A pattern, or what remains of one.
#[derive(Clone, Copy)]
enum Part<'a> {
    Whole(PatternId),
    /// The end of a list pattern.
    Items(&'a [PatternId]),
}

/// Makes the code for a row that has matched, given where to go if it fails after all.
type Success<'r, 'l, 'a> = Box<dyn FnOnce(&mut Lowering<'l, 'a>, Var) -> ExprId + 'r>;

struct Row<'r, 'l, 'a> {
    /// The first last, like the values that they are matched with.
    parts: Vec<Part<'a>>,
    /// Lazy patterns that have been passed, to be bound if the row matches.
    lazy: Vec<Delayed>,
    success: Success<'r, 'l, 'a>,
}

/// What a row asks of the first value.
enum Head<'a> {
    Anything,
    /// The name, the size of the family, and the fields.
    Constructor(Global, usize, Vec<Part<'a>>),
    Integer(&'a IBig),
    /// A pattern that needs a run to itself.
    Alone(PatternId),
}

impl<'l, 'a> Lowering<'l, 'a> {
    /// `attempt`, which may jump to the label that it is given, and then goes on with `fallback`.
    fn attempt(
        &mut self,
        span: Span,
        attempt: impl FnOnce(&mut Self, Var) -> ExprId,
        fallback: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        let label = self.var("fail", span);
        let body = deeper(|| attempt(self, label));
        let Some(jumps) = self.jumps.remove(&label) else {
            return body;
        };
        let target = deeper(|| fallback(self));
        if let [only] = jumps[..] {
            self.move_to(only, target);
            return body;
        }
        let join = Expr::Join {
            label,
            parameters: Box::default(),
            target,
            body,
        };
        self.add(join, span)
    }

    /// Puts the expression at `from` in the place of a jump.
    fn move_to(&mut self, place: ExprId, from: ExprId) {
        let (expr, span) = (self.program().take(from), self.program().span(from));
        if let Expr::Jump { label, .. } = &expr
            && let Some(jumps) = self.jumps.get_mut(label)
            && let Some(jump) = jumps.iter_mut().rev().find(|it| **it == from)
        {
            *jump = place;
        }
        self.program().replace(place, expr, span);
    }

    fn fail(&mut self, label: Var) -> ExprId {
        let arguments = Box::default();
        let jump = self.add(Expr::Jump { label, arguments }, Span::NONE);
        self.jumps.entry(label).or_default().push(jump);
        jump
    }

    pub(super) fn clauses(
        &mut self,
        scrutinees: &[ExpressionId],
        clauses: &'a [Clause],
        otherwise: ExpressionId,
        span: Span,
        block: &mut Block,
    ) -> ExprId {
        let values: Vec<_> = scrutinees
            .iter()
            .rev()
            .map(|&it| self.atom(it, block))
            .collect();
        let row = |clause: &'a Clause| Row {
            parts: clause
                .patterns
                .iter()
                .rev()
                .map(|&it| Part::Whole(it))
                .collect(),
            lazy: Vec::new(),
            success: Box::new(move |this: &mut Self, fail| {
                this.right_hand_side(clause, fail, span)
            }),
        };
        let rows = clauses.iter().map(row).collect();
        self.attempt(
            span,
            |this, fail| this.rows(&values, rows, fail, span),
            |this| this.expression(otherwise),
        )
    }

    /// Matches one value with one pattern.
    pub(super) fn single(
        &mut self,
        value: Atom,
        pattern: PatternId,
        span: Span,
        failure: impl FnOnce(&mut Self) -> ExprId,
        success: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        let attempt =
            |this: &mut Self, fail| this.row(value, pattern, fail, span, |this, _| success(this));
        self.attempt(span, attempt, failure)
    }

    fn row(
        &mut self,
        value: Atom,
        pattern: PatternId,
        fail: Var,
        span: Span,
        success: impl FnOnce(&mut Self, Var) -> ExprId,
    ) -> ExprId {
        let row = Row {
            parts: vec![Part::Whole(pattern)],
            lazy: Vec::new(),
            success: Box::new(success),
        };
        self.rows(&[value], vec![row], fail, span)
    }

    fn right_hand_side(&mut self, clause: &'a Clause, fail: Var, span: Span) -> ExprId {
        let mut block = Block::new();
        self.groups(&clause.bindings, &mut block);
        let end = self.first_of(clause.branches.iter(), fail, span, &|this, branch, fail| {
            this.guards(&branch.guards, fail, span, &|this| {
                this.expression(branch.result)
            })
        });
        self.close(block, end)
    }

    /// Tries each choice in turn.
    fn first_of<T>(
        &mut self,
        mut choices: impl ExactSizeIterator<Item = T>,
        fail: Var,
        span: Span,
        attempt: &dyn Fn(&mut Self, T, Var) -> ExprId,
    ) -> ExprId {
        match choices.next() {
            None => self.fail(fail),
            Some(last) if choices.len() == 0 => deeper(|| attempt(self, last, fail)),
            Some(first) => self.attempt(
                span,
                |this, next| attempt(this, first, next),
                |this| this.first_of(choices, fail, span, attempt),
            ),
        }
    }

    fn guards(
        &mut self,
        guards: &'a [Statement],
        fail: Var,
        span: Span,
        success: &dyn Fn(&mut Self) -> ExprId,
    ) -> ExprId {
        let Some((first, rest)) = guards.split_first() else {
            return success(self);
        };
        let rest = |this: &mut Self, fail| deeper(|| this.guards(rest, fail, span, success));
        let mut block = Block::new();
        let end = match first {
            Statement::Test(test) if self.is_true(*test) => rest(self, fail),
            Statement::Test(test) => {
                let (test, then, otherwise) =
                    (self.expression(*test), rest(self, fail), self.fail(fail));
                self.conditional(test, then, otherwise, span)
            }
            Statement::Let(groups) => {
                self.groups(groups, &mut block);
                rest(self, fail)
            }
            Statement::Bind(pattern, value) => {
                let value = self.atom(*value, &mut block);
                self.row(value, *pattern, fail, span, rest)
            }
        };
        self.close(block, end)
    }

    fn is_true(&self, test: ExpressionId) -> bool {
        matches!(self.module[test], crate::core::Expression::Variable(crate::name::Name::Global(it))
            if it.name.as_str() == "otherwise" && it.module.as_str() == "Lamella.Types")
    }

    /// `[item | statements] ++ go rest`, where `then` is `go` and `rest`; with no `then`, just the
    /// list. No list is built only to be appended to.
    pub(super) fn comprehension(
        &mut self,
        item: ExpressionId,
        statements: &'a [Statement],
        then: Option<(Var, Var)>,
        span: Span,
    ) -> ExprId {
        let after = |this: &mut Self, then: Option<(Var, Var)>| match then {
            Some((go, rest)) => Expr::apply(go, [rest.into()]),
            None => this.construct(Global::list(), &[]),
        };
        let skip = |this: &mut Self, then| {
            let expr = after(this, then);
            this.add(expr, span)
        };
        let mut block = Block::new();
        let is_generator = |it: &Statement| matches!(it, Statement::Bind(..));
        let (guards, rest) =
            statements.split_at(statements.iter().take_while(|it| !is_generator(it)).count());
        let end = match rest {
            _ if !guards.is_empty() => {
                let success = |this: &mut Self| this.comprehension(item, rest, then, span);
                self.attempt(
                    span,
                    |this, fail| this.guards(guards, fail, span, &success),
                    |this| skip(this, then),
                )
            }
            [Statement::Bind(pattern, source), rest @ ..] => {
                let source = self.atom(*source, &mut block);
                let [go, list, head, tail] =
                    ["go", "list", "head", "tail"].map(|it| self.var(it, span));
                let next = Some((go, tail));
                let more = self.single(
                    head.into(),
                    *pattern,
                    span,
                    |this| skip(this, next),
                    |this| this.comprehension(item, rest, next, span),
                );
                let branches = [
                    (Global::cons(), vec![head, tail], more),
                    (Global::list(), vec![], skip(self, then)),
                ];
                let branches = branches.map(|(name, fields, body)| {
                    (
                        stg::Pattern::Constructor(
                            self.constructor(name, fields.len()),
                            fields.into(),
                        ),
                        body,
                    )
                });
                let scrutinee = self.add(Expr::atom(list), span);
                block.push(Step::AllocateGroup(vec![stg::Binding {
                    var: go,
                    parameters: [list].into(),
                    updatable: false,
                    body: self.case(scrutinee, branches, None, span),
                }]));
                self.add(Expr::apply(go, [source]), span)
            }
            _ => {
                let tail = after(self, then);
                let fields = [
                    self.atom(item, &mut block),
                    self.delay("rest", tail, span, &mut block),
                ];
                let cell = self.construct(Global::cons(), &fields);
                self.add(cell, span)
            }
        };
        self.close(block, end)
    }

    /// Takes a row's first pattern, binds the names at its top to `value`, and gives what is left.
    fn head(&mut self, row: &mut Row<'_, 'l, 'a>, value: Atom) -> Head<'a> {
        let mut part = row.parts.pop().expect("each value has its pattern");
        loop {
            let id = match part {
                Part::Whole(id) => id,
                Part::Items([]) => return Head::Constructor(Global::list(), 2, Vec::new()),
                Part::Items([first, rest @ ..]) => {
                    return Head::Constructor(
                        Global::cons(),
                        2,
                        vec![Part::Whole(*first), Part::Items(rest)],
                    );
                }
            };
            part = match &self.module[id] {
                Pattern::Wildcard => return Head::Anything,
                Pattern::Variable(name) => {
                    self.names.insert(*name, value);
                    return Head::Anything;
                }
                Pattern::Lazy { pattern, otherwise } => {
                    match self.postponed.get_mut(&id) {
                        Some(slot) => *slot = Some(value),
                        None => row.lazy.push((value, *pattern, *otherwise)),
                    }
                    return Head::Anything;
                }
                Pattern::As(name, inner) => {
                    self.names.insert(*name, value);
                    Part::Whole(*inner)
                }
                Pattern::List(items) => Part::Items(items),
                Pattern::Literal(Literal::String(text)) if text.is_empty() => Part::Items(&[]),
                Pattern::Literal(Literal::Integer(value)) => return Head::Integer(value),
                Pattern::Constructor(it, fields) => {
                    return Head::Constructor(
                        it.name,
                        it.family,
                        fields.iter().map(|&it| Part::Whole(it)).collect(),
                    );
                }
                Pattern::Literal(_)
                | Pattern::Equals { .. }
                | Pattern::Bang(_)
                | Pattern::View(..) => {
                    return Head::Alone(id);
                }
            };
        }
    }

    fn rows(
        &mut self,
        values: &[Atom],
        rows: Vec<Row<'_, 'l, 'a>>,
        fail: Var,
        span: Span,
    ) -> ExprId {
        let Some((&value, others)) = values.split_last() else {
            return self.first_of(rows.into_iter(), fail, span, &|this, row, fail| {
                let mut block = Block::new();
                for (value, pattern, otherwise) in row.lazy {
                    this.lazy(value, pattern, otherwise, &mut block);
                }
                let end = (row.success)(this, fail);
                this.close(block, end)
            });
        };
        let mut runs: Vec<Vec<(Head, Row)>> = Vec::new();
        for mut row in rows {
            let head = self.head(&mut row, value);
            let kind = std::mem::discriminant(&head);
            match runs.last_mut() {
                Some(run)
                    if std::mem::discriminant(&run[0].0) == kind
                        && !matches!(head, Head::Alone(_)) =>
                {
                    run.push((head, row));
                }
                _ => runs.push(vec![(head, row)]),
            }
        }
        self.first_of(
            runs.into_iter(),
            fail,
            span,
            &|this, run, fail| match run[0].0 {
                Head::Anything => {
                    this.rows(others, run.into_iter().map(|it| it.1).collect(), fail, span)
                }
                Head::Alone(pattern) => this.test(
                    value,
                    others,
                    pattern,
                    run.into_iter().map(|it| it.1).collect(),
                    fail,
                ),
                Head::Constructor(..) | Head::Integer(_) => {
                    this.switch(value, others, run, fail, span)
                }
            },
        )
    }

    /// One `case` for a run of constructors, or of integers.
    fn switch(
        &mut self,
        value: Atom,
        others: &[Atom],
        run: Vec<(Head<'a>, Row<'_, 'l, 'a>)>,
        fail: Var,
        span: Span,
    ) -> ExprId {
        let (mut groups, mut places, mut family) = (Vec::new(), FxHashMap::default(), usize::MAX);
        for (head, mut row) in run {
            let (key, fields) = match head {
                Head::Constructor(name, size, fields) => {
                    family = size;
                    (Ok(self.constructor(name, fields.len())), fields)
                }
                Head::Integer(value) => (Err(self.integer(value.clone())), Vec::new()),
                Head::Anything | Head::Alone(_) => unreachable!("a run is of one kind"),
            };
            let place = *places.entry(key).or_insert_with(|| {
                let vars: Box<[Var]> = fields.iter().map(|&it| self.field(it, span)).collect();
                let pattern = key.map_or_else(stg::Pattern::Literal, |it| {
                    stg::Pattern::Constructor(it, vars)
                });
                groups.push((pattern, Vec::new()));
                groups.len() - 1
            });
            row.parts.extend(fields.into_iter().rev());
            groups[place].1.push(row);
        }
        let is_complete = groups.len() == family;
        let branch = |(pattern, rows): (stg::Pattern, _)| {
            let fields = pattern.variables().iter().rev().map(|&it| Atom::Var(it));
            let values: Vec<_> = others.iter().copied().chain(fields).collect();
            (pattern, self.rows(&values, rows, fail, span))
        };
        let branches: Vec<_> = groups.into_iter().map(branch).collect();
        let (scrutinee, default) = (
            self.add(Expr::atom(value), span),
            (!is_complete).then(|| self.fail(fail)),
        );
        self.case(scrutinee, branches, default, span)
    }

    /// A variable for a field, named after its pattern if that has a name.
    fn field(&mut self, part: Part, span: Span) -> Var {
        match part {
            Part::Whole(id)
                if let Pattern::Variable(name) | Pattern::As(name, _) = self.module[id] =>
            {
                self.var(&name.symbol().as_str(), self.module.pattern_span(id))
            }
            _ => self.var("field", span),
        }
    }

    /// A row whose first pattern is a bang or a view, or is matched by a comparison.
    fn test(
        &mut self,
        value: Atom,
        others: &[Atom],
        pattern: PatternId,
        mut rows: Vec<Row<'_, 'l, 'a>>,
        fail: Var,
    ) -> ExprId {
        let (mut block, span) = (Block::new(), self.module.pattern_span(pattern));
        let test = match &self.module[pattern] {
            Pattern::Bang(inner) => {
                let value = self.evaluate(value, span, &mut block);
                rows[0].parts.push(Part::Whole(*inner));
                let end = self.rows(&[others, &[value]].concat(), rows, fail, span);
                return self.close(block, end);
            }
            Pattern::View(function, inner) => {
                for (value, pattern, otherwise) in std::mem::take(&mut rows[0].lazy) {
                    self.lazy(value, pattern, otherwise, &mut block);
                }
                let call = Expr::apply(self.atom(*function, &mut block), [value]);
                let view = self.delay("view", call, span, &mut block);
                rows[0].parts.push(Part::Whole(*inner));
                let end = self.rows(&[others, &[view]].concat(), rows, fail, span);
                return self.close(block, end);
            }
            Pattern::Equals {
                equal,
                value: other,
            } => Expr::apply(
                self.atom(*equal, &mut block),
                [value, self.atom(*other, &mut block)],
            ),
            Pattern::Literal(Literal::String(text)) => {
                let (equal, text) = (
                    self.global(library_global("Lamella.Classes", "eqString")),
                    self.string(text),
                );
                Expr::apply(equal, [value, self.delay("text", text, span, &mut block)])
            }
            Pattern::Literal(Literal::Double(other)) => {
                let branches = [self.rows(others, rows, fail, span), self.fail(fail)];
                return self.equals_double(value, *other, branches, span);
            }
            _ => unreachable!("other patterns join a run"),
        };
        let (test, then, otherwise) = (
            self.add(test, span),
            self.rows(others, rows, fail, span),
            self.fail(fail),
        );
        let end = self.conditional(test, then, otherwise, span);
        self.close(block, end)
    }

    fn equals_double(
        &mut self,
        value: Atom,
        other: f64,
        [then, otherwise]: [ExprId; 2],
        span: Span,
    ) -> ExprId {
        let (raw, (other, first)) = (self.raw(Rep::Double, span), self.raw_double(other, span));
        let comparison = Expr::Primitive {
            primitive: Primitive::EqualDouble,
            operands: [raw.into(), other].into(),
        };
        let pattern = stg::Pattern::Literal(self.program().literal(stg::Constant::Int(1)));
        let test = Expr::Case {
            scrutinee: self.add(comparison, span),
            binder: self.raw(Rep::Int, span),
            alternatives: [stg::Alternative {
                pattern,
                body: then,
            }]
            .into(),
            default: Some(otherwise),
        };
        let test = self.add(test, span);
        let test = self.close(first.into_iter().collect(), test);
        let unbox = stg::Pattern::Constructor(
            self.named_constructor("D#", [Rep::Double].into()),
            [raw].into(),
        );
        let scrutinee = self.add(Expr::atom(value), span);
        self.case(scrutinee, [(unbox, test)], None, span)
    }
}
