use super::Switch;
use crate::cpf::{Below, Cpf, Xml};
use crate::problem::Problem;
use crate::techniques::Certify;

impl Certify for Switch {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, below: &Below) {
        let joining = cpf.renamed("joinableCriticalPairsAuto", "joinAutoNF");
        cpf.step(
            "switchInnermostProc",
            |cpf| cpf.element("wcrProof", |cpf| cpf.empty(joining)),
            below,
        );
    }
}
