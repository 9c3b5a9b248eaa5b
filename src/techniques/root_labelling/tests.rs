use super::*;
use crate::testing::kinds::*;
use crate::testing::*;
use crate::text::join;

#[test]
fn labels_tell_a_letter_by_its_neighbour() {
    separates_on(
        &[ROOT_LABELLING, REMOVAL],
        &[REMOVAL],
        &strings("aa -> aba, b ->= bb"),
    );
}

#[test]
fn a_rule_that_changes_its_root_stands_in_every_context() {
    let question = relative("f(a,x) -> x", "g(x) -> g(a)");
    assert_eq!(
        join(check::closure(&question.trs), "  "),
        "f(f(a,x),z) -> f(x,z)  f(y,f(a,x)) -> f(y,x)  g(f(a,x)) -> g(x)  g(x) ->= g(a)"
    );
}

#[test]
fn every_labelled_rule_is_needed() {
    let (problem, wrong) = (
        Problem::System(strings("ab -> ba, b ->= bb")),
        "the labelled rules are wrong",
    );
    rejects(
        &find::<RootLabelling>(ROOT_LABELLING, &problem).unwrap(),
        &problem,
        &[
            (&|step| drop(step.0.pop()), wrong),
            (&|step| step.0[0] = step.0[0].clone().weak_if(true), wrong),
        ],
    );
    let constants = Problem::System(system("a -> b  b -> a"));
    assert_eq!(
        verify(&RootLabelling(Vec::new()), &constants),
        Err("no symbol has an argument")
    );
}
