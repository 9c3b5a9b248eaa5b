//! The ARI format: S-expressions in which undeclared names are variables.

mod attributes;

use super::builder::{Builder, Name};
use super::comments::Comments;
use super::lexer::{has_arrow, is_blank};
use super::{Diagnostic, Kind, Reading, Span, Syntax, System, declarations, lint};
use crate::budget::Budget;
use crate::trs::{Arguments, Condition, Rule, Term};
use attributes::Subject;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    End,
}

/// Whether `text` is ARI, judged by its first form other than those that plain files also have.
pub fn recognises(text: &str) -> bool {
    let mut offset = 0;
    loop {
        let Some(form) = text[Comments::Anywhere.skip(text, offset)..].strip_prefix('(') else {
            return false;
        };
        let form = form.trim_start_matches(is_blank);
        let head = form.split(|c: char| !c.is_alphabetic() && c != '-').next();
        let head = head.unwrap_or_default();
        match (head.to_ascii_lowercase().as_str(), form.find(')')) {
            ("format" | "meta-info", _) => return true,
            // In capitals, FUN starts a higher-order plain file, and RULE is a typo for RULES.
            ("fun", _) => return head == "fun",
            ("rule", _) => return head == "rule" && !has_arrow(form),
            ("strategy" | "goal" | "startterm", Some(close)) => {
                offset = text.len() - form.len() + close + 1;
            }
            _ => return false,
        }
    }
}

pub fn parse(text: &str, reading: Reading, budget: &Budget) -> Result<System, Diagnostic> {
    let mut reader = Reader {
        text,
        token: Token::End,
        span: 0..0,
        builder: Builder::new(text, Syntax::Ari, budget),
        ignore_goal: reading.ignore_goal,
        has_format: false,
        are_joins: None,
    };
    reader.advance()?;
    while reader.token != Token::End {
        let open = reader.span.clone();
        reader.form().map_err(|fault| reader.blame(open, fault))?;
    }
    reader.require_format(0..0)?;
    lint::undeclared_constants(&mut reader.builder);
    Ok(reader.builder.finish())
}

