//! Reads rewriting modulo associativity as string rewriting. An associative symbol stands between its arguments,
//! without brackets, and the first such symbol is left out. Any other symbol has a letter before, between and
//! after its arguments.
//!
//! Terms that are equal modulo associativity then have the same word, and the word of a subterm is a factor. So
//! each step is a step between words, if the sides of each rule have their variables only in a common prefix and a
//! common suffix, which the string rule leaves out.
//!
//! If every left side has the first associative symbol at its root, an operand of that symbol may instead be one
//! letter, its root. Right sides must then have that symbol in no operand, and in an operand only variables that the
//! left side has in one. So new operands terminate if the old ones do, and a smallest term with an infinite sequence
//! has infinitely many steps on its own word.

use crate::budget::Budget;
use crate::document::{Change, Description, Phrase};
use crate::problem::{Form, Problem, Question, QuestionKind, Scope};
use crate::techniques::{
    Check, Checked, Construction, Describe, Descriptor, Discovery, Found, Nature, Rejection,
    Uncertified, ensure, system,
};
use crate::trs::{Axioms, Rule, Set, Symbol, Term, Theory, Var};

const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::Equational])]);

#[derive(Clone, Debug)]
pub struct Flattening(Vec<Rule>);

impl Uncertified for Flattening {}

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Letter(Symbol),
    Var(Var),
}

fn spell(term: &Term, theory: &Theory, word: &mut Vec<Piece>) {
    let (f, args) = match term {
        Term::Var(x) => return word.push(Piece::Var(*x)),
        Term::App(app) => (app.symbol, &app.args),
    };
    let letter = |label: &[usize]| Piece::Letter(f.with_values(label).with_arity(1));
    match (theory.0.get_index_of(&f), &args[..]) {
        (Some(index), [left, right]) => {
            spell(left, theory, word);
            word.extend((index > 0).then(|| letter(&[])));
            spell(right, theory, word);
        }
        _ => {
            word.push(letter(&[]));
            for (arg, i) in args.iter().zip(1..) {
                spell(arg, theory, word);
                word.push(letter(&[i]));
            }
        }
    }
}

/// The maximal subterms of `term` whose root is not `f`, from left to right.
fn operands(term: &Term, f: Symbol) -> Vec<&Term> {
    let (mut pending, mut operands) = (vec![term], Vec::new());
    while let Some(part) = pending.pop() {
        match part.root() == Some(f) {
            true => pending.extend(part.args().iter().rev()),
            false => operands.push(part),
        }
    }
    operands
}

/// Whether the rule lets each operand of `f` be one letter.
fn keeps_operands_apart(Rule { lhs, rhs, .. }: &Rule, f: Symbol) -> bool {
    let inside = |side| {
        operands(side, f)
            .into_iter()
            .flat_map(Term::args)
            .flat_map(Term::subterms)
    };
    let known: Set<Var> = inside(lhs).filter_map(Term::as_var).collect();
    let is_old = |part: &Term| {
        part.as_var()
            .map_or(part.root() != Some(f), |x| known.contains(&x))
    };
    lhs.root() == Some(f) && inside(rhs).all(is_old)
}

fn spell_roots(term: &Term, f: Symbol) -> Vec<Piece> {
    let piece = |operand: &Term| match operand {
        Term::Var(x) => Piece::Var(*x),
        Term::App(app) => Piece::Letter(app.symbol.with_values(&[]).with_arity(1)),
    };
    operands(term, f).into_iter().map(piece).collect()
}

/// The length of the shortest common prefix that has all variables of the longest.
fn margin<'a>(pairs: impl Iterator<Item = (&'a Piece, &'a Piece)>) -> usize {
    let common = pairs.take_while(|(left, right)| left == right).zip(1..);
    let vars = common.filter(|((piece, _), _)| matches!(piece, Piece::Var(_)));
    vars.last().map_or(0, |(_, length)| length)
}

fn words(question: &Question) -> Result<Vec<Rule>, Rejection> {
    let is_associative = |theory: &&Theory| theory.0.values().all(|&it| it == Axioms::A);
    let theory = question.theory().filter(is_associative);
    let theory = theory.ok_or("it needs a theory without commutativity")?;
    let end = question.trs.spare_var();
    let word = |pieces: &[Piece]| {
        let letter = |piece: &Piece| match piece {
            Piece::Letter(f) => Some(*f),
            Piece::Var(_) => None,
        };
        let letters: Option<Vec<Symbol>> = pieces.iter().map(letter).collect();
        Some(Term::word(letters?.into_iter(), end.clone()))
    };
    let flat = |rule: &Rule, spelling: &dyn Fn(&Term) -> Vec<Piece>| {
        let (left, right) = (spelling(&rule.lhs), spelling(&rule.rhs));
        let before = margin(left.iter().zip(&right));
        let (left, right) = (&left[before..], &right[before..]);
        let after = margin(left.iter().rev().zip(right.iter().rev()));
        let [lhs, rhs] = [left, right].map(|side| word(&side[..side.len() - after]));
        Some(Rule::new(lhs.filter(|it| !it.is_var())?, rhs?).weak_if(rule.is_weak()))
    };
    let rules = || question.trs.rules().iter();
    let whole = |term: &Term| {
        let mut word = Vec::new();
        spell(term, theory, &mut word);
        word
    };
    let by_roots = || {
        let &f = theory.0.keys().next()?;
        rules()
            .all(|rule| keeps_operands_apart(rule, f))
            .then_some(())?;
        rules()
            .map(|rule| flat(rule, &|term| spell_roots(term, f)))
            .collect()
    };
    let words: Option<Vec<Rule>> = rules().map(|rule| flat(rule, &whole)).collect();
    words
        .or_else(by_roots)
        .ok_or("a rule moves, copies or erases a variable, or changes nothing around it")
}

