//! The simple types that keep a generated STG program from getting stuck by accident.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Integer,
    Int,
    Double,
    Flag,
    /// Many constructors, with raw fields among the others.
    Shape,
    /// An endless list of integers.
    Stream,
    List(Rc<Type>),
    Pair(Rc<Type>, Rc<Type>),
    Cell(Rc<Type>),
    /// Curried, so that a type says nothing of a function's arity.
    Function(Rc<Type>, Rc<Type>),
}

use Type::*;

impl Type {
    pub fn function(parameters: &[Type], result: &Type) -> Type {
        let arrow = |result, parameter: &Type| Function(parameter.clone().into(), Rc::new(result));
        parameters.iter().rfold(result.clone(), arrow)
    }

    /// The types of all the arguments it can take, each with the type that is then left.
    pub fn arrows(&self) -> Vec<(Type, Type)> {
        let (mut arrows, mut rest) = (Vec::new(), self);
        while let Function(parameter, result) = rest {
            arrows.push((Type::clone(parameter), Type::clone(result)));
            rest = result;
        }
        arrows
    }

    pub fn is_raw(&self) -> bool {
        matches!(self, Int | Double)
    }

    /// What follows the name of a parameter.
    pub fn annotation(&self) -> &'static str {
        match self {
            Int => ":int",
            Double => ":double",
            _ => "",
        }
    }

    /// The simplest first.
    pub fn constructors(&self) -> Vec<(&'static str, Vec<Type>)> {
        match self {
            Flag => vec![("False", vec![]), ("True", vec![])],
            Shape => vec![
                ("Dot", vec![]),
                ("Int#", vec![Integer]),
                ("Raw", vec![Int]),
                ("Mixed", vec![Double, Integer, Int, Flag]),
                ("Ring", vec![]),
                ("Real", vec![Double]),
                ("Node", vec![Shape, Shape]),
                ("Wide", [&[Integer, Int, Flag, Double][..]; 3].concat()),
            ],
            Stream => vec![("Next", vec![Integer, Stream])],
            List(item) => vec![
                ("Nil", vec![]),
                ("Cons", vec![Type::clone(item), self.clone()]),
            ],
            Pair(left, right) => vec![("Pair", vec![Type::clone(left), Type::clone(right)])],
            Integer | Int | Double | Cell(_) | Function(..) => vec![],
        }
    }

    /// Whether printing a value of this type would never end.
    pub fn is_endless(&self) -> bool {
        match self {
            Stream => true,
            List(item) => item.is_endless(),
            Pair(left, right) => left.is_endless() || right.is_endless(),
            _ => false,
        }
    }

    /// Literals of this type, with the edges of every machine representation among them.
    pub fn literals(&self) -> Vec<&'static str> {
        let text = match self {
            Integer => {
                "0# 1# 2# 3# -1# 7# -5# 10# 255# 1# 2# 4# 2147483648# 1152921504606846975# \
                 2305843009213693952# 4611686018427387903# -4611686018427387904# \
                 4611686018427387904# 9223372036854775807# -9223372036854775808# \
                 18446744073709551616# -340282366920938463463374607431768211457#"
            }
            Int => "0## 1## 2## -1## 8## 4096## 9223372036854775807## -9223372036854775808##",
            Double => "0.0## 1.0## 1.5## -2.25## -0.0## 0.1## 1e300## 5e-324## -1e19##",
            _ => "",
        };
        text.split_whitespace().collect()
    }
}
