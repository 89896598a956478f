//! The heap Γ, for closures of either kind: with values substituted, or with an environment.

use lamella_stg::{ExprId, Fault, Var};

use super::cell::Cell;
use super::code::{Code, LambdaForm};
use super::term::Term;
use super::value::{Address, Normal, Value};
use crate::list::live_bytes;
use crate::{Cost, Stop};

/// A lambda-form, with values for its free variables and perhaps for its first parameters.
pub trait Closure<'c>: Sized {
    /// The closure of a form that has no free variables.
    fn closed(form: &'c LambdaForm) -> Self;

    /// From `λN x̄ ȳ. e` makes `λN ȳ. e`, with `arguments` for `x̄`.
    fn supply(&self, code: &Code, arguments: &[Value]) -> Self;

    fn form(&self) -> &'c LambdaForm;

    /// The parameters that have no value yet.
    fn parameters(&self) -> &'c [Var];

    /// The body, and the values of those of the form's variables that are not substituted in it.
    fn contents(&self) -> (Term, &[Value]);
}

pub enum Object<C> {
    /// `λN x̄. e`
    Lambda(C),
    /// `λU. e`
    Thunk(C),
    /// A thunk that is being evaluated.
    Hole,
    /// A thunk that has given a literal.
    Evaluated(Value),
    Cell(Box<Cell>),
    /// Collected.
    Free,
}

/// What an application finds in its function position.
pub enum Callee<'h, C> {
    Literal(&'h Value),
    Lambda(Address, &'h C),
    Thunk(Address),
}

pub struct Heap<'c, C> {
    pub code: &'c Code<'c>,
    /// Each object, with the variable that it was allocated for.
    objects: Vec<(Var, Object<C>)>,
    free: Vec<Address>,
    allocations: u64,
    /// The object that was written last.
    pub written: Address,
    /// The place of a cell that was written last, and its cell.
    pub stored: Option<(Address, u64)>,
}

