use super::*;
use crate::problem::Problem;
use crate::techniques::MISFIT;
use crate::testing::kinds::*;
use crate::testing::*;
use crate::trs::WordRule;
use proptest::prelude::*;

const SPREADING: &str = "aa -> aba, b ->= bb";

#[test]
fn tiles_see_neighbours_that_letters_do_not() {
    separates_on(&[tiles(2)], &[tiles(1), REMOVAL], &strings(SPREADING));
}

#[test]
fn changed_weights_are_rejected() {
    let (problem, heavy) = (
        Problem::System(strings(SPREADING)),
        "a rule does not lose enough weight",
    );
    rejects(
        &find::<TileWeights>(tiles(2), &problem).unwrap(),
        &problem,
        &[
            (&|step| step.weights.fill(0), heavy),
            // The tile bb, which only the weak rule makes.
            (&|step| step.weights[3] += 1, heavy),
            (&|step| step.removed = step.rules.clone(), heavy),
            (&|step| _ = step.weights.pop(), MISFIT),
            (&|step| step.tiling.width = 1, MISFIT),
            (
                &|step| {
                    step.tiling = Tiling {
                        letters: 4,
                        width: 1,
                    }
                },
                MISFIT,
            ),
        ],
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_least_loss_agrees_with_brute_force(
        sides in [(); 2].map(|()| prop::collection::vec(0..2u16, 0..5)),
        weights in prop::collection::vec(0..9u32, 8),
        width in 1..4usize,
    ) {
        let weigh = |word: &Vec<u16>| -> i128 {
            let number = |tile: &[u16]| tile.iter().fold(0, |n, &letter| 2 * n + usize::from(letter));
            word.windows(width).map(|tile| i128::from(weights[number(tile)])).sum()
        };
        let loss = |around: Vec<u16>| {
            let [before, after] = sides.each_ref().map(|side| weigh(&[&around[..3], side, &around[3..]].concat()));
            before - after
        };
        let least = brute_force::product((0..6).map(|_| vec![0, 1])).into_iter().map(loss).min();
        let [lhs, rhs] = sides.clone();
        let [before, after] = Tiling { letters: 2, width }.sums(&WordRule { lhs, rhs, is_weak: false }, &weights);
        prop_assert_eq!(Some(before - after), least);
    }
}
