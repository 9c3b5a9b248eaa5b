//! Writes out the induction for each lemma, and each round with the facts that make the measure fall.

use super::MeasureWithLemmas;
use super::claim::Claim;
use super::evaluation::Evaluator;
use super::induction::{Case, cases};
use super::paths::{Path, Reason, Value};
use super::rounds::{Round, State};
use super::support::needed;
use super::wording::Wording;
use crate::budget::{Budget, MILLISECOND, Stop, Work};
use crate::document::{Expr, Judgement, Passage, Phrase, Sign, phrase};
use crate::problem::Problem;
use crate::techniques::names::Names;
use crate::trs::{Rule, Set, Symbol, Term, Trs, Var};

/// Finding the facts that each case needs takes longer than checking it, and has this limit.
const WORK: Work = 1_000 * MILLISECOND;

/// Narrates what is shown on one path.
struct Narration<'a> {
    step: &'a MeasureWithLemmas,
    path: &'a Path,
    names: Names<'a>,
    /// The function whose lemma is being proved.
    subject: Option<Symbol>,
    budget: &'a Budget,
}

impl<'a> Narration<'a> {
    fn new(
        step: &'a MeasureWithLemmas,
        path: &'a Path,
        lhs: &Term,
        trs: &'a Trs,
        budget: &'a Budget,
    ) -> Self {
        let mut names = Names::new(trs, lhs.vars());
        let matched = path.conditions.iter().filter_map(|it| match &it.1 {
            Reason::Matches(_, pattern) => Some(pattern),
            Reason::Stuck(_) | Reason::GoesOn => None,
        });
        let shown: Set<Var> = matched.flat_map(Term::var_set).collect();
        for &(x, like) in path.namesakes.iter().filter(|(x, _)| shown.contains(x)) {
            names.give(x, like);
        }
        Self {
            step,
            path,
            names,
            subject: lhs.root(),
            budget,
        }
    }

    fn terms(&self, values: &[Value]) -> Vec<Term> {
        values
            .iter()
            .map(|value| self.names.term(&value.term))
            .collect()
    }

    /// What the path assumes, unless that is plain from the terms.
    fn conditions(&self) -> Phrase {
        let condition = |reason: &Reason| match reason {
            Reason::Matches(term, pattern) if term == pattern => None,
            Reason::Matches(term, pattern) => {
                let verb = if term.is_var() { " is " } else { " gives " };
                Some(phrase![
                    &self.names.term(term),
                    verb,
                    &self.names.term(pattern)
                ])
            }
            Reason::Stuck(call) => Some(phrase![
                "no rule fits ",
                &self.names.term(call),
                ", which counts as 0"
            ]),
            Reason::GoesOn => None,
        };
        let mut all = Vec::new();
        for phrase in self
            .path
            .conditions
            .iter()
            .filter_map(|it| condition(&it.1))
        {
            all.extend((!all.contains(&phrase)).then_some(phrase));
        }
        let all = Phrase::join(all, ", and ");
        phrase![(!all.is_empty()).then_some("where "), all]
    }

    /// The lines for the facts from which `goal` follows, if it does.
    fn support(&self, depth: usize, goal: &Claim) -> Result<Option<Vec<Judgement>>, Stop> {
        let (path, model) = (self.path, &self.step.model);
        let hypotheses = path.hypotheses(model);
        if path
            .counterexample(&hypotheses, goal, self.budget)?
            .is_some()
        {
            return Ok(None);
        }
        let lines = needed(path, hypotheses, goal, self.budget)?
            .into_iter()
            .map(|it| {
                let call = &path.calls[it.call];
                let wording = Wording {
                    terms: &self.terms(&call.values),
                    model,
                };
                let source = match self.step.number_of(call.symbol) {
                    Some(number) if Some(call.symbol) != self.subject => format!("lemma {number}"),
                    _ => "induction hypothesis".into(),
                };
                Judgement::new(
                    depth,
                    wording.fact(&model.facts(call.symbol)[it.fact]),
                    source,
                )
            });
        Ok(Some(lines.collect()))
    }

    /// The line that states a goal, followed by the facts that it needs.
    fn shown(
        &self,
        statement: Phrase,
        verdict: &'static str,
        goal: &Claim,
    ) -> Result<Option<Vec<Judgement>>, Stop> {
        Ok(self.support(2, goal)?.map(|lines| {
            let reason = phrase![verdict, (!lines.is_empty()).then_some(", as")];
            [vec![Judgement::new(1, statement, reason)], lines].concat()
        }))
    }

    fn impossibility(&self) -> Result<Option<Vec<Judgement>>, Stop> {
        let Some(lines) = self.support(2, &Claim::truth(false))? else {
            return Ok(None);
        };
        let claim = phrase![
            "This cannot happen",
            if lines.is_empty() { "." } else { ", as" }
        ];
        Ok(Some(
            [vec![Judgement::new(1, claim, Phrase::default())], lines].concat(),
        ))
    }

