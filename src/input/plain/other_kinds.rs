//! Names the kinds of rule that we do not handle. Their signs would also parse as operators, which would
//! give a verdict on other rules than the author's.

use crate::input::comments::{self, MARKERS};
use crate::input::lexer::last_arrow;
use crate::input::sheet::is_name_part;
use crate::input::{Diagnostic, Span};
use crate::text::offset_in;

/// Refuses the first line in `bodies` that holds a probabilistic, constrained or higher-order rule.
pub fn refuse(text: &str, bodies: &[Span]) -> Result<(), Diagnostic> {
    let lines = bodies.iter().flat_map(|body| text[body.clone()].lines());
    for line in lines
        .map(str::trim)
        .filter(|line| comments::marker(line).is_none())
    {
        let ends = MARKERS
            .iter()
            .filter_map(|marker| line.find(&format!(" {marker} ")));
        let rule = line[..ends.min().unwrap_or(line.len())].trim_end();
        if let Some(what) = kind(rule) {
            let start = offset_in(text, rule);
            return Err(Diagnostic::unsupported(start..start + rule.len(), what));
        }
    }
    Ok(())
}

fn kind(rule: &str) -> Option<&'static str> {
    let right = last_arrow(rule).map(|at| {
        rule[at..]
            .trim_start_matches(['-', '>', '→', '⟶'])
            .trim_start()
    });
    Some(match () {
        _ if rule.contains(":|:") => "rules with integer constraints",
        _ if right.is_some_and(is_weighted) => "probabilistic rules",
        _ if right.is_some_and(ends_with_guard) => "rules with constraints",
        _ if ["eq ", "ceq ", "rl ", "crl "]
            .iter()
            .any(|it| rule.starts_with(it))
            && rule.ends_with(" .") =>
        {
            "the statements of Maude"
        }
        _ if rule.contains(") :-") || rule.contains("):-") => "logic programs",
        _ if is_s_expression(rule) => "operators in S-expressions, as egg writes them",
        _ if has_binder(rule) => "higher-order rules",
        _ => return None,
    })
}

/// Whether a right side starts with a probability. `1 : xs` is a list, unless `||` offers an alternative.
fn is_weighted(right: &str) -> bool {
    let digits = right.trim_start_matches(['{', '[']);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit() || "./".contains(c));
    let weight = &right[..right.len() - after.len()];
    weight.contains(|c: char| c.is_ascii_digit())
        && (after.trim_start().starts_with(':')
            || after.starts_with("] ") && after[2..].starts_with(is_name_part))
        && (weight.contains(['/', '.', '{']) || after.contains("||"))
}

/// Whether a right side is followed by a comparison in brackets, as in `f(x) [x > 0]`.
fn ends_with_guard(right: &str) -> bool {
    let split = right
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once(" ["));
    split.is_some_and(|(term, guard)| {
        term.trim_end().ends_with(|c| c == ')' || is_name_part(c))
            && !guard.contains(']')
            && guard.contains(['<', '>', '=', '≤', '≥', '≠'])
    })
}

/// Whether `rule` has an abstraction or a quantifier, such as `λx. t`, `\x. t` or `∀x. p`.
fn has_binder(rule: &str) -> bool {
    let starts = rule
        .match_indices(['\\', 'λ', '∀', '∃'])
        .filter(|(at, _)| !rule[..*at].ends_with(['/', '\\']));
    starts.take(100).any(|(at, sign)| {
        let rest = &rule[at + sign.len()..];
        let rest = ["lambda", "forall", "exists"]
            .iter()
            .find_map(|it| rest.strip_prefix(it))
            .unwrap_or(rest)
            .trim_start();
        let after = rest.trim_start_matches(is_name_part);
        let is_short = (1..=2).contains(&(rest.len() - after.len()))
            && !["ne", "le", "ge", "to"].contains(&&rest[..rest.len() - after.len()]);
        is_short
            && after
                .trim_start()
                .strip_prefix('.')
                .is_some_and(|body| !body.trim().is_empty())
    })
}

/// Whether `rule` has a term such as `(- ?a ?b)`, which would be read as a minus before an application.
fn is_s_expression(rule: &str) -> bool {
    let is_operation = |group: &str| {
        let mut words = group.split(')').next().unwrap_or_default().split(' ');
        let is_sign = words
            .next()
            .is_some_and(|it| !it.is_empty() && it.chars().all(|c| "+-*/<>=&|^".contains(c)));
        is_sign
            && words.next().is_some_and(|it| it.starts_with('?'))
            && words
                .next()
                .is_none_or(|it| !it.starts_with(['+', '-', '*', '/']))
    };
    rule.split('(').skip(1).any(is_operation)
}
