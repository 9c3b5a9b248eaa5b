//! Refutes a system that encodes context-sensitive rewriting, as `decoding` describes, by a loop of the decoded
//! rules. If the encoding has all its auxiliary rules, each step t → u between ground terms gives
//! top(mark(t)) →+ top(mark(u)) (Giesl and Middeldorp).
//!
//! A loop with a context gives no loop of the encoding, since the context grows below `top`.

use super::decoding::{Decoding, decode};
use super::loops::{self, Loop};
use crate::cpf::Cpf;
use crate::document::{Phrase, Witness, phrase};
use crate::problem::{Form, Problem, Question, QuestionKind, Scope};
use crate::techniques::{
    CertifyDisproof, Checked, Descriptor, Discovery, Disproof, Environment, Exhibit, Found,
    NOT_FOUND, Nature, Processor, Rejection, Replay, context_sensitive, ensure,
};
use crate::text::count;
use crate::trs::{Bank, MAX_TERM_SIZE, RewriteStep, Rule, Sequence, Set, Term, Trs};

const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::Full])]);
/// The most steps that are shown.
const MAX_STEPS: usize = 1_000;

#[derive(Clone, Debug)]
pub struct EncodedLoop {
    /// A loop of the decoded rules.
    decoded: Loop,
    /// For display: the steps of the encoding for the first round.
    round: Sequence,
}

/// The decoded system, if `trs` has every rule of its encoding and there is a ground term.
fn complete_decoding(trs: &Trs) -> Result<(Decoding, Problem), Rejection> {
    let decoding = decode(trs).filter(|_| trs.violation().is_none());
    let decoding = decoding.ok_or("the rules were not recognised as an encoding")?;
    let present: Set<Rule> = trs
        .rules()
        .iter()
        .map(|it| it.numbered(Bank::Subject))
        .collect();
    let mut required = decoding.roles.plumbing(trs.signature());
    required.retain(|_, argument| argument.is_none_or(|(f, i)| decoding.map.is_active(f, i)));
    ensure(
        required.keys().all(|rule| present.contains(rule))
            && trs.signature().iter().any(|f| f.arity() == 0),
        "the encoding lacks a rule or a constant",
    )?;
    let problem = context_sensitive(&decoding.rules, &decoding.map);
    Ok((decoding, problem))
}

impl Replay for EncodedLoop {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        let (decoding, problem) = complete_decoding(&question.trs)?;
        self.decoded.refutes(problem.question())?;
        // Only these symbols pass `proper`. Later rounds have no others, since the decoded rules have none.
        let is_proper = |f| question.trs.signature().contains(&f) && !decoding.roles.0.contains(&f);
        ensure(
            self.decoded.round.start.symbols().all(is_proper),
            "the loop has a symbol that is not encoded",
        )?;
        ensure(
            self.round.follows(&question.trs),
            "a step that is shown is no rewrite step",
        )
    }
}

impl CertifyDisproof for EncodedLoop {
    fn certify(&self, _: &Question, cpf: &mut Cpf) {
        cpf.refuse();
    }
}

impl Exhibit for EncodedLoop {
    fn summary(&self) -> Phrase {
        format!(
            "encodes a loop of {}",
            count(self.decoded.round.steps.len(), "step")
        )
        .into()
    }

    fn witness(&self) -> Option<Witness<'_>> {
        let round = &self.decoded.round;
        Some(Witness {
            round: &self.round,
            position: &[],
            repeats: false,
            cause: None,
            reason: phrase![
                "The rules encode a context-sensitive system, and these steps simulate its steps from ",
                &round.start,
                " to ",
                round.end(),
                ". That term holds the first at an active position, so those steps repeat for ever, and the rules simulate each of them."
            ],
            parameters: Vec::new(),
        })
    }
}

