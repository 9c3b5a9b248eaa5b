//! The rewrite relation of each kind by its definition, as the oracle for YES and NO. It shares only
//! the types of terms and rules with the prover: it matches, rewrites and evaluates conditions itself.

use super::{rules, term};
use crate::document::Witness;
use crate::problem::{Question, Setting};
use crate::trs::{Condition, Map, OrderedSet, Rule, Symbol, Term, Var};
use petgraph::graph::DiGraph;
use std::cell::RefCell;

/// The search for a cycle looks at this many terms beyond its start terms, of at most this size.
const MAX_TERMS: usize = 500;
const MAX_SIZE: usize = 16;
/// Conditions are followed to this depth, and each through this many terms.
const NESTING: usize = 4;
const MAX_REDUCTS: usize = 60;
/// Conditions that raise ever more conditions are given up after this many.
const MAX_CONDITIONS: usize = 20_000;

type Bindings = Vec<(Var, Term)>;

fn bind(pattern: &Term, term: &Term, bindings: &mut Bindings) -> bool {
    let Some(x) = pattern.as_var() else {
        let mut args = pattern.args().iter().zip(term.args());
        return pattern.root() == term.root() && args.all(|(p, t)| bind(p, t, bindings));
    };
    if bindings.iter().all(|(y, _)| x != *y) {
        bindings.push((x, term.clone()));
    }
    bindings.iter().any(|(y, value)| x == *y && value == term)
}

fn matched(pattern: &Term, term: &Term, mut bindings: Bindings) -> Option<Bindings> {
    bind(pattern, term, &mut bindings).then_some(bindings)
}

fn instance(term: &Term, bindings: &Bindings) -> Term {
    let value = |x| bindings.iter().find(|(y, _)| x == *y);
    term.map_vars(&mut |x| Some(value(x)?.1.clone()))
}

struct Relation<'a> {
    question: &'a Question,
    /// With the equations, as weak rules.
    rules: Vec<Rule>,
    reducts: RefCell<Map<(Term, usize), OrderedSet<Term>>>,
}

impl<'a> Relation<'a> {
    fn of(question: &'a Question) -> Self {
        let mut all = Vec::from_iter(question.trs.rules().iter().cloned());
        for (f, axioms) in question.theory().iter().flat_map(|theory| &theory.0) {
            let (a, b) = (format!("{f}({f}(x,y),z)"), format!("{f}(x,{f}(y,z))"));
            let laws = axioms.name().chars().flat_map(|law| match law {
                'A' => rules(&format!("{a} -> {b}  {b} -> {a}")),
                _ => rules(&format!("{f}(x,y) -> {f}(y,x)")),
            });
            all.extend(laws.map(|law| law.weak_if(true)));
        }
        Self {
            question,
            rules: all,
            reducts: RefCell::default(),
        }
    }

    fn is_redex(&self, term: &Term) -> bool {
        let applies = |rule: &Rule| bind(&rule.lhs, term, &mut Vec::new());
        self.rules.iter().any(applies)
    }

    fn may_enter(&self, term: &Term, i: usize) -> bool {
        match self.question.setting() {
            Setting::Outermost => !self.is_redex(term),
            Setting::ContextSensitive(map) => {
                let active = map.0.get(&term.root().unwrap());
                active.is_none_or(|active| active.contains(&i))
            }
            Setting::Full | Setting::Innermost(_) | Setting::Modulo(_) => true,
        }
    }

    fn solutions(&self, rule: &Rule, first: usize, term: &Term, depth: usize) -> Vec<Bindings> {
        let mut all = Vec::from_iter(matched(&rule.lhs, term, Vec::new()));
        for condition in &rule.conditions()[..first] {
            let solve = |known: Bindings| -> Vec<Bindings> {
                let reducts = |side| self.reducts(instance(side, &known), depth);
                let left = reducts(&condition.left);
                if condition.is_join {
                    let meet = !left.is_disjoint(&reducts(&condition.right));
                    return Vec::from_iter(meet.then_some(known));
                }
                let fit = |reduct| matched(&condition.right, reduct, known.clone());
                left.iter().filter_map(fit).collect()
            };
            all = all.into_iter().flat_map(solve).take(MAX_REDUCTS).collect();
        }
        all
    }

    fn reducts(&self, term: Term, depth: usize) -> OrderedSet<Term> {
        let key = (term.clone(), depth);
        if let Some(known) = self.reducts.borrow().get(&key) {
            return known.clone();
        }
        let (mut all, mut done) = (OrderedSet::from_iter([term]), 0);
        if self.reducts.borrow().len() > MAX_CONDITIONS {
            return all;
        }
        while depth > 0 && done < all.len() && all.len() < MAX_REDUCTS {
            let next = self.steps(&all[done], depth - 1).into_iter();
            all.extend(
                next.map(|step| step.0)
                    .filter(|it| it.size() <= 2 * MAX_SIZE),
            );
            done += 1;
        }
        self.reducts.borrow_mut().insert(key, all.clone());
        all
    }

