//! Code for `case`, and for the primitives that it orders.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, Value};
use lamella_stg::{Alternative, Captures, Constructor, Expr, ExprId, Pattern, Primitive, Rep};

use super::{Context, Key, Places, Source, Translated, Translation, field, key};
use crate::memory::object::{Word, tag};
use crate::native::arithmetic;
use crate::native::emit::Emitter;
use crate::runtime::calls;

impl Translation<'_, '_, '_> {
    /// Any primitive but `catch#`. One that reads a cell gives what it holds, unevaluated.
    pub(super) fn primitive(&mut self, id: ExprId, primitive: Primitive) -> Value {
        let mut operands = self.fetch_all(self.program[id].atoms().map(Key::Atom));
        operands.resize_with(3, || self.e.constant(Word::ZERO.0));
        let (left, right) = (operands[0], operands[1]);
        if let Some(value) = arithmetic::raw(&mut self.e, primitive, left, right) {
            return value;
        }
        self.allocates = true;
        self.places.commit_heap(&mut self.e);
        let in_rust = |e: &mut Emitter| {
            let id = e.constant(id.index());
            e.call_rust(
                calls::primitive as *const (),
                &[id, left, right, operands[2]],
            )
        };
        if !arithmetic::has_small_case(primitive) {
            return in_rust(&mut self.e);
        }
        let slow = self.e.block();
        let value = arithmetic::small(&mut self.e, primitive, left, right, slow);
        self.either(value, slow, in_rust)
    }

    pub(super) fn case(&mut self, id: ExprId, context: &Context) -> Translated {
        let Expr::Case {
            scrutinee,
            binder,
            alternatives,
            default,
        } = &self.program[id]
        else {
            return None;
        };
        let value = match &self.program[*scrutinee] {
            expr @ Expr::Primitive { primitive, .. } if !Captures::suspends(expr) => {
                self.primitive(*scrutinee, *primitive)
            }
            _ => {
                let inner = Context {
                    pending: [&context.pending[..], &[id]].concat(),
                    live: self.live(context, *binder),
                };
                let outer = std::mem::take(&mut self.results);
                self.expr(*scrutinee, &inner)?;
                let results = std::mem::replace(&mut self.results, outer);
                let Some((places, values)) = Places::merge(&mut self.e, results, &inner.live)
                else {
                    return Some(());
                };
                self.places = places;
                values[0]
            }
        };
        self.define(key(*binder), value);
        if let ([], Some(body)) = (&**alternatives, default) {
            return self.expr(*body, context);
        }
        let (blocks, unmatched) = self.dispatch(value, alternatives, self.program[*binder].rep)?;
        let places = self.places.clone();
        let otherwise = self.e.current();
        if default.is_none() {
            self.e.jump(unmatched, &[]);
        }
        for (Alternative { pattern, body }, block) in alternatives.iter().zip(blocks) {
            self.e.switch_to(block);
            self.bind_fields(pattern, value);
            self.expr(*body, context)?;
            self.places = places.clone();
        }
        // Rust says what is wrong, or finds that the default applies after all.
        let default = default.map(|body| (body, self.e.block()));
        self.aside(unmatched, |e| {
            let id = e.constant(id.index());
            e.call_rust(calls::unmatched as *const (), &[id, value]);
            match default {
                Some((_, block)) => e.jump(block, &[]),
                None => e.unreachable(),
            }
        });
        if let Some((body, block)) = default {
            self.e.switch_to(otherwise);
            self.e.jump(block, &[]);
            self.e.switch_to(block);
            self.expr(body, context)?;
        }
        Some(())
    }

    /// Branches to a new block for each alternative, or to one more for a value that may be of the
    /// wrong kind. Goes on with any other value.
    fn dispatch(
        &mut self,
        value: Value,
        alternatives: &[Alternative],
        rep: Rep,
    ) -> Translated<(Vec<Block>, Block)> {
        let unmatched = self.e.block();
        let require = |e: &mut Emitter, tag| {
            let other = e.lacks_tag(value, tag);
            e.branch(other, unmatched);
        };
        let patterns = || alternatives.iter().map(|it| &it.pattern);
        let compared = match patterns().next() {
            Some(Pattern::Constructor(..)) => {
                require(&mut self.e, tag::CONSTRUCTOR);
                self.e.load(value, -(tag::CONSTRUCTOR as isize))
            }
            _ => value,
        };
        let mut blocks = Vec::new();
        for pattern in patterns() {
            let expected = match *pattern {
                Pattern::Constructor(constructor, _) => self.header(constructor),
                Pattern::Literal(literal) => {
                    let word = self.image.literals[literal.index()];
                    Some(word.0).filter(|_| rep != Rep::Word || word.tag() == tag::SMALL)?
                }
            };
            let matches = self.e.compare(IntCC::Equal, compared, expected);
            blocks.push(self.e.fork(matches));
        }
        match patterns().next() {
            Some(Pattern::Literal(_)) if rep == Rep::Word => require(&mut self.e, tag::SMALL),
            _ if patterns().any(|it| self.has_namesake(it)) => {
                let always = self.e.constant(1);
                self.e.branch(always, unmatched);
            }
            _ => {}
        }
        Some((blocks, unmatched))
    }

    fn header(&self, constructor: Constructor) -> usize {
        self.image.constructors[constructor.index()].info.header()
    }

    fn has_namesake(&self, pattern: &Pattern) -> bool {
        matches!(pattern, Pattern::Constructor(it, _) if self.image.constructors[it.index()].has_namesake)
    }

    fn bind_fields(&mut self, pattern: &Pattern, value: Value) {
        if let Pattern::Constructor(constructor, variables) = pattern {
            let places = &self.image.constructors[constructor.index()].fields;
            self.size += variables.len();
            for (&variable, &place) in variables.iter().zip(places) {
                let source = Source::Field(value, field(tag::CONSTRUCTOR, place));
                self.places.define(key(variable), source);
            }
        }
    }
}
