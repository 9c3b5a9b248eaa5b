use super::Split;
use crate::cpf::{Below, Cpf, Xml};
use crate::problem::Problem;
use crate::techniques::Certify;

impl Certify for Split {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        if self.components.is_empty() {
            return cpf.empty(cpf.plain_or_modulo("pIsEmpty", "acTrivialProc"));
        }
        let mut sccs = 0..;
        cpf.element(
            cpf.plain_or_modulo("depGraphProc", "acDepGraphProc"),
            |cpf| {
                for component in &self.components {
                    cpf.element("component", |cpf| {
                        cpf.rules("dps", component.pairs.iter().map(|&i| &problem.pairs()[i]));
                        let is_idle = component
                            .pairs
                            .iter()
                            .all(|&i| problem.pairs()[i].is_weak());
                        cpf.old_flag("realScc", component.cyclic || is_idle);
                        if component.cyclic {
                            sccs.next().inspect(|&i| below(cpf, i));
                        } else if is_idle {
                            cpf.element("acDPTerminationProof", |cpf| cpf.empty("acTrivialProc"));
                        }
                    });
                }
            },
        );
    }
}
