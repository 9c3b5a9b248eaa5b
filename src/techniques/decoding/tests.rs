use super::*;
use crate::proof::Verdict;
use crate::testing::kinds::freezing;
use crate::testing::*;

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
