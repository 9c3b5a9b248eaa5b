//! One SAT search for the labels. For each critical pair, the formula follows all short sequences from both sides.

use super::super::evident_loop::EvidentLoop;
use super::super::joins::{Join, Pairs};
use super::super::setback::{Setback, reported};
use super::{Labelling, Linearity, Phase, SCOPE, duplicates};
use crate::budget::{Budget, NODE_VISIT, Stop, afford};
use crate::orders::Tuner;
use crate::problem::Problem;
use crate::sat::{Bit, Formula, Optimisations, Role};
use crate::techniques::{Descriptor, Environment, Found, Miss, Nature, Processor};
use crate::trs::{CriticalPair, MAX_TERM_SIZE, Map, OrderedMap, Position, Reach, Reducts};
use crate::trs::{Sequence, Trs};

const MAX_LABELS: usize = 12;
/// The reducts of one side that are looked at, for each step of the longest join.
const TERMS_PER_STEP: usize = 40;

/// The search for joins with at most so many steps on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub usize);

struct Edge {
    position: Position,
    rule: usize,
    target: usize,
}

/// The steps among the reducts of one side, by the index of the term that they start from.
type Graph = Vec<Vec<Edge>>;

struct Diagram {
    pair: CriticalPair,
    /// The indices of the two rules of the peak.
    rules: [usize; 2],
    graphs: [Graph; 2],
    /// The common reducts, by their indices on each side.
    common: Vec<[usize; 2]>,
}

impl Diagram {
    fn new(pair: CriticalPair, trs: &Trs, steps: usize, budget: &Budget) -> Result<Self, Stop> {
        let terms = TERMS_PER_STEP * steps;
        let [left, right] = pair
            .sides()
            .map(|it| Reducts::of(it, trs, Reach { steps, terms }, budget));
        let both = [left?, right?];
        let shared = |(i, term)| Some([i, both[1].index_of(term)?]);
        let common = Vec::from_iter(both[0].terms().enumerate().filter_map(shared));
        let mut graphs: [Graph; 2] = Default::default();
        for (reducts, graph) in both.iter().zip(&mut graphs) {
            graph.resize_with(reducts.len(), Vec::new);
            let sources = (0..reducts.len().min(terms)).filter(|&i| reducts.steps_to(i) < steps);
            for i in sources.filter(|_| !common.is_empty()) {
                for (position, rule, result) in trs.successors(reducts.term(i), budget)? {
                    let target = reducts.index_of(&result).filter(|&target| target != i);
                    graph[i].extend(target.map(|target| Edge {
                        position,
                        rule,
                        target,
                    }));
                }
            }
        }
        let index = |i: usize| trs.rules().get_index_of(&pair.steps[i].rule).unwrap_or(0);
        Ok(Self {
            rules: [index(0), index(1)],
            pair,
            graphs,
            common,
        })
    }

    /// For each term of one side, the fewest steps to a common reduct, if they are at most `most`.
    fn distances(&self, side: usize, most: usize) -> Vec<usize> {
        let graph = &self.graphs[side];
        let mut distances = vec![most + 1; graph.len()];
        self.common.iter().for_each(|it| distances[it[side]] = 0);
        for _ in 0..most {
            for (from, edges) in graph.iter().enumerate().rev() {
                let through = edges.iter().map(|edge| distances[edge.target] + 1);
                distances[from] = through.fold(distances[from], usize::min);
            }
        }
        distances
    }

    /// The shortest allowed sequence to each term of one side.
    fn paths(&self, side: usize, labels: &[usize]) -> Map<usize, Vec<&Edge>> {
        let peak = [side, 1 - side].map(|i| labels[self.rules[i]]);
        let mut found = OrderedMap::from_iter([((0, Phase::Early), Vec::new())]);
        let mut done = 0;
        while let Some((&(from, phase), path)) = found.get_index(done) {
            let path: Vec<&Edge> = path.clone();
            for edge in &self.graphs[side][from] {
                if let Some(next) = phase.after(labels[edge.rule], peak) {
                    let longer = || [&path[..], &[edge]].concat();
                    found.entry((edge.target, next)).or_insert_with(longer);
                }
            }
            done += 1;
        }
        found
            .into_iter()
            .rev()
            .map(|((to, _), path)| (to, path))
            .collect()
    }

