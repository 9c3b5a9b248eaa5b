//! The SAT formula that asks an LPO to orient one pair or rule, as a tree of rows that unfold.

use crate::budget::Budget;
use crate::document::{Block, Phrase, Removal, phrase};
use crate::orders::path::{Connective, Constraint, Constraints, PathKind, PathOrder};
use crate::orders::{LpoOptions, PrecedenceKind, UsableRules};
use crate::problem::{Calls, DpProblem, Precision};
use crate::trs::{Rule, Set, Symbol};
use std::rc::Rc;
use std::time::Duration;

/// A part of a row with more atoms than this gets a row of its own.
pub const MAX_INLINE: usize = 7;
/// The formula of a rule with more symbols would take longer than a frame to build.
const MAX_RULE_SIZE: usize = 2_000;
const CALLS_TIME: Duration = Duration::from_secs(10);

pub struct FormulaRow {
    pub depth: usize,
    /// The connective or word that joins it to the row above.
    pub lead: &'static str,
    pub constraint: Rc<Constraint>,
    /// For a top-level row, the requirement that it stands for.
    pub role: Option<Phrase>,
}

/// The rows that are unfolded at present, in the order in which they are shown.
pub struct FormulaTree {
    pub subject: Rule,
    /// Without a model, no part is marked.
    pub has_model: bool,
    pub rows: Vec<FormulaRow>,
    pub cursor: usize,
}

/// Collects the parts that a row abbreviates: named subformulas, and parts that are too long.
fn folded(constraint: &Constraint, found: &mut Vec<Rc<Constraint>>) {
    for part in &constraint.parts {
        if !matches!(part.connective, Connective::Named(_)) && part.size <= MAX_INLINE {
            folded(part, found);
        } else if !found.iter().any(|known| Rc::ptr_eq(known, part)) {
            found.push(part.clone());
        }
    }
}

impl FormulaRow {
    pub fn children(&self) -> Vec<FormulaRow> {
        let row = |lead, constraint| FormulaRow {
            depth: self.depth + 1,
            lead,
            constraint,
            role: None,
        };
        let Connective::Named(_) = self.constraint.connective else {
            let mut parts = Vec::new();
            folded(&self.constraint, &mut parts);
            let lead = |part: &Constraint| {
                if part.size > MAX_INLINE {
                    "… ="
                } else {
                    "where"
                }
            };
            return parts
                .into_iter()
                .map(|part| row(lead(&part), part))
                .collect();
        };
        let meaning = &self.constraint.parts[0];
        let sign = match meaning.connective {
            Connective::And if meaning.size > 3 => "∧",
            Connective::Or if meaning.size > 3 => "∨",
            _ => return vec![row("=", meaning.clone())],
        };
        let parts = meaning.parts.iter().enumerate();
        parts
            .map(|(i, part)| row(if i == 0 { "=" } else { sign }, part.clone()))
            .collect()
    }
}

impl FormulaTree {
    /// Finds the rules that `subject` calls. This can be slow on a large system, so it is separate
    /// from `new`. `None` if the formula is too large.
    pub fn calls(problem: &DpProblem, subject: &Rule) -> Option<Calls> {
        let subject = Some(subject).filter(|rule| rule.size() <= MAX_RULE_SIZE)?;
        let (subjects, budget) = (std::slice::from_ref(subject), Budget::new(CALLS_TIME));
        Calls::new(&problem.question, subjects, Precision::Root, &budget).ok()
    }

    /// `step` is the LPO that was found, if one was. `None` if the formula is too large.
    pub fn new(
        problem: &DpProblem,
        (subject, calls): (&Rule, &Calls),
        options: &LpoOptions,
        step: Option<(&[Block], Removal)>,
    ) -> Option<Self> {
        let (levels, filtering) = match step {
            Some((
                [
                    Block::Precedence { levels, .. },
                    Block::Filtering { whole, .. },
                ],
                _,
            )) => (levels.clone(), whole.clone()),
            _ => Default::default(),
        };
        let model = PathOrder {
            kind: PathKind::Lexicographic,
            levels,
            filtering,
        };
        let usable = step.iter().flat_map(|(_, removal)| removal.usable);
        let flags: Set<Symbol> = usable.filter_map(|rule| rule.lhs.root()).collect();
        let Rule { lhs, rhs, .. } = subject;
        let mut build = Constraints::new(&model, options.precedence == PrecedenceKind::Quasi);
        let is_filtered = options.usable_rules == UsableRules::Filtered;
        // Where the usable rules are fixed, the formula has no flags for them.
        let omega = problem.fixed_usable_rules().is_none().then(|| {
            build.omega(rhs, (calls, calls.of_pairs[0]), is_filtered, &|f| {
                flags.contains(&f)
            })
        });
        let weak = build.tau(lhs, rhs, false);
        let roots = match (lhs.root().filter(|_| !subject.is_pair()), omega) {
            (_, None) if !subject.is_pair() => {
                vec![(weak, "it is usable whatever the filtering".into())]
            }
            (Some(f), Some(omega)) => {
                let (flag, duties) = (
                    build.usable(f, flags.contains(&f)),
                    build.all([weak, omega]),
                );
                vec![(
                    build.implies(flag, duties),
                    phrase!["if the rules of ", f, " are usable"],
                )]
            }
            (_, omega) => [
                (
                    build.tau(lhs, rhs, true),
                    "some pair must decrease strictly".into(),
                ),
                (weak, "every pair must decrease weakly".into()),
            ]
            .into_iter()
            .chain(omega.map(|omega| (omega, "the rules that it makes usable".into())))
            .collect(),
        };
        let row = |(constraint, role)| FormulaRow {
            depth: 0,
            lead: "",
            constraint,
            role: Some(role),
        };
        let mut formula = Self {
            subject: subject.clone(),
            has_model: step.is_some(),
            rows: roots.into_iter().map(row).collect(),
            cursor: 0,
        };
        (0..formula.rows.len())
            .rev()
            .step_by(2)
            .for_each(|index| formula.unfold(index));
        (!build.is_too_large()).then_some(formula)
    }

    pub fn is_unfolded(&self, index: usize) -> bool {
        self.rows
            .get(index + 1)
            .is_some_and(|next| next.depth > self.rows[index].depth)
    }

    /// A named subformula is unfolded along with the row that uses it, since its name alone says
    /// nothing new.
    pub fn unfold(&mut self, index: usize) {
        if self.is_unfolded(index) {
            return;
        }
        let with_meaning = |row: FormulaRow| {
            let meaning = if row.lead == "where" {
                row.children()
            } else {
                Vec::new()
            };
            [row].into_iter().chain(meaning)
        };
        let children = self.rows[index]
            .children()
            .into_iter()
            .flat_map(with_meaning);
        self.rows.splice(index + 1..index + 1, children);
    }

    /// Folds the row under the cursor or, if that is folded, goes to the row that it came from.
    pub fn fold(&mut self) {
        let (index, depth) = (self.cursor, self.rows[self.cursor].depth);
        let below = self.rows[index + 1..]
            .iter()
            .take_while(|row| row.depth > depth)
            .count();
        self.rows.drain(index + 1..index + 1 + below);
        if below == 0 {
            self.cursor = self.rows[..index]
                .iter()
                .rposition(|row| row.depth < depth)
                .unwrap_or(index);
        }
    }
}