impl Check for Flattening {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![system(self.0.iter().cloned())])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        ensure(
            words(problem.question()).as_ref() == Ok(&self.0),
            "these are not the rules as words",
        )
    }
}

impl Describe for Flattening {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.0)
    }

    fn summary(&self) -> Phrase {
        "turns terms into words".into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "The operands of the associative symbol are written side by side, each as its root or with letters around its arguments. Regrouping does not change that word, and every step between terms is a step between words.",
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Construction for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("flattening", Nature::Speculative, SCOPE)
            .keyword("flattening", "Reading terms modulo associativity as words")
            .certified(false)
    }

    fn construct(&self, problem: &Problem, _: &Budget) -> Found {
        Ok(Discovery::step(Flattening(words(problem.question())?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::Technique;
    use crate::testing::kinds::*;
    use crate::testing::random::{Case, hold_against_brute_force};
    use crate::testing::*;
    use crate::text::join;
    use proptest::prelude::*;

    const FLATTENING: Technique = Technique::Flattening(Search);

    #[test]
    fn swapping_two_neighbours_terminates_only_without_commutativity() {
        let (text, order) = ("f(a,b) -> f(b,a)", Technique::by(SUM));
        separates_on(
            &[FLATTENING, order],
            &[order, REMOVAL],
            &modulo(Axioms::A, text),
        );
        assert!(words(&modulo(Axioms::AC, text)).is_err());
    }

    #[test]
    fn variables_may_stand_only_at_the_ends() {
        let flat = |text| {
            words(&modulo(Axioms::A, text))
                .map(|rules| join(rules, ""))
                .ok()
        };
        assert_eq!(
            flat("f(x,f(a,f(b,y))) -> f(f(x,b),y)").unwrap(),
            "a(b(x)) -> b(x)"
        );
        assert_eq!(flat("g(f(a,x)) -> g(x)").unwrap(), "g(a(x)) -> g(x)");
        assert_eq!(
            flat("f(g(x),b) -> f(b,h(x))").unwrap(),
            "g(b(x)) -> b(h(x))"
        );
        for text in [
            "f(g(x),b) -> g(f(g(x),b))",
            "f(g(x),b) -> f(b,h(x))  h(x) -> g(x)",
            "f(x,f(a,b)) -> f(x,g(x))",
            "f(a,f(x,b)) -> f(b,f(x,a))",
            "f(a,x) -> a",
            "f(x,y) -> f(y,x)",
            "f(x,y) -> f(x,f(a,y))",
        ] {
            assert_eq!(flat(text), None, "{text}");
        }
    }

    #[test]
    fn changed_words_are_rejected() {
        let problem = Problem::System(modulo(Axioms::A, "f(a,b) -> f(b,a)"));
        let wrong = "these are not the rules as words";
        rejects(
            &find::<Flattening>(FLATTENING, &problem).unwrap(),
            &problem,
            &[
                (&|step| step.0.clear(), wrong),
                (&|step| step.0[0] = step.0[0].reversed(), wrong),
            ],
        );
    }

    #[test]
    fn words_agree_with_brute_force() {
        let operand =
            prop::sample::select(&["a", "a", "a", "b", "b", "b", "g(a)", "g(z)", "g(z)"][..]);
        let side = prop::collection::vec(operand, 1..4);
        let rule = ([side.clone(), side], 0..4usize).prop_map(|(sides, ends)| {
            let [lhs, rhs] = sides.map(|operands| {
                let all = [&["x"][..ends / 2], &operands, &["y"][..ends % 2]].concat();
                all.into_iter()
                    .map(String::from)
                    .reduce(|s, t| format!("f({s},{t})"))
                    .unwrap()
            });
            let rhs = rhs.replace('z', if lhs.contains('z') { "z" } else { "b" });
            format!("{lhs} -> {rhs}")
        });
        let cases = prop::collection::vec(rule, 1..3)
            .prop_map(|rules| Case(modulo(Axioms::A, &join(rules, "  "))));
        hold_against_brute_force(60, cases, &[vec![FLATTENING, tiles(1), Technique::by(SUM)]]);
    }
}
