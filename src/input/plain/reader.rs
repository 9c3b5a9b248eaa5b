//! Reads the sections of a plain file: declarations, then rules of terms or of strings.

use super::causes;
use super::conditions::Commas;
use super::pairs;
use super::qualifiers::Declarations;
use super::sections::{self, Form, Section, Sections};
use crate::input::builder::{Builder, Name};
use crate::input::comments::Comments;
use crate::input::lexer::{Dialect, Lexer, Token};
use crate::input::lint::{self, Declared};
use crate::input::{Diagnostic, Span, Syntax, System};
use crate::problem::RewriteStrategy;
use crate::trs::{Arguments, OrderedSet, Rule, Term};
use smallvec::smallvec;
use std::borrow::Cow;

pub fn read<'a>(
    builder: Builder<'a>,
    sections: &'a Sections,
    dialect: Dialect,
) -> Result<System, Diagnostic> {
    Reader {
        lexer: Lexer::new("", 0, dialect),
        builder,
        sections,
        dialect,
        vars: OrderedSet::default(),
        guesses_vars: sections.first("VAR").is_none() && sections.is_bare("RULES"),
        closed_late: None,
        declarations: Declarations::default(),
        commas: Commas::default(),
        is_in_conditions: false,
        restriction_spans: Vec::new(),
    }
    .read()
}

pub(super) struct Reader<'a> {
    pub lexer: Lexer<'a>,
    pub builder: Builder<'a>,
    pub sections: &'a Sections<'a>,
    dialect: Dialect,
    pub vars: OrderedSet<Cow<'a, str>>,
    guesses_vars: bool,
    /// A symbol of the latest rule whose `)` is on a later line. That `)` may be meant to close the section.
    closed_late: Option<Name<'a>>,
    pub declarations: Declarations<'a>,
    pub commas: Commas,
    pub is_in_conditions: bool,
    /// Where each left side of the section Q stands.
    restriction_spans: Vec<Span>,
}

impl<'a> Reader<'a> {
    fn read(mut self) -> Result<System, Diagnostic> {
        let sections = self.sections;
        // Declarations hold for the whole file, wherever they stand.
        let (rules, declarations): (Vec<_>, Vec<_>) = sections
            .list
            .iter()
            .partition(|s| ["RULES", "PAIRS", "Q"].contains(&s.keyword));
        pairs::admit(sections)?;
        for section in declarations {
            self.section(section)?;
        }
        for section in rules {
            self.section(section)?;
        }
        if let Some(fault) = &sections.fault {
            return Err(fault.clone());
        }
        if sections.is_bare("RULES") && self.builder.system.rules.is_empty() {
            return Err(
                Diagnostic::error(0..0, "the file holds no rule outside its comments")
                    .help("a system without rules is written (RULES )"),
            );
        }
        self.settle_declarations()?;
        let warnings = &mut self.builder.system.warnings;
        warnings.extend(self.commas.judge()?);
        warnings.extend_from_slice(&sections.warnings);
        // No lints for a saved DP problem: it has only some rules of its system, so rare names are no sign
        // of typos.
        if sections.first("PAIRS").is_some() {
            return pairs::mark(self.builder.finish(), sections, &self.restriction_spans);
        } else if self.are_terms() {
            let declared = Declared {
                names: &self.vars,
                section: sections.first("VAR"),
                are_guessed: self.guesses_vars,
            };
            lint::terms(&mut self.builder, &declared)?;
        } else {
            lint::strings(&mut self.builder);
        }
        Ok(self.builder.finish())
    }

    fn are_terms(&self) -> bool {
        self.builder.system.syntax == Syntax::Trs
    }

    fn dialect_of(&self, section: &Section) -> Dialect {
        let is_bare = section.form == Form::Bare;
        let comments = match (self.are_terms(), is_bare) {
            (true, true) if self.sections.is_bare("VAR") => Comments::Hash,
            (true, true) => Comments::Lines,
            (true, false) => self.dialect.comments,
            (false, true) => Comments::Prose,
            (false, false) if self.dialect.comments == Comments::None => Comments::None,
            (false, false) => Comments::Prose,
        };
        Dialect {
            comments,
            // Not for strings, where two rules without a comma between them would be read as one.
            arrows_in_names: self.dialect.arrows_in_names && self.are_terms(),
            terminators: is_bare,
            tight_conditions: self.dialect.tight_conditions && self.are_terms(),
        }
    }

