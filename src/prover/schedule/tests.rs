use super::row::OnStrings;
use super::*;
use crate::budget::MILLISECOND;
use crate::problem::Problem;
use crate::testing::kinds::strings;
use crate::testing::*;

const ROW: Row = Row {
    rank: 10,
    work_ms: 5.0,
    innermost_rank: Some(20),
    large_rank: Some(30),
    on_strings: OnStrings::Own {
        rank: 7,
        work_ms: 1.0,
    },
    max_uses: Some(1),
    ..Row::of(SUBTERM)
};

fn in_ms(problem: &Features, history: &History, retries: u32) -> Option<(u32, u64)> {
    turn(&ROW, problem, history, retries).map(|(rank, work)| (rank, work / MILLISECOND))
}

#[test]
fn the_shape_of_a_problem_chooses_among_the_numbers_of_a_row() {
    let (plain, new) = (Features::of(&scc(DIV)), History::default());
    let innermost = Features {
        is_innermost: true,
        ..plain
    };
    let large = Features {
        size_to_orient: 910,
        ..innermost
    };
    let words = Features::of(&Problem::System(strings("ab -> ba")));
    let first = [plain, innermost, large, words].map(|problem| in_ms(&problem, &new, 0).unwrap());
    assert_eq!(first, [(10, 5), (20, 5), (30, 15), (7, 1)]);
}

#[test]
fn a_retry_has_more_work_and_waits_for_all_that_costs_less() {
    let (problem, new) = (Features::of(&scc(DIV)), History::default());
    assert_eq!(in_ms(&problem, &new, 2), Some((160, 80)));
    let first = Row { rank: 0, ..ROW };
    assert_eq!(
        turn(&first, &problem, &new, 1),
        Some((20, 20 * MILLISECOND))
    );
    assert_eq!(in_ms(&problem, &new, 40), None);
}

#[test]
fn what_happened_above_delays_a_search_or_rules_it_out() {
    let (problem, new) = (Features::of(&scc(DIV)), History::default);
    let rank = |history: History| in_ms(&problem, &history, 0).map(|(rank, _)| rank);
    assert_eq!(
        rank(History {
            slow: vec![SUBTERM],
            ..new()
        }),
        Some(30)
    );
    assert_eq!(
        rank(History {
            failed: vec![SUBTERM],
            ..new()
        }),
        Some(10)
    );
    assert_eq!(
        rank(History {
            failed: vec![SUBTERM],
            speculative_steps: 1,
            ..new()
        }),
        Some(60)
    );
    assert_eq!(
        rank(History {
            detour: 12,
            ..new()
        }),
        Some(20)
    );
    assert_eq!(
        rank(History {
            limited: vec![SUBTERM],
            ..new()
        }),
        None
    );
    let derived = History {
        is_derived: true,
        ..new()
    };
    assert_eq!(turn(&Row::of(LOOP), &problem, &derived, 0), None);
}
