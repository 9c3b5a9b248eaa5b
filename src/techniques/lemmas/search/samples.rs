//! Runs a function on small inputs. The runs only suggest lemmas, and prove nothing.

use super::program::Program;
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::stack;
use crate::techniques::lemmas::evaluation::{reachable, rules_of};
use crate::techniques::lemmas::model::{Model, Statement};
use crate::trs::{Bank, Map, OrderedSet, Sort, Subst, Symbol, Term, Var, matching};

const MAX_SAMPLES: usize = 400;
const MAX_ARITY: usize = 6;
/// The most calls of one run, and the most runs that may need more.
const FUEL: usize = 1_500;
const MAX_UNFINISHED: usize = 8;
const MAX_RESULT: usize = 2_000;
/// A larger numeral in the rules gets no samples around it.
const MAX_NUMERAL: i64 = 200;

pub struct Sample {
    pub call: Term,
    pub result: Term,
    /// Of the arguments, and then of the result.
    pub sizes: Vec<i64>,
    elements: Vec<Vec<i64>>,
    /// Whether an argument is among the largest. A bound that such a sample moves will move further.
    pub is_outer: bool,
}

fn size(term: &Term, model: &Model) -> i64 {
    let own = term.root().map(|c| model.size(c));
    own.map_or(0, |own| {
        i64::from(own.weight)
            + own
                .counted
                .iter()
                .map(|&i| size(&term.args()[i], model))
                .sum::<i64>()
    })
}

fn elements(mut term: &Term, model: &Model) -> Vec<i64> {
    let mut all = Vec::new();
    while let Some(own) = term.root().map(|c| model.size(c))
        && let Some(element) = own.element
    {
        all.push(size(&term.args()[element], model));
        term = &term.args()[own.counted[0]];
    }
    all
}

impl Sample {
    pub fn satisfies(&self, statement: &Statement, model: &Model) -> bool {
        let has = |list: usize, i: usize| self.elements[list].contains(&self.sizes[i]);
        match statement {
            Statement::Natural(row) => row.at(&self.sizes) >= Some(0),
            Statement::Zero(row) => row.at(&self.sizes) == Some(0),
            Statement::NotZero(row) => row.at(&self.sizes) != Some(0),
            Statement::Outcome(i, constants) => {
                let (least, most) = model.range(constants);
                (least..=most).contains(&self.sizes[*i])
            }
            &Statement::Member {
                element,
                list,
                is_in,
            } => has(list, element) == is_in,
            Statement::Among { arguments, lists } => {
                let result = self.sizes.len() - 1;
                arguments
                    .iter()
                    .any(|&i| self.sizes[i] == self.sizes[result])
                    || lists.iter().any(|&list| has(list, result))
            }
        }
    }
}

/// An innermost interpreter that remembers its results.
pub struct Machine<'a> {
    program: &'a Program<'a>,
    known: Map<Term, Term>,
    fuel: usize,
    /// Whether a stuck call ends the run. Otherwise it gives a value of size 0, as in the model.
    is_faithful: bool,
    seed: u64,
}

