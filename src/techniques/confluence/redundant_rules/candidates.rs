//! The edits that might help with a rule or a critical pair.

use super::{Edit, Link};
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::trs::{Bank, CriticalPair, Position, Reach, Reducts, RewriteStep, Rule, Sequence};
use crate::trs::{Term, Trs, Var};

/// For a conversion or a join, from each end.
const REACH: Reach = Reach {
    steps: 6,
    terms: 150,
};
/// The reducts of a right side that its left side may get a rule to.
const SHORTCUTS: Reach = Reach { steps: 3, terms: 5 };
/// A larger left side is neither generalised nor added.
const MAX_SIZE: usize = 120;

/// The removal of `rule`, if the other rules convert its sides within reach.
pub fn removal(rule: &Rule, trs: &Trs, budget: &Budget) -> Result<Option<Edit>, Stop> {
    budget.spend(trs.size(), 4 * NODE_VISIT)?;
    let others = || trs.rules().iter().filter(|it| *it != rule);
    let forward = Trs::new(others().cloned());
    let sides = [&rule.lhs, &rule.rhs];
    let mut found = forward.join(sides, REACH, budget)?;
    if found.is_none() {
        let reversed = others().map(Rule::reversed);
        let reversed = reversed.filter(|it| !it.violates_variable_condition());
        found = Trs::new(others().cloned().chain(reversed)).join(sides, REACH, budget)?;
    }
    let Some([left, right]) = found else {
        return Ok(None);
    };
    // A step of `right` is walked against its direction.
    let link = |step: &RewriteStep, result: &Term, is_along: bool| {
        let is_own = forward.rules().contains(&step.rule);
        let step = RewriteStep {
            position: step.position.clone(),
            rule: if is_own {
                step.rule.clone()
            } else {
                step.rule.reversed()
            },
            result: result.clone(),
        };
        let is_forward = is_own == is_along;
        Link { step, is_forward }
    };
    let there = left.steps.iter().map(|step| link(step, &step.result, true));
    let back = right.steps.iter().enumerate().rev();
    let back = back.map(|(i, step)| link(step, right.term(i), false));
    Ok(Some(Edit {
        rule: rule.clone(),
        is_added: false,
        links: there.chain(back).collect(),
    }))
}

/// The same steps without the context that they all share.
fn without_context(path: &Sequence) -> Option<Sequence> {
    let mut shared = &path.steps.first()?.position[..];
    for step in &path.steps {
        let same = shared
            .iter()
            .zip(&step.position)
            .take_while(|(i, j)| i == j);
        shared = &shared[..same.count()];
    }
    let mut inner = Sequence::new(path.start.at(shared)?.clone());
    for step in &path.steps {
        inner.extend(step.position[shared.len()..].into(), &step.rule, usize::MAX)?;
    }
    Some(inner)
}

/// The same steps from a term that has a new variable wherever they allow one.
fn generalised(mut path: Sequence) -> Sequence {
    let mut positions: Vec<Position> = Vec::new();
    path.start.visit(&mut |at, _| positions.push(at.into()));
    for (i, at) in positions.iter().enumerate() {
        let fresh = Term::Var(Var::numbered(Bank::Fresh, i));
        let start = path.start.at(at).map(|_| path.start.replace(at, fresh));
        path = start.and_then(|it| path.replayed_from(it)).unwrap_or(path);
    }
    path
}

/// The addition of the most general rule that takes the steps of `path` at once, if they are several.
fn addition(path: &Sequence, trs: &Trs, budget: &Budget) -> Result<Option<Edit>, Stop> {
    let is_fit =
        |it: &Sequence| it.steps.len() > 1 && it.start.size().max(it.end().size()) <= MAX_SIZE;
    let Some(path) = without_context(path).filter(is_fit) else {
        return Ok(None);
    };
    budget.spend(path.start.size() * (4 + path.steps.len()), 8 * NODE_VISIT)?;
    let path = generalised(path);
    let numbered = Rule::new(path.start.clone(), path.start.clone()).numbered(Bank::Subject);
    let start = trs.name_vars(numbered.lhs.vars()).apply(&numbered.lhs);
    let edit = |path: Sequence| Edit {
        rule: Rule::new(path.start.clone(), path.end().clone()),
        is_added: true,
        links: Vec::from_iter(path.steps.into_iter().map(|step| Link {
            step,
            is_forward: true,
        })),
    };
    let is_new = |edit: &Edit| {
        edit.rule.lhs != edit.rule.rhs && trs.rules().iter().all(|it| !it.generalises(&edit.rule))
    };
    Ok(path.replayed_from(start).map(edit).filter(is_new))
}

fn additions(paths: Vec<Sequence>, trs: &Trs, budget: &Budget) -> Result<Vec<Edit>, Stop> {
    let all = paths
        .iter()
        .map(|path| addition(path, trs, budget).transpose());
    all.flatten().collect()
}

fn path_between(
    from: &Term,
    to: &Term,
    trs: &Trs,
    budget: &Budget,
) -> Result<Option<Sequence>, Stop> {
    let found = Reducts::new(from, trs, REACH).find(budget, |it| Ok((it == to).then_some(())))?;
    Ok(found.map(|(path, ())| path))
}

/// Rules that go on after `rule`, and the rule that undoes it.
pub fn for_rule(rule: &Rule, trs: &Trs, budget: &Budget) -> Result<Vec<Edit>, Stop> {
    let reducts = Reducts::of(&rule.rhs, trs, SHORTCUTS, budget)?;
    let first = RewriteStep::new(&rule.lhs, Position::new(), rule);
    let shortcut = |index| Sequence {
        start: rule.lhs.clone(),
        steps: first
            .iter()
            .cloned()
            .chain(reducts.path_to(index).steps)
            .collect(),
    };
    let mut paths = Vec::from_iter((1..reducts.len()).take(SHORTCUTS.terms).map(shortcut));
    paths.extend(path_between(&rule.rhs, &rule.lhs, trs, budget)?);
    additions(paths, trs, budget)
}

/// Rules that take a side of `pair` to the other, or to a common reduct.
pub fn for_pair(pair: &CriticalPair, trs: &Trs, budget: &Budget) -> Result<Vec<Edit>, Stop> {
    let [inner, outer] = pair.sides();
    let Some(join) = trs.join([inner, outer], REACH, budget)? else {
        return Ok(Vec::new());
    };
    let mut paths = Vec::from(join);
    paths.extend(path_between(inner, outer, trs, budget)?);
    paths.extend(path_between(outer, inner, trs, budget)?);
    additions(paths, trs, budget)
}

/// Rules for the left sides that `permutations` make of that of `rule`. Each of those must undo itself.
pub fn variants(
    rule: &Rule,
    permutations: &Trs,
    trs: &Trs,
    budget: &Budget,
) -> Result<Vec<Edit>, Stop> {
    let mut paths = Vec::new();
    for side in Reducts::of(&rule.lhs, permutations, SHORTCUTS, budget)?.terms() {
        let mut path = path_between(side, &rule.lhs, permutations, budget)?;
        let is_extended = path
            .as_mut()
            .and_then(|it| it.extend(Position::new(), rule, usize::MAX));
        paths.extend(is_extended.and(path));
    }
    additions(paths, trs, budget)
}
