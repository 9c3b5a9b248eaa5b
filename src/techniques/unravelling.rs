//! Unravelling (Marchiori; Ohlebusch): a conditional rule becomes a chain of rules, with a new symbol for each
//! condition that holds the term being evaluated and the variables that are needed later.
//!
//! Each step, and each evaluation of a condition, is then simulated by at least one step. So the system is
//! operationally terminating if the result terminates (Lucas, Marché and Meseguer). The simulation rewrites
//! only the term being evaluated, so the variables may be frozen (Schernhammer and Gramlich). A chain may also
//! end at a condition that is *infeasible*, because rewriting cannot give its left side the shape of its right.
//! Rules that evaluate the same term first may share its symbol (Durán, Lucas, Marché, Meseguer and Urbain). That
//! only adds steps, and keeps rules for the outcomes of one test from overlapping.

use crate::budget::{Budget, NODE_VISIT, Stop, afford};
use crate::cpf::{Below, Cpf, Xml};
use crate::document::{Block, Change, Description, Phrase, phrase};
use crate::problem::{Form, Problem, Question, QuestionKind, Scope};
use crate::techniques::{
    Certify, Check, Checked, Describe, Descriptor, Discovery, Environment, Found, Nature,
    Processor, Rejection, UNFINISHED, context_sensitive, ensure, system,
};
use crate::text::count;
use crate::trs::{Bank, Map, ReplacementMap, Rule, Set, Symbol, Term, Var};

/// The variable condition makes the system deterministic, which the theorem needs.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::Conditional])]);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variant {
    Plain,
    /// Ends the rules for a conditional rule at its first infeasible condition.
    Pruned,
    /// Like `Pruned`, and the variables that the new symbols carry are frozen.
    Frozen,
    /// Like `Pruned`, and rules that evaluate the same term from the same left side share its symbol.
    Shared,
}

#[derive(Clone, Debug)]
pub struct Unravelling {
    variant: Variant,
    rules: Vec<Rule>,
    /// For display: the conditions that never hold.
    infeasible: Vec<(Term, Term)>,
}

impl Certify for Unravelling {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        if self.variant != Variant::Plain {
            return cpf.refuse();
        }
        let entries = |cpf: &mut Cpf| {
            let mut unravelled = self.rules.iter();
            cpf.each("unravelingEntry", problem.rules(), |cpf, rule| {
                cpf.rule_in("conditionalRule", rule);
                unravelled
                    .by_ref()
                    .take(rule.conditions().len() + 1)
                    .for_each(|rule| cpf.rule(rule));
            });
        };
        let data = |cpf: &mut Cpf| cpf.element("unravelingInformation", entries);
        cpf.step("unraveling", data, below);
    }
}

impl Describe for Unravelling {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.rules)
    }

    fn summary(&self) -> Phrase {
        format!("gives {}", count(self.rules.len(), "rule")).into()
    }

    fn description(&self, _: &Problem) -> Description {
        let never = |(term, pattern): &(Term, Term)| {
            Block::Prose(phrase![
                "No instance of ",
                term,
                " rewrites to one of ",
                pattern,
                ", so what follows that condition is left out."
            ])
        };
        let rationale = "Each condition gets a new symbol, below which its left side is evaluated. Every step of the system, and every evaluation of a condition, takes at least one step of these rules.";
        Description::of_rationale(rationale).with(self.infeasible.iter().map(never))
    }
}