    fn join(&self, labels: &[usize], trs: &Trs) -> Option<Join> {
        let [left, right] = [0, 1].map(|side| self.paths(side, labels));
        let both = self
            .common
            .iter()
            .filter_map(|[i, j]| Some([left.get(i)?, right.get(j)?]));
        let edges = both.min_by_key(|[left, right]| left.len() + right.len())?;
        let mut paths = self.pair.sides().map(|side| Sequence::new(side.clone()));
        for (path, edges) in paths.iter_mut().zip(edges) {
            for edge in edges {
                path.extend(
                    edge.position.clone(),
                    &trs.rules()[edge.rule],
                    MAX_TERM_SIZE,
                )?;
            }
        }
        let pair = self.pair.clone();
        Some(Join { pair, paths })
    }
}

struct Encoding {
    formula: Formula,
    /// For each rule, the variables that say that its label is above 0, above 1, and so on.
    labels: Vec<Vec<Bit>>,
    below: Map<[usize; 2], Bit>,
}

impl Encoding {
    fn new(rules: usize, budget: &Budget) -> Self {
        let mut formula = Formula::new(Optimisations::default(), budget);
        let label = |_| {
            let bits = (1..rules.min(MAX_LABELS)).map(|_| formula.variable(Role::Selector));
            let bits = Vec::from_iter(bits);
            bits.windows(2)
                .for_each(|it| formula.require_any([it[0], !it[1]]));
            bits
        };
        let labels = (0..rules).map(label).collect();
        let below = Map::default();
        Self {
            formula,
            labels,
            below,
        }
    }

    fn is_below(&mut self, rule: usize, other: usize) -> Bit {
        let bits = self.labels[rule].iter().zip(&self.labels[other]);
        let build = || {
            self.formula
                .any(bits, |it, (&own, &other)| it.and([!own, other]))
        };
        *self.below.entry([rule, other]).or_insert_with(build)
    }

    /// For each term of one side, the formulas of which one says that an allowed sequence reaches it.
    fn reached(&mut self, diagram: &Diagram, side: usize, steps: usize) -> Map<usize, Vec<Bit>> {
        let (own, other) = (diagram.rules[side], diagram.rules[1 - side]);
        let distances = diagram.distances(side, steps);
        let mut reached = Map::from_iter([(0, vec![Bit::TRUE])]);
        // The terms after so many steps, each with the formula for either phase.
        let mut layer = vec![(0, [Bit::TRUE, Bit::FALSE])];
        for left in (0..steps).rev() {
            let mut ways: OrderedMap<usize, [Vec<Bit>; 2]> = OrderedMap::default();
            for &(from, [early, late]) in &layer {
                let edges = diagram.graphs[side][from].iter();
                for edge in edges.filter(|edge| distances[edge.target] <= left) {
                    let below_own = self.is_below(edge.rule, own);
                    let below_other = self.is_below(edge.rule, other);
                    let up_to_other = !self.is_below(other, edge.rule);
                    let below_either = self.formula.or([below_own, below_other]);
                    let [stays, moves] = ways.entry(edge.target).or_default();
                    stays.push(self.formula.and([early, below_own]));
                    moves.push(self.formula.and([early, up_to_other]));
                    moves.push(self.formula.and([late, below_either]));
                }
            }
            let either =
                |(to, ways): (usize, [Vec<Bit>; 2])| (to, ways.map(|it| self.formula.or(it)));
            layer = ways.into_iter().map(either).collect();
            layer.retain(|(_, phases)| *phases != [Bit::FALSE; 2]);
            for &(to, phases) in &layer {
                reached.entry(to).or_default().extend(phases);
            }
        }
        reached
    }

