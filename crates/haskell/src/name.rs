//! Names, and what a name refers to once it is resolved.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::symbol;
pub use crate::symbols::Symbol;

/// The modules of a prompt's entries have names that no other can have.
impl Symbol {
    const ENTRY: &str = "Entry#";

    pub fn entry(number: u32) -> Symbol {
        Symbol::new(&format!("{}{number}", Symbol::ENTRY))
    }

    pub fn is_entry(self) -> bool {
        self.as_str().starts_with(Symbol::ENTRY)
    }
}

/// A top-level entity: the module that defines it, and its name there. A type and a value may
/// have the same `Global`; the place where it stands tells which is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Global {
    pub module: Symbol,
    pub name: Symbol,
}

/// The entities with special syntax belong to a module that has no source. As in Haskell, one
/// name serves for the type and the constructor of `()`, of `[]` and of each tuple.
impl Global {
    /// The size of the largest tuple, which is GHC's.
    pub const MAX_TUPLE: usize = 62;

    fn built_in(name: Symbol) -> Global {
        let module = symbol!("Lamella.BuiltIn");
        Global { module, name }
    }

    pub fn is_built_in(self) -> bool {
        self == Global::built_in(self.name)
    }

    /// The built-in entity that is spelt so. No program can define such a name.
    pub fn special(name: Symbol) -> Option<Global> {
        let text = name.as_str();
        (matches!(&*text, "[]" | ":" | "->") || text.starts_with('('))
            .then(|| Global::built_in(name))
    }

    /// `[]`: the list type, and the empty list.
    pub fn list() -> Global {
        Global::built_in(symbol!("[]"))
    }

    /// `:`, which is `infixr 5`.
    pub fn cons() -> Global {
        Global::built_in(symbol!(":"))
    }

    /// `->`, the type constructor of functions.
    pub fn function() -> Global {
        Global::built_in(symbol!("->"))
    }

    /// `*`, the kind of types that have values.
    pub fn star() -> Global {
        Global::built_in(symbol!("*"))
    }

    /// `()` for no components, `(,)` for two, and so on.
    pub fn tuple(size: usize) -> Global {
        Global::built_in(match size {
            0 => symbol!("()"),
            2 => symbol!("(,)"),
            _ => Symbol::new(&format!("({})", ",".repeat(size - 1))),
        })
    }

    /// The inverse of [`Global::tuple`].
    pub fn tuple_size(self) -> Option<usize> {
        let commas = self.name.as_str().strip_prefix('(')?.len() - 1;
        Some(if commas == 0 { 0 } else { commas + 1 })
    }
}

/// A local variable or a type variable. Its number is unique in its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Local {
    pub number: u32,
    pub name: Symbol,
}

/// Hands out the locals of one module.
#[derive(Clone, Debug, Default)]
pub struct Supply(u32);

impl Supply {
    pub fn fresh(&mut self, name: Symbol) -> Local {
        let number = self.0;
        self.0 += 1;
        Local { number, name }
    }

    /// One more than the highest number so far.
    pub fn count(&self) -> usize {
        self.0 as usize
    }
}

/// A variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Name {
    Local(Local),
    Global(Global),
}

impl Name {
    /// The name as its definition spells it.
    pub fn symbol(self) -> Symbol {
        match self {
            Name::Local(local) => local.name,
            Name::Global(global) => global.name,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

impl Default for Fixity {
    fn default() -> Fixity {
        Fixity {
            associativity: Associativity::Left,
            precedence: 9,
        }
    }
}

impl fmt::Display for Fixity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let keyword = match self.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::None => "infix",
        };
        write!(f, "{keyword} {}", self.precedence)
    }
}
