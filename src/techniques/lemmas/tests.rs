use super::linear::Linear;
use super::model::{Fact, Statement};
use super::wording::fact_in_general;
use super::*;
use crate::budget::MILLISECOND;
use crate::document::{Notation, Printer};
use crate::problem::{DpProblem, Question, RewriteStrategy};
use crate::proof::{Technique, Verdict};
use crate::techniques::{Choice, Describe, Discovery, Environment, Failure, Miss, Notes, Session};
use crate::testing::random::Tally;
use crate::testing::*;
use crate::trs::{Subst, Symbol, Term, Trs, matching};
use proptest::prelude::*;
use proptest::sample::Index;

const LE: &str = "le(0,y) -> true  le(s(x),0) -> false  le(s(x),s(y)) -> le(x,y)";
const EQ: &str =
    "eq(0,0) -> true  eq(0,s(y)) -> false  eq(s(x),0) -> false  eq(s(x),s(y)) -> eq(x,y)";
const MINUS: &str = "minus(x,0) -> x  minus(s(x),s(y)) -> minus(x,y)";
const HALF: &str = "half(0) -> 0  half(s(0)) -> 0  half(s(s(x))) -> s(half(x))";
const MOD: &str =
    "mod(x,s(y)) -> m(le(x,y),x,s(y))  m(true,x,y) -> x  m(false,x,y) -> mod(minus(x,y),y)";

/// In each program, `f` and `g` are the loop that needs lemmas.
fn euclid() -> String {
    format!("{LE}  {MINUS}  {MOD}  f(x,s(y)) -> f(s(y),mod(x,s(y)))")
}

fn bisection() -> String {
    format!(
        "{LE}  {HALF}  plus(0,y) -> y  plus(s(x),y) -> s(plus(x,y))  f(x,y) -> g(le(y,x),x,y)
         g(false,x,y) -> c(f(x,half(plus(x,y))),f(s(half(plus(x,y))),y))"
    )
}

fn selection() -> String {
    format!(
        "{EQ}  last(c(x,nil)) -> x  last(c(x,c(y,z))) -> last(c(y,z))
         del(x,nil) -> nil  del(x,c(y,z)) -> d(eq(x,y),x,y,z)  d(true,x,y,z) -> z  d(false,x,y,z) -> c(y,del(x,z))
         f(c(x,z)) -> f(del(last(c(x,z)),c(x,z)))"
    )
}

fn is_main(f: Symbol) -> bool {
    ["f", "g"].contains(&f.unmarked().name())
}

/// The pairs between `f` and `g`.
fn main_loop(rules: Vec<Rule>) -> Problem {
    let all: DpProblem = dp_problem(&Question::new(rules, RewriteStrategy::Innermost));
    let is_inside = |pair: &&Rule| pair.terms().all(|side| side.root().is_some_and(is_main));
    Problem::Scc(all.with_pairs(all.pairs.iter().filter(is_inside).cloned()))
}

fn found(text: &str) -> (MeasureWithLemmas, Problem) {
    let problem = main_loop(rules(text));
    (find(LEMMAS, &problem).unwrap(), problem)
}

fn symbol(text: &str) -> Symbol {
    term(text).root().unwrap()
}

fn say(phrase: &crate::document::Phrase) -> String {
    Printer::new(Notation::Terms).say(phrase)
}

fn headlines(text: &str) -> String {
    let (step, problem) = found(text);
    let lines = step
        .description(&problem)
        .parameters
        .into_iter()
        .filter_map(|it| match it {
            crate::document::Block::Prose(line) => Some(say(&line)),
            _ => None,
        });
    crate::text::join(lines, "\n")
}

#[test]
fn the_lemmas_are_those_of_a_textbook() {
    assert_eq!(
        headlines(&euclid()),
        "The measure [f#(x,y)] = y falls from each call to the next.
Lemma 1: [le(x,y)] = [false] if x > y.
Lemma 2: [mod(x,y)] < y if y > 0."
    );
    let shown = headlines(&bisection());
    for part in [
        "[f#(x,y)] = y - x",
        "[plus(x,y)] = x + y",
        "2·[half(x)] ≤ x",
    ] {
        assert!(shown.contains(part), "{shown}");
    }
    let shown = headlines(&selection());
    for part in ["[last(z)] is an element of z if z > 0", "if x ∈ z"] {
        assert!(shown.contains(part), "{shown}");
    }
}

