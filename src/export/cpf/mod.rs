//! Certificates in the Certification Problem Format. One walk writes both versions.

mod nontermination;
mod order;
mod steps;
mod terms;

use super::xml::{DECLARATION, Xml};
use crate::proof::{Proof, ROOT, State, Verdict};
use crate::prover::Conclusion;

/// Pairs can be quadratically larger than their rules, and every step repeats them.
const MAX_BYTES: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Two,
    Three,
}

struct Cpf<'a> {
    text: String,
    version: Version,
    proof: &'a Proof,
    states: Vec<State>,
}

impl Xml for Cpf<'_> {
    fn buffer(&mut self) -> &mut String {
        &mut self.text
    }
}

pub fn certificate(conclusion: &Conclusion, version: Version) -> Result<String, String> {
    if conclusion.verdict == Verdict::Maybe {
        return Err("there is no certificate for MAYBE".into());
    }
    let proof = &conclusion.proof;
    let mut cpf = Cpf {
        text: DECLARATION.into(),
        version,
        proof,
        states: proof.states(),
    };
    cpf.element("certificationProblem", |cpf| {
        cpf.question(conclusion.verdict);
        cpf.element("proof", |cpf| match proof.find_loop() {
            Some(found) => cpf.nontermination(found),
            None => cpf.node(ROOT),
        });
        cpf.origin();
    });
    if cpf.is_full() {
        return Err(format!(
            "the certificate is larger than the limit of {} MiB",
            MAX_BYTES >> 20
        ));
    }
    Ok(cpf.text + "\n")
}

impl Cpf<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > MAX_BYTES
    }

    /// Elements that only CPF 2 has around `content`.
    fn old_wrapper(&mut self, tags: &[&str], content: impl FnOnce(&mut Self)) {
        self.nested(
            if self.version == Version::Two {
                tags
            } else {
                &[]
            },
            content,
        );
    }

    fn renamed(&self, two: &'static str, three: &'static str) -> &'static str {
        if self.version == Version::Two {
            two
        } else {
            three
        }
    }

    fn question(&mut self, verdict: Verdict) {
        let input = self.proof.nodes[ROOT].problem.rewriting();
        if self.version == Version::Three {
            self.leaf("cpfVersion", "3.0");
            self.empty("lookupTables");
        }
        self.nested(&["input", "trsInput"], |cpf| {
            cpf.rules("trs", input.trs.rules());
            if input.is_innermost() {
                cpf.element("strategy", |cpf| cpf.empty("innermost"));
            }
        });
        if self.version == Version::Two {
            return self.leaf("cpfVersion", "2.1");
        }
        self.element("property", |cpf| cpf.empty("termination"));
        self.element("answer", |cpf| {
            cpf.empty(if verdict == Verdict::Yes { "yes" } else { "no" })
        });
    }

    fn origin(&mut self) {
        let (name, version) = (env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"));
        match self.version {
            Version::Two => self.nested(&["origin", "proofOrigin", "tool"], |cpf| {
                cpf.leaf("name", name);
                cpf.leaf("version", version);
            }),
            Version::Three => self.nested(&["metaInformation", "toolInfos"], |cpf| {
                cpf.leaf("toolInfo", name);
                cpf.leaf("toolInfo", format_args!("version: {version}"));
            }),
        }
    }
}
