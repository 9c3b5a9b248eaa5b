use super::SizeChange;
use super::definition::SizeChangeGraph;
use crate::cpf::{Below, Cpf, Xml};
use crate::problem::Problem;
use crate::techniques::Certify;
use crate::trs::Relation;

impl Certify for SizeChange {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, _: &Below) {
        cpf.element("sizeChangeProc", |cpf| {
            cpf.empty("subtermCriterion");
            for pair in problem.pairs() {
                cpf.element("sizeChangeGraph", |cpf| {
                    cpf.rule(pair);
                    for (i, relation, j) in SizeChangeGraph::of(pair).edges() {
                        cpf.element("edge", |cpf| {
                            cpf.leaf("position", i + 1);
                            cpf.leaf("strict", relation == Relation::Strict);
                            cpf.leaf("position", j + 1);
                        });
                    }
                });
            }
        });
    }
}
