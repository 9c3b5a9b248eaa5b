//! Critical pairs and normal forms modulo a theory. All terms here are canonical.

use crate::budget::{Budget, NODE_BYTES, NODE_VISIT, Stop, afford, at_most};
use crate::trs::{Bank, Map, OrderedMap, Position, Rule, Term, Theory, Trs};

/// Normalising gives up at a term of this size, or after so many steps inside each other.
const MAX_SIZE: usize = 2_000;
const MAX_DEPTH: usize = 400;

#[derive(Clone)]
pub struct Pair<'a> {
    pub peak: Term,
    pub sides: [Term; 2],
    pub rules: [&'a Rule; 2],
}

impl Pair<'_> {
    pub fn named(self, trs: &Trs) -> Self {
        let names = trs.name_vars(self.peak.vars());
        Self {
            peak: names.apply(&self.peak),
            sides: self.sides.map(|side| names.apply(&side)),
            rules: self.rules,
        }
    }
}

pub struct Modulo<'a> {
    trs: &'a Trs,
    theory: &'a Theory,
    budget: &'a Budget,
    normal: Map<Term, Term>,
    nodes: usize,
}

impl<'a> Modulo<'a> {
    pub fn new(trs: &'a Trs, theory: &'a Theory, budget: &'a Budget) -> Self {
        Self {
            trs,
            theory,
            budget,
            normal: Map::default(),
            nodes: 0,
        }
    }

    fn hold(&mut self, size: usize) -> Result<(), Stop> {
        at_most(size, MAX_SIZE)?;
        self.nodes += size;
        afford(self.nodes, 2 * NODE_BYTES)?;
        self.budget.spend(size, 4 * NODE_VISIT)
    }

    /// The rule, and its extension by further operands if its root is associative.
    fn versions(&self, rule: &Rule, bank: Bank) -> Vec<Rule> {
        let all = [rule.clone()]
            .into_iter()
            .chain(self.theory.extensions(rule));
        all.map(|version| version.numbered(bank)).collect()
    }

    /// Those whose sides differ. Below its root, an extension overlaps as its rule does, so it is left out there.
    pub fn critical_pairs(&mut self) -> Result<Vec<Pair<'a>>, Stop> {
        let (rules, mut pairs) = (self.trs.rules(), OrderedMap::default());
        for (j, own) in rules.iter().enumerate() {
            for (version, outer) in self.versions(own, Bank::Subject).iter().enumerate() {
                let mut parts: Vec<(Position, &Term)> = Vec::new();
                self.budget.spend(outer.lhs.size().pow(2), NODE_VISIT / 8)?;
                at_most(outer.lhs.size(), MAX_SIZE)?;
                outer
                    .lhs
                    .visit(&mut |at, part| parts.push((at.into(), part)));
                parts.truncate(if version == 0 { usize::MAX } else { 1 });
                for (at, part) in parts {
                    let partners = part.root().map_or(&[][..], |f| self.trs.rules_of(f));
                    // At the root, the two rules can be exchanged.
                    for &i in partners.iter().filter(|&&i| !at.is_empty() || i <= j) {
                        for inner in self.versions(&rules[i], Bank::Partner) {
                            let reduct = outer.lhs.replace(&at, inner.rhs);
                            for sigma in self.theory.unifiers(part, &inner.lhs, self.budget)? {
                                let terms =
                                    [&outer.lhs, &reduct, &outer.rhs].map(|it| sigma.apply(it));
                                terms.iter().try_for_each(|it| self.hold(it.size()))?;
                                let [peak, left, right] =
                                    terms.map(|it| self.theory.canonical(&it));
                                if left != right {
                                    let key = Rule::new(left.clone(), right.clone())
                                        .numbered(Bank::Subject);
                                    let (sides, rules) = ([left, right], [&rules[i], own]);
                                    pairs.entry(key).or_insert(Pair { peak, sides, rules });
                                }
                            }
                        }
                    }
                }
            }
        }
        let mut pairs = Vec::from_iter(pairs.into_values());
        pairs.sort_by_key(|pair| pair.peak.size());
        Ok(pairs)
    }

    fn normal_form(&mut self, term: &Term, depth: usize) -> Result<Term, Stop> {
        let Some(f) = term.root() else {
            return Ok(term.clone());
        };
        if let Some(known) = self.normal.get(term) {
            return Ok(known.clone());
        }
        at_most(depth, MAX_DEPTH)?;
        let args = term
            .args()
            .iter()
            .map(|arg| self.normal_form(arg, depth + 1));
        let below = Term::app(f, args.collect::<Result<Vec<_>, _>>()?);
        self.hold(below.size())?;
        let mut result = self.theory.canonical(&below);
        for rule in self.trs.rules_of(f).iter().map(|&i| &self.trs.rules()[i]) {
            if let Some(next) = self.theory.contracta(rule, &result, 1, self.budget)?.pop() {
                self.hold(next.size())?;
                result = self.normal_form(&self.theory.canonical(&next), depth + 1)?;
                break;
            }
        }
        self.normal.insert(term.clone(), result.clone());
        Ok(result)
    }

    pub fn normal_forms(&mut self, pair: &Pair) -> Result<[Term; 2], Stop> {
        let [left, right] = &pair.sides;
        Ok([self.normal_form(left, 0)?, self.normal_form(right, 0)?])
    }
}
