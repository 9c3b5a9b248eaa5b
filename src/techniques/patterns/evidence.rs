//! The steps of a pattern rule for every n. Each term shown is a side of a rule that the check derives.

use super::NonLoop;
use super::definition::{Derivation, Inference, Pattern};
use crate::document::{Expr, Judgement, Move, Passage, Phrase, Sign, phrase};
use crate::trs::{RewriteStep, Subst, Term, Trs, matching};

/// The terms of a pattern, as in `f({s(□)}ⁿ[0])`. The search only pumps a context around its own variable.
pub fn family(pattern: &Pattern, names: &Subst) -> Expr {
    Expr::of_term(&pattern.base, &|x| {
        let base = names.apply(&pattern.closing.apply(&Term::Var(x)));
        let base = Expr::of_term(&base, &Expr::Var);
        match pattern.pumping.get(x).filter(|it| **it != Term::Var(x)) {
            Some(layer) => Expr::Tower {
                context: Box::new(Expr::of_term(layer, &|_| Expr::Hole)),
                base: Box::new(base),
            },
            None => base,
        }
    })
}

/// What the n + 1 steps by a recursive rule do, and the steps that then evaluate its last call.
fn repetition(lemma: &Derivation, names: &Subst, trs: &Trs) -> Vec<Judgement> {
    let (rules, mut lines) = (lemma.replay(trs).unwrap_or_default(), Vec::new());
    for (inference, around) in lemma.inferences.iter().zip(rules.windows(2)) {
        match inference {
            Inference::Pumping { .. } | Inference::PumpingInContext { .. } => {
                let [left, right] = around[1].each_ref().map(|side| family(side, names));
                let claim = phrase![left, Sign::Reaches, right];
                lines.push(Judgement::new(2, claim, "by induction on n"));
            }
            Inference::Rewrite(call, steps) => {
                let right = &around[0][1];
                let (place, mut before) = match call {
                    Some(call) => ("in the last call, ", right.closing.apply(&Term::Var(*call))),
                    None => ("after each such step, ", right.base.clone()),
                };
                for step in steps {
                    let [from, to] = [&before, &step.result].map(|term| names.apply(term));
                    let reason = phrase![place, Move::Rule.in_words(step)];
                    lines.push(Judgement::new(
                        2,
                        phrase![&from, Sign::Rewrites, &to],
                        reason,
                    ));
                    before = step.result.clone();
                }
            }
            _ => {}
        }
    }
    lines
}

impl NonLoop {
    /// The names that the steps for n = 1 give to the variables.
    pub(super) fn names(&self) -> Subst {
        matching(&self.family.instance(1), &self.round.start).unwrap_or_default()
    }

    /// Such as `2n + 1`.
    pub(super) fn later(&self) -> String {
        let factor = (self.factor != 1).then(|| self.factor.to_string());
        match (self.factor, self.shift) {
            (0, shift) => shift.to_string(),
            (_, 0) => format!("{}n", factor.unwrap_or_default()),
            (_, shift) => format!("{}n + {shift}", factor.unwrap_or_default()),
        }
    }

    fn steps(&self, names: &Subst, trs: &Trs) -> Vec<Vec<Judgement>> {
        use Inference::*;
        let Derivation { rule, inferences } = &self.derivation;
        let rules = self.derivation.replay(trs).unwrap_or_default();
        let instantiates = |it: &&Inference| {
            matches!(
                it,
                InstantiateBase(_) | InstantiatePumping(_) | InstantiateClosing(_)
            )
        };
        let first = inferences.iter().take_while(instantiates).count();
        let Some([start, end]) = rules.get(first) else {
            return Vec::new();
        };
        let line = |sign: Sign, end: &Pattern, reason: Phrase| {
            Judgement::new(0, phrase![sign, family(end, names)], reason)
        };
        let mut steps = vec![vec![
            Judgement::new(0, family(start, names), "the term for n"),
            line(
                Sign::Rewrites,
                end,
                phrase!["by ", rule, " at ", Phrase::position(&[])],
            ),
        ]];
        // The other inferences only rename, and leave the term for each n as it is.
        for (inference, [_, end]) in inferences.iter().zip(&rules[1..]).skip(first) {
            match inference {
                Rewrite(None, taken) => {
                    let how = |step: &RewriteStep| Move::Rule.in_words(step);
                    let sign = if taken.len() == 1 {
                        Sign::Rewrites
                    } else {
                        Sign::Reaches
                    };
                    steps.push(vec![line(
                        sign,
                        end,
                        Phrase::join(taken.iter().map(how), ", "),
                    )]);
                }
                Narrow(lemma, position) => {
                    let place = Phrase::position(position);
                    let reason =
                        phrase!["by n + 1 steps with ", &lemma.rule, ", starting at ", place];
                    let mut lines = vec![line(Sign::Reaches, end, reason)];
                    lines.extend(repetition(lemma, names, trs));
                    steps.push(lines);
                }
                _ => {}
            }
        }
        steps
    }

    /// The later member of the family, and what its variables stand for in the last term.
    fn recurrence(&self, names: &Subst) -> Phrase {
        let left = &self.family;
        let later = Pattern {
            base: left.pumped(self.shift),
            pumping: (0..self.factor).fold(Subst::default(), |power, _| power.then(&left.pumping)),
            closing: left.closing.clone(),
        };
        let binding = |x| {
            let value = Pattern {
                base: Term::Var(x),
                pumping: self.pumping.clone(),
                closing: self.closing.clone(),
            };
            let is_changed = (0..2).any(|n| value.instance(n) != value.base);
            is_changed.then(|| {
                phrase![
                    &names.apply(&value.base),
                    Sign::Becomes,
                    family(&value, names)
                ]
            })
        };
        let bindings = left.instance(1).var_set().into_iter().filter_map(binding);
        let bindings = Phrase::join(bindings, ", ");
        phrase![
            "At ",
            Phrase::position(&self.position),
            format!(", the last term is the term for {}, ", self.later()),
            family(&later, names),
            (!bindings.is_empty()).then(|| phrase![", with ", bindings]),
            ". So the same steps apply there again, for ever."
        ]
    }

    pub(super) fn passages(&self, trs: &Trs) -> Vec<Passage> {
        let names = self.names();
        let legend = phrase![
            "A context in braces is put n times around the term in brackets, with ",
            Expr::Hole,
            " for its hole. For every n ≥ 0:"
        ];
        vec![
            Passage::listing(legend, self.steps(&names, trs), |lines| lines),
            Passage::prose(self.recurrence(&names)),
        ]
    }
}
