//! Applies the calculus before any measure is known. It builds a tree of the possible inductions, from
//! which the solver later chooses.

use super::definition::{Constraint, Derivation, Inference, Premise, Task, is_data};
use crate::budget::{Budget, Stop, Work};
use crate::trs::{Set, Subst, Term, Trs, Var, matching_all};

/// No induction is tried on a function with more rules than this, as the tree would grow too large.
const MAX_CASES: usize = 8;
const MAX_PREMISES: usize = 24;
/// The work charged for an inference, per premise.
const INFERENCE_PRICE: Work = 900;

pub struct Choices {
    simplification: Vec<Inference>,
    /// The simplified constraint. `None` if a clash of constructors has discharged it.
    pub left: Option<Constraint>,
    /// The possible inductions: inferences that end in `Induct`, and the subtree for each case.
    pub inductions: Vec<(Vec<Inference>, Vec<Choices>)>,
}

impl Choices {
    /// The tree for `task`, with inductions nested up to `depth`.
    pub fn new(mut task: Task, depth: usize, trs: &Trs, budget: &Budget) -> Result<Self, Stop> {
        let mut this = Self {
            simplification: Vec::new(),
            left: None,
            inductions: Vec::new(),
        };
        let next = |task: &Task| {
            simplifications(&task.constraint, trs)
                .find_map(|it| Some((it.clone(), task.infer(&it, trs)?)))
        };
        while let Some((inference, mut left)) = next(&task) {
            budget.spend(task.constraint.premises.len(), INFERENCE_PRICE)?;
            this.simplification.push(inference);
            let Some(next) = left.pop() else {
                return Ok(this);
            };
            task = next;
        }
        // Once a hypothesis has been applied, a further induction would only split cases that it already covers.
        let premises = task.constraint.premises.len();
        if depth > 0 && task.constraint.known().next().is_none() && premises <= MAX_PREMISES {
            for (premise, kept) in
                (0..premises).filter_map(|i| Some((i, focus(&task.constraint, i, trs)?)))
            {
                let Some((inferences, cases)) = induction(&task, premise, &kept, trs) else {
                    continue;
                };
                budget.spend(premises * (inferences.len() + cases.len()), INFERENCE_PRICE)?;
                let cases = cases
                    .into_iter()
                    .map(|case| Self::new(case, depth - 1, trs, budget));
                this.inductions
                    .push((inferences, cases.collect::<Result<_, _>>()?));
            }
        }
        this.left = Some(task.constraint);
        Ok(this)
    }

    /// A derivation whose leaves all `hold`, with an induction only where it is needed.
    pub fn derivation(&self, holds: &mut impl FnMut(&Constraint) -> bool) -> Option<Derivation> {
        let mut inferences = self.simplification.clone();
        if self.left.as_ref().is_none_or(&mut *holds) {
            return Some(Derivation {
                inferences,
                cases: Vec::new(),
            });
        }
        let (more, cases) = self.inductions.iter().find_map(|(more, cases)| {
            Some((
                more,
                cases
                    .iter()
                    .map(|case| case.derivation(holds))
                    .collect::<Option<_>>()?,
            ))
        })?;
        inferences.extend_from_slice(more);
        Some(Derivation { inferences, cases })
    }
}

/// The inferences that lose no useful information. Hypotheses come last, once the other premises are simplified.
fn simplifications<'a>(
    constraint: &'a Constraint,
    trs: &'a Trs,
) -> impl Iterator<Item = Inference> + 'a {
    let premises = || constraint.premises.iter().enumerate();
    let of_equation = move |(i, premise): (usize, &Premise)| {
        let Premise::Reaches(s, t) = premise else {
            return None;
        };
        Some(match (s.as_var(), t.as_var()) {
            (Some(_), _) | (_, Some(_)) if s.contains(t) && is_data(s, trs) || t.contains(s) => {
                Inference::Forget(i)
            }
            // The goal keeps the names that the user gave.
            (Some(x), Some(y)) => Inference::Substitute(i, if y.name().is_none() { y } else { x }),
            (Some(x), None) => Inference::Substitute(i, x),
            (None, Some(y)) if is_data(s, trs) => Inference::Substitute(i, y),
            (None, Some(y)) => {
                let mentions =
                    |(j, other): (usize, &Premise)| j != i && other.free_vars().contains(&y);
                (!premises().any(mentions)).then_some(Inference::Forget(i))?
            }
            (None, None) if s.root().is_some_and(|f| trs.is_defined(f)) => return None,
            (None, None) if s.root() == t.root() => Inference::Decompose(i),
            (None, None) => Inference::Clash(i),
        })
    };
    let of_hypothesis = move |(i, premise): (usize, &Premise)| {
        let Premise::Hypothesis(bound, body) = premise else {
            return None;
        };
        let rigid: Vec<Term> = premise.free_vars().into_iter().map(Term::Var).collect();
        let sigma = meet(
            &body.premises,
            &constraint.premises,
            rigid.iter().map(|x| (x, x)).collect(),
        )?;
        // A quantified variable that no premise binds is instantiated to match the goal, where possible.
        let (mut pending, mut guesses) = (
            vec![
                (&body.goal.rhs, &constraint.goal.rhs),
                (&body.goal.lhs, &constraint.goal.lhs),
            ],
            Subst::default(),
        );
        while let Some((s, t)) = pending.pop() {
            match s.as_var() {
                Some(x) if guesses.get(x).is_none() && is_data(t, trs) => {
                    guesses.bind(x, t.clone())
                }
                _ => pending.extend(
                    s.args()
                        .iter()
                        .zip(t.args())
                        .filter(|_| s.root() == t.root()),
                ),
            }
        }
        let any = constraint.free_vars().first().copied().map(Term::Var);
        let value = |&x: &Var| Some((x, sigma.get(x).or(guesses.get(x)).or(any.as_ref())?.clone()));
        Some(Inference::Apply(
            i,
            bound.iter().map(value).collect::<Option<_>>()?,
        ))
    };
    premises()
        .filter_map(of_equation)
        .chain(premises().filter_map(of_hypothesis))
}

