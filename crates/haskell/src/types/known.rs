//! The names from the libraries that the language's own syntax stands for.

use crate::name::Global;
use crate::symbol;

macro_rules! known {
    ($($module:literal { $($function:ident = $name:literal),* })*) => {$($(
        pub fn $function() -> Global {
            Global { module: symbol!($module), name: symbol!($name) }
        }
    )*)*};
}

known! {
    "Lamella.Types" {
        bool = "Bool", char = "Char", string = "String", int = "Int", integer = "Integer",
        double = "Double", float = "Float", io = "IO", ratio = ":%", match_failure = "matchFailure",
        error = "error", error_at = "errorAt", undefined = "undefined", undefined_at = "undefinedAt"
    }
    "Lamella.Classes" { eq = "Eq", equal = "==" }
    "Lamella.Num" { num = "Num", negate = "negate", from_integer = "fromInteger" }
    "Lamella.Real" { fractional = "Fractional", from_rational = "fromRational" }
    "Lamella.Base" {
        monad = "Monad", bind = ">>=", then = ">>", monad_fail = "MonadFail", fail = "fail",
        dollar = "$"
    }
    "Data.String" { is_string = "IsString" }
    "Lamella.Enum" {
        enumeration = "Enum", enum_from = "enumFrom", enum_from_then = "enumFromThen",
        enum_from_to = "enumFromTo", enum_from_then_to = "enumFromThenTo"
    }
}

/// Whether `name` is one of `names`, and the libraries' own.
pub fn is_among(name: Global, names: &str) -> bool {
    let text = name.name.as_str();
    name.module.as_str().starts_with("Lamella.") && names.split(' ').any(|each| text == each)
}

pub fn is_numeric(class: Global) -> bool {
    is_among(
        class,
        "Num Real Integral Fractional RealFrac Floating RealFloat",
    )
}

/// Whether the extended rules give a default type to a variable that `class` constrains.
pub fn is_interactive(class: Global) -> bool {
    is_among(class, "Show Eq Ord Foldable Traversable")
}

pub fn is_derivable(class: Global) -> bool {
    is_among(class, "Eq Ord Enum Ix Bounded Show Read")
}

/// Whether a variable that `class` constrains may still be given a default type.
pub fn is_standard(class: Global) -> bool {
    is_numeric(class) || is_derivable(class) || is_among(class, "Semigroup Monoid")
}
