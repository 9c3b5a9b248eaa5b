//! Says in an exported document that it is not about the question that its reader may expect.

use super::article::Part;
use super::{Format, html, latex};
use crate::problem::QuestionKind;
use crate::proof::Verdict;
use crate::prover::Conclusion;
use crate::text::{count, printable};
use crate::trs::Rule;

const ONLY_OPERATIONAL: &str = "only operational termination is disproved";

/// The answer to whether every rewrite sequence is finite, however long conditions take to evaluate.
/// Operational termination implies that, but its failure does not refute it.
pub fn for_plain_termination(mut conclusion: Conclusion) -> Conclusion {
    if conclusion.verdict == Verdict::No && conclusion.proof.input().trs.has_conditions() {
        conclusion.verdict = Verdict::Maybe;
        conclusion.rejection = Some(ONLY_OPERATIONAL);
    }
    conclusion
}

/// The property that the verdict is about.
pub(super) fn asked(conclusion: &Conclusion) -> QuestionKind {
    match conclusion.rejection {
        Some(ONLY_OPERATIONAL) => QuestionKind::Full,
        _ => conclusion.proof.input().kind(),
    }
}

/// Why the verdict is MAYBE although the search found an answer.
pub(super) fn rejection(conclusion: &Conclusion) -> Option<String> {
    Some(match conclusion.rejection? {
        ONLY_OPERATIONAL => "Operational termination is disproved. The category asks only whether every rewrite sequence is finite, which that leaves open.".into(),
        why => format!("The checker did not accept the result: {why}."),
    })
}

/// `document` with a note that lists `rules`, in a form that people see and programs pass over.
pub fn note_rules_off(mut document: String, format: Format, rules: &[Rule]) -> String {
    if rules.is_empty() {
        return document;
    }
    let heading = format!(
        "Hypothetical: this is about the system with {} switched off.",
        count(rules.len(), "rule")
    );
    let notice = Part::notice(heading.clone(), rules);
    let rules: Vec<String> = rules.iter().map(Rule::to_string).collect();
    let lines = [heading]
        .into_iter()
        .chain(rules.iter().map(|rule| format!("  {}", printable(rule))));
    let behind = |mark: &str| {
        lines
            .clone()
            .map(|line| format!("{mark}{line}\n"))
            .collect::<String>()
    };
    let (at, note) = match format {
        Format::Text => (0, behind("") + "\n"),
        Format::Dot => (0, behind("// ")),
        // Inside a comment, parentheses would have to match and quotes to pair up.
        Format::Pairs => (0, format!("(COMMENT\n{})\n", behind("").replace('"', "'"))),
        Format::Dimacs => (0, behind("c ")),
        Format::Html => html::notice(&document, &notice),
        Format::Latex => latex::notice(&document, &notice),
        Format::Json => (
            document
                .rfind('}')
                .map_or(0, |end| document[..end].trim_end().len()),
            format!(
                ",\n  \"rules_off\": {}",
                serde_json::Value::from(rules.clone())
            ),
        ),
        // Nothing may come before the XML declaration.
        Format::Cpf | Format::Cpf2 => (
            document.find("?>").map_or(0, |start| start + "?>".len()),
            format!("\n<!--\n{}-->", fit_for_xml_comment(&behind(""))),
        ),
    };
    document.insert_str(at, &note);
    document
}

/// A comment cannot hold `--`, and CeTA reads only ASCII.
fn fit_for_xml_comment(text: &str) -> String {
    let escaped = |c: char| match c {
        _ if c.is_ascii() && c != '&' => c.to_string(),
        _ => format!("&#{};", u32::from(c)),
    };
    text.chars()
        .map(escaped)
        .collect::<String>()
        .replace("--", "&#45;&#45;")
}
