//! Prints a program's result. Printing a constructor asks the level to evaluate each field, so it
//! takes steps, and holds on to nothing that it has printed.

use lamella_calculi::lambda::{Format, Origins, Printer, Shape, read_back};
use lamella_stg::{Constant, Constructor, ExprId, Fault};

use super::heap::{Closure, Heap, Object};
use super::value::{Address, Normal, Value};
use crate::{Stop, World, Writer};

/// What is printed of `main`.
#[derive(Clone, Copy)]
pub enum Answer<'p> {
    /// All of it, evaluated from left to right: `Cons (Int# 1#) Nil`.
    Value,
    /// Nothing, for a program that writes its own output.
    Nothing,
    /// Its integer, in decimal.
    Integer,
    /// The weak normal form of a closed term that `lambda::lower_weak` has lowered by need.
    Term(&'p Origins, Format),
    /// Nothing, but the function sees `main`, and says of each node that it sees whether to show
    /// it the fields too, from left to right.
    Nodes(&'p dyn Fn(Node) -> bool),
}

/// The outermost part of a normal form.
#[derive(Clone, Debug)]
pub enum Node {
    Constructor(Constructor),
    Constant(Constant),
    Cell,
    Function,
}

impl From<&Normal> for Node {
    fn from(normal: &Normal) -> Node {
        match *normal {
            Normal::Data(constructor, _) => Node::Constructor(constructor),
            Normal::Literal(Value::Integer(ref it)) => Node::Constant(Constant::Integer(it.into())),
            Normal::Literal(Value::Int(int)) => Node::Constant(Constant::Int(int)),
            Normal::Literal(Value::Double(bits)) => Node::Constant(Constant::Double(bits)),
            Normal::Literal(Value::Cell(_)) => Node::Cell,
            Normal::Literal(Value::Pointer(_)) | Normal::Partial(..) => Node::Function,
        }
    }
}

#[derive(Default)]
pub struct Printing {
    /// The fields still to print, the next one last, each with how many parentheses end after it.
    pub pending: Vec<(Value, u64)>,
    /// How many end after the field that is being evaluated. There is none at first.
    closing: Option<u64>,
}

impl Printing {
    /// Prints as far as `normal` allows, and gives the next value to evaluate, if there is one.
    pub fn print<'c>(
        &mut self,
        heap: &Heap<'c, impl Closure<'c>>,
        normal: &Normal,
        site: ExprId,
        world: &mut dyn World,
    ) -> Result<Option<Value>, Stop> {
        match (heap.code.answer, normal) {
            (Answer::Value, _) => return self.node(heap, normal, world),
            (Answer::Nothing, _) => {}
            (Answer::Nodes(see), _) => {
                if see(normal.into()) {
                    let fields = normal.fields().iter().rev();
                    self.pending.extend(fields.map(|field| (field.clone(), 0)));
                }
                return Ok(self.pending.pop().map(|(field, _)| field));
            }
            (Answer::Integer, Normal::Literal(Value::Integer(integer))) => {
                world.write(format!("{integer}\n").as_bytes())?;
            }
            (Answer::Integer, _) => {
                return Err(heap.stuck(Fault::NotAnInteger(heap.describe(normal)), site));
            }
            (Answer::Term(origins, format), &Normal::Partial(function, _)) => {
                let mut printer = Printer::new(format, &origins.term, Writer(world));
                read_back(origins, function, |it| shape(heap, it), &mut printer)?;
            }
            (Answer::Term(..), _) => unreachable!("a closed lambda term gives a function"),
        }
        Ok(None)
    }

    fn node<C>(
        &mut self,
        heap: &Heap<C>,
        normal: &Normal,
        world: &mut dyn World,
    ) -> Result<Option<Value>, Stop> {
        let mut closing = self.closing.unwrap_or(0);
        if self.closing.is_some() && !normal.fields().is_empty() {
            world.write(b"(")?;
            closing += 1;
        }
        let text = match normal.into() {
            Node::Constructor(it) => heap.code.program.constructor_name(it),
            Node::Constant(constant) => &constant.to_string(),
            Node::Cell => "<cell>",
            Node::Function => "<function>",
        };
        world.write(text.as_bytes())?;
        for field in normal.fields().iter().rev() {
            (self.pending).push((field.clone(), std::mem::take(&mut closing)));
        }
        (0..closing).try_for_each(|_| world.write(b")"))?;
        let (next, closing) = self.pending.pop().unzip();
        self.closing = closing;
        world.write(if next.is_some() { b" " } else { b"\n" })?;
        Ok(next)
    }
}

/// An updated thunk holds a copy of its function's closure, so it shows as its value.
fn shape<'c>(heap: &Heap<'c, impl Closure<'c>>, address: Address) -> Shape<Address> {
    let (Object::Lambda(closure) | Object::Thunk(closure)) = &heap[address] else {
        unreachable!("a lambda term makes only closures, and has left none half evaluated")
    };
    let (form, (body, values)) = (closure.form(), closure.contents());
    let enclosed = form.variables.iter().copied().zip(values.iter().cloned());
    let captured = enclosed.chain(body.substituted(heap.code));
    let captured = captured.filter_map(|(var, value)| Some((var, value.address()?)));
    Shape::Closure(form.name, captured.collect())
}
