//! Writes out each conditional constraint, and the inferences that take it apart.

use super::BoundedIncrease;
use super::definition::{Constraint, Derivation, Inference, Premise, Task};
use super::measures::Claim;
use crate::document::{Judgement, Passage, Phrase, Sign, phrase};
use crate::problem::Problem;
use crate::techniques::names::Names;
use crate::text::count;
use crate::trs::{Rule, Subst, Term, Trs, Var};

/// `Task::of_chain`, with names for the variables of the other pairs.
pub fn named_chain<'a>(chain: &[Rule], middle: usize, trs: &'a Trs) -> (Task, Names<'a>) {
    let (task, variants) = Task::of_chain(chain, middle);
    let mut names = Names::new(trs, chain[middle].vars());
    for (variant, pair) in variants.iter().zip(chain) {
        names.give_all(variant, pair);
    }
    (task, names)
}

/// What has happened to a constraint since it was last shown.
#[derive(Default)]
struct Changes {
    remarks: Vec<&'static str>,
    bindings: Subst,
}

impl Changes {
    fn note(&mut self, remark: &'static str) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    fn take_words(&mut self, names: &Names) -> Phrase {
        let Self { remarks, bindings } = std::mem::take(self);
        let bindings = names.bindings(&bindings);
        let bindings = (!bindings.is_empty()).then(|| phrase!["with ", bindings]);
        Phrase::join(remarks.into_iter().map(Phrase::from).chain(bindings), ", ")
    }
}

/// Narrates the derivation of one claim.
struct Narration<'a> {
    step: &'a BoundedIncrease,
    claim: Claim,
    trs: &'a Trs,
    lines: Vec<Judgement>,
}

impl Narration<'_> {
    fn statement(&self, pair: &Rule, names: &Names) -> Phrase {
        self.step.statement(self.claim, &names.rule(pair))
    }

    fn premise(&self, premise: &Premise, names: &Names) -> Phrase {
        match premise {
            Premise::Reaches(s, t) => phrase![&names.term(s), Sign::Reaches, &names.term(t)],
            Premise::Holds(pair) => self.statement(pair, names),
            Premise::Hypothesis(bound, body) => {
                let bound = bound.iter().map(|&x| phrase![&names.term(&Term::Var(x))]);
                let bound = Phrase::join(bound, ", ");
                let quantifier = (!bound.is_empty()).then(|| phrase!["∀", bound, ". "]);
                phrase!["(", quantifier, self.constraint(body, names), ")"]
            }
        }
    }

    fn constraint(&self, constraint: &Constraint, names: &Names) -> Phrase {
        let premises = constraint.premises.iter();
        let premises = Phrase::join(premises.map(|it| self.premise(it, names)), " ∧ ");
        let premises = (!premises.is_empty()).then(|| phrase![premises, " ⇒ "]);
        phrase![premises, self.statement(&constraint.goal, names)]
    }

    /// Shows the constraint, unless it is still the one that was last shown.
    fn show(&mut self, depth: usize, task: &Task, names: &Names, changes: &mut Changes) {
        let reason = changes.take_words(names);
        if !reason.is_empty() {
            let claim = self.constraint(&task.constraint, names);
            self.lines.push(Judgement::new(depth, claim, reason));
        }
    }

    fn follow(
        &mut self,
        depth: usize,
        mut task: Task,
        derivation: &Derivation,
        mut names: Names,
        mut changes: Changes,
    ) -> Option<()> {
        for inference in &derivation.inferences {
            let premises = &task.constraint.premises;
            match inference {
                Inference::Forget(i) => changes.note(match premises.get(*i)? {
                    Premise::Hypothesis(..) => "dropping the hypothesis",
                    Premise::Reaches(..) | Premise::Holds(_) => "dropping a premise",
                }),
                Inference::Decompose(_) => changes.note("argument by argument"),
                Inference::Name(..) => {
                    names.give(task.next_var(), Var::named("z"));
                    changes.note("naming an argument");
                }
                Inference::Substitute(i, x) => {
                    let value = premises.get(*i)?.value_of(*x)?.clone();
                    changes.bindings = changes.bindings.then(&Subst::from_iter([(*x, value)]));
                }
                Inference::Apply(_, sigma) => {
                    self.show(depth, &task, &names, &mut changes);
                    changes.note("applying the hypothesis");
                    changes.bindings = sigma.clone();
                }
                Inference::Clash(i) => {
                    let claim = self.premise(premises.get(*i)?, &names);
                    let reason = "is a premise here, and cannot hold";
                    self.lines.push(Judgement::new(depth, claim, reason));
                    return Some(());
                }
                Inference::Induct(i) => {
                    self.show(depth, &task, &names, &mut changes);
                    return self.induction(depth, &task, *i, &derivation.cases, &names);
                }
            }
            task = task.infer(inference, self.trs)?.pop()?;
        }
        let goal = self.statement(&task.constraint.goal, &names);
        let mut reason = match self.step.measures.support(self.claim, &task.constraint)? {
            Some(known) => match self.statement(known, &names) {
                same if same == goal => "holds, as it is a premise".into(),
                known => phrase![
                    "holds, as its sides are at least as far apart as in ",
                    known
                ],
            },
            None => "holds coefficient by coefficient".into(),
        };
        // A constraint without premises is its goal, and needs only one line.
        match task.constraint.premises.is_empty() {
            true => {
                let parts = [changes.take_words(&names), reason];
                reason = Phrase::join(parts.into_iter().filter(|it| !it.is_empty()), "; ");
            }
            false => self.show(depth, &task, &names, &mut changes),
        }
        self.lines.push(Judgement::new(depth, goal, reason));
        Some(())
    }

    fn induction(
        &mut self,
        depth: usize,
        task: &Task,
        index: usize,
        derivations: &[Derivation],
        names: &Names,
    ) -> Option<()> {
        let premise @ Premise::Reaches(call, _) = &task.constraint.premises[index] else {
            return None;
        };
        let (f, trs) = (call.root()?, self.trs);
        let claim = phrase![
            "By induction on the steps of ",
            self.premise(premise, names)
        ];
        let reason = phrase!["a case for each rule of ", f];
        self.lines.push(Judgement::new(depth, claim, reason));
        for (k, case) in task.cases(index, trs)?.into_iter().enumerate() {
            let mut names = names.clone();
            names.give_all(&case.rule, &trs.rules()[trs.rules_of(f)[k]]);
            // The new hypotheses are the last premises, one for each recursive call.
            let hypotheses = case.task.constraint.premises.iter().rev();
            for (hypothesis, (_, originals)) in hypotheses.zip(case.calls.iter().rev()) {
                if let Premise::Hypothesis(bound, _) = hypothesis {
                    bound
                        .iter()
                        .zip(originals)
                        .for_each(|(&x, &like)| names.give(x, like));
                }
            }
            let args = call.args().iter().filter_map(Term::as_var);
            let bindings = args.zip(case.rule.lhs.args().iter().cloned()).collect();
            let calls = case
                .calls
                .iter()
                .map(|(call, _)| phrase![&names.term(call)]);
            let calls = Phrase::join(calls, " and ");
            let reason = phrase![
                names.bindings(&bindings),
                (!calls.is_empty())
                    .then(|| phrase!["; the hypothesis is the constraint for ", calls])
            ];
            let heading = phrase!["Case ", &names.rule(&case.rule)];
            self.lines.push(Judgement::new(depth + 1, heading, reason));
            let mut changes = Changes::default();
            changes.note("after that step");
            let nothing = Derivation::default();
            let derivation = derivations.get(k).unwrap_or(&nothing);
            self.follow(depth + 2, case.task, derivation, names, changes)?;
        }
        Some(())
    }
}

