//! Redundant rules (Nagele, Felgenhauer and Middeldorp 2015). Adding a rule whose left side rewrites to its right
//! side does not change which terms reach which. A rule may be removed if the others can convert its two sides:
//! if the others are confluent, they join every conversion, and so every fork of all rules.
//!
//! Either change can make a criterion apply that did not.

mod candidates;
mod search;
mod sweeps;

pub use search::Search;

use super::SCOPE;
use crate::budget::Budget;
use crate::cpf::{Below, Cpf, Version, Xml};
use crate::document::{Change, Description, Evidence, Judgement, Move, Passage};
use crate::document::{Phrase, Sign, phrase};
use crate::problem::{Problem, Scope};
use crate::techniques::{Certify, Check, Checked, Describe, MISFIT, Rejection, UNFINISHED, ensure};
use crate::text::{count, join};
use crate::trs::{RewriteStep, Rule, Term, Trs};

/// A step of a conversion, with the term that comes next.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub step: RewriteStep,
    /// Otherwise the rule takes the next term to the one before.
    pub is_forward: bool,
}

/// A change, with the steps from the left side of its rule to the right side. For an added rule they all go
/// forward.
#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub rule: Rule,
    pub is_added: bool,
    pub links: Vec<Link>,
}

impl Edit {
    fn applied_to(&self, rules: &[Rule]) -> Vec<Rule> {
        let others = rules.iter().filter(|rule| **rule != self.rule);
        others
            .chain(self.is_added.then_some(&self.rule))
            .cloned()
            .collect()
    }

    /// Verifies the edit against `others`, which must lack its rule.
    fn check(&self, others: &Trs) -> Checked {
        let mut last: &Term = &self.rule.lhs;
        for Link { step, is_forward } in &self.links {
            let back = || RewriteStep {
                result: last.clone(),
                ..step.clone()
            };
            let holds = match is_forward {
                true => step.follows(last, others),
                false => !self.is_added && back().follows(&step.result, others),
            };
            ensure(
                holds,
                "a step for a redundant rule is not one of the other rules",
            )?;
            last = &step.result;
        }
        ensure(
            *last == self.rule.rhs,
            "the steps for a redundant rule end elsewhere",
        )?;
        ensure(self.rule == self.rule.plain(), MISFIT)
    }

    fn certify_conversion(&self, cpf: &mut Cpf) {
        cpf.old_wrapper(&["startTerm"], |cpf| cpf.term(&self.rule.lhs));
        for Link { step, is_forward } in &self.links {
            cpf.old_wrapper(&["equationStep"], |cpf| {
                if cpf.version == Version::Two {
                    cpf.positions("positionInTerm", &step.position);
                    cpf.rule(&step.rule);
                    cpf.empty(if *is_forward {
                        "leftRight"
                    } else {
                        "rightLeft"
                    });
                }
                cpf.term(&step.result);
            });
        }
    }

    fn judgements(&self) -> Vec<Judgement> {
        let why = match (self.is_added, self.links.is_empty()) {
            (true, _) => "added, since the left side rewrites to the right",
            (false, true) => "removed, since its sides are equal",
            (false, false) => "removed, since the other rules convert its sides",
        };
        let link = |Link { step, is_forward }: &Link| match is_forward {
            true => Judgement::step(1, step),
            false => {
                let reason = phrase![Move::Rule.in_words(step), ", backwards"];
                Judgement::new(1, phrase![Sign::Equal, &step.result], reason)
            }
        };
        let links = self.links.iter().map(link);
        [Judgement::new(0, &self.rule, why)]
            .into_iter()
            .chain(links)
            .collect()
    }
}

#[derive(Clone, Debug)]
pub struct Redundancy {
    /// Each is about the rules that the earlier ones leave.
    pub(super) edits: Vec<Edit>,
    pub(super) result: Vec<Rule>,
}

impl Check for Redundancy {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let question = problem.question().with_rules(self.result.iter().cloned());
        Ok(vec![Problem::System(question)])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let mut rules = Vec::from_iter(problem.rules().iter().cloned());
        for edit in &self.edits {
            budget.check().map_err(|_| UNFINISHED)?;
            edit.check(&Trs::new(
                rules.iter().filter(|it| **it != edit.rule).cloned(),
            ))?;
            rules = edit.applied_to(&rules);
        }
        ensure(rules == self.result, "the changes give other rules")
    }
}

/// One element for each edit, inside each other.
fn certify(edits: &[Edit], before: &[Rule], cpf: &mut Cpf, below: &Below) {
    let Some((edit, later)) = edits.split_first() else {
        return;
    };
    let after = edit.applied_to(before);
    cpf.element("redundantRules", |cpf| {
        cpf.rules("trs", &after);
        cpf.leaf("nrSteps", if edit.is_added { edit.links.len() } else { 0 });
        if !edit.is_added {
            cpf.nested(&["conversions", "conversion"], |cpf| {
                edit.certify_conversion(cpf)
            });
        }
        match later {
            [] => below(cpf, 0),
            _ => cpf.element("crProof", |cpf| certify(later, &after, cpf, below)),
        }
    });
}

impl Certify for Redundancy {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let rules = Vec::from_iter(problem.rules().iter().cloned());
        certify(&self.edits, &rules, cpf, below);
    }
}

impl Describe for Redundancy {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.result)
    }

    fn summary(&self) -> Phrase {
        let added = self.edits.iter().filter(|edit| edit.is_added).count();
        let parts = [("adds", added), ("removes", self.edits.len() - added)].into_iter();
        let parts = parts.filter(|(_, n)| *n > 0);
        join(
            parts.map(|(verb, n)| format!("{verb} {}", count(n, "rule"))),
            " and ",
        )
        .into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "Each new step is a sequence of old ones, and the same terms are convertible as before. So if the new rules are confluent, the old ones are too.",
        )
    }

    fn evidence<'a>(&'a self, _: &'a Problem) -> Option<Evidence<'a>> {
        let text = "Each is shown with the steps from its left side, by the rules that the changes above it leave.";
        let passages = move || vec![Passage::listing(text, &self.edits, Edit::judgements)];
        Some(Evidence::new("redundant rules", passages))
    }
}
