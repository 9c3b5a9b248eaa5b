use super::*;
use crate::budget::MILLISECOND;
use crate::problem::Problem;
use crate::proof::Verdict;
use crate::techniques::{MISFIT, Replay};
use crate::testing::*;
use crate::trs::{Symbol, Transition};

/// Moves a head back and forth over a row of b, which grows in each round.
const BOUNCING: &str =
    "b(l(x)) -> l(b(x))  r(b(x)) -> b(r(x))  a(l(x)) -> a(r(x))  r(e) -> l(b(e))";

fn found() -> Regular {
    let problem = Problem::System(system(BOUNCING));
    (2..6)
        .find_map(|states| find(automaton(states), &problem))
        .unwrap()
}

#[test]
fn an_automaton_shows_a_sequence_that_never_repeats() {
    let (question, found) = (system(BOUNCING), found());
    assert_eq!(found.replay(&question), Ok(()));
    assert_eq!(
        verdict_by(&[LOOP], question.clone(), 5 * MILLISECOND),
        Verdict::Maybe
    );
    let mut term = found.round.start;
    for _ in 0..200 {
        let (position, rule) = question.trs.innermost_redex(&term).unwrap();
        term = rule.rewrite(&term, &position).unwrap();
    }
}

#[test]
fn a_changed_automaton_is_rejected() {
    let adds_normal_form = |found: &mut Regular| {
        let (symbol, args) = (Symbol::new("k", 0), Default::default());
        found.automaton.add(Transition {
            symbol,
            height: 0,
            args,
            target: found.accepting,
        });
    };
    let drops_argument = |found: &mut Regular| {
        let (symbol, args) = (Symbol::new("b", 1), Default::default());
        found.automaton.add(Transition {
            symbol,
            height: 0,
            args,
            target: 0,
        });
    };
    let changes: [Tampering<Regular>; 7] = [
        (&drops_argument, MISFIT),
        (
            &|found| found.accepting = found.automaton.new_state(),
            "the automaton accepts no term",
        ),
        (&adds_normal_form, "the automaton accepts a normal form"),
        (
            &|found| drop(found.rules.pop()),
            "the automaton accepts a normal form",
        ),
        (&|found| found.rules.push(rule("e -> e")), MISFIT),
        (&|found| found.automaton.link(0, 1), MISFIT),
        (
            &|found| found.round.steps.clear(),
            "a step that is shown is no rewrite step",
        ),
    ];
    let (question, found) = (system(BOUNCING), found());
    for (change, reason) in changes {
        let mut changed = found.clone();
        change(&mut changed);
        assert_eq!(changed.replay(&question), Err(reason));
    }
    for (more, reason) in [
        ("e -> k", "the automaton is not closed under a rule"),
        ("f(x,x) -> x", MISFIT),
    ] {
        let text = format!("{BOUNCING}  {more}");
        let changed = Regular {
            rules: rules(&text),
            ..found.clone()
        };
        assert_eq!(changed.replay(&system(&text)), Err(reason));
    }
}
