//! The language extensions that a module can switch on and off.

macro_rules! extensions {
    ($($name:ident)*) => {
        /// An extension that Lamella implements, under GHC's name for it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension {
            $($name),*
        }

        impl Extension {
            pub const ALL: &[(&str, Extension)] = &[$((stringify!($name), Extension::$name)),*];
        }
    };
}

extensions! {
    BangPatterns
    BinaryLiterals
    EmptyCase
    ExistentialQuantification
    ExplicitForAll
    FlexibleContexts
    FlexibleInstances
    FunctionalDependencies
    ImplicitPrelude
    ImportQualifiedPost
    InstanceSigs
    KindSignatures
    LambdaCase
    MonomorphismRestriction
    MultiParamTypeClasses
    MultiWayIf
    NamedFieldPuns
    NondecreasingIndentation
    NumericUnderscores
    RankNTypes
    ScopedTypeVariables
    TupleSections
    TypeSynonymInstances
    UndecidableInstances
    UnicodeSyntax
}

/// A set of extensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extensions(u64);

impl Extensions {
    pub fn has(self, extension: Extension) -> bool {
        self.0 & (1 << extension as u32) != 0
    }

    /// Switching an extension on switches on those that it implies.
    pub fn set(&mut self, extension: Extension, on: bool) {
        self.0 = self.0 & !(1 << extension as u32) | u64::from(on) << extension as u32;
        use Extension::*;
        let implied = match extension {
            ExistentialQuantification | RankNTypes | ScopedTypeVariables => ExplicitForAll,
            FlexibleInstances => TypeSynonymInstances,
            FunctionalDependencies => MultiParamTypeClasses,
            _ => return,
        };
        if on {
            self.set(implied, true);
        }
    }
}

/// Haskell 2010, with the one relaxation of layout that GHC makes when no language is named.
impl Default for Extensions {
    fn default() -> Extensions {
        let mut extensions = Extensions(0);

        extensions.set(Extension::ImplicitPrelude, true);
        extensions.set(Extension::MonomorphismRestriction, true);
        extensions.set(Extension::NondecreasingIndentation, true);
        extensions
    }
}
