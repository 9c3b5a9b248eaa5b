use super::*;
use crate::problem::Problem;
use crate::techniques::MISFIT;
use crate::testing::*;
use crate::trs::Symbol;

const NEVER_AGAIN: &str = "f(a,x) -> f(g(b),x)  g(x) -> x";

#[test]
fn a_model_shows_that_a_call_never_comes_back() {
    separates(&[LABELLING], &[SUBTERM, SIZE_CHANGE], NEVER_AGAIN);
}

#[test]
fn the_tables_must_be_a_model() {
    let (problem, g) = (first_scc(&system(NEVER_AGAIN)), Symbol::new("g", 1));
    let no_model = "a rule changes a value of the model";
    rejects(
        &find::<Labelling>(LABELLING, &problem).unwrap(),
        &problem,
        &[
            (&|step| step.model.tables[&g].reverse(), no_model),
            (&|step| step.model.tables.clear(), no_model),
            (&|step| step.model.size = 3, no_model),
            (&|step| step.model.size = 0, MISFIT),
        ],
    );
}

#[test]
fn arguments_stay_normal_for_the_labelled_left_sides() {
    let problem = Problem::Scc(dp_problem(&innermost(NEVER_AGAIN)));
    let rest = left_by(&find::<Labelling>(LABELLING, &problem).unwrap(), &problem);
    assert_eq!(rest.trs().rules().len(), 4);
    assert_eq!(rest.question().q().unwrap().rules(), rest.trs().rules());
}
