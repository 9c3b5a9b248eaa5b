//! Writes a rewrite system in any of the input formats.

pub(super) mod names;

use crate::document::{Notation, Printer};
use crate::input::{Feature, Syntax, System};
use crate::problem::RewriteStrategy;
use crate::text::join;
use crate::trs::{Axioms, OrderedSet, Rule, Symbol, Term, Var};
use crate::xml::{DECLARATION, Xml};
use names::{ARI, Names};

const MIXED: &str =
    "that format has one type for all conditions, but the system has both oriented ones and joins";

pub struct Converted {
    pub text: String,
    /// Old and new spelling of each name that the format cannot hold.
    pub renamed: Vec<(String, String)>,
}

pub fn convert(system: &System, syntax: Syntax) -> Result<Converted, String> {
    admit(system, syntax)?;
    let vars: OrderedSet<Var> = system.rules.iter().flat_map(Rule::vars).collect();
    let mut names = Names::new(&system.signature, &vars, syntax);
    let text = match syntax {
        Syntax::Trs => plain(system, &vars, &names),
        Syntax::Srs => strings(system, &names),
        Syntax::Ari => ari(system, &names),
        Syntax::Xtc => xtc(system, &names),
    };
    Ok(Converted {
        text,
        renamed: std::mem::take(&mut names.renamed),
    })
}

/// Says why, if the standard form of `syntax` cannot ask what `system` asks.
fn admit(system: &System, syntax: Syntax) -> Result<(), String> {
    let obstacle = |(feature, _): (Feature, _)| match (feature, syntax) {
        (Feature::Pairs, _) => Some("a saved DP problem has no other format".into()),
        (Feature::Strategy(strategy), Syntax::Ari | Syntax::Srs) => {
            let name = strategy.name();
            let cure = format!("remove it from the file, and prove with --{name}");
            Some(format!(
                "the standard form of that format has no {name} strategy; {cure}"
            ))
        }
        (Feature::Conditions | Feature::Theory | Feature::ReplacementMap, Syntax::Srs) => Some(
            format!("the format for strings cannot hold {}", feature.name()),
        ),
        (Feature::Conditions, Syntax::Ari | Syntax::Xtc) => {
            condition_type(system).is_none().then(|| MIXED.into())
        }
        _ => None,
    };
    if let Some(why) = system.features().into_iter().find_map(obstacle) {
        return Err(why);
    }
    let is_word = |rule: &Rule| {
        rule.extra_var().is_none()
            && (rule.is_weak() || !rule.lhs.is_var())
            && rule.terms().all(Term::is_unary)
    };
    match system
        .rules
        .iter()
        .find(|rule| syntax == Syntax::Srs && !is_word(rule))
    {
        Some(rule) => Err(format!(
            "{} is no string rule: its symbols must be unary, around one variable",
            Printer::new(Notation::Terms).say(&rule.into())
        )),
        None => Ok(()),
    }
}

/// The type that the conditions have, if there are some and it is the same for all.
fn condition_type(system: &System) -> Option<&'static str> {
    let mut conditions = system.rules.iter().flat_map(Rule::conditions);
    let is_join = conditions.next()?.is_join;
    let name = if is_join { "join" } else { "oriented" };
    conditions
        .all(|other| other.is_join == is_join)
        .then_some(name)
}

/// The active arguments of `f`, counted from 1.
fn active_arguments(system: &System, f: Symbol) -> Vec<usize> {
    let active = (0..f.arity()).filter(|&i| system.replacement.is_active(f, i));
    active.map(|i| i + 1).collect()
}

fn plain(system: &System, vars: &OrderedSet<Var>, names: &Names) -> String {
    let mut text = format!("(VAR {})\n", join(vars.iter().map(|x| &names.vars[x]), " "));
    if system.strategy != RewriteStrategy::Full {
        text += &format!("(STRATEGY {})\n", system.strategy.name().to_uppercase());
    }
    if !system.theory.0.is_empty() {
        let entry =
            |(f, axioms): (&Symbol, &Axioms)| format!("({} {})", axioms.name(), names.symbols[f]);
        text += &format!(
            "(THEORY {})\n",
            join(system.theory.0.iter().map(entry), " ")
        );
    }
    if system.freezes() {
        // This format has no signature, so only symbols of the rules can be listed. All of those are
        // listed, because tools disagree about a symbol that the map leaves out.
        let used: OrderedSet<Symbol> = system.rules.iter().flat_map(Rule::symbols).collect();
        let entry = |&f: &Symbol| {
            let numbers = active_arguments(system, f)
                .into_iter()
                .map(|n| format!(" {n}"));
            format!("  ({}{})\n", names.symbols[&f], join(numbers, ""))
        };
        text += &format!(
            "(STRATEGY CONTEXTSENSITIVE\n{})\n",
            join(used.iter().map(entry), "")
        );
    }
    text + &format!("(RULES\n{})\n", names.rules(&system.rules))
}

