//! One run of a program: leftmost outermost steps for an outermost question, and otherwise leftmost innermost
//! steps at active positions. A condition is evaluated in the place of its redex, and its steps are taken back
//! once it has a value.

use super::Loop;
use crate::budget::{Budget, Stop, Work};
use crate::problem::{Question, Setting};
use crate::stack;
use crate::trs::{
    Position, RewriteStep, Rule, Sequence, Set, Subst, Term, matching, matching_from, unify,
};

const MAX_STEPS: usize = 400;
const MAX_SIZE: usize = 300;
/// How deeply the evaluation of a condition may lead to that of another.
const MAX_NESTING: usize = 30;
/// A run ends after this many recurrences that fail the check, since later ones mostly fail alike.
const MAX_REJECTIONS: usize = 2;
const MAX_DEMANDS: usize = 16;
const STEP_PRICE: Work = 1_200;
const SYMBOL_PRICE: Work = 25;
/// The check of a recurrence, for each step of it.
const CHECK_PRICE: Work = 5_000;

/// Why a run does not reach a normal form.
enum End {
    Loops(Box<Loop>),
    Limit,
    Stopped(Stop),
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// A redex whose evaluation is going on, since all later steps are at or below its position.
struct Call {
    redex: Term,
    position: Position,
    step: usize,
}

pub struct Run<'a> {
    input: &'a Question,
    budget: &'a Budget,
    /// Which rule to take at each of the first forks.
    choices: &'a [usize],
    steps: Sequence,
    calls: Vec<Call>,
    /// The terms that left sides match, but whose conditions all failed.
    stuck: Set<Term>,
    taken: usize,
    rejections: usize,
    /// The instantiations of the input that would let the run go on where it was first stuck.
    pub demands: Vec<Subst>,
    /// For each redex at which the run had a choice, the number of rules.
    pub forks: Vec<usize>,
}

impl<'a> Run<'a> {
    /// `call` must not use `Bank::Partner` or `Bank::Fresh`, or the variables of the rules.
    pub fn new(call: &Term, choices: &'a [usize], input: &'a Question, budget: &'a Budget) -> Self {
        Self {
            input,
            budget,
            choices,
            steps: Sequence::new(call.clone()),
            calls: Vec::new(),
            stuck: Set::default(),
            taken: 0,
            rejections: 0,
            demands: Vec::new(),
            forks: Vec::new(),
        }
    }

    pub fn find_loop(&mut self) -> Result<Option<Loop>, Stop> {
        match self.evaluate(&[], 0) {
            Ok(_) | Err(End::Limit) => Ok(None),
            Err(End::Loops(found)) => Ok(Some(*found)),
            Err(End::Stopped(stop)) => Err(stop),
        }
    }

    /// Rewrites the subterm at `floor` to a normal form.
    fn evaluate(&mut self, floor: &[usize], nesting: usize) -> Result<Term, End> {
        loop {
            let (whole, mut at) = (self.steps.end().clone(), floor.to_vec());
            self.taken += 1;
            if self.taken > MAX_STEPS || whole.size() > MAX_SIZE {
                return Err(End::Limit);
            }
            let visited = (whole.size() + self.calls.len()) as Work;
            self.budget.spend(1, STEP_PRICE + visited * SYMBOL_PRICE)?;
            let part = whole.at(floor).ok_or(End::Limit)?;
            let Some(redex) = self.next_redex(part, &mut at) else {
                return Ok(part.clone());
            };
            self.enter(redex, &at)?;
            match self.contract(redex, &at, nesting)? {
                Some((rule, contractum)) => self.step(&at, rule.clone(), contractum),
                None => {
                    self.calls.pop();
                    self.stuck.insert(redex.clone());
                }
            }
        }
    }

    fn step(&mut self, at: &[usize], rule: Rule, contractum: Term) {
        self.steps.steps.push(RewriteStep {
            result: self.steps.end().replace(at, contractum),
            position: at.to_vec(),
            rule,
        });
    }

    /// The rules that match `term`. One with an extra variable has no result that a program would compute.
    fn rules_for(&self, term: &Term) -> impl Iterator<Item = (&'a Rule, Subst)> {
        let trs = &*self.input.trs;
        let own = term.root().map_or(&[][..], |f| trs.rules_of(f));
        let rules = own.iter().map(|&i| &trs.rules()[i]);
        rules
            .filter_map(|rule| Some((rule, matching(&rule.lhs, term)?)))
            .filter(|(rule, _)| trs.violation().is_none() || rule.extra_var().is_none())
    }

