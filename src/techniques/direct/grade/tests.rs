use super::*;
use crate::document::{Notation, Printer};
use crate::problem::RewriteStrategy;
use crate::testing::random::{Tally, any_rule};
use crate::testing::{brute_force, seeded, system};
use crate::trs::{Term, Var};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

const DOUBLE: &str = "plus(0,y) -> y  plus(s(x),y) -> s(plus(x,y))  double(x) -> plus(x,x)  plus(s(x),s(x)) -> s(double(x))";
const RING: &str = "*(x,+(y,z)) -> +(*(x,y),*(x,z))  +(+(x,y),z) -> +(x,+(y,z))";

fn graded(question: &Arc<Question>, answer: &str, least: u32) -> (Mark, String) {
    let symbols = ["f/2", "g/1", "h/1", "a/0", "b/0"]
        .map(|it| Symbol::new(&it[..1], it[2..].parse().unwrap()));
    let pins = Pin::parse(
        answer,
        &[Pin::vocabulary(&question.trs), symbols.into()].concat(),
    )
    .unwrap();
    let grade = grade(question, &pins, least, &Budget::unlimited());
    (grade.mark, Printer::new(Notation::Terms).say(&grade.detail))
}

#[track_caller]
fn marks(question: &Arc<Question>, cases: &[(&str, Mark, &str)]) {
    for &(answer, mark, detail) in cases {
        let found = graded(question, answer, 0);
        assert!(
            found.0 == mark && found.1.contains(detail),
            "{answer}: {found:?}"
        );
    }
}

#[test]
fn a_wrong_interpretation_comes_with_numbers_that_break_it() {
    use Mark::*;
    let with = |rest: &str| format!("[0]=1, [s](x)=x+1, {rest}");
    marks(
        &system(DOUBLE),
        &[
            (
                &with("[plus](x,y)=2x+y, [double](x)=3x+1"),
                Correct,
                "over the numbers from 0",
            ),
            (
                &with("[plus](x,y)=2x+y, [double](x)=4x+1"),
                Wrong,
                "rule 4, plus(s(x),s(x)) -> s(double(x)), does not decrease under the polynomials over the numbers from 0: for x = 1 the left side is 6 and the right side 6",
            ),
            (
                &with("[plus](x,y)=2x, [double](x)=2x+1"),
                Wrong,
                "argument 2: [plus](0,0) = 0 and [plus](0,1) = 0",
            ),
            (
                &with("[plus](x,y)=2x+y/2, [double](x)=3x+1"),
                Wrong,
                "grows more slowly than argument 2",
            ),
            (
                &with("[plus](x,y)=max(2x,y), [double](x)=3x+1"),
                Wrong,
                "not monotone",
            ),
            (
                &with("[plus](x,y)=2x+y-1, [double](x)=3x+1"),
                Wrong,
                "[plus](0,0) = -1 is not among the numbers from 0",
            ),
            (
                &with("[plus](x,y)=4x/3+y, [double](x)=7x/3+1/3"),
                Correct,
                "rationals",
            ),
            (
                &with("[plus](x,y)=4x/3+y, [double](x)=7x/3+4/3"),
                Wrong,
                "the left side is 7/3 and the right side 7/3",
            ),
            (
                &with("[plus](x,y)=2x+y"),
                Incomplete,
                "no function is given for double",
            ),
            (&with("[s](x)=x+2"), Unreadable, "two different values"),
            (
                &with("[plus#](x,y)=x"),
                Incomplete,
                "no function is given for double#",
            ),
        ],
    );
}

#[test]
fn a_limit_of_the_comparison_is_no_fault_of_the_answer() {
    marks(
        &system("g(x) -> h(x)"),
        &[
            (
                "[g](x) = x^2 + 2, [h](x) = 2x",
                Mark::Undecided,
                "no counterexample was found",
            ),
            ("[g](x) = 2x^2 - x + 1, [h](x) = x", Mark::Undecided, ""),
            (
                "[g](x) = max(2x - 1, x, 0) + max(x - 5, 0) + 1, [h](x) = x",
                Mark::Undecided,
                "monotone",
            ),
            (
                "[g](x) = x, [h](x) = x, h > g",
                Mark::Undecided,
                "if they form a WPO, rule 1",
            ),
            (
                "[g](x) = 2x ∸ 1, [h](x) = x/2 + x/2",
                Mark::Wrong,
                "for x = 0",
            ),
        ],
    );
}

