use super::Projection;
use crate::cpf::{Below, Cpf, Xml};
use crate::problem::Problem;
use crate::techniques::Certify;

impl Certify for Projection {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let data = |cpf: &mut Cpf| {
            match cpf.is_modulo {
                false => cpf.filtering(&self.filtering()),
                true => cpf.element("multisetArgumentFilter", |cpf| {
                    for (&f, &i) in &self.arguments {
                        cpf.element("multisetArgumentFilterEntry", |cpf| {
                            cpf.symbol_with_arity(f);
                            cpf.positions("status", &[i]);
                        });
                    }
                }),
            }
            cpf.change("dps", problem.pairs(), |pair| !self.removed.contains(pair));
        };
        cpf.step(
            cpf.plain_or_modulo("subtermProc", "acSubtermProc"),
            data,
            below,
        );
    }
}
