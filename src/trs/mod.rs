//! Terms, rules and rewriting.

mod automaton;
mod filtering;
mod index;
mod joining;
mod matcher;
mod notation;
mod overlap;
mod reducts;
mod relation;
mod replacement;
mod rule;
mod sequence;
mod sorts;
mod subst;
mod symbol;
mod system;
mod term;
mod theory;

mod unify;
mod word;

pub use automaton::{Automaton, Run, State, Transition};
pub use filtering::{Filter, Filtering};
pub use index::Index;
pub use joining::{Joining, NORMALISING_STEPS};
pub use matcher::{Matcher, tuples};
pub use notation::{Binding, Fixity, Grouping, Lists, Notation, Operator, Operators, Spacing};
pub use overlap::{
    CriticalPair, critical_pairs, listed_critical_pairs, overlaps, visit_critical_pairs,
};
pub use reducts::{Reach, Reducts};
pub use relation::{Comparison, Relation, Side};
pub use replacement::ReplacementMap;
pub use rule::{Condition, Rule};
pub use sequence::{MAX_TERM_SIZE, RewriteStep, Sequence};
pub use sorts::{Sort, Sorts};
pub use subst::Subst;
pub use symbol::{Bank, Origin, Symbol, Var};
pub use system::Trs;
pub use term::{App, Arguments, Position, Term, TermPool};
pub use theory::{Axioms, Theory};
pub use word::{Letter, Word, WordRule, Words};

pub use unify::{fits, matching, matching_all, matching_from, semi_unify, unify};

pub use rustc_hash::{FxHashMap as Map, FxHashSet as Set};

// Whatever is iterated keeps insertion order, so no result depends on names or hashes.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
