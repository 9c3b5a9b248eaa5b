use super::*;
use crate::proof::Verdict;
use crate::prover::Settings;
use crate::techniques::Disproof;
use crate::techniques::forks::{Fork, Language, Reason, Search};
use crate::testing::{Tampering, prove, rule, term};
use crate::trs::{Automaton, Sequence, Symbol, Transition};

#[track_caller]
fn rejected(search: Search, text: &str, changes: &[Tampering<Fork>]) -> Fork {
    let (fork, problem) = found::<Fork>(Technique::Fork(search), text);
    assert_eq!(fork.refutes(problem.question()), Ok(()));
    for (change, reason) in changes {
        let mut fork = fork.clone();
        change(&mut fork);
        assert_eq!(fork.refutes(problem.question()), Err(*reason));
    }
    fork
}

const NO_FORK: &str = "the two sequences are no fork of the rules";
const NOT_NORMAL: &str = "the ends are not two normal forms";

#[test]
fn two_normal_forms_are_replayed() {
    let fork = rejected(
        Search::NormalForms,
        "a -> b  a -> c  c -> d",
        &[
            (&|it| it.sides[0] = Sequence::new(term("e")), NO_FORK),
            (&|it| it.sides[0].steps[0].rule = rule("a -> e"), NO_FORK),
            (&|it| it.sides[0].steps.clear(), NOT_NORMAL),
            (&|it| it.sides[0] = it.sides[1].clone(), NOT_NORMAL),
        ],
    );
    let with = |more: &str| confluence(&format!("a -> b  a -> c  c -> d  {more}"));
    assert_eq!(fork.refutes(&with("d -> b")), Err(NOT_NORMAL));
    assert_eq!(fork.refutes(&with("x -> b")), Err(NOT_NORMAL));
    assert!(fork.refutes(&system("a -> b  a -> c  c -> d")).is_err());
}

#[test]
fn caps_are_computed_again_from_the_rules_that_are_asked_about() {
    let text = "a -> f(w)  a -> g(w)  w -> s(w)";
    let same = |it: &mut Fork| {
        it.sides[1] = it.sides[0].clone();
        if let Reason::Caps([first, second]) = &mut it.reason {
            *second = first.clone();
        }
    };
    let fork = rejected(Search::Caps, text, &[(&same, "the caps of the ends unify")]);
    let joined = confluence(&format!("{text}  f(s(x)) -> g(x)"));
    assert_eq!(
        fork.refutes(&joined),
        Err("these are not the caps of the ends")
    );
}

#[test]
fn a_fork_may_start_from_no_critical_peak() {
    for text in [HUET, KLEENE] {
        assert!(matches!(
            rejected(Search::Caps, text, &[]).reason,
            Reason::NormalForms
        ));
    }
}

fn languages(fork: &mut Fork) -> &mut [Language; 2] {
    match &mut fork.reason {
        Reason::Automata(both) => both,
        _ => panic!("no automata"),
    }
}

#[test]
fn automata_must_be_closed_and_share_no_term() {
    // The number of `s` stays even on one side, and odd on the other.
    let text = "a -> f(o)  a -> f(s(o))  f(x) -> f(s(s(x)))";
    let everything = |it: &mut Fork| {
        let mut automaton = Automaton::default();
        for (name, arity) in [("a", 0), ("o", 0), ("s", 1), ("f", 1)] {
            automaton.add(Transition {
                symbol: Symbol::new(name, arity),
                height: 0,
                args: vec![0; arity].into(),
                target: 0,
            });
        }
        let accepting = 0;
        languages(it)[0] = Language {
            automaton,
            accepting,
        };
    };
    for search in [Search::Completion, Search::Automata(3)] {
        let changes: [Tampering<Fork>; 2] = [
            (
                &|it| languages(it).swap(0, 1),
                "an automaton does not accept its end",
            ),
            (&everything, "both automata accept some term"),
        ];
        let fork = rejected(search, text, &changes);
        let with = |more| fork.refutes(&confluence(&format!("{text}  {more}")));
        assert_eq!(
            with("s(x) -> x"),
            Err("an automaton is not closed under a rule")
        );
        assert!(with("f(x) -> f(y)").is_err() && with("x -> s(x)").is_err());
    }
}

#[test]
fn a_repeated_variable_applies_only_where_two_states_share_a_term() {
    let text = "a -> f(b,c)  a -> d  f(x,x) -> d  b -> s(b)  c -> s(c)";
    let fork = rejected(Search::Completion, text, &[]);
    assert!(
        fork.refutes(&confluence(&format!("{text}  c -> b")))
            .is_err()
    );
}

#[test]
fn a_rule_that_violates_the_variable_condition_never_gives_yes() {
    let verdict = |text| prove(confluence(text), &Settings::default()).verdict;
    assert_eq!(verdict("f(x) -> g(y)"), Verdict::No);
    // These two are confluent.
    assert_eq!(verdict("f(x) -> f(y)"), Verdict::Maybe);
    assert_eq!(verdict("x -> a  b -> c  b -> d"), Verdict::Maybe);
}
