//! On one thread, a proof depends on nothing but the structure of the rules.

use super::*;
use crate::input;
use crate::trs::{Map, Rule, Symbol, Term, Var};
use std::sync::Arc;

const SYSTEMS: [&str; 9] = [
    DIV,
    PREDECESSOR,
    TOYAMA,
    include_str!("../../../examples/groups.trs"),
    include_str!("../../../examples/no-loop.trs"),
    include_str!("../../../examples/counting-loop.trs"),
    include_str!("../../../examples/relative.trs"),
    include_str!("../../../examples/aa-aba.srs"),
    include_str!("../../../examples/match-bound.srs"),
];

/// Every attempt of the proof, with its outcome and the size of its formula.
fn course(input: Arc<Question>) -> Vec<String> {
    let settings = Settings {
        threads: Some(1),
        ..Settings::default()
    };
    let Conclusion { proof, verdict, .. } = testing::prove(input, &settings);
    assert_ne!(verdict, Verdict::Maybe);
    let states = proof.states();
    let line = |attempt: &crate::proof::Attempt| {
        let children = attempt.applied().map(|(_, children)| children.to_vec());
        let clauses = attempt.statistics.map(|it| it.clauses);
        format!(
            "{:?}",
            (attempt.technique, attempt.state(&states), children, clauses)
        )
    };
    proof.attempts().map(line).collect()
}

/// New names, whose alphabetical order and whose order of interning are the reverse of their first use.
fn renamed(rules: &[Rule]) -> Vec<Rule> {
    fn rename(term: &Term, names: &Map<&str, String>) -> Term {
        match term {
            Term::Var(x) => Term::Var(x.name().map_or(*x, |name| Var::named(&names[name]))),
            Term::App(app) => Term::app(
                Symbol::new(&names[app.symbol.name()], app.symbol.arity()),
                app.args.iter().map(|arg| rename(arg, names)),
            ),
        }
    }
    let trs = crate::trs::Trs::new(rules.iter().cloned());
    let old: crate::trs::OrderedSet<&str> = trs.names().collect();
    let new = (0..old.len()).rev().map(|i| format!("é{i:03}"));
    let names: Map<&str, String> = old.into_iter().zip(new).collect();
    for f in trs.signature().iter().rev() {
        Symbol::new(&names[f.name()], f.arity());
    }
    let rename = |rule: &Rule| rule.map(|side| rename(side, &names));
    rules.iter().map(rename).collect()
}

#[test]
fn a_proof_repeats_and_does_not_depend_on_names() {
    for text in SYSTEMS {
        let system = input::parse(text, None, &Budget::unlimited()).unwrap();
        let first = course(system.question(RewriteStrategy::Full));
        assert_eq!(
            course(system.question(RewriteStrategy::Full)),
            first,
            "{text}"
        );
        let other = system.question_about(renamed(&system.rules), RewriteStrategy::Full);
        assert_eq!(course(other), first, "{text}");
    }
}
