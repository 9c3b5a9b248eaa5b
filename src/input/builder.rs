//! What all readers share: clean names, consistent arities, limits and hash-consing.

use super::{Diagnostic, Feature, Kind, MAX_DEPTH, Span, Syntax, System, features};
use crate::budget::Budget;
use crate::problem::RewriteStrategy;
use crate::text::{count, is_invisible};
use crate::trs::{Arguments, Axioms, Condition, OrderedMap, Rule, Symbol, Term, TermPool, Var};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// A name as written, and where.
#[derive(Clone, Debug)]
pub struct Name<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
}

impl<'a> Name<'a> {
    /// Removes invisible characters and composes accents, so that names that look the same are equal.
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

/// A symbol or variable, with where it first occurs and how often. A declaration counts.
pub struct Seen<T> {
    pub item: T,
    pub first: Span,
    pub times: usize,
}

impl<T> Seen<T> {
    fn once(item: T, name: &Name) -> Self {
        Self {
            item,
            first: name.span.clone(),
            times: 1,
        }
    }
}

pub struct Builder<'a> {
    pub text: &'a str,
    budget: &'a Budget,
    pub symbols: OrderedMap<&'static str, Seen<Symbol>>,
    pub vars: OrderedMap<&'static str, Seen<Var>>,
    pool: TermPool,
    nodes: usize,
    pub system: System,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, syntax: Syntax, budget: &'a Budget) -> Self {
        let system = System::empty(syntax);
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

    pub fn declare_strategy(
        &mut self,
        strategy: RewriteStrategy,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let known = self.system.strategy;
        if strategy == RewriteStrategy::Full {
            return Ok(());
        }
        if known.or(strategy) != strategy {
            let what = format!(
                "the {} strategy together with the {} strategy",
                known.name(),
                strategy.name()
            );
            return Err(Diagnostic::unsupported(span, what).help("a file has one strategy"));
        }
        (self.system.strategy, self.system.places.strategy) = (strategy, span);
        Ok(())
    }

    pub fn declare_axioms(
        &mut self,
        f: Symbol,
        axioms: Axioms,
        span: Span,
    ) -> Result<(), Diagnostic> {
        if f.arity() != 2 {
            let message = format!(
                "`{f}` has {}, so it cannot be {}",
                count(f.arity(), "argument"),
                axioms.in_words()
            );
            return Err(Diagnostic::error(span, message)
                .help("a theory is about symbols with two arguments"));
        }
        if self.system.theory.0.is_empty() {
            self.system.places.theory = span;
        }
        self.system.theory.declare(f, axioms);
        Ok(())
    }

    /// Declares the active arguments of `f`. `numbers` are as written in the file, counted from 1.
    pub fn declare_active(
        &mut self,
        f: Symbol,
        numbers: &[Name],
        span: Span,
    ) -> Result<(), Diagnostic> {
        let index = |number: &Name| match number.text.parse::<usize>() {
            Ok(n) if (1..=f.arity()).contains(&n) => Ok(n - 1),
            Ok(n) => {
                let message = format!(
                    "`{f}` has {}, so there is no argument {n}",
                    count(f.arity(), "argument")
                );
                Err(Diagnostic::error(number.span.clone(), message)
                    .help("a replacement map counts arguments from 1"))
            }
            Err(_) => Err(Diagnostic::error(
                number.span.clone(),
                format!(
                    "expected the number of an argument of `{f}`, found `{}`",
                    number.text
                ),
            )),
        };
        let mut active = numbers.iter().map(index).collect::<Result<Vec<_>, _>>()?;
        active.sort_unstable();
        active.dedup();
        let System {
            replacement,
            places,
            ..
        } = &mut self.system;
        if replacement.0.get(&f).is_some_and(|known| *known != active) {
            let message =
                format!("the replacement map lists `{f}` twice, with different arguments");
            return Err(
                Diagnostic::error(span, message).help("list all its active arguments at once")
            );
        }
        if active.len() < f.arity() && places.replacement.is_empty() {
            places.replacement = span;
        }
        replacement.0.insert(f, active);
        Ok(())
    }

    /// Enforces the limits on depth and time. Readers call this once per term node, before they recurse.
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
        let Some(seen) = self.symbols.get_mut(&*name.text) else {
            let symbol = Symbol::new(&name.text, arity);
            self.symbols.insert(symbol.name(), Seen::once(symbol, name));
            return Ok(symbol);
        };
        seen.times += 1;
        let symbol = seen.item;
        if symbol.arity() == arity {
            return Ok(symbol);
        }
        let line = self
            .text
            .bytes()
            .take(seen.first.start)
            .filter(|&byte| byte == b'\n')
            .count()
            + 1;
        let (here, there) = (count(arity, "argument"), symbol.arity());
        let message = format!("`{symbol}` has {here} here, but {there} on line {line}");
        Err(Diagnostic::error(name.span.clone(), message))
    }

    pub fn app(&mut self, name: &Name, args: Arguments) -> Result<Term, Diagnostic> {
        let symbol = self.symbol(name, args.len())?;
        Ok(self.pool.app(symbol, args))
    }

    pub fn var(&mut self, name: &Name) -> Term {
        if let Some(seen) = self.vars.get_mut(&*name.text) {
            seen.times += 1;
            return Term::Var(seen.item);
        }
        let x = Var::named(&name.text);
        self.vars
            .extend(x.name().map(|text| (text, Seen::once(x, name))));
        Term::Var(x)
    }

    pub fn rule(&mut self, rule: Rule, span: Span) {
        self.system.rules.push(rule);
        self.system.spans.push(span);
    }

    /// Adds a rule. One that is weak and also has conditions is refused.
    pub fn qualified_rule(
        &mut self,
        rule: Rule,
        conditions: Vec<Condition>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        if rule.is_weak() && !conditions.is_empty() {
            return Err(features::refusal(
                Feature::WeakRules,
                Feature::Conditions,
                span,
            ));
        }
        self.rule(rule.provided(conditions), span);
        Ok(())
    }

    /// The rule in which `span` starts, with the rule's own span.
    pub fn rule_at(&self, span: &Span) -> Option<(&Rule, &Span)> {
        let System { rules, spans, .. } = &self.system;
        let i = spans.partition_point(|rule| rule.end <= span.start);
        let found = rules.get(i).zip(spans.get(i));
        found.filter(|(_, rule)| rule.start <= span.start)
    }

    pub fn finish(mut self) -> System {
        let warnings = &mut self.system.warnings;
        // Keeps one warning per place: the first, since the more reliable lints run earlier.
        warnings.sort_by_key(|warning| warning.span.start);
        warnings.dedup_by(|a, b| a.span == b.span);
        self.system.signature = self.symbols.values().map(|seen| seen.item).collect();
        self.system
    }
}
