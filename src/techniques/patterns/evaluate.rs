//! Innermost evaluation of a term with towers, by lemmas where they apply and by rules otherwise.

use super::lemma::{Lemma, call_var};
use super::tower::{Tower, Towers};
use super::{NonLoop, derive};
use crate::budget::{Budget, Work};
use crate::problem::Question;
use crate::trs::{Position, RewriteStep, Rule, Subst, Term, Trs, matching};

const MAX_STEPS: usize = 40;
const MAX_SIZE: usize = 300;
/// The limit on the last term, which can be huge even after few steps if a context duplicates its hole.
const MAX_LAST_SIZE: usize = 5_000;
/// The work charged for one step, per symbol of the term.
const STEP_PRICE: Work = 300;
/// The work that each lemma adds to `STEP_PRICE`.
const LEMMA_PRICE: Work = 10;

/// One application of a lemma, which stands for a number of steps that depends on n.
pub struct Leap<'a> {
    pub lemma: &'a Lemma,
    /// The values of the lemma's variables before and after the application.
    pub values: [Subst; 2],
    /// The values of its pumped variables for n = 0, and the layers per n that it does not consume.
    pub bases: Subst,
    pub untouched: Subst,
    /// The evaluation of the last recursive call.
    pub last_call: Vec<RewriteStep>,
    pub result: Term,
}

pub enum Move<'a> {
    Step(RewriteStep),
    Leap(Position, Box<Leap<'a>>),
}

pub struct Evaluation<'a> {
    pub rule: &'a Rule,
    pub values: Subst,
    pub towers: Towers,
    pub moves: Vec<Move<'a>>,
    pub start: Term,
    pub term: Term,
}

impl<'a> Evaluation<'a> {
    pub fn new(rule: &'a Rule, values: Subst, towers: Towers) -> Self {
        let Rule {
            lhs: start,
            rhs: term,
            ..
        } = rule.instance(&values);
        Self {
            rule,
            values,
            towers,
            moves: Vec::new(),
            start,
            term,
        }
    }

    pub fn run(
        mut self,
        input: &Question,
        lemmas: &'a [Lemma],
        budget: &Budget,
    ) -> Option<NonLoop> {
        let first_towers = self.towers.clone();
        let mut surplus = None;
        let found = self.evaluate(&mut surplus, input, lemmas, budget);
        if found.is_some() || surplus.is_none() {
            return found;
        }
        let mut again = Self::new(self.rule, self.values, first_towers);
        again.towers.keeping = surplus;
        again.evaluate(&mut None, input, lemmas, budget)
    }

    /// Notes the last `derive::surplus` on the way.
    fn evaluate(
        &mut self,
        surplus: &mut Option<(Tower, usize)>,
        input: &Question,
        lemmas: &'a [Lemma],
        budget: &Budget,
    ) -> Option<NonLoop> {
        while self.moves.len() < MAX_STEPS
            && self.start.size().max(self.term.size()) < MAX_LAST_SIZE
        {
            budget
                .spend(
                    self.term.size(),
                    STEP_PRICE + LEMMA_PRICE * lemmas.len() as Work,
                )
                .ok()?;
            let (term, mut found) = (self.term.clone(), None);
            term.visit(&mut |position, part| {
                if found.is_none() && part.root() == self.start.root() {
                    found = derive::conclude(self, position, input);
                    *surplus = derive::surplus(self, part).or(surplus.take());
                }
            });
            if found.is_some() || term.size() > MAX_SIZE {
                return found;
            }
            let next = self.next(&term, &mut Position::new(), &input.trs, lemmas)?;
            self.term = match &next {
                Move::Step(step) => step.result.clone(),
                Move::Leap(position, leap) => term.replace(position, leap.result.clone()),
            };
            self.moves.push(next);
        }
        None
    }

    fn next(
        &mut self,
        part: &Term,
        at: &mut Position,
        trs: &Trs,
        lemmas: &'a [Lemma],
    ) -> Option<Move<'a>> {
        for (i, arg) in part.args().iter().enumerate() {
            at.push(i);
            if let found @ Some(_) = self.next(arg, at, trs, lemmas) {
                return found;
            }
            at.pop();
        }
        if let Some(leap) = lemmas
            .iter()
            .filter(|lemma| lemma.rule.lhs.root() == part.root())
            .find_map(|lemma| self.leap(lemma, part, trs))
        {
            return Some(Move::Leap(at.clone(), Box::new(leap)));
        }
        RewriteStep::new(&self.term, at.clone(), trs.matching_rule(part)?).map(Move::Step)
    }

    fn leap(&mut self, lemma: &'a Lemma, redex: &Term, trs: &Trs) -> Option<Leap<'a>> {
        let before = matching(&lemma.instance.lhs, redex)?;
        let (mut after, mut bases, mut untouched) =
            (Vec::new(), Subst::default(), Subst::default());
        for pump in &lemma.pumps {
            let (power, base) = self.towers.measure(&pump.context, before.get(pump.var)?)?;
            let left = power.checked_sub(pump.left)?;
            after.push((
                pump.var,
                self.towers
                    .term(&pump.context, left + pump.right, base.clone()),
            ));
            untouched.bind(pump.var, pump.context.around(left, Term::Var(pump.var)));
            bases.bind(pump.var, base);
        }
        let (mut after, mut last_call, mut pattern) =
            (before.with(after), Vec::new(), lemma.instance.rhs.clone());
        if let Some((position, context, power)) = &lemma.surrounding {
            let mut call = Some(after.apply(pattern.at(position)?))
                .filter(|call| !self.towers.occur_in(call))?;
            while let Some((position, rule)) = trs
                .innermost_redex(&call)
                .filter(|_| last_call.len() < MAX_STEPS && call.size() < MAX_SIZE)
            {
                let step = RewriteStep::new(&call, position, rule)?;
                call = step.result.clone();
                last_call.push(step);
            }
            after = before.with([(call_var(), self.towers.term(context, *power, call))]);
            pattern = pattern.replace(position, Term::Var(call_var()));
        }
        Some(Leap {
            lemma,
            result: after.apply(&pattern),
            values: [before, after],
            bases,
            untouched,
            last_call,
        })
    }
}
