//! Spells symbols, variables and terms so that a format reads them back, and keeps them distinct.

use crate::input::Syntax;
use crate::trs::{Map, OrderedSet, Rule, Set, Symbol, Term, Var};

/// What comes before a symbol, before its first argument, and between arguments.
type Brackets = [&'static str; 3];
pub const PLAIN: Brackets = ["", "(", ","];
pub const ARI: Brackets = ["(", " ", " "];

#[derive(Default)]
pub struct Names {
    pub symbols: Map<Symbol, String>,
    pub vars: Map<Var, String>,
    pub renamed: Vec<(String, String)>,
}

impl Names {
    pub fn new(signature: &OrderedSet<Symbol>, vars: &OrderedSet<Var>, syntax: Syntax) -> Self {
        let mut names = Self::default();
        let vars = vars.iter().filter(|_| syntax != Syntax::Srs);
        let originals: Vec<String> = signature
            .iter()
            .map(ToString::to_string)
            .chain(vars.clone().map(ToString::to_string))
            .collect();
        let mut taken: Set<String> = originals.iter().cloned().collect();
        let mut used = Set::default();
        let mut spellings = originals.iter().map(|old| {
            let mut new = writable(old, syntax);
            // Only XTC tells a variable from a symbol of the same name.
            if new != *old || syntax != Syntax::Xtc && !used.insert(old) {
                while !taken.insert(new.clone()) {
                    new.push('_');
                }
                names.renamed.push((old.clone(), new.clone()));
            }
            if syntax == Syntax::Ari && needs_bars(&new) {
                format!("|{new}|")
            } else {
                new
            }
        });
        names.symbols = signature.iter().copied().zip(spellings.by_ref()).collect();
        names.vars = vars.copied().zip(spellings).collect();
        names
    }

    fn write(&self, term: &Term, brackets: Brackets, text: &mut String) {
        match term {
            Term::Var(x) => text.push_str(&self.vars[x]),
            Term::App(app) if app.args.is_empty() => text.push_str(&self.symbols[&app.symbol]),
            Term::App(app) => {
                text.extend([brackets[0], &self.symbols[&app.symbol]]);
                for (i, arg) in app.args.iter().enumerate() {
                    text.push_str(brackets[if i == 0 { 1 } else { 2 }]);
                    self.write(arg, brackets, text);
                }
                text.push(')');
            }
        }
    }

    /// One line for each rule, in the plain format.
    pub fn rules<'r>(&self, rules: impl IntoIterator<Item = &'r Rule>) -> String {
        let mut text = String::new();
        for rule in rules {
            self.write_after("  ", &rule.lhs, PLAIN, &mut text);
            self.write_after(&format!(" {} ", rule.arrow()), &rule.rhs, PLAIN, &mut text);
            for (i, condition) in rule.conditions().iter().enumerate() {
                let arrow = if condition.is_join { " -><- " } else { " -> " };
                self.write_after(
                    if i == 0 { " | " } else { ", " },
                    &condition.left,
                    PLAIN,
                    &mut text,
                );
                self.write_after(arrow, &condition.right, PLAIN, &mut text);
            }
            text.push('\n');
        }
        text
    }

    pub fn write_after(&self, lead: &str, term: &Term, brackets: Brackets, text: &mut String) {
        text.push_str(lead);
        self.write(term, brackets, text);
    }
}

fn writable(name: &str, syntax: Syntax) -> String {
    let without =
        |forbidden: &str| name.replace(|c: char| c.is_whitespace() || forbidden.contains(c), "_");
    match syntax {
        Syntax::Xtc if name.trim() == name => name.into(),
        Syntax::Xtc => without(""),
        Syntax::Ari => without("();|\\"),
        Syntax::Trs | Syntax::Srs => {
            let name = without("(),\"|→⟶").replace("->", "_>");
            // Either would read as a stray separator.
            if name == "==" || name.len() > 1 && name.ends_with([';', '.']) {
                name + "_"
            } else {
                name
            }
        }
    }
}

/// The keywords of ARI and its format names, then the reserved words of SMT-LIB, whose symbols ARI
/// uses. Bars are never wrong, so this errs towards listing a word.
const ARI_RESERVED: &str = "
    format fun rule prule sort theory define-fun entrypoint meta-info lambda ->
    TRS ETRS CTRS CSTRS CSCTRS MSTRS LCTRS PTRS oriented join
    ! _ as exists forall let match par BINARY DECIMAL HEXADECIMAL NUMERAL STRING
    assert echo exit pop push reset reset-assertions check-sat check-sat-assuming
    declare-const declare-datatype declare-datatypes declare-fun declare-sort
    define-fun-rec define-funs-rec define-sort set-info set-logic set-option
    get-assertions get-assignment get-info get-model get-option get-proof
    get-unsat-assumptions get-unsat-core get-value";

fn needs_bars(name: &str) -> bool {
    let simple = name
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c));
    !simple
        || name.starts_with(|c: char| c.is_ascii_digit())
        || ARI_RESERVED.split_whitespace().any(|word| word == name)
}