#[test]
fn the_evidence_has_a_case_for_each_rule_and_cites_its_hypotheses() {
    let (step, problem) = found(&euclid());
    let shown = narrated(step.evidence(&problem));
    for part in [
        "mod(x,s(y)) -> m(le(x,y),x,s(y)) | where le(x,y) gives true",
        "[le(x,y)] = [false] if x > y | lemma 1",
        "[mod(minus(x,s(y)),s(y))] < y + 1 if y + 1 > 0 | induction hypothesis",
        "y + 1 > [mod(x,s(y))] | the measure falls, as",
    ] {
        assert!(shown.contains(part), "{part} is not in {shown}");
    }
    let (step, problem) = found(&format!("{LE}  f(true,x,y) -> f(le(x,y),s(x),y)"));
    assert!(narrated(step.evidence(&problem)).contains("matches the left side of a pair"));
}

#[test]
fn it_proves_what_bounded_increase_does_not() {
    let others = [SUBTERM, INCREASE, Technique::by(NEGATIVE)];
    separates_on(&[SUBTERM, LEMMAS], &others, &innermost(&euclid()));
}

#[test]
fn a_measure_may_need_two_functions_or_the_contents_of_a_list() {
    let swapping = format!(
        "{LE}  {MINUS}  f(s(x),s(y)) -> g(le(y,x),s(x),s(y))  g(true,x,y) -> f(minus(x,y),y)  g(false,x,y) -> f(y,x)"
    );
    assert!(headlines(&swapping).contains("falls lexicographically"));
    let draining = main_loop(rules(
        "p(s(0)) -> 0  p(s(s(x))) -> s(p(s(x)))  f(c(s(x),z)) -> f(c(p(s(x)),z))  f(c(0,z)) -> f(z)",
    ));
    let removed = |counting| {
        find::<MeasureWithLemmas>(Technique::Lemmas(Search(counting)), &draining)
            .unwrap()
            .removed
            .len()
    };
    assert_eq!([Counting::Nodes, Counting::Contents].map(removed), [1, 2]);
}

#[test]
fn each_way_of_cheating_is_rejected() {
    let (step, problem) = found(&euclid());
    let (modulo, le, f) = (
        symbol("mod(x,y)"),
        symbol("le(x,y)"),
        *step.measures.functions.keys().next().unwrap(),
    );
    let malformed = "the sizes, lemmas or measures are malformed";
    let fact = |premises, conclusion| Fact {
        premises,
        conclusion,
    };
    let below_y = || Statement::Natural(Linear::new(-1, [0, 1, -1]));
    rejects(
        &step,
        &problem,
        &[
            (
                &|step| step.model.lemmas[&le].clear(),
                "a lemma fails for a rule",
            ),
            (
                &|step| step.model.lemmas[&modulo].clear(),
                "the measure does not fall",
            ),
            (
                &|step| step.model.sizes[&symbol("s(x)")].weight = 0,
                "a lemma fails for a rule",
            ),
            (
                &|step| step.measures.functions[&f] = vec![Linear::new(0, [1])],
                "the measure does not fall",
            ),
            (
                &|step| step.measures.functions[&f] = vec![Linear::new(-5, [0, 1])],
                "the measure does not fall",
            ),
            (
                &|step| _ = step.measures.ignored.insert((f, 1)),
                "the measure does not fall",
            ),
            (&|step| step.measures.functions.clear(), malformed),
            (
                &|step| _ = step.model.sizes.insert(modulo, Default::default()),
                malformed,
            ),
            (
                &|step| step.model.sizes[&symbol("s(x)")].counted.push(0),
                malformed,
            ),
            (
                &|step| step.model.lemmas[&modulo] = vec![fact(vec![below_y()], below_y())],
                malformed,
            ),
            (
                &|step| {
                    step.model.lemmas.shift_remove(&modulo);
                    step.model.unfolded.insert(modulo);
                },
                malformed,
            ),
            // Every rule satisfies this, since none is for the divisor 0.
            (
                &|step| step.model.lemmas[&modulo] = vec![fact(vec![], below_y())],
                "a lemma leaves a stuck call no size",
            ),
        ],
    );
    let full = Problem::Scc(problem.dp().unwrap().with_question(system(&euclid())));
    assert_eq!(
        verify(&step, &full),
        Err("the step is not known to be valid for this question")
    );
}

