//! Evidence that the pins give no well-founded monotone order. A graded answer is wrong only on such evidence,
//! whereas `refusal` also turns down pins that we merely cannot use.

use super::{Function, Given, Pin, Pins};
use crate::document::{Expr, Phrase, Sign, phrase};
use crate::orders::matrix::Semiring;
use crate::orders::path::PathShape;
use crate::orders::piecewise::pieces_at;
use crate::orders::ratio::Ratio;
use crate::orders::trial::trial_values;
use crate::orders::{Order, Template};
use crate::problem::Question;
use crate::trs::{Filter, Symbol};

/// Each function is evaluated at about this many points, and beside them.
const MAX_EVALUATIONS: usize = 20_000;

impl Pins<'_> {
    /// `given` is the order of these pins, if they have one.
    pub fn breach(self, given: Option<&Given>, question: &Question) -> Option<Phrase> {
        let active = |f: Symbol| (0..f.arity()).filter(move |&i| question.is_active(f, i));
        let vectors = self.vectors();
        let of_pin = |pin: &Pin| match (pin, vectors) {
            (Pin::Function(f, function), None) => {
                // A WPO compares the weights of the arguments that its status lists.
                let path = given.and_then(|it| match &it.order {
                    Order::Path(order) => Some(order),
                    _ => None,
                });
                let counts = |&i: &usize| path.is_none_or(|it| it.filtering.keeps(*f, i));
                let arguments = Vec::from_iter(active(*f).filter(counts));
                self.of_function(*f, function, &arguments)
            }
            (Pin::Function(f, _) | Pin::Matrix(f, ..), Some((semiring, d))) => {
                let affine = pin.as_affine(semiring, d)?;
                let corner = |i: &usize| {
                    affine
                        .coefficient(i)
                        .map_or(semiring.zero(), |matrix| matrix[0][0])
                };
                let i = active(*f).find(|i| corner(i) == semiring.zero());
                let ignores = |i: usize| {
                    let why = format!(
                        "] is not monotone: the top left entry for argument {} is ",
                        i + 1
                    );
                    phrase![
                        "[",
                        *f,
                        why,
                        if semiring == Semiring::Natural {
                            "0"
                        } else {
                            "-∞"
                        }
                    ]
                };
                let leaves = self
                    .leaves_vectors(pin)
                    .map(|why| phrase!["[", *f, "] ", why]);
                leaves.or(i.map(ignores))
            }
            (Pin::Filter(f, Filter::Keep(kept)) | Pin::Status(f, kept), _)
                if self.functions().next().is_none() =>
            {
                active(*f).find(|i| !kept.contains(i)).map(|i| hides(*f, i))
            }
            (Pin::Filter(f, Filter::Collapse(kept)), _) => {
                active(*f).find(|i| i != kept).map(|i| hides(*f, i))
            }
            (Pin::Weight(f, 0), _) if f.arity() == 1 && self.inadmissible(pin).is_none() => {
                let mut others = question.trs.signature().iter();
                let g = *others
                    .find(|&&g| g != *f && given.is_some_and(|it| !it.is_at_least(*f, g)))?;
                Some(phrase![
                    "the weights are not admissible: the unary ",
                    *f,
                    " weighs 0, which needs ",
                    *f,
                    Sign::Greater,
                    g
                ])
            }
            _ => self.inadmissible(pin).map(Phrase::from),
        };
        self.cycle()
            .map(Phrase::from)
            .or_else(|| self.0.iter().find_map(of_pin))
    }

    /// Numbers at which the function leaves the domain, or does not grow with one of the `active` arguments. A
    /// weight of a WPO need not grow, but must be at least those arguments.
    fn of_function(self, f: Symbol, function: &Function, active: &[usize]) -> Option<Phrase> {
        let (least, d) = (i128::from(self.least()), function.dimension());
        let value = |point: &[i128]| {
            let operand = |(i, k): (usize, usize)| Some(Ratio::whole(point[i * d + k]));
            pieces_at(&function.components[0], function.denominator, operand)
        };
        let equation = |point: &[i128], value: Ratio| {
            let number = |numbers: &[i128]| {
                Expr::of(
                    Expr::Tuple,
                    numbers.iter().map(|&n| Expr::integer(n)).collect(),
                )
            };
            let arguments = Phrase::join(point.chunks(d).map(|it| number(it).into()), ",");
            let arguments = (f.arity() > 0).then(|| phrase!["(", arguments, ")"]);
            phrase![
                "[",
                f,
                "]",
                arguments,
                (d > 1).then_some(".1"),
                Sign::Equal,
                value.expr()
            ]
        };
        // With fractions, the least decrease that counts must survive every context.
        let must_keep_pace = function.degree() <= 1 && function.sums().count() == 1;
        let is_weight = matches!(self.template(true), Some(Template::Path(PathShape::Wpo(_))));
        let at = |mut point: Vec<i128>| {
            point.iter_mut().for_each(|n| *n += least);
            let here = value(&point)?;
            if here.ordering(Ratio::whole(least))?.is_lt() {
                let why = format!(" is not among the numbers from {least}");
                return Some(phrase![equation(&point, here), why]);
            }
            active.iter().find_map(|&i| {
                if is_weight {
                    let why = format!(
                        " is below argument {}, so the weights are not simple",
                        i + 1
                    );
                    let is_below = here.ordering(Ratio::whole(point[i * d]))?.is_lt();
                    return is_below.then(|| phrase![equation(&point, here), why]);
                }
                let mut next = point.clone();
                next[i * d] += 1;
                let there = value(&next)?;
                let why = match there.ordering(here)?.is_gt() {
                    false => "does not grow with",
                    true if must_keep_pace
                        && there.ordering(here.sum(Ratio::whole(1))?)?.is_lt() =>
                    {
                        "grows more slowly than"
                    }
                    true => return None,
                };
                let why = format!("] is not monotone, since it {why} argument {}: ", i + 1);
                Some(phrase![
                    "[",
                    f,
                    why,
                    equation(&point, here),
                    " and ",
                    equation(&next, there)
                ])
            })
        };
        trial_values(f.arity() * d)
            .take(MAX_EVALUATIONS / (active.len() + 1) + 1)
            .find_map(at)
    }
}

fn hides(f: Symbol, i: usize) -> Phrase {
    phrase![
        format!(
            "the order is not monotone: it ignores argument {} of ",
            i + 1
        ),
        f
    ]
}
