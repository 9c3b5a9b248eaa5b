//! Associativity and commutativity: their equations, and matching modulo them.

use super::{OrderedMap, Rule, Subst, Symbol, Term, Var};
use crate::budget::{Budget, NODE_VISIT, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axioms {
    A,
    C,
    AC,
}

impl Axioms {
    pub fn named(name: &str) -> Option<Self> {
        let all = [Self::A, Self::C, Self::AC];
        all.into_iter()
            .find(|it| it.name().eq_ignore_ascii_case(name))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::C => "C",
            Self::AC => "AC",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::A => "associative",
            Self::C => "commutative",
            Self::AC => "associative and commutative",
        }
    }
}

/// The axioms of some binary symbols.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Theory(pub OrderedMap<Symbol, Axioms>);

/// Gets each matcher, and says whether to stop.
type Receiver<'a> = dyn FnMut(&Subst) -> Result<bool, Stop> + 'a;

impl Theory {
    pub fn declare(&mut self, f: Symbol, axioms: Axioms) {
        let known = self.0.entry(f).or_insert(axioms);
        *known = if *known == axioms { axioms } else { Axioms::AC };
    }

    pub fn is_associative(&self, f: Symbol) -> bool {
        matches!(self.0.get(&f), Some(Axioms::A | Axioms::AC))
    }

    pub fn is_commutative(&self, f: Symbol) -> bool {
        matches!(self.0.get(&f), Some(Axioms::C | Axioms::AC))
    }

    /// The equations as weak rules, in both directions. `vars` are three distinct variables.
    pub fn equations(&self, vars: [Var; 3]) -> Vec<Rule> {
        let ([x, y, z], mut rules) = (vars.map(Term::Var), Vec::new());
        for &f in self.0.keys() {
            let app = |s: &Term, t: &Term| Term::app(f, [s.clone(), t.clone()]);
            if self.is_commutative(f) {
                rules.push(Rule::new(app(&x, &y), app(&y, &x)));
            }
            if self.is_associative(f) {
                let rule = Rule::new(app(&app(&x, &y), &z), app(&x, &app(&y, &z)));
                rules.extend([rule.reversed(), rule]);
            }
        }
        rules.into_iter().map(|rule| rule.weak_if(true)).collect()
    }

