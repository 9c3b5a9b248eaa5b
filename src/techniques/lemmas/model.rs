//! Sizes and lemmas, and the meaning that they give to every normal form.
//!
//! A normal form has a size and, if that is not 0, some elements, which are numbers. It can also be *taken
//! apart* as any constructor that its size allows: into its arguments if that is its root, and otherwise into fixed
//! values of the right sizes.
//!
//! - A constructor adds its weight to the sizes of its counted arguments. A list constructor has the size of its
//!   element argument as an element, and the elements of its counted argument.
//! - A stuck call of a function with a lemma has a size that satisfies the lemma. `induction` shows that there is one.
//! - A stuck call of an unfolded function means what the right side of a rule may mean, if the sizes of
//!   its arguments *surely fit* that rule. Unfolding is not recursive, so this is well defined.
//! - Everything else has size 0.

use super::linear::Linear;
use crate::trs::{Map, OrderedMap, OrderedSet, Symbol, Term, Trs};
use petgraph::algo::toposort;
use petgraph::graph::DiGraph;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Size {
    pub weight: u32,
    pub counted: Vec<usize>,
    /// For a list constructor, the argument that is its first element. It has weight 1 and one counted argument.
    pub element: Option<usize>,
}

/// About a call. The unknowns are the sizes of its arguments and, after those, the size of its result.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Natural(Linear),
    Zero(Linear),
    NotZero(Linear),
    /// The unknown has the size of one of these constants, whose sizes leave no gap.
    Outcome(usize, Vec<Symbol>),
    Member {
        element: usize,
        list: usize,
        is_in: bool,
    },
    /// The result has the size of one of the `arguments`, or is an element of one of the `lists`.
    Among {
        arguments: Vec<usize>,
        lists: Vec<usize>,
    },
}

/// One part of a lemma. Only the conclusion speaks of the result.
#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    pub premises: Vec<Statement>,
    pub conclusion: Statement,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Of constructors. One that is not listed has size 0.
    pub sizes: OrderedMap<Symbol, Size>,
    /// Nothing is known about the result of a function that has no lemma and is not unfolded.
    pub lemmas: OrderedMap<Symbol, Vec<Fact>>,
    /// The functions whose calls are replaced by the right sides of their rules.
    pub unfolded: OrderedSet<Symbol>,
}

/// What a pattern says about the size of its instances.
#[derive(Clone, Copy)]
pub struct Demand {
    pub least: i64,
    pub is_exact: bool,
    /// Whether every value of such a size can be taken apart as the pattern says.
    pub is_sure: bool,
}

/// Whether the edges between symbols form no cycle.
pub fn is_acyclic(edges: impl IntoIterator<Item = (Symbol, Symbol)>) -> bool {
    let (mut graph, mut nodes) = (DiGraph::<(), ()>::new(), Map::default());
    for (from, to) in edges {
        let [from, to] = [from, to].map(|f| *nodes.entry(f).or_insert_with(|| graph.add_node(())));
        graph.add_edge(from, to, ());
    }
    toposort(&graph, None).is_ok()
}

impl Statement {
    pub fn mentions(&self, unknown: usize) -> bool {
        match self {
            Self::Natural(row) | Self::Zero(row) | Self::NotZero(row) => {
                row.coefficient(unknown) != 0
            }
            Self::Outcome(i, _) => *i == unknown,
            Self::Member { element, list, .. } => [*element, *list].contains(&unknown),
            Self::Among { .. } => true,
        }
    }
}

impl Fact {
    pub fn is_well_formed(&self, f: Symbol, model: &Model) -> bool {
        self.premises
            .iter()
            .all(|it| model.speaks_of(it, f.arity()))
            && match &self.conclusion {
                Statement::Among { arguments, lists } => {
                    arguments.iter().chain(lists).all(|&i| i < f.arity())
                }
                other => model.bounds(other).is_some() && model.speaks_of(other, f.arity() + 1),
            }
    }

    /// How much a reader has to take in.
    pub fn complexity(&self) -> u64 {
        let own = |statement: &Statement| match statement {
            Statement::Natural(row) | Statement::Zero(row) | Statement::NotZero(row) => {
                let squares = row
                    .coefficients()
                    .iter()
                    .map(|a| a.unsigned_abs().saturating_pow(2));
                squares.fold(u64::from(row.offset().abs() > 1), u64::saturating_add)
            }
            Statement::Outcome(..) | Statement::Member { .. } | Statement::Among { .. } => 1,
        };
        self.premises
            .iter()
            .chain([&self.conclusion])
            .map(own)
            .fold(0, u64::saturating_add)
    }
}

