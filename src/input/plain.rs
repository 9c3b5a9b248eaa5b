//! The plain `.trs` format with its COPS dialect, and `.srs`.

use super::builder::{self, Builder, Name};
use super::lexer::{Lexer, Token};
use super::sections::{self, Section, Sections};
use super::{Diagnostic, Kind, Span, Syntax, System, lint};
use crate::budget::Budget;
use crate::trs::{OrderedSet, Term};
use std::borrow::Cow;

pub fn parse(text: &str, hint: Option<Syntax>, budget: &Budget) -> Result<System, Diagnostic> {
    let sections = sections::split(text)?;
    let read = |syntax| {
        let builder = Builder::new(text, syntax, budget);
        Reader {
            lexer: Lexer::new(text, text.len()),
            builder,
            vars: Default::default(),
        }
        .read(&sections)
    };
    let has_terms = sections.list.iter().any(|section| match section.keyword {
        "RULES" => text[section.body.clone()].contains('('),
        keyword => keyword != "STRATEGY",
    });
    if has_terms {
        return read(Syntax::Trs);
    }
    if hint == Some(Syntax::Srs) {
        return read(Syntax::Srs);
    }
    // Where both readings are grammatical, all sides are single names and the verdicts agree.
    read(Syntax::Trs).or_else(|fault| match read(Syntax::Srs) {
        Ok(mut system) => {
            if hint == Some(Syntax::Trs) {
                let message = "these are not terms, so the file is read as a string rewrite system";
                system
                    .warnings
                    .push(Diagnostic::warning(fault.span, message));
            }
            Ok(system)
        }
        Err(other)
            if fault.kind == Kind::Error
                && hint.is_none()
                && other.span.start > fault.span.start =>
        {
            Err(other)
        }
        Err(_) => Err(fault),
    })
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    builder: Builder<'a>,
    vars: OrderedSet<Cow<'a, str>>,
}

impl<'a> Reader<'a> {
    fn read(mut self, sections: &Sections) -> Result<System, Diagnostic> {
        // Declarations hold for the whole file, wherever they stand.
        let (rules, declarations): (Vec<_>, Vec<_>) =
            sections.list.iter().partition(|s| s.keyword == "RULES");
        for section in declarations {
            self.section(section)?;
        }
        let declared = self.builder.symbols.len();
        for section in rules {
            self.section(section)?;
        }
        if let Some(fault) = &sections.fault {
            return Err(fault.clone());
        }
        self.builder.system.warnings.clone_from(&sections.warnings);
        if self.builder.system.syntax == Syntax::Trs {
            lint::constants(&mut self.builder, declared, &self.vars)?;
        }
        Ok(self.builder.finish())
    }

    fn section(&mut self, section: &Section) -> Result<(), Diagnostic> {
        self.lexer = Lexer::new(self.lexer.text, section.body.start);
        loop {
            while self.lexer.eat(Token::Comma) {}
            match (self.lexer.token, section.keyword) {
                (Token::Close, _) => return Ok(()),
                (Token::End, _) => return Err(sections::never_closed(section.head.clone())),
                (_, "VAR") => {
                    let name = self.name("a variable or `)`")?;
                    self.vars.insert(name.text);
                }
                (_, "SIG") => self.declaration()?,
                (_, "STRATEGY") => {
                    let name = self.name("a strategy")?;
                    self.builder.system.innermost |= builder::strategy(&name.text, name.span)?;
                }
                _ if self.builder.system.syntax == Syntax::Srs => self.string_rule()?,
                _ => self.rule()?,
            }
        }
    }

    fn name(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        let Token::Word(word) = self.lexer.token else {
            return Err(self.lexer.expected(what));
        };
        let name = Name::new(word, self.lexer.span.clone());
        self.lexer.advance();
        name
    }

    fn declaration(&mut self) -> Result<(), Diagnostic> {
        self.lexer
            .expect(Token::Open, "a declaration such as (f 2)")?;
        let (name, arity) = (self.name("a symbol")?, self.name("an arity")?);
        if self.lexer.token != Token::Close && self.lexer.token != Token::End {
            return Err(Diagnostic::unsupported(
                arity.span,
                "many-sorted signatures",
            ));
        }
        self.builder
            .symbol(&name, builder::arity(&arity.text, arity.span)?)?;
        self.lexer.expect(Token::Close, "`)`")
    }

