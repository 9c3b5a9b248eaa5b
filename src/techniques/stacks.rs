//! Reads pairs that move letters between two stacks as string rules, in the way that a Turing machine is read as
//! one. The term f(a(b(x)),c(y)) becomes the word b a f c: the left stack mirrored, the root, and the right stack.
//!
//! If no rule is usable, a chain applies one pair directly after the other, and each is a step between those words.
//! Pairs copy no variable, so the rules that are not usable can be removed first, as in `handover`. A constant
//! marks the bottom of its stack, and what a pair erases stays in the word beyond that mark.

use crate::budget::Budget;
use crate::document::{Change, Description, Phrase};
use crate::problem::QuestionKind::{Full, Innermost};
use crate::problem::{DpProblem, Form, Problem, Scope};
use crate::techniques::{
    Check, Checked, Construction, Describe, Descriptor, Discovery, Found, Miss, Nature, Rejection,
    UNFINISHED, Uncertified, dp, ensure, system,
};
use crate::trs::{Rule, Symbol, Term};

const SCOPE: Scope = Scope::termination(&[(Form::MinimalChains, &[Full, Innermost])]);

#[derive(Clone, Debug)]
pub struct Tape(Vec<Rule>);

impl Uncertified for Tape {}

/// Whether both sides have two stacks, and each stack on the right ends in a constant or as the one on the left.
fn moves_letters(Rule { lhs, rhs, .. }: &Rule) -> bool {
    let is_stack = |stack: &Term| stack.symbols().all(|f| f.arity() <= 1);
    let keeps_end = |(left, right): (&Term, &Term)| right.is_ground() || left.end() == right.end();
    [lhs, rhs]
        .iter()
        .all(|side| side.args().len() == 2 && side.args().iter().all(is_stack))
        && lhs.is_linear()
        && lhs.args().iter().zip(rhs.args()).all(keeps_end)
}

fn words(problem: &DpProblem, budget: &Budget) -> Result<Vec<Rule>, Miss> {
    ensure(
        problem.pairs.iter().all(moves_letters),
        "some pair does not move letters between two stacks",
    )?;
    ensure(
        problem.usable_rules(budget)?.is_empty(),
        "some rule is usable",
    )?;
    let letter = |f: Symbol| match f.arity() {
        1 => f,
        _ => f.demoted().with_values(&[]).with_arity(1),
    };
    let end = problem.trs().spare_var();
    let word = |side: &Term| {
        let mut letters = Vec::from_iter(side.args()[0].symbols());
        letters.reverse();
        letters.extend(side.root().into_iter().chain(side.args()[1].symbols()));
        Term::word(letters.into_iter().map(letter), end.clone())
    };
    Ok(problem.pairs.iter().map(|pair| pair.map(word)).collect())
}

impl Check for Tape {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![system(self.0.iter().cloned())])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        match words(dp(problem)?, budget) {
            Err(Miss::Stopped(_)) => Err(UNFINISHED),
            words => ensure(
                words.as_ref() == Ok(&self.0),
                "these are not the pairs as words",
            ),
        }
    }
}

impl Describe for Tape {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.0)
    }

    fn summary(&self) -> Phrase {
        "makes a string system of them".into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "A term becomes a word: its first argument backwards, its root, and its second argument. No rule is usable, so each pair of a chain is one step between such words.",
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Construction for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("stacks as words", Nature::Speculative, SCOPE)
            .keyword(
                "stacks",
                "Turning pairs that move letters between two stacks into a string system",
            )
            .certified(false)
    }

    fn construct(&self, problem: &Problem, budget: &Budget) -> Found {
        Ok(Discovery::step(Tape(words(dp(problem)?, budget)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::Technique;
    use crate::testing::random::{Case, hold_against_brute_force};
    use crate::testing::{system, *};
    use crate::text::join;
    use proptest::prelude::*;

    const STACKS: Technique = Technique::Stacks(Search);
    const SORTING: &str =
        "f(x,g(h(y))) -> f(g(h(x)),y)  f(g(x),y) -> f(x,g(y))  f(h(x),y) -> f(x,h(y))";

    #[test]
    fn a_head_that_sorts_its_tape_terminates() {
        let orders = [Technique::LPO, Technique::by(SUM)];
        separates(
            &[&[STACKS, REVERSAL], &orders[..]].concat(),
            &orders,
            SORTING,
        );
    }

    #[test]
    fn stacks_may_not_be_exchanged_copied_or_rewritten() {
        for text in [
            "f(g(x),y) -> f(y,x)",
            "f(g(x),y) -> f(x,x)",
            "f(g(x),y) -> f(h(x),y)  h(x) -> g(x)",
        ] {
            assert!(
                find::<Tape>(STACKS, &first_scc(&system(text))).is_none(),
                "{text}"
            );
        }
        let (problem, wrong) = (scc(SORTING), "these are not the pairs as words");
        rejects(
            &find::<Tape>(STACKS, &problem).unwrap(),
            &problem,
            &[
                (&|step| drop(step.0.pop()), wrong),
                (&|step| step.0[0] = step.0[0].reversed(), wrong),
            ],
        );
    }

    #[test]
    fn words_agree_with_brute_force() {
        let stack = |end: &'static str| {
            let shapes = [
                "#", "#", "#", "g(#)", "g(#)", "h(#)", "g(h(#))", "a", "g(a)",
            ];
            prop::sample::select(shapes.map(|it| it.replace('#', end)).to_vec())
        };
        let rule = [stack("x"), stack("y"), stack("x"), stack("y")]
            .prop_map(|[s, t, u, v]| rule(&format!("f({s},{t}) -> f({u},{v})")))
            .prop_filter("loops at once", |it| {
                it.extra_var().is_none() && crate::trs::matching(&it.lhs, &it.rhs).is_none()
            });
        // Random rules seldom loop, so half of the cases may undo their first step.
        let cases =
            (prop::collection::vec(rule, 1..4), any::<bool>()).prop_map(|(mut rules, undoes)| {
                rules.extend(
                    Some(rules[0].reversed()).filter(|it| undoes && it.extra_var().is_none()),
                );
                Case(system(&join(rules, "  ")))
            });
        hold_against_brute_force(100, cases, &[vec![STACKS, tiles(1), tiles(2)]]);
    }
}
