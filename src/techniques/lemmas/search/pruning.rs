//! Drops the facts and the unfoldings that a proof does not need, so that a reader meets only the others.

use crate::budget::{Budget, Stop};
use crate::problem::Problem;
use crate::techniques::Check;
use crate::techniques::lemmas::claim::Claim;
use crate::techniques::lemmas::evaluation::{Evaluator, reachable, rules_of};
use crate::techniques::lemmas::induction::cases;
use crate::techniques::lemmas::model::Model;
use crate::techniques::lemmas::paths::{Hypothesis, Path};
use crate::techniques::lemmas::rounds::Round;
use crate::techniques::lemmas::support::needed;
use crate::techniques::lemmas::{MeasureWithLemmas, Stated};
use crate::trs::{OrderedMap, OrderedSet, Symbol};

/// A function, and the index of a fact in its lemma.
type Place = (Symbol, usize);

/// Adds the facts that `goal` needs on `path`. Those that are kept already, and then simple ones, are preferred.
fn keep_needed(
    path: &Path,
    goal: &Claim,
    model: &Model,
    kept: &mut OrderedSet<Place>,
    budget: &Budget,
) -> Result<(), Stop> {
    let place = |it: &Hypothesis| (path.calls[it.call].symbol, it.fact);
    let mut hypotheses = path.hypotheses(model);
    let known = hypotheses.iter().filter(|it| kept.contains(&place(it)));
    if path.counterexample(known, goal, budget)?.is_some() {
        let complexity = |(f, i): Place| model.facts(f)[i].complexity();
        hypotheses.sort_by_key(|it| (!kept.contains(&place(it)), complexity(place(it))));
        kept.extend(needed(path, hypotheses, goal, budget)?.iter().map(place));
    }
    Ok(())
}

pub fn prune(
    step: &mut MeasureWithLemmas,
    problem: &Problem,
    rounds: &[Round],
    stated: &[Stated],
    budget: &Budget,
) -> Result<(), Stop> {
    let (model, trs) = (&step.model, problem.trs());
    let position = |it: &Stated| {
        Some((
            it.function,
            model
                .facts(it.function)
                .iter()
                .position(|fact| *fact == it.fact)?,
        ))
    };
    let mut kept: OrderedSet<Place> = stated.iter().filter_map(position).collect();
    for round in rounds {
        let goal = step.measures.goal(round, round.uses(&step.removed));
        keep_needed(&round.path, &goal, model, &mut kept, budget)?;
    }
    let (evaluator, mut all_cases, mut done) = (
        Evaluator::new(model, trs, budget)?,
        OrderedMap::default(),
        0,
    );
    while let Some(&(f, i)) = kept.get_index(done) {
        if !all_cases.contains_key(&f) {
            all_cases.insert(f, cases(f, &evaluator)?);
        }
        for case in &all_cases[&f] {
            keep_needed(
                &case.path,
                &case.goal(&model.facts(f)[i], model),
                model,
                &mut kept,
                budget,
            )?;
        }
        done += 1;
    }
    for (&f, facts) in &mut step.model.lemmas {
        let mut indices = 0..;
        facts.retain(|_| indices.next().is_some_and(|i| kept.contains(&(f, i))));
    }
    // A lemma comes after those that its proof may use.
    step.model
        .lemmas
        .sort_by_cached_key(|&f, _| reachable([f], trs).len());
    for f in step.model.unfolded.clone() {
        let mut leaner = step.clone();
        leaner.model.unfolded.shift_remove(&f);
        leaner.model.lemmas.insert(f, Vec::new());
        if leaner.check(problem, budget).is_ok() {
            *step = leaner;
        }
    }
    let with_lemma = step
        .model
        .lemmas
        .iter()
        .filter(|(_, facts)| !facts.is_empty());
    let functions = with_lemma.map(|(f, _)| f).chain(&step.model.unfolded);
    step.usable = rules_of(functions, trs).cloned().collect();
    Ok(())
}
