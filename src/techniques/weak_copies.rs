//! Refutes relative termination by a weak rule l → C[lσ] for which xσ has the variable x of l twice.
//!
//! Let x stand for a term with a strict redex. After the weak step, the term in its place has that redex twice. One
//! strict step, in each place where l has x, leaves an instance of l in which x again stands for such a term. This
//! need not be a loop, since the redex moves deeper in each round.

use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::cpf::Cpf;
use crate::document::{Phrase, Witness, phrase};
use crate::problem::{Form, Problem, Question, QuestionKind, Scope};
use crate::techniques::{
    CertifyDisproof, Checked, Descriptor, Discovery, Environment, Exhibit, Found, NOT_FOUND,
    Nature, Processor, Replay, ensure,
};
use crate::trs::{Bank, MAX_TERM_SIZE, Position, Rule, Sequence, Subst, Term, Trs, Var, matching};

const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::Relative])]);

#[derive(Clone, Debug)]
pub struct Copies {
    rule: Rule,
    /// Where the right side has an instance of the left.
    position: Position,
    copied: Var,
    /// For display: the first round.
    round: Sequence,
}

/// The variables that the instance of the left side at `position` has twice in their own place.
fn copied(rule: &Rule, position: &[usize]) -> Vec<Var> {
    let sigma = rule
        .rhs
        .at(position)
        .and_then(|again| matching(&rule.lhs, again));
    let is_copied = |(x, image): &(Var, &Term)| image.vars().filter(|y| x == y).count() > 1;
    sigma
        .iter()
        .flat_map(Subst::iter)
        .filter(is_copied)
        .map(|(x, _)| x)
        .collect()
}

impl Replay for Copies {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        let rules = question.trs.rules();
        ensure(
            rules.contains(&self.rule) && copied(&self.rule, &self.position).contains(&self.copied),
            "no rule keeps copying that variable",
        )?;
        ensure(
            self.round.follows(&question.trs)
                && self.round.steps.iter().any(|it| !it.rule.is_weak()),
            "the steps that are shown have no strict step of the system",
        )
    }
}

impl CertifyDisproof for Copies {
    fn certify(&self, _: &Question, cpf: &mut Cpf) {
        cpf.refuse();
    }
}

impl Exhibit for Copies {
    fn summary(&self) -> Phrase {
        "copies a redex for ever".into()
    }

    fn witness(&self) -> Option<Witness<'_>> {
        Some(Witness {
            round: &self.round,
            position: &self.position,
            repeats: false,
            cause: None,
            reason: phrase![
                "The rule ",
                &self.rule,
                " applies to its own result, and each time doubles the strict redex in ",
                self.copied,
                ". One copy is contracted and the other kept, so the strict steps never end."
            ],
            parameters: Vec::new(),
        })
    }
}

fn first_round(rule: &Rule, position: &[usize], x: Var, trs: &Trs) -> Option<Sequence> {
    let strict = trs.rules().iter().find(|it| !it.is_weak())?;
    let start = Subst::from_iter([(x, strict.numbered(Bank::Fresh).lhs)]).apply(&rule.lhs);
    let mut round = Sequence::new(trs.name_vars(start.vars()).apply(&start));
    round.extend(Position::new(), rule, MAX_TERM_SIZE)?;
    let (var, mut places) = (Term::Var(x), Vec::new());
    rule.lhs
        .visit(&mut |at, part| places.extend((*part == var).then(|| [position, at].concat())));
    for place in places {
        let inside = rule.rhs.at(&place)?.position_of(&var)?;
        round.extend([place, inside].concat(), strict, MAX_TERM_SIZE)?;
    }
    Some(round)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

fn starting_with(rule: &Rule, trs: &Trs, budget: &Budget) -> Result<Option<Copies>, Stop> {
    let mut places = rule.rhs.outermost_first();
    while places.next().is_some() {
        let position = places.at().to_vec();
        budget.spend(rule.size(), NODE_VISIT)?;
        if let Some(&copied) = copied(rule, &position).first() {
            let round = first_round(rule, &position, copied, trs);
            return Ok(round.map(|round| Copies {
                rule: rule.clone(),
                position,
                copied,
                round,
            }));
        }
    }
    Ok(None)
}

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("weak copies", Nature::Disproving, SCOPE)
            .keyword(
                "weak-copies",
                "The search for a weak rule that keeps copying a strict redex",
            )
            .certified(false)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let copying = problem
            .rules()
            .iter()
            .filter(|it| it.is_weak() && it.is_duplicating());
        let mut all = copying
            .filter_map(|rule| starting_with(rule, problem.trs(), environment.budget).transpose());
        all.next()
            .transpose()?
            .map(Discovery::disproof)
            .ok_or(NOT_FOUND)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::Technique;
    use crate::techniques::Disproof;
    use crate::testing::kinds::relative;
    use crate::testing::random::{Tally, any_rule, terms};
    use crate::testing::*;
    use proptest::prelude::*;

    const COPIES: Technique = Technique::WeakCopies(Search);

    #[test]
    fn the_copies_must_stay_in_the_place_of_their_variable() {
        let question = relative("a -> b", "g(x) -> g(f(x,x))");
        let found: Copies = find(COPIES, &Problem::System(question.clone())).unwrap();
        assert_eq!(found.round.end(), &term("g(f(b,a))"));
        let (uncopied, idle) = (
            "no rule keeps copying that variable",
            "the steps that are shown have no strict step of the system",
        );
        let changes: [Tampering<Copies>; 3] = [
            (&|found| found.copied = Var::named("y"), uncopied),
            (&|found| found.position = vec![0], uncopied),
            (&|found| drop(found.round.steps.pop()), idle),
        ];
        for (change, reason) in changes {
            let mut changed = found.clone();
            change(&mut changed);
            assert_eq!(changed.refutes(&question), Err(reason));
        }
        assert_eq!(found.refutes(&question), Ok(()));
        let elsewhere = relative("a -> b", "f(x,y) -> f(b,k(x,x))");
        assert!(find::<Copies>(COPIES, &Problem::System(elsewhere)).is_none());
    }

    /// Takes further rounds by the definition of rewriting, each with a strict step in every place of the variable.
    #[test]
    fn later_rounds_have_strict_steps_too() {
        let tally = Tally::default();
        proptest!(seeded(300), |(strict in any_rule(), s in terms(2), t in terms(2))| {
            let question = relative(&strict.to_string(), &format!("f(x,y) -> f({s},{t})"));
            let found = find::<Copies>(COPIES, &Problem::System(question.clone()));
            tally.count("refuted", found.is_some());
            let Some(found) = found else { return Ok(()) };
            prop_assert_eq!(found.refutes(&question), Ok(()));
            let mut steps = found.round.clone();
            for n in 1..4 {
                let at = found.position.repeat(n);
                for step in &found.round.steps {
                    // The redex lies somewhere inside the value of the variable.
                    let mut place = [&at[..], &step.position].concat();
                    if !step.rule.is_weak() {
                        let mut parts = steps.end().at(&place).unwrap().innermost_first();
                        prop_assert!(parts.any(|part| matching(&strict.lhs, part).is_some()));
                        place.extend(parts.at());
                    }
                    prop_assert!(steps.extend(place, &step.rule, usize::MAX).is_some());
                }
            }
        });
        tally.has_each_at_least(12);
    }
}
