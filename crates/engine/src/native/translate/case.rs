//! Code for `case`, and for the primitives that it orders.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, Value};
use lamella_stg::{Alternative, Captures, Constructor, Expr, ExprId, Pattern, Primitive, Rep};

use super::{Context, Key, Places, Source, Translated, Translation, field, key};
use crate::memory::object::{Word, tag};
use crate::native::arithmetic::{self, Operand};
use crate::native::emit::Emitter;
use crate::runtime::calls;

fn in_rust(e: &mut Emitter, primitive: ExprId, [left, right, third]: [Operand; 3]) -> Value {
    let id = e.constant(primitive.index());
    e.call_rust(
        calls::primitive as *const (),
        &[id, left.value, right.value, third.value],
    )
}

impl Translation<'_, '_, '_> {
    /// Any primitive but `catch#`. One that reads a cell gives what it holds, unevaluated.
    pub(super) fn primitive(&mut self, id: ExprId, primitive: Primitive) -> Value {
        let operands @ [left, right, _] = self.operands(id);
        if let Some(value) = arithmetic::raw(&mut self.e, primitive, left.value, right.value) {
            return value;
        }
        self.allocates = true;
        self.places.commit_heap(&mut self.e);
        let (slow, cell) = (self.e.block(), self.image.cell.header());
        match arithmetic::common_case(&mut self.e, primitive, [left, right], cell, slow) {
            Some(value) => self.either(value, slow, |e| in_rust(e, id, operands)),
            None => in_rust(&mut self.e, id, operands),
        }
    }

    fn operands(&mut self, id: ExprId) -> [Operand; 3] {
        let mut keys = self.program[id].atoms().map(Key::Atom);
        std::array::from_fn(|_| match keys.next() {
            Some(key) => Operand {
                value: self.fetch(key),
                literal: self
                    .constant(key)
                    .filter(|_| self.is_tagged(key))
                    .and_then(Word::as_small),
            },
            None => Operand {
                value: self.e.constant(Word::ZERO.0),
                literal: Some(0),
            },
        })
    }

    /// A `case` of a comparison, as one conditional branch. Gives nothing if it is no such `case`.
    fn conditional(&mut self, id: ExprId, context: &Context) -> Option<Translated> {
        let program = self.program;
        let Expr::Case {
            scrutinee,
            binder,
            alternatives,
            default,
        } = &program[id]
        else {
            return None;
        };
        let Expr::Primitive { primitive, .. } = program[*scrutinee] else {
            return None;
        };
        let words = [0, 1].map(|it| {
            if primitive.is_arithmetic() {
                Word::small(it)
            } else {
                Word(it as usize)
            }
        });
        let branch = |word| {
            let matches = |it: &&Alternative| matches!(it.pattern, Pattern::Literal(it) if self.image.literals[it.index()] == word);
            alternatives
                .iter()
                .find(matches)
                .map(|it| it.body)
                .or(*default)
        };
        let bodies = [branch(words[0])?, branch(words[1])?];
        if bodies[0] == bodies[1] || !primitive.is_comparison() {
            return None;
        }
        let (operands, slow) = (self.operands(*scrutinee), self.e.block());
        self.places.commit_heap(&mut self.e);
        let holds =
            arithmetic::comparison(&mut self.e, primitive, [operands[0], operands[1]], slow)?;
        let blocks = [self.e.block(), self.e.block()];
        self.e.choose(holds, blocks[1], blocks[0]);
        self.aside(slow, |e| {
            let result = in_rust(e, *scrutinee, operands);
            let holds = e.compare(IntCC::Equal, result, words[1].0);
            e.choose(holds, blocks[1], blocks[0]);
        });
        let places = self.places.clone();
        Some((0..2).try_for_each(|index| {
            self.e.switch_to(blocks[index]);
            self.places = places.clone();
            let value = self.e.constant(words[index].0);
            self.define(key(*binder), value);
            self.expr(bodies[index], context)
        }))
    }

    pub(super) fn case(&mut self, id: ExprId, context: &Context) -> Translated {
        if let Some(translated) = self.conditional(id, context) {
            return translated;
        }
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
