//! Keeps the conjectures that induction confirms. Those that fail are discarded, and others take their place,
//! until all that are left prove each other (Flanagan and Leino's Houdini).

use super::conjectures::Conjectures;
use super::program::Program;
use super::samples::{Machine, numerals};
use crate::budget::{Budget, Stop};
use crate::document::{Phrase, phrase};
use crate::techniques::Failure;
use crate::techniques::lemmas::Stated;
use crate::techniques::lemmas::evaluation::{Evaluator, reachable};
use crate::techniques::lemmas::induction::{self, Case};
use crate::techniques::lemmas::model::{Fact, Model, Statement};
use crate::trs::{OrderedSet, Symbol};

/// After so many rounds, no new conjecture takes the place of one that fails.
const MAX_REFILLS: usize = 12;

/// Why a lemma of the user's is not accepted.
pub struct Refusal<'a> {
    pub lemma: &'a Stated,
    /// Follows the lemma in a sentence.
    pub why: Phrase,
    pub failure: Failure,
}

struct Function {
    symbol: Symbol,
    cases: Vec<Case>,
    conjectures: Conjectures,
}

/// The model of `program` with the lemmas that were proved, among them all that the user has stated.
pub fn lemmas<'a>(
    program: &Program,
    stated: &'a [Stated],
    budget: &Budget,
) -> Result<Result<Model, Refusal<'a>>, Stop> {
    for lemma in stated {
        if let Some(refusal) = refutation(lemma, program, budget)? {
            return Ok(Err(refusal));
        }
    }
    let evaluator = Evaluator::new(&program.model, program.trs, budget)?;
    let (mut model, mut machine) = (program.model.clone(), Machine::new(program, false));
    // A function reaches more than one that it calls, unless they call each other.
    let mut all = Vec::from_iter(
        model
            .lemmas
            .keys()
            .map(|&f| (f, reachable([f], program.trs))),
    );
    all.sort_by_key(|(_, reach)| reach.len());
    while let Some((_, first)) = all.first().cloned() {
        let mut group = Vec::new();
        for (symbol, _) in Vec::from_iter(all.extract_if(.., |(_, reach)| *reach == first)) {
            let cases = match induction::cases(symbol, &evaluator) {
                Err(Stop::TooLarge) if stated.iter().all(|it| it.function != symbol) => continue,
                cases => cases?,
            };
            let numerals = numerals(symbol, program);
            let samples = machine.samples(symbol, &numerals, budget)?;
            let conjectures = Conjectures::new(symbol, &samples, &numerals, program, budget)?;
            group.push(Function {
                symbol,
                cases,
                conjectures,
            });
        }
        if let Some(refusal) = prove(&mut group, &mut model, stated, budget)? {
            return Ok(Err(refusal));
        }
    }
    Ok(Ok(model))
}

/// A run that breaks the lemma, in which no call is stuck.
fn refutation<'a>(
    lemma: &'a Stated,
    program: &Program,
    budget: &Budget,
) -> Result<Option<Refusal<'a>>, Stop> {
    let (
        f,
        Fact {
            premises,
            conclusion,
        },
        model,
    ) = (lemma.function, &lemma.fact, &program.model);
    if !lemma.fact.is_well_formed(f, model) {
        let why = " compares a result with constants that are no cases of a test.".into();
        return Ok(Some(Refusal {
            lemma,
            why,
            failure: Failure::Undecided,
        }));
    }
    let samples = Machine::new(program, true).samples(f, &numerals(f, program), budget)?;
    let mut within = samples
        .iter()
        .filter(|it| premises.iter().all(|premise| it.satisfies(premise, model)));
    Ok(within
        .find(|it| it.call.is_ground() && !it.satisfies(conclusion, model))
        .map(|sample| Refusal {
            lemma,
            why: phrase![" is false: ", &sample.call, " gives ", &sample.result, "."],
            failure: Failure::Refused("the lemma is false"),
        }))
}

fn prove<'a>(
    group: &mut [Function],
    model: &mut Model,
    stated: &'a [Stated],
    budget: &Budget,
) -> Result<Option<Refusal<'a>>, Stop> {
    for round in 0.. {
        for Function {
            symbol,
            conjectures,
            ..
        } in group.iter().filter(|_| round <= MAX_REFILLS)
        {
            let own = stated
                .iter()
                .filter(|it| it.function == *symbol)
                .map(|it| it.fact.clone());
            let mut facts = Vec::from_iter(own);
            let selects = facts
                .iter()
                .any(|it| matches!(it.conclusion, Statement::Among { .. }));
            let picked = conjectures.picked(selects || facts.is_empty(), budget)?;
            let new = Vec::from_iter(picked.into_iter().filter(|it| !facts.contains(it)));
            facts.extend(new);
            model.lemmas.insert(*symbol, facts);
        }
        // Each fact that fails, by the indices of its function and of itself, with the reason.
        let mut failed: Vec<((usize, usize), Phrase)> = Vec::new();
        for (k, Function { symbol, cases, .. }) in group.iter().enumerate() {
            let mut open = OrderedSet::from_iter(0..model.facts(*symbol).len());
            for case in cases {
                let hypotheses = case.path.hypotheses(model);
                for i in open.clone() {
                    let goal = case.goal(&model.facts(*symbol)[i], model);
                    if case
                        .path
                        .counterexample(&hypotheses, &goal, budget)?
                        .is_some()
                    {
                        open.shift_remove(&i);
                        failed.push((
                            (k, i),
                            phrase![
                                " was not proved: the induction fails at the rule ",
                                &case.rule,
                                "."
                            ],
                        ));
                    }
                }
            }
        }
        for (k, Function { symbol, .. }) in group.iter().enumerate() {
            if failed.is_empty() {
                failed.extend(conflict(*symbol, model, budget)?.map(|i| {
                    let why = " cannot hold for all arguments. A call that is stuck needs a size too, so add a condition.";
                    ((k, i), why.into())
                }));
            }
        }
        if failed.is_empty() {
            break;
        }
        let as_stated = |(k, i): (usize, usize)| {
            let f = group[k].symbol;
            stated.iter().filter(move |it| it.function == f).nth(i)
        };
        // A stated lemma may hold once a false conjecture has made room for another.
        if let Some((place, why)) = failed.first()
            && failed.iter().all(|(place, _)| as_stated(*place).is_some())
        {
            let refusal = |lemma| Refusal {
                lemma,
                why: why.clone(),
                failure: Failure::Undecided,
            };
            return Ok(as_stated(*place).map(refusal));
        }
        let mut places = Vec::from_iter(
            failed
                .iter()
                .map(|it| it.0)
                .filter(|&it| as_stated(it).is_none()),
        );
        places.sort_unstable();
        for (k, i) in places.into_iter().rev() {
            group[k]
                .conjectures
                .discard(&model.lemmas[&group[k].symbol].remove(i));
        }
    }
    Ok(None)
}

/// The first fact of `f` that leaves a stuck call no size, together with those before it.
fn conflict(f: Symbol, model: &Model, budget: &Budget) -> Result<Option<usize>, Stop> {
    let facts = model.facts(f);
    let mut length = facts.len();
    while induction::unsatisfiable(f, &facts[..length], model, budget)?.is_some() {
        length -= 1;
    }
    Ok((length < facts.len()).then_some(length))
}