    fn section(&mut self, section: &Section) -> Result<(), Diagnostic> {
        let Span { start, end } = section.body;
        let text = &self.builder.text[..end + usize::from(section.form == Form::Closed)];
        self.lexer = Lexer::new(text, start, self.dialect_of(section));
        loop {
            while self.lexer.token == Token::Comma {
                let is_comma = &text[self.lexer.span.clone()] == ",";
                self.lexer.advance();
                if is_comma && section.keyword == "RULES" {
                    self.commas.note_between_rules(!self.lexer.on_same_line());
                }
            }
            match (self.lexer.token, section.keyword) {
                (Token::Close, _)
                    if section.form == Form::Closed && self.lexer.span.start == end =>
                {
                    return Ok(());
                }
                (Token::End, _) if section.form == Form::Bare => return Ok(()),
                (Token::End, _) => {
                    return Err(match self.closed_late.take() {
                        Some(name) => never_closed(name),
                        None => sections::never_closed(section.head.clone()),
                    });
                }
                (Token::Open, "VAR" | "STRATEGY" | "CONDITIONTYPE")
                    if section.form == Form::Unclosed =>
                {
                    return Err(sections::never_closed(section.head.clone()));
                }
                (Token::Arrow, "VAR") if text[start..].contains(':') => {
                    return Err(Diagnostic::unsupported(
                        self.lexer.span.clone(),
                        "higher-order rules (a variable of a function type)",
                    ));
                }
                (_, "VAR") => {
                    let name = self.name("a variable or `)`")?;
                    self.vars.insert(name.text);
                }
                (_, "MINIMAL") => pairs::minimal(&self.name("`)`")?, self.sections)?,
                (_, "Q")
                    if self.sections.first("PAIRS").is_none()
                        || self.builder.system.strategy != RewriteStrategy::Innermost =>
                {
                    return Err(Diagnostic::unsupported(
                        section.head.clone(),
                        "Q-restricted rewriting",
                    ));
                }
                (_, "Q") => {
                    let start = self.lexer.span.start;
                    let left_side = self.term(1)?;
                    self.restriction_spans.push(start..self.lexer.previous_end);
                    self.builder.system.restrictions.push(left_side);
                }
                (_, "SIG") => self.arity()?,
                (_, "STRATEGY") => self.strategy()?,
                (_, "THEORY") => self.theory(section)?,
                (_, "REPLACEMENT-MAP") => self.active_arguments()?,
                (_, "CONDITIONTYPE") => self.condition_type()?,
                _ => {
                    let read = match self.are_terms() {
                        true => self.rule(),
                        false => self.string_rule(section.form == Form::Bare),
                    };
                    read.map_err(|fault| {
                        causes::explain(
                            self.builder.text,
                            &self.lexer,
                            start,
                            self.are_terms(),
                            self.is_in_conditions,
                            fault,
                        )
                    })?;
                }
            }
        }
    }

    pub fn name(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        let Token::Word(word) = self.lexer.token else {
            return Err(self.lexer.expected(what));
        };
        let name = Name::new(word, self.lexer.span.clone());
        self.lexer.advance();
        name
    }

    /// Reads the arrow after the side at `left`, and tells whether it is that of a weak rule.
    fn arrow(&mut self, left: Span) -> Result<bool, Diagnostic> {
        let is_weak = self.lexer.eat(Token::RelativeArrow);
        if is_weak || self.lexer.eat(Token::Arrow) {
            return Ok(is_weak);
        }
        Err(match self.lexer.on_same_line() {
            true => self.lexer.expected("`->`"),
            false => Diagnostic::error(left, "expected `->` after this"),
        })
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let start = self.lexer.span.start;
        self.closed_late = None;
        let lhs = self.term(1)?;
        let is_weak = self.arrow(start..self.lexer.previous_end)?;
        let arrow = self.lexer.previous_end;
        let starts_later = !self.lexer.on_same_line();
        let rhs = self.term(1)?;
        if starts_later && self.lexer.token.is_arrow() {
            return Err(Diagnostic::error(
                start..arrow,
                "this rule has no right side",
            ));
        }
        let conditions = self.conditions(start..self.lexer.previous_end)?;
        let (rule, span) = (
            Rule::new(lhs, rhs).weak_if(is_weak),
            start..self.lexer.previous_end,
        );
        self.builder.qualified_rule(rule, conditions, span)
    }

