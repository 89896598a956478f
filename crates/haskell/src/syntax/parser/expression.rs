//! Expressions, and with them patterns (Report, chapter 3).

use lamella_source::Span;

use super::layout::Block;
use super::{Parsed, Parser, built_in, tuple, unqualified};
use crate::extension::Extension;
use crate::name::Global;
use crate::syntax::ast::*;
use crate::syntax::error::SyntaxError;
use crate::syntax::token::{Kind, Token};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let expression = self.infix_expression()?;
        self.annotated(expression)
    }

    fn annotated(&mut self, expression: Expression) -> Parsed<Expression> {
        if !self.eat(Kind::Colons) {
            return Ok(expression);
        }
        let start = expression.span;
        let kind = ExpressionKind::Annotated(expression, self.ty()?);
        Ok(Expression::new(self.since(start), kind))
    }

    pub(super) fn infix_expression(&mut self) -> Parsed<Expression> {
        Ok(chain(self.links(false)?))
    }

    /// A chain of operators and operands. In a section it may end with an operator.
    fn links(&mut self, may_be_section: bool) -> Parsed<Vec<Link>> {
        let mut links = Vec::with_capacity(1);
        loop {
            if self.eat_text("-") {
                links.push(Link::Minus(self.previous));
            }
            links.push(Link::Operand(self.nested(Self::operand)?));
            if !self.at_operator() {
                return Ok(links);
            }
            links.push(Link::Operator(self.operator()?));
            if may_be_section && self.at(Kind::CloseParenthesis) {
                return Ok(links);
            }
        }
    }

    fn at_operator(&self) -> bool {
        match self.peek() {
            Kind::VariableOperator => !self.at_pattern_prefix(),
            kind => matches!(kind, Kind::ConstructorOperator | Kind::Backquote),
        }
    }

    /// Whether a `~` or a `!` comes next that belongs to the pattern after it. As in GHC, the
    /// spacing decides.
    fn at_pattern_prefix(&self) -> bool {
        self.token.is_prefix && (self.at_text("~") || self.at_text("!"))
    }

    pub(super) fn operator(&mut self) -> Parsed<Operator> {
        let is_quoted = self.eat(Kind::Backquote);
        let is_constructor = match (self.peek(), is_quoted) {
            (Kind::Variable, true) | (Kind::VariableOperator, false) => false,
            (Kind::Constructor, true) | (Kind::ConstructorOperator, false) => true,
            (_, true) => return Err(self.expected("a name")),
            (_, false) => return Err(self.expected("an operator")),
        };
        let token = self.advance();
        if is_quoted {
            self.expect(Kind::Backquote)?;
        }
        Ok(Operator {
            reference: token.reference(),
            is_constructor,
        })
    }

    fn at_atom(&self) -> bool {
        use Kind::*;
        match self.peek() {
            Variable | Constructor | Literal | Underscore | OpenParenthesis | OpenBracket => true,
            _ => self.at_pattern_prefix(),
        }
    }

    /// Whether an expression comes next that starts with a keyword, or with `\`.
    fn at_block(&self) -> bool {
        use Kind::*;
        matches!(self.peek(), Backslash | Let | If | Case | Do)
    }

    pub(super) fn at_expression(&self) -> bool {
        self.at_block() || self.at_atom() || self.at_text("-")
    }

    fn at_type_argument(&self) -> bool {
        self.at(Kind::At)
            && self.token.is_prefix
            && self.extensions.has(Extension::TypeApplications)
    }

    fn operand(&mut self) -> Parsed<Expression> {
        let (start, has_blocks) = (
            self.token.span,
            self.extensions.has(Extension::BlockArguments),
        );
        let head = match self.at_block() {
            true if !has_blocks => return self.block_expression(),
            true => self.block_expression()?,
            false => self.atom()?,
        };
        let mut arguments = Vec::new();
        loop {
            arguments.push(if self.at_atom() {
                self.atom()?
            } else if self.at_type_argument() {
                let at = self.advance().span;
                let kind = ExpressionKind::TypeArgument(self.atomic_type()?);
                Expression::new(self.since(at), kind)
            } else if has_blocks && self.at_block() {
                self.block_expression()?
            } else if arguments.is_empty() {
                return Ok(head);
            } else {
                let kind = ExpressionKind::Apply(head, arguments);
                return Ok(Expression::new(self.since(start), kind));
            });
        }
    }

    fn block_expression(&mut self) -> Parsed<Expression> {
        let start = self.token.span;
        let kind = match self.peek() {
            Kind::Backslash => self.lambda()?,
            Kind::Let => {
                self.advance();
                let declarations = self.declarations()?;
                self.let_body(declarations)?
            }
            Kind::If => self.conditional()?,
            Kind::Case => {
                self.advance();
                let scrutinee = self.expression()?;
                self.expect(Kind::Of)?;
                ExpressionKind::Case(scrutinee, self.alternatives(start)?)
            }
            _ => self.do_block()?,
        };
        Ok(Expression::new(self.since(start), kind))
    }

    fn lambda(&mut self) -> Parsed<ExpressionKind> {
        let start = self.advance().span;
        if self.eat(Kind::Case) {
            self.require(Extension::LambdaCase, "`\\case`", self.since(start))?;
            return Ok(ExpressionKind::LambdaCase(self.alternatives(start)?));
        }
        let mut patterns = vec![self.atom()?];
        while self.at_atom() || self.at_text("!") {
            patterns.push(self.atom()?);
        }
        self.expect(Kind::Arrow)?;
        let (guards, result) = (Vec::new(), self.expression()?);
        let clause = clause(self.since(start), patterns, vec![Branch { guards, result }]);
        Ok(ExpressionKind::Lambda(vec![clause]))
    }

    fn let_body(&mut self, declarations: Declarations) -> Parsed<ExpressionKind> {
        self.expect(Kind::In)?;
        Ok(ExpressionKind::Let(declarations, self.expression()?))
    }

    fn conditional(&mut self) -> Parsed<ExpressionKind> {
        let start = self.advance().span;
        // GHC does not look at the indentation of what follows `if`.
        self.layout.disregard_line();
        if self.at(Kind::Bar) {
            return self.multi_way_if(start);
        }
        let condition = self.expression()?;
        self.expect_branch(Kind::Then)?;
        let consequent = self.expression()?;
        self.expect_branch(Kind::Else)?;
        Ok(ExpressionKind::If(
            condition,
            consequent,
            self.expression()?,
        ))
    }

    /// `if | guards` is `case () of _ | guards`.
    fn multi_way_if(&mut self, start: Span) -> Parsed<ExpressionKind> {
        self.require(Extension::MultiWayIf, "`if` with guards", start)?;
        let mut branches = Vec::new();
        self.laid_out(Block::Guards, |parser| {
            branches = parser.guarded(Kind::Arrow)?;
            Ok(())
        })?;
        if branches.is_empty() {
            return Err(self.unexpected());
        }
        let unit = ExpressionKind::Constructor(built_in(start, Global::tuple(0)));
        let anything = Expression::new(start, ExpressionKind::Wildcard);
        let clause = clause(self.since(start), vec![anything], branches);
        Ok(ExpressionKind::Case(
            Expression::new(start, unit),
            vec![clause],
        ))
    }

    fn alternatives(&mut self, keyword: Span) -> Parsed<Vec<Clause>> {
        // With neither braces nor the pragma, no alternatives are a slip of indentation.
        let may_be_empty = self.extensions.has(Extension::EmptyCase)
            && (self.token.kind == Kind::OpenBrace
                || !self.extensions.is_assumed(Extension::EmptyCase));
        let mut clauses = Vec::new();
        self.block(Block::Alternatives, |parser| {
            let start = parser.token.span;
            let patterns = vec![parser.infix_expression()?];
            let body = parser.body(Kind::Arrow)?;
            clauses.push(Clause {
                span: parser.since(start),
                patterns,
                is_infix: false,
                body,
            });
            Ok(())
        })?;
        if clauses.is_empty() && !may_be_empty {
            return Err(self.cut_short(SyntaxError::EmptyCase.at(keyword)));
        }
        Ok(clauses)
    }

    fn do_block(&mut self) -> Parsed<ExpressionKind> {
        let keyword = self.advance().span;
        let mut statements = Vec::new();
        self.block(Block::Statements, |parser| {
            statements.push(parser.statement()?);
            Ok(())
        })?;
        Err(self.cut_short(match statements.pop() {
            Some(Statement::Expression(last)) => return Ok(ExpressionKind::Do(statements, last)),
            Some(Statement::Bind(pattern, action)) => {
                SyntaxError::LastStatement.at(pattern.span.to(action.span))
            }
            Some(Statement::Let(span, _)) => SyntaxError::LastStatement.at(span),
            None => SyntaxError::EmptyDo.at(keyword),
        }))
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        let start = self.token.span;
        if self.eat(Kind::Let) {
            let declarations = self.declarations()?;
            if !self.at(Kind::In) {
                return Ok(Statement::Let(self.since(start), declarations));
            }
            let kind = self.let_body(declarations)?;
            return Ok(Statement::Expression(Expression::new(
                self.since(start),
                kind,
            )));
        }
        let expression = self.expression()?;
        // An action, and then the next statement indented so far that it seems to be an argument.
        if self.at(Kind::LeftArrow) && self.is_on_continuation() && is_call(&expression) {
            return Err(self.unexpected());
        }
        if self.eat(Kind::LeftArrow) {
            return Ok(Statement::Bind(expression, self.expression()?));
        }
        Ok(Statement::Expression(expression))
    }

    fn atom(&mut self) -> Parsed<Expression> {
        let start = self.token.span;
        let kind = match self.peek() {
            Kind::Variable => {
                let name = self.advance().reference();
                if name.qualifier.is_none() && !self.at_type_argument() && self.eat(Kind::At) {
                    ExpressionKind::As(unqualified(name)?, self.nested(Self::atom)?)
                } else {
                    ExpressionKind::Variable(name)
                }
            }
            Kind::Constructor => ExpressionKind::Constructor(self.advance().reference()),
            Kind::OpenParenthesis => self.parenthesised()?,
            Kind::OpenBracket => self.bracketed()?,
            _ if let Some(literal) = self.eat_literal() => ExpressionKind::Literal(literal),
            _ if self.eat(Kind::Underscore) => ExpressionKind::Wildcard,
            _ if self.eat_text("~") => ExpressionKind::Lazy(self.nested(Self::atom)?),
            _ if self.token.is_prefix && self.eat_text("!") => {
                ExpressionKind::Bang(self.nested(Self::atom)?)
            }
            _ => return Err(self.expected("an expression")),
        };
        let mut atom = Expression::new(self.since(start), kind);
        while self.at(Kind::OpenBrace) {
            let fields = self.braces(Self::fields)?;
            atom = Expression::new(self.since(start), ExpressionKind::Record(atom, fields));
        }
        if self.at(Kind::At) && self.token.is_prefix {
            self.require(
                Extension::TypeApplications,
                "a type as an argument",
                self.token.span,
            )?;
        }
        Ok(atom)
    }

    fn fields(&mut self) -> Parsed<Fields> {
        let mut fields = Fields::default();
        let mut has_more = !self.at(Kind::CloseBrace);
        while has_more {
            if self.eat(Kind::Dots) {
                self.require(
                    Extension::RecordWildCards,
                    "`..` in a record",
                    self.previous,
                )?;
                fields.wildcard = Some(self.previous);
                break;
            }
            fields.listed.push(self.field_binding()?);
            has_more = self.eat(Kind::Comma);
        }
        Ok(fields)
    }

    /// What stands between brackets or commas, where a view pattern needs no parentheses.
    pub(super) fn component(&mut self) -> Parsed<Expression> {
        let expression = self.expression()?;
        self.viewed(expression)
    }

    fn viewed(&mut self, function: Expression) -> Parsed<Expression> {
        if !self.eat(Kind::Arrow) {
            return Ok(function);
        }
        self.require(Extension::ViewPatterns, "`->` in a pattern", self.previous)?;
        let start = function.span;
        let kind = ExpressionKind::View(function, self.nested(Self::component)?);
        Ok(Expression::new(self.since(start), kind))
    }

    fn field_binding(&mut self) -> Parsed<(Reference, Expression)> {
        let field = self.name(Kind::Variable, Kind::VariableOperator, "a field")?;
        if matches!(self.peek(), Kind::Comma | Kind::CloseBrace) {
            self.require(Extension::NamedFieldPuns, "a field with no `=`", field.span)?;
            let qualifier = None;
            let pun = ExpressionKind::Variable(Reference { qualifier, ..field });
            return Ok((field, Expression::new(field.span, pun)));
        }
        self.expect(Kind::Equals)?;
        Ok((field, self.component()?))
    }

    fn parenthesised(&mut self) -> Parsed<ExpressionKind> {
        let opening = self.advance();
        let is_alone = self.following.0.kind == Kind::CloseParenthesis;
        let kind = match self.peek() {
            Kind::VariableOperator if is_alone => {
                ExpressionKind::Variable(self.advance().reference())
            }
            Kind::ConstructorOperator if is_alone => {
                ExpressionKind::Constructor(self.advance().reference())
            }
            Kind::CloseParenthesis | Kind::Comma => return self.tuple(opening, None),
            _ if self.at_operator() && !self.at_text("-") => {
                ExpressionKind::RightSection(self.operator()?, self.links(false)?)
            }
            _ => {
                let mut links = self.links(true)?;
                if let Some(&Link::Operator(operator)) = links.last() {
                    links.pop();
                    ExpressionKind::LeftSection(links, operator)
                } else {
                    let first = self.annotated(chain(links))?;
                    let first = self.viewed(first)?;
                    match self.peek() {
                        Kind::Comma => return self.tuple(opening, Some(first)),
                        _ => ExpressionKind::Parenthesised(first),
                    }
                }
            }
        };
        self.close(opening)?;
        Ok(kind)
    }

    /// The rest of a tuple, a tuple section or a tuple's constructor.
    fn tuple(&mut self, opening: Token, first: Option<Expression>) -> Parsed<ExpressionKind> {
        let mut components = Vec::new();
        if self.at(Kind::Comma) {
            components.push(first);
        }
        while self.eat(Kind::Comma) {
            let is_missing = matches!(self.peek(), Kind::Comma | Kind::CloseParenthesis);
            components.push((!is_missing).then(|| self.component()).transpose()?);
        }
        self.close(opening)?;
        let span = self.since(opening.span);
        let constructor = tuple(span, components.len())?;
        if components.iter().all(Option::is_none) {
            return Ok(ExpressionKind::Constructor(built_in(span, constructor)));
        }
        if components.iter().any(Option::is_none) {
            let what = "a tuple with a missing component";
            self.require(Extension::TupleSections, what, span)?;
        }
        Ok(ExpressionKind::Tuple(components))
    }

    fn bracketed(&mut self) -> Parsed<ExpressionKind> {
        let opening = self.advance();
        if self.eat(Kind::CloseBracket) {
            let empty = built_in(self.since(opening.span), Global::list());
            return Ok(ExpressionKind::Constructor(empty));
        }
        let mut elements = self.separated(Kind::Comma, Self::component)?;
        let kind = if elements.len() <= 2 && self.eat(Kind::Dots) {
            let to = (!self.at(Kind::CloseBracket)).then(|| self.expression());
            ExpressionKind::Sequence {
                from: elements.remove(0),
                then: elements.pop(),
                to: to.transpose()?,
            }
        } else if elements.len() == 1 && self.eat(Kind::Bar) {
            let qualifiers = self.separated(Kind::Comma, Self::statement)?;
            if self.at(Kind::Bar) {
                return self.unsupported("a second `|`", "ParallelListComp");
            }
            ExpressionKind::Comprehension(elements.remove(0), qualifiers)
        } else {
            ExpressionKind::List(elements)
        };
        self.close(opening)?;
        Ok(kind)
    }
}

