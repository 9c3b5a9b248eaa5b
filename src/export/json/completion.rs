//! The results of `complete` and `equal` as JSON.

use super::{SCHEMA, strings, written};
use crate::completion::{Completion, Conversion, Ending, Equality, History, loops_both_ways};
use crate::export::Provenance;
use crate::trs::{Rule, Sequence, Term};
use serde_json::{Value, json};

fn sides(rule: &Rule) -> Value {
    json!(strings([&rule.lhs, &rule.rhs]))
}

fn conversion(conversion: &Conversion) -> Value {
    let steps = conversion.links.iter().map(|link| {
        json!({
            "statement": link.statement,
            "forward": link.is_forward,
            "position": Vec::from_iter(link.position.iter().map(|i| i + 1)),
            "result": link.result.to_string(),
        })
    });
    json!({"start": conversion.start.to_string(), "steps": Vec::from_iter(steps)})
}

fn statements(history: &History) -> Value {
    let statement = |i| {
        let lemma = history.lemma(i);
        json!({
            "sides": sides(history.statement(i)),
            "inference": lemma.map_or("input", |it| it.inference.name()),
            "premises": lemma.map_or_else(Vec::new, |it| it.inference.premises()),
            "conversion": lemma.map(|it| conversion(&it.conversion)),
        })
    };
    (0..history.len()).map(statement).collect()
}

/// `termination` is the JSON document of the proof that the rules terminate.
fn record(completion: &Completion, termination: Option<&str>) -> Value {
    let history = &completion.history;
    let open = match &completion.ending {
        Ending::Convergent(_) => Value::Null,
        Ending::Open(open) => json!({
            "equations": completion.remaining(),
            "unorientable": Vec::from_iter(open.unoriented.iter().filter(|&&i| loops_both_ways(history.statement(i)))),
            "latest": open.latest,
            "runs": open.runs,
            "out_of_time": open.out_of_time,
            "rejection": open.rejection,
        }),
    };
    json!({
        "rules": strings(completion.rules()),
        "statements": statements(history),
        "rule_statements": completion.rules,
        "open": open,
        "termination": termination.and_then(|text| serde_json::from_str::<Value>(text).ok()),
    })
}

fn document(
    verdict: impl ToString,
    provenance: &Provenance,
    parts: impl IntoIterator<Item = Value>,
) -> String {
    let header = json!({
        "schema": SCHEMA,
        "verdict": verdict.to_string(),
        "title": provenance.title,
        "warnings": provenance.warnings,
        "notes": provenance.notes,
    });
    let fields = [header]
        .into_iter()
        .chain(parts)
        .flat_map(|part| match part {
            Value::Object(fields) => fields,
            _ => Default::default(),
        });
    written(&Value::Object(fields.collect()))
}

pub fn of_completion(
    completion: &Completion,
    termination: Option<&str>,
    provenance: &Provenance,
) -> String {
    document(
        completion.verdict(),
        provenance,
        [record(completion, termination)],
    )
}

pub fn of_equality(
    equality: &Equality,
    terms: &[Term; 2],
    termination: Option<&str>,
    provenance: &Provenance,
) -> String {
    let mut parts = vec![json!({"terms": strings(terms)})];
    match equality {
        Equality::Equal(history, found) => {
            parts.push(json!({"conversion": conversion(found), "statements": statements(history)}))
        }
        Equality::Different(completion, paths) => parts.extend([
            json!({"normal_forms": strings(paths.iter().map(Sequence::end))}),
            record(completion, termination),
        ]),
        Equality::Open(completion) => parts.push(record(completion, termination)),
    }
    document(equality.verdict(), provenance, parts)
}
