//! Loops and pattern rules.

use super::{Cpf, Xml};
use crate::proof::{Derivation, Inference, LEFT, Loop, Pattern, RIGHT, ROOT, RewriteStep};
use crate::trs::{Subst, Term};

impl Cpf<'_> {
    pub fn nontermination(&mut self, found: &Loop) {
        self.element("trsNonterminationProof", |cpf| match &found.pattern {
            _ if found.violates_variable_condition() => cpf.empty("variableConditionViolated"),
            None => cpf.element("loop", |cpf| {
                cpf.sequence(&found.start, &found.steps);
                cpf.substitution(&found.substitution().unwrap_or_default());
                cpf.context(found.end(), &found.position);
            }),
            Some(pattern) => cpf.element("nonLoop", |cpf| {
                cpf.derivation(&pattern.derivation);
                cpf.substitutions([&pattern.pumping, &pattern.closing]);
                cpf.leaf("natural", pattern.factor);
                cpf.leaf("natural", pattern.shift);
                cpf.positions("positionInTerm", &found.position);
            }),
        });
    }

    fn sequence(&mut self, start: &Term, steps: &[RewriteStep]) {
        self.element("rewriteSequence", |cpf| {
            cpf.element("startTerm", |cpf| cpf.term(start));
            steps
                .iter()
                .for_each(|step| cpf.rewrite_step(&step.position, &step.rule, &step.result));
        });
    }

    fn substitution(&mut self, sigma: &Subst) {
        self.element("substitution", |cpf| {
            for (x, term) in sigma.iter() {
                cpf.element("substEntry", |cpf| {
                    cpf.leaf("var", x);
                    cpf.term(term);
                });
            }
        });
    }

    fn substitutions(&mut self, both: [&Subst; 2]) {
        both.into_iter().for_each(|sigma| self.substitution(sigma));
    }

    fn derivation(&mut self, derivation: &Derivation) {
        let rules = derivation.replay(&self.proof.nodes[ROOT].problem.rewriting().trs);
        self.pattern_rule(derivation, &rules.unwrap_or_default());
    }

    /// The last of `rules`, with all that leads to it.
    fn pattern_rule(&mut self, derivation: &Derivation, rules: &[[Pattern; 2]]) {
        let [earlier @ .., sides] = rules else { return };
        self.element("patternRule", |cpf| {
            for side in sides {
                cpf.element("patternTerm", |cpf| {
                    cpf.term(&side.base);
                    cpf.substitutions([&side.pumping, &side.closing]);
                });
            }
            let Some(premise) = earlier.last() else {
                return cpf.element("originalRule", |cpf| {
                    cpf.rule(&derivation.rule);
                    cpf.leaf("isPair", false);
                });
            };
            let inference = &derivation.inferences[earlier.len() - 1];
            cpf.element(tag(inference), |cpf| {
                cpf.pattern_rule(derivation, earlier);
                cpf.inference(inference, &premise[RIGHT]);
            });
        });
    }

    fn inference(&mut self, inference: &Inference, right: &Pattern) {
        let instantiation = |cpf: &mut Self, rho, part| {
            cpf.substitution(rho);
            cpf.empty(part);
        };
        let equivalence = |cpf: &mut Self, side, kind, both| {
            cpf.empty(if side == LEFT { "left" } else { "right" });
            cpf.nested(&["patternEquivalence", kind], |cpf| cpf.substitutions(both));
        };
        match inference {
            Inference::Pumping { sigma, theta } => self.substitutions([sigma, theta]),
            Inference::PumpingInContext {
                sigma,
                position,
                hole,
            } => {
                self.substitution(sigma);
                self.positions("positionInTerm", position);
                self.leaf("var", hole);
            }
            Inference::InstantiateBase(rho) => instantiation(self, rho, "base"),
            Inference::InstantiatePumping(rho) => instantiation(self, rho, "pumping"),
            Inference::InstantiateClosing(rho) => instantiation(self, rho, "closing"),
            Inference::Irrelevant {
                side,
                pumping,
                closing,
            } => equivalence(self, *side, "irrelevant", [pumping, closing]),
            Inference::Simplify { side, first, rest } => {
                equivalence(self, *side, "simplification", [first, rest])
            }
            Inference::Rewrite(None, steps) => {
                self.sequence(&right.base, steps);
                self.empty("base");
            }
            Inference::Rewrite(Some(x), steps) => {
                self.sequence(&right.closing.apply(&Term::Var(*x)), steps);
                self.element("closing", |cpf| cpf.leaf("var", x));
            }
            Inference::Narrow(other, position) => {
                self.derivation(other);
                self.positions("positionInTerm", position);
            }
        }
    }
}

fn tag(inference: &Inference) -> &'static str {
    match inference {
        Inference::Pumping { .. } => "initialPumping",
        Inference::PumpingInContext { .. } => "initialPumpingContext",
        Inference::InstantiateBase(_)
        | Inference::InstantiatePumping(_)
        | Inference::InstantiateClosing(_) => "instantiation",
        Inference::Irrelevant { .. } | Inference::Simplify { .. } => "equivalence",
        Inference::Rewrite(..) => "rewriting",
        Inference::Narrow(..) => "narrowing",
    }
}