struct Reader<'a> {
    text: &'a str,
    token: Token<'a>,
    span: Span,
    builder: Builder<'a>,
    ignore_goal: bool,
    has_format: bool,
    /// Whether a condition `(= s t)` is a join. `None` if the format has no conditions.
    are_joins: Option<bool>,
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

    fn require_format(&self, span: Span) -> Result<(), Diagnostic> {
        if self.has_format {
            return Ok(());
        }
        Err(Diagnostic::error(span, "expected (format TRS) first")
            .help("an ARI file declares its format before its symbols and rules")
            .fix(0..0, "(format TRS)\n"))
    }

    /// A form that lacks its `)` causes an error in the next form. This moves the error back to the form at
    /// `open`.
    fn blame(&mut self, open: Span, fault: Diagnostic) -> Diagnostic {
        if fault.kind != Kind::Error || !self.text[open.clone()].starts_with('(') {
            return fault;
        }
        self.span = open.clone();
        let mut depth = 1usize;
        while self.advance().is_ok() {
            let rest = &self.text[self.span.start..];
            let starts_form = ["(rule ", "(fun "]
                .iter()
                .any(|form| rest.starts_with(form));
            match self.token {
                Token::Open if !starts_form => depth += 1,
                Token::Open | Token::End => {
                    return Diagnostic::error(open, "this `(` is never closed")
                        .help("a `)` is missing, or the file is cut short");
                }
                Token::Close if depth == 1 => break,
                Token::Close => depth -= 1,
                Token::Word("->" | "→") if !self.builder.symbols.contains_key("->") => {
                    return Diagnostic::error(self.span.clone(), "ARI rules have no arrow")
                        .help("write the two sides alone, as in (rule (f (s x)) (f x))");
                }
                Token::Word(_) => {}
            }
        }
        fault
    }

    fn format(&mut self) -> Result<(), Diagnostic> {
        let format = self.name("a format")?;
        if std::mem::replace(&mut self.has_format, true) {
            return Err(Diagnostic::unsupported(
                format.span,
                "several systems in one file",
            ));
        }
        let what = match format.text.to_ascii_uppercase().as_str() {
            "TRS" | "ETRS" | "CSTRS" => return Ok(()),
            "CTRS" | "CSCTRS" => {
                let word = self.name("the type of the conditions, `oriented` or `join`")?;
                self.are_joins = Some(declarations::condition_type(&word.text, word.span)?);
                return Ok(());
            }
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

    fn rule(&mut self, start: usize) -> Result<(), Diagnostic> {
        let rule = Rule::new(self.term(1)?, self.term(1)?);
        let (mut conditions, mut is_weak) = (Vec::new(), false);
        while self.token == Token::Open
            && (self.are_joins.is_some()
                || self.text[self.span.end..].split_whitespace().next() == Some("="))
        {
            conditions.push(self.condition()?);
        }
        self.attributes(Subject::Rule(&mut is_weak))?;
        self.builder
            .qualified_rule(rule.weak_if(is_weak), conditions, start..self.span.end)
    }

    fn condition(&mut self) -> Result<Condition, Diagnostic> {
        let is_join = self.are_joins.ok_or_else(|| {
            Diagnostic::unsupported(
                self.span.clone(),
                "conditional rules in a format that does not say what conditions mean",
            )
            .help("start the file with (format CTRS oriented) or (format CTRS join)")
        })?;
        self.advance()?;
        self.expect(Token::Word("="), "a condition, such as (= s t)")?;
        let (left, right) = (self.term(1)?, self.term(1)?);
        self.expect(Token::Close, "`)`")?;
        Ok(Condition {
            left,
            right,
            is_join,
        })
    }

    fn form(&mut self) -> Result<(), Diagnostic> {
        let start = self.span.start;
        let is_close = self.token == Token::Close;
        self.expect(Token::Open, "(fun …) or (rule …)")
            .map_err(|fault| match is_close {
                true => fault.help("there is one `)` too many"),
                false => fault.help("in ARI a comment starts with `;`"),
            })?;
        let keyword = self.name("`fun` or `rule`")?;
        match keyword.text.to_ascii_lowercase().as_str() {
            "format" => self.format()?,
            "fun" => {
                self.require_format(keyword.span)?;
                self.declaration()?;
            }
            "rule" => {
                self.require_format(keyword.span)?;
                self.rule(start)?;
            }
            "strategy" => {
                let name = self.name("a strategy")?;
                let strategy = declarations::strategy(&name.text, name.span.clone())?;
                self.builder.declare_strategy(strategy, name.span)?;
            }
            "goal" => declarations::goal(self.skip_content()?, keyword.span, self.ignore_goal)?,
            "startterm" => {
                declarations::start_terms(self.skip_content()?, keyword.span, self.ignore_goal)?;
            }
            "meta-info" => drop(self.skip_content()?),
            other => return Err(unknown_form(other, &keyword)),
        }
        self.attributes(Subject::Other)?;
        self.expect(Token::Close, "`)`")
    }

    /// Moves to the `)` of the current form, and returns the text before it.
    fn skip_content(&mut self) -> Result<&'a str, Diagnostic> {
        let (start, mut end, mut depth) = (self.span.start, self.span.start, 0usize);
        loop {
            match self.token {
                Token::Close if depth == 0 => return Ok(&self.text[start..end]),
                Token::Close => depth -= 1,
                Token::Open => depth += 1,
                Token::End => return Err(self.expected("`)`")),
                Token::Word(word) if word.starts_with('"') => {
                    let inside = self.span.start + 1;
                    let length = self.text[inside..].find('"');
                    self.span.end = length.map_or(self.text.len(), |n| inside + n + 1);
                }
                Token::Word(_) => {}
            }
            end = self.span.end;
            self.advance()?;
        }
    }

    fn declaration(&mut self) -> Result<(), Diagnostic> {
        let name = self.name("a symbol")?;
        if self.token == Token::Open {
            return Err(Diagnostic::unsupported(
                self.span.clone(),
                "many-sorted signatures",
            ));
        }
        let arity = self.name("an arity")?;
        if self.builder.vars.contains_key(&*name.text) {
            let message = format!(
                "`{}` is declared after a rule used it as a variable",
                name.text
            );
            return Err(
                Diagnostic::error(name.span, message).help("declare symbols before the rules")
            );
        }
        let arity = declarations::arity(&arity.text, arity.span)?;
        let f = self.builder.symbol(&name, arity)?;
        self.attributes(Subject::Symbol(f))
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
                let fault = Diagnostic::error(name.span, message);
                let mut declared = self.builder.symbols.keys();
                return Err(
                    match declared.find(|meant| lint::is_slip(&name.text, meant)) {
                        Some(meant) => fault.did_you_mean(meant),
                        None => fault.help(format!("declare it: (fun {} ARITY)", name.text)),
                    },
                );
            }
            return Ok(self.builder.var(&name));
        }
        let mut args = Arguments::new();
        if applied {
            while self.token != Token::Close {
                args.push(self.term(depth + 1)?);
            }
            self.advance()?;
        }
        let is_prefix = !applied && self.text[name.span.end..].starts_with('(');
        self.builder
            .app(&name, args)
            .map_err(|fault| match is_prefix {
                true => {
                    fault.help("in ARI the symbol stands inside the parentheses, as in (f x y)")
                }
                false => fault,
            })
    }
}

fn unknown_form(lower_case: &str, keyword: &Name) -> Diagnostic {
    let span = keyword.span.clone();
    let what = match lower_case {
        "prule" => "probabilistic rules",
        "sort" => "many-sorted systems",
        "theory" | "define-fun" | "entrypoint" => "logically constrained rules",
        _ => {
            let fault = Diagnostic::error(span, format!("unknown form `{}`", keyword.text));
            return fault.help(match lower_case {
                "var" => "ARI does not declare variables: every name without (fun …) is one",
                _ => "expected `fun` or `rule`",
            });
        }
    };
    Diagnostic::unsupported(span, format!("{what} ({})", keyword.text))
}