const NOTHING: &Size = &Size {
    weight: 0,
    counted: Vec::new(),
    element: None,
};

impl Model {
    pub fn size(&self, constructor: Symbol) -> &Size {
        self.sizes.get(&constructor).unwrap_or(NOTHING)
    }

    pub fn facts(&self, f: Symbol) -> &[Fact] {
        self.lemmas.get(&f).map_or(&[], Vec::as_slice)
    }

    /// The least and the greatest size of these constants.
    pub fn range(&self, constants: &[Symbol]) -> (i64, i64) {
        let sizes = constants.iter().map(|&c| i64::from(self.size(c).weight));
        (sizes.clone().min().unwrap_or(1), sizes.max().unwrap_or(0))
    }

    /// The inequalities "f ≥ 0" that say the same as `statement`, if there are such.
    pub fn bounds(&self, statement: &Statement) -> Option<Vec<Linear>> {
        match statement {
            Statement::Natural(row) => Some(vec![row.clone()]),
            Statement::Zero(row) => Some(vec![row.clone(), row.negative()]),
            Statement::Outcome(i, constants) => {
                let ((least, most), x) = (self.range(constants), Linear::unknown(*i));
                Some(vec![x.shifted(-least), x.negative().shifted(most)])
            }
            Statement::NotZero(_) | Statement::Member { .. } | Statement::Among { .. } => None,
        }
    }

    pub fn demand(&self, pattern: &Term, trs: &Trs) -> Demand {
        let mut demand = Demand {
            least: 0,
            is_exact: false,
            is_sure: pattern.is_var(),
        };
        let Some(c) = pattern.root().filter(|&f| !trs.is_defined(f)) else {
            return demand;
        };
        let size = self.size(c);
        (demand.least, demand.is_exact, demand.is_sure) = (size.weight.into(), true, true);
        for (i, arg) in pattern.args().iter().enumerate() {
            // The size of a term fixes that of an argument only if no other is counted.
            demand.is_sure &= arg.is_var() || size.counted == [i];
            if size.counted.contains(&i) {
                let own = self.demand(arg, trs);
                demand.least += own.least;
                demand.is_exact &= own.is_exact;
                demand.is_sure &= own.is_sure;
            }
        }
        demand
    }

    pub fn is_well_formed(&self, trs: &Trs) -> bool {
        let is_size = |(c, size): (&Symbol, &Size)| {
            let positions = Vec::from_iter(size.counted.iter().copied().chain(size.element));
            !trs.is_defined(*c)
                && size.counted.is_sorted_by(|i, j| i < j)
                && positions.iter().all(|&i| i < c.arity())
                && (size.element).is_none_or(|i| {
                    size.weight == 1 && size.counted.len() == 1 && size.counted[0] != i
                })
        };
        let is_lemma = |(f, facts): (&Symbol, &Vec<Fact>)| {
            trs.is_defined(*f)
                && !self.unfolded.contains(f)
                && facts.iter().all(|it| it.is_well_formed(*f, self))
        };
        let calls = self.unfolded.iter().flat_map(|&f| {
            let called = trs
                .rules_of(f)
                .iter()
                .flat_map(|&i| trs.rules()[i].rhs.symbols());
            called
                .filter(|g| self.unfolded.contains(g))
                .map(move |g| (f, g))
        });
        self.sizes.iter().all(is_size) && self.lemmas.iter().all(is_lemma) && is_acyclic(calls)
    }

    /// Whether `statement` is well formed, and mentions only the first so many unknowns.
    pub fn speaks_of(&self, statement: &Statement, unknowns: usize) -> bool {
        match statement {
            Statement::Natural(row) | Statement::Zero(row) | Statement::NotZero(row) => {
                !row.is_arbitrary() && row.coefficients().len() <= unknowns
            }
            Statement::Outcome(i, constants) => {
                let sizes: OrderedSet<u32> =
                    constants.iter().map(|&c| self.size(c).weight).collect();
                let (least, most) = self.range(constants);
                *i < unknowns && most - least + 1 == sizes.len() as i64
            }
            Statement::Member { element, list, .. } => *element.max(list) < unknowns,
            Statement::Among { .. } => false,
        }
    }
}
