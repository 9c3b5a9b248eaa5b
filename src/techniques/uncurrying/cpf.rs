use super::Uncurrying;
use crate::cpf::{Below, Cpf, Xml};
use crate::problem::Problem;
use crate::techniques::Certify;
use crate::trs::{OrderedSet, Rule};

impl Certify for Uncurrying {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let data = |cpf: &mut Cpf| {
            cpf.element("uncurryInformation", |cpf| {
                cpf.symbol(self.apply);
                cpf.element("uncurriedSymbols", |cpf| {
                    for (&f, chain) in &self.symbols {
                        cpf.element("uncurriedSymbolEntry", |cpf| {
                            cpf.symbol_with_arity(f);
                            chain.iter().for_each(|&g| cpf.symbol(g));
                        });
                    }
                });
                cpf.rules("uncurryRules", &self.steps);
                cpf.rules("etaRules", &self.eta);
            });
            let result: OrderedSet<&Rule> = self.result.iter().collect();
            if problem.dp().is_some() {
                cpf.rules("dps", result.iter().copied().filter(|rule| rule.is_pair()));
            }
            cpf.rules("trs", result.into_iter().filter(|rule| !rule.is_pair()));
        };
        cpf.step(
            if problem.dp().is_some() {
                "uncurryProc"
            } else {
                "uncurry"
            },
            data,
            below,
        );
    }
}
