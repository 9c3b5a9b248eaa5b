//! CPF does not name the rule: the certifier finds it.

use super::Violation;
use crate::cpf::{Cpf, Xml};
use crate::problem::Question;
use crate::techniques::CertifyDisproof;

impl CertifyDisproof for Violation {
    fn certify(&self, _: &Question, cpf: &mut Cpf) {
        cpf.empty("variableConditionViolated");
    }
}
