use super::{Loop, substitution};
use crate::cpf::{Cpf, Xml};
use crate::problem::Question;
use crate::techniques::CertifyDisproof;

impl CertifyDisproof for Loop {
    fn certify(&self, _: &Question, cpf: &mut Cpf) {
        let Loop {
            round, position, ..
        } = self;
        cpf.element("loop", |cpf| {
            cpf.sequence(&round.start, &round.steps);
            cpf.substitution(&substitution(round, position).unwrap_or_default());
            cpf.context(round.end(), position);
        });
    }
}
