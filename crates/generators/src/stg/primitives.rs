//! Uses of the primitives, guarded so that they neither get stuck nor fill the memory.

use lamella_stg::{Primitive, Rep};
use proptest::prelude::*;
use proptest::sample::select;

use super::{Generator, Type};
use crate::choices::Choose;

fn of_rep(rep: Rep) -> Type {
    match rep {
        Rep::Word => Type::Integer,
        Rep::Int => Type::Int,
        Rep::Double => Type::Double,
    }
}

/// Whether all its operands and its result are numbers.
fn is_numeric(primitive: Primitive) -> bool {
    let mut reps = primitive
        .operands()
        .iter()
        .copied()
        .chain([primitive.result()]);
    let host = [Primitive::ReadByte, Primitive::System];
    primitive.is_arithmetic()
        || host.contains(&primitive)
        || (primitive.is_pure() && reps.any(|rep| rep != Rep::Word))
}

/// The text of a program that applies one numeric primitive to literals, and prints the result.
/// Whole programs seldom bring a given primitive to the edges of its operands.
pub fn one_primitive() -> impl Strategy<Value = String> {
    let mut numeric = Primitive::ALL.to_vec();
    numeric.retain(|&it| is_numeric(it) && it != Primitive::System);
    select(numeric).prop_flat_map(|primitive| {
        let literals = |&rep| select(of_rep(rep).literals());
        let mut operands: Vec<_> = primitive.operands().iter().map(literals).collect();
        if primitive == Primitive::ShiftLeft {
            operands[1] = select(vec!["0#", "-1#", "1#", "62#", "64#", "200#"]);
        }
        operands.prop_map(move |operands| {
            let (name, operands) = (primitive.name(), operands.join(" "));
            format!(r"main = \ => case {name} {operands} of result -> Box result")
        })
    })
}

impl Generator {
    /// Computes a number.
    pub(super) fn primitive(&mut self, of: &Type, size: usize) {
        if *of == Type::Integer && self.one_in(12) {
            let any = self.word_type(1);
            let name = if let Type::Cell(_) = any {
                "arrayLength#"
            } else {
                "isInteger#"
            };
            let operand = self.value(&any, size);
            return self.write(format!("{name} {operand}"));
        }
        if *of == Type::Int && self.one_in(6) {
            return self.packed(size);
        }
        let mut fitting = Primitive::ALL.to_vec();
        fitting.retain(|&it| is_numeric(it) && of_rep(it.result()) == *of);
        // The basic operations come first in the list.
        let among = self.pick(&[4, fitting.len(), fitting.len()]);
        let primitive = self.pick(&fitting[..among]);
        let types = primitive.operands().iter().map(|&rep| of_rep(rep));
        let operands: Vec<_> = types.map(|of| self.value(&of, size / 2)).collect();
        let (name, temporary) = (primitive.name(), self.name("v"));
        let call = format!("{name} {}", operands.join(" "));
        self.write(match (primitive, &operands[..]) {
            (
                Primitive::Divide | Primitive::Modulo | Primitive::Quotient | Primitive::Remainder,
                [_, divisor],
            ) => format!("case {divisor} of {{ 0# -> 0#; default -> {call} }}"),
            // Repeated squaring would fill the memory.
            (Primitive::Multiply, [_, factor]) if !factor.ends_with('#') => {
                let modulus = format!("1{}7#", "0".repeat(50));
                format!("case {call} of {temporary} -> %# {temporary} {modulus}")
            }
            (Primitive::ShiftLeft, [number, count]) => {
                format!(
                    "case remainder# {count} 130# of {temporary} -> {name} {number} {temporary}"
                )
            }
            // The sign and the payload of not-a-number depend on how it was computed.
            (Primitive::DoubleBits, [x]) => {
                format!("case equalDouble# {x} {x} of {{ 0## -> 0##; default -> {call} }}")
            }
            // No host offers this service.
            (Primitive::System, [_, argument]) => format!("{name} -1# {argument}"),
            _ => call,
        });
    }

    /// Stores in a packed array and in its copy, and loads from one of them.
    fn packed(&mut self, size: usize) {
        let arrays = [self.name("v"), self.name("v")];
        let [original, copy] = &arrays;
        let contents = [(); 2].map(|()| self.value(&Type::Int, size / 2));
        let places = arrays.each_ref().map(|array| self.element(array));
        let array = self.pick(&[original, copy]);
        let place = self.element(array);
        self.write(format!(
            "case newPacked# 2# of {original} -> case store{} {} of default ->\n\
             case copyPacked# {original} of {copy} -> case store{} {} of default -> load{place}",
            places[0], contents[0], places[1], contents[1],
        ));
    }

    /// The end of a primitive's name, and the operands that name some element of 128 bits.
    fn element(&mut self, array: &str) -> String {
        let width = self.pick(&[8, 16, 32, 64]);
        let index = self.pick(&[0, 1, 128 / width - 1]);
        format!("{width}# {array} {index}##")
    }

    pub(super) fn new_cell(&mut self, content: &Type, size: usize) {
        let head = self.pick(&["newCell#", "newCell#", "newArray# 3#", "newArray# 600#"]);
        if size > 0 && self.one_in(5) {
            let original = self.value(&Type::Cell(content.clone().into()), size / 2);
            return self.write(format!("copyArray# {original}"));
        }
        self.apply(head, std::slice::from_ref(content), size);
    }

    /// Gives `verb` with the operands that name some place of a cell.
    fn place(&mut self, verb: &str, cell: &Type, size: usize) -> String {
        let cell = self.value(cell, size);
        if !self.one_in(2) {
            return format!("{verb}Cell# {cell}");
        }
        let (number, length, index) = (
            self.value(&Type::Integer, 0),
            self.name("v"),
            self.name("v"),
        );
        self.write(format!("case arrayLength# {cell} of {length} -> "));
        self.write(format!("case %# {number} {length} of {index} ->\n"));
        format!("{verb}Array# {cell} {index}")
    }

    pub(super) fn read(&mut self, of: &Type, size: usize) {
        let read = self.place("read", &Type::Cell(of.clone().into()), size);
        self.write(read);
    }

    /// Writes to a cell or to the output, and goes on.
    pub(super) fn effect(&mut self, of: &Type, size: usize) {
        self.write("case ");
        self.enclosed(|this| {
            if let Some(cell) = this.variable(|it| matches!(it.of, Type::Cell(_)))
                && let Type::Cell(content) = &cell.of
            {
                let head = this.place("write", &cell.of, 0);
                return this.apply(&head, &[Type::clone(content)], size / 3);
            }
            let (number, byte) = (this.value(&Type::Integer, size / 3), this.name("v"));
            let decimal = format!("writeDecimal# {number}");
            let byte = format!("case %# {number} 256# of {byte} -> writeByte# {byte}");
            let chosen = this.pick(&[decimal, byte]);
            this.write(chosen);
        });
        self.write(" of default ->\n");
        self.expr(of, size * 2 / 3);
    }
}
