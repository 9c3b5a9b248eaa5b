//! Reads a DP problem as a program: its data types, its recursive functions and its auxiliary ones.

use super::Counting;
use crate::budget::{Budget, NODE_VISIT};
use crate::problem::DpProblem;
use crate::techniques::lemmas::Stated;
use crate::techniques::lemmas::evaluation::{reachable, rules_of};
use crate::techniques::lemmas::model::{Model, Size, is_acyclic};
use crate::techniques::lemmas::rounds::{Measures, roots};
use crate::techniques::{Miss, ensure};
use crate::trs::{Map, OrderedMap, OrderedSet, Rule, Set, Sort, Sorts, Symbol, Term, Trs, Var};

const MAX_PAIRS: usize = 40;
const MAX_FUNCTIONS: usize = 40;
const MAX_SIZE: usize = 4_000;
const TOO_LARGE: &str = "the program is too large";

pub struct Program<'a> {
    pub trs: &'a Trs,
    pub sorts: Sorts,
    constructors: OrderedMap<Sort, Vec<Symbol>>,
    /// For each constructor, the arguments that can hold a value of its own sort.
    pub recursive: Map<Symbol, Vec<usize>>,
    /// With sizes, and with an empty lemma for each function that is not unfolded.
    pub model: Model,
    /// With an empty measure for enough symbols to cut every cycle.
    pub measures: Measures,
}

/// The arguments of tuple symbols that cannot decide which pair comes next, such as accumulators.
fn ignored(pairs: &[Rule]) -> OrderedSet<(Symbol, usize)> {
    fn arguments(side: &Term) -> impl Iterator<Item = ((Symbol, usize), &Term)> {
        let args = side.args().iter().enumerate();
        args.filter_map(move |(i, arg)| Some(((side.root()?, i), arg)))
    }
    let sides = pairs.iter().flat_map(|pair| [&pair.lhs, &pair.rhs]);
    let mut ignored: OrderedSet<_> = sides.flat_map(arguments).map(|(place, _)| place).collect();
    loop {
        let before = ignored.len();
        for Rule { lhs, rhs, .. } in pairs {
            let regarded = arguments(rhs).filter(|(place, _)| !ignored.contains(place));
            let mut needed: Set<Var> = regarded.flat_map(|(_, arg)| arg.vars()).collect();
            let mut seen = Set::default();
            needed.extend(lhs.vars().filter(|&x| !seen.insert(x)));
            for (place, arg) in arguments(lhs) {
                if arg.as_var().is_none_or(|x| needed.contains(&x)) {
                    ignored.shift_remove(&place);
                }
            }
        }
        if ignored.len() == before {
            return ignored;
        }
    }
}

impl<'a> Program<'a> {
    pub fn new(
        problem: &'a DpProblem,
        counting: Counting,
        stated: &[Stated],
        budget: &Budget,
    ) -> Result<Self, Miss> {
        let (trs, pairs) = (problem.trs(), &problem.pairs[..]);
        let size = |rules: &mut dyn Iterator<Item = &Rule>| {
            rules.map(Rule::size).fold(0, usize::saturating_add)
        };
        ensure(
            pairs.len() <= MAX_PAIRS && size(&mut pairs.iter()) <= MAX_SIZE,
            TOO_LARGE,
        )?;
        let ignored = ignored(pairs);
        let regarded = pairs.iter().flat_map(|Rule { rhs, .. }| {
            let is_regarded = |i: usize| rhs.root().is_some_and(|f| !ignored.contains(&(f, i)));
            rhs.args()
                .iter()
                .enumerate()
                .filter(move |(i, _)| is_regarded(*i))
        });
        let called = regarded.flat_map(|(_, arg)| arg.symbols());
        let functions = reachable(called.chain(stated.iter().map(|it| it.function)), trs);
        let rules = Vec::from_iter(rules_of(&functions, trs).chain(pairs));
        let total = size(&mut rules.iter().copied());
        ensure(
            functions.len() <= MAX_FUNCTIONS && total <= MAX_SIZE,
            TOO_LARGE,
        )?;
        budget.spend(total, 10 * NODE_VISIT)?;
        let patterns = rules.iter().flat_map(|rule| rule.lhs.args());
        let matched: Set<Symbol> = patterns.flat_map(Term::symbols).collect();
        ensure(
            !matched.iter().any(|f| functions.contains(f)),
            "a left side matches on a function, as no program does",
        )?;
        // A selector such as `if`, and a constant such as `error`, would otherwise join the sorts of their uses.
        let polymorphic = |f: Symbol| match trs.is_defined(f) {
            true => trs
                .selector(f)
                .filter(|_| stated.iter().all(|it| it.function != f)),
            false => (f.arity() == 0 && !matched.contains(&f)).then(Vec::new),
        };
        let sorts = Sorts::of(rules.iter().copied(), &polymorphic);
        let tuples: OrderedSet<Symbol> = pairs
            .iter()
            .filter_map(roots)
            .flat_map(<[_; 2]>::from)
            .collect();
        let mut constructors: OrderedMap<Sort, Vec<Symbol>> = OrderedMap::default();
        for c in sorts
            .symbols()
            .filter(|c| !trs.is_defined(*c) && !tuples.contains(c))
        {
            constructors
                .entry(sorts.result(c).unwrap_or_default())
                .or_default()
                .push(c);
        }
        let (recursive, model, measures) = Default::default();
        let mut program = Self {
            trs,
            sorts,
            constructors,
            recursive,
            model,
            measures,
        };
        let all = program.constructors.values().flatten();
        budget.spend(all.clone().count().pow(2), NODE_VISIT)?;
        program.recursive = all.map(|&c| (c, program.find_recursive(c))).collect();
        program.model.sizes = program.sizes(counting);
        ensure(
            counting == Counting::Nodes || program.model.sizes != program.sizes(Counting::Nodes),
            "no data structure has contents",
        )?;
        let calls = rules_of(&functions, trs).flat_map(|rule| {
            let called = rule.rhs.symbols().filter(|g| functions.contains(g));
            called.filter_map(|g| Some((rule.lhs.root()?, g)))
        });
        let own = stated.iter().map(|it| (it.function, it.function));
        program.model.unfolded = program.auxiliary(&functions, calls.chain(own).collect());
        let recursive = functions.difference(&program.model.unfolded);
        program.model.lemmas = recursive.map(|&f| (f, Vec::new())).collect();
        let passed = program.auxiliary(&tuples, pairs.iter().filter_map(roots).collect());
        let functions = tuples
            .difference(&passed)
            .map(|&f| (f, Vec::new()))
            .collect();
        program.measures = Measures { functions, ignored };
        Ok(program)
    }

