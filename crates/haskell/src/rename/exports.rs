//! The scope part of a module's interface: the names that it offers to those that import it.

use serde::{Deserialize, Serialize};

use crate::name::{Fixity, Global, Symbol};

/// What a module exports. No two entities have the same name and namespace.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Exports {
    pub entities: Vec<Entity>,
}

/// Something with a name at the top level. It is always exported under `global.name`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entity {
    pub global: Global,
    pub sort: Sort,
    pub fixity: Fixity,
}

/// A parent is a type or a class of the same module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sort {
    Variable,
    /// The labels of a record's fields are one text, with spaces between them.
    Constructor {
        parent: Symbol,
        labels: Option<Symbol>,
    },
    /// A pattern synonym, which an export list may have given a parent from any module.
    Synonym {
        parent: Option<Global>,
        arity: usize,
        has_builder: bool,
    },
    Field {
        parent: Symbol,
    },
    Method {
        parent: Symbol,
    },
    Type,
    Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    /// Types and classes.
    Type,
}

impl Entity {
    pub fn namespace(&self) -> Namespace {
        match self.sort {
            Sort::Type | Sort::Class => Namespace::Type,
            _ => Namespace::Value,
        }
    }

    /// The type or class that this belongs to.
    pub fn parent(&self) -> Option<Global> {
        match self.sort {
            Sort::Synonym { parent, .. } => parent,
            Sort::Constructor { parent, .. } | Sort::Field { parent } | Sort::Method { parent } => {
                let (module, name) = (self.global.module, parent);
                Some(Global { module, name })
            }
            Sort::Variable | Sort::Type | Sort::Class => None,
        }
    }
}