#[test]
fn an_element_is_promised_only_if_there_is_one() {
    let (step, problem) = found(&selection());
    let last = symbol("last(x)");
    let at_least_one = || Fact {
        premises: Vec::new(),
        conclusion: Statement::Natural(Linear::new(-1, [0, 1])),
    };
    let reason = "a lemma leaves a stuck call no size";
    rejects(
        &step,
        &problem,
        &[
            (&|step| step.model.lemmas[&last][0].premises.clear(), reason),
            (
                &|step| step.model.lemmas[&last].push(at_least_one()),
                reason,
            ),
        ],
    );
}

#[test]
fn loops_through_stuck_calls_and_choices_get_no_proof() {
    for text in [
        "p(s(0)) -> 0  p(s(s(x))) -> s(p(s(x)))  f(x) -> f(p(x))".into(),
        "p(s(x)) -> x  f(x) -> f(p(x))".into(),
        format!("{MINUS}  f(x,s(y)) -> f(minus(x,s(y)),s(y))"),
        format!("{EQ}  r(x) -> x  r(x) -> s(x)  f(false,x) -> f(eq(r(x),r(x)),x)"),
        format!(
            "{EQ}  r(0) -> 0  r(s(x)) -> r(x)  r(s(x)) -> s(x)  f(false,x) -> f(eq(r(x),r(x)),x)"
        ),
        // The stuck call h(a,x) means the same as x, but k tells the two apart.
        format!(
            "{EQ}  h(0,x) -> x  h(s(y),x) -> x  k(x,x) -> 0  k(h(x,y),z) -> s(0)  f(s(0),x) -> f(k(h(a,x),x),x)"
        ),
    ] {
        assert_eq!(
            settle(&[SUBTERM, LEMMAS], &innermost(&text)),
            Verdict::Maybe,
            "{text}"
        );
    }
    let same = format!("{EQ}  r(0) -> 0  r(s(x)) -> t(r(x))  f(false,x) -> f(eq(r(x),r(x)),x)");
    assert_eq!(settle(&[SUBTERM, LEMMAS], &innermost(&same)), Verdict::Yes);
}

/// The result of stating `text`, with the objection if there is one.
fn stating(text: &str, program: &str) -> Result<MeasureWithLemmas, (Miss, String)> {
    let problem = main_loop(rules(program));
    let mut environment = Environment {
        input: problem.question(),
        options: &Default::default(),
        budget: &Budget::unlimited(),
        session: &mut Session::default(),
        choice: Some(&Choice::Lemmas(vec![text.into()])),
        notes: Notes::default(),
    };
    match LEMMAS.attempt(&problem, &mut environment) {
        Ok(Discovery::Step(step)) => {
            assert_eq!(verify(&*step, &problem), Ok(()));
            Ok((&*step as &dyn std::any::Any)
                .downcast_ref::<MeasureWithLemmas>()
                .unwrap()
                .clone())
        }
        other => Err((
            other.unwrap_err(),
            say(&environment.notes.objection.unwrap().sentence),
        )),
    }
}

