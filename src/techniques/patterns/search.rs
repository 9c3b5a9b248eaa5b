//! Guesses a family of terms such as f(sⁿ(0)), evaluates it for all n at once, and looks for a later member
//! of the family in the result.

use super::evaluate::Evaluation;
use super::lemma::Lemma;
use super::tower::{Context, Towers};
use super::{NonLoop, SCOPE};
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::problem::{DpProblem, Problem, Question};
use crate::techniques::{
    Descriptor, Discovery, Environment, Found, Miss, NOT_FOUND, Nature, Processor, dp,
};
use crate::trs::{Bank, Map, OrderedSet, Rule, Subst, Symbol, Term, Trs, Var};

const MAX_RULE_SIZE: usize = 120;
const MAX_CONSTANTS: usize = 6;

/// Guesses are tried by ascending cost, up to this.
const MAX_COST: usize = 9;

/// What a variable of the first rule stands for.
#[derive(Clone)]
enum Guess {
    Free,
    Constant(Term),
    /// C^(power·n + offset) of a constant, or of a variable.
    Tower {
        context: Context,
        power: usize,
        offset: usize,
        base: Option<Term>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("pattern search", Nature::Disproving, SCOPE).keyword(
            "pattern",
            "The search for infinite sequences that do not loop",
        )
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        find(dp(problem)?, environment.input, environment.budget).map(Discovery::disproof)
    }
}

/// A pattern rule of `input` that starts with the rule of one of these pairs.
pub fn find(problem: &DpProblem, input: &Question, budget: &Budget) -> Result<NonLoop, Miss> {
    search(problem, input, budget)?.ok_or(NOT_FOUND)
}

fn search(problem: &DpProblem, input: &Question, budget: &Budget) -> Result<Option<NonLoop>, Stop> {
    let trs = &input.trs;
    let constants = constants(trs);
    let small = || {
        problem
            .rules()
            .iter()
            .chain(trs.rules())
            .filter(|rule| rule.size() <= MAX_RULE_SIZE)
    };
    let (mut lemmas, given) = (Vec::new(), given_values(small(), trs));
    for rule in small().collect::<OrderedSet<_>>() {
        budget.spend(rule.size(), NODE_VISIT)?;
        let own = rule.lhs.root().and_then(|f| given.get(&f));
        let values = [&constants[..], own.map_or(&[], Vec::as_slice)].concat();
        lemmas.extend(Lemma::all(rule, &values, trs));
    }
    if lemmas.is_empty() {
        return Ok(None);
    }
    let lefts: OrderedSet<Term> = problem
        .pairs
        .iter()
        .map(|pair| pair.lhs.unmarked())
        .collect();
    let starts: OrderedSet<&Rule> = small().filter(|rule| lefts.contains(&rule.lhs)).collect();
    let search = Guesser {
        input,
        lemmas: &lemmas,
        guesses: guesses(
            &lemmas,
            &values(
                &constants,
                lefts
                    .iter()
                    .chain(lemmas.iter().map(|lemma| &lemma.instance.lhs)),
            ),
        ),
        budget,
    };
    for cost in 1..=MAX_COST {
        for rule in &starts {
            if let Some(found) =
                search.assign(rule, &mut Vec::new(), rule.lhs.var_set().len(), cost)?
            {
                return Ok(Some(found));
            }
        }
    }
    // An evaluation that ran out of budget also returns `None`, so the budget is checked here.
    budget.check().map(|()| None)
}

fn constants(trs: &Trs) -> Vec<Term> {
    let constants = trs
        .signature()
        .iter()
        .filter(|f| f.arity() == 0 && !trs.is_defined(**f));
    constants
        .take(MAX_CONSTANTS)
        .map(|&c| Term::app(c, []))
        .collect()
}

/// For each function, the values beyond constants that right sides call it with, as in `times(x,s(s(0)))`.
fn given_values<'a>(rules: impl Iterator<Item = &'a Rule>, trs: &Trs) -> Map<Symbol, Vec<Term>> {
    let is_value = |arg: &&Term| {
        arg.is_ground() && arg.size() > 1 && arg.symbols().all(|f| !trs.is_defined(f))
    };
    let mut given: Map<Symbol, Vec<Term>> = Map::default();
    for call in rules.flat_map(|rule| rule.rhs.subterms()) {
        for (f, value) in call
            .args()
            .iter()
            .filter(is_value)
            .filter_map(|it| call.root().zip(Some(it)))
        {
            let known = given.entry(f).or_default();
            known.extend(
                (known.len() < MAX_CONSTANTS && !known.contains(value)).then(|| value.clone()),
            );
        }
    }
    given
}

