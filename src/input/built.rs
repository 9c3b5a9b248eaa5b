//! Rules that a program has built from terms. They are held to what the readers demand of a file.

use super::MAX_DEPTH;
use crate::text::{clipped, is_invisible, printable};
use crate::trs::{Map, Rule, Term};

/// Symbols and variables of all rules as trees. Shared subterms could otherwise make a small value huge.
const MAX_SIZE: usize = 10_000_000;

/// Says why, if `rules` are no system that a file could hold.
pub fn admit(rules: &[Rule]) -> Result<(), String> {
    if rules.iter().map(Rule::size).sum::<usize>() > MAX_SIZE {
        return Err(format!(
            "the rules have more than the limit of {MAX_SIZE} symbols"
        ));
    }
    // A variable has no arity.
    let mut arities: Map<&str, Option<usize>> = Map::default();
    for (rule, number) in rules.iter().zip(1..) {
        let mut pending = vec![(&rule.rhs, 1), (&rule.lhs, 1)];
        while let Some((term, depth)) = pending.pop() {
            let (name, arity) = match term {
                Term::Var(x) => (x.name().unwrap_or_default(), None),
                Term::App(app) => (app.symbol.name(), Some(app.args.len())),
            };
            let is_blank = |c: char| c.is_whitespace() || c.is_control() || is_invisible(c);
            let fault = match *arities.entry(name).or_insert(arity) {
                _ if depth > MAX_DEPTH => format!("is nested deeper than the limit of {MAX_DEPTH}"),
                _ if name.is_empty() || name.contains(is_blank) => {
                    "is empty, or holds a blank or an invisible character".into()
                }
                first if first == arity => {
                    pending.extend(term.args().iter().rev().map(|arg| (arg, depth + 1)));
                    continue;
                }
                Some(_) if arity.is_some() => "has two different numbers of arguments".into(),
                _ => "is both a variable and a function symbol".into(),
            };
            return Err(format!(
                "rule {number}: `{}` {fault}",
                printable(&clipped(name, 60))
            ));
        }
    }
    Ok(())
}
