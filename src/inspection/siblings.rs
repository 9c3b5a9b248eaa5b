//! Which constructors belong together. Terms are untyped, so that is inferred from how the rules use them.

use crate::trs::{Map, OrderedSet, Rule, Sorts, Symbol, Trs};
use petgraph::unionfind::UnionFind;

/// For each constructor, those that can stand in its place, itself included.
pub struct Siblings {
    groups: Vec<Vec<Symbol>>,
    group_of: Map<Symbol, usize>,
}

impl Siblings {
    /// Constructors of one sort are siblings. A polymorphic list merges the sorts of its elements, though. So if the
    /// patterns of a sort distinguish its constructors in several separate groups, only those groups count.
    pub fn new(trs: &Trs) -> Self {
        let (sorts, columns) = (Sorts::of_program(trs), columns(trs));
        let constructors = trs.signature().iter().filter(|&&f| !trs.is_defined(f));
        let classes = |&c: &Symbol| (c, sorts.result(c), columns(c));
        let constructors = Vec::from_iter(constructors.map(classes));
        let (mut sizes, mut distinctions) =
            (Map::<_, usize>::default(), Map::<_, usize>::default());
        for &(_, sort, column) in &constructors {
            let size = sizes.entry((sort, column)).or_default();
            *size += 1;
            *distinctions.entry(sort).or_default() += usize::from(*size == 2);
        }
        let (mut keys, mut groups, mut group_of) =
            (OrderedSet::default(), Vec::new(), Map::default());
        for (c, sort, column) in constructors {
            let (i, is_new) = keys.insert_full((sort, (distinctions[&sort] > 1).then_some(column)));
            groups.extend(is_new.then(Vec::new));
            groups[i].push(c);
            group_of.insert(c, i);
        }
        Self { groups, group_of }
    }

    pub fn of(&self, constructor: Symbol) -> &[Symbol] {
        self.group_of
            .get(&constructor)
            .map_or(&[], |&i| &self.groups[i])
    }
}

/// For each constructor, a number that it shares with those that the rules of one function match in the same argument.
fn columns(trs: &Trs) -> impl Fn(Symbol) -> Option<usize> {
    let index = |c| trs.signature().get_index_of(&c);
    let (mut classes, mut firsts) = (UnionFind::new(trs.signature().len()), Map::default());
    for Rule { lhs, .. } in trs.rules() {
        for (i, arg) in lhs.args().iter().enumerate() {
            if let Some(own) = arg.root().and_then(index) {
                classes.union(own, *firsts.entry((lhs.root(), i)).or_insert(own));
            }
        }
    }
    move |c| index(c).map(|own| classes.find(own))
}