/// A substitution that matches each `Reaches` premise in `needed` to one in `given`, and solves the
/// matching problems `so_far`.
fn meet<'a>(
    needed: &'a [Premise],
    given: &'a [Premise],
    so_far: Vec<(&'a Term, &'a Term)>,
) -> Option<Subst> {
    let sigma = matching_all(so_far.iter().copied())?;
    match needed {
        [] => Some(sigma),
        [Premise::Reaches(s, t), rest @ ..] => given.iter().find_map(|premise| {
            let Premise::Reaches(u, v) = premise else {
                return None;
            };
            meet(rest, given, [&so_far[..], &[(s, u), (t, v)]].concat())
        }),
        [_, rest @ ..] => meet(rest, given, so_far),
    }
}

/// Which premises to keep for an induction on premise `i`. Fewer are better, since each one kept must be
/// shown again before the hypothesis applies.
fn focus(constraint: &Constraint, i: usize, trs: &Trs) -> Option<Vec<bool>> {
    let premises = &constraint.premises;
    let Premise::Reaches(call, result) = &premises[i] else {
        return None;
    };
    let f = call
        .root()
        .filter(|&f| !result.is_var() && trs.rules_of(f).len() <= MAX_CASES)?;
    let is_recursive = trs
        .rules_of(f)
        .iter()
        .any(|&rule| trs.rules()[rule].rhs.symbols().any(|g| g == f));
    let has_hypothesis = premises
        .iter()
        .any(|premise| matches!(premise, Premise::Hypothesis(..)));
    if !is_recursive || has_hypothesis && !result.is_ground() {
        return Some(vec![true; premises.len()]);
    }
    // Keeps the premises that compute the call's arguments, unless the goal mentions the computed value.
    let spoken: Set<Var> = constraint.goal.vars().collect();
    let (mut kept, mut inputs): (Vec<bool>, Set<Var>) = (
        (0..premises.len()).map(|j| j == i).collect(),
        call.vars().collect(),
    );
    while let Some((j, source)) = premises
        .iter()
        .enumerate()
        .find_map(|(j, premise)| match premise {
            Premise::Reaches(source, value)
                if !kept[j]
                    && value
                        .vars()
                        .any(|x| inputs.contains(&x) && !spoken.contains(&x)) =>
            {
                Some((j, source))
            }
            _ => None,
        })
    {
        kept[j] = true;
        inputs.extend(source.vars());
    }
    Some(kept)
}

/// Drops the premises that are not `kept`, replaces the call's arguments by distinct variables, and applies
/// induction.
fn induction(
    task: &Task,
    premise: usize,
    kept: &[bool],
    trs: &Trs,
) -> Option<(Vec<Inference>, Vec<Task>)> {
    let Premise::Reaches(call, _) = &task.constraint.premises[premise] else {
        return None;
    };
    let (i, args) = (
        kept[..premise].iter().filter(|&&is_kept| is_kept).count(),
        call.args(),
    );
    let forgotten = (0..kept.len())
        .rev()
        .filter(|&j| !kept[j])
        .map(Inference::Forget);
    let unnamed = (0..args.len()).filter(|&k| !args[k].is_var() || args[..k].contains(&args[k]));
    let inferences: Vec<Inference> = forgotten
        .chain(unnamed.map(|k| Inference::Name(i, k)))
        .chain([Inference::Induct(i)])
        .collect();
    let cases = inferences
        .iter()
        .try_fold(vec![task.clone()], |tasks, inference| {
            tasks[0].infer(inference, trs)
        })?;
    Some((inferences, cases))
}
