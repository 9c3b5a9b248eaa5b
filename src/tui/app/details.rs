//! What Enter opens, in each pane.

use super::App;
use crate::problem::{Calls, DpProblem};
use crate::proof::Technique;
use crate::trs::Rule;
use crate::tui::pane::Pane;
use crate::tui::state::{Formula, Overlay, Topic};
use crate::tui::view::View;

/// The derivations of a whole step end after so many pairs and rules.
const MAX_DERIVED: usize = 50;

/// The problem, and the pair or rule of it, whose formula Encoding opens.
fn encoded(view: View<'_>) -> Result<(&DpProblem, &Rule), &'static str> {
    let unselected =
        "Select an SCC in Proof, and one of its pairs or usable rules, to see a formula";
    let (analysis, row) = view.selected().ok_or(unselected)?;
    let subject = view.encoded().ok_or(match view.listed_pairs() {
        [_, ..]
            if view
                .question()
                .is_some_and(|it| Technique::LPO.scope().admits_kind(it.kind()).is_err()) =>
        {
            "The paper's formula is not known to be sound for this question"
        }
        _ => unselected,
    })?;
    let problem = analysis.proof().nodes[row.node].problem.dp();
    Ok((problem.ok_or(unselected)?, subject))
}

/// The search may have gone on while `calls` were found for `asked`.
fn formula(
    view: View,
    asked: (DpProblem, Rule),
    calls: Option<Calls>,
) -> Result<Formula, &'static str> {
    let too_large = "This formula is too large to show; x exports it as DIMACS";
    let (problem, subject) = encoded(view)?;
    let is_same = problem.question == asked.0.question && *subject == asked.1;
    let selected = view.selected().filter(|_| is_same);
    let (analysis, row) = selected.ok_or("The proof has changed; press Enter again")?;
    if view.state.selection.is_pending {
        return Err("This step is still being worked out; press Enter again");
    }
    let is_papers = row
        .attempt(analysis.proof())
        .is_some_and(|it| it.technique == Technique::LPO);
    let parameters = &view.state.selection.description.parameters[..];
    let step = view
        .removal()
        .filter(|_| is_papers)
        .map(|removal| (parameters, removal));
    let subject = (subject, &calls.ok_or(too_large)?);
    Formula::new(problem, subject, &analysis.settings.lpo, step).ok_or(too_large)
}

/// The derivation of a pair or rule or, for a rule of the source, those of its pairs.
fn derivations(view: View, rule: &Rule) -> Option<Topic> {
    let ((analysis, _), removal) = view.selected().zip(view.removal())?;
    if removal.usable.contains(rule) || view.listed_pairs().contains(rule) {
        return Some(Topic::Derivations(vec![rule.clone()]));
    }
    let pairs = view
        .listed_pairs()
        .iter()
        .filter(|pair| analysis.origin(pair) == rule);
    let pairs: Vec<Rule> = pairs.cloned().collect();
    (view.state.focus == Pane::Rules && !pairs.is_empty()).then_some(Topic::Derivations(pairs))
}

impl App {
    pub(super) fn details(&mut self) {
        let view = self.view();
        let (focus, has_table) = (self.state.focus, !view.tried().is_empty());
        let topic = match (focus, view.subject()) {
            (Pane::Graph, Some(pair)) => return self.go_to_pair(&pair.clone()),
            (Pane::Encoding, _) => return self.open_formula(),
            (Pane::Proof, _) if has_table => return self.focus_on(Pane::Precedence),
            (Pane::Precedence, _) if has_table => Topic::Attempt,
            (Pane::Rules, Some(rule)) => {
                derivations(view, rule).unwrap_or(Topic::WholeRule(rule.clone()))
            }
            (Pane::Pairs | Pane::Usable, _) if view.witness().is_some() => Topic::WholeTerm,
            _ if view.witness().is_some() => return self.focus_on(Pane::Pairs),
            (Pane::Usable, Some(rule)) if view.member(rule).is_none() => {
                derivations(view, rule).unwrap_or(Topic::WholeRule(rule.clone()))
            }
            _ if view.failure().is_some() => {
                Topic::Failure((focus != Pane::Proof).then(|| view.cursor(Pane::Pairs)))
            }
            (_, Some(rule)) => derivations(view, rule).unwrap_or(Topic::WholeRule(rule.clone())),
            (_, None) => match view.removal() {
                Some(removal) => {
                    let all = view.listed_pairs().iter().chain(removal.usable);
                    Topic::Derivations(all.take(MAX_DERIVED).cloned().collect())
                }
                None if view.objection().is_some() => Topic::Objection,
                None if !view.listed_pairs().is_empty() => return self.focus_on(Pane::Pairs),
                None if view.failed_attempt().is_some() => Topic::Attempt,
                None => return self.focus_on(Pane::Precedence),
            },
        };
        self.state.overlay = Some(Overlay::new(topic));
    }

    fn open_formula(&mut self) {
        let asked = match encoded(self.view()) {
            Ok((problem, subject)) => (problem.clone(), subject.clone()),
            Err(why) => return self.state.notice = Some(Ok(why.into())),
        };
        let work = move || (Formula::calls(&asked.0, &asked.1), asked);
        self.prepare(
            "Building the formula",
            work,
            |app, (calls, asked)| match formula(app.view(), asked, calls) {
                Ok(formula) => app.state.overlay = Some(Overlay::new(Topic::Formula(formula))),
                Err(why) => app.state.notice = Some(Ok(why.into())),
            },
        );
    }

    /// The formula, while it is open.
    pub(super) fn formula(&mut self) -> Option<&mut Formula> {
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