    pub fn term(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        let name = self.name("a term")?;
        self.builder.enter(depth, &name.span)?;
        if self.guesses_vars
            && self.lexer.token != Token::Open
            && lint::is_textbook_variable(&name.text)
        {
            self.vars.insert(name.text.clone());
        }
        let is_var = self.vars.contains(&name.text);
        if is_var && self.lexer.token == Token::Open && self.lexer.on_same_line() {
            let how = if self.guesses_vars {
                "taken"
            } else {
                "declared"
            };
            let message = format!(
                "`{}` is {how} as a variable, so it cannot have arguments",
                name.text
            );
            return Err(Diagnostic::error(name.span, message));
        }
        if is_var {
            return Ok(self.builder.var(&name));
        }
        if self.lexer.token == Token::Open && !self.lexer.on_same_line() {
            let message = format!(
                "this `(` starts a line, but is read as opening the arguments of `{}`",
                name.text
            );
            let warning = Diagnostic::warning(self.lexer.span.clone(), message)
                .help("a strategy is written as in (STRATEGY INNERMOST), after the rules");
            self.builder.system.warnings.push(warning);
        }
        let mut args = Arguments::new();
        if self.lexer.eat(Token::Open) && !self.lexer.eat(Token::Close) {
            args.push(self.term(depth + 1)?);
            while self.lexer.eat(Token::Comma) {
                args.push(self.term(depth + 1)?);
            }
            match (self.lexer.token, self.lexer.on_same_line()) {
                (Token::Close, false) => self.closed_late = Some(name.clone()),
                (Token::Arrow | Token::RelativeArrow | Token::End, _) | (_, false) => {
                    return Err(never_closed(name));
                }
                _ => {}
            }
            self.lexer.expect(Token::Close, "`,` or `)`")?;
        }
        self.builder.app(&name, args)
    }

    /// In a section only commas separate string rules. Outside one, line breaks do too.
    fn string_rule(&mut self, by_line: bool) -> Result<(), Diagnostic> {
        let start = self.lexer.span.start;
        let lhs = self.word(by_line, true)?;
        if lhs.is_var() && self.lexer.token != Token::RelativeArrow {
            return Err(self
                .lexer
                .expected("a letter, since only a weak rule may have an empty left side"));
        }
        let is_weak = self.arrow(start..self.lexer.previous_end.max(start))?;
        let rhs = self.word(by_line, false)?;
        let ends = matches!(self.lexer.token, Token::Comma | Token::Close | Token::End);
        if !(ends || by_line && !self.lexer.on_same_line()) {
            let help = match by_line {
                true => "commas or line breaks separate string rules",
                false => "commas separate string rules; line breaks do not",
            };
            return Err(self.lexer.expected("`,` or `)`").help(help));
        }
        self.builder.rule(
            Rule::new(lhs, rhs).weak_if(is_weak),
            start..self.lexer.previous_end,
        );
        Ok(())
    }

    /// Reads the word `a b` as the term a(b(x)), where the name of x differs from every letter.
    fn word(&mut self, by_line: bool, is_left: bool) -> Result<Term, Diagnostic> {
        let mut letters = Vec::new();
        while let Token::Word(_) = self.lexer.token
            && (!by_line || is_left && letters.is_empty() || self.lexer.on_same_line())
        {
            self.builder.enter(letters.len() + 2, &self.lexer.span)?;
            letters.push(self.name("a letter")?);
        }
        if self.vars.is_empty() {
            let words: crate::trs::Set<&str> = self
                .builder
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
        let end = self.builder.var(&Name::new(self.vars[0].clone(), 0..0)?);
        letters.iter().rev().try_fold(end, |rest, letter| {
            self.builder.app(letter, smallvec![rest])
        })
    }
}

fn never_closed(symbol: Name) -> Diagnostic {
    let message = format!("the `(` after `{}` is never closed", symbol.text);
    Diagnostic::error(symbol.span, message).help("a `)` is missing in this rule")
}
