use super::*;
use crate::problem::Problem;
use crate::testing::*;

const POINT_FREE: &str = "ap(ap(plus,0),y) -> y  add -> plus  ap(double,x) -> ap(ap(add,x),x)";

#[test]
fn uncurrying_reveals_the_recursion() {
    let text = "ap(ap(ack,0),y) -> ap(s,y)  ap(ap(ack,ap(s,x)),ap(s,y)) -> ap(ap(ack,x),ap(ap(ack,ap(s,x)),y))";
    separates(&[UNCURRYING, SUBTERM], &[SUBTERM], text);
}

/// CeTA rejects a certificate with the η-expansion of an η-expansion.
#[test]
fn a_point_free_rule_is_expanded_only_once() {
    let step: Uncurrying = find(UNCURRYING, &Problem::System(system(POINT_FREE))).unwrap();
    assert_eq!(step.eta, rules("ap(add,x) -> ap(plus,x)"));
}

#[test]
fn each_condition_of_the_theorem_is_checked() {
    let problem = Problem::System(system(POINT_FREE));
    let step: Uncurrying = find(UNCURRYING, &problem).unwrap();
    rejects(
        &step,
        &problem,
        &[
            (
                &|step| step.symbols[0][1] = step.symbols[2][1],
                "the uncurried symbols are not new",
            ),
            (
                &|step| drop(step.result.pop()),
                "an uncurrying rule is missing",
            ),
            (
                &|step| drop(step.result.remove(0)),
                "an uncurried rule is missing",
            ),
            (
                &|step| step.result[0] = rules(POINT_FREE).remove(0),
                "an uncurried rule is missing",
            ),
            (&|step| step.eta.clear(), "an η-expansion is missing"),
        ],
    );
    let applying = rule("ap(x,0) -> x");
    let step = Uncurrying {
        result: [&step.result[..], std::slice::from_ref(&applying)].concat(),
        ..step
    };
    let problem = Problem::System(system(&format!("{POINT_FREE}  {applying}")));
    assert_eq!(
        verify(&step, &problem),
        Err("a left side applies a variable")
    );
}

#[test]
fn pairs_are_uncurried_with_exactly_their_rules() {
    let problem = scc("ap(ap(g,ap(s,x)),y) -> ap(ap(g,x),ap(s,y))");
    let step: Uncurrying = find(UNCURRYING, &problem).unwrap();
    let rest = left_by(&step, &problem);
    assert_eq!(rest.pairs().len(), problem.pairs().len());
    assert!(rest.dp().unwrap().minimal && rest.pairs() != problem.pairs());
    let added = "a rule has been added";
    rejects(
        &step,
        &problem,
        &[
            (&|step| step.result.push(rule("s -> s")), added),
            (&|step| step.result.push(rule("ap(s,x) -> x")), added),
            (
                &|step| drop(step.result.remove(0)),
                "an uncurried rule is missing",
            ),
        ],
    );
}
