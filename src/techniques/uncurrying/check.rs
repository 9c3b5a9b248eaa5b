//! Checks the theorem's conditions on what the step lists. It never builds an uncurried term: it curries
//! the results, and compares them with the original rules.

use super::{SCOPE, Uncurrying, subjects};
use crate::budget::Budget;
use crate::problem::{Problem, RewriteStrategy, Scope};
use crate::techniques::{Check, Checked, Rejection, ensure};
use crate::trs::{Bank, Map, Rule, Set, Symbol, Term, Trs, Var};

impl Check for Uncurrying {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let question = problem.question().with_strategy(RewriteStrategy::Full);
        let (pairs, rules): (Vec<Rule>, Vec<Rule>) =
            self.result.iter().cloned().partition(Rule::is_pair);
        let question = question.with_rules(rules);
        Ok(vec![match problem.dp() {
            Some(dp) => Problem::Pairs(dp.with_question(question).with_pairs(pairs)),
            None => Problem::System(question),
        }])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        let trs = &subjects(problem);
        let origins = self
            .origins(trs)
            .ok_or("the uncurried symbols are not new")?;
        let variants = |rules: &mut dyn Iterator<Item = Rule>| -> Set<Rule> {
            rules.map(|rule| rule.numbered(Bank::Subject)).collect()
        };
        let expected = self.symbols.values().flat_map(|chain| chain.windows(2));
        let steps = Trs::new(expected.map(|pair| self.absorbing(pair[0], pair[1])));
        let result = variants(&mut self.result.iter().cloned());
        ensure(
            variants(&mut steps.rules().iter().cloned()).is_subset(&result),
            "an uncurrying rule is missing",
        )?;

        let saturated = variants(&mut trs.rules().iter().chain(&self.eta).cloned());
        let is_normal = |rule: &&Rule| steps.is_normal(&rule.lhs) && steps.is_normal(&rule.rhs);
        let normal = self.result.iter().filter(is_normal);
        let curried = variants(&mut normal.map(|rule| rule.map(|side| self.curry(side, &origins))));
        ensure(
            saturated.is_subset(&curried),
            "an uncurried rule is missing",
        )?;

        // In a DP problem no other rule may be added: it could make an argument non-terminating, and a
        // chain non-minimal.
        let (mut derivable, mut is_exact) = (
            variants(&mut trs.rules().iter().cloned()),
            curried.is_subset(&saturated),
        );
        for rule in &self.eta {
            let shorter = || rule.map(|side| side.args()[0].clone());
            let is_expansion = [&rule.lhs, &rule.rhs].iter().all(|side| {
                side.root() == Some(self.apply) && side.args()[1] == rule.lhs.args()[1]
            });
            is_exact &= is_expansion && derivable.contains(&shorter().numbered(Bank::Subject));
            derivable.insert(rule.numbered(Bank::Subject));
        }
        let others = self.result.iter().filter(|rule| !is_normal(rule));
        is_exact &=
            variants(&mut others.cloned()).is_subset(&variants(&mut steps.rules().iter().cloned()));
        ensure(is_exact || problem.dp().is_none(), "a rule has been added")?;

        for rule in &saturated {
            let applies_var =
                |term: &Term| term.root() == Some(self.apply) && term.args()[0].is_var();
            ensure(
                !rule.lhs.subterms().any(applies_var),
                "a left side applies a variable",
            )?;
            let (head, args) = self.spine(&rule.lhs);
            let chain = head.root().and_then(|f| self.symbols.get(&f));
            let y = Term::Var(Var::numbered(Bank::Fresh, 0));
            let expansion = rule.map(|side| Term::app(self.apply, [side.clone(), y.clone()]));
            let is_closed = chain.is_some_and(|chain| {
                args.len() + 1 >= chain.len()
                    || saturated.contains(&expansion.numbered(Bank::Subject))
            });
            ensure(is_closed, "an η-expansion is missing")?;
        }
        Ok(())
    }
}

impl Uncurrying {
    /// The symbol that each new one comes from, if all are distinct and have the right arities.
    fn origins(&self, trs: &Trs) -> Option<Map<Symbol, Symbol>> {
        let mut origins = Map::default();
        let mut is_new = |f: Symbol, n: usize, g: Symbol| {
            g.arity() == f.arity() + n
                && g != self.apply
                && !trs.signature().contains(&g)
                && !self.symbols.contains_key(&g)
                && origins.insert(g, f).is_none()
        };
        let are_new = self.symbols.iter().all(|(&f, chain)| {
            f != self.apply
                && chain.first() == Some(&f)
                && chain
                    .iter()
                    .enumerate()
                    .skip(1)
                    .all(|(n, &g)| is_new(f, n, g))
        });
        (are_new && self.apply.arity() == 2).then_some(origins)
    }

    fn curry(&self, term: &Term, origins: &Map<Symbol, Symbol>) -> Term {
        let Some(g) = term.root() else {
            return term.clone();
        };
        let f = origins.get(&g).copied().unwrap_or(g);
        let mut args = term.args().iter().map(|arg| self.curry(arg, origins));
        let head = Term::app(f, args.by_ref().take(f.arity()));
        args.fold(head, |function, arg| Term::app(self.apply, [function, arg]))
    }
}
