//! The parameters of a path order, and its derivations case by case.

use super::derivation::Case;
use super::{Comparer, Obstacle, PathKind, PathOrder};
use crate::document::{Block, Expr, Inline, Judgement, Phrase, Sign, Standing, phrase};
use crate::orders::{Goal, Presentation};
use crate::trs::{Comparison, Filter, OrderedSet, Relation, Rule, Set, Side, Symbol, Term};

/// Subderivations are shown once, and still there can be very many.
const MAX_JUDGEMENTS: usize = 400;

/// The names of the cases that need explaining, as derivations give them, with their meanings.
const CASES: [(&str, &str); 4] = [
    (
        "argument",
        "By “argument”, one argument of the left side is at least the right side.",
    ),
    (
        "precedence",
        "By “precedence”, the left side has the greater root and is above each argument on the right.",
    ),
    (
        "lexicographic",
        "By “lexicographic”, the roots are the same, the list of arguments decreases at the first difference, and the left side is above the later arguments on the right.",
    ),
    (
        "multiset",
        "By “multiset”, the roots are the same and the multiset of the arguments decreases.",
    ),
];

impl Presentation for PathOrder {
    fn title(&self) -> &'static str {
        "Precedence"
    }

    fn name(&self) -> &'static str {
        match &self.kind {
            PathKind::Lexicographic => "the lexicographic path order (LPO)",
            PathKind::Recursive(multisets) if multisets.is_empty() => {
                "the lexicographic path order with status"
            }
            PathKind::Recursive(_) => "the recursive path order (RPO)",
            PathKind::Weighted(_) => "the weighted path order (WPO)",
        }
    }

    fn domain(&self) -> Option<Phrase> {
        self.weights()
            .map(|_| "The weights are natural numbers.".into())
    }

    fn legend(&self, blocks: &[Block], rules: &[&Rule]) -> Vec<Phrase> {
        let needed = match blocks.first() {
            Some(Block::Precedence { needed, .. }) => &needed[..],
            _ => &[],
        };
        let lines = Vec::from_iter(rules.iter().flat_map(|rule| self.derivation(needed, rule)));
        let is_used = |(word, _): &(&str, &str)| {
            lines.iter().any(|line| {
                line.reason.0.first() == Some(&Inline::Words((*word).to_owned().into()))
            })
        };
        let cases = CASES
            .into_iter()
            .filter(is_used)
            .map(|(_, meaning)| meaning.into());
        let is_partial = |(f, status): &(Symbol, Filter)| status.positions().len() < f.arity();
        let of_block = |block: &Block| match block {
            _ if block.has_ties() => Some(phrase![
                "Symbols with ",
                Expr::Name("≈"),
                " between them are tied, and count as the same root."
            ]),
            Block::Filtering { needed, .. } if !needed.is_empty() => Some(phrase![
                "Terms are compared after the argument filtering ",
                Expr::Name("π"),
                ": a list keeps those arguments, and a number replaces the term by that argument."
            ]),
            Block::Statuses(all) if all.iter().any(is_partial) => {
                Some("A status lists the arguments that are compared, in that order.".into())
            }
            _ => None,
        };
        blocks.iter().filter_map(of_block).chain(cases).collect()
    }

    fn blocks(&self, symbols: &OrderedSet<Symbol>, goals: &[Goal]) -> Vec<Block> {
        let filters = symbols
            .iter()
            .filter_map(|&f| Some((f, self.filtering.0.get(&f)?.clone())));
        let (statuses, filters): (Vec<_>, _) = filters
            .filter(|(f, filter)| !filter.is_identity(f.arity()))
            .partition(|(f, filter)| {
                self.weights().is_some() && !self.collapses(*f) || !filter.positions().is_sorted()
            });
        let mut blocks = vec![
            Block::Precedence {
                needed: self.needed_comparisons(goals),
                levels: self.levels.clone(),
            },
            Block::Filtering {
                needed: filters,
                whole: self.filtering.clone(),
            },
        ];
        blocks.extend((!statuses.is_empty()).then_some(Block::Statuses(statuses)));
        let is_least = |f: &&Symbol| {
            self.level(**f) == 0 && self.filtering.0.get(*f) == Some(&Filter::Keep(Vec::new()))
        };
        let least = symbols
            .iter()
            .filter(is_least)
            .map(|&f| phrase![f, " is least"]);
        match &self.kind {
            PathKind::Lexicographic => {}
            PathKind::Recursive(multisets) => {
                let multisets = symbols
                    .intersection(multisets)
                    .map(|&f| phrase![Expr::Parameter("status", f), Sign::Equal, "multiset"]);
                blocks.push(Block::Facts(least.chain(multisets).collect()));
            }
            PathKind::Weighted(weights) => {
                let weighed = symbols
                    .iter()
                    .copied()
                    .filter(|&f| !self.collapses(f))
                    .collect();
                blocks.push(Block::Facts(least.collect()));
                blocks.extend(weights.blocks(&weighed, goals));
            }
        }
        blocks
    }

    fn image(&self, term: &Term, side: Side) -> Expr {
        let filtered = self.unpermuted(&self.filtering.apply(term));
        match self.weights() {
            Some(weights) => Expr::Weighted(filtered, Box::new(weights.image(term, side))),
            None => Expr::Term(filtered),
        }
    }

    fn why_not(&self, rule: &Rule, wanted: Relation) -> Standing {
        self.standing(&mut Comparer::new(self), rule, wanted)
    }

    fn derivations(&self, goals: &[Goal], rules: &[Rule]) -> Vec<Vec<Judgement>> {
        let needed = self.needed_comparisons(goals);
        rules
            .iter()
            .map(|rule| self.derivation(&needed, rule))
            .collect()
    }
}

