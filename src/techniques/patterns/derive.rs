//! Recognises a later member of the family, and turns the evaluation into the derivation of a pattern rule.

use super::NonLoop;
use super::definition::{Derivation, Inference, LEFT, RIGHT};
use super::evaluate::{Evaluation, Leap, Move};
use super::lemma::call_var;
use super::tower::{Tower, Towers, substitutions};
use crate::problem::Question;
use crate::techniques::Replay;
use crate::trs::{Bank, Sequence, Subst, Term, Var, matching};

const MAX_SHIFT: usize = 8;
const MAX_SIZE: usize = 20_000;

fn first_towers<'a>(run: &'a Evaluation) -> Vec<(Var, &'a Tower)> {
    let vars = run.start.var_set().into_iter();
    vars.filter_map(|x| Some((x, run.towers.get(x)?))).collect()
}

/// Each k for which the start term for n + k matches `end`, with the matcher.
fn shifts(run: &Evaluation, end: &Term) -> impl Iterator<Item = (usize, Subst)> {
    let pumping = substitutions(first_towers(run)).0;
    let shifted = std::iter::successors(Some(run.start.clone()), move |term| {
        Some(pumping.apply(term)).filter(|next| next.size() <= end.size())
    });
    let shifted = shifted.take(MAX_SHIFT).enumerate();
    shifted.filter_map(|(shift, term)| Some((shift, matching(&term, end)?)))
}

/// A tower with further layers around it, if `end` would be a later member with those layers in its base. That
/// needs a variable for the base at the start.
pub fn surplus(run: &Evaluation, end: &Term) -> Option<(Tower, usize)> {
    shifts(run, end).find_map(|(_, renaming)| {
        let mut larger = renaming.iter().filter(|(_, image)| !image.is_var());
        let (x, image) = larger.next().filter(|_| larger.next().is_none())?;
        let old = run.towers.get(x).filter(|old| old.base.is_var())?;
        let (layers, inner) = old.context.strip(image);
        Some((run.towers.get(inner.as_var()?)?.clone(), layers))
    })
}

/// The disproof, if the term at `position` is a later member of the family that `run` started from.
pub fn conclude(run: &Evaluation, position: &[usize], input: &Question) -> Option<NonLoop> {
    let (towers, end) = (&run.towers, run.term.at(position)?);
    let first = first_towers(run);
    let (pumping, closing) = substitutions(first.iter().copied());
    let (shift, renaming) = shifts(run, end).find(|(_, renaming)| {
        let mut bindings = renaming.iter();
        bindings.all(|(x, y)| towers.get(x).is_some() && y.is_var() && towers.occur_in(y))
    })?;
    let later = |x: Var| renaming.apply(&Term::Var(x)).vars().next();
    let last: Vec<(Var, &Tower)> = first
        .iter()
        .map(|&(x, _)| Some((x, towers.get(later(x)?)?)))
        .collect::<Option<_>>()?;
    let factor = first
        .iter()
        .zip(&last)
        .map(|((_, old), (_, new))| new.power / old.power)
        .min()?;

    // A tower whose base is a variable may grow faster than the others, and may get any new base.
    let (mut more_pumping, mut more_closing) = (Vec::new(), Vec::new());
    for (&(x, old), (_, new)) in first.iter().zip(&last) {
        let excess = new.power - factor * old.power;
        match old.base {
            _ if old.context != new.context => return None,
            Term::Var(base) => {
                more_pumping
                    .extend([x, base].map(|y| (y, old.context.around(excess, Term::Var(y)))));
                more_closing.push((base, new.base.clone()));
            }
            _ if excess > 0 || old.base != new.base => return None,
            _ => {}
        }
    }

    // Renames the right side's variables to those of the left side, through temporaries to avoid capture.
    let mut derivation = derivation(run);
    let temporary = |x: Var| {
        towers
            .all()
            .position(|(y, _)| x == y)
            .map(|i| Var::numbered(Bank::Partner, i + 1))
    };
    let moved: Vec<_> = towers
        .all()
        .filter_map(|(x, tower)| Some((x, temporary(x)?, tower)))
        .collect();
    let own = |x| first.iter().map(|it| it.0).find(|&y| later(y) == Some(x));
    let settle = |&(x, temporary, tower)| (temporary, own(x), tower);
    let settled: Vec<_> = moved.iter().map(settle).collect();
    let others = substitutions(
        settled
            .iter()
            .filter(|entry| entry.1.is_none())
            .map(|&(x, _, tower)| (x, tower)),
    );
    rename(&mut derivation, &moved);
    rename(
        &mut derivation,
        &settled
            .iter()
            .map(|&(x, own, tower)| (x, own.unwrap_or(x), tower))
            .collect::<Vec<_>>(),
    );
    let (more_pumping, more_closing) = (others.0.with(more_pumping), others.1.with(more_closing));
    let power = (0..factor).fold(Subst::default(), |power, _| power.then(&pumping));
    derivation.inferences.extend([
        irrelevant(
            RIGHT,
            power.then(&more_pumping),
            closing.then(&more_closing),
        ),
        irrelevant(LEFT, pumping, closing),
    ]);

    let [family, _] = derivation.conclusion(&input.trs)?;
    let start = Some(family.instance(1)).filter(|start| start.size() < MAX_SIZE)?;
    let mut round = Sequence::new(input.trs.name_vars(start.vars()).apply(&start));
    for (position, rule) in derivation.moves(&input.trs, 1)? {
        round.extend(position, &rule, MAX_SIZE)?;
    }
    let found = NonLoop {
        derivation,
        position: position.to_vec(),
        factor,
        shift,
        pumping: more_pumping,
        closing: more_closing,
        family,
        round,
    };
    found.replay(input).is_ok().then_some(found)
}