impl<'c, C: Closure<'c>> Heap<'c, C> {
    /// The heap of the top-level bindings.
    pub fn new(code: &'c Code<'c>) -> Heap<'c, C> {
        let mut heap = Heap {
            code,
            objects: Vec::new(),
            free: Vec::new(),
            allocations: 0,
            written: Address::new(0),
            stored: None,
        };
        for global in &code.program.globals {
            let address = heap.allocate(global.var, Object::Hole);
            heap.define(address, C::closed(code.form(global)));
        }
        heap
    }

    #[inline]
    pub fn allocate(&mut self, name: Var, object: Object<C>) -> Address {
        self.allocations += 1;
        let Some(address) = self.free.pop() else {
            self.objects.push((name, object));
            return Address::new(self.objects.len() - 1);
        };
        self.objects[address.index()] = (name, object);
        address
    }

    /// Γ ⊕ [address ↦ object]. Gives what was there.
    #[inline]
    pub fn write(&mut self, address: Address, object: Object<C>) -> Object<C> {
        self.written = address;
        std::mem::replace(&mut self.objects[address.index()].1, object)
    }

    pub fn store(&mut self, cell: Address, place: u64, content: Value) {
        self.stored = Some((cell, place));
        if let Object::Cell(cell) = &mut self.objects[cell.index()].1 {
            cell.set(place, content);
        }
    }

    /// Writes a closure as its update flag says.
    #[inline]
    pub fn define(&mut self, address: Address, closure: C) {
        let object = match closure.form().updatable {
            true => Object::Thunk(closure),
            false => Object::Lambda(closure),
        };
        self.write(address, object);
    }

    /// A thunk that has given a literal stands for that literal.
    #[inline]
    pub fn resolve<'a>(&'a self, value: &'a Value) -> &'a Value {
        match value {
            Value::Pointer(address) if let Object::Evaluated(literal) = &self[*address] => literal,
            _ => value,
        }
    }

    /// Looks up the function of the application at `site`.
    #[inline]
    pub fn callee<'a>(&'a self, value: &'a Value, site: ExprId) -> Result<Callee<'a, C>, Stop> {
        let &Value::Pointer(address) = value else {
            return Ok(Callee::Literal(value));
        };
        match &self[address] {
            Object::Lambda(closure) => Ok(Callee::Lambda(address, closure)),
            Object::Thunk(_) => Ok(Callee::Thunk(address)),
            Object::Evaluated(literal) => Ok(Callee::Literal(literal)),
            Object::Hole => {
                let name = self.name(address).to_owned();
                Err(self.stuck(Fault::BlackHole { name }, site))
            }
            Object::Cell(_) | Object::Free => unreachable!("a live pointer leads to a closure"),
        }
    }

    /// The closure at an address that is known to hold `λN x̄. e`. Nothing overwrites one.
    pub fn lambda(&self, address: Address) -> &C {
        match &self[address] {
            Object::Lambda(closure) => closure,
            _ => unreachable!("the address has been looked up before"),
        }
    }

    /// Takes a thunk out of the heap, and leaves a black hole.
    #[inline]
    pub fn claim(&mut self, thunk: Address) -> C {
        match self.write(thunk, Object::Hole) {
            Object::Thunk(closure) => closure,
            _ => unreachable!("only a thunk is claimed"),
        }
    }

    /// How the heap holds a normal form: as `λN. C p̄`, or as a function with fewer parameters.
    fn object(&self, normal: &Normal) -> Object<C> {
        let code = self.code;
        Object::Lambda(match normal {
            Normal::Literal(literal) => return Object::Evaluated(literal.clone()),
            Normal::Data(name, fields) => C::closed(code.constructor(*name)).supply(code, fields),
            Normal::Partial(function, given) => self.lambda(*function).supply(code, given),
        })
    }

    pub fn update(&mut self, thunk: Address, normal: &Normal) {
        self.write(thunk, self.object(normal));
    }

    /// Γ ⊕ [thunk ↦ λN. raise# thrown]
    pub fn abandon(&mut self, thunk: Address, thrown: &Value) {
        let rethrow = C::closed(&self.code.rethrow);
        let closure = rethrow.supply(self.code, std::slice::from_ref(thrown));
        self.write(thunk, Object::Lambda(closure));
    }

    /// A value for the binder of a `case`: the literal, or a new closure that holds the normal form.
    #[inline]
    pub fn reify(&mut self, binder: Var, normal: &Normal) -> Value {
        match normal {
            Normal::Literal(literal) => literal.clone(),
            _ => Value::Pointer(self.allocate(binder, self.object(normal))),
        }
    }
}

impl<'c, C> Heap<'c, C> {
    pub fn name(&self, address: Address) -> &'c str {
        self.code.program.var_name(self.objects[address.index()].0)
    }

    pub fn stuck(&self, fault: Fault, site: ExprId) -> Stop {
        Stop::stuck(fault, self.code.program.span(site))
    }

    /// One more than the highest address.
    pub fn extent(&self) -> usize {
        self.objects.len()
    }

    /// Frees every object that is not `marked`.
    pub fn sweep(&mut self, marked: &[bool]) {
        self.free.clear();
        for index in (0..marked.len()).rev().filter(|&index| !marked[index]) {
            self.objects[index].1 = Object::Free;
            self.free.push(Address::new(index));
        }
    }

    /// The cost of a state that has this heap, and `bytes` in `depth` frames beside it.
    #[inline]
    pub fn cost(&self, depth: usize, bytes: usize) -> Cost {
        let objects = (self.objects.len() - self.free.len()) * size_of::<(Var, Object<C>)>();
        Cost {
            depth,
            allocations: self.allocations,
            memory: objects + bytes + live_bytes(),
        }
    }
}

impl<C> std::ops::Index<Address> for Heap<'_, C> {
    type Output = Object<C>;

    #[inline]
    fn index(&self, address: Address) -> &Object<C> {
        &self.objects[address.index()].1
    }
}
