//! The steps that leave the confluence of other rules.

use super::criteria::applies;
use super::*;
use crate::techniques::decomposition::{self, Decomposition};
use crate::techniques::redundant_rules::{Redundancy, Search};
use crate::techniques::{MISFIT, Step};
use crate::testing::{left_by, rejects, rule, term, verify};
use crate::text::join;

const FOREIGN: &str = "a step for a redundant rule is not one of the other rules";

#[test]
fn an_added_rule_follows_by_steps_that_go_forward() {
    let text = "f(f(x)) -> x  f(x) -> f(f(x))";
    assert!(!applies(DEVELOPMENT, text));
    let aim = Search::ForClosedness(closedness::Kind::Development);
    let (step, own) = found::<Redundancy>(Technique::RedundantRules(aim), text);
    assert!(applies(
        DEVELOPMENT,
        &join(left_by(&step, &own).rules(), " ")
    ));
    assert!(step.edits[0].is_added);
    let backwards = |it: &mut Redundancy| {
        let edit = &mut it.edits[0];
        edit.rule = rule("f(f(x)) -> f(x)");
        edit.links.truncate(1);
        (edit.links[0].step.result, edit.links[0].is_forward) = (term("f(x)"), false);
    };
    rejects(
        &step,
        &own,
        &[
            (&backwards, FOREIGN),
            (
                &|it| it.edits[0].rule.rhs = term("a"),
                "the steps for a redundant rule end elsewhere",
            ),
            (
                &|it| it.result.push(rule("a -> b")),
                "the changes give other rules",
            ),
            (
                &|it| it.edits[0].rule = it.edits[0].rule.clone().weak_if(true),
                MISFIT,
            ),
        ],
    );
}

#[test]
fn a_removed_rule_is_converted_without_itself() {
    let text = "f(x,x) -> f(g(x),g(x))  g(x) -> x";
    let (step, own) = found::<Redundancy>(Technique::RedundantRules(Search::Removal), text);
    assert!(left_by(&step, &own) == problem("g(x) -> x"));
    let by_itself = |it: &mut Redundancy| {
        let edit = &mut it.edits[0];
        edit.links.truncate(1);
        let link = &mut edit.links[0];
        (link.step.rule, link.step.result) = (edit.rule.clone(), edit.rule.rhs.clone());
        (link.step.position, link.is_forward) = (Vec::new(), true);
    };
    let turned = |it: &mut Redundancy| it.edits[0].links[0].is_forward ^= true;
    rejects(&step, &own, &[(&by_itself, FOREIGN), (&turned, FOREIGN)]);
    assert_eq!(
        verify(&step, &problem("f(x,x) -> f(g(x),g(x))")),
        Err(FOREIGN)
    );
}

#[test]
fn sorts_split_rules_that_share_symbols_and_must_be_respected() {
    let technique = Technique::Decomposition(decomposition::Search);
    let (step, own) = found::<Decomposition>(
        technique,
        "f(x,x) -> c(x)  a -> b  w(a) -> s(w(a))  f(a,b) -> d",
    );
    let parts = [
        "f(x,x) -> c(x)  a -> b  f(a,b) -> d",
        "a -> b  w(a) -> s(w(a))",
    ];
    assert!(step.leaves(&own).unwrap() == parts.map(problem));
    rejects(
        &step,
        &own,
        &[
            (&|it| it.0[0][1] = 9, "a rule is not well-sorted"),
            (&|it| it.0[0][2] = 9, "a rule is not well-sorted"),
            (&|it| _ = it.0.pop(), MISFIT),
        ],
    );
    assert!(!applies(technique, HUET));
}
