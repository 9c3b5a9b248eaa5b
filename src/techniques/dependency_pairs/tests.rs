use super::*;
use crate::testing::*;
use crate::trs::Term;

#[test]
fn a_call_that_the_left_side_holds_gives_no_pair() {
    let found: DependencyPairs = find(
        PAIRS,
        &Problem::System(system("f(g(x)) -> g(f(g(g(x))))  g(a) -> a")),
    )
    .unwrap();
    assert_eq!(
        crate::text::join(found.pairs.keys(), "  "),
        "f#(g(x)) -> g#(f(g(g(x))))  f#(g(x)) -> f#(g(g(x)))  f#(g(x)) -> g#(g(x))"
    );
}

#[test]
fn a_tuple_symbol_is_spelt_like_no_name_of_the_system() {
    let pairs = |text| {
        let found: DependencyPairs = find(PAIRS, &Problem::System(system(text))).unwrap();
        crate::text::join(found.pairs.keys(), "  ")
    };
    assert_eq!(pairs("f(g#) -> f(a)"), "f#(g#) -> f#(a)");
    assert_eq!(pairs("f(f#) -> f(f##)"), "f###(f#) -> f###(f##)");
}

#[test]
fn pairs_must_be_complete_and_marked() {
    let problem = Problem::System(system("f(x) -> f(x)"));
    let step: DependencyPairs = find(PAIRS, &problem).unwrap();
    let pair = step.pairs.keys()[0].clone();
    let relabelled = |side: &Term| side.with_root(side.root().unwrap().unmarked().tuple("F"));
    let adding = |extra: Rule| {
        move |step: &mut DependencyPairs| {
            step.pairs.insert(extra.clone(), 0);
        }
    };
    rejects(
        &step,
        &problem,
        &[
            (&|step| step.pairs.clear(), "a dependency pair is missing"),
            (&adding(pair.map(Term::unmarked)), "a pair is not marked"),
            (&adding(pair.map(relabelled)), "a pair is not marked"),
            (
                &adding(Rule::new(pair.lhs.clone(), term("x"))),
                "a pair has a variable side",
            ),
        ],
    );
}
