//! Describes the measure of a rewrite step: how the proof's orders compare the terms before and
//! after it.

use super::Rewriting;
use super::draw::behind;
use super::session::Session;
use crate::document::{Phrase, phrase};
use crate::proof::{NodeId, Verdict};
use crate::rewriting::{Finding, Trace};
use crate::tui::analysis::Analysis;
use crate::tui::list::{Item, wrapped};
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

impl Rewriting {
    /// The title and the lines of the box for the measure.
    pub(super) fn measure(&self, view: View, session: &Session, width: usize) -> (String, Item) {
        let say = |text: &str| ("Measure".into(), wrapped(text, 0, width, view.theme.dim));
        let verdict = self
            .analysis(view)
            .map(|analysis| analysis.conclusion.verdict);
        let measured = self
            .measuring
            .as_ref()
            .and_then(|measuring| Some((&measuring.analysis, measuring.traces()?)));
        let (analysis, traces) = match (verdict, session.step_to(session.at), measured) {
            _ if session.question.goal().includes_confluence() => {
                return say("A measure is shown only while the goal is termination.");
            }
            (None, ..) => return say("The search for a proof goes on."),
            (Some(Verdict::No), ..) => {
                let question = session.question.kind().name();
                return say(&format!(
                    "There is a checked disproof of {question}, so there is no measure to show."
                ));
            }
            (Some(Verdict::Maybe), ..) => {
                return say("There is no proof, so there is no measure to show.");
            }
            (_, None, _) => {
                return say("Take a step to see what decreases under the proof's orders.");
            }
            (_, Some(step), _) if let Some(why) = step.redex.objection(&session.question) => {
                return say(&format!(
                    "This step was {why}, so the proof says nothing about it."
                ));
            }
            (.., None) => return say(""),
            (.., Some(measured)) => measured,
        };
        let lines = match traces {
            [] => wrapped(
                "The rule makes no new call, so it has no dependency pair and nothing has to decrease.",
                0,
                width,
                Style::new(),
            ),
            _ => traces
                .iter()
                .flat_map(|trace| self.trace(view, analysis, trace, width))
                .collect(),
        };
        (format!("Measure of step {}", session.at), lines)
    }

    fn trace(&self, view: View, analysis: &Analysis, trace: &Trace, width: usize) -> Item {
        let theme = view.theme;
        let scc = |node: NodeId| {
            let row = analysis.outline.rows.iter().find(|row| row.node == node);
            let row = row.filter(|_| trace.call.is_some());
            row.map_or(String::new(), |row| format!("SCC {}, ", row.scc))
        };
        let nodes = &analysis.proof().nodes;
        let is_first_split = |node: NodeId| {
            nodes[node]
                .parent
                .is_some_and(|above| nodes[above].problem.dp().is_none())
        };
        let mut heading = match &trace.call {
            Some((pair, call)) => phrase![Phrase::label(pair), " ", call],
            None => "The whole term".into(),
        };
        let mut lines = Vec::new();
        for (node, finding) in &trace.findings {
            let (margin, style, body) = match finding {
                Finding::Compared {
                    technique,
                    values,
                    is_strict,
                    instead,
                } => {
                    let subject = instead.as_ref().map(|rule| phrase!["  for ", rule]);
                    let (word, style) = if *is_strict {
                        ("decreases", theme.proved)
                    } else {
                        ("no increase", theme.marked)
                    };
                    (
                        word,
                        style,
                        phrase![
                            values.clone(),
                            subject,
                            format!("   ({}{technique})", scc(*node))
                        ],
                    )
                }
                Finding::OnNoCycle if is_first_split(*node) => {
                    heading = heading.then("   is on no cycle");
                    continue;
                }
                Finding::OnNoCycle => (
                    "then",
                    theme.dim,
                    "on no cycle of the pairs that remain".into(),
                ),
                Finding::NoValue(technique) => (
                    "no value",
                    theme.dim,
                    format!(
                        "the technique gives the terms no value   ({}{technique})",
                        scc(*node)
                    )
                    .into(),
                ),
            };
            let margin = Line::from(Span::styled(format!("    {margin:<12}"), style));
            lines.extend(behind(
                margin,
                self.phrase_lines(view, &body, width.saturating_sub(16)),
            ));
        }
        [self.phrase_lines(view, &heading, width), lines].concat()
    }
}