#[test]
fn maxima_weighted_path_orders_ties_and_pairs_are_marked_where_that_is_exact() {
    use Mark::*;
    marks(
        &system("g(h(x)) -> h(g(x))  g(g(x)) -> h(x)"),
        &[
            ("[g](x) = max(2x + 1, x + 1), [h](x) = x + 1", Correct, ""),
            (
                "[g](x) = max(2x + 1, x + 3), [h](x) = x + 1",
                Wrong,
                "rule 1",
            ),
            ("[g](x) = min(3x + 1, 2x + 5), [h](x) = x + 1", Correct, ""),
            ("[g](x) = x, [h](x) = x, g > h", Correct, "the WPO"),
            (
                "WPO: [g](x) = x, [h](x) = x, h > g",
                Wrong,
                "the weights can be equal",
            ),
            (
                "WPO: [g](x) = 1, [h](x) = x, g > h",
                Wrong,
                "[g](2) = 1 is below argument 1",
            ),
            ("WPO: [g](x) = x, g > h", Incomplete, "for h"),
            (
                "WPO: [g](x) = x + 1, [h](x) = x + 1, g > h, status(h) = []",
                Undecided,
                "",
            ),
            (
                "w0 = 1, w(g) = 1, w(h) = 1, g = h",
                Wrong,
                "count as one: g for h",
            ),
            (
                "[g#](x) = x, [g](x) = x + 1, [h](x) = x + 1",
                Correct,
                "every dependency pair",
            ),
            (
                "[g#](x) = x, [g](x) = x, [h](x) = x",
                Undecided,
                "g#(h(x)) -> g#(x) is not shown",
            ),
        ],
    );
    marks(
        &system("f(g(x),y) -> k(x,g(y))"),
        &[
            (
                "w0 = 1, w(f) = 1, w(k) = 1, w(g) = 1, f = k",
                Correct,
                "the KBO",
            ),
            (
                "w0 = 1, w(f) = 1, w(k) = 1, w(g) = 1",
                Wrong,
                "would need f > k",
            ),
        ],
    );
}

#[test]
fn a_status_leaves_the_terms_of_a_reason_as_they_are_written() {
    marks(
        &system("f(g(x),y) -> h(f(x,y))"),
        &[(
            "status(f) = [2,1]",
            Mark::Wrong,
            "f(g(x),y) is not above h(f(x,y))",
        )],
    );
}

#[test]
fn the_domain_decides_whether_a_product_is_monotone() {
    let (ring, answer) = (system(RING), "[x * y] = xy, [x + y] = 2x + y + 1");
    let [from_0, from_1, from_2] = [0, 1, 2].map(|least| graded(&ring, answer, least));
    assert_eq!(
        [from_0.0, from_1.0, from_2.0],
        [Mark::Wrong, Mark::Wrong, Mark::Correct]
    );
    assert!(
        from_0
            .1
            .ends_with("it would be correct over the numbers from 2"),
        "{from_0:?}"
    );
    assert!(
        from_1
            .1
            .contains("x = 1, y = 1, z = 1 the left side is 4 and the right side 4"),
        "{from_1:?}"
    );
    assert_eq!(
        graded(&ring, &format!("domain 2, {answer}"), 0).0,
        Mark::Correct
    );
    assert_eq!(graded(&ring, "* > +", 2).0, Mark::Correct);
}

#[test]
fn a_partial_precedence_is_judged_as_it_stands() {
    use Mark::*;
    marks(
        &system("f(g(x),y) -> h(f(x,y))  h(a) -> b"),
        &[
            ("f > h > b", Correct, "the LPO"),
            ("f > h", Wrong, "rule 2"),
            ("h > b", Wrong, "which would need f > h"),
            ("f > h > f, a > b", Wrong, "cycle"),
            ("f >= h, a > b", Incomplete, "leaves open"),
            ("f > h > b, pi(f) = [1]", Wrong, "ignores argument 2 of f"),
            (
                "w0 = 1, w(f)=1, w(g)=1, w(h)=1, w(a)=1, w(b)=1, f > h",
                Correct,
                "the KBO",
            ),
            (
                "w0 = 1, w(f)=1, w(g)=1, w(h)=1, w(a)=1, w(b)=1",
                Wrong,
                "would need f > h",
            ),
            (
                "w0 = 1, w(f)=1, w(g)=1, w(h)=0, w(a)=2, w(b)=1, h > f",
                Wrong,
                "not admissible",
            ),
            (
                "w(f)=1, w(g)=1, w(h)=1, w(a)=1, w(b)=1, f > h",
                Incomplete,
                "w0",
            ),
        ],
    );
    marks(
        &system("f(x,g(y)) -> f(g(x),y)"),
        &[
            ("f > g", Wrong, "the LPO"),
            ("f > g, status(f) = right to left", Correct, "the RPO"),
            ("MPO: f > g", Wrong, "as multisets"),
        ],
    );
    marks(
        &system("f(g(x),y) -> f(y,x)"),
        &[
            ("f is multiset", Correct, "the RPO"),
            (
                "RPO: f > g",
                Incomplete,
                "wrong as an LPO, and correct as an MPO",
            ),
        ],
    );
}