    /// The arguments of `f` in `term`, through nested `f` if that is associative.
    fn operands<'a>(&self, f: Symbol, term: &'a Term) -> Vec<&'a Term> {
        match term.root() == Some(f) {
            true if self.is_associative(f) => {
                let args = term.args().iter();
                args.flat_map(|arg| self.operands(f, arg)).collect()
            }
            true => term.args().iter().collect(),
            false => vec![term],
        }
    }

    pub fn equates(&self, s: &Term, t: &Term) -> bool {
        let Some(f) = s.root().filter(|_| s != t) else {
            return s == t;
        };
        if t.root() != Some(f) || s.size() != t.size() {
            return false;
        }
        let (left, mut right) = (self.operands(f, s), self.operands(f, t));
        let reach = if self.is_commutative(f) {
            usize::MAX
        } else {
            1
        };
        left.len() == right.len()
            && left.iter().all(|s| {
                let twin = right.iter().take(reach).position(|t| self.equates(s, t));
                twin.map(|i| right.remove(i)).is_some()
            })
    }

    /// Up to `most` results of applying `rule` at the root of some term that equals `term`. If the root
    /// is associative, the rule may take some of its operands and leave the others.
    pub fn contracta(
        &self,
        rule: &Rule,
        term: &Term,
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Term>, Stop> {
        let mut results: Vec<Term> = Vec::new();
        for rule in [rule.clone()].into_iter().chain(self.extensions(rule)) {
            self.solve(
                &[(&rule.lhs, term.clone())],
                &Subst::default(),
                budget,
                &mut |sigma| {
                    let result = sigma.apply(&rule.rhs);
                    if results.len() < most
                        && !results.iter().any(|known| self.equates(known, &result))
                    {
                        results.push(result);
                    }
                    Ok(results.len() >= most)
                },
            )?;
        }
        Ok(results)
    }

    /// The rule with further operands beside it, if its root is associative (Peterson and Stickel).
    /// Their variables are nameless.
    pub fn extensions(&self, rule: &Rule) -> Vec<Rule> {
        let Some(f) = rule.lhs.root().filter(|&f| self.is_associative(f)) else {
            return Vec::new();
        };
        let spare = |i| Term::Var(Var::numbered(super::Bank::Fresh, i));
        let after = |rule: &Rule| rule.map(|side| Term::app(f, [side.clone(), spare(0)]));
        let before = rule.map(|side| Term::app(f, [spare(1), side.clone()]));
        match self.is_commutative(f) {
            true => vec![after(rule)],
            false => vec![after(rule), after(&before), before],
        }
    }

    /// Extends `sigma` in each way that matches every pattern to its term, until `found` has enough.
    fn solve(
        &self,
        problems: &[(&Term, Term)],
        sigma: &Subst,
        budget: &Budget,
        found: &mut Receiver,
    ) -> Result<bool, Stop> {
        budget.spend(problems.len() + 4, NODE_VISIT)?;
        let [(pattern, term), rest @ ..] = problems else {
            return found(sigma);
        };
        let f = match pattern {
            Term::Var(x) => {
                return match sigma.get(*x) {
                    Some(bound) if self.equates(bound, term) => {
                        self.solve(rest, sigma, budget, found)
                    }
                    Some(_) => Ok(false),
                    None => {
                        let mut wider = sigma.clone();
                        wider.bind(*x, term.clone());
                        self.solve(rest, &wider, budget, found)
                    }
                };
            }
            Term::App(app) if term.root() == Some(app.symbol) => app.symbol,
            Term::App(_) => return Ok(false),
        };
        if !self.0.contains_key(&f) {
            let args = pattern.args().iter().zip(term.args().iter().cloned());
            let all: Vec<_> = args.chain(rest.iter().cloned()).collect();
            return self.solve(&all, sigma, budget, found);
        }
        budget.spend(term.size(), NODE_VISIT / 4)?;
        let mut patterns = self.operands(f, pattern);
        if self.is_commutative(f) {
            // A pattern with a root takes one operand, so it narrows the choice most.
            patterns.sort_by_key(|pattern| pattern.is_var());
        }
        let mut go_on = |sigma: &Subst| self.solve(rest, sigma, budget, found);
        self.share_out(
            f,
            &patterns,
            &self.operands(f, term),
            sigma,
            budget,
            &mut go_on,
        )
    }

    /// Gives each pattern some of the operands of `f`.
    fn share_out(
        &self,
        f: Symbol,
        patterns: &[&Term],
        operands: &[&Term],
        sigma: &Subst,
        budget: &Budget,
        found: &mut Receiver,
    ) -> Result<bool, Stop> {
        let [pattern, others @ ..] = patterns else {
            return if operands.is_empty() {
                found(sigma)
            } else {
                Ok(false)
            };
        };
        let most = operands.len().saturating_sub(others.len());
        let most = if pattern.is_var() { most } else { most.min(1) };
        for size in (if others.is_empty() {
            operands.len().max(1)
        } else {
            1
        })..=most
        {
            let mut chosen: Vec<usize> = (0..size).collect();
            loop {
                budget.spend(operands.len() * size, NODE_VISIT / 4)?;
                let taken = chosen.iter().map(|&i| operands[i].clone());
                let part = taken.reduce(|s, t| Term::app(f, [s, t]));
                let left = (0..operands.len()).filter(|i| !chosen.contains(i));
                let left: Vec<&Term> = left.map(|i| operands[i]).collect();
                let mut go_on =
                    |sigma: &Subst| self.share_out(f, others, &left, sigma, budget, found);
                let problem = Vec::from_iter(part.map(|part| (*pattern, part)));
                if self.solve(&problem, sigma, budget, &mut go_on)? {
                    return Ok(true);
                }
                // The next subset of this size. Without commutativity only the first operands will do.
                let movable = (0..size).rfind(|&i| chosen[i] < operands.len() - size + i);
                let Some(i) = movable.filter(|_| self.is_commutative(f)) else {
                    break;
                };
                let first = chosen[i] + 1;
                chosen.splice(i.., first..first + size - i);
            }
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{rule, term};

    fn results(axioms: Axioms, by: &str, of: &str) -> Vec<String> {
        let theory = Theory([(Symbol::new("f", 2), axioms)].into_iter().collect());
        let found = theory.contracta(&rule(by), &term(of), 9, &Budget::unlimited());
        found.unwrap().iter().map(Term::to_string).collect()
    }

    #[test]
    fn a_rule_finds_its_operands_as_far_as_the_axioms_allow() {
        let (by, apart) = ("f(a,b) -> c", "f(f(b,d),a)");
        assert_eq!(results(Axioms::AC, by, apart), ["f(c,d)"]);
        assert!(
            results(Axioms::A, by, apart).is_empty() && results(Axioms::C, by, apart).is_empty()
        );
        assert_eq!(results(Axioms::A, by, "f(f(d,a),f(b,d))"), ["f(f(d,c),d)"]);
        assert_eq!(results(Axioms::C, by, "f(b,a)"), ["c"]);
        assert_eq!(
            results(Axioms::AC, "f(x,x) -> x", "f(f(a,b),f(b,a))")[0],
            "f(a,b)"
        );
    }
}
