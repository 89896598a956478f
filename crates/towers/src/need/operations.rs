//! The side conditions that all levels share: what a primitive gives, and which branch is taken.

use lamella_stg::{Alternative, Atom, Expr, ExprId, Fault, Pattern, Primitive, Rep, Var};

use super::cell::Cell;
use super::heap::{Closure, Heap, Object};
use super::value::{Address, Normal, Value};
use crate::integer::Integer;
use crate::{Stop, World};

/// The branch of a `case` that a normal form takes.
pub struct Branch<'c> {
    /// Its place among the branches.
    pub index: usize,
    pub body: ExprId,
    /// The variables for the first of the normal form's fields: for all of them, or for none.
    pub fields: &'c [Var],
    pub binder: Option<Var>,
}

impl<'c, C: Closure<'c>> Heap<'c, C> {
    /// δ: performs any primitive but `raise#` and `catch#`, and gives the value to evaluate next.
    #[inline]
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        mut operands: impl Iterator<Item = Value>,
        site: ExprId,
        world: &mut dyn World,
    ) -> Result<Value, Stop> {
        let integer = |number: i64| Value::Integer(number.into());
        let mut operand = || operands.next().unwrap_or(integer(0));
        let (left, right) = (&operand(), &operand());
        if primitive.is_arithmetic() {
            let (left, right) = (self.integer(left, site)?, self.integer(right, site)?);
            let result = left.arithmetic(primitive, right).map(Value::Integer);
            return result.ok_or_else(|| self.stuck(Fault::DivisionByZero, site));
        }
        Ok(match primitive {
            Primitive::IsInteger => integer(matches!(self.resolve(left), Value::Integer(_)).into()),
            Primitive::IntegerToInt => Value::Int(self.integer(left, site)?.wrap()),
            Primitive::IntToInteger => integer(bits(left) as i64),
            Primitive::NewCell => self.new_cell(Cell::new(1, self.resolve(left).clone())),
            Primitive::NewArray => {
                let length = self.index(left, u64::MAX, site)?;
                self.new_cell(Cell::new(length, self.resolve(right).clone()))
            }
            Primitive::CopyArray => self.new_cell(self.cell(left, site)?.1.copy()),
            Primitive::ArrayLength => integer(self.cell(left, site)?.1.length as i64),
            // The missing second operand of `readCell#` is 0.
            Primitive::ReadCell | Primitive::ReadArray => {
                let cell = self.cell(left, site)?.1;
                cell.get(self.index(right, cell.length, site)?).clone()
            }
            Primitive::WriteCell => self.write_place(left, &integer(0), right, site)?,
            Primitive::WriteArray => self.write_place(left, right, &operand(), site)?,
            Primitive::NewPacked => {
                let length = self.index(left, u64::MAX, site)?;
                self.new_cell(Cell::new(length, Value::Int(0)))
            }
            Primitive::CopyPacked => self.new_cell(self.packed(left, site)?.1.copy()),
            _ if let Some((width, is_store)) = primitive.element() => {
                self.element(left, bits(right), width, is_store.then(operand), site)?
            }
            Primitive::System => {
                let (operation, argument) = (self.integer(left, site)?, self.integer(right, site)?);
                integer(world.system(operation.wrap(), argument.wrap())?)
            }
            Primitive::ReadByte => integer(world.read()?.map_or(-1, i64::from)),
            Primitive::WriteByte => {
                world.write(&[self.byte(left, site)?])?;
                integer(0)
            }
            Primitive::WriteDecimal => {
                world.write(self.integer(left, site)?.to_string().as_bytes())?;
                integer(0)
            }
            _ => {
                let result = primitive.raw(bits(left), bits(right));
                let result = result.expect("the other primitives are raw");
                match primitive.result() {
                    Rep::Double => Value::Double(result),
                    _ => Value::Int(result as i64),
                }
            }
        })
    }

    #[inline]
    fn integer<'a>(&'a self, operand: &'a Value, site: ExprId) -> Result<&'a Integer, Stop> {
        match self.resolve(operand) {
            Value::Integer(integer) => Ok(integer),
            other => Err(self.stuck(Fault::NotAnInteger(self.describe_value(other)), site)),
        }
    }

    fn byte(&self, operand: &Value, site: ExprId) -> Result<u8, Stop> {
        match self.resolve(operand) {
            Value::Integer(integer) if let Some(Ok(byte)) = integer.to_i64().map(u8::try_from) => {
                Ok(byte)
            }
            other => Err(self.stuck(Fault::NotAByte(self.describe_value(other)), site)),
        }
    }

    fn index(&self, operand: &Value, bound: u64, site: ExprId) -> Result<u64, Stop> {
        match self.resolve(operand) {
            Value::Integer(integer)
                if let Some(Ok(index)) = integer.to_i64().map(u64::try_from)
                    && index < bound =>
            {
                Ok(index)
            }
            other => Err(self.stuck(Fault::OutOfBounds(self.describe_value(other)), site)),
        }
    }

    fn cell(&self, operand: &Value, site: ExprId) -> Result<(Address, &Cell), Stop> {
        match *self.resolve(operand) {
            Value::Cell(address)
                if let Object::Cell(cell) = &self[address]
                    && !cell.is_packed() =>
            {
                Ok((address, cell))
            }
            ref other => Err(self.stuck(Fault::NotACell(self.describe_value(other)), site)),
        }
    }

    fn packed(&self, operand: &Value, site: ExprId) -> Result<(Address, &Cell), Stop> {
        match *self.resolve(operand) {
            Value::Cell(address)
                if let Object::Cell(cell) = &self[address]
                    && cell.is_packed() =>
            {
                Ok((address, cell))
            }
            ref other => Err(self.stuck(Fault::NotPacked(self.describe_value(other)), site)),
        }
    }

    /// Loads an element of a packed array, or stores `content` in it.
    #[inline(never)]
    fn element(
        &mut self,
        array: &Value,
        index: u64,
        width: u32,
        content: Option<Value>,
        site: ExprId,
    ) -> Result<Value, Stop> {
        let (address, cell) = self.packed(array, site)?;
        let (count, mask) = (u64::from(64 / width), u64::MAX >> (64 - width));
        let (place, shift) = (index / count, index % count * u64::from(width));
        if place >= cell.length || index > i64::MAX as u64 {
            let index = self.describe_value(&Value::Int(index as i64));
            return Err(self.stuck(Fault::OutOfBounds(index), site));
        }
        let old = bits(cell.get(place));
        let Some(content) = content else {
            return Ok(Value::Int((old >> shift & mask) as i64));
        };
        let new = old & !(mask << shift) | (bits(&content) & mask) << shift;
        self.store(address, place, Value::Int(new as i64));
        Ok(Value::Integer(0.into()))
    }

    fn new_cell(&mut self, cell: Box<Cell>) -> Value {
        Value::Cell(self.allocate(self.code.cell, Object::Cell(cell)))
    }

    fn write_place(
        &mut self,
        cell: &Value,
        place: &Value,
        content: &Value,
        site: ExprId,
    ) -> Result<Value, Stop> {
        let (address, cell) = self.cell(cell, site)?;
        let place = self.index(place, cell.length, site)?;
        self.store(address, place, self.resolve(content).clone());
        Ok(Value::Integer(0.into()))
    }

    /// The first alternative that matches, or else the default, if all patterns are of the normal
    /// form's kind.
    #[inline]
    pub fn select(&self, case: ExprId, normal: &Normal) -> Result<Branch<'c>, Stop> {
        let code = self.code;
        let Expr::Case {
            binder,
            alternatives,
            default,
            ..
        } = &code.program[case]
        else {
            unreachable!("only a `case` has branches")
        };
        let branch = |index, body, fields| Branch {
            index,
            body,
            fields,
            binder: code.binder(*binder),
        };
        for (index, Alternative { pattern, body }) in alternatives.iter().enumerate() {
            let matches = match (pattern, normal) {
                (Pattern::Constructor(expected, _), Normal::Data(found, _)) => expected == found,
                (Pattern::Literal(expected), Normal::Literal(found)) => {
                    code.value(Atom::Literal(*expected), &[]) == found
                }
                _ => false,
            };
            if matches {
                return Ok(branch(index, *body, pattern.variables()));
            }
        }
        let mut patterns = alternatives.iter().map(|each| &each.pattern);
        match (patterns.find_map(|it| self.clash(it, normal)), default) {
            (None, Some(body)) => Ok(branch(alternatives.len(), *body, &[])),
            (None, None) => Err(self.stuck(Fault::NoMatch(self.describe(normal)), case)),
            (Some(fault), _) => Err(self.stuck(fault, case)),
        }
    }

    /// Why a pattern that does not match a normal form could not even be compared with it.
    #[inline]
    fn clash(&self, pattern: &Pattern, normal: &Normal) -> Option<Fault> {
        let program = &self.code.program;
        match (pattern, normal) {
            (Pattern::Literal(_), Normal::Literal(Value::Integer(_) | Value::Int(_))) => None,
            (Pattern::Literal(_), _) => Some(Fault::NotAnInteger(self.describe(normal))),
            (Pattern::Constructor(expected, variables), Normal::Data(found, fields)) => {
                (program[*expected].name == program[*found].name).then(|| {
                    let name = program.constructor_name(*found).to_owned();
                    match (variables.len(), fields.len()) {
                        (pattern, value) if pattern == value => Fault::FieldReps { name },
                        (pattern, value) => Fault::FieldCount {
                            name,
                            pattern,
                            value,
                        },
                    }
                })
            }
            (Pattern::Constructor(..), _) => Some(Fault::NotAConstructor(self.describe(normal))),
        }
    }

    /// The error of the application at `site`, whose function has given `normal`.
    pub fn not_a_function(&self, normal: &Normal, site: ExprId) -> Stop {
        self.stuck(Fault::NotAFunction(self.describe(normal)), site)
    }

    pub fn uncaught(&self, thrown: &Value, site: ExprId) -> Stop {
        self.stuck(Fault::Uncaught(self.describe_value(thrown)), site)
    }

    /// A normal form, for a message.
    #[cold]
    pub fn describe(&self, normal: &Normal) -> String {
        match normal {
            Normal::Data(name, _) => {
                let name = self.code.program.constructor_name(*name);
                format!("the constructor `{name}`")
            }
            Normal::Literal(literal) => self.describe_value(literal),
            Normal::Partial(..) => "a function".to_owned(),
        }
    }

    #[cold]
    fn describe_value(&self, value: &Value) -> String {
        match *self.resolve(value) {
            Value::Integer(ref integer) => format!("the integer {}", integer.excerpt()),
            Value::Int(int) => format!("the raw value {int}"),
            Value::Double(bits) => format!("the raw value {:?}", f64::from_bits(bits)),
            Value::Cell(address) if matches!(&self[address], Object::Cell(it) if it.is_packed()) => {
                "a packed array".to_owned()
            }
            Value::Cell(_) => "a cell".to_owned(),
            Value::Pointer(address) => {
                if let Object::Lambda(closure) = &self[address] {
                    if !closure.parameters().is_empty() {
                        return "a function".to_owned();
                    }
                    let body = &self.code.program[closure.form().body];
                    if let Expr::Construct { constructor, .. } = body {
                        return self.describe(&Normal::Data(*constructor, Vec::new()));
                    }
                }
                format!("the unevaluated thunk `{}`", self.name(address))
            }
        }
    }
}

fn bits(raw: &Value) -> u64 {
    match *raw {
        Value::Int(int) => int as u64,
        Value::Double(bits) => bits,
        // The program has been checked, so this is the absent second operand of a unary primitive.
        _ => 0,
    }
}
