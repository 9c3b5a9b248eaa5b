//! Lists the facts that the samples of a function satisfy, and picks a few that say as much as all.

use super::program::Program;
use super::samples::Sample;
use crate::budget::{Budget, Stop};
use crate::techniques::lemmas::linear::Linear;
use crate::techniques::lemmas::model::{Fact, Model, Statement};
use crate::trs::{OrderedSet, Symbol, tuples};

/// The most facts that are picked among the plain ones, and among all.
const MAX_PICKED: [usize; 2] = [8, 13];
/// A constant in a conclusion is at most this far above the numerals of the rules.
const MAX_CONSTANT: i64 = 2;

struct Conjecture {
    fact: Fact,
    /// Whether it has a factor 2, or compares an argument with a number above 1.
    is_elaborate: bool,
    /// The samples that satisfy its premise, each with the least and the greatest result that it allows there.
    bounds: Vec<(usize, [i64; 2])>,
}

/// What may still be a fact about one function.
pub struct Conjectures {
    samples: usize,
    /// That the result is an element. It excludes all other facts where it applies.
    selection: Option<Conjecture>,
    others: Vec<Conjecture>,
}

/// A premise, if any, and whether it is elaborate.
type Guard = (Option<Statement>, bool);

fn guards(f: Symbol, numerals: &[i64], program: &Program) -> Vec<Guard> {
    let sorts = program.sorts.arguments(f);
    let numeric = || (0..f.arity()).filter(|&i| program.is_numeric(sorts[i]));
    let x = Linear::unknown;
    let (mut plain, mut elaborate) = (Vec::new(), Vec::new());
    for (i, &sort) in sorts.iter().enumerate() {
        if program.is_enumeration(sort) {
            plain.extend(
                program
                    .constructors(sort)
                    .iter()
                    .map(|&c| Statement::Outcome(i, vec![c])),
            );
        }
    }
    for i in numeric() {
        plain.extend([Statement::Natural(x(i).shifted(-1)), Statement::Zero(x(i))]);
        elaborate.extend([
            Statement::Natural(x(i).shifted(-2)),
            Statement::Zero(x(i).shifted(-1)),
        ]);
        for n in numerals.iter().flat_map(|&n| [n, n + 1]) {
            let both = [x(i).shifted(-n), x(i).negative().shifted(n - 1)];
            elaborate.extend(both.map(Statement::Natural));
        }
    }
    for (i, j) in numeric()
        .flat_map(|i| numeric().map(move |j| (i, j)))
        .filter(|(i, j)| i != j)
    {
        let gap = x(i).minus(&x(j));
        if program.elements(sorts[j]) == Some(sorts[i]) {
            plain.extend([true, false].map(|is_in| Statement::Member {
                element: i,
                list: j,
                is_in,
            }));
        }
        plain.extend([
            Statement::Natural(gap.clone()),
            Statement::Natural(gap.shifted(-1)),
        ]);
        if i < j {
            plain.extend([Statement::Zero(gap.clone()), Statement::NotZero(gap)]);
        }
    }
    let marked = |all: Vec<Statement>, mark| all.into_iter().map(move |it| (Some(it), mark));
    [(None, false)]
        .into_iter()
        .chain(marked(plain, false))
        .chain(marked(elaborate, true))
        .collect()
}

/// The differences between a multiple of the result and a sum of arguments that are worth bounding, each with
/// whether it is elaborate.
fn differences(f: Symbol, program: &Program) -> Vec<(Linear, bool)> {
    let sorts = program.sorts.arguments(f);
    let numeric = Vec::from_iter((0..f.arity()).filter(|&i| program.is_numeric(sorts[i])));
    let mut all = Vec::new();
    for (factor, digits) in [1, 2]
        .into_iter()
        .flat_map(|factor| tuples(4, numeric.len()).map(move |it| (factor, it)))
    {
        let factors = Vec::from_iter(digits.iter().map(|&digit| [0, 1, -1, 2][digit]));
        let count = |a: i64| factors.iter().filter(|&&it| it == a).count();
        let is_elaborate = factor == 2 || count(2) > 0;
        let is_useful = match is_elaborate {
            true => count(-1) == 0 && count(2) <= 1 && (factor == 1 || count(1) > 0),
            false => count(-1) <= count(1).min(1),
        };
        if is_useful && factors.len() - count(0) <= 3 - usize::from(is_elaborate) {
            let result = Linear::constant(0).plus(factor, &Linear::unknown(f.arity()));
            let summands = numeric.iter().zip(&factors);
            all.push((
                summands.fold(result, |sum, (&i, a)| sum.plus(-a, &Linear::unknown(i))),
                is_elaborate,
            ));
        }
    }
    all.sort_by_key(|(it, _)| it.coefficients().iter().map(|a| a.abs()).sum::<i64>());
    all
}

