//! The checker: replays a proof with the definitions in `orders` and `dp`. It sees no encoder,
//! no solver and no cache.

use super::{NodeId, Problem, Proof, ROOT, Reduction, State, Step, Verdict};
use crate::budget::Budget;
use crate::dp::{Component, DpProblem, Graph, Precision, Replacement, Rewriting};
use crate::orders::{Order, Relation, size_change};
use crate::trs::{OrderedMap, Rule, Set, Symbol, Term, Trs, Uncurrying, reverse_strings};

type Checked = Result<(), &'static str>;

const UNFINISHED: &str = "time ran out while checking";

fn ensure(condition: bool, otherwise: &'static str) -> Checked {
    if condition { Ok(()) } else { Err(otherwise) }
}

/// The verdict that `proof` supports for its root problem, or what is wrong with it.
pub fn check(proof: &Proof, budget: &Budget) -> Result<Verdict, &'static str> {
    if let Some(found) = proof.find_loop() {
        ensure(
            found.replays(proof.nodes[ROOT].problem.rewriting()),
            "the loop does not replay",
        )?;
        return Ok(Verdict::No);
    }
    let states = proof.states();
    if states[ROOT] != State::Proved {
        return Ok(Verdict::Maybe);
    }
    let mut pending: Vec<NodeId> = vec![ROOT];
    while let Some(id) = pending.pop() {
        budget.check().map_err(|_| UNFINISHED)?;
        let problem = &proof.nodes[id].problem;
        let (step, children) = proof
            .decisive(id, &states)
            .and_then(|a| a.applied())
            .ok_or("a problem is left open")?;
        let expected = step
            .subproblems(problem)
            .ok_or("a step does not fit its problem")?;
        let present = children
            .iter()
            .filter(|&&child| child > id)
            .map(|&child| &proof.nodes[child].problem);
        ensure(
            present.eq(&expected),
            "a step is followed by the wrong problems",
        )?;
        check_step(step, problem, budget)?;
        pending.extend(children);
    }
    Ok(Verdict::Yes)
}

fn check_step(step: &Step, problem: &Problem, budget: &Budget) -> Checked {
    let trs = &problem.rewriting().trs;
    if problem.dp().is_none() {
        ensure(
            !trs.rules().iter().any(Rule::violates_variable_condition),
            "the variable condition fails",
        )?;
    }
    let graph = |dp| Graph::new(dp, budget).map_err(|_| UNFINISHED);
    match (step, problem.dp()) {
        (Step::DependencyPairs { pairs, .. }, _) => check_pairs(trs, pairs),
        (Step::Graph(_, components), Some(dp)) => check_components(dp, &graph(dp)?, components),
        (Step::ReductionPair(reduction), _) => check_reduction(problem, reduction, false),
        (Step::RuleRemoval(reduction), _) => check_reduction(problem, reduction, true),
        (Step::SizeChange, Some(dp)) => {
            let shrinks =
                size_change::terminates(&dp.pairs, &graph(dp)?, budget).map_err(|_| UNFINISHED)?;
            ensure(shrinks, "some cycle shrinks no argument")
        }
        (Step::Innermost, Some(dp)) => {
            let confluent = trs.is_locally_confluent(budget).map_err(|_| UNFINISHED)?;
            ensure(
                confluent && dp.is_overlay() && !dp.rewriting.is_innermost(),
                "innermost chains do not suffice",
            )
        }
        (Step::Transformation(replacements), Some(dp)) => {
            check_replacements(dp.clone(), replacements, budget)
        }
        (Step::Uncurrying(claimed), _) => ensure(
            Uncurrying::new(trs, claimed.apply).as_ref() == Some(claimed),
            "the uncurrying is wrong",
        ),
        (Step::Reversal(claimed), _) => ensure(
            reverse_strings(trs).as_ref() == Some(claimed),
            "the reversal is wrong",
        ),
        _ => Err("a step does not fit its problem"),
    }
}

fn check_pairs(trs: &Trs, pairs: &OrderedMap<Rule, usize>) -> Checked {
    // One tuple symbol per defined symbol, or the graph would miss edges.
    let mut tuples = crate::trs::Map::default();
    let mut listed: Set<(Symbol, &[Term], Symbol, &[Term])> = Set::default();
    for Rule { lhs, rhs } in pairs.keys() {
        let (f, g) = lhs
            .root()
            .zip(rhs.root())
            .ok_or("a pair has a variable side")?;
        let marked = |h: Symbol| h.is_tuple() && *tuples.entry(h.unmarked()).or_insert(h) == h;
        ensure([f, g].into_iter().all(marked), "a pair is not marked")?;
        listed.insert((f.unmarked(), lhs.args(), g.unmarked(), rhs.args()));
    }
    let covered = |Rule { lhs, rhs }: &Rule| {
        rhs.subterms()
            .all(|call| match lhs.root().zip(call.root()) {
                Some((f, g)) if trs.is_defined(g) => {
                    listed.contains(&(f, lhs.args(), g, call.args())) || lhs.properly_contains(call)
                }
                _ => true,
            })
    };
    ensure(
        trs.rules().iter().all(covered),
        "a dependency pair is missing",
    )
}

