//! Certificates for a completed system, and for the answer to whether two terms are equal.

use super::{finished, node, origin, started};
use crate::completion::{Completion, Conversion, Ending, Equality, History};
use crate::cpf::{Cpf, Version};
use crate::proof::ROOT;
use crate::trs::{Rule, Term};
use crate::xml::Xml;

const NONE: &str = "there is no certificate for MAYBE";

pub fn of_completion(
    completion: &Completion,
    notices: &[String],
    version: Version,
) -> Result<String, String> {
    let Ending::Convergent(_) = completion.ending else {
        return Err(NONE.into());
    };
    let mut cpf = started(notices, version);
    let rules = |cpf: &mut Cpf| cpf.rules("trs", completion.rules());
    let equations = |cpf: &mut Cpf| cpf.rules("equations", &completion.history.equations);
    let input = |cpf: &mut Cpf| {
        cpf.old_wrapper(&["completionInput"], |cpf| {
            equations(cpf);
            (version == Version::Two).then(|| rules(cpf));
        })
    };
    let answer = |cpf: &mut Cpf| cpf.element("completedTrs", rules);
    problem(&mut cpf, input, "completion", answer, |cpf| {
        completion_proof(cpf, completion)
    });
    finished(cpf)
}

pub fn of_equality(
    equality: &Equality,
    terms: &[Term; 2],
    notices: &[String],
    version: Version,
) -> Result<String, String> {
    let (history, answer) = match equality {
        Equality::Equal(history, _) => (history, "yes"),
        Equality::Different(completion, _) => (&completion.history, "no"),
        Equality::Open(_) => return Err(NONE.into()),
    };
    let input = |cpf: &mut Cpf| {
        cpf.element("equationalReasoningInput", |cpf| {
            cpf.rules("equations", &history.equations);
            cpf.element("equation", |cpf| {
                terms.iter().for_each(|term| cpf.term(term))
            });
        })
    };
    let proof = |cpf: &mut Cpf| match equality {
        Equality::Equal(_, last) => cpf.nested(&["equationalProof", "subsumptionProof"], |cpf| {
            lemmas(cpf, history, history.behind(last));
            subsumption(
                cpf,
                history,
                &Rule::new(terms[0].clone(), terms[1].clone()),
                last,
            );
        }),
        Equality::Different(completion, _) | Equality::Open(completion) => cpf.nested(
            &["equationalDisproof", "completionAndNormalization"],
            |cpf| {
                cpf.rules("trs", completion.rules());
                completion_proof(cpf, completion);
            },
        ),
    };
    let mut cpf = started(notices, version);
    problem(
        &mut cpf,
        input,
        "entailment",
        |cpf| cpf.empty(answer),
        proof,
    );
    finished(cpf)
}

fn problem(
    cpf: &mut Cpf,
    input: impl FnOnce(&mut Cpf),
    property: &str,
    answer: impl FnOnce(&mut Cpf),
    proof: impl FnOnce(&mut Cpf),
) {
    cpf.element("certificationProblem", |cpf| {
        if cpf.version == Version::Two {
            cpf.element("input", input);
            cpf.leaf("cpfVersion", "2.1");
        } else {
            cpf.leaf("cpfVersion", "3.0");
            cpf.empty("lookupTables");
            cpf.element("input", input);
            cpf.element("property", |cpf| cpf.empty(property));
            cpf.element("answer", answer);
        }
        cpf.element("proof", proof);
        origin(cpf);
    });
}

/// The certifier joins the critical pairs and the equations itself, by normalising them.
fn completion_proof(cpf: &mut Cpf, completion: &Completion) {
    let Some(proof) = completion.termination() else {
        return cpf.refuse();
    };
    let history = &completion.history;
    cpf.element("completionProof", |cpf| {
        let joining = cpf.renamed("joinableCriticalPairsAuto", "joinAutoNF");
        cpf.element("wcrProof", |cpf| cpf.empty(joining));
        node(cpf, &proof, &proof.states(), ROOT);
        cpf.nested(&["equivalenceProof", "subsumptionProof"], |cpf| {
            lemmas(cpf, history, history.equations.len()..history.len())
        });
    });
}

fn lemmas(cpf: &mut Cpf, history: &History, numbers: impl IntoIterator<Item = usize>) {
    for lemma in numbers.into_iter().filter_map(|i| history.lemma(i)) {
        subsumption(cpf, history, &lemma.statement, &lemma.conversion);
    }
}

/// CPF 3 has only the terms of a conversion.
fn subsumption(cpf: &mut Cpf, history: &History, statement: &Rule, conversion: &Conversion) {
    let steps = |cpf: &mut Cpf| {
        cpf.old_wrapper(&["startTerm"], |cpf| cpf.term(&conversion.start));
        for link in &conversion.links {
            cpf.old_wrapper(&["equationStep"], |cpf| {
                if cpf.version == Version::Two {
                    cpf.positions("positionInTerm", &link.position);
                    cpf.rule(history.statement(link.statement));
                    cpf.empty(if link.is_forward {
                        "leftRight"
                    } else {
                        "rightLeft"
                    });
                }
                cpf.term(&link.result);
            });
        }
    };
    cpf.element("ruleSubsumptionProof", |cpf| {
        cpf.rule(statement);
        cpf.element("conversion", steps);
    });
}