/// A normal form of size 0 that no pattern matches.
fn nothing() -> Term {
    Term::Var(Var::numbered(Bank::Fresh, 0))
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program<'a>, is_faithful: bool) -> Self {
        let known = Map::default();
        Self {
            program,
            known,
            fuel: 0,
            is_faithful,
            seed: 1,
        }
    }

    fn evaluate(&mut self, term: &Term, sigma: &Subst) -> Option<Term> {
        let Some(f) = term.root() else {
            return Some(sigma.apply(term));
        };
        let args = term.args().iter().map(|arg| self.evaluate(arg, sigma));
        let term = Term::app(f, args.collect::<Option<Vec<_>>>()?);
        match self.program.trs.is_defined(f) {
            true => self.call(term),
            false => Some(term).filter(|term| term.size() <= MAX_RESULT),
        }
    }

    fn call(&mut self, call: Term) -> Option<Term> {
        if let Some(result) = self.known.get(&call) {
            return Some(result.clone());
        }
        self.fuel = self
            .fuel
            .checked_sub(1)
            .filter(|_| !stack::is_nearly_full())?;
        let (program, f) = (self.program, call.root()?);
        let mut rules = program
            .trs
            .rules_of(f)
            .iter()
            .map(|&i| &program.trs.rules()[i]);
        let result = match rules.find_map(|rule| Some((rule, matching(&rule.lhs, &call)?))) {
            Some((rule, sigma)) => self.evaluate(&rule.rhs, &sigma)?,
            None if self.is_faithful => return None,
            None => {
                let all = program
                    .sorts
                    .result(f)
                    .map_or(&[][..], |sort| program.constructors(sort));
                let zero = all
                    .iter()
                    .find(|&&c| c.arity() == 0 && program.model.size(c).weight == 0);
                zero.map_or_else(nothing, |&c| Term::app(c, []))
            }
        };
        self.known.insert(call, result.clone());
        Some(result)
    }

    /// A fixed sequence of numbers below `bound`, from a linear congruential generator.
    fn pick(&mut self, bound: usize) -> usize {
        self.seed = self
            .seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.seed >> 33) as usize % bound.max(1)
    }

    /// Some value of `sort` with about so many nodes. Of an enumeration, it is the constant of that number.
    fn build(&mut self, sort: Sort, nodes: usize) -> Term {
        let (program, all) = (self.program, self.program.constructors(sort));
        if program.is_enumeration(sort) {
            return Term::app(all[nodes % all.len()], []);
        }
        let all = all.iter().map(|&c| (c, &program.recursive[&c]));
        let (growing, ending): (Vec<_>, Vec<_>) = all.partition(|(_, inside)| !inside.is_empty());
        let fitting = if nodes > 0 && !growing.is_empty() {
            growing
        } else {
            ending
        };
        let Some((c, recursive)) = fitting.get(self.pick(fitting.len())) else {
            return nothing();
        };
        let mut left = nodes.saturating_sub(1);
        let args = program
            .sorts
            .arguments(*c)
            .iter()
            .enumerate()
            .map(|(i, &sort)| {
                let own = match recursive.iter().position(|&j| i == j) {
                    Some(k) if k + 1 == recursive.len() => left,
                    Some(_) => self.pick(left + 1),
                    None => {
                        let own = self.pick(4);
                        return self.build(sort, own);
                    }
                };
                left -= own;
                self.build(sort, own)
            });
        Term::app(*c, Vec::from_iter(args))
    }

    /// The runs of `f` that end, on arguments of all small sizes and of sizes around `numerals`.
    pub fn samples(
        &mut self,
        f: Symbol,
        numerals: &[i64],
        budget: &Budget,
    ) -> Result<Vec<Sample>, Stop> {
        let (program, mut samples) = (self.program, Vec::new());
        let sorts = program.sorts.arguments(f);
        if f.arity() > MAX_ARITY {
            return Ok(samples);
        }
        let is_number = |sort: Sort| program.constructors(sort).iter().all(|c| c.arity() <= 1);
        let numeric = sorts
            .iter()
            .filter(|&&sort| program.is_numeric(sort))
            .count();
        let range = |&sort: &Sort| -> Vec<usize> {
            if !program.is_numeric(sort) {
                return (0..program.constructors(sort).len().clamp(1, 4)).collect();
            }
            let most = [9, 9, 8, 5, 3].get(numeric).copied().unwrap_or(2);
            let around = numerals
                .iter()
                .flat_map(|&n| n as usize - 1..n as usize + 4);
            let around = around.filter(|_| numeric <= 2 && is_number(sort));
            let small = 0..=if is_number(sort) { most } else { most.min(5) };
            let mut all = Vec::from_iter(OrderedSet::from_iter(small.chain(around)));
            all.sort_unstable();
            all
        };
        let ranges = Vec::from_iter(sorts.iter().map(range));
        let mut inputs = vec![Vec::new()];
        for range in &ranges {
            let longer = |shorter: &Vec<usize>| {
                Vec::from_iter(range.iter().map(|&n| [&shorter[..], &[n]].concat()))
            };
            inputs = inputs
                .iter()
                .flat_map(longer)
                .take(2 * MAX_SAMPLES)
                .collect();
        }
        inputs.sort_by_key(|nodes| nodes.iter().sum::<usize>());
        let repeats = match sorts.iter().all(|&sort| is_number(sort)) {
            true => 1,
            false => (MAX_SAMPLES / inputs.len()).clamp(1, 8),
        };
        let mut unfinished = 0;
        for nodes in inputs
            .iter()
            .flat_map(|nodes| std::iter::repeat_n(nodes, repeats))
        {
            let args = Vec::from_iter(
                sorts
                    .iter()
                    .zip(nodes)
                    .map(|(&sort, &n)| self.build(sort, n)),
            );
            let call = Term::app(f, args);
            self.fuel = FUEL;
            let result = self.call(call.clone());
            budget.spend(8 * call.size() + 12 * (FUEL - self.fuel), NODE_VISIT)?;
            let Some(result) = result else {
                unfinished += usize::from(self.fuel == 0);
                if unfinished > MAX_UNFINISHED {
                    break;
                }
                continue;
            };
            let is_outer = |((&sort, range), n): ((&Sort, &Vec<usize>), &usize)| {
                let outer = if range.len() > 6 { 2 } else { 1 };
                program.is_numeric(sort) && range[range.len() - outer..].contains(n)
            };
            let values = call.args().iter().chain([&result]);
            samples.push(Sample {
                sizes: values.clone().map(|it| size(it, &program.model)).collect(),
                elements: values.map(|it| elements(it, &program.model)).collect(),
                is_outer: sorts.iter().zip(&ranges).zip(nodes).any(is_outer),
                call,
                result,
            });
        }
        Ok(samples)
    }
}

/// The two largest numbers from 3 that stand in the rules which `f` can reach. Its behaviour may change there.
pub fn numerals(f: Symbol, program: &Program) -> Vec<i64> {
    let (trs, functions) = (program.trs, reachable([f], program.trs));
    let mut pending = Vec::from_iter(rules_of(&functions, trs).flat_map(|rule| rule.terms()));
    let mut all = Vec::new();
    while let Some(term) = pending.pop() {
        match term
            .root()
            .filter(|&c| c.arity() == 1 && !trs.is_defined(c))
        {
            Some(_) => all.push(program.model.demand(term, trs).least),
            None => pending.extend(term.args()),
        }
    }
    all.retain(|n| (3..=MAX_NUMERAL).contains(n));
    all.sort_unstable_by(|a, b| b.cmp(a));
    all.dedup();
    all.truncate(2);
    all
}
