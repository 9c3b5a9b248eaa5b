//! What a pane asks the explorer to do on a key, and the reactions that several panes share.

use super::evidence;
use crate::trs::Rule;
use crate::tui::place::Place;
use crate::tui::state::Topic;
use crate::tui::view::View;

/// The derivations of a whole step end after this many pairs and rules.
const MAX_DERIVED: usize = 50;

pub enum Reaction {
    /// Opens an overlay.
    Open(Topic),
    /// Builds the formula of the selected pair or rule in the background, and then opens it.
    OpenFormula,
    /// Does the same with the evidence for the selected attempt.
    OpenEvidence,
    Focus(Place),
    /// Moves the pane's own cursor to this item.
    MoveTo(usize),
    /// Selects the step that removes this pair.
    GoToPair(Rule),
    /// Folds the selected row of the proof if true, and unfolds it if false.
    Fold(bool),
    /// Makes the way out with this index.
    Repair(usize),
    /// Opens the rewriting screen on the peak that is shown.
    RewritePeak,
}

/// Shows why `rule` decreases under the selected order or, if it does not, the rule in full.
pub fn explain_rule(view: View, rule: &Rule) -> Reaction {
    let is_oriented = view
        .removal()
        .is_some_and(|removal| removal.usable.contains(rule) || view.listed_pairs().contains(rule));
    Reaction::Open(match is_oriented {
        true => Topic::Derivations(vec![rule.clone()]),
        false => Topic::WholeRule(rule.clone()),
    })
}

/// Shows why the selected row holds or fails: for `subject` if there is one, and else as a whole.
pub fn explain(view: View, subject: Option<&Rule>) -> Reaction {
    Reaction::Open(match (subject, view.removal()) {
        _ if (subject.is_none() || view.removal().is_none())
            && evidence::subject(view).is_some() =>
        {
            return Reaction::OpenEvidence;
        }
        _ if view.witness().is_some() || view.fork().is_some() => {
            return Reaction::Focus(Place::Pairs);
        }
        _ if view.failure().is_some() => Topic::Failure(Some(view.cursor(Place::Pairs))),
        (Some(rule), _) => return explain_rule(view, rule),
        (_, Some(removal)) => {
            let all = view.listed_pairs().iter().chain(removal.usable);
            Topic::Derivations(all.take(MAX_DERIVED).cloned().collect())
        }
        _ if view.objection().is_some() => Topic::Objection,
        _ if !view.listed_pairs().is_empty() => return Reaction::Focus(Place::Pairs),
        _ if view.failed_attempt().is_some() => Topic::Attempt,
        _ => return Reaction::Focus(Place::Reason),
    })
}
