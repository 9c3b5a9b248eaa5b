//! Arguments of the user's own as steps: an order or a lemma that is typed, and a loop that is found by rewriting.

use super::App;
use crate::orders::Pins;
use crate::proof::{NodeId, Verdict};
use crate::prover::{self, Own, Request};
use crate::tui::analysis::Analysis;
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::state::InputMode;
use std::sync::Arc;

#[derive(Default)]
pub struct Typing {
    /// The problem that the menu was last opened on. A search may move the cursor while the user types.
    pub target: Option<(Arc<Analysis>, NodeId)>,
    /// The last order or lemma, with its text as it was typed.
    last: Option<(Request, String)>,
}

/// The user's last step, if it is of this kind and has failed on `node`.
fn failed(own: Own, analysis: &Analysis, node: NodeId) -> Option<&Request> {
    let requests = &analysis.settings.script.requests;
    let mut attempts = analysis.proof().nodes[node].attempts.iter();
    let attempt = attempts.find(|it| it.request.is_some_and(|i| i + 1 == requests.len()))?;
    requests
        .last()
        .filter(|it| !attempt.has_result() && it.typed(own).is_some())
}

impl App {
    /// After an order or a lemma has failed, the prompt holds it for correction.
    pub(super) fn ask_for_own(&mut self, own: Own) {
        let Some((analysis, node)) = &self.typing.target else {
            return;
        };
        let words = prover::vocabulary(analysis.proof(), *node)
            .into_iter()
            .map(|f| f.to_string());
        let words = words.chain(
            ["max(", "min(", "pi(", "status(", "w("]
                .into_iter()
                .filter(|_| own == Own::Order)
                .map(String::from),
        );
        let text = failed(own, analysis, *node).and_then(|request| match &self.typing.last {
            Some((last, typed)) if last == request => Some(typed.clone()),
            _ => request.typed(own),
        });
        let prompt = Prompt::new(
            Purpose::Own(own),
            &text.unwrap_or_default(),
            words.collect(),
        );
        (self.state.overlay, self.state.mode) = (None, InputMode::Prompting(Box::new(prompt)));
    }

    /// A correction takes the place of the step that failed. If the text is refused, its prompt opens again.
    pub(super) fn apply_own(&mut self, own: Own, mut prompt: Box<Prompt>) {
        let Some((analysis, node)) = self.typing.target.clone() else {
            return;
        };
        let (text, least) = (
            prompt.text().to_owned(),
            Pins(&self.state.settings.lpo.pins).least(),
        );
        let failed = failed(own, &analysis, node).cloned();
        let work = move || match own {
            Own::Order => Request::of_order(&text, least, analysis.proof(), node),
            Own::Lemma => Request::of_lemmas(&text, analysis.proof(), node),
        };
        self.prepare(
            "Reading your step",
            work,
            move |app, request| match request {
                Ok(request) => {
                    app.state
                        .settings
                        .script
                        .requests
                        .pop_if(|last| failed.as_ref() == Some(last));
                    (app.typing.last, app.typing.target) =
                        (Some((request.clone(), prompt.text().into())), None);
                    app.apply(request);
                }
                Err(why) => {
                    prompt.error = Some(why);
                    app.state.mode = InputMode::Prompting(prompt);
                }
            },
        );
    }

    /// Makes a loop of the rewriting screen a step, unless the verdict is NO without it.
    pub fn adopt_loop(&mut self, request: Request) {
        let view = self.view();
        if view.is_proving()
            || view
                .analysis()
                .is_none_or(|it| it.conclusion.verdict != Verdict::No)
        {
            self.apply(request);
        }
    }
}
