//! Reduction pairs.

use super::{Cpf, Version, Xml};
use crate::orders::{
    Filter, Filtering, MINUS_INFINITY, Matrices, Matrix, Order, PathOrder, Polynomial, Polynomials,
    Semiring,
};

impl Cpf<'_> {
    pub fn order(&mut self, order: &Order) {
        let wrapper: &[&str] = if matches!(order, Order::Subterm(_)) {
            &[]
        } else {
            &["orderingConstraintProof", "redPair"]
        };
        self.old_wrapper(wrapper, |cpf| match order {
            Order::Subterm(projection) => cpf.filtering(projection),
            Order::Polynomial(polynomials) => cpf.polynomials(polynomials),
            Order::Matrix(matrices) => cpf.matrices(matrices),
            Order::Path(path) => match path.weights() {
                Some(weights) => cpf.weighted_path_order(path, weights),
                None => cpf.path_order(path),
            },
        });
    }

    fn filtering(&mut self, filtering: &Filtering) {
        self.element("argumentFilter", |cpf| {
            for (&f, filter) in &filtering.0 {
                cpf.element("argumentFilterEntry", |cpf| {
                    cpf.symbol_with_arity(f);
                    match filter {
                        Filter::Collapse(i) => cpf.leaf("collapsing", i + 1),
                        Filter::Keep(list) => cpf.positions("nonCollapsing", list),
                    }
                });
            }
        });
    }

    fn path_order(&mut self, order: &PathOrder) {
        self.element(self.renamed("pathOrder", "recursivePathOrder"), |cpf| {
            cpf.element("statusPrecedence", |cpf| {
                for (&f, level) in &order.levels {
                    cpf.element("statusPrecedenceEntry", |cpf| {
                        cpf.symbol_with_arity(f);
                        cpf.leaf("precedence", level);
                        cpf.empty(if order.is_multiset(f) { "mul" } else { "lex" });
                    });
                }
            });
            cpf.filtering(&order.filtering);
        });
    }

    /// CPF's WPO cannot collapse, so a filter goes around it. Usable rules then follow that filter
    /// alone, which must therefore drop what the order ignores, and renumber the other arguments.
    fn weighted_path_order(&mut self, order: &PathOrder, weights: &Polynomials) {
        let (mut outer, mut statuses) = (Filtering::default(), Vec::new());
        let mut inner = Polynomials {
            functions: Default::default(),
            unit: weights.unit,
        };
        for (&f, filter) in &order.filtering.0 {
            let kept: Vec<usize> = (0..f.arity()).filter(|&i| order.regards(f, i)).collect();
            outer.0.insert(
                f,
                if order.collapses(f) {
                    filter.clone()
                } else {
                    Filter::Keep(kept.clone())
                },
            );
            let Some(branches) = weights.functions.get(&f).filter(|_| !order.collapses(f)) else {
                continue;
            };
            let renumbered = |indices: &[usize]| {
                indices
                    .iter()
                    .filter_map(|i| kept.binary_search(i).ok())
                    .collect::<Vec<_>>()
            };
            let g = f.with_arity(kept.len());
            inner.insert(
                g,
                branches.iter().map(|branch| {
                    Polynomial::new(
                        branch
                            .0
                            .iter()
                            .map(|(monomial, &c)| (renumbered(monomial), c)),
                    )
                }),
            );
            statuses.push((g, order.level(f), renumbered(filter.positions())));
        }
        self.element("filteredRedPair", |cpf| {
            cpf.filtering(&outer);
            cpf.element("weightedPathOrder", |cpf| {
                cpf.element("precedenceStatus", |cpf| {
                    for (f, level, status) in statuses {
                        cpf.element("precedenceStatusEntry", |cpf| {
                            cpf.symbol_with_arity(f);
                            cpf.leaf("precedence", level);
                            cpf.positions("status", &status);
                        });
                    }
                });
                cpf.polynomials(&inner);
            });
        });
    }

    fn polynomials(&mut self, polynomials: &Polynomials) {
        let has_max = polynomials.has_max();
        self.element(if has_max { "maxPoly" } else { "interpretation" }, |cpf| {
            if !has_max {
                cpf.nested(&["type", "polynomial"], |cpf| {
                    match polynomials.unit {
                        1 => cpf.element("domain", |cpf| cpf.empty("naturals")),
                        unit => {
                            cpf.nested(&["domain", "rationals", "delta"], |cpf| cpf.number(1, unit))
                        }
                    }
                    cpf.leaf("degree", polynomials.degree().max(1));
                });
            }
            for (&f, branches) in &polynomials.functions {
                cpf.element("interpret", |cpf| {
                    cpf.symbol_with_arity(f);
                    let tags: &[&str] = if branches.len() > 1 { &["max"] } else { &[] };
                    cpf.nested(tags, |cpf| {
                        branches
                            .iter()
                            .for_each(|branch| cpf.polynomial(branch, polynomials.unit, has_max))
                    });
                });
            }
        });
    }

    fn number(&mut self, n: i128, unit: i128) {
        match crate::export::describe::reduced(n, unit) {
            (n, 1) => self.leaf("integer", n),
            (numerator, denominator) => self.element("rational", |cpf| {
                cpf.leaf("numerator", numerator);
                cpf.leaf("denominator", denominator);
            }),
        }
    }

    /// Max-polynomials have their own, barer syntax.
    fn polynomial(&mut self, polynomial: &Polynomial<usize>, unit: i128, bare: bool) {
        let wrapper: &[&str] = if bare { &[] } else { &["polynomial"] };
        let number = |cpf: &mut Self, n: i128| match bare {
            true => cpf.leaf("constant", n),
            false => cpf.old_wrapper(&["polynomial", "coefficient"], |cpf| cpf.number(n, unit)),
        };
        let operation = |cpf: &mut Self, tag, operands: &dyn Fn(&mut Self)| {
            cpf.old_wrapper(wrapper, |cpf| cpf.element(tag, operands))
        };
        operation(self, "sum", &|cpf| {
            number(cpf, polynomial.coefficient(&[]));
            for (monomial, &coefficient) in polynomial
                .0
                .iter()
                .filter(|(monomial, _)| !monomial.is_empty())
            {
                operation(cpf, "product", &|cpf| {
                    number(cpf, coefficient);
                    monomial
                        .iter()
                        .for_each(|i| cpf.old_wrapper(wrapper, |cpf| cpf.leaf("variable", i + 1)));
                });
            }
        });
    }

    fn matrices(&mut self, order: &Matrices) {
        self.element("interpretation", |cpf| {
            cpf.nested(&["type", "matrixInterpretation"], |cpf| {
                match order.semiring {
                    Semiring::Natural => cpf.element("domain", |cpf| cpf.empty("naturals")),
                    Semiring::Arctic => {
                        cpf.nested(&["domain", "arctic", "domain"], |cpf| cpf.empty("integers"))
                    }
                }
                cpf.leaf("dimension", order.dimension);
                cpf.leaf("strictDimension", 1);
            });
            for (&f, function) in &order.functions {
                cpf.element("interpret", |cpf| {
                    cpf.symbol_with_arity(f);
                    cpf.operation("sum", |cpf| {
                        cpf.old_wrapper(&["polynomial", "coefficient"], |cpf| {
                            cpf.vector(function.constant.iter().map(|row| row[0]))
                        });
                        function
                            .coefficients
                            .iter()
                            .for_each(|(i, matrix)| cpf.matrix_times(matrix, *i));
                    });
                });
            }
        });
    }

    fn operation(&mut self, tag: &str, operands: impl FnOnce(&mut Self)) {
        self.old_wrapper(&["polynomial"], |cpf| cpf.element(tag, operands));
    }

    fn matrix_times(&mut self, matrix: &Matrix, argument: usize) {
        // CPF 2 lists columns, and CPF 3 rows.
        let by_rows = self.version == Version::Three;
        let entry = |i: usize, j: usize| if by_rows { matrix[i][j] } else { matrix[j][i] };
        self.operation("product", |cpf| {
            cpf.old_wrapper(&["polynomial", "coefficient"], |cpf| {
                cpf.element("matrix", |cpf| {
                    (0..matrix.len())
                        .for_each(|i| cpf.vector((0..matrix.len()).map(|j| entry(i, j))))
                });
            });
            cpf.old_wrapper(&["polynomial"], |cpf| cpf.leaf("variable", argument + 1));
        });
    }

    fn vector(&mut self, entries: impl Iterator<Item = i128>) {
        self.element("vector", |cpf| {
            for entry in entries {
                cpf.old_wrapper(&["coefficient"], |cpf| match entry {
                    MINUS_INFINITY => cpf.empty("minusInfinity"),
                    n => cpf.leaf("integer", n),
                });
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::{Problem, Proof};

    #[test]
    fn version_2_lists_columns_and_version_3_rows() {
        let proof = Proof::new(Problem::System(crate::testing::system("")));
        let digits = |version| {
            let mut cpf = Cpf {
                text: String::new(),
                version,
                proof: &proof,
                states: Vec::new(),
            };
            cpf.matrix_times(&vec![vec![2, 3], vec![4, 5]], 0);
            cpf.text.replace(|c: char| !c.is_ascii_digit(), "")
        };
        assert_eq!(
            [Version::Two, Version::Three].map(digits),
            ["24351", "23451"]
        );
    }
}