    /// The results of steps at the root, each with whether the step counts.
    fn contracta(&self, term: &Term, depth: usize) -> Vec<(Term, bool)> {
        if self.question.is_innermost() && term.subterms().skip(1).any(|it| self.is_redex(it)) {
            return Vec::new();
        }
        let mut all = Vec::new();
        for rule in &self.rules {
            let solutions = self.solutions(rule, rule.conditions().len(), term, depth);
            let result = |it: &Bindings| (instance(&rule.rhs, it), !rule.is_weak());
            all.extend(solutions.iter().map(result));
        }
        all
    }

    fn steps(&self, term: &Term, depth: usize) -> Vec<(Term, bool)> {
        let mut all = self.contracta(term, depth);
        for i in (0..term.args().len()).filter(|&i| self.may_enter(term, i)) {
            let below = self.steps(&term.args()[i], depth).into_iter();
            all.extend(below.map(|(arg, counts)| (term.replace(&[i], arg), counts)));
        }
        all
    }

    /// The terms that an attempt to rewrite `term` at its root has to evaluate.
    fn questions(&self, term: &Term) -> Vec<Term> {
        let mut all = Vec::new();
        for rule in &self.rules {
            for (
                i,
                Condition {
                    left,
                    right,
                    is_join,
                },
            ) in rule.conditions().iter().enumerate()
            {
                for known in self.solutions(rule, i, term, NESTING) {
                    all.push(instance(left, &known));
                    all.extend(is_join.then(|| instance(right, &known)));
                }
            }
        }
        all
    }

    /// The smallest terms, and the left sides with small terms for their variables.
    fn starts(&self) -> OrderedSet<Term> {
        let signature: OrderedSet<Symbol> = self.rules.iter().flat_map(Rule::symbols).collect();
        let mut small = OrderedSet::from_iter([term("x")]);
        for size in 1..6 {
            for &f in &signature {
                let lists = super::brute_force::product((0..f.arity()).map(|_| {
                    let fitting = small.iter().filter(|it| it.size() + f.arity() <= size);
                    fitting
                        .take(if f.arity() > 1 { 8 } else { 99 })
                        .cloned()
                        .collect()
                }));
                let terms = lists.into_iter().map(|args| Term::app(f, args));
                small.extend(terms.filter(|it| it.size() == size));
            }
        }
        let mut all: OrderedSet<Term> = self.rules.iter().map(|rule| rule.lhs.clone()).collect();
        let values: Vec<&Term> = small.iter().take(9).chain(&all).collect();
        let mut instances = Vec::new();
        for rule in self.question.trs.rules() {
            let vars = rule.lhs.var_set();
            let choices = |&x: &Var| values.iter().map(|&it| (x, it.clone())).collect();
            let rows = super::brute_force::product(vars.iter().take(2).map(choices));
            instances.extend(rows.iter().map(|row| instance(&rule.lhs, row)));
        }
        // A rule may also take only some of the operands of an associative symbol.
        for &f in self
            .question
            .theory()
            .iter()
            .flat_map(|theory| theory.0.keys())
        {
            for (rule, &value) in self
                .question
                .trs
                .rules()
                .iter()
                .flat_map(|rule| values.iter().map(move |it| (rule, it)))
            {
                instances.push(Term::app(f, [rule.lhs.clone(), value.clone()]));
            }
        }
        all.extend(small.into_iter().take(130).chain(instances));
        all
    }
}

