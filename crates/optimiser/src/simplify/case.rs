//! `case` of a known value, `case` of `case`, and join points.
//!
//! A context goes into several branches only once it is *shared*: its one frame's branches are then
//! jumps, to join points that hold their code.

use lamella_source::Span;
use lamella_stg::{Alternative, Atom, Binding, Constant, Expr, ExprId, Form, Pattern, Var};

use super::{Arguments, Block, Context, End, Simplifier, Step};
use crate::Promise;

/// A join point of up to this size is copied to its jumps.
const TINY: usize = 4;
/// So is one of this size that is sure to throw, since its jumps then need no context.
const FAILING: usize = 10;
/// A `case` with more branches than this is not copied.
const MAX_BRANCHES: usize = 16;
/// Merging compares each pair of alternatives, so it stops at this many.
const MAX_MERGED: usize = 64;

/// A `case` that waits for the value of its scrutinee.
#[derive(Clone)]
pub(super) struct Frame {
    binder: Var,
    alternatives: Box<[Alternative]>,
    default: Option<ExprId>,
    span: Span,
    /// What the value of the whole `case` is applied to.
    arguments: Arguments,
    generation: u32,
    /// Whether this is a model, of which each use makes a copy.
    is_shared: bool,
}

impl Frame {
    pub fn branches_on_value(&self) -> bool {
        !self.alternatives.is_empty()
    }

    fn branches(&mut self) -> impl Iterator<Item = (Option<&Pattern>, &mut ExprId)> {
        let alternatives = self
            .alternatives
            .iter_mut()
            .map(|it| (Some(&it.pattern), &mut it.body));
        alternatives.chain(self.default.iter_mut().map(|body| (None, body)))
    }

    fn into_case(self, scrutinee: ExprId) -> Expr {
        Expr::Case {
            scrutinee,
            binder: self.binder,
            alternatives: self.alternatives,
            default: self.default,
        }
    }
}

/// A join point whose target goes to its jumps, as a function would.
pub(super) struct Label {
    code: Binding,
    is_copied: bool,
    generation: u32,
}

/// A branch of a shared frame.
struct Target {
    label: Var,
    parameters: Vec<Var>,
    /// The frame's binder and the parameter that stands for it, if the branch may use it.
    binder: Option<(Var, Var)>,
    body: ExprId,
}

