//! Interned text. Each thread has a table, from which a compilation takes back all that it added.
//!
//! A [`Symbol`] is a place in that table, so it stays on its thread, and is not used after the
//! [`Scope`] in which it was made.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// Interned text, compared in constant time. Its hash and order depend on the text alone, so
/// compilation is repeatable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Symbol {
    index: u32,
    hash: u32,
    thread: PhantomData<Text>,
}

#[derive(Default)]
struct Table {
    texts: Vec<Rc<str>>,
    symbols: FxHashMap<Rc<str>, Symbol>,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
    /// How many scopes have ended.
    static EPOCH: Cell<u64> = const { Cell::new(0) };
}

/// When this is dropped, so are the symbols that were first made while it lived.
pub struct Scope(usize, PhantomData<Text>);

impl Scope {
    pub fn open() -> Scope {
        Scope(TABLE.with_borrow(|table| table.texts.len()), PhantomData)
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        EPOCH.set(EPOCH.get() + 1);
        TABLE.with_borrow_mut(|table| match self.0 {
            0 => *table = Table::default(),
            kept => {
                table.texts.truncate(kept);
                table.symbols.retain(|_, it| (it.index as usize) < kept);
            }
        });
    }
}

/// The text of a symbol.
#[derive(Clone, PartialEq, Eq)]
pub struct Text(Rc<str>);

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl PartialEq<&str> for Text {
    fn eq(&self, other: &&str) -> bool {
        &*self.0 == *other
    }
}

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        TABLE.with_borrow_mut(|table| {
            if let Some(&symbol) = table.symbols.get(text) {
                return symbol;
            }
            let symbol = Symbol {
                index: table.texts.len() as u32,
                hash: FxBuildHasher.hash_one(text) as u32,
                thread: PhantomData,
            };
            (table.symbols).insert(table.texts.push_mut(text.into()).clone(), symbol);
            symbol
        })
    }

    /// For [`symbol!`](crate::symbol): `known` has the symbol of `text`, unless a scope has ended.
    pub fn cached(text: &str, known: &Cell<Option<(u64, Symbol)>>) -> Symbol {
        let now = EPOCH.get();
        let fresh = known.get().filter(|&(epoch, _)| epoch == now);
        let symbol = fresh.map_or_else(|| Symbol::new(text), |(_, symbol)| symbol);
        known.set(Some((now, symbol)));
        symbol
    }

    pub fn as_str(self) -> Text {
        TABLE.with_borrow(|table| Text(table.texts[self.index as usize].clone()))
    }

    /// Whether this is made of symbols, and so needs parentheses where it is not infix.
    pub fn is_operator(self) -> bool {
        let starts_a_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '(' | '[');
        !self.as_str().starts_with(starts_a_word)
    }
}

/// The [`Symbol`] of a string literal, which is seldom looked up.
#[macro_export]
macro_rules! symbol {
    ($text:expr) => {{
        thread_local! {
            static KNOWN: std::cell::Cell<Option<(u64, $crate::name::Symbol)>> =
                const { std::cell::Cell::new(None) };
        }
        KNOWN.with(|known| $crate::name::Symbol::cached($text, known))
    }};
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.hash);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Symbol) -> Ordering {
        TABLE.with_borrow(|it| it.texts[self.index as usize].cmp(&it.texts[other.index as usize]))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Symbol) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.as_str())
    }
}

impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.as_str())
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Symbol, D::Error> {
        struct Text;
        impl de::Visitor<'_> for Text {
            type Value = Symbol;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a name")
            }

            fn visit_str<E>(self, text: &str) -> Result<Symbol, E> {
                Ok(Symbol::new(text))
            }
        }
        deserializer.deserialize_str(Text)
    }
}
