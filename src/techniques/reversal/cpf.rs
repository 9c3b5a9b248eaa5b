use super::Reversal;
use crate::cpf::{Below, Cpf};
use crate::problem::Problem;
use crate::techniques::Certify;

impl Certify for Reversal {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, below: &Below) {
        cpf.step("stringReversal", |cpf| cpf.strict_and_weak(&self.0), below);
    }
}
