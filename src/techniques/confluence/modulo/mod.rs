//! Joinability modulo AC (Peterson and Stickel 1981; Jouannaud and Kirchner 1986; Aoto and Toyama 2012).
//!
//! Let the rules be able to take the steps of commutativity, and perhaps associativity, of some symbols. Terms that
//! are equal by these axioms then rewrite to each other. Let S be the rules whose sides are not equal by them.
//! If S terminates modulo the axioms, and its critical pairs modulo them join, then S is confluent on the classes
//! of equal terms. So all rules are confluent. The step leaves the termination.

mod pairs;

use super::SCOPE;
use super::joins::tally;
use super::setback::{Setback, reported};
use crate::budget::{Budget, Stop};
use crate::document::{Block, Description, Evidence, Judgement, Passage, Phrase, Sign, phrase};
use crate::problem::{Problem, Question, Scope, Setting};
use crate::techniques::{
    Check, Checked, Describe, Descriptor, Environment, Found, MISFIT, NOT_FOUND, Nature, Processor,
    Rejection, UNFINISHED, Uncertified, ensure,
};
use crate::trs::{Axioms, Reach, Reducts, Rule, Sequence, Symbol, Term, Theory, Trs};
use crate::trs::{Bank, Var};
use pairs::Modulo;
use std::sync::Arc;

/// For the steps that give an axiom.
const REACH: Reach = Reach {
    steps: 6,
    terms: 60,
};

#[derive(Clone, Debug)]
pub struct JoinableModulo {
    pub(super) theory: Theory,
    /// The steps for each of `axioms`.
    pub(super) derivations: Vec<Sequence>,
    /// The number of critical pairs with different sides, for display.
    pub(super) pairs: usize,
}

/// Commutativity, and associativity in one direction. The other direction follows from these two.
fn axioms(f: Symbol, trs: &Trs) -> [Rule; 2] {
    let vars = [0, 1, 2].map(|i| Var::numbered(Bank::Subject, i));
    let names = trs.name_vars(vars.into_iter());
    let [x, y, z] = vars.map(|it| names.apply(&Term::Var(it)));
    let app = |s: &Term, t: &Term| Term::app(f, [s.clone(), t.clone()]);
    [
        Rule::new(app(&x, &y), app(&y, &x)),
        Rule::new(app(&app(&x, &y), &z), app(&x, &app(&y, &z))),
    ]
}

fn proper_rules(trs: &Trs, theory: &Theory) -> Trs {
    let is_proper = |rule: &&Rule| theory.canonical(&rule.lhs) != theory.canonical(&rule.rhs);
    Trs::new(trs.rules().iter().filter(is_proper).cloned())
}

impl Check for JoinableModulo {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let is_fit = |(f, &axioms): (&Symbol, &Axioms)| f.arity() == 2 && axioms != Axioms::A;
        ensure(self.theory.0.iter().all(is_fit), MISFIT)?;
        let rules = Arc::new(proper_rules(problem.trs(), &self.theory));
        let setting = Setting::Modulo(Arc::new(self.theory.clone()));
        Ok(vec![Problem::System(Question::of(rules, setting))])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let (trs, theory) = (problem.trs(), &self.theory);
        let of_symbol = |&f: &Symbol| {
            axioms(f, trs)
                .into_iter()
                .take(1 + usize::from(theory.is_associative(f)))
        };
        let derived = self.derivations.iter().filter(|it| it.follows(trs));
        let derived = derived.map(|it| Rule::new(it.start.clone(), it.end().clone()));
        let are_derived = derived.eq(theory.0.keys().flat_map(of_symbol));
        ensure(are_derived, "the rules do not give an axiom of the theory")?;
        let rules = proper_rules(trs, theory);
        let mut modulo = Modulo::new(&rules, theory, budget);
        for pair in modulo.critical_pairs().map_err(|_| UNFINISHED)? {
            let [left, right] = modulo.normal_forms(&pair).map_err(|_| UNFINISHED)?;
            ensure(left == right, "the sides of a critical pair do not meet")?;
        }
        Ok(())
    }
}

impl Uncertified for JoinableModulo {}

impl Describe for JoinableModulo {
    fn summary(&self) -> Phrase {
        tally(self.pairs, "joins", "join").into()
    }

