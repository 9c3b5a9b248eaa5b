//! The arrays, their index and their unification, held against the terms of `trs`.

use super::flat::{Signature, position};
use super::index::{Index, Retrieval};
use super::overlap::Unifier;
use crate::testing::{arbitrary_rule, arbitrary_term, seeded};
use crate::trs::{Bank, OrderedSet, Rule, matching, unify};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_index_finds_a_matching_rule_exactly_if_one_is_left(
        rules in prop::collection::vec(arbitrary_rule(), 1..10),
        query in arbitrary_term(5),
    ) {
        let left_sides = rules.iter().map(|it| Rule::new(it.lhs.clone(), it.lhs.clone()));
        let rules: OrderedSet<Rule> = left_sides.map(|it| it.numbered(Bank::Subject)).collect();
        let query = Rule::new(query.clone(), query);
        let signature = Signature::new(rules.iter().chain([&query]).cloned());
        let mut index = Index::new(signature.symbols().len());
        for (rule, i) in rules.iter().zip(0..) {
            index.insert(&signature.flatten(rule)[0], i);
        }
        rules.iter().step_by(2).for_each(|rule| index.remove(&signature.flatten(rule)[0]));
        let [cells, _] = signature.flatten(&query);
        for at in 0..cells.len() {
            let part = query.lhs.at(&position(&query.lhs, at).unwrap()).unwrap();
            let fits = |i: usize| i % 2 == 1 && matching(&rules[i].lhs, part).is_some();
            match index.find(&cells, at, &mut Retrieval::default()) {
                Some(i) => prop_assert!(fits(i as usize)),
                None => prop_assert!(!(0..rules.len()).any(fits)),
            }
        }
    }

    #[test]
    fn an_overlap_gives_the_critical_pair_of_the_most_general_unifier(
        outer in arbitrary_rule(),
        inner in arbitrary_rule(),
    ) {
        let signature = Signature::new([outer.clone(), inner.clone()]);
        let flat = [&outer, &inner].map(|rule| signature.flatten(rule));
        let (inner, mut unifier) = (inner.numbered(Bank::Partner), Unifier::default());
        for at in 0..outer.lhs.size() {
            let position = position(&outer.lhs, at).unwrap();
            let expected = unify(outer.lhs.at(&position).unwrap(), &inner.lhs).map(|sigma| {
                let reduct = outer.lhs.replace(&position, inner.rhs.clone());
                Rule::new(reduct, outer.rhs.clone()).instance(&sigma).numbered(Bank::Subject)
            });
            let found = unifier.overlap(&flat[0], &flat[1], at).unwrap().map(|overlap| {
                let mut sides = Default::default();
                overlap.pair(&signature, &mut sides).unwrap();
                signature.rule(&sides).numbered(Bank::Subject)
            });
            prop_assert_eq!(found, expected);
        }
    }
}
