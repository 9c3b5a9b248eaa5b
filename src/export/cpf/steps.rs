//! The walk over the proof.

use super::{Cpf, Version, Xml};
use crate::dp::{Component, DpProblem, Replacement, Transformation};
use crate::orders::size_change::SizeChange;
use crate::orders::{Order, Relation};
use crate::proof::{NodeId, Problem, Reduction, Step};
use crate::trs::{OrderedSet, Rule, Uncurrying};

impl Cpf<'_> {
    /// The proof of a node that the checker has accepted.
    pub fn node(&mut self, id: NodeId) {
        let proof = self.proof;
        let problem = &proof.nodes[id].problem;
        let Some((step, children)) = proof
            .decisive(id, &self.states)
            .and_then(|attempt| attempt.applied())
        else {
            return;
        };
        if let (Step::Transformation(replacements), Some(dp)) = (step, problem.dp()) {
            return self.replacements(dp, replacements, children[0]);
        }
        self.text.push('\n');
        self.element(
            if problem.dp().is_some() {
                "dpProof"
            } else {
                "trsTerminationProof"
            },
            |cpf| match step {
                Step::DependencyPairs { pairs, .. } => cpf.then("dpTrans", children, |cpf| {
                    cpf.rules("dps", pairs.keys());
                    cpf.old_flag("markedSymbols", true);
                }),
                Step::Graph(_, components) if components.is_empty() => cpf.empty("pIsEmpty"),
                Step::Graph(_, components) => cpf.components(problem.pairs(), components, children),
                Step::ReductionPair(reduction) => cpf.reduction_pair(problem, reduction, children),
                Step::RuleRemoval(reduction) => cpf.rule_removal(problem, reduction, children),
                Step::SizeChange => cpf.size_change(problem.pairs()),
                Step::Innermost => cpf.then("switchInnermostProc", children, |cpf| {
                    cpf.element("wcrProof", |cpf| {
                        cpf.empty(cpf.renamed("joinableCriticalPairsAuto", "joinAutoNF"))
                    });
                }),
                Step::Uncurrying(uncurrying) => {
                    cpf.then("uncurry", children, |cpf| cpf.uncurrying(uncurrying))
                }
                Step::Reversal(rules) => {
                    cpf.then("stringReversal", children, |cpf| cpf.rules("trs", rules))
                }
                Step::Transformation(_) | Step::Loop(_) => {}
            },
        );
    }

    /// A step's own data, and then the proof of what it leaves.
    fn then(&mut self, tag: &str, children: &[NodeId], data: impl FnOnce(&mut Self)) {
        self.element(tag, |cpf| {
            data(cpf);
            children.iter().for_each(|&child| cpf.node(child));
        });
    }

    fn old_flag(&mut self, tag: &str, value: bool) {
        if self.version == Version::Two {
            self.leaf(tag, value);
        }
    }

    /// CPF 2 lists what remains of `before`, and CPF 3 what is deleted.
    fn change<'r>(
        &mut self,
        tag: &str,
        before: impl IntoIterator<Item = &'r Rule>,
        remains: impl Fn(&Rule) -> bool,
    ) {
        let lists_remaining = self.version == Version::Two;
        self.rules(
            tag,
            before
                .into_iter()
                .filter(|rule| remains(rule) == lists_remaining),
        );
    }

    fn components(&mut self, pairs: &[Rule], components: &[Component], mut children: &[NodeId]) {
        self.element("depGraphProc", |cpf| {
            for component in components {
                let (own, later) = children.split_at(usize::from(component.cyclic));
                children = later;
                cpf.then("component", own, |cpf| {
                    cpf.rules("dps", component.pairs.iter().map(|&i| &pairs[i]));
                    cpf.old_flag("realScc", component.cyclic);
                });
            }
        });
    }

    fn reduction_pair(&mut self, problem: &Problem, reduction: &Reduction, children: &[NodeId]) {
        let is_subterm = matches!(reduction.order, Order::Subterm(_));
        self.then(
            if is_subterm {
                "subtermProc"
            } else {
                "redPairUrProc"
            },
            children,
            |cpf| {
                cpf.order(&reduction.order);
                cpf.change("dps", problem.pairs(), |pair| {
                    !reduction.removed.contains(pair)
                });
                if !is_subterm {
                    cpf.rules("usableRules", &reduction.usable);
                }
            },
        );
    }

    fn rule_removal(&mut self, problem: &Problem, reduction: &Reduction, children: &[NodeId]) {
        let Reduction {
            order,
            usable,
            removed,
        } = reduction;
        let is_dp = problem.dp().is_some();
        self.then(
            if is_dp {
                "monoRedPairUrProc"
            } else {
                "ruleRemoval"
            },
            children,
            |cpf| {
                cpf.order(order);
                if is_dp {
                    cpf.change("dps", problem.pairs(), |pair| !removed.contains(pair));
                }
                // Rules that are not usable go without mention.
                cpf.change("trs", usable, |rule| !removed.contains(rule));
                if is_dp {
                    cpf.rules("usableRules", usable);
                }
            },
        );
    }

    fn size_change(&mut self, pairs: &[Rule]) {
        self.element("sizeChangeProc", |cpf| {
            cpf.empty("subtermCriterion");
            for pair in pairs {
                cpf.element("sizeChangeGraph", |cpf| {
                    cpf.rule(pair);
                    for (i, relation, j) in SizeChange::of(pair).edges() {
                        cpf.element("edge", |cpf| {
                            cpf.leaf("position", i + 1);
                            cpf.leaf("strict", relation == Relation::Strict);
                            cpf.leaf("position", j + 1);
                        });
                    }
                });
            }
        });
    }

    fn replacements(&mut self, problem: &DpProblem, replacements: &[Replacement], child: NodeId) {
        let [replacement @ Replacement { pair, how, by }, later @ ..] = replacements else {
            return self.node(child);
        };
        let tag = match how {
            Transformation::Narrowing(_) => "narrowingProc",
            Transformation::Rewriting(..) => "rewritingProc",
            Transformation::Instantiation => "instantiationProc",
            Transformation::ForwardInstantiation => "forwardInstantiationProc",
        };
        self.nested(&["dpProof", tag], |cpf| {
            cpf.rule(pair);
            match how {
                Transformation::Narrowing(position) => {
                    cpf.positions("positionInTerm", position);
                    cpf.rules("narrowings", by);
                }
                Transformation::Rewriting(position, rule) => {
                    cpf.rewrite_step(position, rule, &by[0].rhs);
                    cpf.rule(&by[0]);
                    cpf.rules("usableRules", &problem.usable_at(pair, position));
                }
                _ => cpf.rules("instantiations", by),
            }
            if *how == Transformation::ForwardInstantiation && problem.rewriting.is_innermost() {
                cpf.rules("usableRules", &problem.usable_at(pair, &[]));
            }
            cpf.replacements(&problem.replace(replacement), later, child);
        });
    }

    fn uncurrying(&mut self, uncurrying: &Uncurrying) {
        self.element("uncurryInformation", |cpf| {
            cpf.symbol(uncurrying.apply);
            cpf.element("uncurriedSymbols", |cpf| {
                for (&f, chain) in &uncurrying.symbols {
                    cpf.element("uncurriedSymbolEntry", |cpf| {
                        cpf.symbol_with_arity(f);
                        chain.iter().for_each(|&g| cpf.symbol(g));
                    });
                }
            });
            cpf.rules("uncurryRules", &uncurrying.steps);
            cpf.rules("etaRules", &uncurrying.eta);
        });
        self.rules("trs", uncurrying.result.iter().collect::<OrderedSet<_>>());
    }
}
