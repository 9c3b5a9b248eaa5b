use super::Kbo;
use crate::cpf::{Cpf, Xml};
use crate::orders::Certificate;

impl Certificate for Kbo {
    fn write(&self, cpf: &mut Cpf) {
        cpf.element("knuthBendixOrder", |cpf| {
            cpf.leaf("w0", self.variable_weight);
            cpf.element("precedenceWeight", |cpf| {
                for (&f, weight) in &self.weights {
                    cpf.element("precedenceWeightEntry", |cpf| {
                        cpf.symbol_with_arity(f);
                        cpf.leaf("precedence", self.levels.get(&f).unwrap_or(&0));
                        cpf.leaf("weight", weight);
                    });
                }
            });
        });
    }
}
