//! Holds that nothing which a check can reach uses a solver or runs a search.
//!
//! The test follows names through the parsed source, from the methods of every check. It errs towards
//! reaching too much: an imported name stands for every item that has it, and a method call for that method of every
//! type that was reached. A value of a type can only come from code that names the type, or from a field.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

const CHECKING_TRAITS: [&str; 6] = [
    "Check",
    "Replay",
    "Definition",
    "Step",
    "Disproof",
    "Verify",
];
/// Operators, conversions and dropping call methods that the source does not name.
const IMPLICIT_TRAITS: [&str; 10] = [
    "Deref",
    "Display",
    "Drop",
    "From",
    "FromIterator",
    "Hash",
    "Iterator",
    "Not",
    "PartialEq",
    "PartialOrd",
];
const SOLVERS: [&str; 2] = ["varisat", "microlp"];

/// A function, a method, a constant, or the fields of a type.
struct Item {
    file: String,
    /// The type of a method, or the trait of a default method.
    owner: Option<String>,
    /// The trait that a method implements.
    implements: Option<String>,
    name: String,
    is_private: bool,
    is_type: bool,
    mentions: BTreeSet<Mention>,
    /// The words in the imports of its file, and `*` if one of them imports everything.
    imports: Rc<BTreeSet<String>>,
    uses_solver: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Mention {
    Name(String),
    /// A name after `::`, with the name before that.
    Path(String, String),
    Method(String),
}

fn scan(tokens: TokenStream, mentions: &mut BTreeSet<Mention>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let sign =
        |i: usize, c| matches!(tokens.get(i), Some(TokenTree::Punct(it)) if it.as_char() == c);
    for (i, token) in tokens.iter().enumerate() {
        let before = |n: usize| i.wrapping_sub(n);
        let is_call = sign(i + 1, ':')
            || matches!(tokens.get(i + 1), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis);
        match token {
            TokenTree::Group(group) => scan(group.stream(), mentions),
            TokenTree::Ident(name) if sign(before(1), '.') && !sign(before(2), '.') => {
                mentions.extend(is_call.then(|| Mention::Method(name.to_string())));
            }
            TokenTree::Ident(name) if sign(before(1), ':') && sign(before(2), ':') => {
                mentions.insert(match tokens.get(before(3)) {
                    Some(TokenTree::Ident(head)) => {
                        Mention::Path(head.to_string(), name.to_string())
                    }
                    _ => Mention::Method(name.to_string()),
                });
            }
            TokenTree::Ident(name) => _ = mentions.insert(Mention::Name(name.to_string())),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
}

fn words(code: &impl ToTokens) -> BTreeSet<String> {
    let text = code.to_token_stream().to_string();
    let words = text.split(|c: char| !c.is_alphanumeric() && !"_*".contains(c));
    words.map(String::from).collect()
}

fn last_name(path: &syn::Path) -> Option<String> {
    Some(path.segments.last()?.ident.to_string())
}

fn items_of(file: &str, code: &str) -> Vec<Item> {
    let parsed = syn::parse_file(code).unwrap().items;
    let imports = parsed
        .iter()
        .filter(|it| matches!(it, syn::Item::Use(_)))
        .map(words);
    let all = Rc::new(imports.clone().flatten().collect::<BTreeSet<_>>());
    let from_solver = imports.filter(|names| SOLVERS.iter().any(|it| names.contains(*it)));
    let mut foreign: BTreeSet<String> = from_solver
        .flatten()
        .filter(|it| it.starts_with(char::is_uppercase))
        .collect();
    foreign.extend(SOLVERS.map(String::from));
    let mut items = Vec::new();
    let mut add = |name: &syn::Ident,
                   vis: Option<&syn::Visibility>,
                   code: &dyn ToTokens,
                   owner: Option<String>,
                   implements: Option<String>| {
        let mut mentions = BTreeSet::new();
        scan(code.to_token_stream(), &mut mentions);
        let name = name.to_string();
        items.push(Item {
            file: file.into(),
            is_private: matches!(vis, Some(syn::Visibility::Inherited)),
            is_type: owner.is_none()
                && name.contains(char::is_lowercase)
                && name.starts_with(char::is_uppercase),
            uses_solver: mentions
                .iter()
                .any(|it| matches!(it, Mention::Name(name) if foreign.contains(name))),
            owner,
            implements,
            name,
            mentions,
            imports: all.clone(),
        });
    };
    for item in &parsed {
        match item {
            syn::Item::Fn(it) => add(&it.sig.ident, Some(&it.vis), it, None, None),
            syn::Item::Const(it) => add(&it.ident, Some(&it.vis), it, None, None),
            syn::Item::Static(it) => add(&it.ident, Some(&it.vis), it, None, None),
            syn::Item::Struct(it) => add(&it.ident, Some(&it.vis), it, None, None),
            syn::Item::Enum(it) => add(&it.ident, Some(&it.vis), it, None, None),
            syn::Item::Type(it) => add(&it.ident, Some(&it.vis), it, None, None),
            syn::Item::Trait(it) => it.items.iter().for_each(|member| {
                if let syn::TraitItem::Fn(method) = member
                    && method.default.is_some()
                {
                    add(
                        &method.sig.ident,
                        None,
                        method,
                        Some(it.ident.to_string()),
                        None,
                    );
                }
            }),
            syn::Item::Impl(it) => it.items.iter().for_each(|member| {
                let owner = match &*it.self_ty {
                    syn::Type::Path(own) => last_name(&own.path),
                    other => words(other)
                        .into_iter()
                        .find(|it| it.starts_with(char::is_uppercase)),
                };
                let implements = it.trait_.as_ref().and_then(|(_, path, _)| last_name(path));
                match member {
                    syn::ImplItem::Fn(it) => add(&it.sig.ident, None, it, owner, implements),
                    syn::ImplItem::Const(it) => add(&it.ident, None, it, owner, implements),
                    _ => {}
                }
            }),
            _ => {}
        }
    }
    items
}

fn folder(file: &str) -> &str {
    file.rsplit_once('/').map_or(file, |(folder, _)| folder)
}

/// Imports run one way, and a private item is seen only in its own file and the files below it.
fn sees(user: &Item, item: &Item) -> bool {
    let layer = |it: &Item| super::architecture::layer(&it.file);
    let is_below = item.file.ends_with("/mod") && user.file.starts_with(folder(&item.file));
    layer(item) <= layer(user) && (!item.is_private || user.file == item.file || is_below)
}

struct Source<'a> {
    items: &'a [Item],
    by_name: BTreeMap<&'a str, Vec<usize>>,
}

impl Source<'_> {
    fn named(&self, name: &str, is_meant: impl Fn(&Item) -> bool) -> Vec<usize> {
        let all = self.by_name.get(name).into_iter().flatten().copied();
        all.filter(|&i| is_meant(&self.items[i])).collect()
    }

    /// What `name` can mean in the file of `user`, apart from methods.
    fn resolve(&self, user: &Item, name: &str) -> Vec<usize> {
        let own = self.named(name, |it| it.owner.is_none() && it.file == user.file);
        let is_imported = user.imports.contains(name) || user.imports.contains("*");
        match own.is_empty() && is_imported {
            true => self.named(name, |it| it.owner.is_none() && sees(user, it)),
            false => own,
        }
    }

    /// The items that `user` may run or build. `has_value` says whether a method can be called at all.
    fn uses(&self, user: &Item, has_value: impl Fn(&Item) -> bool) -> Vec<usize> {
        let of_mention = |mention: &Mention| match mention {
            Mention::Name(name) => self.resolve(user, name),
            Mention::Path(module, name) if module.starts_with(char::is_lowercase) => {
                self.named(name, |it| it.owner.is_none() && sees(user, it))
            }
            Mention::Path(_, name) | Mention::Method(name) => self.named(name, |it| {
                it.owner.is_some() && sees(user, it) && has_value(it)
            }),
        };
        let own_type = user.owner.iter().flat_map(|name| self.resolve(user, name));
        user.mentions
            .iter()
            .flat_map(of_mention)
            .chain(own_type)
            .collect()
    }
}

/// The items that the checks reach, each with the one from which it was first reached.
fn reached(items: &[Item]) -> BTreeMap<usize, Option<usize>> {
    let mut source = Source {
        items,
        by_name: BTreeMap::new(),
    };
    for (i, item) in items.iter().enumerate() {
        source.by_name.entry(&item.name).or_default().push(i);
    }
    let implements =
        |it: &Item, traits: &[&str]| traits.contains(&it.implements.as_deref().unwrap_or(""));
    let mut reached = BTreeMap::new();
    loop {
        // A default method, and a method of a foreign type, has no type of ours that it waits for.
        let has_value = |method: &Item| {
            let types = method
                .owner
                .iter()
                .flat_map(|name| source.resolve(method, name));
            let types: Vec<usize> = types.collect();
            types.is_empty() || types.iter().any(|i| reached.contains_key(i))
        };
        let is_root = |it: &Item| {
            it.file == "proof/check"
                || implements(it, &CHECKING_TRAITS)
                || implements(it, &IMPLICIT_TRAITS) && has_value(it)
        };
        let roots = (0..items.len())
            .filter(|&i| is_root(&items[i]))
            .map(|i| (i, None));
        let used = |&i: &usize| {
            source
                .uses(&items[i], has_value)
                .into_iter()
                .map(move |j| (j, Some(i)))
        };
        let mut new: Vec<_> = roots.chain(reached.keys().flat_map(used)).collect();
        new.retain(|(i, _)| !reached.contains_key(i));
        if new.is_empty() {
            return reached;
        }
        reached.extend(new);
    }
}

/// The way from a check to a solver or a search, if there is one, and the files that the checks reach.
fn survey(sources: &[(String, String)]) -> (Option<String>, BTreeSet<String>) {
    let items: Vec<Item> = sources
        .iter()
        .flat_map(|(file, code)| items_of(file, code))
        .collect();
    let reached = reached(&items);
    let is_forbidden = |it: &Item| {
        let method = (it.implements.as_deref().unwrap_or(""), &it.name[..]);
        it.uses_solver
            || matches!(
                method,
                ("Processor", "search") | ("Construction", "construct")
            )
    };
    let way = reached
        .keys()
        .find(|&&i| is_forbidden(&items[i]))
        .map(|&end| {
            let way = std::iter::successors(Some(end), |i| reached[i]);
            crate::text::join(
                way.map(|i| format!("{}: {}", items[i].file, items[i].name)),
                " <- ",
            )
        });
    let code = reached.keys().filter(|&&i| !items[i].is_type);
    (way, code.map(|&i| items[i].file.clone()).collect())
}

#[test]
fn nothing_that_a_check_can_reach_uses_a_solver() {
    let (way, files) = survey(&super::architecture::sources());
    assert_eq!(way, None);
    for file in [
        "techniques/loops/minimal",
        "techniques/match_bounds/mod",
        "orders/path/multiset",
        "trs/unify",
        "completion/check",
    ] {
        assert!(files.contains(file), "{file} was not reached");
    }
}

#[test]
fn a_solver_behind_a_helper_or_a_method_is_found() {
    let way = |helper: &str| {
        let sources = [
            (
                "techniques/new/check",
                "use super::helper; impl Check for New { fn check(&self) { helper() } }",
            ),
            ("techniques/new/mod", helper),
            (
                "sat/wrapper",
                "use microlp::Problem; pub struct Lp; impl Lp { fn run(&self) { Problem::new() } }",
            ),
        ];
        survey(&sources.map(|(file, code)| (file.into(), code.into()))).0
    };
    assert_eq!(way("use crate::sat::Lp; fn helper() { Lp; }"), None);
    assert_eq!(
        way("fn helper() { varisat::Solver::new() }").unwrap(),
        "techniques/new/mod: helper <- techniques/new/check: check"
    );
    assert!(
        way("use crate::sat::Lp; fn helper() { Lp.run() }")
            .unwrap()
            .starts_with("sat/wrapper: run <- ")
    );
}
