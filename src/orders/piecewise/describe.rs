//! Piecewise linear functions as expressions.

use super::Piecewise;
use super::definition::{Pieces, pruned};
use crate::document::{Block, Expr, Judgement, Standing};
use crate::orders::polynomial::Polynomial;
use crate::orders::{Goal, Presentation, by_values};
use crate::trs::{OrderedSet, Relation, Rule, Side, Symbol, Term, Var};

impl Piecewise {
    /// `unknown` gives each unknown's place in the order of writing, and its expression.
    fn tuple<X: Ord + Copy, K: Ord>(
        &self,
        components: &[Pieces<X>],
        unknown: impl Fn(X) -> (K, Expr),
    ) -> Expr {
        let sum = |sum: &Polynomial<(X, usize)>| {
            let summand = |(monomial, &c): (&Vec<(X, usize)>, &i128)| {
                let &(x, k) = monomial.first()?;
                let (place, x) = unknown(x);
                let x = if self.dimension > 1 {
                    Expr::Component(Box::new(x), k)
                } else {
                    x
                };
                let factors = (c != 1).then(|| Expr::integer(c)).into_iter().chain([x]);
                Some(((place, k), Expr::of(Expr::Product, factors.collect())))
            };
            let mut summands: Vec<_> = sum.0.iter().filter_map(summand).collect();
            summands.sort_by(|a, b| a.0.cmp(&b.0));
            let constant = Some(sum.coefficient(&[])).filter(|&c| c != 0 || summands.is_empty());
            let summands = summands.into_iter().map(|(_, summand)| summand);
            Expr::of(
                Expr::Sum,
                summands.chain(constant.map(Expr::integer)).collect(),
            )
        };
        let component = |pieces: &Pieces<X>| {
            let pieces = pruned(
                [vec![Polynomial::new([])]]
                    .into_iter()
                    .chain(pieces.iter().cloned()),
            );
            let minima = pieces
                .iter()
                .map(|sums| Expr::of(Expr::Min, sums.iter().map(sum).collect()));
            Expr::of(Expr::Max, minima.collect())
        };
        Expr::of(Expr::Tuple, components.iter().map(component).collect())
    }
}

impl Presentation for Piecewise {
    fn title(&self) -> &'static str {
        "Interpretation"
    }

    fn blocks(&self, symbols: &OrderedSet<Symbol>, _: &[Goal]) -> Vec<Block> {
        let function = |f: &Symbol| {
            Some((
                *f,
                self.tuple(self.functions.get(f)?, |i| (i, Expr::Argument(i))),
            ))
        };
        vec![Block::Interpretation(
            symbols.iter().filter_map(function).collect(),
        )]
    }

    fn image(&self, term: &Term, _: Side) -> Expr {
        let shown = if term.root().is_some_and(Symbol::is_tuple) {
            1
        } else {
            self.dimension
        };
        let by_name =
            |value: Vec<_>| self.tuple(&value[..shown], |x: Var| (x.name(), Expr::Var(x)));
        self.value(term).map_or(Expr::TooLarge, by_name)
    }

    fn derivations(&self, _: &[Goal], rules: &[Rule]) -> Vec<Vec<Judgement>> {
        by_values(
            self,
            rules,
            "each branch on the right has one on the left that is greater, and in a tuple the first component decides",
        )
    }

    fn why_not(&self, _: &Rule, _: Relation) -> Standing {
        Standing::Undecided("some branch on the right is below no branch on the left")
    }
}
