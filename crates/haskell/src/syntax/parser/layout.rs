//! The layout rule (Report, section 10.3).
//!
//! Nothing is added to the stream of tokens. While the next token is the first of its line, its
//! column is compared with that of the innermost block, and the parser sees `NextItem` or
//! `EndOfBlock` in its place. A block also ends at any token that cannot go on with it, which is
//! the Report's rule for `parse-error`.

use lamella_source::Diagnostic;

use super::{Parsed, Parser};
use crate::extension::Extension;
use crate::syntax::error::Advice;
use crate::syntax::token::{Kind, Token};

#[derive(Clone, Copy, PartialEq)]
pub enum Block {
    Declarations,
    Statements,
    Alternatives,
    /// The guards of a multi-way `if`, which have no semicolons between them.
    Guards,
}

#[derive(Default)]
pub struct Layout {
    /// The column and sort of each open block, innermost last. Braces switch layout off.
    blocks: Vec<Option<(usize, Block)>>,
    /// Whether the next token starts a line and has yet to be fitted into a block.
    is_pending: bool,
    /// For advice: whether the current line goes on with the item of the line before.
    continues: bool,
    /// For advice: the innermost block that the next token has ended.
    ended: Option<(usize, Block)>,
}

impl Layout {
    /// What layout puts before the next token.
    pub fn inserted(&self, next: &Token) -> Option<Kind> {
        match *self.blocks.last().filter(|_| self.is_pending)? {
            Some((column, _)) if next.column < column => Some(Kind::EndOfBlock),
            Some((column, block)) if next.column == column && block != Block::Guards => {
                Some(Kind::NextItem)
            }
            _ => None,
        }
    }

    /// Takes the next token as if it did not start a line.
    pub fn disregard_line(&mut self) {
        self.is_pending = false;
    }

    pub fn pass(&mut self, token: &Token, next: &Token) {
        if token.starts_line {
            self.continues = self.is_pending && token.kind == Kind::Variable;
        }
        (self.is_pending, self.ended) = (next.starts_line, None);
    }
}

impl Parser<'_> {
    /// Reads a block, in braces or laid out, and calls `item` at the start of each item.
    pub(super) fn block(
        &mut self,
        block: Block,
        mut item: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let mut items = |parser: &mut Self| loop {
            if parser.at_item() {
                parser.nested(&mut item)?;
            }
            if !parser.eat_separator() {
                return Ok(());
            }
        };
        if self.token.kind == Kind::OpenBrace {
            return self.braces(items);
        }
        self.laid_out(block, &mut items)
    }

    /// Runs `inside` in a block at the column of the next token, unless that block is empty.
    pub(super) fn laid_out(
        &mut self,
        block: Block,
        inside: impl FnOnce(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let enclosing = self.layout.blocks.last().copied().flatten();
        let may_align =
            block == Block::Statements && self.extensions.has(Extension::NondecreasingIndentation);
        let least = enclosing.map_or(1, |(column, _)| column + usize::from(!may_align));
        if self.token.column < least {
            return Ok(());
        }
        let opened = Some((self.token.column, block));
        self.layout.blocks.push(opened);
        self.layout.disregard_line();
        inside(self)?;
        self.layout.blocks.pop();
        self.layout.ended = self.layout.ended.or(opened);
        Ok(())
    }

    /// Runs `inside` between the brace that comes next and its partner.
    pub(super) fn braces<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opening = self.advance();
        self.layout.blocks.push(None);
        let result = inside(self)?;
        self.close(opening)?;
        self.layout.blocks.pop();
        Ok(result)
    }

    fn eat_separator(&mut self) -> bool {
        if self.at(Kind::NextItem) {
            (self.layout.is_pending, self.layout.ended) = (false, None);
            return true;
        }
        self.eat(Kind::Semicolon)
    }

    /// Consumes `then` or `else`, which may have a semicolon before it.
    pub(super) fn expect_branch(&mut self, keyword: Kind) -> Parsed<()> {
        if self.at(Kind::Semicolon) && self.following.0.kind == keyword {
            self.advance();
        }
        if self.token.kind == keyword {
            self.eat_separator();
        }
        self.expect(keyword)
    }

    /// Whether the next token can start an item of some block.
    fn at_item(&self) -> bool {
        use Kind::*;
        let is_keyword = matches!(
            self.peek(),
            Class | Data | Default | Deriving | Foreign | Import | Instance | Newtype | Type
        );
        is_keyword || matches!(self.peek(), Infix | Infixl | Infixr) || self.at_expression()
    }

    /// The error for a block that lacks something. If a bad token ended it, that is the fault.
    pub(super) fn cut_short(&self, error: Diagnostic) -> Diagnostic {
        match (self.peek(), self.advice()) {
            (Kind::Invalid, _)
            | (_, Some(Advice::Misaligned(_) | Advice::Continuation | Advice::InAfterLet)) => {
                self.unexpected()
            }
            _ => error,
        }
    }

    /// Whether the current line looks like a declaration that is indented too far.
    pub(super) fn is_on_continuation(&self) -> bool {
        self.layout.continues && !self.token.starts_line
    }

    /// A guess at why the next token does not fit.
    pub(super) fn advice(&self) -> Option<Advice> {
        use Kind::*;
        let Layout { ended, .. } = self.layout;
        Some(match (self.peek(), ended) {
            _ if self.token.kind == EndOfFile => return None,
            _ if self.token.column == 1 && self.token.text == "#" => Advice::Preprocessor,
            (NextItem | EndOfBlock, _) => Advice::IndentMore,
            (_, Some((column, _))) if self.token.starts_line && self.token.column < column => {
                Advice::Misaligned(column)
            }
            (Equals | LeftArrow | Arrow | Bar, _) if self.is_on_continuation() => {
                Advice::Continuation
            }
            (Equals, Some((_, Block::Statements))) => Advice::LetInDo,
            (In, Some((_, Block::Statements))) if self.token.starts_line => Advice::InAfterLet,
            (Equals, _) => Advice::Comparison,
            (LeftArrow, _) => Advice::MissingDo,
            (Do | Backslash | Case | If | Let, _) if !self.token.starts_line => {
                Advice::BlockArgument
            }
            (keyword @ (Class | Data | Default | Foreign | Instance | Module | Type), _)
                if !self.token.starts_line =>
            {
                Advice::Keyword(keyword.spelling()?)
            }
            _ => return None,
        })
    }
}
