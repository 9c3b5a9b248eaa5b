//! Writes the parts of the Certification Problem Format that all steps share. One walk writes both
//! versions of the format.

use crate::trs::{
    Automaton, Filter, Filtering, Origin, RewriteStep, Rule, State, Subst, Symbol, Term,
};
pub use crate::xml::Xml;

/// Pairs can be quadratically larger than their rules, and every step repeats them.
pub const MAX_BYTES: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Two,
    Three,
}

pub struct Cpf {
    pub text: String,
    pub version: Version,
    /// Proofs modulo a theory have elements of their own, which list the deleted rules in both versions.
    pub is_modulo: bool,
    /// CPF has no form for some step, so the text is no certificate.
    pub is_refused: bool,
}

/// Writes the proof of the subproblem with this index.
pub type Below<'a> = dyn Fn(&mut Cpf, usize) + 'a;

impl Xml for Cpf {
    fn buffer(&mut self) -> &mut String {
        &mut self.text
    }
}

impl Cpf {
    pub fn new(version: Version) -> Self {
        Self {
            text: String::new(),
            version,
            is_modulo: false,
            is_refused: false,
        }
    }

    pub fn refuse(&mut self) {
        self.is_refused = true;
    }

    /// The tag of a step in an ordinary proof, or in one modulo a theory.
    pub fn plain_or_modulo(&self, plain: &'static str, modulo: &'static str) -> &'static str {
        if self.is_modulo { modulo } else { plain }
    }

    pub fn is_full(&self) -> bool {
        self.text.len() > MAX_BYTES
    }

    /// An element for each of `items`.
    pub fn each<T>(
        &mut self,
        tag: &str,
        items: impl IntoIterator<Item = T>,
        mut content: impl FnMut(&mut Self, T),
    ) {
        for item in items {
            self.element(tag, |cpf| content(cpf, item));
        }
    }

    /// Elements that only CPF 2 has around `content`.
    pub fn old_wrapper(&mut self, tags: &[&str], content: impl FnOnce(&mut Self)) {
        match self.version {
            Version::Two => self.nested(tags, content),
            Version::Three => content(self),
        }
    }

    /// The tag of an element that has different names in the two versions.
    pub fn renamed(&self, two: &'static str, three: &'static str) -> &'static str {
        if self.version == Version::Two {
            two
        } else {
            three
        }
    }

    /// A flag that only CPF 2 has.
    pub fn old_flag(&mut self, tag: &str, value: bool) {
        if self.version == Version::Two {
            self.leaf(tag, value);
        }
    }

    /// CPF 2 lists what remains of `before`, and CPF 3 what is deleted.
    pub fn change<'r>(
        &mut self,
        tag: &str,
        before: impl IntoIterator<Item = &'r Rule>,
        remains: impl Fn(&Rule) -> bool,
    ) {
        let lists_remaining = self.version == Version::Two && !self.is_modulo;
        self.rules(
            tag,
            before
                .into_iter()
                .filter(|rule| remains(rule) == lists_remaining),
        );
    }

    pub fn filtering(&mut self, filtering: &Filtering) {
        self.element("argumentFilter", |cpf| {
            cpf.each("argumentFilterEntry", &filtering.0, |cpf, (&f, filter)| {
                cpf.symbol_with_arity(f);
                match filter {
                    Filter::Collapse(i) => cpf.leaf("collapsing", i + 1),
                    Filter::Keep(list) => cpf.positions("nonCollapsing", list),
                }
            });
        });
    }

    pub fn sequence(&mut self, start: &Term, steps: &[RewriteStep]) {
        self.element("rewriteSequence", |cpf| {
            cpf.element("startTerm", |cpf| cpf.term(start));
            steps
                .iter()
                .for_each(|step| cpf.rewrite_step(&step.position, &step.rule, &step.result));
        });
    }

    pub fn substitution(&mut self, sigma: &Subst) {
        self.element("substitution", |cpf| {
            cpf.each("substEntry", sigma.iter(), |cpf, (x, term)| {
                cpf.leaf("var", x);
                cpf.term(term);
            });
        });
    }

    pub fn symbol(&mut self, f: Symbol) {
        match f.origin() {
            Origin::Name => self.leaf("name", f),
            Origin::Sharp(plain) => self.element("sharp", |cpf| cpf.symbol(*plain)),
            Origin::Values(plain, values) => self.element("labeledSymbol", |cpf| {
                cpf.symbol(*plain);
                cpf.element("numberLabel", |cpf| {
                    values.iter().for_each(|n| cpf.leaf("number", n))
                });
            }),
            Origin::Roots(plain, roots) => self.element("labeledSymbol", |cpf| {
                cpf.symbol(*plain);
                cpf.symbols("symbolLabel", roots.iter().copied());
            }),
        }
    }

    pub fn symbol_with_arity(&mut self, f: Symbol) {
        self.symbol(f);
        self.leaf("arity", f.arity());
    }

    pub fn term(&mut self, term: &Term) {
        match term {
            _ if self.is_full() => {}
            Term::Var(x) => self.leaf("var", x),
            Term::App(app) => self.element("funapp", |cpf| {
                cpf.symbol(app.symbol);
                app.args
                    .iter()
                    .for_each(|arg| cpf.old_wrapper(&["arg"], |cpf| cpf.term(arg)));
            }),
        }
    }

    fn terms<'t>(&mut self, tag: &str, terms: impl IntoIterator<Item = &'t Term>) {
        self.element(tag, |cpf| terms.into_iter().for_each(|term| cpf.term(term)));
    }

    pub fn symbols(&mut self, tag: &str, symbols: impl IntoIterator<Item = Symbol>) {
        self.element(tag, |cpf| symbols.into_iter().for_each(|f| cpf.symbol(f)));
    }

    pub fn rule(&mut self, rule: &Rule) {
        self.rule_in("rule", rule);
    }

    /// With its conditions, if it has any.
    pub fn rule_in(&mut self, tag: &str, rule: &Rule) {
        self.text.push('\n');
        self.element(tag, |cpf| {
            cpf.sides(&rule.lhs, &rule.rhs);
            if !rule.conditions().is_empty() {
                cpf.element("conditions", |cpf| {
                    cpf.each("condition", rule.conditions(), |cpf, each| {
                        cpf.sides(&each.left, &each.right)
                    });
                });
            }
        });
    }

    fn sides(&mut self, left: &Term, right: &Term) {
        self.old_wrapper(&["lhs"], |cpf| cpf.term(left));
        self.old_wrapper(&["rhs"], |cpf| cpf.term(right));
    }

    /// The left sides that define the normal forms of an innermost strategy.
    pub fn left_sides<'r>(&mut self, rules: impl IntoIterator<Item = &'r Rule>) {
        self.terms("innermostLhss", rules.into_iter().map(|rule| &rule.lhs));
    }

    /// CPF 2 lists the weak rules of a new system apart.
    pub fn strict_and_weak(&mut self, rules: &[Rule]) {
        let is_apart = self.version == Version::Two && rules.iter().any(Rule::is_weak);
        self.rules(
            "trs",
            rules.iter().filter(|rule| !is_apart || !rule.is_weak()),
        );
        if is_apart {
            self.rules("trs", rules.iter().filter(|rule| rule.is_weak()));
        }
    }

    /// Each context is a term with the argument that is its hole. `next` writes the step that follows.
    pub fn flat_context_closure(
        &mut self,
        contexts: &[(Term, usize)],
        closure: &[Rule],
        next: impl FnOnce(&mut Self),
    ) {
        self.element("flatContextClosure", |cpf| {
            cpf.element("flatContexts", |cpf| {
                contexts
                    .iter()
                    .for_each(|(term, i)| cpf.context(term, &[*i]))
            });
            cpf.rules("trs", closure);
            cpf.element("trsTerminationProof", next);
        });
    }

    pub fn states(&mut self, tag: &str, states: &[State]) {
        self.element(tag, |cpf| {
            states.iter().for_each(|state| cpf.leaf("state", state))
        });
    }

    /// An automaton that is compatible with the rules.
    pub fn closed_automaton(&mut self, automaton: &Automaton, finals: &[State], has_heights: bool) {
        self.automaton(automaton, finals, has_heights);
        self.element("criterion", |cpf| cpf.empty("compatibility"));
    }

    pub fn automaton(&mut self, automaton: &Automaton, finals: &[State], has_heights: bool) {
        let transition = |cpf: &mut Cpf, lhs: &dyn Fn(&mut Cpf), target: State| {
            cpf.text.push('\n');
            cpf.element("transition", |cpf| {
                cpf.element("lhs", lhs);
                cpf.states("rhs", &[target]);
            });
        };
        let transitions = |cpf: &mut Cpf| {
            for each in automaton.transitions() {
                let lhs = |cpf: &mut Cpf| {
                    cpf.symbol(each.symbol);
                    has_heights.then(|| cpf.leaf("height", each.height));
                    each.args.iter().for_each(|state| cpf.leaf("state", state));
                };
                transition(cpf, &lhs, each.target);
            }
            for &(from, to) in automaton.links() {
                transition(cpf, &|cpf| cpf.leaf("state", from), to);
            }
        };
        self.element("treeAutomaton", |cpf| {
            cpf.states("finalStates", finals);
            cpf.element("transitions", transitions);
        });
    }

    /// The element of a step: its data, and then the proof of the problem that it leaves.
    pub fn step(&mut self, tag: &str, data: impl FnOnce(&mut Self), below: &Below) {
        self.element(tag, |cpf| {
            data(cpf);
            below(cpf, 0);
        });
    }

    pub fn rules<'r>(&mut self, tag: &str, rules: impl IntoIterator<Item = &'r Rule>) {
        self.nested(&[tag, "rules"], |cpf| {
            rules.into_iter().for_each(|rule| cpf.rule(rule))
        });
    }

    pub fn positions(&mut self, tag: &str, indices: &[usize]) {
        self.element(tag, |cpf| {
            indices.iter().for_each(|i| cpf.leaf("position", i + 1))
        });
    }

    pub fn rewrite_step(&mut self, position: &[usize], rule: &Rule, result: &Term) {
        self.element("rewriteStep", |cpf| {
            cpf.positions("positionInTerm", position);
            cpf.rule(rule);
            rule.is_weak().then(|| cpf.empty("relative"));
            cpf.term(result);
        });
    }

    /// `term` with a hole at `position`.
    pub fn context(&mut self, term: &Term, position: &[usize]) {
        let (Term::App(app), [i, rest @ ..]) = (term, position) else {
            return self.empty("box");
        };
        self.element("funContext", |cpf| {
            cpf.symbol(app.symbol);
            cpf.terms("before", &app.args[..*i]);
            cpf.context(&app.args[*i], rest);
            cpf.terms("after", &app.args[i + 1..]);
        });
    }
}