/// The expression that some links make.
pub fn chain(mut links: Vec<Link>) -> Expression {
    match links.pop() {
        Some(Link::Operand(only)) if links.is_empty() => return only,
        last => links.extend(last),
    }
    let span = links.iter().fold(Span::NONE, |span, link| match link {
        Link::Operand(operand) => span.to(operand.span),
        Link::Minus(minus) => span.to(*minus),
        Link::Operator(_) => span,
    });
    Expression::new(span, ExpressionKind::Chain(links))
}

/// Whether it starts with a variable that is applied, as no pattern does.
pub fn is_call(expression: &Expression) -> bool {
    let is_variable = |it: &Expression| matches!(it.kind(), ExpressionKind::Variable(_));
    let is_applied =
        |it: &Expression| matches!(it.kind(), ExpressionKind::Apply(head, _) if is_variable(head));
    match expression.kind() {
        ExpressionKind::Chain(links) => match &links[..2] {
            [Link::Operand(first), Link::Operator(next)] => {
                is_applied(first) || is_variable(first) && !next.is_constructor
            }
            _ => false,
        },
        _ => is_applied(expression),
    }
}

pub fn clause(span: Span, patterns: Vec<Expression>, branches: Vec<Branch>) -> Clause {
    let declarations = Declarations::default();
    Clause {
        span,
        patterns,
        is_infix: false,
        body: Body {
            branches,
            declarations,
        },
    }
}
