//! Chooses the guide of the next run.
//!
//! As in maximal completion (Klein and Hirokawa 2011; Sato and Winkler 2015), the solver orients a maximal set of
//! the equations that are known so far. Here those are the input and the smallest facts of one earlier run. Some
//! of its rules are demanded in reverse, and a guide that would repeat an earlier run is passed over.

use super::FIRST_TURN;
use super::solver::Solver;
use crate::budget::{Budget, MILLISECOND, Stop, Work};
use crate::completion::run::{Direction, Guide, Run, Signature};
use crate::orders::kbo::KboShape;
use crate::orders::path::PathShape;
use crate::orders::polynomial::PolynomialShape;
use crate::orders::{Order, Pin, Pins, Template};
use crate::trs::{Map, OrderedSet, Rule, Symbol};

#[derive(Clone, Copy, PartialEq)]
struct Family {
    template: Template,
    /// Whether `Guide::Ties` extends its orders.
    breaks_ties: bool,
}

const fn family(template: Template, breaks_ties: bool) -> Family {
    Family {
        template,
        breaks_ties,
    }
}

const SIMPLE_KBO: Template = Template::Kbo(KboShape { max_weight: 1 });
const FAMILIES: [Family; 6] = [
    family(Template::LPO, false),
    family(SIMPLE_KBO, false),
    family(Template::Path(PathShape::Rpo), false),
    family(SIMPLE_KBO, true),
    family(Template::Kbo(KboShape { max_weight: 7 }), false),
    family(
        Template::Polynomial(PolynomialShape::linear(3, (0, 3), 16)),
        false,
    ),
];

/// What the solver is asked for.
#[derive(Clone, Copy, PartialEq)]
enum Wish {
    AsWritten,
    LargerSideLeft,
    /// The same in a KBO in which this unary symbol weighs nothing, as the inverse of a group must.
    Weightless(Symbol),
    /// The facts of this run, with a few of them reversed.
    Change(usize),
}

/// How many rules and equations of a run the solver may be asked about, and their greatest size.
const SAMPLED_RULES: usize = 20;
const SAMPLED_EQUATIONS: usize = 4;
const SAMPLED_SIZE: usize = 40;
const SUSPECTS: usize = 6;
/// How many unary symbols are each tried with weight 0.
const MAX_WEIGHTLESS: usize = 8;
/// The work for one order, beside that for each symbol of the input.
const SOLVING: Work = 20 * MILLISECOND;
const SOLVING_PER_SYMBOL: Work = MILLISECOND / 10;
/// So many of the first proposals keep the input as it is written wherever they can.
const FAITHFUL: usize = 8;
/// No more is proposed after this many repetitions in a row, or this many runs.
const MAX_REPETITIONS: usize = 150;
const MAX_RUNS: usize = 5_000;

/// What is remembered of a run. Its equations are numbers in `Proposer::equations`.
struct Precedent {
    /// An index into `Proposer::families`.
    family: Option<usize>,
    decisions: Vec<(usize, Direction)>,
    rules: Vec<usize>,
    unoriented: Vec<usize>,
    /// The rules that, in reverse, would rewrite the most of its latest rules.
    suspects: Vec<usize>,
    /// Less is better.
    standing: (std::cmp::Reverse<usize>, usize),
}

pub struct Proposer<'a> {
    inputs: &'a [Rule],
    signature: &'a Signature,
    pins: &'a [Pin],
    /// Each with the work that its proposals have taken.
    families: Vec<(Family, Work)>,
    /// The first proposals, last to first, each with the index of its family. `None` stands for `Guide::Prover`.
    seeds: Vec<Option<(usize, Wish)>>,
    /// One for each run, in their order.
    precedents: Vec<Precedent>,
    equations: OrderedSet<Rule>,
    proposals: usize,
    repetitions: usize,
    random: u64,
}