#[test]
fn a_stated_lemma_proves_what_the_search_does_not() {
    let program = "t(0) -> 0  t(s(0)) -> 0  t(s(s(0))) -> 0  t(s(s(s(x)))) -> s(t(x))
        p(0,y) -> y  p(s(x),y) -> s(p(x,y))  f(s(x)) -> f(p(t(x),p(t(x),t(x))))";
    assert!(find::<MeasureWithLemmas>(LEMMAS, &main_loop(rules(program))).is_none());
    assert_eq!(stating("t(n) <= n/3", program).unwrap().removed.len(), 1);
    for (text, failure, words) in [
        (
            "t(n) <= n/4",
            Failure::Refused("the lemma is false"),
            "4·[t(x)] ≤ x is false: t(s(s(s(0)))) gives s(0).",
        ),
        (
            "t(n) <= 50",
            Failure::Undecided,
            "the induction fails at the rule t(s(s(s(x))))",
        ),
        (
            "t(n) <= n",
            Failure::NotFound,
            "holds, but no measure was found",
        ),
    ] {
        let (miss, sentence) = stating(text, program).unwrap_err();
        assert!(
            miss == Miss::Failed(failure) && sentence.contains(words),
            "{sentence}"
        );
    }
    let (_, sentence) = stating("u(n) <= n", program).unwrap_err();
    assert!(sentence.contains("cannot be read"), "{sentence}");
    let (_, sentence) = stating("mod(x,y) < y", &euclid()).unwrap_err();
    assert!(sentence.contains("add a condition"), "{sentence}");
}

#[test]
fn what_is_printed_can_be_stated() {
    for text in [euclid(), bisection(), selection()] {
        let (step, problem) = found(&text);
        for (_, function, facts) in step.lemmas() {
            for fact in facts {
                let printed = say(&fact_in_general(function, fact, problem.trs()));
                let read = Stated::parse(&printed, problem.trs()).unwrap();
                assert_eq!(
                    say(&fact_in_general(read.function, &read.fact, problem.trs())),
                    printed
                );
            }
        }
    }
}

#[test]
fn a_lemma_is_read_as_people_type_it_or_refused_with_the_cause() {
    let trs = Trs::new(rules(&format!(
        "{}  {}  -(x,0) -> x",
        euclid(),
        selection().replace("f(", "k(")
    )));
    let read = |text| {
        Stated::parse(text, &trs).map(|it| say(&fact_in_general(it.function, &it.fact, &trs)))
    };
    for (text, meaning) in [
        ("b > mod(a, b) when b >= 1.", "[mod(x,y)] < y if y > 0"),
        (
            "2mod(a,b) <= a, if a>=b and b != 0",
            "2·[mod(x,y)] ≤ x if x ≥ y and y ≠ 0",
        ),
        ("|del(v,l)| < |l| if v in l", "[del(x,z)] < z if x ∈ z"),
        (
            "last(l) in l if l > 0",
            "[last(z)] is an element of z if z > 0",
        ),
        ("le(a,b) = true if a <= b", "[le(x,y)] = [true] if x ≤ y"),
        ("le(a,b) is true or false", "[le(x,y)] is [true] or [false]"),
        ("[a - b] <= a", "[-(x,y)] ≤ x"),
        ("a - b <= a", "[-(x,y)] ≤ x"),
    ] {
        assert_eq!(read(text).as_deref(), Ok(meaning));
    }
    for (text, cause) in [
        ("mod(x,s(y)) < y", "arguments are variables"),
        ("mod(x,x) = 0", "different variables"),
        ("mod(x,y) <= x*y", "`x*y` is not linear"),
        ("mod(x,y) < z", "`z` is none of the arguments x, y"),
        ("mod(x,y) < y if mod(x,y) > 0", "only of the arguments"),
        ("mod(x,y) != y", "cannot conclude"),
        ("mod(x,y) < 99999999", "above the limit"),
        ("mod(x,y) < y if y", "is no comparison"),
        ("]([ <", "one call"),
    ] {
        assert!(
            read(text).unwrap_err().contains(cause),
            "{text}: {:?}",
            read(text)
        );
    }
}

