//! Code for primitives: the common case inline, and the rest in Rust.

use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC;
use lamella_stg::{Alternative, Atom, Constant, Expr, ExprId, Pattern, Primitive};

use super::{Context, Key, Translated, Translation, key};
use crate::memory::object::{Word, tag};
use crate::native::arithmetic::{self, Operand};
use crate::native::emit::Emitter;
use crate::native::{Stubs, arrays, narrow};
use crate::runtime::calls;

/// What `calls::primitive` takes.
fn arguments(e: &mut Emitter, id: ExprId, operands: [Operand; 3]) -> [Value; 4] {
    let [left, right, third] = operands.map(|it| match it.constant {
        Some(word) => e.constant(word.0),
        None => it.value,
    });
    [e.constant(id.index()), left, right, third]
}

/// The path of a primitive whose common case does not apply.
fn slow_path(
    e: &mut Emitter,
    stubs: Stubs,
    primitive: Primitive,
    id: ExprId,
    mut operands: [Operand; 3],
) -> Value {
    let narrow = narrow::OPERATIONS.iter().position(|&it| it == primitive);
    operands[2].constant = narrow.map(Word).or(operands[2].constant);
    let arguments = arguments(e, id, operands);
    e.call_preserving(narrow.map_or(stubs.primitive, |_| stubs.narrow), &arguments)
}

impl Translation<'_, '_, '_> {
    /// Any primitive but `catch#`. One that reads a cell gives what it holds, unevaluated.
    pub(super) fn primitive(&mut self, id: ExprId, primitive: Primitive) -> Value {
        let operands @ [left, right, _] = self.operands(id);
        if let Some(value) = arithmetic::raw(&mut self.e, primitive, left.value, right.value) {
            return value;
        }
        if primitive == Primitive::NewCell {
            let ((base, offset), cell) = self.reserve(3, tag::BOXED);
            (self.e).store_constant(base, offset, self.image.cell.header());
            self.e.store_constant(base, offset + 8, 1);
            self.e.store(base, offset + 16, left.value);
            return cell;
        }
        let only_reads = primitive.evaluates() || primitive.element().is_some();
        self.allocates |= !only_reads && primitive.result() == lamella_stg::Rep::Word;
        self.places.commit_heap(&mut self.e);
        let (slow, stubs) = (self.e.block(), self.stubs);
        let e = &mut self.e;
        let inline = arithmetic::common_case(e, primitive, [left, right], slow)
            .or_else(|| arrays::access(e, primitive, operands, self.image, self.young, slow));
        if let Some(value) = inline {
            return self.either(value, slow, |e| {
                slow_path(e, stubs, primitive, id, operands)
            });
        }
        if primitive.raw(0, 0).is_some() {
            let which = e.constant(primitive as usize);
            return e.call_native(calls::raw as *const (), &[which, left.value, right.value]);
        }
        let arguments = arguments(e, id, operands);
        match primitive {
            Primitive::WriteByte => e.call_rust(calls::write_byte as *const (), &arguments[..2]),
            _ => e.call_rust(calls::primitive as *const (), &arguments),
        }
    }

    fn operands(&mut self, id: ExprId) -> [Operand; 3] {
        let mut atoms = self.program[id].atoms();
        std::array::from_fn(|_| {
            let Some(atom) = atoms.next() else {
                return Operand {
                    value: self.e.constant(Word::ZERO.0),
                    constant: Some(Word::ZERO),
                    literal: Some(0),
                    is_integer: true,
                };
            };
            let constant = self.constant(Key::Atom(atom));
            let literal = match atom {
                Atom::Literal(it) => match self.program[it] {
                    Constant::Integer(_) => constant.and_then(Word::as_small),
                    Constant::Int(value) => Some(value),
                    Constant::Double(_) => None,
                },
                Atom::Var(_) => None,
            };
            Operand {
                value: self.fetch(Key::Atom(atom)),
                constant,
                literal,
                is_integer: literal.is_some() || self.program.is_well_typed,
            }
        })
    }

    /// A `case` of a comparison, as one conditional branch. Gives nothing if it is no such `case`.
    pub(super) fn conditional(&mut self, id: ExprId, context: &Context) -> Option<Translated> {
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
        if primitive.is_arithmetic() {
            self.places.commit_heap(&mut self.e);
        }
        let holds =
            arithmetic::comparison(&mut self.e, primitive, [operands[0], operands[1]], slow)?;
        let blocks = [self.e.block(), self.e.block()];
        self.e.choose(holds, blocks[1], blocks[0]);
        let stubs = self.stubs;
        self.aside(slow, |e| {
            let result = slow_path(e, stubs, primitive, *scrutinee, operands);
            let holds = e.compare(IntCC::Equal, result, words[1].0);
            // Cranelift would split these edges with blocks on the usual path.
            let holds = e.fork(holds);
            e.jump(blocks[0], &[]);
            e.switch_to(holds);
            e.jump(blocks[1], &[]);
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
}
