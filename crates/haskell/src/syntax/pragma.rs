//! The `LANGUAGE` and `OPTIONS_GHC` pragmas at the top of a file. All others are comments.

use std::ops::Range;

use lamella_source::{Diagnostic, SourceMap, is_slip};

use super::error::SyntaxError;
use super::lexer::{comment_length, line_length, prefix};
use super::preprocessor::Origins;
use crate::extension::{Extension, Extensions};

/// Names that change nothing here: parts of the language that are always on, promises about
/// safety, and `CPP`, which has had its effect already.
const WITHOUT_EFFECT: &str = "DoAndIfThenElse EmptyDataDecls PatternGuards RelaxedPolyRec \
    TraditionalRecordSyntax MonadFailDesugaring StarIsType Safe Trustworthy Unsafe CPP DatatypeContexts \
    ConstrainedClassMethods EmptyDataDeriving PostfixOperators";

/// Extensions that Lamella lacks, and that change the meaning of no program that it accepts. Many
/// a module names one that it does not use, so only the use is refused.
const TOLERATED: &str = "AllowAmbiguousTypes ConstraintKinds DataKinds DefaultSignatures \
    DeriveDataTypeable DeriveGeneric DeriveLift DerivingVia DuplicateRecordFields \
    ExplicitNamespaces ForeignFunctionInterface GADTSyntax GADTs ImpredicativeTypes \
    LiberalTypeSynonyms MonadComprehensions MonoLocalBinds NPlusKPatterns NullaryTypeClasses \
    PackageImports ParallelListComp PartialTypeSignatures PolyKinds QuantifiedConstraints \
    QuasiQuotes RoleAnnotations StandaloneKindSignatures TemplateHaskell TypeFamilies \
    TypeFamilyDependencies TypeOperators";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it == name)
}

/// Adds to an error the extensions that its file names in vain, since one may be its cause.
pub fn suspect(sources: &SourceMap, error: Diagnostic) -> Diagnostic {
    let text = sources.locate(error.span).map_or("", |it| &it.0.text);
    let names = requests(text).into_iter().map(|it| it.1);
    let lacking: Vec<_> = names.filter(|name| is_among(TOLERATED, name)).collect();
    if lacking.is_empty() || lacking.iter().any(|name| error.message.contains(name)) {
        return error;
    }
    let names = lacking.join("`, `");
    let note = format!("this module names `{names}`, which Lamella does not support");
    match error.help.clone() {
        Some(help) => error.help(format!("{help}\n{note}")),
        None => error.help(note),
    }
}

pub fn asks_for_preprocessor(text: &str) -> bool {
    requests(text).iter().any(|&(_, name)| name == "CPP")
}

/// What the pragmas make of `extensions`.
pub fn extensions(
    text: &str,
    origins: &Origins,
    mut extensions: Extensions,
) -> Result<Extensions, Diagnostic> {
    let find = |name: &str| Extension::ALL.iter().find(|it| it.0 == name);
    let is_harmless = |name| is_among(WITHOUT_EFFECT, name);
    for (range, name) in requests(text) {
        let name = match name {
            "Rank2Types" => "RankNTypes",
            "GeneralisedNewtypeDeriving" => "GeneralizedNewtypeDeriving",
            "Haskell98" | "Haskell2010" | "GHC2021" => {
                extensions.choose_language(name == "GHC2021");
                continue;
            }
            _ => name,
        };
        let negated = name
            .strip_prefix("No")
            .filter(|it| it.starts_with(char::is_uppercase));
        match (find(negated.unwrap_or(name)), negated) {
            (Some(&(_, extension)), _) => extensions.set(extension, negated.is_none()),
            // What is not implemented is off already.
            (None, Some(name)) if !is_harmless(name) => {}
            _ if is_harmless(name) || is_among(TOLERATED, name) => {}
            _ => {
                let near = Extension::ALL
                    .iter()
                    .map(|it| it.0)
                    .find(|it| is_slip(name, it));
                return Err(SyntaxError::Extension(name.into(), near).at(origins.span(range)));
            }
        }
    }
    Ok(extensions)
}

/// The extensions that are named before the first token, each with its place.
fn requests(text: &str) -> Vec<(Range<usize>, &str)> {
    let (mut rest, mut requests) = (text, Vec::new());
    loop {
        rest = rest.trim_start();
        let directive = || rest.starts_with('#').then(|| line_length(rest));
        let Some(length) = comment_length(rest).or_else(directive) else {
            return requests;
        };
        let mut inside = rest[..length].strip_prefix("{-#").unwrap_or_default();
        let mut words = std::iter::from_fn(|| {
            let is_part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
            loop {
                inside = inside.trim_start_matches(|c| !is_part(c) && c != '{');
                match comment_length(inside) {
                    Some(length) => inside = &inside[length..],
                    None => break,
                }
            }
            let word = prefix(inside, is_part);
            inside = &inside[word.len()..];
            let end = text.len() - rest.len() + length - inside.len();
            (!matches!(word, "" | "-")).then_some((end - word.len()..end, word))
        });
        match words.next().map(|it| it.1.to_ascii_uppercase()).as_deref() {
            Some("LANGUAGE") => requests.extend(words),
            Some("OPTIONS_GHC" | "OPTIONS") => {
                requests.extend(words.filter_map(|(range, flag)| {
                    let name = flag.strip_prefix("-X");
                    Some((range, name.or((flag == "-cpp").then_some("CPP"))?))
                }))
            }
            _ => {}
        }
        rest = &rest[length..];
    }
}