impl PathOrder {
    /// A filtered term with the arguments that are left in their written order.
    fn unpermuted(&self, filtered: &Term) -> Term {
        let Some(f) = filtered.root() else {
            return filtered.clone();
        };
        let status = self.filtering.0.get(&f).map_or(&[][..], Filter::positions);
        let mut args = Vec::from_iter(filtered.args().iter().enumerate());
        args.sort_by_key(|(i, _)| status.get(*i));
        Term::app(f, args.into_iter().map(|(_, arg)| self.unpermuted(arg)))
    }

    /// A term that went through `view`, as the user would write it.
    pub(super) fn shown(&self, viewed: &Term) -> Term {
        let permutes = |f| {
            self.filtering
                .0
                .get(&f)
                .is_some_and(|it| !it.positions().is_sorted())
        };
        match self.weights().is_none() && viewed.symbols().any(permutes) {
            true => self.unpermuted(viewed),
            false => viewed.clone(),
        }
    }

    /// Whether `comparer`, whose precedence may be a part of this one, gives the `wanted` relation.
    pub fn standing(&self, comparer: &mut Comparer, rule: &Rule, wanted: Relation) -> Standing {
        let (s, t) = (self.view(&rule.lhs), self.view(&rule.rhs));
        if comparer.compare(&s, &t) >= wanted {
            return Standing::Holds;
        }
        match self
            .weights()
            .map(|weights| (weights, weights.compare(&s, &t)))
        {
            Some((weights, Relation::Unrelated)) => {
                weights.why_not(&Rule::new(s, t), Relation::Weak)
            }
            // Linear functions are compared exactly.
            Some((it, _))
                if it.degree() <= 1
                    && it.unit == 1
                    && !it.has_max()
                    && !it.has_negative_constant() =>
            {
                let why =
                    "the weights can be equal, and the precedence and the arguments do not decide";
                Standing::Fails(Some(why.into()))
            }
            Some(_) => {
                Standing::Undecided("neither the weights nor the precedence show a decrease")
            }
            None => {
                let (at, why) = comparer.obstacle(&s, &t);
                Standing::Fails(Some(why.in_words(&at.map(|side| self.shown(side)))))
            }
        }
    }