    fn description(&self, _: &Problem) -> Description {
        let fact = |(&f, axioms): (&Symbol, &Axioms)| phrase![f, " is ", axioms.in_words()];
        Description::titled(
            "Theory",
            "Terms that are equal by these axioms rewrite to each other. The critical pairs of the other rules, found by unification modulo the axioms, join modulo them. So all rules are confluent if the other rules terminate modulo the axioms (Jouannaud, Kirchner).",
        )
        .with([Block::Facts(self.theory.0.iter().map(fact).collect())])
    }

    /// The work is that of the check, so it needs no limit.
    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        let derivation = |path: &Sequence| {
            let steps = path.steps.iter().map(|step| Judgement::step(1, step));
            [Judgement::new(0, &path.start, Phrase::default())]
                .into_iter()
                .chain(steps)
                .collect()
        };
        Some(Evidence::new("axioms and critical pairs", move || {
            let (rules, budget) = (
                proper_rules(problem.trs(), &self.theory),
                Budget::unlimited(),
            );
            let mut modulo = Modulo::new(&rules, &self.theory, &budget);
            let pairs = modulo.critical_pairs().unwrap_or_default();
            let lines = |pair: pairs::Pair| {
                let pair = pair.named(problem.trs());
                let end = modulo.normal_forms(&pair).ok();
                let outcome = end.map(|[end, _]| phrase!["both sides reach ", &end]);
                let side = |(side, rule): (&Term, &Rule)| {
                    Judgement::new(1, phrase![Sign::Rewrites, side], phrase!["by ", rule])
                };
                let sides = pair.sides.iter().zip(pair.rules).map(side);
                [Judgement::new(0, &pair.peak, outcome)]
                    .into_iter()
                    .chain(sides)
                    .collect()
            };
            let text = "Each critical pair is shown as its peak, and the two steps from there. Operands may be rearranged before and after any step.";
            let mut passages = vec![Passage::listing(
                "These steps give the axioms.",
                &self.derivations,
                derivation,
            )];
            passages.extend((!pairs.is_empty()).then(|| Passage::listing(text, pairs, lines)));
            passages
        }))
    }
}

/// The axioms that the rules give, with the steps for them.
fn theory_of(trs: &Trs, budget: &Budget) -> Result<(Theory, Vec<Sequence>), Stop> {
    let (mut theory, mut derivations) = (Theory::default(), Vec::new());
    for &f in trs
        .signature()
        .iter()
        .filter(|&&f| f.arity() == 2 && trs.is_defined(f))
    {
        for (axiom, name) in axioms(f, trs).iter().zip([Axioms::C, Axioms::A]) {
            let is_end = |term: &Term| Ok((*term == axiom.rhs).then_some(()));
            let Some((path, ())) = Reducts::new(&axiom.lhs, trs, REACH).find(budget, is_end)?
            else {
                break;
            };
            theory.declare(f, name);
            derivations.push(path);
        }
    }
    Ok((theory, derivations))
}

fn find(trs: &Trs, budget: &Budget) -> Result<JoinableModulo, Setback> {
    let (theory, derivations) = theory_of(trs, budget)?;
    ensure(
        !derivations.is_empty(),
        "no symbol was found to be commutative",
    )?;
    let rules = proper_rules(trs, &theory);
    let mut modulo = Modulo::new(&rules, &theory, budget);
    let pairs = modulo.critical_pairs()?;
    for pair in &pairs {
        let [left, right] = modulo.normal_forms(pair)?;
        if left != right {
            let pair = pair.clone().named(trs);
            let [left, right] = modulo.normal_forms(&pair)?;
            let sentence = phrase![
                "Modulo the axioms, ",
                &pair.peak,
                " has the normal forms ",
                &left,
                " and ",
                &right,
                "."
            ];
            return Err(Setback::of_rules(NOT_FOUND, Vec::new(), sentence));
        }
    }
    Ok(JoinableModulo {
        pairs: pairs.len(),
        theory: theory.clone(),
        derivations,
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let meaning =
            "For confluence: joinable critical pairs modulo associativity and commutativity";
        Descriptor::new("joinability modulo AC", Nature::Speculative, SCOPE)
            .keyword("modulo-ac", meaning)
            .certified(false)
            .prominent(true)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        reported(find(problem.trs(), environment.budget), environment)
    }
}
