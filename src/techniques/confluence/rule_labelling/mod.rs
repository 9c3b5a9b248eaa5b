//! Decreasing diagrams by rule labelling (van Oostrom 1994, 2008). Each rule gets a number, and each step the
//! number of its rule. A peak with labels α and β is *decreasing* if it joins by steps below α, then at most one
//! step up to β, and then steps below α or β; and the same with α and β exchanged on the other side.
//!
//! Rules are confluent if all their local peaks are decreasing. For linear rules, those that are not critical
//! always are. For left-linear rules they are too if the duplicating rules terminate relative to the others
//! (Zankl, Felgenhauer and Middeldorp 2015), which the step leaves to be proved.

mod search;

pub use search::{SHORT_JOINS, Search};

use super::joins::{Join, Pairs, tally};
use super::{Linearity, SCOPE};
use crate::budget::Budget;
use crate::cpf::{Below, Cpf, Version, Xml};
use crate::document::{Description, Evidence, Judgement, Passage, Phrase, Table, phrase};
use crate::problem::{Problem, Scope};
use crate::techniques::{Certify, Check, Checked, Describe, MISFIT, Rejection, ensure, system};
use crate::text::join;
use crate::trs::{OrderedMap, Rule, Sequence};

#[derive(Clone, Debug)]
pub struct Labelling {
    pub(super) labels: OrderedMap<Rule, usize>,
    pub(super) joins: Vec<Join>,
}

fn duplicates(rule: &Rule) -> bool {
    !rule.rhs.is_linear()
}

/// The parts of one side of a decreasing diagram.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// All steps so far are below the label of this side.
    Early,
    Late,
}

impl Phase {
    /// The phase after a step with `label`, on the side whose first step has `own`. `None` if it is not allowed.
    fn after(self, label: usize, [own, other]: [usize; 2]) -> Option<Self> {
        match self {
            Self::Early if label < own => Some(Self::Early),
            Self::Early => (label <= other).then_some(Self::Late),
            Self::Late => (label < own.max(other)).then_some(Self::Late),
        }
    }
}

impl Labelling {
    /// The labels of the two steps from the peak, that of `side` first.
    fn of_peak(&self, join: &Join, side: usize) -> [usize; 2] {
        [side, 1 - side].map(|i| self.labels[&join.pair.steps[i].rule])
    }

    fn is_decreasing(&self, join: &Join) -> bool {
        (0..2).all(|side| {
            let mut labels = join.paths[side].rules().map(|rule| self.labels[rule]);
            let next = |phase: Phase, label| phase.after(label, self.of_peak(join, side));
            labels.try_fold(Phase::Early, next).is_some()
        })
    }
}

impl Check for Labelling {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let rules = problem.rules().iter();
        let relative = rules.map(|rule| rule.clone().weak_if(!duplicates(rule)));
        let is_needed = problem.rules().iter().any(duplicates);
        Ok(Vec::from_iter(is_needed.then(|| system(relative))))
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let trs = problem.trs();
        Linearity::Left.of(trs.rules())?;
        ensure(self.labels.keys().eq(trs.rules()), MISFIT)?;
        let pairs = Pairs::Unordered.for_check(trs, budget)?;
        Join::verify(&self.joins, &pairs, trs, budget)?;
        ensure(
            self.joins.iter().all(|join| self.is_decreasing(join)),
            "a diagram is not decreasing",
        )
    }
}

fn certify_join(cpf: &mut Cpf, [left, right]: &[Sequence; 2]) {
    if cpf.version == Version::Two {
        return cpf.element("joinableCriticalPair", |cpf| {
            cpf.sequence(&left.start, &left.steps);
            cpf.sequence(&right.start, &right.steps);
        });
    }
    cpf.element("critPairInfo", |cpf| {
        cpf.element("left", |cpf| cpf.term(&left.start));
        cpf.element("right", |cpf| cpf.term(&right.start));
        cpf.element("intermediateTerms", |cpf| {
            (1..left.steps.len()).for_each(|i| cpf.term(left.term(i)));
            right.steps.iter().rev().for_each(|it| cpf.term(&it.result));
        });
    });
}

impl Certify for Labelling {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let labelling = |cpf: &mut Cpf| {
            cpf.element("ruleLabelingFunction", |cpf| {
                cpf.each(
                    "ruleLabelingFunctionEntry",
                    &self.labels,
                    |cpf, (rule, label)| {
                        cpf.rule(rule);
                        cpf.leaf("label", label);
                    },
                );
            });
            cpf.element(
                cpf.renamed("joinableCriticalPairs", "joinSequences"),
                |cpf| {
                    for join in &self.joins {
                        certify_join(cpf, &join.named(problem.trs()).paths);
                    }
                },
            );
        };
        cpf.element("decreasingDiagrams", |cpf| {
            problem
                .rules()
                .iter()
                .any(duplicates)
                .then(|| below(cpf, 0));
            cpf.element("ruleLabeling", labelling);
        });
    }
}

impl Describe for Labelling {
    fn summary(&self) -> Phrase {
        tally(self.joins.len(), "is decreasing", "are decreasing").into()
    }

    fn description(&self, problem: &Problem) -> Description {
        let rationale = match problem.rules().iter().any(duplicates) {
            false => {
                "No variable occurs twice in one side of a rule. After steps with labels a and b from a peak, the side of a takes steps below a, at most one up to b, and then steps below a or b; the other side likewise. Such rules are confluent (van Oostrom)."
            }
            true => {
                "No variable occurs twice on a left side. After steps with labels a and b from a peak, the side of a takes steps below a, at most one up to b, and then steps below a or b; the other side likewise. Such rules are confluent if those that copy a variable terminate relative to the others (van Oostrom; Zankl, Felgenhauer, Middeldorp)."
            }
        };
        let row = |(rule, label): (&Rule, &usize)| vec![label.to_string().into(), rule.into()];
        let rows = self.labels.iter().map(row);
        let table = Table::block(&["label", "rule"], rows, self.labels.len());
        Description::titled("Labels", rationale).with([table])
    }

    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        let lines = move |unnamed: &Join| {
            let Join { pair, paths } = unnamed.named(problem.trs());
            let side = |i: usize| {
                let rules = [&pair.steps[i].rule].into_iter().chain(paths[i].rules());
                join(rules.map(|rule| self.labels[rule]), " ")
            };
            let mut lines = Judgement::joined(&pair, &paths);
            let labels = format!(", by the labels {} and {}", side(0), side(1));
            lines[0].reason = phrase![lines[0].reason.clone(), labels];
            lines
        };
        let text = "Each is shown as its peak, the two steps from there, and the steps that join the results.";
        let passages = move || vec![Passage::listing(text, &self.joins, lines)];
        (!self.joins.is_empty()).then(|| Evidence::new("critical pairs", passages))
    }
}
