use super::*;
use crate::orders::Order;
use crate::proof::Technique;
use crate::testing::*;

#[test]
fn coefficients_must_be_natural_and_values_stop_at_zero() {
    let linear = |(coefficient, constant)| {
        vec![Polynomial::new([
            (vec![0], coefficient),
            (vec![], constant),
        ])]
    };
    let with = |of_f, of_s| {
        claim(|f, s| {
            Order::Polynomial(Polynomials {
                functions: [(f, linear(of_f)), (s, linear(of_s))].into_iter().collect(),
                unit: 1,
            })
        })
    };
    assert_eq!(
        with((-1, 9), (1, 1)),
        Err("the order is not a reduction pair")
    );
    assert_eq!(
        with((1, 0), (1, -1)),
        Err("a pair or usable rule does not decrease")
    );
}

#[test]
fn swapped_arguments_need_a_sum() {
    separates(&[Technique::by(SUM)], &[Technique::LPO, SUBTERM], SWAP);
}

#[test]
fn the_predecessor_needs_a_negative_constant_or_a_fraction() {
    for template in [NEGATIVE, RATIONAL] {
        separates(
            &[Technique::by(template)],
            &[LPO, SUM].map(Technique::by),
            PREDECESSOR,
        );
    }
}

#[test]
fn duplication_needs_a_maximum() {
    let text =
        "f(s(x)) -> f(d(x))  d(x) -> c(x,x)  f(c(x,y)) -> f(k(x))  f(c(x,y)) -> f(k(y))  k(x) -> x";
    for template in [MAXIMUM, WPO] {
        separates(
            &[Technique::by(template)],
            &[Technique::by(PLAIN_SUM)],
            text,
        );
    }
}

#[test]
fn multiplication_needs_a_product() {
    let goals = "mul(s(x),y) -> add(mul(x,y),y)  add(x,y) -> x  add(x,y) -> y";
    assert_eq!(
        [PRODUCT, SUM].map(|template| orients_strictly(template, goals)),
        [true, false]
    );
}
