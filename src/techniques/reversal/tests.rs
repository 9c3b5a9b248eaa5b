use super::*;

use crate::testing::*;

#[test]
fn reversal_turns_growth_into_descent() {
    separates(
        &[REVERSAL, SUBTERM],
        &[SUBTERM],
        "a(b(x)) -> a(c(x))  c(x) -> x",
    );
}

#[test]
fn only_the_mirror_image_of_words_is_accepted() {
    let (problem, wrong) = (
        Problem::System(system("a(b(x)) -> a(c(x))")),
        "the reversal is wrong",
    );
    rejects(
        &find::<Reversal>(REVERSAL, &problem).unwrap(),
        &problem,
        &[
            (&|step| step.0.clear(), wrong),
            (&|step| step.0 = rules("b(a(x)) -> a(c(x))"), wrong),
        ],
    );
    let text = "f(x,y) -> f(x,y)";
    assert_eq!(
        verify(&Reversal(rules(text)), &Problem::System(system(text))),
        Err(wrong)
    );
}
