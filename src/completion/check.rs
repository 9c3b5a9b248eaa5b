//! Checks a result afresh. It sees no search, no solver and no order that a run has used.
//!
//! Each rule is convertible by the equations, and the rules join each equation, so both have the same equational
//! theory. If the rules are convergent too, two terms are equal in that theory exactly if they have the same
//! normal form (Knuth and Bendix 1970).

use super::{Completion, Conversion, Ending, Equality, History};
use crate::budget::{Budget, NODE_VISIT};
use crate::problem::{Goal, QuestionKind};
use crate::proof::{self, Verdict};
use crate::techniques::{Checked, UNFINISHED, ensure};
use crate::trs::{MAX_TERM_SIZE, Rule, Term, Trs};

/// The most steps to the normal form of one side of an equation.
pub const MAX_STEPS: usize = 100_000;

/// A result about a question that the user asked.
pub trait Verify {
    type Question: ?Sized;

    fn verify(&self, question: &Self::Question, budget: &Budget) -> Checked;
}

impl Verify for History {
    type Question = [Rule];

    fn verify(&self, equations: &[Rule], budget: &Budget) -> Checked {
        ensure(self.equations == equations, "these are other equations")?;
        for (lemma, number) in self.lemmas.iter().zip(equations.len()..) {
            let Rule { lhs, rhs, .. } = &lemma.statement;
            converts(self, number, &lemma.conversion, [lhs, rhs], budget)?;
        }
        Ok(())
    }
}

/// Whether `conversion` leads from one of `ends` to the other by the first `known` statements.
fn converts(
    history: &History,
    known: usize,
    conversion: &Conversion,
    ends: [&Term; 2],
    budget: &Budget,
) -> Checked {
    let is_about_ends = [&conversion.start, conversion.end()] == ends;
    ensure(is_about_ends, "a conversion is about other terms")?;
    for (i, link) in conversion.links.iter().enumerate() {
        ensure(link.statement < known, "a conversion uses a later lemma")?;
        let (before, after) = (conversion.term(i), &link.result);
        let size = before.size().max(after.size());
        ensure(size <= MAX_TERM_SIZE, "a term is too large to check")?;
        budget.spend(size, NODE_VISIT).map_err(|_| UNFINISHED)?;
        let is_step = |(old, new): (&Term, &Term)| {
            let step = Rule::new(old.clone(), new.clone());
            let step = if link.is_forward {
                step
            } else {
                step.reversed()
            };
            history.statement(link.statement).generalises(&step)
                && before.replace(&link.position, new.clone()) == *after
        };
        let parts = before.at(&link.position).zip(after.at(&link.position));
        ensure(parts.is_some_and(is_step), "a conversion has a wrong step")?;
    }
    Ok(())
}

/// Whether innermost rewriting takes both sides of `equation` to one normal form, in `steps` steps each.
pub fn joins(trs: &Trs, equation: &Rule, steps: usize, budget: &Budget) -> bool {
    let normalised = |side| trs.normalise(side, steps, budget).ok().flatten();
    let both = normalised(&equation.lhs).zip(normalised(&equation.rhs));
    both.is_some_and(|(left, right)| left.end() == right.end())
}

impl Verify for Completion {
    type Question = [Rule];

    fn verify(&self, equations: &[Rule], budget: &Budget) -> Checked {
        self.history.verify(equations, budget)?;
        let remaining = self.remaining();
        let mut all = self.rules.iter().chain(&remaining);
        ensure(
            all.all(|&i| i < self.history.len()),
            "a rule is not derived",
        )?;
        let trs = Trs::new(self.rules().cloned());
        if let Ending::Convergent(proof) = &self.ending {
            let input = proof.input();
            let is_about_rules = (input.goal(), input.kind())
                == (Goal::Convergence, QuestionKind::Full)
                && input.trs.rules() == trs.rules();
            ensure(is_about_rules, "the proof is about something else")?;
            let verdict = proof::check(proof, || 1, budget)?;
            ensure(
                verdict == Verdict::Yes,
                "the rules are not proved convergent",
            )?;
        }
        for (i, equation) in equations.iter().enumerate() {
            let is_kept = remaining.contains(&i) || joins(&trs, equation, MAX_STEPS, budget);
            budget.check().map_err(|_| UNFINISHED)?;
            ensure(is_kept, "the rules do not join an equation")?;
        }
        Ok(())
    }
}

impl Verify for Equality {
    type Question = (Vec<Rule>, [Term; 2]);

    fn verify(&self, (equations, terms): &Self::Question, budget: &Budget) -> Checked {
        match self {
            Self::Equal(history, conversion) => {
                history.verify(equations, budget)?;
                converts(history, history.len(), conversion, terms.each_ref(), budget)
            }
            Self::Different(completion, paths) => {
                let is_convergent = matches!(completion.ending, Ending::Convergent(_));
                ensure(is_convergent, "the rules are not proved convergent")?;
                completion.verify(equations, budget)?;
                let trs = Trs::new(completion.rules().cloned());
                for (path, term) in paths.iter().zip(terms) {
                    let is_path = path.start == *term && path.is_derivation(&trs);
                    ensure(is_path, "a step is no rewrite step")?;
                    ensure(trs.is_normal(path.end()), "a term is no normal form")?;
                }
                let differ = paths[0].end() != paths[1].end();
                ensure(differ, "the normal forms are the same")
            }
            Self::Open(completion) => completion.verify(equations, budget),
        }
    }
}
