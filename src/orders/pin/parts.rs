//! The parts of a pin that other statements about functions share: a call, and a linear function of its arguments.

use super::head::{applications, is_parameter};
use super::{Names, Pin, expression};
use crate::trs::Symbol;

/// A linear function with integer coefficients, which is to be divided by `denominator`.
pub struct LinearFunction {
    pub constant: i128,
    pub coefficients: Vec<i128>,
    pub denominator: i128,
}

impl Names<'_> {
    /// The symbol and the names of the arguments, if `text` is a call such as `f(x,y)` or `x + y`.
    pub fn call<'t>(&self, text: &'t str) -> Option<(Symbol, Vec<&'t str>)> {
        let fitting = |(name, parameters): (&str, Option<Vec<&'t str>>)| {
            let parameters = parameters.filter(|all| all.iter().all(|it| is_parameter(it)))?;
            Some((self.find(name, Some(parameters.len()))?, parameters))
        };
        applications(text).into_iter().find_map(fitting)
    }

    pub fn constant(&self, name: &str) -> Option<Symbol> {
        self.find(name, Some(0))
    }
}

impl LinearFunction {
    pub fn parse(text: &str, names: &[&str]) -> Result<Self, String> {
        let pin = expression::parse(Symbol::new("", names.len()), Some(names), text);
        let not_linear = || format!("`{}` is not linear", crate::text::clipped(text.trim(), 40));
        let Pin::Function(_, function) = pin.map_err(|slip| slip.why)? else {
            return Err(not_linear());
        };
        match Vec::from_iter(function.sums())[..] {
            [sum] if function.degree() <= 1 && function.dimension() == 1 => Ok(Self {
                constant: sum.coefficient(&[]),
                coefficients: (0..names.len())
                    .map(|i| sum.coefficient(&[(i, 0)]))
                    .collect(),
                denominator: function.denominator,
            }),
            _ => Err(not_linear()),
        }
    }
}
