use super::*;
use crate::budget::MILLISECOND;
use crate::problem::Question;
use crate::proof::{Technique, Verdict};
use crate::testing::kinds::freezing;
use crate::testing::random::{Tally, context_sensitive_systems, try_each};
use crate::testing::*;
use proptest::prelude::*;

/// The encoding of `a -> c(a)`, with the argument of c frozen.
const ENCODED: &str = "go(a) -> done(c(a))  test(a) -> fine(a)  test(c(x)) -> c(test(x))
    c(fine(x)) -> fine(c(x))  main(done(x)) -> main(test(x))  main(fine(x)) -> main(go(x))";

#[test]
fn an_encoding_is_recognised_by_its_structure() {
    separates(&[DECODING], &[SUBTERM, SIZE_CHANGE], ENCODED);
    let backwards = system("").with_rules(rules(ENCODED).into_iter().rev());
    let problem = Problem::System(backwards);
    let rest = left_by(&find::<Decoding>(DECODING, &problem).unwrap(), &problem);
    assert!(rest == Problem::System(freezing(&["a", "c(frozen)"], "a -> c(a)")));
}

#[test]
fn either_rule_that_passes_an_argument_makes_it_active() {
    for more in ["go(c(x)) -> c(go(x))", "c(done(x)) -> done(c(x))"] {
        assert_eq!(
            decide(&[DECODING, SUBTERM], &format!("{ENCODED}  {more}")),
            Verdict::Maybe
        );
    }
}

#[test]
fn any_other_rule_spoils_the_encoding() {
    for more in [
        "done(x) -> x",
        "go(x) -> done(x)",
        "go(b) -> done(go(b))",
        "go(done(x)) -> done(x)",
        "test(c(x)) -> fine(x)",
        "c(x) -> x",
        "f(fine(x),y) -> fine(f(x,y))",
        "go(f(x,y)) -> f(go(y),x)",
    ] {
        let problem = Problem::System(system(&format!("{ENCODED}  {more}")));
        assert!(find::<Decoding>(DECODING, &problem).is_none(), "{more}");
    }
}

#[test]
fn changed_rules_roles_and_maps_are_rejected() {
    let problem = Problem::System(system(&format!("{ENCODED}  go(c(x)) -> c(go(x))")));
    let wrong = "the rules do not encode this system";
    rejects(
        &find::<Decoding>(DECODING, &problem).unwrap(),
        &problem,
        &[
            (&|step| step.rules.clear(), wrong),
            (&|step| step.map.0.values_mut().for_each(Vec::clear), wrong),
            (&|step| step.roles.ok = step.roles.mark, wrong),
            (
                &|Decoding { roles, .. }| std::mem::swap(&mut roles.active, &mut roles.proper),
                wrong,
            ),
        ],
    );
}

/// Giesl and Middeldorp's transformation, over the symbols of the random systems.
fn encoded(question: &Question) -> String {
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

/// The loops of an encoding are too long for brute force, but each loop of the original system gives one.
#[test]
fn the_encoding_of_a_system_that_loops_is_never_proved() {
    let (lists, tally) = (
        [vec![DECODING, SUBTERM, Technique::by(SUM)]],
        Tally::default(),
    );
    proptest!(seeded(120), |(case in context_sensitive_systems())| {
        let loops = relation::loops(&case.0);
        try_each(&lists, &system(&encoded(&case.0)), loops, MILLISECOND, &tally)?;
    });
    tally.has_proofs_and_loops();
}