impl Simplifier<'_> {
    fn frame(&mut self, case: Expr, span: Span) -> (ExprId, Frame) {
        let Expr::Case {
            scrutinee,
            binder,
            alternatives,
            default,
        } = case
        else {
            unreachable!("a frame is made of a case");
        };
        let (arguments, generation, is_shared) = Default::default();
        (
            scrutinee,
            Frame {
                binder,
                alternatives,
                default,
                span,
                arguments,
                generation,
                is_shared,
            },
        )
    }

    pub(super) fn push_frame(&mut self, case: Expr, span: Span, block: &mut Block) -> Step {
        let (scrutinee, mut frame) = self.frame(case, span);
        while let ([], Some(body)) = (&*frame.alternatives, frame.default) {
            let is_binder = |id: ExprId| self.program[id].as_atom() == Some(frame.binder.into());
            match self.program[body] {
                _ if is_binder(body) => return Step::Enter(scrutinee),
                // `case e of f -> f xs` is `e` applied to `xs`.
                Expr::Apply {
                    function,
                    ref arguments,
                } if function == frame.binder.into()
                    && arguments
                        .iter()
                        .all(|&it| self.facts.resolve(it) != function) =>
                {
                    let pending = &mut block.context.arguments;
                    pending.atoms.extend(arguments.iter().rev());
                    pending.span = self.program.span(body);
                    return Step::Enter(scrutinee);
                }
                Expr::Case {
                    scrutinee, binder, ..
                } if is_binder(scrutinee) => {
                    self.facts.release(frame.binder.into());
                    self.facts.mention(binder.into());
                    self.facts.alias(frame.binder, binder.into());
                    let (span, inner) = (self.program.span(body), self.take(body));
                    frame = self.frame(inner, span).1;
                }
                _ => break,
            }
        }
        self.merge_defaults(&mut frame, self.program[scrutinee].as_atom());
        frame.arguments = std::mem::take(&mut block.context.arguments);
        frame.generation = block.place.generation;
        block.context.frames.push(frame);
        Step::Enter(scrutinee)
    }

    /// Takes over the alternatives of a default branch that looks at the same value again.
    fn merge_defaults(&mut self, frame: &mut Frame, scrutinised: Option<Atom>) {
        let same =
            [scrutinised, Some(frame.binder.into())].map(|it| it.map(|it| self.facts.resolve(it)));
        while let Some(body) = frame.default.filter(|_| self.promise == Promise::Pure)
            && let Expr::Case {
                scrutinee,
                ref alternatives,
                ..
            } = self.program[body]
            && let Some(again) = self.program[scrutinee]
                .as_atom()
                .map(|it| self.facts.resolve(it))
            && same.contains(&Some(again))
            && frame.alternatives.len() + alternatives.len() <= MAX_MERGED
        {
            let (span, inner) = (self.program.span(body), self.take(body));
            let inner = self.frame(inner, span).1;
            self.facts.release(again);
            self.facts.mention(frame.binder.into());
            self.facts.alias(inner.binder, frame.binder.into());
            let key = |it: &Alternative| match it.pattern {
                Pattern::Constructor(it, _) => Ok(it),
                Pattern::Literal(it) => Err(it),
            };
            let mut all = std::mem::take(&mut frame.alternatives).into_vec();
            for alternative in inner.alternatives {
                if all.iter().all(|it| key(it) != key(&alternative)) {
                    all.push(alternative);
                }
            }
            (frame.alternatives, frame.default) = (all.into(), inner.default);
            self.changed = true;
        }
    }

    /// Gives the end of a scrutinee to its frame.
    pub(super) fn scrutinise(&mut self, end: End, mut frame: Frame, block: &mut Block) -> Step {
        if frame.is_shared {
            frame = self.instance(frame);
        }
        block.context.arguments = std::mem::take(&mut frame.arguments);
        block.place.generation = frame.generation;
        let end = match self.select(end, &frame, block) {
            Ok(branch) => {
                self.changed = true;
                return Step::Enter(branch);
            }
            Err(end) => end,
        };
        let evaluated = match end {
            End::Atom(atom, _) if !self.may_repeat(atom) => atom.var(),
            _ => None,
        };
        let scrutinee = self.commit(end, block);
        let evaluated = evaluated.and(self.program[scrutinee].as_atom().and_then(Atom::var));
        let fails: Vec<_> = frame.branches().map(|it| self.fails(*it.1)).collect();
        let (mut count, place) = (fails.iter().filter(|&&it| !it).count(), block.place);
        self.fan_out(count, block, |this, mut context| {
            let (binder, span) = (frame.binder, frame.span);
            this.facts[binder].evaluated = true;
            let refinement = evaluated.map(|var| this.facts.refine(var, binder));
            for ((pattern, body), fails) in frame.branches().zip(fails) {
                this.facts[binder].shape = pattern.cloned().map(Box::new);
                let own = if fails {
                    Context::default()
                } else {
                    count -= 1;
                    this.split_off(&mut context, count == 0)
                };
                *body = this.simplify(*body, own, place);
            }
            refinement
                .into_iter()
                .for_each(|it| this.facts.unrefine(it));
            match (&*frame.alternatives, frame.default) {
                ([], Some(body)) if this.program[body].as_atom() == Some(binder.into()) => {
                    scrutinee
                }
                _ => this.add(frame.into_case(scrutinee), span),
            }
        })
    }

    /// The branch that a known value takes, with its variables bound.
    fn select(&mut self, end: End, frame: &Frame, block: &mut Block) -> Result<ExprId, End> {
        let Some((variables, fields, branch)) = self.matching(&end, frame) else {
            return Err(end);
        };
        let is_kept = !matches!(end, End::Construct(..)) || self.facts[frame.binder].remaining > 0;
        for (&variable, &field) in variables.iter().zip(&fields) {
            if is_kept {
                self.facts.mention(field);
            }
            self.facts.alias(variable, self.facts.resolve(field));
        }
        match end {
            End::Atom(atom, _) => self.facts.alias(frame.binder, atom),
            End::Construct(expr, span) if is_kept => {
                let value = Binding {
                    var: frame.binder,
                    parameters: Box::default(),
                    updatable: false,
                    body: self.add(expr, span),
                };
                block
                    .groups
                    .push(self.open(false, vec![value], block.place));
            }
            _ => {}
        }
        Ok(branch)
    }

    /// The variables, the fields and the branch of a match that is sure to succeed.
    fn matching<'f>(&self, end: &End, frame: &'f Frame) -> Option<(&'f [Var], Vec<Atom>, ExprId)> {
        let built = |expr: &Expr| match expr {
            Expr::Construct {
                constructor,
                fields,
            } => Some((Ok(*constructor), fields.to_vec())),
            _ => None,
        };
        let (key, fields) = match *end {
            End::Atom(atom, _) if frame.alternatives.is_empty() && self.facts.is_value(atom) => {
                return Some((&[], Vec::new(), frame.default?));
            }
            End::Atom(Atom::Literal(literal), _) => (Err(literal), Vec::new()),
            End::Atom(Atom::Var(var), _) => {
                match (self.facts.bound(var), self.facts[var].shape.as_deref()) {
                    (Some(bound), _) if bound.form == Form::Constructor => {
                        built(&self.program[bound.binding.body])?
                    }
                    (_, Some(Pattern::Constructor(it, fields))) => {
                        (Ok(*it), fields.iter().map(|&it| it.into()).collect())
                    }
                    (_, Some(Pattern::Literal(literal))) => (Err(*literal), Vec::new()),
                    _ => return None,
                }
            }
            End::Construct(ref expr, _) => built(expr)?,
            End::Code(_) => return None,
        };
        let mut is_comparable = true;
        for Alternative { pattern, body } in &frame.alternatives {
            match (pattern, key) {
                (Pattern::Constructor(it, variables), Ok(found)) if *it == found => {
                    return Some((variables, fields, *body));
                }
                (Pattern::Literal(it), Err(found)) if *it == found => {
                    return Some((&[], fields, *body));
                }
                (Pattern::Constructor(it, _), Ok(found)) => {
                    is_comparable &= self.program[*it].name != self.program[found].name;
                }
                (Pattern::Literal(_), Err(found)) => {
                    is_comparable &= !matches!(self.program[found], Constant::Double(_));
                }
                _ => is_comparable = false,
            }
        }
        Some((&[], fields, frame.default.filter(|_| is_comparable)?))
    }

    /// A copy of a shared frame.
    fn instance(&mut self, model: Frame) -> Frame {
        let (span, generation) = (model.span, model.generation);
        let nothing = self.add(Expr::atom(self.program.main), span);
        let holder = Binding {
            var: self.program.main,
            parameters: Box::default(),
            updatable: false,
            body: self.add(model.into_case(nothing), span),
        };
        let copy = self.copy(&holder).body;
        let case = self.take(copy);
        Frame {
            generation,
            ..self.frame(case, span).1
        }
    }

    /// The context for one of several branches. It is shared, unless this is the only one.
    fn split_off(&mut self, context: &mut Context, is_last: bool) -> Context {
        if is_last {
            return std::mem::take(context);
        }
        context
            .arguments
            .atoms
            .iter()
            .for_each(|&atom| self.facts.mention(atom));
        Context {
            arguments: context.arguments.clone(),
            frames: context.frames.clone(),
        }
    }

    /// Has `build` make code with `count` branches, and gives it as much of the block's context as
    /// can go into them all.
    fn fan_out(
        &mut self,
        count: usize,
        block: &mut Block,
        build: impl FnOnce(&mut Self, Context) -> ExprId,
    ) -> Step {
        let is_shared = |frames: &[Frame]| frames.iter().all(|it| it.is_shared);
        let frames = &mut block.context.frames;
        if count <= 1 || (frames.len() <= 1 && is_shared(frames)) {
            return Step::End(End::Code(build(self, std::mem::take(&mut block.context))));
        }
        let cost = |frame: &Frame| count * (1 + frame.alternatives.len());
        let is_worth_sharing = |frame: &mut Frame| {
            (1..=MAX_BRANCHES).contains(&frame.alternatives.len()) && cost(frame) <= *self.growth
        };
        let arguments = std::mem::take(&mut block.context.arguments);
        let Some(mut frame) = frames.pop_if(is_worth_sharing) else {
            let frames = Vec::new();
            return Step::End(End::Code(build(self, Context { arguments, frames })));
        };
        *self.growth -= cost(&frame);
        // The frame's branches may jump out, but only where what follows them is shared.
        let mut rest = Context {
            arguments: std::mem::take(&mut frame.arguments),
            frames: if frames.len() == 1 && is_shared(frames) {
                std::mem::take(frames)
            } else {
                Vec::new()
            },
        };
        let (targets, span) = (self.share(&mut frame), frame.span);
        block.place.generation = frame.generation;
        let mut code = build(
            self,
            Context {
                arguments,
                frames: vec![frame],
            },
        );
        for Target {
            label,
            mut parameters,
            binder,
            body,
        } in targets
        {
            if self.facts[label].emitted {
                if let Some((binder, parameter)) = binder {
                    self.facts[parameter].evaluated = true;
                    self.facts.alias(binder, parameter.into());
                    parameters.push(parameter);
                }
                let own = self.split_off(&mut rest, false);
                let (parameters, target) =
                    (parameters.into(), self.simplify(body, own, block.place));
                code = self.add(
                    Expr::Join {
                        label,
                        parameters,
                        target,
                        body: code,
                    },
                    span,
                );
            }
        }
        self.changed = true;
        Step::End(End::Code(code))
    }

    /// Makes a frame a model whose branches are jumps, and gives their targets.
    fn share(&mut self, frame: &mut Frame) -> Vec<Target> {
        let (original, span) = (frame.binder, frame.span);
        (frame.binder, frame.is_shared) = (self.fresh(original), true);
        let mut targets = Vec::new();
        let alternatives = frame
            .alternatives
            .iter_mut()
            .map(|it| (Some(&mut it.pattern), &mut it.body));
        for (pattern, body) in alternatives.chain(frame.default.iter_mut().map(|body| (None, body)))
        {
            let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
            if let Some(Pattern::Constructor(_, fields)) = pattern {
                for field in fields {
                    let own = std::mem::replace(field, self.fresh(*field));
                    if self.facts[own].remaining > 0 {
                        parameters.push(own);
                        arguments.push(Atom::Var(*field));
                    }
                }
            }
            let binder =
                (self.facts[original].remaining > 0).then(|| (original, self.fresh(original)));
            arguments.extend(binder.map(|_| Atom::Var(frame.binder)));
            let (label, arguments) = (self.program.word("branch", span), arguments.into());
            self.facts.extend(self.program);
            let jump = self.add(Expr::Jump { label, arguments }, span);
            targets.push(Target {
                label,
                parameters,
                binder,
                body: std::mem::replace(body, jump),
            });
        }
        targets
    }

    pub(super) fn join(
        &mut self,
        label: Var,
        parameters: Box<[Var]>,
        target: ExprId,
        body: ExprId,
        block: &mut Block,
    ) -> Step {
        let (is_copied, fails) = (self.facts[label].remaining > 1, self.fails(target));
        let limit = if fails { FAILING } else { TINY };
        // A target that waits for its only jump must not get more of them.
        let is_only_jump = |id: ExprId| matches!(self.program[id], Expr::Jump { label, .. } if self.labels.get(&label).is_some_and(|it| !it.is_copied));
        if !is_copied
            || (self.size(target, limit).is_some() && !self.program.walk(target).any(is_only_jump))
        {
            let code = Binding {
                var: label,
                parameters,
                updatable: false,
                body: target,
            };
            let generation = block.place.generation;
            self.facts[label].fails_after = fails.then_some(0);
            self.labels.insert(
                label,
                Label {
                    code,
                    is_copied,
                    generation,
                },
            );
            self.changed = true;
            return Step::Enter(body);
        }
        let (place, span) = (block.place, self.program.span(body));
        self.fan_out(2, block, |this, mut context| {
            let own = this.split_off(&mut context, false);
            let body = this.simplify(body, own, place);
            if !this.facts[label].emitted {
                return body;
            }
            let target = this.simplify(target, context, place);
            this.add(
                Expr::Join {
                    label,
                    parameters,
                    target,
                    body,
                },
                span,
            )
        })
    }

    pub(super) fn jump(&mut self, label: Var, arguments: Box<[Atom]>, block: &mut Block) -> Step {
        let Some(Label {
            code,
            is_copied,
            generation,
        }) = self.labels.get(&label)
        else {
            // The target has the context already.
            block.context = Context::default();
            self.facts[label].emitted = true;
            let mut jump = Expr::Jump { label, arguments };
            self.emit_operands(&mut jump, Some(block));
            return self.code(jump, Span::NONE);
        };
        block.place.generation = *generation;
        let code = if *is_copied {
            self.copy(&code.clone())
        } else {
            code.clone()
        };
        for (&parameter, &argument) in code.parameters.iter().zip(&arguments) {
            self.facts.alias(parameter, self.facts.resolve(argument));
        }
        Step::Enter(code.body)
    }
}
