//! Lambda terms at the prompt. A term runs as a program that starts with the definitions it needs,
//! and no others, since under call by value one that is not needed might never end.

use std::collections::HashSet;

use lamella_calculi::lambda::{self, Definition};
use lamella_source::{Diagnostic, Source, SourceMap, Span};

use super::haskell::Haskell;
use super::lines::Vocabulary;
use super::{Context, Dialect, NAME, count};
use crate::arguments::Language;
use crate::failure::{Failure, Outcome};
use crate::job::Input;

/// The name of the term that `it` stands for.
const EARLIER: &str = "_it'";

#[derive(Default)]
pub struct Lambda {
    /// Each sees itself and those before it.
    definitions: Vec<Definition>,
    sources: SourceMap,
}

impl Lambda {
    /// Makes this the text that errors point into.
    fn read(&mut self, source: Source) -> Outcome<&str> {
        self.sources = SourceMap::default();
        Ok(&self.sources.add(source)?.0.text)
    }

    fn term(&mut self, text: &str) -> Outcome<lambda::Term> {
        Ok(lambda::parse(
            self.read(Source::decode(NAME, text.as_bytes()))?,
        )?)
    }

    /// The term under the definitions that it needs, and the names that it uses.
    fn close(&mut self, text: &str) -> Outcome<(String, Vec<String>)> {
        let uses = self.term(text)?.free_names();
        let (mut wanted, mut needed): (HashSet<_>, _) = (uses.iter().collect(), Vec::new());
        for definition in self.definitions.iter().rev() {
            if wanted.remove(&definition.name) {
                wanted.extend(definition.uses.iter().filter(|&it| *it != definition.name));
                needed.push(format!(
                    "let {} = {} in\n",
                    definition.name, definition.value
                ));
            }
        }
        needed.reverse();
        Ok((needed.concat() + text, uses))
    }

    /// A definition that names itself is recursive, so a term that uses `it` goes by way of another.
    fn remember(&mut self, text: &str, uses: Vec<String>) {
        let define = |name: &str, value: String, uses| Definition {
            name: name.to_owned(),
            value,
            uses,
        };
        self.definitions.extend([
            define(EARLIER, format!("{text}\n"), uses),
            define("it", EARLIER.to_owned(), vec![EARLIER.to_owned()]),
        ]);
    }

    /// The definitions that are not hidden, in order.
    fn visible(&self) -> Vec<&Definition> {
        let mut seen = HashSet::from([EARLIER]);
        let latest = self.definitions.iter().rev();
        let mut visible: Vec<_> = latest.filter(|it| seen.insert(&it.name)).collect();
        visible.reverse();
        visible
    }

    fn show(&self, definition: &Definition) -> String {
        let mut latest = self.definitions.iter().rev();
        let source = latest.find(|it| it.name == EARLIER && definition.value == EARLIER);
        format!(
            "{} = {}",
            definition.name,
            source.unwrap_or(definition).value.trim()
        )
    }
}

impl Dialect for Lambda {
    fn names(&self) -> (&'static str, &'static str) {
        ("lambda calculus", "λ")
    }

    fn sources(&self) -> &SourceMap {
        &self.sources
    }

    fn vocabulary(&self) -> Vocabulary {
        Vocabulary {
            names: self.visible().iter().map(|it| it.name.clone()).collect(),
            ..Vocabulary::default()
        }
    }

    fn load(&mut self, file: Source) -> Outcome<String> {
        let (definitions, main) = lambda::parse_definitions(self.read(file)?)?;
        self.definitions = definitions;
        let summary = count(self.definitions.len(), "definition");
        let Some(main) = main else {
            return Ok(summary);
        };
        self.remember(&main.value, main.uses);
        Ok(summary + ", and its term as `it`")
    }

    fn is_one_entry(&self, text: &str) -> bool {
        let parsed = lambda::parse_definitions(text);
        parsed.is_ok_and(|(definitions, _)| !definitions.is_empty())
    }

    fn enter(&mut self, text: &str, context: Context) -> Outcome {
        let source = self.read(Source::decode(NAME, text.as_bytes()))?;
        if let (definitions, None) = lambda::parse_definitions(source)? {
            self.definitions.extend(definitions);
            return Ok(());
        }
        let (whole, uses) = self.close(text)?;
        self.sources = SourceMap::default();
        let input = Input::new(NAME, whole.into(), Language::Lam);
        let job = input.parse(context.settings, &mut self.sources)?;
        let is_traced = context.trace.is_some();
        context.session(job, &self.sources)?;
        if !is_traced {
            self.remember(text, uses);
        }
        Ok(())
    }

    fn type_of(&mut self, text: &str) -> Outcome<String> {
        let whole = self.close(text)?.0;
        Ok(lambda::simple_type(&self.term(&whole)?)?)
    }

    fn info(&mut self, name: &str) -> Outcome<String> {
        let visible = self.visible();
        let names = visible.iter().map(|it| &*it.name);
        let found = visible.iter().find(|it| it.name == name);
        Ok(self.show(found.ok_or_else(|| Diagnostic::unbound(Span::NONE, name, names))?))
    }

    fn browse(&mut self, module: Option<&str>) -> Outcome<Vec<String>> {
        if module.is_some() {
            self.haskell()?;
        }
        Ok(self.visible().iter().map(|it| self.show(it)).collect())
    }

    fn haskell(&mut self) -> Outcome<&mut Haskell> {
        let help = "`:load` a .hs file, or start `lamella repl` with no file";
        Err(Failure::usage(
            "this is for Haskell, and the prompt has lambda terms",
            help,
        ))
    }
}