    /// Extends `at` to the position of the redex.
    fn next_redex<'t>(&mut self, term: &'t Term, at: &mut Position) -> Option<&'t Term> {
        let (f, is_lazy) = (term.root()?, *self.input.setting() == Setting::Outermost);
        let is_redex =
            |run: &Self| run.rules_for(term).next().is_some() && !run.stuck.contains(term);
        if is_lazy && is_redex(self) {
            return Some(term);
        }
        for (i, arg) in term.args().iter().enumerate() {
            at.push(i);
            if self.input.is_active(f, i)
                && let found @ Some(_) = self.next_redex(arg, at)
            {
                return found;
            }
            at.pop();
        }
        if !is_lazy && is_redex(self) {
            return Some(term);
        }
        // A part of the input counts as a value, even if some rule rewrites an instance of it.
        let is_open_call = !term.is_ground() && self.input.trs.is_defined(f);
        if self.demands.is_empty() && is_open_call && !self.steps.start.properly_contains(term) {
            let unifiers = self.input.trs.unifiers(term);
            unifiers.for_each(|(_, sigma)| self.demand(term, sigma));
        }
        None
    }

    fn demand(&mut self, term: &Term, sigma: Subst) {
        let instantiates = || matching(&sigma.apply(term), term).is_none();
        if self.demands.len() < MAX_DEMANDS && sigma.apply(term).size() < MAX_SIZE && instantiates()
        {
            self.demands.push(sigma);
        }
    }

    /// Notes the call, unless it is an instance of one that is going on.
    fn enter(&mut self, redex: &Term, at: &[usize]) -> Result<(), End> {
        let has_returned = |call: &mut Call| !at.starts_with(&call.position);
        while self.calls.pop_if(has_returned).is_some() {}
        let is_repeated = |call: &&Call| {
            call.redex.root() == redex.root() && matching(&call.redex, redex).is_some()
        };
        if let Some(call) = self.calls.iter().rfind(is_repeated) {
            let steps = &self.steps.steps[call.step..];
            self.budget.spend(steps.len(), CHECK_PRICE)?;
            let loop_of = |steps: Vec<&RewriteStep>| call.loop_to(at, steps, self.input);
            let found = loop_of(needed(steps, at)).or_else(|| loop_of(steps.iter().collect()));
            self.rejections += 1;
            match found {
                Some(found) => return Err(End::Loops(Box::new(found))),
                None if self.rejections == MAX_REJECTIONS => return Err(End::Limit),
                None => {}
            }
        }
        self.calls.push(Call {
            redex: redex.clone(),
            position: at.to_vec(),
            step: self.steps.steps.len(),
        });
        Ok(())
    }

    /// The first rule whose conditions hold, with its result.
    fn contract(
        &mut self,
        redex: &Term,
        at: &[usize],
        nesting: usize,
    ) -> Result<Option<(&'a Rule, Term)>, End> {
        let mut rules: Vec<_> = self.rules_for(redex).collect();
        // Conditional rules for one call mostly exclude each other, so they are no choice.
        if rules.len() > 1 && rules.iter().any(|(rule, _)| rule.conditions().is_empty()) {
            let choice = self
                .choices
                .get(self.forks.len())
                .map_or(0, |&it| it % rules.len());
            self.forks.push(rules.len());
            rules.rotate_left(choice);
        }
        for (rule, sigma) in rules {
            if let Some(sigma) = self.satisfy(rule, sigma, at, nesting)? {
                return Ok(Some((rule, sigma.apply(&rule.rhs))));
            }
        }
        Ok(None)
    }

    fn satisfy(
        &mut self,
        rule: &Rule,
        mut sigma: Subst,
        at: &[usize],
        nesting: usize,
    ) -> Result<Option<Subst>, End> {
        for (i, (term, pattern)) in rule.oriented_conditions().iter().enumerate() {
            if nesting == MAX_NESTING || stack::is_nearly_full() {
                return Err(End::Limit);
            }
            self.budget.spend(rule.size(), 10 * SYMBOL_PRICE)?;
            let (steps, calls) = (self.steps.steps.len(), self.calls.len());
            let descent = self.input.descent(rule, i).ok_or(End::Limit)?;
            self.step(at, descent, sigma.apply(term));
            let value = self.evaluate(at, nesting + 1)?;
            self.steps.steps.truncate(steps);
            self.calls.truncate(calls);
            let fits = |term: &Term| matching_from(sigma.clone(), pattern, term);
            match fits(&value).or_else(|| fits(&sigma.apply(term))) {
                Some(extended) => sigma = extended,
                None => {
                    let wanted = sigma.apply(pattern);
                    if let Some(unifier) = unify(&value, &wanted) {
                        self.demand(&self.steps.start.clone(), unifier);
                    }
                    return Ok(None);
                }
            }
        }
        Ok(Some(sigma))
    }
}

/// The steps without those that are parallel to `end` and to all later steps that are kept.
fn needed<'a>(steps: &'a [RewriteStep], end: &[usize]) -> Vec<&'a RewriteStep> {
    let mut kept: Vec<&RewriteStep> = Vec::new();
    for step in steps.iter().rev() {
        let meets = |at: &[usize]| at.starts_with(&step.position) || step.position.starts_with(at);
        if meets(end) || kept.iter().any(|later| meets(&later.position)) {
            kept.push(step);
        }
    }
    kept.reverse();
    kept
}

impl Call {
    /// The loop that takes these steps from this call to its instance at `end`, if it passes the check.
    fn loop_to(&self, end: &[usize], steps: Vec<&RewriteStep>, input: &Question) -> Option<Loop> {
        let (names, depth) = (input.trs.name_vars(self.redex.vars()), self.position.len());
        let mut round = Sequence::new(names.apply(&self.redex));
        for step in steps {
            let (position, contractum) = (&step.position[depth..], step.result.at(&step.position)?);
            round.end().at(position)?;
            round.steps.push(RewriteStep {
                result: round.end().replace(position, names.apply(contractum)),
                position: position.to_vec(),
                rule: step.rule.clone(),
            });
        }
        Loop::checked(round, end[depth..].to_vec(), input)
    }
}