    fn derivation(&self, needed: &[Comparison], rule: &Rule) -> Vec<Judgement> {
        let mut comparer = Comparer::knowing(self, needed);
        let (mut lines, mut shown) = (Vec::new(), Set::default());
        let mut pending = vec![(0, rule.map(|side| self.view(side)))];
        while let Some((depth, rule)) = pending.pop() {
            if lines.len() == MAX_JUDGEMENTS {
                lines.push(Judgement::new(0, "…", "and so on"));
                break;
            }
            let Rule { lhs, rhs, .. } = &rule;
            let relation = comparer.compare(lhs, rhs);
            let is_equivalence =
                relation == Relation::Weak && self.weights().is_none() && !lhs.is_var()
                    || lhs == rhs;
            let sign = if is_equivalence {
                Sign::Equivalent
            } else {
                Sign::Order(relation)
            };
            let reason = match comparer.justify(lhs, rhs) {
                None => "no case applies".into(),
                Some((Case::Subterm(_), _)) if comparer.descends(lhs, rhs) => "subterm".into(),
                Some((_, premises)) if !premises.is_empty() && !shown.insert(rule.clone()) => {
                    "as above".into()
                }
                Some((case, premises)) => {
                    pending.extend(
                        premises
                            .into_iter()
                            .rev()
                            .filter(|premise| premise.lhs != premise.rhs)
                            .map(|premise| (depth + 1, premise)),
                    );
                    self.reason(&rule, case, relation)
                }
            };
            let claim = phrase![&self.shown(lhs), sign, &self.shown(rhs)];
            lines.push(Judgement::new(depth, claim, reason));
        }
        lines
    }

    fn reason(&self, rule: &Rule, case: Case, relation: Relation) -> Phrase {
        let tie = |f: Symbol, g: Symbol| (f != g).then(|| phrase![": ", f, Sign::Tied, g]);
        let direction = |f: Symbol| match self.filtering.0.get(&f) {
            Some(status) if status.is_reversal(f.arity()) => ", right to left",
            Some(status) if !status.positions().is_sorted() => ", by status",
            _ => "",
        };
        match case {
            Case::Identical => "identical".into(),
            Case::Subterm(_) => "argument".into(),
            Case::Precedence(f, g) => phrase!["precedence", ": ", f, Sign::Greater, g],
            Case::Lexicographic(f, g) | Case::Multiset(f, g) if relation == Relation::Weak => {
                phrase!["equivalent arguments", tie(f, g)]
            }
            Case::Lexicographic(f, g) => phrase!["lexicographic", direction(f), tie(f, g)],
            Case::Multiset(f, g) => phrase!["multiset", tie(f, g)],
            Case::LeastConstant(c) => phrase![c, " is the least term"],
            Case::Weight => {
                let weigh = |term, side| self.weights().map(|weights| weights.image(term, side));
                phrase![
                    "by weight: ",
                    weigh(&rule.lhs, Side::Left),
                    Sign::Greater,
                    weigh(&rule.rhs, Side::Right)
                ]
            }
        }
    }
}

impl Obstacle {
    pub fn in_words(self, Rule { lhs: s, rhs: t, .. }: &Rule) -> Phrase {
        match self {
            Obstacle::Equivalent => phrase![
                s,
                " must be strictly above ",
                t,
                ", but the two are equivalent"
            ],
            Obstacle::MissingVariable => phrase![t, " does not occur in ", s],
            Obstacle::LeftIsVariable => phrase!["the variable ", s, " is not above ", t],
            Obstacle::Precedence(f, g) => phrase![
                s,
                " is not above ",
                t,
                ", which would need ",
                f,
                Sign::Greater,
                g
            ],
            Obstacle::Multiset => phrase![
                "the arguments of ",
                s,
                " are not above those of ",
                t,
                " as multisets"
            ],
            Obstacle::FewerArguments => phrase![s, " runs out of arguments before ", t, " does"],
        }
    }
}