/// The steps of the encoding for one round of `found`, with a constant for its variables.
fn simulation(found: &Loop, decoding: &Decoding, trs: &Trs) -> Option<Sequence> {
    let [active, mark, _, _, top] = decoding.roles.0;
    let constant = Term::app(*trs.signature().iter().find(|f| f.arity() == 0)?, []);
    let ground = |term: &Term| term.map_vars(&mut |_| Some(constant.clone()));
    let marked = |term: &Term| Term::app(top, [Term::app(mark, [ground(term)])]);
    let mut round = Sequence::new(marked(&found.round.start));
    let until = |round: &mut Sequence, goal: Term| {
        while *round.end() != goal {
            let (position, rule) = trs
                .innermost_redex(round.end())
                .filter(|_| round.steps.len() < MAX_STEPS)?;
            round.extend(position, rule, MAX_TERM_SIZE)?;
        }
        Some(())
    };
    let towards = |round: &mut Sequence, at: &[usize], goal: Term| {
        let (position, goal) = ([&[0], at].concat(), Term::app(top, [goal]));
        let rules = trs.rules_of(active).iter().map(|&i| &trs.rules()[i]);
        let mut steps =
            rules.filter_map(|rule| RewriteStep::new(round.end(), position.clone(), rule));
        let step = steps.find(|step| step.result == goal)?;
        round.steps.push(step);
        Some(())
    };
    for (i, step) in found.round.steps.iter().enumerate() {
        let (term, result, at) = (
            ground(found.round.term(i)),
            ground(&step.result),
            &step.position,
        );
        let inside = |role, term: &Term, at: &[usize]| {
            Some(term.replace(at, Term::app(role, [term.at(at)?.clone()])))
        };
        until(&mut round, Term::app(top, [inside(active, &term, &[])?]))?;
        for depth in 0..at.len() {
            towards(
                &mut round,
                &at[..depth],
                inside(active, &term, &at[..=depth])?,
            )?;
        }
        towards(&mut round, at, inside(mark, &result, at)?)?;
        until(&mut round, marked(&result))?;
    }
    Some(round)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("encoded loop", Nature::Disproving, SCOPE)
            .keyword(
                "encoded-loop",
                "The search for a loop in a system that encodes context-sensitive rewriting",
            )
            .certified(false)
    }

    fn search(&self, _: &Problem, environment: &mut Environment) -> Found {
        let trs = &environment.input.trs;
        let (decoding, problem) = complete_decoding(trs)?;
        let decoded =
            loops::Search::UnfoldingAll.find(&problem, problem.question(), environment.budget)?;
        let round = simulation(&decoded, &decoding, trs).ok_or(NOT_FOUND)?;
        Ok(Discovery::disproof(EncodedLoop { decoded, round }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::{Budget, MILLISECOND};
    use crate::proof::{Technique, Verdict};
    use crate::testing::kinds::{encoded, freezing};
    use crate::testing::random::{Tally, context_sensitive_systems};
    use crate::testing::*;
    use proptest::prelude::*;

    const ENCODED_LOOP: Technique = Technique::EncodedLoop(Search);

    #[test]
    fn every_auxiliary_rule_is_needed() {
        let text = encoded(&freezing(&["f(x,y)", "g(x)", "h(frozen)"], "a -> g(a)"));
        let found: EncodedLoop = find(ENCODED_LOOP, &Problem::System(system(&text))).unwrap();
        assert_eq!(found.refutes(&system(&text)), Ok(()));
        assert_eq!(found.round.end(), &term("top(mark(g(a)))"));
        for rule in [
            "proper(g(x)) -> g(proper(x))",
            "g(ok(x)) -> ok(g(x))",
            "g(mark(x)) -> mark(g(x))",
        ] {
            let lacking = system(&text.replace(rule, ""));
            assert_eq!(
                found.refutes(&lacking),
                Err("the encoding lacks a rule or a constant")
            );
        }
        let frozen = encoded(&freezing(&["f(x,y)", "g(frozen)", "h(x)"], "a -> g(a)"));
        assert_eq!(
            found.refutes(&system(&frozen)),
            Err("the loop enters a frozen argument")
        );
    }

    /// The encoding must simulate the later rounds too, which the check does not replay.
    #[test]
    fn the_encoding_simulates_the_next_round_as_well() {
        let tally = Tally::default();
        proptest!(seeded(60), |(case in context_sensitive_systems())| {
            let question = system(&encoded(&case.0));
            let proof = prove_by(&[ENCODED_LOOP], question.clone(), MILLISECOND).0;
            tally.count("refuted", proof.disproof().is_some());
            if proof.disproof().is_some() {
                prop_assert_eq!(crate::proof::check(&proof, || 1, &Budget::unlimited()), Ok(Verdict::No));
                let mut twice = find::<EncodedLoop>(ENCODED_LOOP, &Problem::System(question.clone())).unwrap().decoded;
                prop_assert_eq!(relation::unroll(&twice.witness().unwrap(), &case.0), Ok(()));
                for step in twice.round.steps.clone() {
                    let at = [&twice.position[..], &step.position].concat();
                    twice.round.extend(at, &step.rule, usize::MAX).unwrap();
                }
                let decoding = complete_decoding(&question.trs).unwrap().0;
                let steps = simulation(&twice, &decoding, &question.trs);
                prop_assert!(steps.is_some_and(|it| it.follows(&question.trs)));
            }
        });
        tally.has_each_at_least(10);
    }
}
