//! The examples, built in so that an installed binary has them.

macro_rules! built_in {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../examples/", $name)))),*]
    };
}

/// Names and texts, in the order in which to meet them.
pub const EXAMPLES: &[(&str, &str)] = built_in![
    "div.trs",
    "arithmetic.trs",
    "lists.trs",
    "logic.trs",
    "quot.trs",
    "ackermann.ari",
    "differentiation.trs",
    "groups.trs",
    "group-axioms.trs",
    "needs-quasi.trs",
    "needs-theorem-12.trs",
    "predecessor.trs",
    "counting-loop.trs",
    "euclid.trs",
    "aa-aba.srs",
    "words.srs",
    "combinators.trs",
    "match-bound.srs",
    "toyama.trs",
    "no-loop.trs",
    "owl.trs",
    "relative.trs",
    "equational.trs",
    "conditional.trs",
    "context-sensitive.trs",
    "outermost.trs",
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Syntax;

    #[test]
    fn every_system_in_the_examples_folder_is_built_in() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
        for entry in walkdir::WalkDir::new(folder) {
            let path = entry.unwrap().into_path();
            let name = path.strip_prefix(folder).unwrap().to_str().unwrap();
            let is_built_in = EXAMPLES.iter().any(|(known, _)| *known == name);
            assert!(
                is_built_in || Syntax::of_path(&path).is_none(),
                "add {name} to EXAMPLES"
            );
        }
    }
}
