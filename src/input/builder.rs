//! What all readers share: clean names, consistent arities, limits and hash-consing.

use super::{Diagnostic, Kind, MAX_DEPTH, Span, Syntax, System};
use crate::budget::Budget;
use crate::text::{count, is_invisible};
use crate::trs::{Map, OrderedMap, Rule, Symbol, Term, TermPool, Var};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// A name as written, and where.
#[derive(Clone, Debug)]
pub struct Name<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
}

impl<'a> Name<'a> {
    /// Names that look the same are the same: invisible characters go, and accents are composed.
    pub fn new(text: impl Into<Cow<'a, str>>, span: Span) -> Result<Self, Diagnostic> {
        let mut text = text.into();
        if !text.is_ascii() {
            text = text.chars().filter(|&c| !is_invisible(c)).nfc().collect();
        }
        let refused = |c: char| c.is_control() || "（），\u{fffd}\u{fffe}\u{ffff}".contains(c);
        if let Some(c) = text.chars().find(|&c| !c.is_ascii_graphic() && refused(c)) {
            let what = if c.is_control() {
                "the control character"
            } else {
                "the character"
            };
            let message = format!("a name cannot hold {what} U+{:04X}", c as u32);
            return Err(Diagnostic::error(span, message));
        }
        if text.is_empty() {
            return Err(Diagnostic::error(span, "this name is empty"));
        }
        Ok(Self { text, span })
    }
}

pub struct Builder<'a> {
    text: &'a str,
    budget: &'a Budget,
    /// Each symbol with its first occurrence.
    pub symbols: OrderedMap<&'static str, (Symbol, Span)>,
    vars: Map<&'static str, Var>,
    pool: TermPool,
    nodes: usize,
    pub system: System,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, syntax: Syntax, budget: &'a Budget) -> Self {
        let (rules, spans, signature, warnings) = Default::default();
        let system = System {
            syntax,
            rules,
            spans,
            signature,
            innermost: false,
            warnings,
        };
        let (symbols, vars, pool) = Default::default();
        Self {
            text,
            budget,
            symbols,
            vars,
            pool,
            nodes: 0,
            system,
        }
    }

    /// Readers call this once per term node, before they recurse.
    pub fn enter(&mut self, depth: usize, span: &Span) -> Result<(), Diagnostic> {
        self.nodes += 1;
        if depth > MAX_DEPTH {
            let message = format!("terms are nested deeper than the limit of {MAX_DEPTH}");
            return Err(Diagnostic::error(span.clone(), message));
        }
        if self.nodes.is_multiple_of(4096) && self.budget.check().is_err() {
            return Err(Diagnostic::new(
                Kind::OutOfTime,
                span.clone(),
                "time ran out while reading",
            ));
        }
        Ok(())
    }

    pub fn symbol(&mut self, name: &Name, arity: usize) -> Result<Symbol, Diagnostic> {
        let Some((symbol, first)) = self.symbols.get(&*name.text) else {
            let symbol = Symbol::new(&name.text, arity);
            self.symbols
                .insert(symbol.name(), (symbol, name.span.clone()));
            return Ok(symbol);
        };
        if symbol.arity() == arity {
            return Ok(*symbol);
        }
        let line = self
            .text
            .bytes()
            .take(first.start)
            .filter(|&byte| byte == b'\n')
            .count()
            + 1;
        let (here, there) = (count(arity, "argument"), symbol.arity());
        let message = format!("`{symbol}` has {here} here, but {there} on line {line}");
        Err(Diagnostic::error(name.span.clone(), message))
    }

    pub fn app(&mut self, name: &Name, args: Vec<Term>) -> Result<Term, Diagnostic> {
        let symbol = self.symbol(name, args.len())?;
        Ok(self.pool.share(Term::app(symbol, args)))
    }

    pub fn var(&mut self, name: &str) -> Term {
        Term::Var(self.vars.get(name).copied().unwrap_or_else(|| {
            let x = Var::named(name);
            self.vars.extend(x.name().map(|name| (name, x)));
            x
        }))
    }

    pub fn rule(&mut self, lhs: Term, rhs: Term, span: Span) {
        self.system.rules.push(Rule::new(lhs, rhs));
        self.system.spans.push(span);
    }

    pub fn finish(mut self) -> System {
        self.system.signature = self.symbols.values().map(|(symbol, _)| *symbol).collect();
        self.system
    }
}

pub fn arity(text: &str, span: Span) -> Result<usize, Diagnostic> {
    let fault = |_| Diagnostic::error(span, format!("expected an arity, found `{text}`"));
    text.parse::<u32>()
        .map(|arity| arity as usize)
        .map_err(fault)
}

/// Reads a strategy's name: whether it is innermost.
pub fn strategy(word: &str, span: Span) -> Result<bool, Diagnostic> {
    match word.to_ascii_uppercase().as_str() {
        "FULL" => Ok(false),
        "INNERMOST" => Ok(true),
        "CONTEXTSENSITIVE" => Err(Diagnostic::unsupported(
            span,
            "the context-sensitive strategy (CONTEXTSENSITIVE)",
        )),
        "OUTERMOST" | "LEFTMOST" | "RIGHTMOST" => Err(Diagnostic::unsupported(
            span,
            format!("the {} strategy", word.to_lowercase()),
        )),
        _ => Err(
            Diagnostic::error(span, format!("unknown strategy `{word}`"))
                .help("use INNERMOST or FULL"),
        ),
    }
}
