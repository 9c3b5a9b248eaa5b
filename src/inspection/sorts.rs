//! Which constructors belong together. Terms are untyped, so that is inferred from how the rules use them.

use crate::trs::{Map, OrderedSet, Symbol, Term, Trs, Var};
use petgraph::unionfind::UnionFind;

/// Something that has a sort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Result(Symbol),
    Argument(Symbol, usize),
    /// A variable of the rule with this index.
    Variable(usize, Var),
}

/// Classes of slots.
struct Classes {
    numbers: Map<Slot, usize>,
    sets: UnionFind<usize>,
}

impl Classes {
    fn new() -> Self {
        Self {
            numbers: Map::default(),
            sets: UnionFind::new_empty(),
        }
    }

    fn of(&mut self, slot: Slot) -> usize {
        let number = *self
            .numbers
            .entry(slot)
            .or_insert_with(|| self.sets.new_set());
        self.sets.find_mut(number)
    }

    fn unite(&mut self, a: Slot, b: Slot) {
        let (a, b) = (self.of(a), self.of(b));
        self.sets.union(a, b);
    }
}

/// For each constructor, those that can stand in its place, itself included.
pub struct Siblings {
    groups: Vec<Vec<Symbol>>,
    group_of: Map<Symbol, usize>,
}

impl Siblings {
    /// Constructors of one sort are siblings. A polymorphic list merges the sorts of its elements, though. So if the
    /// patterns of a sort distinguish its constructors in several separate groups, only those groups count.
    pub fn new(trs: &Trs) -> Self {
        let (mut sorts, mut columns) = (sorts(trs), columns(trs));
        let constructors = trs.signature().iter().filter(|&&f| !trs.is_defined(f));
        let classes = |&c: &Symbol| (c, sorts.of(Slot::Result(c)), columns.of(Slot::Result(c)));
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

/// The most general sorts. A function such as `if`, which only returns one of its variables, may have another sort
/// at each call, except for the arguments that it matches.
fn sorts(trs: &Trs) -> Classes {
    let sides = |f: Symbol| trs.rules_of(f).iter().map(|&i| &trs.rules()[i]);
    let selects = |&f: &Symbol| trs.is_defined(f) && sides(f).all(|rule| rule.rhs.is_var());
    let passed_on = |f: Symbol| {
        let is_passed_on = move |&i: &usize| sides(f).all(|rule| rule.lhs.args()[i].is_var());
        let arguments = (0..f.arity()).filter(is_passed_on);
        arguments
            .map(move |i| Slot::Argument(f, i))
            .chain([Slot::Result(f)])
    };
    let selectors = trs.signature().iter().copied().filter(selects);
    let free: OrderedSet<Slot> = selectors.flat_map(passed_on).collect();
    let mut classes = Classes::new();
    for (number, rule) in trs.rules().iter().enumerate() {
        let slot = |term: &Term| match term {
            Term::Var(x) => Slot::Variable(number, *x),
            Term::App(app) => Slot::Result(app.symbol),
        };
        let parts = rule.terms().flat_map(Term::subterms);
        let applications = parts.filter_map(|part| Some((part.root()?, part.args())));
        let links = applications.flat_map(|(f, args)| {
            let args = args.iter().enumerate();
            args.map(move |(i, arg)| (Slot::Argument(f, i), slot(arg)))
        });
        for (a, b) in links.chain([(slot(&rule.lhs), slot(&rule.rhs))]) {
            if !free.contains(&a) && !free.contains(&b) {
                classes.unite(a, b);
            }
        }
    }
    classes
}

/// Unites the constructors that the rules of one function match in the same argument.
fn columns(trs: &Trs) -> Classes {
    let mut classes = Classes::new();
    for rule in trs.rules() {
        let roots = rule.lhs.args().iter().map(Term::root).enumerate();
        for (i, root) in roots {
            if let Some((f, c)) = rule.lhs.root().zip(root) {
                classes.unite(Slot::Argument(f, i), Slot::Result(c));
            }
        }
    }
    classes
}
