//! Evaluates the proof's orders on the current step, off the interface's thread.

use super::session::Session;
use crate::proof::Verdict;
use crate::rewriting::{Measure, Redex, Trace};
use crate::trs::Term;
use crate::tui::analysis::Analysis;
use crate::tui::message::Message;
use std::sync::mpsc::Sender;
use std::sync::{Arc, OnceLock};

pub struct Measuring {
    pub analysis: Arc<Analysis>,
    before: Term,
    redex: Redex,
    traces: Arc<OnceLock<Vec<Trace>>>,
}

impl Measuring {
    /// For the step that gave the current term, if a checked proof covers it. `last` is kept if it
    /// is about the same step.
    pub fn of(
        session: &Session,
        analysis: &Arc<Analysis>,
        last: Option<Self>,
        messages: &Sender<Message>,
    ) -> Option<Self> {
        let step = session.step_to(session.at)?;
        let has_measure = !session.question.goal().includes_confluence();
        if !has_measure
            || analysis.conclusion.verdict != Verdict::Yes
            || !step.redex.is_allowed(&session.question)
        {
            return None;
        }
        let before = session.term(session.at - 1);
        let is_same = |last: &Self| {
            Arc::ptr_eq(&last.analysis, analysis)
                && last.before == *before
                && last.redex == step.redex
        };
        last.filter(is_same).or_else(|| {
            let measuring = Self {
                analysis: analysis.clone(),
                before: before.clone(),
                redex: step.redex.clone(),
                traces: Arc::default(),
            };
            let (analysis, before, step) = (analysis.clone(), before.clone(), step.clone());
            let (traces, messages) = (measuring.traces.clone(), messages.clone());
            crate::stack::spawn(move || {
                let _ = traces.set(Measure::new(analysis.proof()).of(&before, &step));
                let _ = messages.send(Message::Wake);
            });
            Some(measuring)
        })
    }

    pub fn traces(&self) -> Option<&[Trace]> {
        self.traces.get().map(Vec::as_slice)
    }
}