impl Unravelling {
    fn of(question: &Question, variant: Variant, budget: &Budget) -> Result<Self, Stop> {
        let (trs, mut symbols, mut carried) = (&question.trs, 0, 0);
        let mut this = Self {
            variant,
            rules: Vec::new(),
            infeasible: Vec::new(),
        };
        let mut shared: Map<Rule, Symbol> = Map::default();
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
                    .filter(|x| variant == Variant::Shared || needed.contains(x))
                    .map(|&x| Term::Var(x))
                    .collect();
                // Each condition looks at all later ones, and both of its terms carry the kept variables.
                carried += 2 * kept.len();
                afford(carried, size_of::<Term>())?;
                budget.spend(conditions.len() - i + bound.len(), NODE_VISIT / 2)?;
                let test = (variant == Variant::Shared)
                    .then(|| Rule::new(lhs.clone(), term.clone()).numbered(Bank::Subject));
                let known = test.as_ref().and_then(|test| shared.get(test).copied());
                symbols += usize::from(known.is_none());
                let symbol = known
                    .unwrap_or_else(|| trs.fresh_symbol(&format!("U{symbols}"), 1 + kept.len()));
                shared.extend(test.map(|test| (test, symbol)));
                let waiting = |term: &Term| {
                    Term::app(
                        symbol,
                        [term.clone()].into_iter().chain(kept.iter().cloned()),
                    )
                };
                let entry = Rule::new(std::mem::replace(&mut lhs, waiting(pattern)), waiting(term));
                this.rules
                    .extend(known.is_none().then(|| entry.instance(&names)));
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

/// The unravelled system by its definition. There is nothing to search for.
impl Check for Unravelling {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let new = self
            .rules
            .iter()
            .flat_map(Rule::symbols)
            .filter(|f| !problem.trs().signature().contains(f));
        Ok(vec![match self.variant {
            Variant::Plain | Variant::Pruned | Variant::Shared => {
                system(self.rules.iter().cloned())
            }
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Variant);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("unravelling", Nature::Speculative, SCOPE)
            .certified(self.0 == Variant::Plain)
    }

    fn label(&self) -> String {
        match self.0 {
            Variant::Plain => "unravelling",
            Variant::Pruned => "unravelling without infeasible conditions",
            Variant::Frozen => "unravelling with frozen variables",
            Variant::Shared => "unravelling with shared tests",
        }
        .into()
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let found = Unravelling::of(problem.question(), self.0, environment.budget)?;
        ensure(
            self.0 != Variant::Pruned || !found.infeasible.is_empty(),
            "no condition was shown to be infeasible",
        )?;
        let unshared = problem
            .rules()
            .iter()
            .map(|rule| 1 + rule.oriented_conditions().len());
        ensure(
            self.0 != Variant::Shared || found.rules.len() < unshared.sum(),
            "no two rules share a test",
        )?;
        Ok(Discovery::step(found))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::proof::{Technique, Verdict};
    use crate::testing::kinds::*;
    use crate::testing::*;
    use crate::text::join;

    const VARIANTS: [Variant; 3] = [Variant::Plain, Variant::Pruned, Variant::Frozen];

    fn unravelled(text: &str, variant: Variant) -> String {
        join(
            Unravelling::of(&conditional(text), variant, &Budget::unlimited())
                .unwrap()
                .rules,
            "  ",
        )
    }

    #[test]
    fn a_recursive_condition_terminates_on_a_smaller_term() {
        let question = conditional("even(0) -> true; even(s(x)) -> false | even(x) -> true");
        separates_on(
            &[unravel(Variant::Plain), SUBTERM],
            &[SUBTERM, REMOVAL],
            &question,
        );
    }

    #[test]
    fn a_symbol_keeps_the_variables_that_are_needed_later() {
        assert_eq!(
            unravelled("f(x,y) -> z | g(x) -> y | h(y) -> z", Variant::Plain),
            "f(x,y) -> U1(g(x),y)  U1(y,y) -> U2(h(y))  U2(z) -> z"
        );
        assert_eq!(
            unravelled("g(x) -> a | x -><- b", Variant::Plain),
            "g(x) -> U1(x)  U1(y) -> U2(b,y)  U2(y,y) -> a"
        );
        assert_eq!(
            unravelled("U1(x) -> a | x -> b", Variant::Plain),
            "U1(x) -> U1'(x)  U1'(b) -> a"
        );
    }

    #[test]
    fn rules_for_the_outcomes_of_one_test_share_its_symbol() {
        assert_eq!(
            unravelled(
                "f(x,y) -> x | g(x) -> a; f(y,z) -> z | g(y) -> b; f(x,y) -> y | g(y) -> a; g(x) -> x",
                Variant::Shared
            ),
            "f(x,y) -> U1(g(x),x,y)  U1(a,x,y) -> x  U1(b,y,z) -> z  f(x,y) -> U2(g(y),x,y)  U2(a,x,y) -> y  g(x) -> x"
        );
    }

    #[test]
    fn an_infeasible_condition_is_still_evaluated() {
        assert_eq!(
            unravelled("g(x) -> g(x) | s(x) -> 0", Variant::Pruned),
            "g(x) -> U1(s(x),x)"
        );
        for text in [
            "g(x) -> a | s(g(x)) -> 0",
            "a -> b | c -><- s(a)",
            "a -> a | b -> c; b -> c | d -> d",
        ] {
            assert!(relation::loops(&conditional(text)));
            for variant in VARIANTS {
                let techniques = [unravel(variant), SUBTERM, Technique::by(SUM)];
                assert_eq!(
                    settle(&techniques, &conditional(text)),
                    Verdict::Maybe,
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn only_the_variables_that_wait_for_a_condition_are_frozen() {
        let question = conditional("g(x) -> f(x,x) | x -> b");
        let problem = Problem::System(question);
        let step: Unravelling = find(unravel(Variant::Frozen), &problem).unwrap();
        let rest = left_by(&step, &problem);
        let frozen = Vec::from_iter(rest.question().replacement_map().unwrap().frozen());
        assert_eq!(format!("{frozen:?}"), "[(U1, [1])]");
    }

    #[test]
    fn changed_rules_are_rejected() {
        let problem = Problem::System(conditional("g(x) -> g(x) | x -> a | s(x) -> 0"));
        let wrong = "these are not the unravelled rules";
        for variant in VARIANTS {
            let other = if variant == Variant::Plain {
                Variant::Pruned
            } else {
                Variant::Plain
            };
            rejects(
                &find::<Unravelling>(unravel(variant), &problem).unwrap(),
                &problem,
                &[
                    (&|step| drop(step.rules.pop()), wrong),
                    (&|step| step.variant = other, wrong),
                ],
            );
        }
        let unbound = Problem::System(conditional("a -> b | g(x) -> c"));
        let step =
            Unravelling::of(unbound.question(), Variant::Plain, &Budget::unlimited()).unwrap();
        assert_eq!(verify(&step, &unbound), Err("the variable condition fails"));
    }
}
