//! Plays two workers by hand, so that the order in which they finish is the test's to choose.

use super::super::agenda::{Agenda, Job, Report};
use super::*;
use crate::problem::Problem;
use crate::techniques::{Discovery, Notes};

fn finish(agenda: &mut Agenda, job: Job) {
    let input = agenda.proof.input();
    let found = run(
        job.turn.technique,
        &job.problem,
        input,
        &LpoOptions::default(),
        &job.budget,
    );
    let with_problems = |discovery: Discovery| {
        let problems = match &discovery {
            Discovery::Step(step) => step.leaves(&job.problem).unwrap(),
            Discovery::Disproof(_) => Vec::new(),
        };
        (discovery, problems)
    };
    let report = Report {
        found: found.map(with_problems),
        notes: Notes::default(),
        time: Default::default(),
        cached: false,
    };
    agenda.finish(job, report);
}

/// The techniques of the proof if the first LPO search ends only after a second worker has done all it can.
fn with_slow_lpo(text: &str) -> Vec<&'static str> {
    let mut agenda = Agenda::new(
        Problem::System(system(text)),
        &Settings::default(),
        Budget::unlimited(),
    );
    let mut slow = None;
    while !agenda.is_finished() {
        match agenda.next() {
            Some(job) if job.turn.technique == Technique::LPO && slow.is_none() => slow = Some(job),
            Some(job) => finish(&mut agenda, job),
            None => finish(&mut agenda, slow.take().unwrap()),
        }
    }
    let proof = agenda.conclude();
    assert_eq!(
        crate::proof::check(&proof, || 1, &Budget::unlimited()),
        Ok(Verdict::Yes)
    );
    Vec::from_iter(proof.techniques())
}

#[test]
fn on_a_small_problem_the_paper_has_the_first_word() {
    assert_eq!(with_slow_lpo("f(s(x),y) -> f(x,y)"), ["LPO"]);
    assert_eq!(with_slow_lpo(PREDECESSOR), ["negative polynomial"]);
}

#[test]
fn on_a_large_problem_the_first_step_wins() {
    let rule = |i: usize| format!("f(c{i}(x),y) -> c{i}(f(x,y))  ");
    assert_eq!(
        with_slow_lpo(&(0..80).map(rule).collect::<String>()),
        ["subterm criterion"]
    );
}
