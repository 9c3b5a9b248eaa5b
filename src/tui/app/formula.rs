//! Opening the paper's formula for a pair or rule, and folding its rows.

use super::App;
use crate::problem::{Calls, DpProblem, Question};
use crate::proof::Technique;
use crate::trs::Rule;
use crate::tui::state::{FormulaTree, Topic};
use crate::tui::view::View;

/// The problem, and the pair or rule of it, whose formula Encoding opens.
fn encoded(view: View<'_>) -> Result<(&DpProblem, &Rule), &'static str> {
    let unselected =
        "Select an SCC in Proof, and one of its pairs or usable rules, to see a formula";
    let is_refused = |it: &Question| Technique::LPO.scope().admits_kind(it.kind()).is_err();
    match (view.problem().and_then(|it| it.dp()), view.encoded()) {
        (Some(problem), Some(subject)) => Ok((problem, subject)),
        (_, None) if !view.listed_pairs().is_empty() && view.question().is_some_and(is_refused) => {
            Err("The LPO's formula is not known to be sound for this question")
        }
        _ => Err(unselected),
    }
}

/// Fails if the selection is no longer `asked`: the search may have gone on while `calls` were
/// computed.
fn formula(
    view: View,
    asked: (DpProblem, Rule),
    calls: Option<Calls>,
) -> Result<FormulaTree, &'static str> {
    let too_large = "This formula is too large to show; x exports it as DIMACS";
    let (problem, subject) = encoded(view)?;
    let is_same = problem.question == asked.0.question && *subject == asked.1;
    let analysis = view.analysis().filter(|_| is_same);
    let analysis = analysis.ok_or("The proof has changed; press Enter again")?;
    if view.state.selection.is_pending {
        return Err("This step is still being worked out; press Enter again");
    }
    let is_lpo = view.attempt().map(|it| it.technique) == Some(Technique::LPO);
    let parameters = &view.state.selection.description.parameters[..];
    let step = view.removal().filter(|_| is_lpo).map(|it| (parameters, it));
    let subject = (subject, &calls.ok_or(too_large)?);
    FormulaTree::new(problem, subject, &analysis.settings.lpo, step).ok_or(too_large)
}

impl App {
    pub(super) fn open_formula(&mut self) {
        let asked = match encoded(self.view()) {
            Ok((problem, subject)) => (problem.clone(), subject.clone()),
            Err(why) => return self.tell(why),
        };
        let work = move || (FormulaTree::calls(&asked.0, &asked.1), asked);
        let show = |app: &mut App, (calls, asked)| match formula(app.view(), asked, calls) {
            Ok(formula) => app.open(Topic::Formula(formula)),
            Err(why) => app.tell(why),
        };
        self.prepare("Building the formula", work, show);
    }

    /// The formula, while it is open.
    pub(super) fn formula(&mut self) -> Option<&mut FormulaTree> {
        match &mut self.state.overlay.as_mut()?.topic {
            Topic::Formula(formula) => Some(formula),
            _ => None,
        }
    }

    pub(super) fn toggle_in_formula(&mut self) {
        match self.formula() {
            Some(formula) if formula.is_unfolded(formula.cursor) => formula.fold(),
            Some(formula) => formula.unfold(formula.cursor),
            None => {}
        }
    }
}