#[test]
fn words_are_compared_by_length_and_then_by_letters() {
    marks(
        &system("g(h(x)) -> h(g(x))  h(h(x)) -> g(x)"),
        &[
            (
                "length-lexicographic, g > h",
                Mark::Correct,
                "length-lexicographic",
            ),
            ("shortlex: h > g", Mark::Wrong, "rule 1"),
        ],
    );
    marks(
        &system("g(g(x)) -> g(h(g(x)))"),
        &[
            (
                "[g](x) = [1 1; 0 0]x + [0; 1], [h](x) = [1 0; 0 0]x",
                Mark::Correct,
                "matrix",
            ),
            (
                "[g](x) = [0 0; 1 1]⊗x, [h](x) = [0 -∞; -∞ -∞]⊗x",
                Mark::Correct,
                "matrix",
            ),
            (
                "[g](x) = [0 0; 1 1]⊗x, [h](x) = [0 0; 0 0]⊗x",
                Mark::Wrong,
                "the left side is",
            ),
            (
                "[g](x) = [1 1; 0 0]x + [0; 1], [h](x) = [0 0; 0 0]x",
                Mark::Wrong,
                "top left",
            ),
        ],
    );
}

#[test]
fn weak_rules_need_only_not_increase() {
    marks(
        &system("g(x) -> x  h(x) ->= h(h(x))"),
        &[
            ("[g](x) = x + 1, [h](x) = x", Mark::Correct, ""),
            ("[g](x) = x + 1, [h](x) = x + 1", Mark::Wrong, "rule 2"),
        ],
    );
}

/// The coefficients of 1, x, y and xy in the functions of f, g, h, a and b.
type Coefficients = [[i64; 4]; 5];

fn value(term: &Term, functions: &Coefficients, point: [i128; 2]) -> i128 {
    let Some(f) = term.root() else {
        return point[usize::from(term.as_var() != Some(Var::named("x")))];
    };
    let argument = |i| {
        term.args()
            .get(i)
            .map_or(0, |arg| value(arg, functions, point))
    };
    apply(
        functions["fghab".find(f.name()).unwrap()],
        argument(0),
        argument(1),
    )
}

fn apply(coefficients: [i64; 4], x: i128, y: i128) -> i128 {
    let [c, a, b, product] = coefficients.map(i128::from);
    c + a * x + b * y + product * x * y
}

/// Whether the functions stay in the domain and grow, and the rules decrease, at all points that are tried.
fn works_at_many_points(question: &Question, functions: &Coefficients, least: i128) -> bool {
    let numbers = || (least..least + 14).chain([1_000, 1_000_000]);
    let mut points = numbers().flat_map(|x| numbers().map(move |y| [x, y]));
    points.all(|[x, y]| {
        let is_sound = |f: &Symbol| {
            let at = |x, y| apply(functions["fghab".find(f.name()).unwrap()], x, y);
            at(x, y) >= least
                && [at(x + 1, y), at(x, y + 1)][..f.arity()]
                    .iter()
                    .all(|&next| next > at(x, y))
        };
        let falls =
            |rule: &Rule| value(&rule.lhs, functions, [x, y]) > value(&rule.rhs, functions, [x, y]);
        question.trs.signature().iter().all(is_sound) && question.trs.rules().iter().all(falls)
    })
}

#[test]
fn marks_for_polynomials_agree_with_evaluation_at_many_points() {
    let (factor, constant) = (
        || prop_oneof![1 => Just(0), 8 => 1..4i64],
        || prop_oneof![1 => Just(-1), 12 => 0..5i64],
    );
    let binary = (
        constant(),
        factor(),
        factor(),
        prop_oneof![3 => Just(0), 1 => Just(1)],
    )
        .prop_map(<[i64; 4]>::from);
    let unary = || (constant(), factor()).prop_map(|(c, a)| [c, a, 0, 0]);
    let number = || (0..6i64).prop_map(|c| [c, 0, 0, 0]);
    let functions = (binary, unary(), unary(), number(), number()).prop_map(Coefficients::from);
    let cases = (prop::collection::vec(any_rule(), 1..3), functions, 0..3u32);
    let tally = Tally::default();
    let test = |(rules, functions, least): (Vec<Rule>, Coefficients, u32)| {
        let question = Question::new(rules, RewriteStrategy::Full);
        let spell = |f: &Symbol| {
            let [c, a, b, product] = functions["fghab".find(f.name()).unwrap()];
            let summands = [format!(" + {a}x"), format!(" + {b}y + {product}xy")];
            format!("[{f}] = {c}{}", summands[..f.arity()].concat())
        };
        let answer = crate::text::join(question.trs.signature().iter().map(spell), ", ");
        let (mark, detail) = graded(&question, &answer, least);
        let works = works_at_many_points(&question, &functions, least.into());
        tally.count("correct", mark == Mark::Correct);
        tally.count("wrong", mark == Mark::Wrong);
        prop_assert!(
            mark == Mark::Undecided || mark == if works { Mark::Correct } else { Mark::Wrong },
            "{answer}: {detail}"
        );
        Ok(())
    };
    TestRunner::new(seeded(2_000)).run(&cases, test).unwrap();
    tally.has_each_at_least(100);
}

