//! Rewrite rules. A dependency pair is a rule with tuple symbols at its roots.

use super::{Bank, Map, Subst, Symbol, Term, Var, matching, matching_all};
use std::fmt;
use std::sync::Arc;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    pub lhs: Term,
    pub rhs: Term,
    pub kind: RuleKind,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum RuleKind {
    Strict,
    /// A weak rule of relative rewriting: only sequences with infinitely many strict steps count as infinite.
    Weak,
    /// The rule applies if these conditions hold. They are evaluated from first to last.
    Conditional(Arc<Vec<Condition>>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub left: Term,
    pub right: Term,
    /// Whether both sides must rewrite to a common term. Otherwise the left side must rewrite to the right.
    pub is_join: bool,
}

impl Condition {
    pub fn arrow(&self) -> &'static str {
        if self.is_join { "-><-" } else { "->*" }
    }
}

impl Rule {
    pub fn new(lhs: Term, rhs: Term) -> Self {
        let kind = RuleKind::Strict;
        Self { lhs, rhs, kind }
    }

    pub fn weak_if(self, is_weak: bool) -> Self {
        let kind = if is_weak { RuleKind::Weak } else { self.kind };
        Self { kind, ..self }
    }

    pub fn provided(self, conditions: Vec<Condition>) -> Self {
        let kind = match conditions.is_empty() {
            true => self.kind,
            false => RuleKind::Conditional(Arc::new(conditions)),
        };
        Self { kind, ..self }
    }

    /// The strict rule with the same sides, and no conditions.
    pub fn plain(&self) -> Self {
        Self::new(self.lhs.clone(), self.rhs.clone())
    }

    pub fn is_weak(&self) -> bool {
        self.kind == RuleKind::Weak
    }

    pub fn conditions(&self) -> &[Condition] {
        match &self.kind {
            RuleKind::Conditional(conditions) => conditions,
            RuleKind::Strict | RuleKind::Weak => &[],
        }
    }

    /// The conditions as terms that must rewrite to patterns. A join becomes two of them, which
    /// meet in a variable of `Bank::Fresh`.
    pub fn oriented_conditions(&self) -> Vec<(Term, Term)> {
        let oriented = |(i, condition): (usize, &Condition)| {
            let (left, right) = (condition.left.clone(), condition.right.clone());
            let common = Term::Var(Var::numbered(Bank::Fresh, i));
            match condition.is_join {
                true => vec![(left, common.clone()), (right, common)],
                false => vec![(left, right)],
            }
        };
        let conditions = self.conditions().iter().enumerate();
        conditions.flat_map(oriented).collect()
    }

    pub fn arrow(&self) -> &'static str {
        if self.is_weak() { "->=" } else { "->" }
    }

    /// Both sides, and then those of each condition.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let conditions = self.conditions().iter();
        let sides = [&self.lhs, &self.rhs].into_iter();
        sides.chain(conditions.flat_map(|each| [&each.left, &each.right]))
    }

    /// Whether some variable occurs more often on the right than on the left.
    pub fn is_duplicating(&self) -> bool {
        let mut spare: Map<Var, isize> = Map::default();
        self.lhs
            .vars()
            .for_each(|x| *spare.entry(x).or_default() += 1);
        self.rhs
            .vars()
            .for_each(|x| *spare.entry(x).or_default() -= 1);
        spare.values().any(|&n| n < 0)
    }

    pub fn is_pair(&self) -> bool {
        self.lhs.root().is_some_and(Symbol::is_tuple)
    }

    pub fn size(&self) -> usize {
        self.terms().map(Term::size).sum()
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.terms().flat_map(Term::symbols)
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.terms().flat_map(Term::vars)
    }

    pub fn map(&self, mut f: impl FnMut(&Term) -> Term) -> Rule {
        let rule = Rule::new(f(&self.lhs), f(&self.rhs)).weak_if(self.is_weak());
        let image = |condition: &Condition| Condition {
            left: f(&condition.left),
            right: f(&condition.right),
            is_join: condition.is_join,
        };
        rule.provided(self.conditions().iter().map(image).collect())
    }

    pub fn instance(&self, sigma: &Subst) -> Rule {
        self.map(|side| sigma.apply(side))
    }

    pub fn reversed(&self) -> Rule {
        Rule::new(self.rhs.clone(), self.lhs.clone()).weak_if(self.is_weak())
    }

    /// A variable that is used before the left side, or the pattern of a condition, has bound it.
    pub fn extra_var(&self) -> Option<Var> {
        let mut bound = self.lhs.var_set();
        for (term, pattern) in self.oriented_conditions() {
            if let extra @ Some(_) = term.vars().find(|x| !bound.contains(x)) {
                return extra;
            }
            bound.extend(pattern.vars());
        }
        self.rhs.vars().find(|x| !bound.contains(x))
    }

    pub fn violates_variable_condition(&self) -> bool {
        self.lhs.is_var() || self.extra_var().is_some()
    }

    /// Numbers the variables from left to right, so that variants become equal.
    pub fn numbered(&self, bank: Bank) -> Rule {
        let (mut renaming, mut next) = (Subst::default(), 0);
        let mut rename = |x| {
            if renaming.get(x).is_none() {
                renaming.bind(x, Term::Var(Var::numbered(bank, next)));
                next += 1;
            }
            renaming.get(x).cloned()
        };
        self.map(|side| side.map_vars(&mut rename))
    }

    /// Whether `other` is an instance of this rule. Both sides are matched at once, because a right side
    /// may have extra variables.
    pub fn generalises(&self, other: &Rule) -> bool {
        matching_all([(&self.lhs, &other.lhs), (&self.rhs, &other.rhs)]).is_some()
    }

    /// The result of rewriting `term` with this rule at `position`.
    pub fn rewrite(&self, term: &Term, position: &[usize]) -> Option<Term> {
        let sigma = matching(&self.lhs, term.at(position)?)?;
        Some(term.replace(position, sigma.apply(&self.rhs)))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {} {}", self.lhs, self.arrow(), self.rhs)?;
        for (i, condition) in self.conditions().iter().enumerate() {
            let (lead, Condition { left, right, .. }) =
                (if i == 0 { " |" } else { "," }, condition);
            write!(f, "{lead} {left} {} {right}", condition.arrow())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::term;

    #[test]
    fn the_first_unbound_variable_is_found_in_a_rule_of_any_size() {
        for depth in [0, 32] {
            let lhs = term(&format!("f({}x{})", "s(".repeat(depth), ")".repeat(depth)));
            let extra = |rhs| Rule::new(lhs.clone(), term(rhs)).extra_var();
            assert_eq!(extra("g(x,x)"), None);
            assert_eq!(extra("g(x,g(z,y))"), Some(Var::named("z")));
        }
    }
}
