//! The ARI format: S-expressions in which undeclared names are variables.

use super::builder::{self, Builder, Name};
use super::lexer::is_blank;
use super::{Diagnostic, Span, Syntax, System};
use crate::budget::Budget;
use crate::trs::{Set, Term};

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    End,
}

pub fn parse(text: &str, budget: &Budget) -> Result<System, Diagnostic> {
    let builder = Builder::new(text, Syntax::Ari, budget);
    let mut reader = Reader {
        text,
        token: Token::End,
        span: 0..0,
        builder,
        vars: Set::default(),
    };
    reader.advance()?;
    reader.header()?;
    while reader.token != Token::End {
        reader.form()?;
    }
    Ok(reader.builder.finish())
}

struct Reader<'a> {
    text: &'a str,
    token: Token<'a>,
    span: Span,
    builder: Builder<'a>,
    vars: Set<std::borrow::Cow<'a, str>>,
}

impl<'a> Reader<'a> {
    fn advance(&mut self) -> Result<(), Diagnostic> {
        let mut rest = self.text[self.span.end..].trim_start_matches(is_blank);
        while rest.starts_with(';') {
            rest = rest
                .split_once('\n')
                .map_or("", |(_, next)| next)
                .trim_start_matches(is_blank);
        }
        let start = self.text.len() - rest.len();
        let (token, length) = match rest.bytes().next() {
            None => {
                (self.token, self.span) = (Token::End, self.span.end..self.span.end);
                return Ok(());
            }
            Some(b'(') => (Token::Open, 1),
            Some(b')') => (Token::Close, 1),
            Some(b'|') => match rest[1..]
                .find(['|', '\n'])
                .filter(|&n| rest.as_bytes()[n + 1] == b'|')
            {
                Some(n) => (Token::Word(&rest[..n + 2]), n + 2),
                None => {
                    return Err(Diagnostic::error(
                        start..start + 1,
                        "this `|` is never closed",
                    ));
                }
            },
            Some(_) => {
                let n = rest
                    .find(|c: char| c.is_whitespace() || matches!(c, '(' | ')' | ';'))
                    .unwrap_or(rest.len());
                (Token::Word(&rest[..n]), n)
            }
        };
        (self.token, self.span) = (token, start..start + length);
        Ok(())
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let message = match self.token {
            Token::End => format!("expected {what}, but the file ends"),
            _ => format!("expected {what}, found `{}`", &self.text[self.span.clone()]),
        };
        Diagnostic::error(self.span.clone(), message)
    }

    fn expect(&mut self, token: Token, what: &str) -> Result<(), Diagnostic> {
        if self.token == token {
            self.advance()
        } else {
            Err(self.expected(what))
        }
    }

    fn name(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        let Token::Word(word) = self.token else {
            return Err(self.expected(what));
        };
        let quoted = word
            .strip_prefix('|')
            .and_then(|word| word.strip_suffix('|'));
        if quoted.is_none() && word.len() > 1 && word.contains(',') {
            let fault = Diagnostic::error(
                self.span.clone(),
                "ARI separates arguments by spaces, not commas",
            );
            return Err(fault.help("if the comma is part of the name, put the name between bars"));
        }
        let name = Name::new(quoted.unwrap_or(word), self.span.clone())?;
        self.advance()?;
        Ok(name)
    }

    fn header(&mut self) -> Result<(), Diagnostic> {
        let missing = self
            .expected("(format TRS)")
            .help("an ARI file starts with (format TRS); only ARI has `;` comments");
        if self.token != Token::Open {
            return Err(missing);
        }
        self.advance()?;
        if !self.name("`format`")?.text.eq_ignore_ascii_case("format") {
            return Err(missing);
        }
        let format = self.name("a format")?;
        let what = match format.text.to_ascii_uppercase().as_str() {
            "TRS" => return self.close(),
            "ETRS" => "equational theories",
            "CSTRS" => "context-sensitive rewriting",
            "CTRS" | "CSCTRS" => "conditional rules",
            "MSTRS" => "many-sorted systems",
            "LCTRS" => "logically constrained rules",
            "PTRS" => "probabilistic rules",
            "HIGHER-ORDER" => "higher-order rules",
            _ => "this kind of system",
        };
        Err(Diagnostic::unsupported(
            format.span,
            format!("{what} (format {})", format.text),
        ))
    }

    /// Ends a form. Every attribute that could stand here changes the question.
    fn close(&mut self) -> Result<(), Diagnostic> {
        let (span, attribute) = match self.token {
            Token::Word(word) if word.starts_with(':') => (self.span.clone(), word),
            _ => return self.expect(Token::Close, "`)`"),
        };
        self.advance()?;
        let what = match attribute {
            ":cost" if self.token == Token::Word("0") => "relative rules",
            ":number" if self.token == Token::Word("1") => {
                return self.advance().and_then(|()| self.close());
            }
            ":cost" => "rules with costs",
            ":theory" => "equational theories",
            ":replacement-map" => "context-sensitive rewriting",
            ":number" => "several systems in one file",
            _ => "this attribute",
        };
        Err(Diagnostic::unsupported(
            span,
            format!("{what} ({attribute})"),
        ))
    }

    fn form(&mut self) -> Result<(), Diagnostic> {
        let start = self.span.start;
        self.expect(Token::Open, "(fun …) or (rule …)")?;
        let keyword = self.name("`fun` or `rule`")?;
        match keyword.text.to_ascii_lowercase().as_str() {
            "fun" => {
                let (name, arity) = (self.name("a symbol")?, self.name("an arity")?);
                if self.vars.contains(&name.text) {
                    let message = format!(
                        "`{}` is declared after a rule used it as a variable",
                        name.text
                    );
                    return Err(Diagnostic::error(name.span, message)
                        .help("declare symbols before the rules"));
                }
                self.builder
                    .symbol(&name, builder::arity(&arity.text, arity.span)?)?;
            }
            "rule" => {
                let (lhs, rhs) = (self.term(1)?, self.term(1)?);
                if self.token == Token::Open && self.text[self.span.end..].starts_with("= ") {
                    return Err(Diagnostic::unsupported(
                        self.span.clone(),
                        "conditional rules",
                    ));
                }
                self.builder.rule(lhs, rhs, start..self.span.end);
            }
            "strategy" => {
                let name = self.name("a strategy")?;
                self.builder.system.innermost |= builder::strategy(&name.text, name.span)?;
            }
            "goal" | "startterm" | "sort" | "theory" => {
                return Err(Diagnostic::unsupported(
                    keyword.span,
                    format!("the form `{}`", keyword.text),
                ));
            }
            _ => {
                let fault =
                    Diagnostic::error(keyword.span, format!("unknown form `{}`", keyword.text));
                return Err(fault.help("expected `fun` or `rule`"));
            }
        }
        self.close()
    }

    fn term(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        self.builder.enter(depth, &self.span)?;
        let applied = self.token == Token::Open;
        if applied {
            self.advance()?;
        }
        let name = self.name("a term")?;
        if !self.builder.symbols.contains_key(&*name.text) {
            if applied {
                let message = format!(
                    "`{}` is not declared, so it is a variable and cannot have arguments",
                    name.text
                );
                return Err(Diagnostic::error(name.span, message)
                    .help(format!("declare it: (fun {} ARITY)", name.text)));
            }
            let var = self.builder.var(&name.text);
            self.vars.insert(name.text);
            return Ok(var);
        }
        let mut args = Vec::new();
        if applied {
            while self.token != Token::Close {
                args.push(self.term(depth + 1)?);
            }
            self.advance()?;
        }
        self.builder.app(&name, args)
    }
}
