//! Decomposition by sorts. Confluence is persistent (Aoto and Toyama 1997): rules are confluent if they are so on
//! the well-sorted terms of some sorts that all rules respect. A term of one sort meets only the rules of the
//! sorts that can occur in it, so it is enough that each such set of rules is confluent.
//!
//! This includes Toyama's theorem on rules that share no symbol (1987).

use super::SCOPE;
use crate::budget::{Budget, NODE_VISIT};
use crate::cpf::{Below, Cpf, Xml};
use crate::document::{Block, Description, Phrase, phrase};
use crate::problem::{Problem, Scope};
use crate::techniques::{
    Certify, Check, Checked, Construction, Describe, Descriptor, Discovery, Found, MISFIT, Nature,
    Rejection, ensure,
};
use crate::text::{count, join};
use crate::trs::{Map, OrderedMap, OrderedSet, Rule, Sort, Sorts, Symbol, Term, Trs, Var};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

/// The parts may share rules, and so be larger in all than the system, by at most this factor.
const MAX_OVERLAP: usize = 16;

/// The sorts of the arguments of each symbol, followed by that of its result.
#[derive(Clone, Debug)]
pub struct Decomposition(pub(super) OrderedMap<Symbol, Vec<Sort>>);

impl Decomposition {
    /// Calls `agree` with each two sorts that must be equal for `rule` to be well-sorted.
    fn demands(&self, rule: &Rule, agree: &mut impl FnMut(Sort, Sort)) {
        let result = |term: &Term| self.0[&term.root()?].last().copied();
        let mut of_vars: Map<Var, Sort> = Map::default();
        let below = rule.terms().flat_map(Term::subterms).flat_map(|part| {
            let sorts = part.root().map_or(&[][..], |f| &self.0[&f]);
            part.args().iter().zip(sorts.iter().copied())
        });
        for (term, sort) in below.chain(result(&rule.lhs).map(|sort| (&rule.rhs, sort))) {
            let own = term.as_var().map(|x| *of_vars.entry(x).or_insert(sort));
            agree(own.or(result(term)).unwrap_or(sort), sort);
        }
    }

    fn cover(&self, trs: &Trs) -> bool {
        let fits = |f: &Symbol| self.0.get(f).is_some_and(|it| it.len() == f.arity() + 1);
        self.0.len() == trs.signature().len() && trs.signature().iter().all(fits)
    }

    /// For each sort that occurs below no other, the rules that can apply in its terms.
    fn parts(&self, trs: &Trs) -> Result<OrderedSet<Vec<Rule>>, Rejection> {
        ensure(self.cover(trs), MISFIT)?;
        let arcs = self.0.values().flat_map(|sorts| {
            let result = sorts[sorts.len() - 1] as u32;
            sorts.iter().map(move |&sort| (result, sort as u32))
        });
        let graph: DiGraph<(), ()> = DiGraph::from_edges(arcs);
        let mut by_sort = vec![Vec::new(); graph.node_count()];
        for (i, rule) in trs.rules().iter().enumerate() {
            let root = rule.lhs.root().ok_or(MISFIT)?;
            by_sort[self.0[&root][root.arity()]].push(i);
        }
        let (mut is_covered, mut size) = (vec![false; by_sort.len()], 0);
        let mut parts = Vec::new();
        // The components come with the lowest first.
        for component in petgraph::algo::kosaraju_scc(&graph).iter().rev() {
            let top: NodeIndex = component[0];
            if is_covered[top.index()] {
                continue;
            }
            let (mut walk, mut part) = (Dfs::new(&graph, top), Vec::new());
            while let Some(sort) = walk.next(&graph) {
                is_covered[sort.index()] = true;
                part.extend(&by_sort[sort.index()]);
                size += 1 + by_sort[sort.index()].len();
            }
            ensure(
                size <= MAX_OVERLAP * trs.size(),
                "the parts share too many rules",
            )?;
            part.sort_unstable();
            parts.extend(Some(part).filter(|it: &Vec<usize>| !it.is_empty()));
        }
        parts.sort_unstable();
        let rules = |part: Vec<usize>| part.into_iter().map(|i| trs.rules()[i].clone()).collect();
        Ok(parts.into_iter().map(rules).collect())
    }
}

impl Check for Decomposition {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let parts = self.parts(problem.trs())?.into_iter();
        Ok(parts
            .map(|rules| Problem::System(problem.question().with_rules(rules)))
            .collect())
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        let mut are_respected = true;
        ensure(self.cover(problem.trs()), MISFIT)?;
        for rule in problem.rules() {
            self.demands(rule, &mut |a, b| are_respected &= a == b);
        }
        ensure(are_respected, "a rule is not well-sorted")
    }
}

impl Certify for Decomposition {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let Ok(parts) = self.parts(problem.trs()) else {
            return cpf.refuse();
        };
        cpf.element("persistentDecomposition", |cpf| {
            cpf.element("manySortedSignature", |cpf| {
                cpf.each("manySortedFunction", &self.0, |cpf, (&f, sorts)| {
                    let (args, result) = sorts.split_at(f.arity());
                    cpf.symbol(f);
                    for (tag, sorts) in [("args", args), ("result", result)] {
                        cpf.element(tag, |cpf| sorts.iter().for_each(|it| cpf.leaf("sort", it)));
                    }
                });
            });
            cpf.each("component", parts.iter().enumerate(), |cpf, (i, rules)| {
                cpf.rules("trs", rules);
                below(cpf, i);
            });
        });
    }
}

impl Describe for Decomposition {
    fn summary(&self) -> Phrase {
        let sorts: OrderedSet<&Sort> = self.0.values().flatten().collect();
        format!("splits the rules by {}", count(sorts.len(), "sort")).into()
    }

    fn description(&self, _: &Problem) -> Description {
        let declaration = |(&f, sorts): (&Symbol, &Vec<Sort>)| {
            let name = |sort: &Sort| format!("S{}", sort + 1);
            let (args, result) = (&sorts[..f.arity()], name(&sorts[f.arity()]));
            match args {
                [] => phrase![f, format!(" : {result}")],
                _ => phrase![
                    f,
                    format!(" : {} to {result}", join(args.iter().map(name), ", "))
                ],
            }
        };
        Description::titled(
            "Sorts",
            "All rules respect these sorts, so only well-sorted terms count (Aoto, Toyama). Each of those meets the rules of only one of the parts below.",
        )
        .with([Block::Facts(self.0.iter().map(declaration).collect())])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Construction for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("decomposition", Nature::Speculative, SCOPE).keyword(
            "decomposition",
            "For confluence: splitting the rules by the sorts that they respect",
        )
    }

    fn construct(&self, problem: &Problem, budget: &Budget) -> Found {
        budget.spend(problem.trs().size(), 8 * NODE_VISIT)?;
        let sorts = Decomposition(Sorts::of(problem.rules(), &|_| None).0);
        let parts = sorts.parts(problem.trs())?;
        let are_smaller = parts.iter().all(|it| it.len() < problem.rules().len());
        ensure(are_smaller, "all rules can apply in the terms of one sort")?;
        Ok(Discovery::step(sorts))
    }
}
