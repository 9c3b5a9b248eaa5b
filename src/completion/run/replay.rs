//! Turns the facts that a result needs into lemmas, by replaying their steps on terms.

use super::flat::position;
use super::{Fact, FactId, Origin, Run, Step};
use crate::budget::{Budget, NODE_BYTES, NODE_VISIT, Stop, afford};
use crate::completion::history::Link;
use crate::completion::{Conversion, History, Inference, Lemma};
use crate::trs::{Bank, Map, Rule, Subst, Term, Var, unify};

/// The steps that a run has noted always apply. If they did not, the run would only lose its result.
const ASTRAY: Stop = Stop::TooLarge;

pub struct Replay<'a> {
    run: &'a Run<'a>,
    pub history: History,
    /// The statement of each fact, and whether both have the same direction.
    statements: Map<FactId, (usize, bool)>,
    nodes: usize,
}

impl Fact {
    fn premises(&self) -> impl Iterator<Item = FactId> {
        let parents = match self.origin {
            Origin::Input(_) => [None, None],
            Origin::Overlap { outer, inner, .. } => [Some(outer), Some(inner)],
            Origin::Simplify(it) | Origin::Collapse(it) | Origin::Compose(it) => [Some(it), None],
        };
        let rules = self.steps.iter().flatten().map(|step| step.rule);
        parents.into_iter().flatten().chain(rules)
    }
}

impl Run<'_> {
    /// Whether the rules take both sides of `goal` to one normal form.
    pub fn joins(&mut self, goal: &Rule) -> bool {
        self.sides = self.signature.flatten(goal);
        self.normalise() == Ok(false)
    }

    /// The conversion of `goal`, right after `joins` has held for it.
    pub fn conversion(&self, goal: &Rule, budget: &Budget) -> Result<(History, Conversion), Stop> {
        let rules = Vec::from_iter(self.steps.iter().flatten().map(|step| step.rule));
        let mut replay = Replay::deriving(self, &rules, &[], budget)?;
        let mut paths = [goal.lhs.clone(), goal.rhs.clone()].map(Conversion::new);
        for (path, steps) in paths.iter_mut().zip(&self.steps) {
            replay.follow(path, steps, budget)?;
        }
        let before_last =
            |path: &Conversion| Some(path.term(path.links.len().checked_sub(1)?).clone());
        while before_last(&paths[0]).is_some_and(|it| Some(it) == before_last(&paths[1])) {
            paths.iter_mut().for_each(|path| _ = path.links.pop());
        }
        let [left, right] = paths;
        Ok((replay.history, left.then(right.reversed())))
    }
}

impl<'a> Replay<'a> {
    /// Derives `used` and `rules`. Each of `rules` gets a lemma of its own, even if it is an input equation.
    pub fn deriving(
        run: &'a Run<'a>,
        used: &[FactId],
        rules: &[FactId],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut is_rule = vec![false; run.facts.len()];
        rules.iter().for_each(|&fact| is_rule[fact as usize] = true);
        let mut is_needed = is_rule.clone();
        used.iter()
            .for_each(|&fact| is_needed[fact as usize] = true);
        for (i, fact) in run.facts.iter().enumerate().rev() {
            if is_needed[i] {
                fact.premises().for_each(|it| is_needed[it as usize] = true);
            }
        }
        let mut replay = Self {
            run,
            history: History::new(run.inputs),
            statements: Map::default(),
            nodes: 0,
        };
        for (i, fact) in run.facts.iter().enumerate().filter(|it| is_needed[it.0]) {
            let statement = replay.derive(fact, is_rule[i], budget)?;
            replay.statements.insert(i as FactId, statement);
        }
        Ok(replay)
    }

    /// The number of a fact that was derived.
    pub fn number(&self, fact: FactId) -> usize {
        self.statements[&fact].0
    }

    fn directed(&self, (statement, is_forward): (usize, bool)) -> Rule {
        let rule = self.history.statement(statement);
        if is_forward {
            rule.clone()
        } else {
            rule.reversed()
        }
    }