/// Evaluates innermost by the first rule that matches. `Err` has the root of a call that needs its own result, or
/// that is reached after far more nested calls than any of these programs needs.
fn evaluate(term: &Term, sigma: &Subst, trs: &Trs, open: &mut Vec<Term>) -> Result<Term, Symbol> {
    let Some(f) = term.root() else {
        return Ok(sigma.apply(term));
    };
    let args = term
        .args()
        .iter()
        .map(|arg| evaluate(arg, sigma, trs, open));
    let call = Term::app(f, args.collect::<Result<Vec<_>, _>>()?);
    let Some(rule) = trs.matching_rule(&call) else {
        return Ok(call);
    };
    if open.contains(&call) || open.iter().filter(|it| it.root() == Some(f)).count() > 40 {
        return Err(f);
    }
    open.push(call.clone());
    let result = evaluate(&rule.rhs, &matching(&rule.lhs, &call).unwrap(), trs, open);
    open.pop();
    result
}

/// Whether `f` calls itself for ever on small arguments, among them stuck and ill-typed ones.
fn main_loops(trs: &Trs) -> bool {
    let values = "0 s(0) s(s(0)) s(s(s(0))) true k s(k) s(s(nil)) c(0,nil) c(s(0),c(0,nil)) c(0,c(s(0),k)) c(k,nil) c(0,c(0,c(s(0),nil)))";
    let values = Vec::from_iter(values.split(' ').map(term));
    let f = *trs.signature().iter().find(|f| f.name() == "f").unwrap();
    let mut inputs = brute_force::product((0..f.arity()).map(|_| values.clone())).into_iter();
    inputs.any(|args| {
        evaluate(&Term::app(f, args), &Subst::default(), trs, &mut Vec::new()).is_err_and(is_main)
    })
}

/// One slip in a right side, or one rule fewer.
fn mutated(mut rules: Vec<Rule>, (which, place, way): (Index, Index, usize)) -> Vec<Rule> {
    let i = which.index(rules.len());
    let Rule { lhs, rhs, .. } = rules[i].clone();
    let mut places = Vec::new();
    rhs.visit(&mut |at, part| places.push((at.to_vec(), part)));
    let (at, part) = place.get(&places);
    let new = match (way, part.root()) {
        (0, _) if lhs.root().is_some_and(|f| !is_main(f)) => {
            return [&rules[..i], &rules[i + 1..]].concat();
        }
        (1, Some(f)) if f.arity() > 1 => Term::app(f, part.args().iter().rev().cloned()),
        (2, Some(f)) if f.arity() > 0 => part.args()[0].clone(),
        (3, _) => Term::Var(lhs.vars().last().unwrap_or(crate::trs::Var::named("x"))),
        (4, _) => term(["true", "false", "0"][at.len() % 3]),
        _ => Term::app(symbol("s(x)"), [(*part).clone()]),
    };
    let rule = Rule::new(lhs, rhs.replace(at, new));
    if rule.extra_var().is_none() {
        rules[i] = rule;
    }
    rules
}

/// The step for the program as it was meant is the likeliest to deceive the checker, so it is tried too.
#[test]
fn no_slip_that_makes_a_program_loop_is_proved() {
    let (tally, programs) = (Tally::default(), [euclid(), bisection(), selection()]);
    let originals = programs.each_ref().map(|text| (rules(text), found(text).0));
    let slips = prop::collection::vec((any::<Index>(), any::<Index>(), 0..6usize), 1..3);
    proptest!(seeded(150), |(which in 0..3usize, slips in slips)| {
        let (rules, original) = &originals[which];
        let problem = main_loop(slips.into_iter().fold(rules.clone(), mutated));
        let all = OrderedSet::from_iter(problem.pairs().iter().cloned());
        let (loops, copied) = (main_loops(problem.trs()), MeasureWithLemmas { removed: all.clone(), ..original.clone() });
        let is_copied = verify(&copied, &problem).is_ok();
        prop_assert!(!(loops && is_copied), "{:?}", problem.rules());
        tally.count("loops", loops);
        tally.count("accepted", is_copied);
        if loops {
            let budget = Budget::unlimited().turn(100 * MILLISECOND);
            if let Ok(Discovery::Step(step)) = run(LEMMAS, &problem, problem.question(), &Default::default(), &budget) {
                prop_assert!(!left_by(&*step, &problem).pairs().is_empty(), "{:?}", problem.rules());
            }
        }
    });
    tally.has_each_at_least(15);
}
