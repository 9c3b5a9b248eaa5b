//! Questions of every kind, from short texts that need no reader for that kind.

use super::{rule, rules, term};
use crate::problem::{Question, RewriteStrategy, Setting};
use crate::trs::{Axioms, Condition, ReplacementMap, Rule, Symbol, Term, Theory, Trs};
use std::sync::Arc;

pub fn in_setting(rules: impl IntoIterator<Item = Rule>, setting: Setting) -> Arc<Question> {
    Question::of(Arc::new(Trs::new(rules)), setting)
}

/// Each character is a letter.
pub fn word(letters: &str) -> Term {
    let letter = |c: char| Symbol::new(&c.to_string(), 1);
    Term::word(letters.trim().chars().map(letter), term("x"))
}

/// As in `ab -> ba, c ->=`.
pub fn strings(text: &str) -> Arc<Question> {
    let read = |text: &str| {
        let (lhs, rhs) = text.split_once("->").unwrap();
        Rule::new(word(lhs), word(rhs.trim_start_matches('='))).weak_if(rhs.starts_with('='))
    };
    in_setting(text.split(',').map(read), Setting::Full)
}

pub fn relative(strict: &str, weak: &str) -> Arc<Question> {
    let weak = rules(weak).into_iter().map(|rule| rule.weak_if(true));
    in_setting(rules(strict).into_iter().chain(weak), Setting::Full)
}

/// The axioms are those of f.
pub fn theory(axioms: Axioms) -> Setting {
    let of_f = [(Symbol::new("f", 2), axioms)];
    Setting::Modulo(Arc::new(Theory(of_f.into_iter().collect())))
}

pub fn modulo(axioms: Axioms, text: &str) -> Arc<Question> {
    in_setting(rules(text), theory(axioms))
}

/// In each of the `patterns`, such as `cons(x,frozen)`, some arguments are marked as frozen.
pub fn freezing(patterns: &[&str], text: &str) -> Arc<Question> {
    let entry = |pattern: &&str| {
        let pattern = term(pattern);
        let active = (0..pattern.args().len()).filter(|&i| pattern.args()[i] != term("frozen"));
        (pattern.root().unwrap(), active.collect())
    };
    let map = ReplacementMap(patterns.iter().map(entry).collect());
    in_setting(rules(text), Setting::ContextSensitive(Arc::new(map)))
}

pub fn outermost(text: &str) -> Arc<Question> {
    Question::new(rules(text), RewriteStrategy::Outermost)
}

/// As in `f(x) -> y | g(x) -> y | x -><- a; g(a) -> b`.
pub fn conditional(text: &str) -> Arc<Question> {
    let condition = |text: &str| {
        let join = text.split_once("-><-");
        let (left, right) = join.or(text.split_once("->")).unwrap();
        Condition {
            left: term(left),
            right: term(right),
            is_join: join.is_some(),
        }
    };
    let read = |text: &str| {
        let mut parts = text.split('|');
        rule(parts.next().unwrap()).provided(parts.map(condition).collect())
    };
    in_setting(text.split(';').map(read), Setting::Full)
}

/// The strict rules alone, without conditions, theory or strategy.
pub fn bare(question: &Question) -> Arc<Question> {
    let strict = question.trs.rules().iter().filter(|rule| !rule.is_weak());
    in_setting(strict.map(Rule::plain), Setting::Full)
}

/// These rules as the question of an ARI file, which shows strings as words.
pub fn as_written_in_ari(text: &str) -> Arc<Question> {
    let trs = super::system(text).trs.clone();
    let notation = crate::trs::Notation::of(trs.rules());
    Question::written(
        notation,
        crate::problem::Goal::Termination,
        trs,
        Setting::Full,
    )
}

/// Giesl and Middeldorp's transformation, over the symbols of the random systems.
pub fn encoded(question: &Question) -> String {
    let mut text = "top(mark(x)) -> top(proper(x))  top(ok(x)) -> top(active(x))
    proper(a) -> ok(a)  proper(b) -> ok(b)
    proper(g(x)) -> g(proper(x))  g(ok(x)) -> ok(g(x))
    proper(h(x)) -> h(proper(x))  h(ok(x)) -> ok(h(x))
    proper(f(x,y)) -> f(proper(x),proper(y))  f(ok(x),ok(y)) -> ok(f(x,y))"
        .to_string();
    for Rule { lhs, rhs, .. } in question.trs.rules() {
        text += &format!("  active({lhs}) -> mark({rhs})");
    }
    let map = question.replacement_map().unwrap();
    for (call, argument, var) in [
        ("f(x,y)", 0, "x"),
        ("f(x,y)", 1, "y"),
        ("g(x)", 0, "x"),
        ("h(x)", 0, "x"),
    ] {
        if map.0[&term(call).root().unwrap()].contains(&argument) {
            let below = |role| call.replace(var, &format!("{role}({var})"));
            let (active, mark) = (below("active"), below("mark"));
            text += &format!("  active({call}) -> {active}  {mark} -> mark({call})");
        }
    }
    text
}
