//! Symbols, terms, rules, positions and contexts.

use super::{Cpf, Xml};
use crate::trs::{Rule, Symbol, Term};

impl Cpf<'_> {
    pub fn symbol(&mut self, f: Symbol) {
        self.nested(if f.is_tuple() { &["sharp"] } else { &[] }, |cpf| {
            cpf.leaf("name", f.unmarked())
        });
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

    pub fn rule(&mut self, rule: &Rule) {
        self.text.push('\n');
        self.element("rule", |cpf| {
            cpf.old_wrapper(&["lhs"], |cpf| cpf.term(&rule.lhs));
            cpf.old_wrapper(&["rhs"], |cpf| cpf.term(&rule.rhs));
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
            cpf.element("before", |cpf| {
                app.args[..*i].iter().for_each(|arg| cpf.term(arg))
            });
            cpf.context(&app.args[*i], rest);
            cpf.element("after", |cpf| {
                app.args[i + 1..].iter().for_each(|arg| cpf.term(arg))
            });
        });
    }
}
