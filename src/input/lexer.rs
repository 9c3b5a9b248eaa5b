//! Tokens of the plain `.trs` and `.srs` formats.

use super::{Diagnostic, Span};
use crate::text::is_invisible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Open,
    Close,
    Comma,
    Quote,
    Arrow,
    RelativeArrow,
    Word(&'a str),
    End,
}

const ARROWS: [&str; 3] = ["->", "→", "⟶"];

pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

pub fn has_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.contains(arrow))
}

fn arrow_length(text: &str) -> Option<usize> {
    ARROWS
        .iter()
        .find(|arrow| text.starts_with(**arrow))
        .map(|arrow| arrow.len())
}

#[derive(Clone)]
pub struct Lexer<'a> {
    pub text: &'a str,
    pub token: Token<'a>,
    pub span: Span,
    /// Where the token before this one ended.
    pub previous_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, offset: usize) -> Self {
        let mut lexer = Self {
            text,
            token: Token::End,
            span: offset..offset,
            previous_end: offset,
        };
        lexer.advance();
        lexer
    }

    pub fn advance(&mut self) {
        self.previous_end = self.span.end;
        let rest = self.text[self.span.end..].trim_start_matches(is_blank);
        let (token, length) = match (rest.bytes().next(), arrow_length(rest)) {
            (None, _) => (Token::End, 0),
            (Some(b'('), _) => (Token::Open, 1),
            (Some(b')'), _) => (Token::Close, 1),
            (Some(b','), _) => (Token::Comma, 1),
            (Some(b'"'), _) => (Token::Quote, 1),
            (_, Some(n)) if rest[n..].starts_with('=') => (Token::RelativeArrow, n + 1),
            (_, Some(n)) => (Token::Arrow, n),
            _ => {
                let ends = |&(i, c): &(usize, char)| match c {
                    '(' | ')' | ',' | '"' => true,
                    '-' | '→' | '⟶' => arrow_length(&rest[i..]).is_some(),
                    _ => c.is_whitespace(),
                };
                let length = rest
                    .char_indices()
                    .find(ends)
                    .map_or(rest.len(), |(i, _)| i);
                (Token::Word(&rest[..length]), length)
            }
        };
        let start = self.text.len() - rest.len();
        (self.token, self.span) = (token, start..start + length);
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, token: Token, what: &str) -> Result<(), Diagnostic> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(what))
        }
    }

    pub fn on_same_line(&self) -> bool {
        !self.text[self.previous_end..self.span.start].contains('\n')
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        if self.token == Token::End {
            let message = format!("expected {what}, but the file ends");
            return Diagnostic::error(self.previous_end..self.previous_end, message);
        }
        let found = &self.text[self.span.clone()];
        Diagnostic::error(
            self.span.clone(),
            format!("expected {what}, found `{found}`"),
        )
    }
}