impl BoundedIncrease {
    /// The derivation of `claim` for the middle pair of `chain`, starting at `depth`.
    fn in_chain(&self, chain: &[Rule], claim: Claim, depth: usize, trs: &Trs) -> Vec<Judgement> {
        let (task, names) = named_chain(chain, self.window.before, trs);
        let mut narration = Narration {
            step: self,
            claim,
            trs,
            lines: Vec::new(),
        };
        let labels = Phrase::join(chain.iter().map(Phrase::label), " ");
        let constraint = narration.constraint(&task.constraint, &names);
        let reason = phrase!["the constraint for the chain ", labels];
        narration
            .lines
            .push(Judgement::new(depth, constraint, reason));
        let derivation = &self.derivations[&(chain.to_vec(), claim)];
        if narration
            .follow(depth + 1, task, derivation, names, Changes::default())
            .is_none()
        {
            let gap = Judgement::new(
                depth + 1,
                "The derivation breaks off here.",
                Phrase::default(),
            );
            narration.lines.push(gap);
        }
        narration.lines
    }

    /// The derivations of `claim` for `pair` in each of its chains. There are none if it needs no chain.
    pub(super) fn in_chains(&self, pair: &Rule, claim: Claim, trs: &Trs) -> Vec<Judgement> {
        let needs_chain = !self.measures.follows(claim, pair, None);
        let own = self.derivations_of(pair, claim).filter(|_| needs_chain);
        own.flat_map(|(chain, _)| self.in_chain(chain, claim, 1, trs))
            .collect()
    }

    pub(super) fn passages(&self, problem: &Problem) -> Vec<Passage> {
        let lines = |(pair, claim): (&Rule, Claim)| {
            let verb = match claim {
                Claim::NeverRises => " does not raise the measure: ",
                Claim::Falls => " lowers the measure: ",
                Claim::IsBounded => " has a bounded measure: ",
            };
            let chains = self.in_chains(pair, claim, problem.trs());
            let reason = match self.measures.follows(claim, pair, None) {
                true => "holds coefficient by coefficient",
                false if chains.is_empty() => "no chain has this pair with such neighbours",
                false => "not for all values, but in each chain:",
            };
            let claim = phrase![Phrase::label(pair), verb, self.statement(claim, pair)];
            [vec![Judgement::new(0, claim, reason)], chains].concat()
        };
        let legend = format!(
            "Each pair is taken with {} before it in a chain and {} after it. The premises say that each right side reaches the next left side. Variables stand for normal forms, and in a comparison for their values, which are at least 0. A constraint follows from the lines below it.",
            count(self.window.before, "pair"),
            self.window.after
        );
        let pairs = problem.pairs().iter();
        let claims = pairs.flat_map(|pair| self.claims(pair).map(move |claim| (pair, claim)));
        vec![Passage::listing(legend, claims, lines)]
    }
}