    fn case(&self, case: &Case) -> Result<Vec<Judgement>, Stop> {
        let (model, mut lines) = (
            &self.step.model,
            vec![Judgement::new(0, &case.rule, self.conditions())],
        );
        if let Some(more) = self.impossibility()? {
            return Ok([lines, more].concat());
        }
        let wording = Wording {
            terms: &self.terms(&case.values),
            model,
        };
        for fact in self.subject.map_or(&[][..], |f| model.facts(f)) {
            let is_idle = self.path.premises(fact, &case.values, model).negated();
            let more = match self.shown(wording.fact(fact), "the condition fails", &is_idle)? {
                None => self.shown(wording.fact(fact), "holds", &case.goal(fact, model))?,
                idle => idle,
            };
            lines.extend(more.ok_or(Stop::TooLarge)?);
        }
        Ok(lines)
    }

    fn round(&self, round: &Round) -> Result<Vec<Judgement>, Stop> {
        let (measures, model) = (&self.step.measures, &self.step.model);
        let [from, to] = [&round.from, &round.to].map(|state| self.names.term(&state.term()));
        let labels = Phrase::join(round.pairs.iter().map(Phrase::label), " ");
        let mut heading = Judgement::new(
            0,
            phrase![labels, " ", &from, Sign::Reaches, &to],
            self.conditions(),
        );
        let mut alone = self.path.clone();
        alone
            .conditions
            .retain(|it| !matches!(it.1, Reason::GoesOn));
        if !alone.entails(
            model,
            measures.goal(round, round.uses(&self.step.removed)),
            self.budget,
        )? {
            let lead = if heading.reason.is_empty() {
                "where "
            } else {
                ", and "
            };
            heading.reason = phrase![
                heading.reason,
                lead,
                "the result matches the left side of a pair"
            ];
        }
        if let Some(more) = self.impossibility()? {
            return Ok([vec![heading], more].concat());
        }
        let measure = |state: &State| -> Expr {
            Wording {
                terms: &self.terms(&state.args),
                model,
            }
            .measure(&measures.functions[&state.symbol])
        };
        let compared = |sign| phrase![measure(&round.from), sign, measure(&round.to)];
        let lines = match self.shown(
            compared(Sign::Greater),
            "the measure falls",
            &measures.goal(round, true),
        )? {
            None => self.shown(
                compared(Sign::AtLeast),
                "the measure does not rise",
                &measures.goal(round, false),
            )?,
            falls => falls,
        };
        Ok([vec![heading], lines.ok_or(Stop::TooLarge)?].concat())
    }
}

fn or_gap(lines: Result<Vec<Judgement>, Stop>) -> Vec<Judgement> {
    let gap = "This part was checked, but is too large to write out.";
    lines.unwrap_or_else(|_| vec![Judgement::new(0, gap, Phrase::default())])
}

impl MeasureWithLemmas {
    /// The lines of each case in the induction for `f` whose rule is wanted.
    fn induction(
        &self,
        f: Symbol,
        is_wanted: impl Fn(&Rule) -> bool,
        trs: &Trs,
        budget: &Budget,
    ) -> Vec<Vec<Judgement>> {
        let all = Evaluator::new(&self.model, trs, budget).and_then(|it| cases(f, &it));
        let lines = |case: &Case| {
            or_gap(Narration::new(self, &case.path, &case.rule.lhs, trs, budget).case(case))
        };
        match all {
            Ok(all) => all
                .iter()
                .filter(|case| is_wanted(&case.rule))
                .map(lines)
                .collect(),
            Err(stop) => vec![or_gap(Err(stop))],
        }
    }

    fn descent(
        &self,
        is_wanted: impl Fn(&Round) -> bool,
        problem: &Problem,
        budget: &Budget,
    ) -> Vec<Vec<Judgement>> {
        let (trs, Some(pairs)) = (problem.trs(), problem.dp()) else {
            return Vec::new();
        };
        let all = Evaluator::new(&self.model, trs, budget)
            .and_then(|it| self.measures.rounds(pairs, &it));
        let lines = |round: &Round| {
            or_gap(Narration::new(self, &round.path, &round.pairs[0].lhs, trs, budget).round(round))
        };
        match all {
            Ok(all) => all
                .iter()
                .filter(|round| is_wanted(round))
                .map(lines)
                .collect(),
            Err(stop) => vec![or_gap(Err(stop))],
        }
    }

    /// The rounds through a pair, or the cases of a rule.
    pub(super) fn about(&self, rule: &Rule, problem: &Problem) -> Vec<Judgement> {
        let budget = Budget::unlimited().turn(WORK / 10);
        match rule.lhs.root().filter(|&f| self.number_of(f).is_some()) {
            Some(f) => self.induction(f, |own| own == rule, problem.trs(), &budget),
            None if problem.pairs().contains(rule) => {
                self.descent(|round| round.pairs.contains(rule), problem, &budget)
            }
            None => Vec::new(),
        }
        .concat()
    }

    pub(super) fn passages(&self, problem: &Problem) -> Vec<Passage> {
        let (trs, budget) = (problem.trs(), Budget::unlimited().turn(WORK));
        let lemma = |lemma @ (_, f, _)| {
            let text = phrase![
                Self::lemma(lemma, trs),
                " By induction on the evaluation, with a case for each rule of ",
                f,
                ":"
            ];
            Passage::listing(text, self.induction(f, |_| true, trs, &budget), |lines| {
                lines
            })
        };
        let text = "The rounds, each from one call with a measure to the next:";
        let mut passages = Vec::from_iter(self.lemmas().map(lemma));
        passages.push(Passage::listing(
            text,
            self.descent(|_| true, problem, &budget),
            |lines| lines,
        ));
        passages
    }
}
