//! A module: its header, imports and top-level declarations (Report, chapters 4 and 5).

use lamella_source::Span;

use super::declaration::Place;
use super::layout::Block;
use super::{Parsed, Parser, unqualified};
use crate::extension::Extension;
use crate::name::{Global, Symbol};
use crate::syntax::ast::*;
use crate::syntax::error::{Advice, SyntaxError};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn module(&mut self) -> Parsed<Module> {
        let mut module = Module {
            extensions: self.extensions,
            ..Module::default()
        };
        if self.eat(Kind::Module) {
            module.name = Some(self.module_name()?);
            if self.at(Kind::OpenParenthesis) {
                module.exports = Some(self.entries(Self::export)?);
            }
            self.expect(Kind::Where)?;
        }
        let (mut has_begun, mut follows_equation) = (false, false);
        let mut synonym_signatures = Vec::new();
        self.block(Block::Declarations, |parser| {
            let (start, keyword) = (parser.token.span, parser.peek());
            let adjacent = std::mem::take(&mut follows_equation);
            match keyword {
                Kind::Import if has_begun => return Err(SyntaxError::LateImport.at(start)),
                Kind::Import => module.imports.push(parser.import()?),
                Kind::Type => module.types.push(parser.synonym()?),
                Kind::Data | Kind::Newtype => module.types.push(parser.data()?),
                Kind::Class => module.types.push(parser.class()?),
                Kind::Instance | Kind::Deriving => module.instances.push(parser.instance()?),
                Kind::Default => module.defaults.push(parser.defaults()?),
                Kind::Foreign => module.foreigns.push(parser.foreign()?),
                _ if parser.eat_pattern_keyword() => {
                    parser.pattern_synonym(&mut module, &mut synonym_signatures)?;
                }
                _ => {
                    let declarations = &mut module.declarations;
                    follows_equation = parser.declaration(declarations, Place::Top, adjacent)?;
                }
            }
            has_begun |= keyword != Kind::Import;
            Ok(())
        })?;
        if !self.at(Kind::EndOfFile) {
            return Err(self.unexpected());
        }
        super::synonym::add_signatures(&mut module, synonym_signatures)?;
        Ok(module)
    }

    fn module_name(&mut self) -> Parsed<Identifier> {
        Ok(self
            .take(Kind::Constructor, "the name of a module")?
            .identifier())
    }

    /// An import or export list, in which spare commas do no harm.
    fn entries<T>(&mut self, entry: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.take(Kind::OpenParenthesis, "`(`")?;
        let entries = self.separated(Kind::Comma, |parser| match parser.peek() {
            Kind::Comma | Kind::CloseParenthesis => Ok(None),
            _ => entry(parser).map(Some),
        })?;
        self.close(opening)?;
        Ok(entries.into_iter().flatten().collect())
    }

    fn export(&mut self) -> Parsed<Export> {
        if self.eat(Kind::Module) {
            return Ok(Export::Module(self.module_name()?));
        }
        Ok(Export::Item(self.item()?))
    }

    fn item(&mut self) -> Parsed<Item> {
        if self.eat_pattern_keyword() || !self.at(Kind::Constructor) {
            return Ok(Item::Variable(self.entity()?));
        }
        let name = self.advance().reference();
        let children = if !self.at(Kind::OpenParenthesis) {
            Children::None
        } else {
            let names = self.entries(|parser| {
                let Reference { span, name, .. } = match parser.peek() {
                    Kind::Dots => parser.advance().reference(),
                    _ => parser.entity()?,
                };
                Ok(Identifier { span, name })
            })?;
            match names[..] {
                [only] if only.name.as_str() == ".." => Children::All,
                _ => Children::Listed(names),
            }
        };
        Ok(Item::Type(name, children))
    }

    /// A variable or a constructor.
    pub(super) fn entity(&mut self) -> Parsed<Reference> {
        match (self.peek(), self.following.0.kind) {
            (Kind::Constructor, _) | (Kind::OpenParenthesis, Kind::ConstructorOperator) => {
                self.name(Kind::Constructor, Kind::ConstructorOperator, "a name")
            }
            _ => self.name(Kind::Variable, Kind::VariableOperator, "a name"),
        }
    }

    fn import(&mut self) -> Parsed<Import> {
        self.advance();
        let mut is_qualified = self.eat_text("qualified");
        if self.at(Kind::Literal) {
            return self.unsupported("naming a package", "PackageImports");
        }
        let module = self.module_name()?;
        if !is_qualified && self.eat_text("qualified") {
            let what = "`qualified` after the module";
            self.require(Extension::ImportQualifiedPost, what, self.previous)?;
            is_qualified = true;
        }
        let alias = self.eat_text("as").then(|| self.module_name());
        let alias = alias.transpose()?.map(|alias| alias.name);
        let item = |parser: &mut Self| {
            let item = parser.item()?;
            let (Item::Variable(name) | Item::Type(name, _)) = item;
            unqualified(name).map(|_| item)
        };
        let selection = if self.eat_text("hiding") {
            Selection::Hiding(self.entries(item)?)
        } else if self.at(Kind::OpenParenthesis) {
            Selection::Only(self.entries(item)?)
        } else {
            Selection::Hiding(Vec::new())
        };
        Ok(Import {
            module,
            is_qualified,
            alias,
            selection,
        })
    }

    fn synonym(&mut self) -> Parsed<TypeDeclaration> {
        self.advance();
        let head = self.head(false)?;
        self.expect(Kind::Equals)?;
        Ok(head.define(Definition::Synonym(self.ty()?)))
    }

    fn data(&mut self) -> Parsed<TypeDeclaration> {
        let keyword = self.advance();
        let mut head = self.head(true)?;
        if self.eat(Kind::Colons) {
            head.parameters.extend(self.unnamed_parameters()?);
        }
        if self.at(Kind::Where) {
            return self.unsupported("`data … where`", "GADTs");
        }
        let constructors = match self.eat(Kind::Equals) {
            true => self.separated(Kind::Bar, Self::constructor)?,
            false => Vec::new(),
        };
        let is_newtype = keyword.kind == Kind::Newtype;
        let wraps = |it: &Constructor| matches!(&it.fields[..], [field] if !field.is_strict);
        if is_newtype && !matches!(&constructors[..], [only] if wraps(only)) {
            return Err(SyntaxError::Newtype.at(self.since(keyword.span)));
        }
        let mut deriving = Vec::new();
        while self.eat(Kind::Deriving) {
            let strategy = self.strategy()?;
            let classes = match self.peek() {
                Kind::OpenParenthesis => self.parenthesised_list(Self::applied_type)?,
                Kind::Constructor => vec![self.atomic_type()?],
                _ => return Err(self.expected("a class")),
            };
            if self.at_text("via") {
                return self.unsupported("`via`", "DerivingVia");
            }
            deriving.extend(classes.into_iter().map(|class| (strategy, class)));
        }
        Ok(head.define(Definition::Data {
            is_newtype,
            constructors,
            deriving,
        }))
    }

    fn strategy(&mut self) -> Parsed<Strategy> {
        let strategy = match self.peek() {
            Kind::Newtype => Strategy::Newtype,
            _ if self.at_text("stock") => Strategy::Stock,
            _ if self.at_text("anyclass") => Strategy::AnyClass,
            _ => return Ok(Strategy::Unnamed),
        };
        let span = self.advance().span;
        self.require(
            Extension::DerivingStrategies,
            "naming a way to derive",
            span,
        )?;
        Ok(strategy)
    }

    fn constructor(&mut self) -> Parsed<Constructor> {
        let (start, what) = (
            self.token.span,
            "a constructor with a `forall` or a context",
        );
        if self.at_text("forall") {
            self.require(Extension::ExistentialQuantification, what, start)?;
        }
        let existentials = self.quantifier()?.unwrap_or_default();
        let (mut context, mut prefix) = (Vec::new(), self.prefix()?);
        if self.at(Kind::DoubleArrow) {
            self.require(Extension::ExistentialQuantification, what, start)?;
            context = super::types::context(self.as_operand(prefix)?.ty);
            self.advance();
            prefix = self.prefix()?;
        }
        let (name, fields, notation) = match (self.peek(), prefix.name) {
            (Kind::ConstructorOperator | Kind::Backquote, _) => {
                let (left, operator) = (self.as_operand(prefix)?, self.operator()?);
                if !operator.is_constructor {
                    return Err(SyntaxError::ConstructorName.at(operator.reference.span));
                }
                let fields = vec![left, self.field(Self::applied_type)?];
                (operator.reference, fields, Notation::Infix)
            }
            (Kind::OpenBrace, Some(name)) if prefix.fields.is_empty() => {
                (name, self.braces(Self::labelled_fields)?, Notation::Record)
            }
            (_, Some(name)) => (name, prefix.fields, Notation::Prefix),
            (_, None) => {
                return Err(SyntaxError::ConstructorName.at(self.as_operand(prefix)?.ty.span));
            }
        };
        Ok(Constructor {
            existentials,
            context,
            name: unqualified(name)?,
            fields,
            notation,
        })
    }

    fn prefix(&mut self) -> Parsed<Prefix> {
        let start = self.token.span;
        let is_named = match self.peek() {
            Kind::OpenParenthesis => self.following.0.kind == Kind::ConstructorOperator,
            kind => kind == Kind::Constructor,
        };
        let name = is_named.then(|| self.entity()).transpose()?;
        let mut fields = Vec::new();
        while self.at_atomic_type() || self.at_text("!") {
            fields.push(self.field(Self::atomic_type)?);
        }
        let span = self.since(start);
        Ok(Prefix { span, name, fields })
    }

    /// Takes what looked like a constructor and its fields as one type.
    fn as_operand(&self, Prefix { span, name, fields }: Prefix) -> Parsed<Field> {
        let is_strict = fields.iter().any(|field| field.is_strict);
        let head = name.map(|name| Type::new(name.span, TypeKind::Constructor(name)));
        let mut parts = head.into_iter().chain(fields.into_iter().map(|it| it.ty));
        let head = parts.next().ok_or_else(|| self.expected("a constructor"))?;
        Ok(Field {
            label: None,
            is_strict,
            ty: super::types::apply(span, head, parts.collect()),
        })
    }

    /// A field whose type is read by `lazy`, unless it is strict.
    fn field(&mut self, lazy: fn(&mut Self) -> Parsed<Type>) -> Parsed<Field> {
        let is_strict = self.eat_text("!");
        let ty = if is_strict {
            self.atomic_type()
        } else {
            lazy(self)
        }?;
        Ok(Field {
            label: None,
            is_strict,
            ty,
        })
    }

    fn labelled_fields(&mut self) -> Parsed<Vec<Field>> {
        let mut fields = Vec::new();
        if !self.at(Kind::CloseBrace) {
            self.separated(Kind::Comma, |parser| {
                let labels = parser.separated(Kind::Comma, |it| unqualified(it.variable()?))?;
                parser.expect(Kind::Colons)?;
                let Field { is_strict, ty, .. } = parser.field(Self::ty)?;
                fields.extend(labels.into_iter().map(|label| Field {
                    label: Some(label),
                    is_strict,
                    ty: ty.clone(),
                }));
                Ok(())
            })?;
        }
        Ok(fields)
    }

    fn class(&mut self) -> Parsed<TypeDeclaration> {
        self.advance();
        let head = self.head(true)?;
        let span = self.since(head.name.span);
        if head.parameters.is_empty() {
            let what = "a class without parameters";
            return Err(SyntaxError::Unsupported(what, "NullaryTypeClasses").at(span));
        }
        if head.parameters.len() > 1 {
            let what = "a class with several parameters";
            self.require(Extension::MultiParamTypeClasses, what, span)?;
        }
        let mut dependencies = Vec::new();
        if self.eat(Kind::Bar) {
            let what = "a dependency between parameters";
            self.require(Extension::FunctionalDependencies, what, self.previous)?;
            dependencies = self.separated(Kind::Comma, |parser| {
                let from = parser.type_variables()?;
                parser.expect(Kind::Arrow)?;
                let to = parser.type_variables()?;
                Ok(Dependency { from, to })
            })?;
        }
        Ok(head.define(Definition::Class(dependencies, self.where_clause()?)))
    }

    fn type_variables(&mut self) -> Parsed<Vec<Identifier>> {
        let mut variables = Vec::new();
        while self.at(Kind::Variable) {
            variables.push(unqualified(self.advance().reference())?);
        }
        Ok(variables)
    }

    fn instance(&mut self) -> Parsed<Instance> {
        let mut strategy = None;
        if self.eat(Kind::Deriving) {
            let start = self.previous;
            strategy = Some(self.strategy()?);
            if !self.at(Kind::Instance) {
                let advice = Some(Advice::StrayDeriving);
                return Err(SyntaxError::Unexpected("`deriving`".into(), advice).at(start));
            }
            self.require(Extension::StandaloneDeriving, "`deriving instance`", start)?;
        }
        self.expect(Kind::Instance)?;
        let head = self.ty()?;
        let body = match strategy {
            None => self.where_clause()?,
            Some(_) => Declarations::default(),
        };
        Ok(Instance {
            head,
            body,
            strategy,
        })
    }

    fn defaults(&mut self) -> Parsed<(Span, Vec<Type>)> {
        let start = self.advance().span;
        let types = self.parenthesised_list(Self::ty)?;
        Ok((self.since(start), types))
    }

    /// The one foreign declaration is the libraries' `foreign import prim "entity" name :: type`.
    fn foreign(&mut self) -> Parsed<Foreign> {
        let start = self.advance().span;
        if !(self.eat(Kind::Import) && self.eat_text("prim")) {
            return Err(SyntaxError::Foreign.at(start));
        }
        let entity = self.take(Kind::Literal, "the name of an STG binding")?;
        let entity = Symbol::new(entity.text.trim_matches('"'));
        let name = unqualified(self.variable()?)?;
        self.expect(Kind::Colons)?;
        let ty = self.ty()?;
        Ok(Foreign { name, entity, ty })
    }

    /// `context => T a b`.
    fn head(&mut self, may_have_context: bool) -> Parsed<Head> {
        if self.at_text("family") || self.at(Kind::Instance) {
            return self.unsupported("a family of types", "TypeFamilies");
        }
        let (mut context, mut head) = (Vec::new(), self.applied_type()?);
        if may_have_context && self.eat(Kind::DoubleArrow) {
            (context, head) = (super::types::context(head), self.applied_type()?);
        }
        let malformed = |ty: &Type| SyntaxError::DeclarationHead.at(ty.span);
        let (name, parameters) = match head.kind() {
            TypeKind::Apply(name, parameters) => (name, &parameters[..]),
            _ => (&head, &[][..]),
        };
        let name = match *name.kind() {
            TypeKind::Constructor(it) if Global::special(it.name).is_none() => unqualified(it)?,
            _ => return Err(malformed(name)),
        };
        let parameters =
            (parameters.iter()).map(|ty| super::types::binder(ty).ok_or_else(|| malformed(ty)));
        Ok(Head {
            context,
            name,
            parameters: parameters.collect::<Parsed<_>>()?,
        })
    }
}

/// The start of a constructor's declaration: the constructor and its fields, the left operand of
/// an infix constructor, or a context. Only what follows tells which.
struct Prefix {
    span: Span,
    name: Option<Reference>,
    fields: Vec<Field>,
}

struct Head {
    context: Vec<Type>,
    name: Identifier,
    parameters: Vec<Binder>,
}

impl Head {
    fn define(self, definition: Definition) -> TypeDeclaration {
        TypeDeclaration {
            context: self.context,
            name: self.name,
            parameters: self.parameters,
            definition,
        }
    }
}
