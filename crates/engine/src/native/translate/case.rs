//! Code for `case`.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use lamella_stg::{Alternative, Captures, Constructor, Expr, ExprId, Pattern, Rep};

use super::{Context, Places, Source, Translated, Translation, field, key};
use crate::memory::object::tag;

/// With this many alternatives, a table is faster than a test for each.
const TABLE: usize = 5;

impl Translation<'_, '_, '_> {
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
        let first = alternatives.first().map(|it| &it.pattern);
        let wrong = matches!(first, Some(Pattern::Constructor(..))).then(|| self.wrong(id));
        let value = match &self.program[*scrutinee] {
            expr @ Expr::Primitive { primitive, .. } if !Captures::suspends(expr) => {
                let value = self.primitive(*scrutinee, *primitive);
                self.require_constructor(value, wrong);
                value
            }
            _ => {
                let inner = Context {
                    pending: [&context.pending[..], &[id]].concat(),
                    live: self.live(context, *binder),
                    wrong,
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
            self.e.cold();
            match wrong {
                Some(wrong) => self.e.jump(wrong, &[value]),
                None => self.e.jump(unmatched, &[]),
            }
        }
        for (Alternative { pattern, body }, block) in alternatives.iter().zip(blocks) {
            self.e.switch_to(block);
            self.bind_fields(pattern, value);
            self.expr(*body, context)?;
            self.places = places.clone();
        }
        // Rust says what is wrong, or finds that the default applies after all.
        let default = default.map(|body| (body, self.e.block()));
        let stub = self.stubs.unmatched;
        self.aside(unmatched, |e| {
            let id = e.constant(id.index());
            e.call_preserving(stub, &[id, value]);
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
        let patterns = || alternatives.iter().map(|it| &it.pattern);
        let compared = match patterns().next() {
            Some(Pattern::Constructor(..)) => self.e.load(value, -(tag::CONSTRUCTOR as isize)),
            _ => value,
        };
        let mut expected = Vec::new();
        for pattern in patterns() {
            expected.push(match *pattern {
                Pattern::Constructor(constructor, _) => self.header(constructor),
                Pattern::Literal(literal) => {
                    let word = self.image.literals[literal.index()];
                    Some(word.0).filter(|_| rep != Rep::Word || word.tag() == tag::SMALL)?
                }
            });
        }
        let blocks = self.switch(compared, &expected);
        match patterns().next() {
            Some(Pattern::Literal(_)) if rep == Rep::Word && !self.program.is_well_typed => {
                let other = self.e.lacks_tag(value, tag::SMALL);
                self.e.branch(other, unmatched);
            }
            _ if patterns().any(|it| self.has_namesake(it)) => {
                let always = self.e.constant(1);
                self.e.branch(always, unmatched);
            }
            _ => {}
        }
        Some((blocks, unmatched))
    }

    /// Branches to a new block for each of `expected`, and goes on with any other value.
    fn switch(&mut self, value: Value, expected: &[usize]) -> Vec<Block> {
        let blocks: Vec<_> = expected.iter().map(|_| self.e.block()).collect();
        let least = expected.iter().map(|&it| it as isize).min().unwrap_or(0);
        let offsets = || expected.iter().map(|it| it.wrapping_sub(least as usize));
        let shift = offsets().fold(1 << 4, |all, it| all | it).trailing_zeros();
        let last = offsets().max().unwrap_or(0) >> shift;
        if expected.len() < TABLE || last > 32 * expected.len() {
            for (&expected, &block) in expected.iter().zip(&blocks) {
                let matches = self.e.compare(IntCC::Equal, value, expected);
                self.e.branch(matches, block);
            }
            return blocks;
        }
        let otherwise = self.e.block();
        let mut table = vec![otherwise; last + 1];
        // The first of two equal patterns wins.
        for (offset, &block) in offsets().zip(&blocks).rev() {
            table[offset >> shift] = block;
        }
        // Rotating puts a value between two entries far past the end.
        let offset = self.e.offset(value, least.wrapping_neg());
        let index = self.e.ins().rotr_imm_u(offset, i64::from(shift));
        self.e.select_block(index, &table, otherwise);
        self.e.switch_to(otherwise);
        blocks
    }

    /// A block that reports its parameter, which is not the constructor that `case` needs.
    fn wrong(&mut self, case: ExprId) -> Block {
        let (block, stub) = (self.e.block(), self.stubs.unmatched);
        let value = self.e.parameter(block);
        self.aside(block, |e| {
            let id = e.constant(case.index());
            e.call_preserving(stub, &[id, value]);
            e.unreachable();
        });
        block
    }

    pub(super) fn require_constructor(&mut self, value: Value, wrong: Option<Block>) {
        if let Some(wrong) = wrong {
            let other = self.e.lacks_tag(value, tag::CONSTRUCTOR);
            let other = self.e.fork(other);
            self.aside(other, |e| e.jump(wrong, &[value]));
        }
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
