//! Brings a loop into its shortest and plainest form.
//!
//! Unfolding finds a loop with whatever start and order of steps its unifiers gave. This tries
//! small changes, and keeps one whenever the result is plainer and still replays.

use super::Loop;
use crate::problem::Question;
use crate::trs::{Bank, Position, Rule, Sequence, Term, Var, matching};

/// The symbols that all tries together may rewrite or search. It keeps them to milliseconds.
const EFFORT: usize = 200_000;
/// No one reads a loop through terms of this size, however plain it is.
const MAX_SIZE: usize = 400;

type Moves<'a> = Vec<(Position, &'a Rule)>;

/// Less is plainer: steps, then the size of the start, then that of all terms, then steps that go
/// back to the left.
fn intricacy(found: &Loop) -> [usize; 4] {
    let Sequence { start, steps } = &found.round;
    let sizes = steps.iter().map(|step| step.result.size());
    let leftward = steps.iter().enumerate().flat_map(|(i, step)| {
        let later = steps[i..].iter();
        later.filter(move |later| later.position < step.position)
    });
    [steps.len(), start.size(), sizes.sum(), leftward.count()]
}

pub fn simplified(mut found: Loop, input: &Question) -> Loop {
    let mut effort = EFFORT;
    while let Some(plainer) = improved(&found, input, &mut effort) {
        found = plainer;
    }
    found
}

fn improved(found: &Loop, input: &Question, effort: &mut usize) -> Option<Loop> {
    let round = &found.round;
    if (0..=round.steps.len()).any(|i| round.term(i).size() > MAX_SIZE) {
        return None;
    }
    let steps = round.steps.iter();
    let moves: Moves = steps
        .map(|step| (step.position.clone(), &step.rule))
        .collect();
    let changed = |change: &dyn Fn(&mut Moves)| {
        let mut moves = moves.clone();
        change(&mut moves);
        (round.start.clone(), moves)
    };
    // The first steps can also come last, inside the instance that the round ends in.
    let rotations = (0..moves.len()).map(|i| {
        let inside = |(at, rule): &(Position, _)| ([&found.position[..], at].concat(), *rule);
        let rotated = moves[i..]
            .iter()
            .cloned()
            .chain(moves[..i].iter().map(inside));
        (round.term(i).clone(), rotated.collect())
    });
    let omissions = (0..moves.len()).map(|i| changed(&|moves| drop(moves.remove(i))));
    let swaps = (1..moves.len()).map(|i| changed(&|moves| moves.swap(i - 1, i)));
    let mut parts = Vec::new();
    round.start.visit(&mut |at, part| {
        parts.extend((!at.is_empty() && part.size() > 1).then(|| at.to_vec()))
    });
    let generalisations = parts.iter().map(|at| {
        let start = round
            .start
            .replace(at, Term::Var(Var::numbered(Bank::Fresh, 0)));
        (
            input.trs.name_vars(start.vars()).apply(&start),
            moves.clone(),
        )
    });
    let before = intricacy(found);
    for (start, moves) in rotations
        .chain(omissions)
        .chain(generalisations)
        .chain(swaps)
    {
        *effort = effort.checked_sub(moves.len())?;
        let plainer = first_loop(&start, &moves, input, effort);
        if let Some(plainer) = plainer.filter(|other| intricacy(other) < before) {
            return Some(plainer);
        }
    }
    None
}

/// Takes the steps until they have looped, without the context that none of them touches.
fn first_loop(start: &Term, moves: &Moves, input: &Question, effort: &mut usize) -> Option<Loop> {
    let (first, _) = moves.first()?;
    let shared = |(at, _): &(Position, _)| at.iter().zip(first).take_while(|(i, j)| i == j).count();
    let depth = moves.iter().map(shared).min()?;
    (0..=depth).rev().find_map(|depth| {
        let mut round = Sequence::new(start.at(&first[..depth])?.clone());
        for (at, rule) in moves {
            *effort = effort.checked_sub(round.end().size())?;
            round.extend(at[depth..].to_vec(), rule, MAX_SIZE)?;
            let mut instances = Vec::new();
            round.end().visit(&mut |at, part| {
                instances.extend(matching(&round.start, part).map(|_| at.to_vec()))
            });
            let mut loops = instances
                .into_iter()
                .filter_map(|position| Loop::checked(round.clone(), position, input));
            if let Some(found) = loops.next() {
                return Some(found);
            }
        }
        None
    })
}
