//! Rules, as data. A rule has one name in the Rust, the trace, the docs and Coq.

#[derive(Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: &'static str,
    /// The paper's label for the step, such as `β` or `τ`, or nothing.
    pub label: &'static str,
    /// One plain sentence on why the rule applies.
    pub why: &'static str,
}

/// The enum of a level's rules, as [`rules!`](crate::rules) defines it.
pub trait Rules: Copy + Eq + std::fmt::Debug + 'static {
    const ALL: &'static [Rule];

    fn rule(self) -> &'static Rule;
}

/// Defines an enum of rules.
///
/// ```
/// use lamella_towers::{Rules, rules};
///
/// rules! {
///     pub enum Rule {
///         Push: "The code is an application, so its argument goes on the stack.",
///         Grab ["β"]: "The code is a function, and an argument is waiting.",
///     }
/// }
/// assert_eq!((Rule::Grab.rule().name, Rule::Grab.rule().label), ("Grab", "β"));
/// ```
#[macro_export]
macro_rules! rules {
    ($(#[$doc:meta])* $visibility:vis enum $name:ident {
        $($variant:ident $([$label:literal])?: $why:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $(#[doc = $why] $variant,)*
        }

        impl $crate::Rules for $name {
            const ALL: &'static [$crate::Rule] = &[$($crate::Rule {
                name: stringify!($variant),
                label: concat!($($label)?),
                why: $why,
            },)*];

            fn rule(self) -> &'static $crate::Rule {
                &Self::ALL[self as usize]
            }
        }
    };
}