/// Whether a search of small terms finds that `question` does not terminate. It links each term to
/// those that would pass an infinite sequence on to it: its reducts, the conditions that it raises, its
/// arguments, and the start terms that it is an instance of. A cycle with a step that counts is a loop.
pub fn loops(question: &Question) -> bool {
    let relation = Relation::of(question);
    let is_outermost = matches!(question.setting(), Setting::Outermost);
    let mut terms = relation.starts();
    let is_stable = !is_outermost && !question.is_innermost();
    let general = terms.iter().filter(|it| is_stable && !it.is_ground());
    let general: Vec<Term> = general.take(150).cloned().collect();
    let (mut edges, mut done, limit) = (Vec::new(), 0, terms.len() + MAX_TERMS);
    while done < terms.len().min(limit) {
        let term = terms[done].clone();
        let mut next = relation.steps(&term, NESTING);
        next.extend(relation.questions(&term).into_iter().map(|it| (it, true)));
        // Above an outermost sequence, only a constructor is sure never to become a redex.
        let may_fire = is_outermost && relation.rules.iter().any(|it| it.lhs.root() == term.root());
        let args = (0..term.args().len()).filter(|&i| !may_fire && relation.may_enter(&term, i));
        next.extend(args.map(|i| (term.args()[i].clone(), false)));
        let patterns = general.iter().filter(|it| bind(it, &term, &mut Vec::new()));
        next.extend(patterns.map(|it| (it.clone(), false)));
        for (next, counts) in next.into_iter().filter(|it| it.0.size() <= MAX_SIZE) {
            edges.push((done as u32, terms.insert_full(next).0 as u32, counts));
        }
        done += 1;
    }
    let mut component = vec![0; terms.len()];
    let graph = DiGraph::<(), bool>::from_edges(&edges);
    for (i, nodes) in petgraph::algo::kosaraju_scc(&graph).iter().enumerate() {
        nodes.iter().for_each(|node| component[node.index()] = i);
    }
    let is_cyclic = |from: u32, to: u32| component[from as usize] == component[to as usize];
    edges
        .iter()
        .any(|&(from, to, counts)| counts && is_cyclic(from, to))
}

/// Unrolls a loop, and says what is wrong if one of its steps is none of `question`.
pub fn unroll(witness: &Witness, question: &Question) -> Result<(), String> {
    let (relation, round) = (Relation::of(question), witness.round);
    let again = round.end().at(witness.position).ok_or("no such position")?;
    let sigma = matched(&round.start, again, Vec::new()).ok_or("no instance of the start")?;
    let mut results: Vec<Term> = round.steps.iter().map(|step| step.result.clone()).collect();
    // After a step into a condition, what lies outside `floor` is out of reach.
    let (mut whole, mut prefix, mut floor) = (round.start.clone(), Vec::new(), Vec::new());
    // The bounds on conditions would not do for large instances.
    for n in 0..if question.trs.has_conditions() { 1 } else { 9 } {
        let mut has_counted = false;
        for (step, result) in round.steps.iter().zip(&results) {
            let at = [&prefix[..], &step.position].concat();
            let (redex, contractum) = (whole.at(&at).unwrap(), result.at(&step.position).unwrap());
            let is_open =
                |depth: usize| relation.may_enter(whole.at(&at[..depth]).unwrap(), at[depth]);
            let mut ways = relation.contracta(redex, NESTING);
            ways.retain(|way| way.0 == *contractum);
            let descends = ways.is_empty() && relation.questions(redex).contains(contractum);
            if !at.starts_with(&floor)
                || !(0..at.len()).all(is_open)
                || ways.is_empty() && !descends
            {
                return Err(format!(
                    "in round {n}, {whole} has no step at {at:?} to {contractum}"
                ));
            }
            has_counted |= descends || ways.iter().any(|way| way.1);
            whole = whole.replace(&at, contractum.clone());
            floor = if descends { at } else { floor };
        }
        prefix.extend(witness.position);
        if !has_counted || !prefix.starts_with(&floor) {
            return Err(format!(
                "round {n} has no step that counts, or leaves a condition"
            ));
        }
        results = results.iter().map(|it| instance(it, &sigma)).collect();
        if results.iter().any(|it| it.size() > 3_000) {
            break;
        }
    }
    Ok(())
}

#[test]
fn the_oracle_tells_the_kinds_apart() {
    use super::kinds::*;
    use crate::trs::Axioms::{A, AC, C};
    let (regrouping, blocked) = (
        "f(a,b) -> f(a,c)  f(c,d) -> f(b,d)",
        "a -> g(a)  g(g(x)) -> b",
    );
    for (i, (looping, terminating)) in [
        (
            super::system(super::TOYAMA),
            super::innermost(super::TOYAMA),
        ),
        (strings("ab -> a, c ->= bc"), strings("ab -> a, c ->= cb")),
        (modulo(A, regrouping), modulo(C, regrouping)),
        (
            modulo(AC, "f(a,b) -> f(b,a)"),
            modulo(A, "f(a,b) -> f(b,a)"),
        ),
        (super::system(blocked), outermost(blocked)),
        (
            outermost("a -> g(a)"),
            freezing(&["g(frozen)"], "a -> g(a)"),
        ),
        (
            conditional("a -> b | a -> c"),
            conditional("a -> a | b -> c"),
        ),
        (
            conditional("a -> a | b -><- c; c -> b"),
            conditional("a -> a | b -> c; c -> b"),
        ),
    ]
    .iter()
    .enumerate()
    {
        assert_eq!((loops(looping), loops(terminating)), (true, false), "{i}");
    }
}
