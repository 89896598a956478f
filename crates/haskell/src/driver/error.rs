//! The ways in which an import can fail, and their wording.

use lamella_source::{Diagnostic, ReadError, Span, is_slip};

use crate::name::Symbol;

/// The first parts of the names of the modules that come with GHC or from Hackage.
const STANDARD_ROOTS: [&str; 15] = [
    "Codec", "Control", "Data", "Database", "Debug", "Foreign", "GHC", "Graphics", "Language",
    "Network", "Numeric", "System", "Test", "Text", "Unsafe",
];

#[derive(Debug, thiserror::Error)]
pub enum ModuleError {
    #[error("cannot find the module `{0}`")]
    Missing(Symbol, Option<String>),
    #[error("the module `{0}` is not supported")]
    Unsupported(Symbol),
    #[error("cannot read {0}: {1}")]
    Unreadable(String, ReadError),
    #[error("this module is called `{0}`, but its file is that of `{1}`")]
    Misnamed(Symbol, Symbol),
    #[error("{0} does not start with `module {1} where`")]
    NoHeader(String, Symbol),
    #[error("modules cannot import each other: {}", cycle(.0))]
    Cycle(Vec<Symbol>),
}

fn cycle(modules: &[Symbol]) -> String {
    let others = modules[1..].iter().chain(&modules[..1]);
    let others: Vec<_> = others.map(|module| format!("`{module}`")).collect();
    format!(
        "`{}` imports {}",
        modules[0],
        others.join(", which imports ")
    )
}

impl ModuleError {
    /// The error for a module that is neither a file nor one of the libraries.
    pub fn missing(name: Symbol, libraries: Vec<&str>) -> ModuleError {
        let text = &*name.as_str();
        let (root, last) = (text.split('.').next(), text.rsplit('.').next());
        // Haskell 98 called `Data.List` just `List`.
        let renamed = libraries
            .iter()
            .filter(|it| it.rsplit('.').next() == last && root == last);
        let renamed = renamed.copied().min_by_key(|library| library.len());
        // `Data.Map` and `Data.Set` are near other names without being slips for them.
        match renamed.or(libraries.iter().copied().find(|it| is_slip(text, it))) {
            None if STANDARD_ROOTS.iter().any(|&it| Some(it) == root) => {
                ModuleError::Unsupported(name)
            }
            near => ModuleError::Missing(name, near.map(str::to_owned)),
        }
    }

    pub fn at(self, span: Span) -> Diagnostic {
        let diagnostic = Diagnostic::at(span, &self);
        match self {
            Self::Missing(_, Some(near)) => diagnostic.help(format!("did you mean `{near}`?")),
            Self::Missing(name, None) | Self::Unsupported(name) => diagnostic.help(format!(
                "it is not one of Lamella's libraries, and there is no {}.hs here, beside the \
                 program, or in a folder given with `-i`",
                name.as_str().replace('.', "/")
            )),
            _ => diagnostic,
        }
    }
}
