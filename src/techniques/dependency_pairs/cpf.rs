use super::DependencyPairs;
use crate::cpf::{Below, Cpf};
use crate::problem::Problem;
use crate::techniques::Certify;

impl Certify for DependencyPairs {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, below: &Below) {
        let data = |cpf: &mut Cpf| {
            cpf.rules("dps", self.pairs.keys());
            cpf.old_flag("markedSymbols", true);
        };
        cpf.step("dpTrans", data, below);
    }
}