impl<'a> Proposer<'a> {
    pub fn new(inputs: &'a [Rule], signature: &'a Signature, pins: &'a [Pin]) -> Self {
        let obeys = |it: &Family| {
            pins.iter()
                .all(|pin| it.template.heeds(pin) && !it.breaks_ties)
        };
        let mut families = Vec::from_iter(FAMILIES.into_iter().filter(obeys));
        if families.is_empty() {
            families.extend(Pins(pins).template(true).map(|it| family(it, false)));
        }
        let each = |wish| (0..families.len()).map(move |i| Some((i, wish)));
        let mut seeds = Vec::from_iter(each(Wish::AsWritten).chain(each(Wish::LargerSideLeft)));
        if let Some(i) = families.iter().position(|it| it.breaks_ties) {
            let unary = signature.symbols().iter().filter(|f| f.arity() == 1);
            let weightless = unary
                .take(MAX_WEIGHTLESS)
                .map(|&f| Some((i, Wish::Weightless(f))));
            seeds.splice(i..i, weightless);
        }
        if pins.is_empty() {
            seeds.insert(1, None);
        }
        seeds.reverse();
        Self {
            inputs,
            signature,
            pins,
            families: families.into_iter().map(|it| (it, 0)).collect(),
            seeds,
            precedents: Vec::new(),
            equations: OrderedSet::default(),
            proposals: 0,
            repetitions: 0,
            random: 0,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.families.is_empty() || self.repetitions >= MAX_REPETITIONS || self.runs() >= MAX_RUNS
    }

    pub fn runs(&self) -> usize {
        self.precedents.len()
    }

    /// A number below `bound`, from a fixed sequence.
    fn below(&mut self, bound: usize) -> usize {
        self.random = (self.random.wrapping_mul(6_364_136_223_846_793_005))
            .wrapping_add(1_442_695_040_888_963_407);
        (self.random >> 33) as usize % bound
    }

    /// Notes how run `number` stands after its turn of rung `rung`.
    pub fn learn(&mut self, number: usize, run: &Run, rung: usize, size: usize) {
        let mut intern = |rule| self.equations.insert_full(rule).0;
        let mut sample = |facts: &[_], most| {
            let small = run.smallest(facts, most).into_iter();
            let small = small.filter(|&fact| run.size(fact) <= SAMPLED_SIZE);
            Vec::from_iter(small.map(|fact| intern(run.statement(fact))))
        };
        let precedent = &mut self.precedents[number];
        precedent.rules = sample(&run.rules, SAMPLED_RULES);
        precedent.unoriented = sample(&run.unoriented(), SAMPLED_EQUATIONS);
        precedent.suspects = sample(&run.suspects(SUSPECTS, SAMPLED_SIZE), SUSPECTS);
        precedent.standing = (std::cmp::Reverse(rung), size);
        let new = run.decisions[precedent.decisions.len()..].iter();
        (precedent.decisions).extend(new.map(|(equation, way)| (intern(equation.clone()), *way)));
    }

    /// The number and the guide of a new run. `None` if this attempt has found none.
    pub fn propose(&mut self, budget: &Budget) -> Result<Option<(usize, Guide)>, Stop> {
        self.proposals += 1;
        self.repetitions += 1;
        let is_seeds_turn =
            self.proposals <= 3 || self.proposals.is_multiple_of(2) || self.runs() == 0;
        let (index, wish) = match self.seeds.pop_if(|_| is_seeds_turn) {
            Some(None) => return Ok(Some(self.admit(None, Guide::Prover))),
            Some(Some(seed)) => seed,
            // The families get equal work, so one whose formulas are hard makes few proposals.
            None => {
                let index = (0..self.families.len())
                    .min_by_key(|&i| self.families[i].1)
                    .unwrap_or(0);
                (
                    index,
                    self.parent(index).map_or(Wish::AsWritten, Wish::Change),
                )
            }
        };
        let (family, before) = (self.families[index].0, budget.spent());
        let size = self.signature.trs().size() as Work;
        let turn = budget.at_most(SOLVING + size * SOLVING_PER_SYMBOL);
        let guide = match self.solve(family.template, wish, &turn) {
            Ok(Some(Order::Kbo(kbo))) if family.breaks_ties => Some(Guide::Ties(kbo)),
            Ok(order) => order.map(|it| Guide::Order(family.template, it)),
            Err(_) => None,
        };
        let guide = guide.filter(|it| !self.repeats(it, budget));
        self.families[index].1 +=
            budget.spent() - before + guide.as_ref().map_or(1, |_| FIRST_TURN);
        budget.check()?;
        Ok(guide.map(|it| self.admit(Some(index), it)))
    }

    fn admit(&mut self, family: Option<usize>, guide: Guide) -> (usize, Guide) {
        self.repetitions = 0;
        self.precedents.push(Precedent {
            family,
            decisions: Vec::new(),
            rules: Vec::new(),
            unoriented: Vec::new(),
            suspects: Vec::new(),
            standing: Default::default(),
        });
        (self.runs() - 1, guide)
    }

    /// The best of a few earlier runs. Half of the time, those of the same family go first.
    fn parent(&mut self, family: usize) -> Option<usize> {
        let (runs, few, is_own) = (self.runs(), 1 << self.below(6), self.below(2) == 0);
        let drawn = Vec::from_iter((0..few.min(runs)).map(|_| self.below(runs)));
        drawn.into_iter().min_by_key(|&it| {
            let Precedent {
                family: its,
                standing,
                ..
            } = self.precedents[it];
            (is_own && its != Some(family), standing)
        })
    }

    /// Constants, then symbols with several arguments, then unary ones, which is best for groups and the like.
    /// Later proposals also try other arrangements.
    fn ascending(&mut self) -> OrderedSet<Symbol> {
        let mut symbols = Vec::from_iter(self.signature.symbols().iter().copied());
        if self.proposals > FAITHFUL {
            symbols.sort_by_cached_key(|_| self.below(1 << 20));
        }
        if self.proposals <= FAITHFUL || self.below(2) == 0 {
            symbols.sort_by_key(|f| (f.arity() == 1, f.arity()));
        }
        symbols.into_iter().collect()
    }

    fn solve(
        &mut self,
        template: Template,
        wish: Wish,
        budget: &Budget,
    ) -> Result<Option<Order>, Stop> {
        let (symbols, mut pins) = (self.ascending(), self.pins.to_vec());
        if let Wish::Weightless(f) = wish {
            pins.push(Pin::Weight(f, 0));
        }
        let mut solver = Solver::new(template, &symbols, self.inputs, &pins, budget)?;
        let by_size = matches!(wish, Wish::LargerSideLeft | Wish::Weightless(_));
        if !matches!(wish, Wish::Change(_)) || self.proposals <= FAITHFUL || self.below(8) == 0 {
            for input in self.inputs {
                let is_reversed = by_size && input.lhs.size() < input.rhs.size();
                solver.grant_either(&if is_reversed {
                    input.reversed()
                } else {
                    input.clone()
                })?;
            }
        }
        let Wish::Change(parent) = wish else {
            return solver.finish();
        };
        let parent = &self.precedents[parent];
        let [rules, unoriented, suspects] =
            [&parent.rules, &parent.unoriented, &parent.suspects].map(Vec::clone);
        // The direction of a small rule decides more of the run than that of a large one.
        let mut changes = [&rules[..], &unoriented, &suspects].concat();
        changes.sort_by_cached_key(|it| {
            let chances = if suspects.contains(it) { 4 } else { 16 };
            self.equations[*it].size() * (1 + self.below(chances))
        });
        let mut quota = [1, 1, 1, 2, 2, 4][self.below(6)];
        for &change in &changes {
            if quota == 0 {
                break;
            }
            let is_kept = unoriented.contains(&change) && self.below(2) == 0;
            let equation = &self.equations[change];
            let changed = if is_kept {
                equation.clone()
            } else {
                equation.reversed()
            };
            quota -= usize::from(solver.grant(&changed)?);
        }
        for &equation in rules.iter().chain(&unoriented) {
            solver.grant_either(&self.equations[equation])?;
        }
        solver.finish()
    }

    /// Whether `guide` agrees with all that is remembered of the decisions of some run.
    fn repeats(&self, guide: &Guide, budget: &Budget) -> bool {
        let (mut directions, mut work) = (Map::default(), 0);
        let mut agrees = |&(number, direction): &(usize, Direction)| {
            work += 10;
            let decide = || {
                work += guide.price(&self.equations[number]);
                guide.direction(&self.equations[number])
            };
            *directions.entry(number).or_insert_with(decide) == direction
        };
        let mut comparable = self.precedents.iter().filter(|it| it.family.is_some());
        let repeats = comparable.any(|it| it.decisions.iter().all(&mut agrees));
        budget.spend(1, work).is_err() || repeats
    }
}
