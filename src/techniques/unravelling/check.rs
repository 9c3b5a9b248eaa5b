//! The unravelled system by its definition. There is nothing to search for.

use super::{SCOPE, Unravelling, Variant};
use crate::budget::{Budget, NODE_VISIT, Stop, afford};
use crate::problem::{Problem, Question, Scope};
use crate::techniques::{Check, Checked, Rejection, UNFINISHED, context_sensitive, ensure, system};
use crate::trs::{ReplacementMap, Rule, Set, Term, Var};

impl Unravelling {
    pub fn of(question: &Question, variant: Variant, budget: &Budget) -> Result<Self, Stop> {
        let (trs, mut symbols, mut carried) = (&question.trs, 0, 0);
        let mut this = Self {
            variant,
            rules: Vec::new(),
            infeasible: Vec::new(),
        };
        'rules: for rule in trs.rules() {
            let conditions = rule.oriented_conditions();
            let names = trs.name_vars(
                rule.vars()
                    .chain(conditions.iter().flat_map(|(_, pattern)| pattern.vars())),
            );
            let (mut lhs, mut bound) = (rule.lhs.clone(), rule.lhs.var_set());
            for (i, (term, pattern)) in conditions.iter().enumerate() {
                let later = conditions[i + 1..]
                    .iter()
                    .flat_map(|(term, pattern)| [term, pattern]);
                let needed: Set<Var> = later
                    .chain([pattern, &rule.rhs])
                    .flat_map(Term::vars)
                    .collect();
                let kept: Vec<Term> = bound
                    .iter()
                    .filter(|x| needed.contains(x))
                    .map(|&x| Term::Var(x))
                    .collect();
                // Each condition looks at all later ones, and both of its terms carry the kept variables.
                carried += 2 * kept.len();
                afford(carried, size_of::<Term>())?;
                budget.spend(conditions.len() - i + bound.len(), NODE_VISIT / 2)?;
                symbols += 1;
                let symbol = trs.fresh_symbol(&format!("U{symbols}"), 1 + kept.len());
                let waiting = |term: &Term| {
                    Term::app(
                        symbol,
                        [term.clone()].into_iter().chain(kept.iter().cloned()),
                    )
                };
                this.rules.push(
                    Rule::new(std::mem::replace(&mut lhs, waiting(pattern)), waiting(term))
                        .instance(&names),
                );
                if variant != Variant::Plain && !question.may_reach(term, pattern) {
                    this.infeasible
                        .push((names.apply(term), names.apply(pattern)));
                    continue 'rules;
                }
                bound.extend(pattern.vars());
            }
            this.rules
                .push(Rule::new(lhs, rule.rhs.clone()).instance(&names));
        }
        Ok(this)
    }
}

impl Check for Unravelling {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let new = self
            .rules
            .iter()
            .flat_map(Rule::symbols)
            .filter(|f| !problem.trs().signature().contains(f));
        Ok(vec![match self.variant {
            Variant::Plain | Variant::Pruned => system(self.rules.iter().cloned()),
            Variant::Frozen => context_sensitive(
                &self.rules,
                &ReplacementMap(new.map(|f| (f, vec![0])).collect()),
            ),
        }])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let required =
            Self::of(problem.question(), self.variant, budget).map_err(|_| UNFINISHED)?;
        ensure(
            required.rules == self.rules,
            "these are not the unravelled rules",
        )
    }
}
