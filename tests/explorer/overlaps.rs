//! The critical pairs, from the header to the rewriting of a peak.

use super::{ESC, Terminal, file};

#[test]
fn a_pair_that_does_not_join_is_drawn_and_its_peak_is_rewritten() {
    let (_folder, path) = file("(x * y) * z -> x * (y * z)\ni(x) * x -> e\n");
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal.shows("1 critical pair does not join").send("9");
    terminal.shows("e * z ≠ i(y) * (y * z)").send("\r");
    terminal.shows("2 redexes").send("i").shows("step 1");
    terminal.send(ESC).shows("Line 2 in line 1").send("j\r");
    terminal.shows("step 0").shows("((x * y) * z) * z1");
}

#[test]
fn a_file_opens_on_the_goal_that_is_given() {
    let (_folder, path) = file("a -> f(a)\na -> b\n");
    let mut terminal = Terminal::open(&path, &["--goal", "confluence"], &[]);
    terminal.says("NO").shows("its ends do not join").send("o");
    terminal.shows("ask about").send("/term\r");
    terminal.shows("infinite sequence found");
}