impl Conjecture {
    fn new(
        (guard, is_elaborate): Guard,
        conclusion: Statement,
        within: &[usize],
        samples: &[&Sample],
        model: &Model,
    ) -> Self {
        let rows = model.bounds(&conclusion).unwrap_or_default();
        let bounds = |&k: &usize| {
            let (args, mut bounds) = (
                &samples[k].sizes[..samples[k].sizes.len() - 1],
                [0, i64::MAX],
            );
            for row in &rows {
                let (factor, rest) = (row.coefficient(args.len()), row.at(args).unwrap_or(0));
                match factor > 0 {
                    true => bounds[0] = -rest.div_euclid(factor),
                    false => bounds[1] = rest.div_euclid(-factor),
                }
            }
            (k, bounds)
        };
        Self {
            bounds: within.iter().map(bounds).collect(),
            fact: Fact {
                premises: Vec::from_iter(guard),
                conclusion,
            },
            is_elaborate,
        }
    }
}

impl Conjectures {
    pub fn new(
        f: Symbol,
        samples: &[Sample],
        numerals: &[i64],
        program: &Program,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (model, sorts, result) = (
            &program.model,
            program.sorts.arguments(f),
            program.sorts.result(f),
        );
        let guards = guards(f, numerals, program);
        let satisfies =
            |sample: &Sample, guard: &Guard| guard.0.iter().all(|it| sample.satisfies(it, model));
        let of_result = |&i: &usize| Some(sorts[i]) == result;
        let lists = Vec::from_iter((0..f.arity()).filter(|&i| {
            program
                .elements(sorts[i])
                .is_some_and(|it| Some(it) == result)
        }));
        let arguments = Vec::from_iter((0..f.arity()).filter(of_result));
        let among = (!lists.is_empty()).then_some(Statement::Among { arguments, lists });
        // Samples that no conjecture tells apart count once.
        let mut seen = OrderedSet::default();
        let samples = Vec::from_iter(samples.iter().filter(|sample| {
            let truths = Vec::from_iter(guards.iter().map(|it| satisfies(sample, it)));
            seen.insert((
                &sample.sizes,
                truths,
                among.iter().all(|it| sample.satisfies(it, model)),
            ))
        }));
        let is_numeric = result.is_some_and(|it| program.is_numeric(it));
        let differences = if is_numeric {
            differences(f, program)
        } else {
            Vec::new()
        };
        budget.spend(samples.len() * guards.len() * (8 + differences.len()), 6)?;
        let values = |(it, _): &(Linear, bool)| {
            Vec::from_iter(
                samples
                    .iter()
                    .map(|sample| it.at(&sample.sizes).unwrap_or(0)),
            )
        };
        let values = Vec::from_iter(differences.iter().map(values));
        let most = MAX_CONSTANT + numerals.iter().max().unwrap_or(&0);
        let mut this = Self {
            samples: samples.len(),
            selection: None,
            others: Vec::new(),
        };
        // For each difference, its least and greatest value on all samples. A guard that moves neither adds nothing.
        let mut unguarded = Vec::new();
        for guard in guards {
            let within =
                Vec::from_iter((0..samples.len()).filter(|&k| satisfies(samples[k], &guard)));
            let conjecture = |conclusion, is_elaborate: bool| {
                Conjecture::new(
                    (guard.0.clone(), guard.1 || is_elaborate),
                    conclusion,
                    &within,
                    &samples,
                    model,
                )
            };
            if within.iter().all(|&k| samples[k].is_outer) {
                continue;
            }
            if let Some(among) = among
                .as_ref()
                .filter(|_| this.selection.is_none() && !guard.1)
                && within.iter().all(|&k| samples[k].satisfies(among, model))
            {
                this.selection = Some(conjecture(among.clone(), false));
            }
            if !is_numeric {
                let results = within.iter().map(|&k| &samples[k].result);
                let constants: Option<OrderedSet<Symbol>> = results
                    .map(|it| it.root().filter(|c| c.arity() == 0))
                    .collect();
                let is_zero = within.iter().all(|&k| samples[k].sizes[f.arity()] == 0);
                let conclusion = match constants {
                    Some(constants) => Some(Statement::Outcome(
                        f.arity(),
                        constants.into_iter().collect(),
                    )),
                    None => is_zero.then(|| Statement::Zero(Linear::unknown(f.arity()))),
                };
                let conclusion = conclusion.filter(|it| model.speaks_of(it, f.arity() + 1));
                this.others
                    .extend(conclusion.map(|it| conjecture(it, false)));
            }
            for (d, (difference, is_elaborate)) in differences.iter().enumerate() {
                let range = |is_outer: bool| {
                    let own = within
                        .iter()
                        .filter(|&&k| is_outer || !samples[k].is_outer)
                        .map(|&k| values[d][k]);
                    own.fold([i64::MAX, i64::MIN], |[least, most], it| {
                        [least.min(it), most.max(it)]
                    })
                };
                let (all, inner) = (range(true), range(false));
                unguarded.extend(guard.0.is_none().then_some(all));
                let is_new = |side: usize| {
                    guard.0.is_none()
                        || unguarded
                            .get(d)
                            .is_none_or(|it: &[i64; 2]| it[side] != all[side])
                };
                let is_bound = |side: usize| all[side] == inner[side] && all[side].abs() <= most;
                let above = difference.shifted(-all[0]);
                let conclusions = [
                    (all[0] == all[1] && is_bound(0) && (is_new(0) || is_new(1)))
                        .then(|| Statement::Zero(above.clone())),
                    (is_bound(1) && is_new(1))
                        .then(|| Statement::Natural(difference.negative().shifted(all[1]))),
                    (is_bound(0) && is_new(0)).then_some(Statement::Natural(above)),
                ];
                this.others.extend(
                    conclusions
                        .into_iter()
                        .flatten()
                        .map(|it| conjecture(it, *is_elaborate)),
                );
            }
        }
        budget.spend(this.others.iter().map(|it| it.bounds.len()).sum(), 20)?;
        Ok(this)
    }

