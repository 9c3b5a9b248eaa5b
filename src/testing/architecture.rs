//! Holds the import boundaries of docs/architecture.md.

use std::path::Path;

/// Each uses only those before it.
const LAYERS: [&str; 21] = [
    "text",
    "memory",
    "budget",
    "stack",
    "xml",
    "trs",
    "problem",
    "input",
    "sat",
    "cpf",
    "document",
    "orders",
    "techniques",
    "explanation",
    "proof",
    "prover",
    "rewriting",
    "export",
    "tui",
    "cli",
    "api",
];

/// The path below `src` and the code of each file, without comments and tests.
fn sources() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap);
    let source = |path: &Path| {
        let name = path
            .strip_prefix(&root)
            .ok()?
            .to_str()?
            .strip_suffix(".rs")?;
        let text = std::fs::read_to_string(path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next()?.lines();
        let code: Vec<&str> = code
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        let is_product = !name
            .split('/')
            .any(|part| ["tests", "testing", "lib", "main"].contains(&part));
        is_product.then(|| (name.to_owned(), code.join("\n")))
    };
    files.filter_map(|entry| source(entry.path())).collect()
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

/// The first names of the paths that start with `prefix`, and all names in a braced list.
fn named_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix)
        .skip(1)
        .flat_map(|rest| match rest.strip_prefix('{') {
            Some(list) => words(list.split(';').next().unwrap()).take(usize::MAX),
            None => words(rest).take(1),
        })
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let place = |name: &str| LAYERS.iter().position(|layer| *layer == name);
    for (name, code) in sources() {
        let own = place(name.split('/').next().unwrap());
        assert!(own.is_some(), "{name} is in no layer");
        for used in named_after(&code, "crate::") {
            assert!(place(used) <= own, "{name} uses {used}");
        }
    }
}

#[test]
fn a_check_uses_no_search_and_no_solver() {
    let is_check = |name: &str| {
        [
            "/check",
            "/definition",
            "/lpo",
            "/measures",
            "/minimal",
            "/outermost",
        ]
        .iter()
        .any(|end| name.ends_with(end))
    };
    // A small technique has its check in the same file as its search.
    let checking = |(name, code): (String, String)| {
        let blocks = ["impl Check for", "impl Replay for"].map(|start| code.split(start).skip(1));
        let bodies = blocks.into_iter().flatten();
        let own: String = bodies.flat_map(|rest| rest.split("\n}").next()).collect();
        let code = if is_check(&name) { code } else { own };
        (!code.is_empty()).then_some((name, code))
    };
    let checks: Vec<_> = sources().into_iter().filter_map(checking).collect();
    assert!(checks.iter().any(|(name, _)| name == "techniques/handover"));
    assert!(checks.iter().any(|(name, _)| name == "proof/check"));
    for (name, code) in checks {
        let forbidden = [
            "sat",
            "search",
            "Search",
            "Processor",
            "encode",
            "Encoder",
            "Formula",
            "OrderFormula",
            "Template",
            "prover",
        ];
        // A message may use these words.
        let outside_strings = code.lines().flat_map(|line| line.split('"').step_by(2));
        assert_eq!(
            outside_strings
                .flat_map(words)
                .find(|word| forbidden.contains(word)),
            None,
            "in {name}"
        );
    }
}

#[test]
fn exports_and_the_explorer_know_no_technique() {
    let sources = sources();
    let folders: Vec<&str> = sources
        .iter()
        .filter_map(|(name, _)| name.strip_prefix("techniques/")?.strip_suffix("/mod"))
        .collect();
    assert!(folders.contains(&"loops"));
    for (name, code) in sources
        .iter()
        .filter(|(name, _)| name.starts_with("export/") || name.starts_with("tui/"))
    {
        assert_eq!(
            named_after(code, "techniques::").find(|used| folders.contains(used)),
            None,
            "in {name}"
        );
        // The paper's processor is the one whose failure is explained.
        let is_variant = |used: &&str| used.starts_with(char::is_uppercase) && *used != "LPO";
        assert_eq!(
            named_after(code, "Technique::").find(is_variant),
            None,
            "in {name}"
        );
    }
}
