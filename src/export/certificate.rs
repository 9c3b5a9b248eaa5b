//! Certificates in the Certification Problem Format: the question, and the walk over the proof.

pub mod completion;

use super::wording;
use crate::cpf::{Cpf, MAX_BYTES, Version};
use crate::problem::{DpProblem, Question, QuestionKind, Setting};
use crate::proof::{Attempt, NodeId, Proof, ROOT, State, Verdict};
use crate::prover::Conclusion;
use crate::xml::{DECLARATION, Xml};

/// The verdict must be YES or NO.
pub fn write(
    conclusion: &Conclusion,
    notices: &[String],
    version: Version,
) -> Result<String, String> {
    let (proof, kind) = (&conclusion.proof, conclusion.proof.input().kind());
    let mut cpf = started(notices, version);
    cpf.is_modulo = kind == QuestionKind::Equational;
    // CPF has no property for convergence. Its proof is one of confluence with termination inside, and its
    // disproof refutes one of the two.
    let is_confluence = match proof.disproof() {
        Some(disproof) => disproof.fork().is_some(),
        None => proof.input().goal().includes_confluence(),
    };
    cpf.element("certificationProblem", |cpf| {
        question(cpf, proof.input(), is_confluence, conclusion.verdict);
        let tag = match kind {
            _ if is_confluence => "crDisproof",
            QuestionKind::Relative => "relativeNonterminationProof",
            _ => "trsNonterminationProof",
        };
        cpf.element("proof", |cpf| match proof.disproof() {
            Some(disproof) => cpf.element(tag, |cpf| disproof.certify(proof.input(), cpf)),
            None => node(cpf, proof, &proof.states(), ROOT),
        });
        origin(cpf);
    });
    finished(cpf)
}

fn started(notices: &[String], version: Version) -> Cpf {
    let mut cpf = Cpf::new(version);
    cpf.text.push_str(DECLARATION);
    if !notices.is_empty() {
        cpf.comment(&wording::comment(notices, ""));
    }
    cpf
}

fn finished(cpf: Cpf) -> Result<String, String> {
    if cpf.is_refused {
        return Err("CPF has no form for a step of this proof".into());
    }
    if cpf.is_full() {
        return Err(format!(
            "the certificate is larger than the limit of {} MiB",
            MAX_BYTES >> 20
        ));
    }
    Ok(cpf.text + "\n")
}

/// The proof of a node that the checker has accepted.
fn node(cpf: &mut Cpf, proof: &Proof, states: &[State], id: NodeId) {
    let problem = &proof.nodes[id].problem;
    let Some((step, children)) = proof.decisive(id, states).and_then(Attempt::applied) else {
        return;
    };
    cpf.text.push('\n');
    let tags: &[&str] = match (problem.dp(), problem.question().kind()) {
        _ if step.is_implicit() => &[],
        _ if problem.question().goal().includes_confluence() => &["crProof"],
        (Some(_), _) => &[cpf.plain_or_modulo("dpProof", "acDPTerminationProof")],
        (None, QuestionKind::Finiteness) => &[],
        (None, QuestionKind::Conditional) => &["quasiReductiveProof"],
        (None, _) => &[cpf.plain_or_modulo("trsTerminationProof", "acTerminationProof")],
    };
    cpf.nested(tags, |cpf| {
        step.certify(problem, cpf, &|cpf, i| {
            node(cpf, proof, states, children[i])
        })
    });
}

fn question(cpf: &mut Cpf, input: &Question, is_confluence: bool, verdict: Verdict) {
    if cpf.version == Version::Three {
        cpf.leaf("cpfVersion", "3.0");
        cpf.empty("lookupTables");
    }
    cpf.element("input", |cpf| match (input.kind(), input.theory()) {
        _ if is_confluence && cpf.version == Version::Three => {
            cpf.element("trsWithSignature", |cpf| {
                cpf.element("signature", |cpf| {
                    cpf.each("symbol", input.trs.signature(), |cpf, &f| {
                        cpf.symbol_with_arity(f)
                    })
                });
                cpf.rules("trs", input.trs.rules());
            })
        }
        (QuestionKind::Finiteness, _) => cpf.element("dpInput", |cpf| dp_input(cpf, input)),
        (QuestionKind::Conditional, _) => cpf.element("ctrsInput", |cpf| {
            let rules = |cpf: &mut Cpf| {
                cpf.element("rules", |cpf| {
                    input.trs.rules().iter().for_each(|rule| cpf.rule(rule))
                })
            };
            match cpf.version {
                Version::Two => rules(cpf),
                Version::Three => cpf.element("ctrs", |cpf| {
                    cpf.element("conditionType", |cpf| cpf.empty("oriented"));
                    rules(cpf);
                }),
            }
        }),
        (_, Some(theory)) => cpf.element("acRewriteSystem", |cpf| {
            cpf.rules("trs", input.trs.rules());
            let symbols = || theory.0.keys().copied();
            cpf.symbols("Asymbols", symbols().filter(|&f| theory.is_associative(f)));
            cpf.symbols("Csymbols", symbols().filter(|&f| theory.is_commutative(f)));
        }),
        (_, None) => cpf.element("trsInput", |cpf| trs_input(cpf, input)),
    });
    if cpf.version == Version::Two {
        return cpf.leaf("cpfVersion", "2.1");
    }
    cpf.element("property", |cpf| {
        cpf.empty(if is_confluence {
            "confluence"
        } else {
            "termination"
        })
    });
    cpf.element("answer", |cpf| {
        cpf.empty(if verdict == Verdict::Yes { "yes" } else { "no" })
    });
}

fn trs_input(cpf: &mut Cpf, input: &Question) {
    let rules = || input.trs.rules().iter();
    cpf.rules("trs", rules().filter(|rule| !rule.is_weak()));
    match input.setting() {
        Setting::Full | Setting::Modulo(_) => {}
        Setting::Innermost(_) => cpf.element("strategy", |cpf| cpf.empty("innermost")),
        Setting::Outermost => cpf.element("strategy", |cpf| cpf.empty("outermost")),
        Setting::ContextSensitive(map) => cpf.nested(&["strategy", "contextSensitive"], |cpf| {
            cpf.each("replacementMapEntry", input.trs.signature(), |cpf, &f| {
                cpf.symbol_with_arity(f);
                (0..f.arity())
                    .filter(|&i| map.is_active(f, i))
                    .for_each(|i| cpf.leaf("position", i + 1));
            });
        }),
    }
    if input.trs.has_weak_rules() {
        cpf.rules("relativeRules", rules().filter(|rule| rule.is_weak()));
    }
}

fn dp_input(cpf: &mut Cpf, input: &Question) {
    let problem = DpProblem::given(input);
    cpf.rules("trs", problem.trs().rules());
    cpf.rules("dps", problem.pairs.iter());
    if let Some(q) = problem.question.q() {
        cpf.element("strategy", |cpf| cpf.left_sides(q.rules()));
    }
    cpf.leaf("minimal", true);
}

fn origin(cpf: &mut Cpf) {
    let (name, version) = (env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"));
    match cpf.version {
        Version::Two => cpf.nested(&["origin", "proofOrigin", "tool"], |cpf| {
            cpf.leaf("name", name);
            cpf.leaf("version", version);
        }),
        Version::Three => cpf.nested(&["metaInformation", "toolInfos"], |cpf| {
            cpf.leaf("toolInfo", name);
            cpf.leaf("toolInfo", format_args!("version: {version}"));
        }),
    }
}