/// The constants, and the larger ground terms that are arguments in `lefts`.
fn values<'a>(constants: &'a [Term], lefts: impl Iterator<Item = &'a Term>) -> Vec<Term> {
    let awaited = lefts
        .flat_map(Term::args)
        .filter(|arg| arg.is_ground() && arg.size() > 1);
    let awaited: OrderedSet<&Term> = awaited.collect();
    constants
        .iter()
        .chain(awaited.into_iter().take(MAX_CONSTANTS))
        .cloned()
        .collect()
}

/// The possible values of one variable, each with its cost.
fn guesses(lemmas: &[Lemma], constants: &[Term]) -> Vec<(usize, Guess)> {
    let consumed = lemmas
        .iter()
        .flat_map(|lemma| &lemma.pumps)
        .filter(|pump| pump.left > 0);
    let contexts: OrderedSet<&Context> = consumed.map(|pump| &pump.context).collect();
    let mut guesses = vec![(0, Guess::Free)];
    guesses.extend(constants.iter().map(|c| (1, Guess::Constant(c.clone()))));
    for (context, base) in contexts.into_iter().flat_map(|context| {
        constants
            .iter()
            .filter(|base| context.strip(base).0 == 0)
            .map(Some)
            .chain([None])
            .map(move |base| (context, base))
    }) {
        for (power, offset) in (1..=3).flat_map(|power| (0..=5).map(move |offset| (power, offset)))
        {
            guesses.push((
                power + offset / 2,
                Guess::Tower {
                    context: context.clone(),
                    power,
                    offset,
                    base: base.cloned(),
                },
            ));
        }
    }
    guesses
}

struct Guesser<'a> {
    input: &'a Question,
    lemmas: &'a [Lemma],
    guesses: Vec<(usize, Guess)>,
    budget: &'a Budget,
}

impl<'a> Guesser<'a> {
    /// Tries all guesses for the `open` remaining variables that cost exactly `cost`.
    fn assign(
        &'a self,
        rule: &Rule,
        chosen: &mut Vec<&'a Guess>,
        open: usize,
        cost: usize,
    ) -> Result<Option<NonLoop>, Stop> {
        self.budget.spend(1, NODE_VISIT)?;
        if open == 0 {
            let has_tower = chosen
                .iter()
                .any(|guess| matches!(guess, Guess::Tower { .. }));
            return Ok((cost == 0 && has_tower)
                .then(|| self.evaluate(rule, chosen))
                .flatten());
        }
        self.budget.spend(self.guesses.len(), 1)?;
        for (price, guess) in self.guesses.iter().filter(|(price, _)| {
            if open == 1 {
                *price == cost
            } else {
                *price <= cost
            }
        }) {
            chosen.push(guess);
            if let found @ Some(_) = self.assign(rule, chosen, open - 1, cost - price)? {
                return Ok(found);
            }
            chosen.pop();
        }
        Ok(None)
    }

    fn evaluate(&self, rule: &Rule, chosen: &[&Guess]) -> Option<NonLoop> {
        let mut towers = Towers::default();
        let value = |(i, guess): (usize, &&Guess)| {
            let unknown = Term::Var(Var::numbered(Bank::Subject, i));
            match guess {
                Guess::Free => unknown,
                Guess::Constant(c) => c.clone(),
                Guess::Tower {
                    context,
                    power,
                    offset,
                    base,
                } => towers.term(
                    context,
                    *power,
                    context.around(*offset, base.clone().unwrap_or(unknown)),
                ),
            }
        };
        let start: Subst = rule
            .lhs
            .var_set()
            .into_iter()
            .zip(chosen.iter().enumerate().map(value))
            .collect();
        Evaluation::new(rule, start, towers).run(self.input, self.lemmas, self.budget)
    }
}