    fn is_decreasing(&mut self, diagram: &Diagram, steps: usize) -> Bit {
        let both = [0, 1].map(|side| self.reached(diagram, side, steps));
        self.formula.any(&diagram.common, |formula, indices| {
            formula.all(both.iter().zip(indices), |formula, (reached, index)| {
                formula.or(reached.get(index).into_iter().flatten().copied())
            })
        })
    }
}

impl Search {
    /// The labelling, or the pairs that are left once as many as possible are made decreasing in turn.
    /// The rules must be left-linear.
    pub(in super::super) fn label(
        self,
        trs: &Trs,
        budget: &Budget,
    ) -> Result<Result<Labelling, Vec<CriticalPair>>, Stop> {
        let mut encoding = Encoding::new(trs.rules().len(), budget);
        let (mut diagrams, mut goals, mut edges) = (Vec::new(), Vec::new(), 0);
        for pair in Pairs::Unordered.of(trs, budget)? {
            let diagram = Diagram::new(pair, trs, self.0, budget)?;
            let own: usize = diagram.graphs.iter().flatten().map(|it| 1 + it.len()).sum();
            edges += own;
            afford(edges + 2 * encoding.formula.size(), 100)?;
            budget.spend(own * self.0, 2 * NODE_VISIT)?;
            goals.push(encoding.is_decreasing(&diagram, self.0));
            diagrams.push(diagram);
        }
        let Encoding {
            formula, labels, ..
        } = &mut encoding;
        if goals.contains(&Bit::FALSE) || !formula.solve(&goals)? {
            let mut open = Vec::new();
            for (diagram, goal) in diagrams.into_iter().zip(goals) {
                match goal != Bit::FALSE && formula.solve(&[goal])? {
                    true => formula.require(goal),
                    false => open.push(diagram.pair),
                }
            }
            return Ok(Err(open));
        }
        let value = |bits: &Vec<Bit>| bits.iter().take_while(|&&bit| formula.value(bit)).count();
        let values = Vec::from_iter(labels.iter().map(value));
        let mut used = values.clone();
        used.sort_unstable();
        used.dedup();
        let labels = Vec::from_iter(values.iter().map(|it| used.partition_point(|n| n < it)));
        let joins = diagrams.iter().map(|it| it.join(&labels, trs));
        Ok(Ok(Labelling {
            joins: joins.collect::<Option<_>>().ok_or(Stop::TooLarge)?,
            labels: trs.rules().iter().cloned().zip(labels).collect(),
        }))
    }

    /// A loop that rules out the relative termination of the duplicating rules.
    pub(in super::super) fn obstacle(
        trs: &Trs,
        budget: &Budget,
    ) -> Result<Option<EvidentLoop>, Stop> {
        EvidentLoop::find(trs, duplicates, budget)
    }

    fn find(self, trs: &Trs, budget: &Budget) -> Result<Labelling, Setback> {
        Linearity::Left.require(trs)?;
        if let Some(found) = Self::obstacle(trs, budget)? {
            return Err(found.setback("a duplicating rule can apply for ever"));
        }
        let what =
            "No labels were found that make this diagram decreasing, together with the others.";
        self.label(trs, budget)?.map_err(|open| match open.first() {
            Some(pair) => Setback::unclosed(pair, trs, what),
            None => crate::techniques::NOT_FOUND.into(),
        })
    }
}

/// The steps of a join in the first search. A MAYBE shows the failure of a longer one under a label of its own.
pub const SHORT_JOINS: usize = 4;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("rule labelling", Nature::Speculative, SCOPE)
            .keyword(
                "rule-labelling",
                "For confluence: decreasing diagrams by rule labelling",
            )
            .prominent(true)
    }

    fn label(&self) -> String {
        let longer = if self.0 > SHORT_JOINS {
            " with longer joins"
        } else {
            ""
        };
        format!("rule labelling{longer}")
    }

    fn parameters(&self) -> Option<String> {
        Some(format!("joins of up to {} steps", self.0))
    }

    fn tune(&mut self, tuner: &mut Tuner) {
        tuner.count("steps", &mut self.0, 1..=12)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(Linearity::Left.of(problem.rules())?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        reported(self.find(problem.trs(), environment.budget), environment)
    }
}