/// No edge may lead to an earlier component, or stay inside one that is dropped.
fn check_components(problem: &DpProblem, graph: &Graph, components: &[Component]) -> Checked {
    let mut rank = vec![None; problem.pairs.len()];
    for (i, component) in components.iter().enumerate() {
        for &pair in &component.pairs {
            *rank.get_mut(pair).ok_or("a component names no pair")? = Some(i);
        }
    }
    let rank: Vec<usize> = rank
        .into_iter()
        .collect::<Option<_>>()
        .ok_or("a pair is in no component")?;
    let least = |ranks: &[usize], members: &Vec<u32>| {
        members
            .iter()
            .map(|&i| ranks[i as usize])
            .min()
            .unwrap_or(usize::MAX)
    };
    let of_entries: Vec<usize> = graph
        .entries
        .iter()
        .map(|pairs| least(&rank, pairs))
        .collect();
    let of_exits: Vec<usize> = graph
        .exits
        .iter()
        .map(|entries| least(&of_entries, entries))
        .collect();
    let forward = |(pair, &i): (usize, &usize)| {
        of_exits[graph.exit_of(pair)] >= i + usize::from(!components[i].cyclic)
    };
    ensure(
        rank.iter().enumerate().all(forward),
        "a cycle is not within one component",
    )
}

fn check_reduction(problem: &Problem, reduction: &Reduction, monotone: bool) -> Checked {
    let Reduction {
        order,
        usable,
        removed,
    } = reduction;
    let rewriting = problem.rewriting();
    ensure(order.is_well_formed(), "the order is not a reduction pair")?;
    ensure(
        !monotone || order.is_monotone(),
        "the order is not monotone",
    )?;
    ensure(
        usable
            .iter()
            .all(|rule| rewriting.trs.rules().contains(rule)),
        "a usable rule is no rule",
    )?;
    ensure(
        problem.dp().is_some() || usable.len() == rewriting.trs.rules().len(),
        "a rule is not oriented",
    )?;
    let all = || problem.pairs().iter().chain(usable);
    if let Order::Subterm(projection) = order {
        let projected = |pair: &Rule| {
            [&pair.lhs, &pair.rhs]
                .iter()
                .all(|t| t.root().is_some_and(|f| projection.0.contains_key(&f)))
        };
        ensure(all().all(projected), "a tuple symbol has no projection")?;
    }
    // Chains can be built from the symbols of right sides, so a rule that needs another cannot fire.
    let built: Set<Symbol> = all()
        .filter(|_| monotone)
        .flat_map(|rule| rule.rhs.symbols())
        .collect();
    let is_dead = |rule: &Rule| {
        monotone && problem.dp().is_some() && rule.lhs.symbols().any(|f| !built.contains(&f))
    };
    for rule in all() {
        let required = Relation::of(true, removed.contains(rule) && !is_dead(rule));
        ensure(
            order.orient(rule) >= required,
            "a pair or usable rule does not decrease",
        )?;
        ensure(
            calls_only_usable(rewriting, reduction, &rule.lhs, &rule.rhs),
            "a usable rule is missing",
        )?;
    }
    Ok(())
}

fn calls_only_usable(
    rewriting: &Rewriting,
    reduction: &Reduction,
    lhs: &Term,
    term: &Term,
) -> bool {
    let Some(f) = term.root() else { return true };
    let usable = |rules: &[usize]| {
        rules
            .iter()
            .all(|&i| reduction.usable.contains(&rewriting.trs.rules()[i]))
    };
    let mut regarded = term
        .args()
        .iter()
        .enumerate()
        .filter(|(i, _)| reduction.order.regards(f, *i));
    (usable(rewriting.trs.rules_of(f)) || usable(&rewriting.called_by(lhs, term, Precision::Cap)))
        && regarded.all(|(_, arg)| calls_only_usable(rewriting, reduction, lhs, arg))
}

fn check_replacements(
    mut problem: DpProblem,
    replacements: &[Replacement],
    budget: &Budget,
) -> Checked {
    for replacement @ Replacement { pair, how, by } in replacements {
        let required = problem
            .transformed(pair, how, budget)
            .ok_or("a transformation does not apply")?;
        ensure(
            required
                .iter()
                .all(|new| by.iter().any(|kept| kept.generalises(new))),
            "a transformed pair is missing",
        )?;
        // Later steps rename apart by giving the other term nameless variables.
        ensure(
            by.iter().flat_map(Rule::vars).all(|x| x.name().is_some()),
            "a variable has no name",
        )?;
        problem = problem.replace(replacement);
    }
    Ok(())
}
