//! Generated systems, and summaries of timings.

use std::time::Duration;

/// `functions` independent definitions, each a division with its own subtraction and comparison.
pub fn independent(functions: usize) -> String {
    let one = |n: usize| {
        let rules = include_str!("../../examples/div.trs")
            .lines()
            .filter(|line| line.contains("->"));
        let renamed = |rule: &str| {
            ["minus", "ge", "div", "if"]
                .iter()
                .fold(format!("{rule}\n"), |rule, f| {
                    rule.replace(&format!("{f}("), &format!("{f}{n}("))
                })
        };
        rules.map(renamed).collect::<String>()
    };
    format!(
        "(VAR x y)\n(RULES\n{})\n",
        (0..functions).map(one).collect::<String>()
    )
}

/// `functions` independent additions. Each is associative, and has four critical pairs of which one does not join.
pub fn overlapping(functions: usize) -> String {
    let one = |n: usize| {
        format!(
            "add{n}(0,y) -> y\nadd{n}(s(x),y) -> s(add{n}(x,y))\nadd{n}(add{n}(x,y),z) -> add{n}(x,add{n}(y,z))\nadd{n}(neg(x),x) -> 0\n"
        )
    };
    let rules: String = (0..functions).map(one).collect();
    format!("(VAR x y z)\n(RULES\n{rules})\n")
}

/// A program in which each of `layers` functions calls the one before.
pub fn layered(layers: usize) -> String {
    let layer = |i: usize| format!("g{i}(0) -> 0\ng{i}(s(x)) -> s(g{i}(g{}(x)))\n", i - 1);
    format!(
        "(VAR x)\n(RULES\ng0(x) -> x\n{})\n",
        (1..=layers).map(layer).collect::<String>()
    )
}

/// The given quantile, in milliseconds.
pub fn quantile(times: &mut [Duration], q: f64) -> f64 {
    times.sort();
    times[((times.len() - 1) as f64 * q).round() as usize].as_secs_f64() * 1e3
}
