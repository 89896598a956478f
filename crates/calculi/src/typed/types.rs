//! Simple types as a graph, and the solving of equations between them.
//!
//! Unification merges classes and has no occurs check; cycles are sought once, at the end. So
//! solving takes almost linear time, even where the types written out would be exponential.

use std::fmt::Write;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    /// A variable that holds an integer.
    Var,
    /// A command.
    Comm,
    Arrow(TypeId, TypeId),
    Product(TypeId, TypeId),
}

impl TypeId {
    pub(super) const INT: TypeId = TypeId(0);
    pub(super) const VAR: TypeId = TypeId(1);
    pub(super) const COMM: TypeId = TypeId(2);

    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
enum Entry {
    Unknown,
    Known(Type),
    Same(TypeId),
}

/// Why equations have no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Conflict {
    Clash,
    Cycle,
}

#[derive(Clone, Debug)]
pub(super) struct Types(Vec<Entry>);

impl Default for Types {
    fn default() -> Types {
        Types([Type::Int, Type::Var, Type::Comm].map(Entry::Known).into())
    }
}

impl Types {
    fn push(&mut self, entry: Entry) -> TypeId {
        self.0.push(entry);
        TypeId(self.0.len() as u32 - 1)
    }

    pub fn add(&mut self, known: Type) -> TypeId {
        self.push(Entry::Known(known))
    }

    pub fn unknown(&mut self) -> TypeId {
        self.push(Entry::Unknown)
    }

    fn representative(&self, mut id: TypeId) -> TypeId {
        while let Entry::Same(next) = self.0[id.index()] {
            id = next;
        }
        id
    }

    /// Like [`representative`](Self::representative), and shortens the path to it.
    fn find(&mut self, mut id: TypeId) -> TypeId {
        let root = self.representative(id);
        while let Entry::Same(next) = &mut self.0[id.index()] {
            id = std::mem::replace(next, root);
        }
        root
    }

    /// The outermost constructor of a type, if it is known.
    pub fn get(&self, id: TypeId) -> Option<&Type> {
        match &self.0[self.representative(id).index()] {
            Entry::Known(known) => Some(known),
            _ => None,
        }
    }

    /// These types under the most general solution of `equations`.
    pub fn solve(
        &self,
        equations: impl Iterator<Item = (TypeId, TypeId)>,
    ) -> Result<Types, Conflict> {
        let mut solved = self.clone();
        let mut pending = Vec::new();
        for equation in equations {
            pending.push(equation);
            while let Some((left, right)) = pending.pop() {
                solved.merge(left, right, &mut pending)?;
            }
        }
        solved.require_finite()?;
        Ok(solved)
    }

    fn merge(
        &mut self,
        left: TypeId,
        right: TypeId,
        pending: &mut Vec<(TypeId, TypeId)>,
    ) -> Result<(), Conflict> {
        use Type::{Arrow, Product};
        let (left, right) = (self.find(left), self.find(right));
        let (from, to) = match (self.get(left), self.get(right)) {
            _ if left == right => return Ok(()),
            (None, _) => (left, right),
            (_, None) => (right, left),
            (Some(&Arrow(a, b)), Some(&Arrow(c, d)))
            | (Some(&Product(a, b)), Some(&Product(c, d))) => {
                pending.extend([(a, c), (b, d)]);
                (left, right)
            }
            // Each base type has one entry.
            _ => return Err(Conflict::Clash),
        };
        self.0[from.index()] = Entry::Same(to);
        Ok(())
    }

    /// Searches depth first for a type inside itself. It leaves every path one step long.
    fn require_finite(&mut self) -> Result<(), Conflict> {
        #[derive(Clone, Copy)]
        enum Visit {
            Unseen,
            Open,
            Closed,
        }
        let mut visits = vec![Visit::Unseen; self.0.len()];
        let mut pending = Vec::new();
        for start in 0..self.0.len() as u32 {
            pending.push((TypeId(start), false));
            while let Some((id, leaving)) = pending.pop() {
                let id = self.find(id);
                match (visits[id.index()], self.get(id)) {
                    _ if leaving => visits[id.index()] = Visit::Closed,
                    (Visit::Open, _) => return Err(Conflict::Cycle),
                    (Visit::Unseen, Some(&(Type::Arrow(a, b) | Type::Product(a, b)))) => {
                        visits[id.index()] = Visit::Open;
                        pending.extend([(id, true), (a, false), (b, false)]);
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

/// Writes the types of one message, with the same letter for the same unknown.
pub(super) struct TypeWriter<'t> {
    pub types: &'t Types,
    pub unknowns: Vec<TypeId>,
}

impl TypeWriter<'_> {
    /// How many constructors of a type are shown.
    const BUDGET: usize = 24;

    pub fn text(&mut self, id: TypeId) -> String {
        let mut text = String::new();
        self.write(id, 0, &mut { Self::BUDGET }, &mut text);
        text
    }

    /// `context` is 1 to the left of an arrow, and 2 inside a product.
    fn write(&mut self, id: TypeId, context: u8, budget: &mut usize, out: &mut String) {
        let (left, symbol, right, tightness) = match self.types.get(id) {
            None => return self.unknown(self.types.representative(id), out),
            Some(Type::Int) => return out.push_str("int"),
            Some(Type::Var) => return out.push_str("var"),
            Some(Type::Comm) => return out.push_str("comm"),
            Some(_) if *budget == 0 => return out.push('…'),
            Some(&Type::Arrow(left, right)) => (left, " -> ", right, 0),
            Some(&Type::Product(left, right)) => (left, " * ", right, 1),
        };
        *budget -= 1;
        out.extend((context > tightness).then_some('('));
        self.write(left, tightness + 1, budget, out);
        out.push_str(symbol);
        self.write(right, 2 * tightness, budget, out);
        out.extend((context > tightness).then_some(')'));
    }

    fn unknown(&mut self, id: TypeId, out: &mut String) {
        let known = self.unknowns.iter().position(|&other| other == id);
        let number = known.unwrap_or(self.unknowns.len());
        self.unknowns.extend(known.is_none().then_some(id));
        out.push(char::from(b'a' + (number % 26) as u8));
        if number >= 26 {
            let _ = write!(out, "{}", number / 26);
        }
    }
}
