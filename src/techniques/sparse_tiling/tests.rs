use super::*;
use crate::proof::Verdict;
use crate::techniques::MISFIT;
use crate::testing::kinds::*;
use crate::testing::*;

const NOT_CLOSED: &str = "the tiles are not closed under the rules";

#[test]
fn a_rule_that_fits_no_closure_goes() {
    separates_on(&[sparse(2)], &[tiles(1), tiles(2)], &strings("ab -> ba"));
    separates_on(
        &[sparse(2)],
        &[tiles(1), REMOVAL],
        &strings("aa -> aba, b ->= bb"),
    );
}

#[test]
fn every_tile_and_every_tiled_rule_is_needed() {
    let problem = Problem::System(strings("aa -> bbb, bb -> a"));
    let step: SparseTiling = find(sparse(2), &problem).unwrap();
    let (words, wrong) = (
        Words::of(problem.trs()).unwrap(),
        "these are not the rules that fit the tiles",
    );
    assert!(step.is_tiled);
    rejects(
        &step,
        &problem,
        &[
            (&|step| drop(step.result.pop()), wrong),
            (
                &|step| step.result[0] = step.result[0].clone().weak_if(true),
                wrong,
            ),
            (&|step| step.is_tiled = false, wrong),
            (&|step| step.tiles = Tiles::new(1, &words), MISFIT),
        ],
    );
    for gone in step.tiles.all() {
        let mut tiles = Tiles::new(2, &words);
        let others = step.tiles.all().iter().filter(|tile| *tile != gone);
        others.for_each(|tile| tiles.insert(tile.clone()));
        assert_eq!(
            verify(
                &SparseTiling {
                    tiles,
                    ..step.clone()
                },
                &problem
            ),
            Err(NOT_CLOSED)
        );
    }
}

#[test]
fn weak_rules_need_overlap_closures() {
    // No forward closure contains ab, yet abc -> ac ->= abc.
    let step: SparseTiling =
        find(sparse(2), &Problem::System(strings("ab -> a, c -> bc"))).unwrap();
    assert_eq!(step.result.len(), 1);
    let problem = Problem::System(strings("ab -> a, c ->= bc"));
    assert_eq!(verify(&step, &problem), Err(NOT_CLOSED));
}

#[test]
fn loops_through_empty_sides_and_between_two_closures_survive() {
    for text in [
        "ab ->, ->= a, ->= b",
        "ab -> acb, c ->",
        "ab -> c, c ->= adb, d ->=",
        "bc ->, a ->= ab, d ->= cd",
        "bec -> e, a ->= ab, d ->= cd",
    ] {
        for width in 2..5 {
            let verdict = settle(&[sparse(width), tiles(1), SUBTERM], &strings(text));
            assert_eq!(verdict, Verdict::Maybe, "{text}");
        }
    }
}