    pub fn discard(&mut self, fact: &Fact) {
        self.selection.take_if(|it| it.fact == *fact);
        self.others.retain(|it| it.fact != *fact);
    }

    /// Facts that bound the result on the samples as tightly as all conjectures do, chosen greedily. The plain
    /// ones come first. `may_select` allows the fact that the result is an element.
    pub fn picked(&self, may_select: bool, budget: &Budget) -> Result<Vec<Fact>, Stop> {
        let selection = self.selection.as_ref().filter(|_| may_select);
        let mut is_taken = vec![false; self.samples];
        selection
            .iter()
            .flat_map(|it| &it.bounds)
            .for_each(|&(k, _)| is_taken[k] = true);
        let mut picked = Vec::from_iter(selection);
        let mut reached = vec![[0, i64::MAX]; self.samples];
        let tighten = |all: &mut [[i64; 2]], conjecture: &Conjecture| {
            for &(k, [least, most]) in &conjecture.bounds {
                all[k] = [all[k][0].max(least), all[k][1].min(most)];
            }
        };
        for (most, allows_elaborate) in MAX_PICKED.into_iter().zip([false, true]) {
            let is_allowed = |it: &&Conjecture| {
                (allows_elaborate || !it.is_elaborate)
                    && !it.bounds.iter().any(|&(k, _)| is_taken[k])
            };
            let (mut pool, mut best) = (
                Vec::from_iter(self.others.iter().filter(is_allowed)),
                reached.clone(),
            );
            pool.iter().for_each(|it| tighten(&mut best, it));
            while picked.len() < most {
                budget.spend(pool.iter().map(|it| it.bounds.len()).sum(), 6)?;
                let gain = |it: &Conjecture| -> usize {
                    let sides = it
                        .bounds
                        .iter()
                        .flat_map(|&(k, own)| [0, 1].map(|side| (k, side, own[side])));
                    sides
                        .filter(|&(k, side, own)| own == best[k][side] && own != reached[k][side])
                        .count()
                };
                let mut gains = Vec::from_iter(pool.iter().map(|&it| (gain(it), it)));
                gains.retain(|(gain, _)| *gain > 0);
                let Some(&(_, next)) = gains.iter().rev().max_by_key(|(gain, _)| *gain) else {
                    break;
                };
                pool = gains.into_iter().map(|(_, it)| it).collect();
                tighten(&mut reached, next);
                picked.push(next);
            }
        }
        Ok(picked.into_iter().map(|it| it.fact.clone()).collect())
    }
}
