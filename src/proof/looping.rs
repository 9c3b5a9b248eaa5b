//! Loops: rewrite sequences t →+ C[tσ].

use crate::dp::Rewriting;
use crate::trs::{OrderedSet, Position, Rule, Subst, Symbol, Term, Trs, Var, fits, matching};

#[derive(Clone, Debug, PartialEq)]
pub struct RewriteStep {
    pub position: Position,
    pub rule: Rule,
    pub result: Term,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pub start: Term,
    pub steps: Vec<RewriteStep>,
    /// Where the last term holds an instance of the first.
    pub position: Position,
}

impl Loop {
    /// The term before step `i`, or after the last.
    pub fn term(&self, i: usize) -> &Term {
        i.checked_sub(1)
            .map_or(&self.start, |before| &self.steps[before].result)
    }

    pub fn end(&self) -> &Term {
        self.term(self.steps.len())
    }

    pub fn substitution(&self) -> Option<Subst> {
        matching(&self.start, self.end().at(&self.position)?)
    }

    pub fn violates_variable_condition(&self) -> bool {
        self.steps
            .iter()
            .any(|step| step.rule.violates_variable_condition())
    }

    /// Whether every step is a step of `rewriting`, in this round of the loop and in all later ones.
    pub fn replays(&self, rewriting: &Rewriting) -> bool {
        let Some(sigma) = self.substitution() else {
            return false;
        };
        let both = |s: &Term, t: &Term| Term::app(Symbol::new("->", 2), [s.clone(), t.clone()]);
        let is_step = |(
            i,
            RewriteStep {
                position,
                rule,
                result,
            },
        ): (usize, &RewriteStep)| {
            let (redex, contractum) = (self.term(i).at(position)?, result.at(position)?);
            let valid = rewriting.trs.rules().contains(rule)
                && matching(&both(&rule.lhs, &rule.rhs), &both(redex, contractum)).is_some()
                && self.term(i).replace(position, contractum.clone()) == *result
                && rewriting
                    .q
                    .as_ref()
                    .is_none_or(|q| redex.args().iter().all(|arg| stays_normal(arg, &sigma, q)));
            valid.then_some(())
        };
        !self.steps.is_empty()
            && self
                .steps
                .iter()
                .enumerate()
                .all(|step| is_step(step).is_some())
    }
}

/// A sufficient test that no tσⁿ holds a redex.
fn stays_normal(term: &Term, sigma: &Subst, q: &Trs) -> bool {
    // Each redex would be an instance of a part of t, or of a term that σ brings in.
    let mut vars: OrderedSet<Var> = term.var_set();
    let (mut parts, mut done) = (vec![term.clone()], 0);
    while let Some(&x) = vars.get_index(done) {
        let image = sigma.apply(&Term::Var(x));
        vars.extend(image.vars());
        parts.push(image);
        done += 1;
    }
    let never_redex = |part: &Term| {
        if sigma.apply(part) == *part {
            return q.matching_rule(part).is_none();
        }
        part.is_var() || q.candidates(part).all(|i| !fits(part, &q.rules()[i].lhs))
    };
    parts.iter().flat_map(Term::subterms).all(never_redex)
}
