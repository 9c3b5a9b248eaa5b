//! AC dependency pairs (Yamada, Sternagel, Thiemann and Kusakari).
//!
//! Beside the pairs of the rules there are the *extensions* of the rules with an associative root, which take
//! some of its operands and leave the others, and as weak pairs those of the equations. The equations also
//! join the rules. The system terminates modulo the theory if no minimal chain has infinitely many strict pairs.

use super::SpecialPairs;
use crate::budget::{Budget, Stop};
use crate::cpf::{Below, Cpf};
use crate::problem::{Marker, Question};
use crate::trs::{Rule, Theory, Trs};

/// The extended rules, each with the index of its original.
fn extensions(trs: &Trs, theory: &Theory) -> Vec<(Rule, usize)> {
    let named = |rule: Rule| rule.instance(&trs.name_vars(rule.vars()));
    let of_rule = |(i, rule): (usize, &Rule)| {
        theory
            .extensions(rule)
            .into_iter()
            .map(move |it| (named(it), i))
    };
    trs.rules().iter().enumerate().flat_map(of_rule).collect()
}

pub fn pairs(question: &Question, theory: &Theory, budget: &Budget) -> Result<SpecialPairs, Stop> {
    let (trs, equations) = (&question.trs, question.equations());
    let mut marker = Marker::new(trs);
    let mut pairs = marker.pairs(trs.rules(), |f| trs.is_defined(f), budget)?;
    for (extension, i) in extensions(trs, theory) {
        pairs
            .entry(extension.map(|side| marker.mark(side)))
            .or_insert(i);
    }
    for (pair, _) in marker.pairs(&equations, |f| trs.is_defined(f), budget)? {
        let first_rule = pair.lhs.root().map_or(0, |f| trs.rules_of(f.unmarked())[0]);
        pairs.insert(pair, first_rule);
    }
    Ok(SpecialPairs::new(
        pairs,
        question.with_rules(trs.rules().iter().cloned().chain(equations)),
        true,
    ))
}

pub fn certify(
    step: &SpecialPairs,
    question: &Question,
    theory: &Theory,
    cpf: &mut Cpf,
    below: &Below,
) {
    let data = |cpf: &mut Cpf| {
        cpf.rules("equations", &question.equations());
        cpf.rules(
            "dpEquations",
            step.pairs.keys().filter(|pair| pair.is_weak()),
        );
        cpf.rules("dps", step.pairs.keys().filter(|pair| !pair.is_weak()));
        cpf.rules(
            "extensions",
            extensions(&question.trs, theory)
                .iter()
                .map(|(rule, _)| rule),
        );
    };
    cpf.step("acDependencyPairs", data, below);
}