    /// A maximal set of `symbols` without a cycle of `calls`. It prefers those that branch on a test.
    fn auxiliary(
        &self,
        symbols: &OrderedSet<Symbol>,
        calls: OrderedSet<(Symbol, Symbol)>,
    ) -> OrderedSet<Symbol> {
        let (mut candidates, mut chosen) = (symbols.clone(), OrderedSet::default());
        candidates.sort_by_cached_key(|&f| {
            let branches = self
                .sorts
                .arguments(f)
                .iter()
                .any(|&it| self.is_enumeration(it));
            std::cmp::Reverse((branches, f.arity()))
        });
        for f in candidates {
            chosen.insert(f);
            if !is_acyclic(
                calls
                    .iter()
                    .copied()
                    .filter(|(f, g)| chosen.contains(f) && chosen.contains(g)),
            ) {
                chosen.pop();
            }
        }
        chosen
    }

    pub fn constructors(&self, sort: Sort) -> &[Symbol] {
        self.constructors.get(&sort).map_or(&[], Vec::as_slice)
    }

    /// Whether the sort has constants, such as `true` and `false`, and nothing else.
    pub fn is_enumeration(&self, sort: Sort) -> bool {
        let all = self.constructors(sort);
        !all.is_empty() && all.iter().all(|c| c.arity() == 0)
    }

    /// Whether values of the sort have sizes that are worth adding up.
    pub fn is_numeric(&self, sort: Sort) -> bool {
        self.constructors(sort).iter().any(|c| c.arity() > 0)
    }

    fn find_recursive(&self, c: Symbol) -> Vec<usize> {
        let leads_back = |&i: &usize| {
            let (mut inside, mut done) = (OrderedSet::from_iter([self.sorts.arguments(c)[i]]), 0);
            while let Some(&sort) = inside.get_index(done) {
                inside.extend(
                    self.constructors(sort)
                        .iter()
                        .flat_map(|&d| self.sorts.arguments(d)),
                );
                done += 1;
            }
            self.sorts
                .result(c)
                .is_some_and(|own| inside.contains(&own))
        };
        (0..c.arity()).filter(leads_back).collect()
    }

    /// The constants of an enumeration count from 1, so that a stuck test is none of them.
    fn sizes(&self, counting: Counting) -> OrderedMap<Symbol, Size> {
        let mut sizes = OrderedMap::default();
        for (&sort, all) in &self.constructors {
            for (&c, number) in all.iter().zip(1..) {
                let recursive = &self.recursive[&c];
                let holds_data = |i: &usize| self.is_numeric(self.sorts.arguments(c)[*i]);
                let counted = match counting {
                    Counting::Nodes if !recursive.is_empty() => recursive.clone(),
                    Counting::Nodes
                        if all.len() > 1 && all.iter().any(|d| !self.recursive[d].is_empty()) =>
                    {
                        Vec::new()
                    }
                    _ => (0..c.arity()).filter(holds_data).collect(),
                };
                let weight = match () {
                    _ if self.is_enumeration(sort) => number,
                    _ => u32::from(c.arity() > 0 && (all.len() > 1 || !recursive.is_empty())),
                };
                let is_list = recursive.len() == 1 && counted == *recursive;
                let element = (0..c.arity()).find(|i| is_list && !counted.contains(i));
                sizes.insert(
                    c,
                    Size {
                        weight,
                        counted,
                        element,
                    },
                );
            }
        }
        sizes
    }

    /// The sort of the elements, if `sort` is one of lists.
    pub fn elements(&self, sort: Sort) -> Option<Sort> {
        let element = |&c: &Symbol| Some(self.sorts.arguments(c)[self.model.size(c).element?]);
        self.constructors(sort).iter().find_map(element)
    }
}
