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
    BlockArguments
    DeriveAnyClass
    DeriveFoldable
    DeriveFunctor
    DeriveTraversable
    DerivingStrategies
    DisambiguateRecordFields
    EmptyCase
    ExistentialQuantification
    ExplicitForAll
    ExtendedDefaultRules
    FlexibleContexts
    FlexibleInstances
    FunctionalDependencies
    GeneralizedNewtypeDeriving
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
    NumDecimals
    NumericUnderscores
    OverloadedStrings
    PatternSynonyms
    RankNTypes
    RecordWildCards
    ScopedTypeVariables
    StandaloneDeriving
    TupleSections
    TypeApplications
    TypeSynonymInstances
    UndecidableInstances
    UnicodeSyntax
    ViewPatterns
}

use Extension::*;

/// What GHC2021 adds to Haskell 2010, as far as Lamella has it.
const GHC2021: &[Extension] = &[
    BangPatterns,
    BinaryLiterals,
    DeriveFoldable,
    DeriveFunctor,
    DeriveTraversable,
    EmptyCase,
    ExistentialQuantification,
    ExplicitForAll,
    FlexibleContexts,
    FlexibleInstances,
    GeneralizedNewtypeDeriving,
    ImportQualifiedPost,
    InstanceSigs,
    KindSignatures,
    MultiParamTypeClasses,
    NamedFieldPuns,
    NumericUnderscores,
    RankNTypes,
    ScopedTypeVariables,
    StandaloneDeriving,
    TupleSections,
    TypeApplications,
    TypeSynonymInstances,
];

impl Extension {
    fn bit(self) -> u64 {
        1 << self as u32
    }

    fn implied(self) -> &'static [Extension] {
        match self {
            DeriveTraversable => &[DeriveFunctor, DeriveFoldable],
            ExistentialQuantification | RankNTypes | ScopedTypeVariables => &[ExplicitForAll],
            FlexibleInstances => &[TypeSynonymInstances],
            FunctionalDependencies => &[MultiParamTypeClasses],
            RecordWildCards => &[DisambiguateRecordFields],
            _ => &[],
        }
    }
}

/// A set of extensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extensions {
    on: u64,
    /// Those that the module has switched on or off itself.
    named: u64,
}

impl Extensions {
    pub fn has(self, extension: Extension) -> bool {
        self.on & extension.bit() != 0
    }

    /// Whether it is on though the module has not asked for it, so that a program in Haskell 2010
    /// must keep its meaning.
    pub fn is_assumed(self, extension: Extension) -> bool {
        self.on & !self.named & extension.bit() != 0
    }

    /// Switching an extension on switches on those that it implies.
    pub fn set(&mut self, extension: Extension, on: bool) {
        self.named |= extension.bit();
        self.on &= !extension.bit();
        if on {
            self.on |= extension.bit();
            (extension.implied().iter()).for_each(|&implied| self.set(implied, true));
        }
    }

    /// Chooses GHC2021 or a Report as the language, for all that no pragma has decided.
    pub fn choose_language(&mut self, is_ghc2021: bool) {
        for &extension in GHC2021 {
            match is_ghc2021 {
                _ if !self.is_assumed(extension) => {}
                true => self.named |= extension.bit(),
                false => self.on &= !extension.bit(),
            }
        }
    }
}

/// GHC2021, with the one relaxation of layout that GHC 9.0 makes when no language is named.
impl Default for Extensions {
    fn default() -> Extensions {
        let basic = [
            ImplicitPrelude,
            MonomorphismRestriction,
            NondecreasingIndentation,
        ];
        let on = GHC2021.iter().chain(&basic).map(|it| it.bit()).sum();
        Extensions { on, named: 0 }
    }
}
