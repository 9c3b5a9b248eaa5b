//! Text in, checked proof out. Run with `cargo run --example prove`.

use lpo_tui::{Format, Options};
use std::time::Duration;

fn main() -> Result<(), lpo_tui::Error> {
    let mut options = Options::default();
    options.timeout = Duration::from_secs(5);
    let answer = lpo_tui::prove(include_str!("quot.trs"), &options)?;
    println!("{}\n{}", answer.verdict(), answer.render(Format::Text)?);
    Ok(())
}