/// The path order of the textbooks. `status` is 0 for left to right, 1 for right to left, and 2 for multisets.
fn is_above(s: &Term, t: &Term, greater: &dyn Fn(Symbol, Symbol) -> bool, status: usize) -> bool {
    fn is_equal(s: &Term, t: &Term, status: usize) -> bool {
        let all = |args: &mut dyn Iterator<Item = &Term>| {
            s.args()
                .iter()
                .zip(args)
                .all(|(s, t)| is_equal(s, t, status))
        };
        s == t
            || !s.is_var()
                && s.root() == t.root()
                && (all(&mut t.args().iter()) || status == 2 && all(&mut t.args().iter().rev()))
    }
    let above = |s: &Term, t: &Term| is_above(s, t, greater, status);
    if s.args()
        .iter()
        .any(|arg| is_equal(arg, t, status) || above(arg, t))
    {
        return true;
    }
    let (Some(f), Some(g)) = (s.root(), t.root()) else {
        return false;
    };
    let (mut left, mut right) = (s.args().to_vec(), t.args().to_vec());
    let by_arguments = if status == 2 {
        left.retain(|s| {
            right
                .iter()
                .position(|t| is_equal(s, t, status))
                .map(|i| right.remove(i))
                .is_none()
        });
        !left.is_empty() && right.iter().all(|t| left.iter().any(|s| above(s, t)))
    } else {
        let mut pairs = Vec::from_iter(left.iter().zip(&right));
        pairs.retain(|(s, t)| s != t);
        (if status == 0 {
            pairs.first()
        } else {
            pairs.last()
        })
        .is_some_and(|(s, t)| above(s, t))
    };
    t.args().iter().all(|arg| above(s, arg)) && (greater(f, g) || f == g && by_arguments)
}

#[test]
fn marks_for_partial_precedences_agree_with_the_definition() {
    let ranking = Just(vec!["f", "g", "h", "a", "b"]).prop_shuffle();
    let cases = (
        prop::collection::vec(any_rule(), 1..3),
        ranking,
        any::<[bool; 10]>(),
        0..3usize,
    );
    let tally = Tally::default();
    let test = |(rules, ranking, chosen, status): (Vec<Rule>, Vec<&str>, [bool; 10], usize)| {
        let question = Question::new(rules, RewriteStrategy::Full);
        let indices = brute_force::product([0, 1].into_iter().map(|_| Vec::from_iter(0..5usize)));
        let pairs = indices
            .iter()
            .filter(|it| it[0] < it[1])
            .map(|it| (ranking[it[0]], ranking[it[1]]));
        let edges = Vec::from_iter(
            pairs
                .zip(chosen)
                .filter(|(_, is_chosen)| *is_chosen)
                .map(|(edge, _)| edge),
        );
        fn reaches(edges: &[(&str, &str)], f: &str, g: &str) -> bool {
            edges
                .iter()
                .any(|&(a, b)| a == f && (b == g || reaches(edges, b, g)))
        }
        let greater = |f: Symbol, g: Symbol| reaches(&edges, f.name(), g.name());
        let works = question
            .trs
            .rules()
            .iter()
            .all(|rule| is_above(&rule.lhs, &rule.rhs, &greater, status));
        let kind = ["LPO", "status(f) = [2,1]", "MPO"][status];
        let answer = edges
            .iter()
            .fold(kind.to_owned(), |text, (f, g)| format!("{text}, {f} > {g}"));
        let (mark, detail) = graded(&question, &answer, 0);
        tally.count("correct", works);
        tally.count("wrong", !works);
        prop_assert_eq!(
            mark,
            if works { Mark::Correct } else { Mark::Wrong },
            "{}: {}",
            answer,
            detail
        );
        Ok(())
    };
    TestRunner::new(seeded(3_000)).run(&cases, test).unwrap();
    tally.has_each_at_least(300);
}
