//! Searches for a loop by rewriting some start terms, and each redex that appears on the way, until a
//! reduct contains an instance of its start term. The search instantiates no variable. It respects the
//! theory, conditions, frozen arguments and the outermost strategy; whether a loop is innermost is
//! left to the check.

use super::{Loop, recurrences};
use crate::budget::{Budget, NODE_BYTES, Stop, Work, afford};
use crate::problem::{Question, QuestionKind, Rewriter};
use crate::trs::{
    Bank, OrderedMap, OrderedSet, RewriteStep, Sequence, Set, Subst, Term, Trs, Var, matching,
};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const MAX_SIZE: usize = 150;
/// The most left sides that are tried for an extra variable.
const MAX_EXTRA_VALUES: usize = 4;
const BYTES_PER_STATE: usize = 1_000;
const SYMBOL_PRICE: Work = 250;

struct Explorer<'a> {
    input: &'a Question,
    /// Each key is a start term, one of its reducts, and whether a strict step lies between them.
    /// The value is the index of the previous state, and the step from there.
    states: OrderedMap<(Term, Term, bool), Option<(usize, RewriteStep)>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

/// The left sides, with each left side for a variable that is used several times. The copies of that redex may
/// then be rewritten in different ways, as in Toyama's example.
pub fn copied_redexes(trs: &Trs, budget: &Budget) -> Result<Vec<Term>, Stop> {
    let mut starts = Vec::new();
    for rule in trs.rules() {
        let (mut seen, used) = (Set::default(), rule.terms().skip(1).flat_map(Term::vars));
        let copied: OrderedSet<Var> = used.filter(|&x| !seen.insert(x)).collect();
        budget.spend(copied.len() * trs.size(), SYMBOL_PRICE)?;
        afford(
            starts.len() + copied.len() * trs.rules().len(),
            BYTES_PER_STATE,
        )?;
        for (&x, other) in copied
            .iter()
            .flat_map(|x| trs.rules().iter().map(move |it| (x, it)))
        {
            let start = Subst::from_iter([(x, other.numbered(Bank::Fresh).lhs)]).apply(&rule.lhs);
            starts.extend(
                (start.size() <= MAX_SIZE).then(|| trs.name_vars(start.vars()).apply(&start)),
            );
        }
    }
    Ok(starts)
}

/// `trs` has the `moves_of` some rules of `input`.
pub fn search(
    starts: &[Term],
    trs: &Trs,
    input: &Question,
    budget: &Budget,
) -> Result<Option<Loop>, Stop> {
    let mut rewriter = Rewriter::new(input, budget);
    let mut explorer = Explorer {
        input,
        states: OrderedMap::default(),
        queue: BinaryHeap::new(),
    };
    starts.iter().for_each(|start| explorer.start(start));
    let mut is_pruned = false;
    while let Some(Reverse((_, id))) = explorer.queue.pop() {
        let Some((start, term, is_strict)) =
            explorer.states.get_index(id).map(|state| state.0.clone())
        else {
            break;
        };
        // Each step copies the path to its redex, and a start term may be of any size.
        if afford(term.size().saturating_pow(2), NODE_BYTES).is_err() {
            is_pruned = true;
            continue;
        }
        for step in steps(&start, &term, trs, input, &mut rewriter) {
            budget.spend(step.result.size(), SYMBOL_PRICE)?;
            term.at(&step.position)
                .inspect(|redex| explorer.start(redex));
            is_pruned |= step.result.size() > MAX_SIZE;
            if step.result.size() <= MAX_SIZE {
                let key = (
                    start.clone(),
                    step.result.clone(),
                    is_strict || !step.rule.is_weak(),
                );
                if let found @ Some(_) = explorer.add(key, (id, step)) {
                    return Ok(found);
                }
            }
        }
        afford(explorer.states.len(), BYTES_PER_STATE)?;
    }
    budget.check()?;
    if is_pruned || !rewriter.is_complete {
        Err(Stop::TooLarge)
    } else {
        Ok(None)
    }
}

/// The steps from `term`, apart from those that frozen arguments or the outermost strategy forbid.
fn steps(
    start: &Term,
    term: &Term,
    trs: &Trs,
    input: &Question,
    rewriter: &mut Rewriter,
) -> Vec<RewriteStep> {
    let (mut places, mut steps) = (term.outermost_first(), Vec::new());
    while let Some(part) = places.next() {
        if places.parent().is_some_and(|(f, i)| !input.is_active(f, i)) {
            places.skip_arguments();
            continue;
        }
        let known = steps.len();
        for rule in trs.candidates(part).map(|i| &trs.rules()[i]) {
            let results = match (rule.conditions(), rule.extra_var()) {
                (_, Some(x)) => matching(&rule.lhs, part).map_or(Vec::new(), |sigma| {
                    let result = |value| sigma.with([(x, value)]).apply(&rule.rhs);
                    extra_values(part, start, trs).map(result).collect()
                }),
                ([], None) => Vec::from_iter(rule.rewrite(part, &[])),
                (_, None) => rewriter.contracta(rule, part).to_vec(),
            };
            steps.extend(results.into_iter().map(|result| RewriteStep {
                position: places.at().to_vec(),
                rule: rule.clone(),
                result: term.replace(places.at(), result),
            }));
        }
        if input.kind() == QuestionKind::Outermost && steps.len() > known {
            places.skip_arguments();
        }
    }
    steps
}

/// What an extra variable may stand for, to close a loop: its redex, the start term, and a term that has both its
/// redex and a strict one.
fn extra_values(redex: &Term, start: &Term, trs: &Trs) -> impl Iterator<Item = Term> {
    let strict = trs.rules().iter().filter(|rule| !rule.is_weak());
    let around = strict
        .take(MAX_EXTRA_VALUES)
        .map(|rule| rule.lhs.map_vars(&mut |_| Some(redex.clone())));
    let wide = trs.signature().iter().find(|f| f.arity() > 1);
    let beside = wide.zip(around.clone().next()).map(|(&f, strict)| {
        let others = std::iter::repeat_n(redex.clone(), f.arity() - 1);
        Term::app(f, [strict].into_iter().chain(others))
    });
    [redex.clone(), start.clone()]
        .into_iter()
        .chain(around)
        .chain(beside)
}

impl Explorer<'_> {
    fn start(&mut self, term: &Term) {
        if let (id, None) = self
            .states
            .insert_full((term.clone(), term.clone(), false), None)
        {
            self.queue.push(Reverse((2 * term.size(), id)));
        }
    }

    fn add(&mut self, key: (Term, Term, bool), origin: (usize, RewriteStep)) -> Option<Loop> {
        let ((start, term, is_strict), id) = (key.clone(), self.states.len());
        if self.states.contains_key(&key) {
            return None;
        }
        self.states.insert(key, Some(origin));
        self.queue.push(Reverse((start.size() + term.size(), id)));
        is_strict.then_some(())?;
        recurrences(&start, &term).find_map(|position| {
            let history = std::iter::successors(self.states[id].as_ref(), |(before, _)| {
                self.states[*before].as_ref()
            });
            let mut steps: Vec<RewriteStep> = history.map(|(_, step)| step.clone()).collect();
            steps.reverse();
            let start = start.clone();
            Loop::checked(Sequence { start, steps }, position, self.input)
        })
    }
}