fn irrelevant(side: usize, pumping: Subst, closing: Subst) -> Inference {
    Inference::Irrelevant {
        side,
        pumping,
        closing,
    }
}

/// Adds inferences that rename the right side's towers to variables that do not occur in it yet.
fn rename(derivation: &mut Derivation, towers: &[(Var, Var, &Tower)]) {
    let renamed = towers.iter().filter(|(old, new, _)| old != new);
    let (pumping, closing) = substitutions(
        towers
            .iter()
            .map(|&(old, _, tower)| (old, tower))
            .chain(renamed.clone().map(|&(_, new, tower)| (new, tower))),
    );
    let rest = substitutions(towers.iter().map(|&(_, new, tower)| (new, tower))).1;
    let first = renamed
        .map(|&(old, new, _)| (old, Term::Var(new)))
        .collect();
    derivation.inferences.extend([
        irrelevant(RIGHT, pumping, closing),
        Inference::Simplify {
            side: RIGHT,
            first,
            rest,
        },
    ]);
}

/// The derivation from the start term to the current one. Both sides have the substitutions of all towers.
fn derivation(run: &Evaluation) -> Derivation {
    let (pumping, closing) = substitutions(run.towers.all());
    let mut inferences = vec![
        Inference::InstantiateBase(run.values.clone()),
        Inference::InstantiatePumping(pumping),
        Inference::InstantiateClosing(closing),
    ];
    inferences.extend(run.moves.iter().map(|next| match next {
        Move::Step(step) => Inference::Rewrite(None, vec![step.clone()]),
        Move::Leap(position, leap) => {
            Inference::Narrow(Box::new(instantiate(leap, &run.towers)), position.clone())
        }
    }));
    Derivation {
        rule: run.rule.clone(),
        inferences,
    }
}

fn instantiate(leap: &Leap, towers: &Towers) -> Derivation {
    let Leap {
        lemma,
        values,
        bases,
        untouched,
        last_call,
        ..
    } = leap;
    let (pumping, closing) = substitutions(towers.all());
    let sigma = lemma.layers(|pump| pump.left);
    let part = |values: &Subst, pumped: bool| -> Subst {
        values
            .iter()
            .filter(|(x, _)| pumped == (bases.get(*x).is_some() || *x == call_var()))
            .map(|(x, term)| (x, term.clone()))
            .collect()
    };
    let mut inferences = vec![Inference::InstantiateBase(lemma.grounding.clone())];
    let evaluation = Some(lemma.evaluation.clone()).filter(|steps| !steps.is_empty());
    inferences.extend(evaluation.map(|steps| Inference::Rewrite(None, steps)));
    inferences.extend([
        match &lemma.surrounding {
            Some((position, ..)) => Inference::PumpingInContext {
                sigma,
                position: position.clone(),
                hole: call_var(),
            },
            None => Inference::Pumping {
                sigma,
                theta: lemma.layers(|pump| pump.right),
            },
        },
        Inference::InstantiateBase(part(&values[LEFT], false)),
        Inference::InstantiatePumping(untouched.then(&pumping)),
        Inference::InstantiateClosing(bases.then(&closing)),
    ]);
    inferences.extend(
        (!last_call.is_empty()).then(|| Inference::Rewrite(Some(call_var()), last_call.clone())),
    );
    for side in [LEFT, RIGHT] {
        inferences.push(Inference::Simplify {
            side,
            first: part(&values[side], true),
            rest: closing.clone(),
        });
        inferences.push(irrelevant(side, pumping.clone(), closing.clone()));
    }
    Derivation {
        rule: lemma.rule.clone(),
        inferences,
    }
}
