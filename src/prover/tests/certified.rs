//! Certified mode, and the second search that a certificate may need.

use crate::budget::{Budget, Work};
use crate::export::{Format, render};
use crate::problem::Question;
use crate::proof::{Technique, Verdict};
use crate::prover::{self, Conclusion, Settings};
use crate::testing::kinds::*;
use crate::testing::*;
use std::sync::Arc;

fn settings(certified: bool, techniques: Option<&[&'static str]>) -> Settings {
    Settings {
        certified,
        techniques: techniques.map(<[_]>::to_vec),
        threads: Some(1),
        ..Settings::default()
    }
}

/// As if the prover had chosen these techniques.
fn proved_by(techniques: &[Technique], question: &Arc<Question>) -> Conclusion {
    let proof = prove_by(techniques, question.clone(), Work::MAX).0;
    let verdict = crate::proof::check(&proof, || 1, &Budget::unlimited()).unwrap();
    let limit = std::time::Duration::from_secs(120);
    Conclusion {
        proof,
        verdict,
        limit,
        ..Conclusion::unread(limit, Default::default(), Default::default())
    }
}

#[test]
fn certified_mode_tries_only_what_a_certificate_has_a_form_for() {
    for question in [
        strings("aabb -> bbbaaa"),
        strings("aa -> aba, b ->= bb"),
        relative("g(s(x)) -> g(x)", "f(x,y) -> f(y,x)"),
        modulo(crate::trs::Axioms::AC, "f(x,s(y)) -> s(f(x,y))"),
        conditional("g(s(x)) -> a | g(x) -> b | s(x) -> a"),
        outermost("a -> g(a)"),
        freezing(&["h(frozen)"], "a -> g(a)  b -> h(b)"),
        system(PREDECESSOR),
    ] {
        let settings = settings(true, None);
        let conclusion = prove(question.clone(), &settings);
        for node in &conclusion.proof.nodes {
            for technique in node.attempts.iter().map(|attempt| attempt.technique) {
                assert!(
                    technique.is_certifiable(&node.problem, &question),
                    "{technique:?}"
                );
            }
        }
        let certificate = render(&conclusion, &settings, Format::Cpf, None);
        assert_eq!(certificate.err(), None, "{:?}", question.trs.rules());
    }
}

#[test]
fn certified_mode_gives_up_what_only_other_techniques_prove() {
    let verdict = |certified| {
        let settings = settings(certified, Some(&["subterm"]));
        let question = freezing(&["g(frozen)"], "a -> g(a)");
        prover::prove(question, &settings, None, &Budget::unlimited(), None).verdict
    };
    assert_eq!([false, true].map(verdict), [Verdict::Yes, Verdict::Maybe]);
}

#[test]
fn a_certificate_for_a_proof_without_one_comes_from_a_second_search() {
    let question = strings("ab -> ba");
    for technique in [FORWARD_BOUNDS, sparse(2), Technique::by(FITTED)] {
        let conclusion = proved_by(&[technique], &question);
        assert_eq!(
            Vec::from_iter(conclusion.proof.uncertified()),
            [technique.name()]
        );
        for format in [Format::Cpf, Format::Cpf2] {
            let certificate = render(&conclusion, &settings(false, None), format, None).unwrap();
            assert!(certificate.contains("<trsTerminationProof>"));
        }
    }
}

#[test]
fn where_the_second_search_fails_the_message_names_the_technique() {
    let conclusion = proved_by(&[sparse(2)], &strings("ab -> ba"));
    let refusal = render(
        &conclusion,
        &settings(false, Some(&["decoding"])),
        Format::Cpf,
        None,
    );
    assert!(refusal.unwrap_err().contains("sparse tiling"));
}
