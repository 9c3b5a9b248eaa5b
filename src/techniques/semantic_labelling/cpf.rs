use super::Labelling;
use crate::cpf::{Below, Cpf, Xml};
use crate::problem::Problem;
use crate::techniques::Certify;

const FUNCTION: &str = "arithFunction";

fn number(cpf: &mut Cpf, n: usize) {
    cpf.element(FUNCTION, |cpf| cpf.leaf("natural", n));
}

/// Writes a function table as nested tests. `rows` are the entries in which argument `i` is at least `value`.
fn table(cpf: &mut Cpf, rows: &[usize], size: usize, (i, value): (usize, usize)) {
    if rows.iter().all(|&n| n == rows[0]) {
        return number(cpf, rows[0]);
    } else if value + 1 == size {
        return table(cpf, rows, size, (i + 1, 0));
    }
    let (equal, others) = rows.split_at(rows.len() / (size - value));
    cpf.nested(&[FUNCTION, "ifEqual"], |cpf| {
        cpf.element(FUNCTION, |cpf| cpf.leaf("variable", i + 1));
        number(cpf, value);
        table(cpf, equal, size, (i + 1, 0));
        table(cpf, others, size, (i, value + 1));
    });
}

impl Certify for Labelling {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let Some(labelled) = problem.dp().map(|problem| self.model.problem(problem)) else {
            return cpf.refuse();
        };
        let data = |cpf: &mut Cpf| {
            cpf.nested(&["model", "finiteModel"], |cpf| {
                cpf.leaf("carrierSize", self.model.size);
                for (&f, rows) in &self.model.tables {
                    cpf.element("interpret", |cpf| {
                        cpf.symbol_with_arity(f);
                        table(cpf, rows, self.model.size, (0, 0));
                    });
                }
            });
            cpf.rules("dps", labelled.pairs.iter());
            cpf.rules("trs", labelled.trs().rules());
            labelled.question.q().inspect(|q| cpf.left_sides(q.rules()));
        };
        cpf.step("semlabProc", data, below);
    }
}
