//! Definition 14 of the paper: ω, which says that the usable rules decrease weakly, whichever rules
//! the filtering turns out to make usable.
//!
//! The paper unfolds ω through the right sides of the rules for each pair. Here a flag u_f implies
//! ω of the right sides of its rules, which has the same least models and is linear in the rules.

use crate::problem::Calls;
use crate::sat::{Bit, Formula, Role};
use crate::trs::Symbol;

pub struct Omega {
    /// u_f: the rules of one group are usable.
    flags: Vec<Bit>,
    /// ω(t, R) for each subterm t at or below which a rule is called.
    of_sites: Vec<Bit>,
}

impl Omega {
    /// ω(f(t₁,…,tₙ)) = u_f ∧ ⋀ᵢ (π(f) ⊒ i → ω(tᵢ)), where a constructor has no u_f.
    /// `keeps` gives π(f) ⊒ i.
    pub fn new(
        calls: &Calls,
        formula: &mut Formula,
        mut keeps: impl FnMut(&mut Formula, Symbol, usize) -> Bit,
    ) -> Self {
        let mut flags = vec![Bit::FALSE; calls.groups.len()];
        let mut of_sites: Vec<Bit> = Vec::with_capacity(calls.sites.len());
        for site in &calls.sites {
            let mut parts = Vec::new();
            if let Some(flag) = site.group.map(|group| &mut flags[group]) {
                if *flag == Bit::FALSE {
                    *flag = formula.variable(Role::Usable(site.symbol));
                }
                parts.push(*flag);
            }
            for &(i, below) in &site.args {
                let kept = keeps(formula, site.symbol, i);
                parts.push(formula.implies(kept, of_sites[below]));
            }
            of_sites.push(formula.and(parts));
        }
        Self { flags, of_sites }
    }

    /// ω of a right side. It is true where nothing is called, as for a variable.
    pub fn of(&self, site: Option<usize>) -> Bit {
        site.map_or(Bit::TRUE, |site| self.of_sites[site])
    }

    /// Requires u_f → ⋀ (τ(l ≿ r) ∧ ω(r)) over the rules l → r of each f. `decreases` gives τ(l ≿ r)
    /// for the index of a rule.
    pub fn require_flags(
        &self,
        calls: &Calls,
        formula: &mut Formula,
        mut decreases: impl FnMut(&mut Formula, usize) -> Bit,
    ) {
        let duty = |(&rule, &site): (&usize, &Option<usize>)| {
            let weak = decreases(formula, rule);
            formula.and([weak, self.of(site)])
        };
        let duties: Vec<Bit> = calls.of_rules.iter().map(duty).collect();
        for (group, &flag) in calls.groups.iter().zip(&self.flags) {
            let own = group
                .iter()
                .filter_map(|rule| calls.of_rules.get_index_of(rule));
            let all = formula.and(own.map(|i| duties[i]));
            formula.require_any([!flag, all]);
        }
    }
}
