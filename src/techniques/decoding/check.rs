//! Checks that the transformation produces every rule of the system. Missing rules do not affect soundness.

use super::{Decoding, Roles, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, Rejection, context_sensitive, ensure};
use crate::trs::{Bank, Map, OrderedSet, ReplacementMap, Rule, Set, Symbol, Term, Trs, Var};

impl Roles {
    fn all(self) -> [Symbol; 5] {
        [self.active, self.mark, self.proper, self.ok, self.top]
    }

    /// The transformation's auxiliary rules, which only propagate the five symbols. Each comes with the
    /// argument that it makes active, if any.
    fn plumbing(self, signature: &OrderedSet<Symbol>) -> Map<Rule, Option<(Symbol, usize)>> {
        let Self {
            active,
            mark,
            proper,
            ok,
            top,
        } = self;
        let (var, above) = (
            |i| Term::Var(Var::numbered(Bank::Subject, i)),
            |role, term| Term::app(role, [term]),
        );
        let at_top = |from, to| {
            (
                Rule::new(
                    above(top, above(from, var(0))),
                    above(top, above(to, var(0))),
                ),
                None,
            )
        };
        let mut rules = Map::from_iter([at_top(mark, proper), at_top(ok, active)]);
        for &f in signature.iter().filter(|f| !self.all().contains(f)) {
            let call = Term::app(f, (0..f.arity()).map(var));
            let below_all = |role| Term::app(f, (0..f.arity()).map(|i| above(role, var(i))));
            if f.arity() == 0 {
                rules.insert(
                    Rule::new(above(proper, call.clone()), above(ok, call)),
                    None,
                );
                continue;
            }
            rules.insert(
                Rule::new(above(proper, call.clone()), below_all(proper)),
                None,
            );
            rules.insert(Rule::new(below_all(ok), above(ok, call.clone())), None);
            for i in 0..f.arity() {
                let below = |role| call.replace(&[i], above(role, var(i)));
                rules.insert(
                    Rule::new(above(active, call.clone()), below(active)),
                    Some((f, i)),
                );
                rules.insert(
                    Rule::new(below(mark), above(mark, call.clone())),
                    Some((f, i)),
                );
            }
        }
        rules
    }

    /// The context-sensitive system whose encoding has all rules of `trs`, if there is one.
    pub fn decode(self, trs: &Trs) -> Option<Decoding> {
        let roles = Set::from_iter(self.all());
        (roles.len() == 5 && roles.iter().all(|role| role.arity() == 1)).then_some(())?;
        let plumbing = self.plumbing(trs.signature());
        let others = trs.signature().iter().filter(|f| !roles.contains(f));
        let (mut rules, mut map) = (
            Vec::new(),
            ReplacementMap(others.map(|&f| (f, Vec::new())).collect()),
        );
        for rule in trs.rules() {
            match plumbing.get(&rule.numbered(Bank::Subject)) {
                Some(active) => active.iter().for_each(|(f, i)| map.0[f].push(*i)),
                None if rule.lhs.root() == Some(self.active)
                    && rule.rhs.root() == Some(self.mark) =>
                {
                    rules.push(rule.map(|side| side.args()[0].clone()))
                }
                None => return None,
            }
        }
        let is_proper =
            |rule: &Rule| !rule.lhs.is_var() && rule.symbols().all(|f| !roles.contains(&f));
        rules.iter().all(is_proper).then_some(Decoding {
            roles: self,
            rules,
            map,
        })
    }
}

impl Check for Decoding {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![context_sensitive(&self.rules, &self.map)])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        let decoded = self.roles.decode(problem.trs());
        ensure(
            decoded.is_some_and(|it| it.rules == self.rules && it.map == self.map),
            "the rules do not encode this system",
        )
    }
}
