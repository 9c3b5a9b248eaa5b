use super::{Reduction, Share};
use crate::cpf::{Below, Cpf};
use crate::problem::Problem;
use crate::techniques::Certify;

impl Certify for Reduction {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let data = |cpf: &mut Cpf| {
            self.order.certify(cpf);
            cpf.change("dps", problem.pairs(), |pair| !self.removed.contains(pair));
            cpf.rules("usableRules", &self.usable);
        };
        cpf.step(
            cpf.plain_or_modulo("redPairUrProc", "acRedPairProc"),
            data,
            below,
        );
    }
}

impl Certify for Share {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        self.joint.reduction.certify(problem, cpf, below);
    }
}
