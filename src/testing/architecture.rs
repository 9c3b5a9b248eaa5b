//! Holds the import boundaries of docs/architecture.md.

use std::path::Path;

/// Each uses only those before it.
const LAYERS: [&str; 26] = [
    "text",
    "system",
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
    "completion",
    "readings",
    "rewriting",
    "inspection",
    "export",
    "diagnosis",
    "publish",
    "api",
    "tui",
    "cli",
];

/// The place in `LAYERS` of a folder, or of the folder of a file.
pub fn layer(path: &str) -> Option<usize> {
    LAYERS
        .iter()
        .position(|&it| Some(it) == path.split('/').next())
}

/// The path below `src` and the code of each file, without comments and tests.
pub fn sources() -> Vec<(String, String)> {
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
    for (name, code) in sources() {
        let own = layer(&name);
        assert!(own.is_some(), "{name} is in no layer");
        for used in named_after(&code, "crate::") {
            assert!(layer(used) <= own, "{name} uses {used}");
        }
    }
}

#[test]
fn exports_and_the_explorer_know_no_technique() {
    let sources = sources();
    let modules: Vec<&str> = sources
        .iter()
        .filter_map(|(name, _)| name.strip_prefix("techniques/")?.split('/').next())
        .collect();
    assert!(modules.contains(&"loops") && modules.contains(&"reversal"));
    for (name, code) in sources
        .iter()
        .filter(|(name, _)| name.starts_with("export/") || name.starts_with("tui/"))
    {
        assert_eq!(
            named_after(code, "techniques::").find(|used| modules.contains(used)),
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
