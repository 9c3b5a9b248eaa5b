//! Associativity and commutativity: their equations, and rules extended by further operands.

mod matching;
#[cfg(test)]
mod tests;
mod unification;

use super::{OrderedMap, Rule, Symbol, Term, Var};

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

    /// The extensions of a rule with an associative root by further operands (Peterson and Stickel). The
    /// new variables are in `Bank::Fresh`.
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
}