    fn arrow(&mut self, left: Span) -> Result<(), Diagnostic> {
        if self.lexer.token == Token::RelativeArrow {
            return Err(Diagnostic::unsupported(
                self.lexer.span.clone(),
                "relative rules (->=)",
            ));
        }
        if self.lexer.eat(Token::Arrow) {
            return Ok(());
        }
        let mut fault = self.lexer.expected("`->`");
        let written = &self.lexer.text[left.clone()];
        if !self.lexer.on_same_line() {
            fault = Diagnostic::error(left, "expected `->` after this");
        }
        if written.starts_with(['#', '%', ';']) || written.starts_with("//") || written == "--" {
            fault = fault.help("there are no line comments, and no `;` between rules: use (COMMENT …) outside RULES");
        }
        Err(fault)
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let start = self.lexer.span.start;
        let lhs = self.term(1)?;
        self.arrow(start..self.lexer.previous_end)?;
        let rhs = self.term(1)?;
        let span = start..self.lexer.previous_end;
        if let Token::Word(word) = self.lexer.token {
            // A bar may be typed tight against its neighbours, and a symbol may be called `|`.
            let tight = word.starts_with('|') || self.lexer.text[span.clone()].ends_with('|');
            let applied = self.lexer.text[self.lexer.span.end..].starts_with('(');
            if tight && self.lexer.on_same_line() || word == "|" && !applied {
                return Err(Diagnostic::unsupported(
                    self.lexer.span.clone(),
                    "conditional rules",
                ));
            }
        }
        self.builder.rule(lhs, rhs, span);
        Ok(())
    }

    fn term(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        let name = self.name("a term")?;
        self.builder.enter(depth, &name.span)?;
        let is_var = self.vars.contains(&name.text);
        if is_var && self.lexer.token == Token::Open {
            let message = format!(
                "`{}` is declared as a variable, so it cannot have arguments",
                name.text
            );
            return Err(Diagnostic::error(name.span, message));
        }
        if is_var {
            return Ok(self.builder.var(&name.text));
        }
        let mut args = Vec::new();
        if self.lexer.eat(Token::Open) && !self.lexer.eat(Token::Close) {
            args.push(self.term(depth + 1)?);
            while self.lexer.eat(Token::Comma) {
                args.push(self.term(depth + 1)?);
            }
            if !self.lexer.on_same_line() && self.lexer.token != Token::Close {
                let message = format!("the `(` after `{}` is never closed", name.text);
                return Err(Diagnostic::error(name.span, message));
            }
            self.lexer.expect(Token::Close, "`,` or `)`")?;
        }
        self.builder.app(&name, args)
    }

    fn string_rule(&mut self) -> Result<(), Diagnostic> {
        let start = self.lexer.span.start;
        let lhs = self.word()?;
        if lhs.is_var() {
            return Err(self
                .lexer
                .expected("a letter, since only right sides may be empty"));
        }
        self.arrow(start..self.lexer.previous_end)?;
        let rhs = self.word()?;
        if !matches!(self.lexer.token, Token::Comma | Token::Close | Token::End) {
            return Err(self
                .lexer
                .expected("`,` or `)`")
                .help("commas separate string rules; line breaks do not"));
        }
        self.builder.rule(lhs, rhs, start..self.lexer.previous_end);
        Ok(())
    }

    /// `a b` is the term a(b(x)), for an x that is no letter.
    fn word(&mut self) -> Result<Term, Diagnostic> {
        let mut letters = Vec::new();
        while let Token::Word(_) = self.lexer.token {
            self.builder.enter(letters.len() + 2, &self.lexer.span)?;
            letters.push(self.name("a letter")?);
        }
        if self.vars.is_empty() {
            let words: crate::trs::Set<&str> = self
                .lexer
                .text
                .split(|c: char| c != 'x' && c != '\'')
                .collect();
            let mut names = (0..).map(|primes| format!("x{}", "'".repeat(primes)));
            self.vars.extend(
                names
                    .find(|name| !words.contains(name.as_str()))
                    .map(Cow::Owned),
            );
        }
        let end = self.builder.var(&self.vars[0]);
        letters
            .iter()
            .rev()
            .try_fold(end, |rest, letter| self.builder.app(letter, vec![rest]))
    }
}