    fn derive(
        &mut self,
        fact: &Fact,
        is_rule: bool,
        budget: &Budget,
    ) -> Result<(usize, bool), Stop> {
        let is_unchanged = fact.steps.iter().all(Vec::is_empty);
        let (source, inference): (_, fn(usize) -> Inference) = match fact.origin {
            Origin::Overlap { outer, inner, at } => {
                let [outer, inner] = [outer, inner].map(|it| self.statements[&it]);
                let pair = self
                    .critical_pair(outer, inner, at as usize)
                    .ok_or(ASTRAY)?;
                let (outer, inner) = (outer.0, inner.0);
                return self.lemma(fact, pair, Inference::Deduce { outer, inner }, budget);
            }
            Origin::Input(i) => ((i as usize, true), Inference::Simplify),
            Origin::Simplify(old) => (self.statements[&old], Inference::Simplify),
            Origin::Collapse(old) => (self.statements[&old], Inference::Collapse),
            Origin::Compose(old) => (self.statements[&old], Inference::Compose),
        };
        if is_unchanged && !is_rule {
            return Ok((source.0, source.1 != fact.is_reversed));
        }
        let Rule { lhs, rhs, .. } = self.directed(source);
        let step = Conversion {
            start: lhs,
            links: vec![link(source, Vec::new(), rhs)],
        };
        let inference = if is_unchanged {
            Inference::Orient
        } else {
            inference
        };
        self.lemma(fact, step, inference(source.0), budget)
    }

    /// From the result of the inner step, over the peak, to the result of the step at the root.
    fn critical_pair(
        &self,
        outer: (usize, bool),
        inner: (usize, bool),
        at: usize,
    ) -> Option<Conversion> {
        let above = self.directed(outer).numbered(Bank::Subject);
        let below = self.directed(inner).numbered(Bank::Partner);
        let position = position(&above.lhs, at)?;
        let sigma = unify(above.lhs.at(&position)?, &below.lhs)?;
        let start = above.lhs.replace(&position, below.rhs);
        let links = vec![
            link((inner.0, !inner.1), position, above.lhs),
            link(outer, Vec::new(), above.rhs),
        ];
        Some(Conversion { start, links }.instance(&sigma))
    }

    /// Adds the lemma for `fact`, whose origin has the conversion `middle`.
    fn lemma(
        &mut self,
        fact: &Fact,
        middle: Conversion,
        inference: Inference,
        budget: &Budget,
    ) -> Result<(usize, bool), Stop> {
        let mut left = Conversion::new(middle.start.clone());
        let mut right = Conversion::new(middle.end().clone());
        self.follow(&mut left, &fact.steps[0], budget)?;
        self.follow(&mut right, &fact.steps[1], budget)?;
        let mut conversion = left.reversed().then(middle).then(right);
        if fact.is_reversed {
            conversion = conversion.reversed();
        }
        if matches!(inference, Inference::Deduce { .. }) {
            conversion = conversion.instance(&self.naming(&conversion));
        }
        self.history.lemmas.push(Lemma {
            statement: Rule::new(conversion.start.clone(), conversion.end().clone()),
            inference,
            conversion,
        });
        Ok((self.history.len() - 1, true))
    }

    /// Names the variables of both ends first.
    fn naming(&self, conversion: &Conversion) -> Subst {
        let between = conversion.links.iter().map(|link| &link.result);
        let terms = [&conversion.start, conversion.end()]
            .into_iter()
            .chain(between);
        let vars: Vec<Var> = terms.flat_map(Term::var_set).collect();
        self.run.signature.trs().name_vars(vars.into_iter())
    }

    fn follow(
        &mut self,
        path: &mut Conversion,
        steps: &[Step],
        budget: &Budget,
    ) -> Result<(), Stop> {
        for step in steps {
            let (term, source) = (path.end(), self.statements[&step.rule]);
            self.nodes += 2 * term.size();
            afford(self.nodes, NODE_BYTES)?;
            budget.spend(term.size(), 3 * NODE_VISIT)?;
            let position = position(term, step.at as usize).ok_or(ASTRAY)?;
            let result = self
                .directed(source)
                .rewrite(term, &position)
                .ok_or(ASTRAY)?;
            path.links.push(link(source, position, result));
        }
        Ok(())
    }
}

fn link((statement, is_forward): (usize, bool), position: Vec<usize>, result: Term) -> Link {
    Link {
        statement,
        is_forward,
        position,
        result,
    }
}
