//! Asks whether each term has one result. Run with `cargo run --example confluence`.

use lpo_tui::{Goal, Options};

fn main() -> Result<(), lpo_tui::Error> {
    let mut options = Options::default();
    options.goal = Goal::Confluence;
    let answer = lpo_tui::prove(include_str!("toyama.trs"), &options)?;
    println!("{}", answer.verdict());
    if let Some((peak, [left, right])) = answer.fork() {
        println!("{peak} rewrites to {left} and to {right}, which cannot be joined");
    }
    Ok(())
}