fn strings(system: &System, names: &Names) -> String {
    let word = |term: &Term| join(term.symbols().map(|f| &names.symbols[&f]), " ");
    let rules = system
        .rules
        .iter()
        .map(|rule| format!("  {} {} {}", word(&rule.lhs), rule.arrow(), word(&rule.rhs)));
    format!("(RULES\n{}\n)\n", join(rules, " ,\n"))
}

fn ari(system: &System, names: &Names) -> String {
    let freezes = system.freezes();
    let mut text = match condition_type(system) {
        Some(name) => format!("(format CTRS {name})\n"),
        None if !system.theory.0.is_empty() => "(format ETRS)\n".into(),
        None if freezes => "(format CSTRS)\n".into(),
        None => "(format TRS)\n".into(),
    };
    for f in &system.signature {
        text += &format!("(fun {} {}", names.symbols[f], f.arity());
        if let Some(axioms) = system.theory.0.get(f) {
            text += &format!(" :theory {}", axioms.name());
        }
        if freezes {
            text += &format!(
                " :replacement-map ({})",
                join(active_arguments(system, *f), " ")
            );
        }
        text += ")\n";
    }
    for rule in &system.rules {
        names.write_after("(rule ", &rule.lhs, ARI, &mut text);
        names.write_after(" ", &rule.rhs, ARI, &mut text);
        for condition in rule.conditions() {
            names.write_after(" (= ", &condition.left, ARI, &mut text);
            names.write_after(" ", &condition.right, ARI, &mut text);
            text.push(')');
        }
        text += if rule.is_weak() { " :cost 0)\n" } else { ")\n" };
    }
    text
}

fn xtc_term(xml: &mut String, tag: &str, term: &Term, names: &Names) {
    xml.element(tag, |xml| match term {
        Term::Var(x) => xml.leaf("var", &names.vars[x]),
        Term::App(app) => xml.element("funapp", |xml| {
            xml.leaf("name", &names.symbols[&app.symbol]);
            for arg in &app.args {
                xtc_term(xml, "arg", arg, names);
            }
        }),
    });
}

fn xtc(system: &System, names: &Names) -> String {
    let sides = |xml: &mut String, left: &Term, right: &Term| {
        xtc_term(xml, "lhs", left, names);
        xtc_term(xml, "rhs", right, names);
    };
    let rule = |xml: &mut String, rule: &Rule| {
        xml.element("rule", |xml| {
            sides(xml, &rule.lhs, &rule.rhs);
            if rule.conditions().is_empty() {
                return;
            }
            xml.element("conditions", |xml| {
                for each in rule.conditions() {
                    xml.element("condition", |xml| sides(xml, &each.left, &each.right));
                }
            });
        });
        xml.push('\n');
    };
    let mut xml = format!("{DECLARATION}<problem type=\"termination\">\n<trs>\n<rules>\n");
    let (weak, strict): (Vec<&Rule>, Vec<&Rule>) = system.rules.iter().partition(|it| it.is_weak());
    strict.iter().for_each(|each| rule(&mut xml, each));
    if !weak.is_empty() {
        xml.push_str("<relrules>\n");
        weak.iter().for_each(|each| rule(&mut xml, each));
        xml.push_str("</relrules>\n");
    }
    let freezes = system.freezes();
    xml.push_str("</rules>\n<signature>\n");
    // The schema demands a symbol. An unused constant does not affect termination.
    let filler = system.signature.is_empty().then(|| Symbol::new("c", 0));
    for f in system.signature.iter().chain(&filler) {
        xml.element("funcsym", |xml| {
            xml.leaf(
                "name",
                names.symbols.get(f).map_or(f.name(), String::as_str),
            );
            xml.leaf("arity", f.arity());
            if let Some(axioms) = system.theory.0.get(f) {
                xml.leaf("theory", axioms.name());
            }
            if freezes {
                xml.element("replacementmap", |xml| {
                    for n in active_arguments(system, *f) {
                        xml.leaf("entry", n);
                    }
                });
            }
        });
        xml.push('\n');
    }
    xml.push_str("</signature>\n");
    if let Some(name) = condition_type(system) {
        xml.leaf("conditiontype", name.to_uppercase());
        xml.push('\n');
    }
    xml.push_str("</trs>\n");
    xml.leaf("strategy", system.strategy.name().to_uppercase());
    xml + "\n</problem>\n"
}
