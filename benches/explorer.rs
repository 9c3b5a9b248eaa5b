//! Latency, idle cost and memory of the explorer, from outside: a byte goes into a pseudo-terminal,
//! and the clock stops when the screen shows the answer. Needs Linux's /proc.
//!
//! `cargo bench --bench explorer -- [LARGE_FILE...]`, or with the argument `small` only the keys on `div.trs`.
//! With `pairs [FILE]`, the time until the critical pairs show. FILE needs a section `(RULES`.

#[expect(dead_code, reason = "the benchmarks share this module")]
mod support;
#[path = "../tests/support/terminal.rs"]
mod terminal;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};
use support::quantile;
use terminal::Terminal;

const DIV: &str = include_str!("../examples/div.trs");
const BACKSPACE: &str = "\x7f";

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn report(what: &str, mut times: Vec<Duration>) -> f64 {
    let median = quantile(&mut times, 0.5);
    println!(
        "{what}: median {median:.1} ms, 95th percentile {:.1} ms",
        quantile(&mut times, 0.95)
    );
    median
}

fn proc_file(terminal: &Terminal, name: &str) -> String {
    fs::read_to_string(format!(
        "/proc/{}/{name}",
        terminal.child.process_id().unwrap()
    ))
    .unwrap()
}

fn status(terminal: &Terminal, fields: &[&str]) -> String {
    let status = proc_file(terminal, "status");
    let lines = status
        .lines()
        .filter(|line| fields.iter().any(|field| line.starts_with(field)));
    lines
        .flat_map(str::split_whitespace)
        .collect::<Vec<_>>()
        .join(" ")
}

fn cpu_ticks(terminal: &Terminal) -> u64 {
    proc_file(terminal, "stat")
        .split(' ')
        .skip(13)
        .take(2)
        .map(|ticks| ticks.parse::<u64>().unwrap())
        .sum()
}

/// Renames the recursive call of the first subtraction, with a new name each time so that the
/// cache cannot know it. That drops one SCC and has another searched again. Times that key.
fn edits(terminal: &mut Terminal, sccs: usize) -> Vec<Duration> {
    // The header counts the SCCs of an unfinished proof too, but calls only a verdict checked.
    let [all, fewer] = [sccs, sccs - 1].map(|n| format!("{n} SCCs proved, checked"));
    terminal
        .shows(&all)
        .send("2g/s(y)) -> minus\re\x1b[F")
        .send(&"\x1b[D".repeat("(x,y)".len()))
        .shows("editing");
    let edit = |letter: char| {
        let time = timed(|| _ = terminal.send(&letter.to_string()).shows(&fewer));
        terminal.send(BACKSPACE).shows(&all);
        time
    };
    ('a'..='z').chain('A'..='Z').map(edit).collect()
}

/// Makes a rule loop and takes that back, a key each. The second key cancels the search for the rules to
/// blame.
fn flips(file: &Path) {
    fs::write(file, DIV.replace("(RULES", "(RULES\n  a -> ab")).unwrap();
    let mut terminal = Terminal::open(file, &[], &[]);
    terminal.says("YES").send("2g/a -> ab\re\x1b[F");
    terminal.shows("editing");
    let mut flip = |key, verdict| timed(|| _ = terminal.send(key).says(verdict));
    let both = |_| (flip(BACKSPACE, "NO"), flip("b", "YES"));
    let (broken, mended) = (0..200).map(both).unzip();
    report("div.trs, key to NO", broken);
    report("div.trs, key from NO to YES", mended);
}

/// Renames the constant `mark` and takes that back, a key each, with the view of the critical pairs open.
fn overlaps(what: &str, text: &str, file: &Path) -> f64 {
    fs::write(file, text).unwrap();
    let mut terminal = Terminal::open(file, &[], &[]);
    terminal.shows("1 Proof").send("9").shows("not join");
    terminal.send("2g/probe -> mark\re\x1b[F").shows("editing");
    // The first pair in the list has that constant as a normal form.
    let edit = |letter: char| {
        let name = format!("mark{letter}");
        let is_listed = |screen: &vt100::Screen| {
            let mut rows = screen.rows(0, 120);
            rows.any(|row| row.split_once('✗').is_some_and(|it| it.1.contains(&name)))
        };
        let time = timed(|| _ = terminal.send(&letter.to_string()).until(is_listed));
        terminal.send(BACKSPACE).until(|screen| !is_listed(screen));
        time
    };
    report(what, ('a'..='z').chain('A'..='Z').map(edit).collect())
}

/// Times the keys on `simplifier`, if one is given, and on 100 and 1,000 functions that overlap.
fn critical_pairs(simplifier: Option<String>, file: &Path) {
    let marked =
        |text: &str| text.replacen("(RULES", "(RULES\n  probe -> other\n  probe -> mark", 1);
    let time = |what: &str, text: &str| {
        let what = format!("{what}, key to critical pairs");
        overlaps(&what, &marked(text), file)
    };
    if let Some(path) = simplifier {
        time(&path, &fs::read_to_string(&path).unwrap());
    }
    let few = time("100 functions", &support::overlapping(100));
    let many = time("1,000 functions", &support::overlapping(1_000));
    println!(
        "ten times the functions take {:.1} times as long",
        many / few
    );
}

fn saves(file: &Path) {
    fs::write(file, DIV).unwrap();
    let mut terminal = Terminal::open(file, &[], &[]);
    terminal.says("YES");
    let mut times = Vec::new();
    for n in 0..1_000 {
        let (text, verdict) = if n % 2 == 0 {
            (DIV.replace("-> 0", "-> if(false,x,s(y))"), "NO")
        } else {
            (DIV.into(), "YES")
        };
        times.push(timed(|| {
            _ = fs::write(file, text)
                .map(|()| terminal.says(verdict))
                .unwrap()
        }));
        if n == 99 || n == 999 {
            std::thread::sleep(Duration::from_millis(100));
            println!(
                "after {} reloads: {}",
                n + 1,
                status(&terminal, &["VmRSS", "Threads"])
            );
        }
    }
    report("div.trs, outside save to verdict", times);
    let before = cpu_ticks(&terminal);
    std::thread::sleep(Duration::from_secs(10));
    println!(
        "idle for 10 s: {} clock ticks of CPU",
        cpu_ticks(&terminal) - before
    );
}

/// Whatever opens, searches or copies something, or changes the question. Each leaves no prompt open.
const KEYS: [&str; 20] = [
    "1G", "n", "\r", "o", "4O", "4\r", "5\r", "6\r", "7\r", "3z", "z", "6y", "/none\r", "?",
    "p\t\x03", "e \x1bu", "2 ", "P", "s", "i",
];

/// The time until the screen is drawn after `keys`, and the key after them is answered.
fn handled(terminal: &mut Terminal, keys: &str) -> Duration {
    let mouse = terminal.parser.screen().mouse_protocol_mode();
    timed(|| {
        terminal.send(keys);
        std::thread::sleep(Duration::from_millis(2));
        terminal
            .send("m")
            .until(|screen| screen.mouse_protocol_mode() != mouse);
    })
}

fn large(file: &Path) {
    let start = Instant::now();
    let mut terminal = Terminal::open(file, &["--timeout", "20"], &[]);
    terminal.shows("2 Rules");
    let first = start.elapsed();
    terminal.shows(" pairs");
    println!(
        "{}: first screen {first:.0?}, pairs shown {:.0?}",
        file.file_name().unwrap().display(),
        start.elapsed()
    );
    let press = |n: usize| {
        std::thread::sleep(Duration::from_millis(30));
        let (pane, motion) = (n % 7 + 1, if n % 14 < 7 { "j" } else { "k" });
        timed(|| {
            _ = terminal
                .send(&format!("{pane}{motion}"))
                .shows(&format!("┏ {pane} "))
        })
    };
    report(
        "  key to screen while proving",
        (1..200).map(press).collect(),
    );
    let times = KEYS.map(|keys| (handled(&mut terminal, keys), keys));
    let (time, keys) = times.into_iter().max().unwrap();
    println!("  slowest keys: {keys:?}, {time:.0?}");
    println!("  {}", status(&terminal, &["VmHWM"]));
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("rules.trs");
    let mut arguments = std::env::args().skip(1).filter(|arg| arg != "--bench");
    if arguments.next().is_some_and(|arg| arg == "pairs") {
        return critical_pairs(arguments.next(), &file);
    }
    fs::write(&file, DIV).unwrap();
    report(
        "div.trs, key to verdict",
        edits(&mut Terminal::open(&file, &[], &[]), 3),
    );

    flips(&file);
    if std::env::args().any(|arg| arg == "small") {
        return;
    }

    fs::write(&file, support::independent(1_000)).unwrap();
    let mut terminal = Terminal::open(&file, &[], &[]);
    let edited = report(
        "1,000 functions, key to verdict",
        edits(&mut terminal, 3_000),
    );
    let launch = |_| {
        let mut terminal = Terminal::open(&file, &[], &[]);
        terminal.shows("1 Proof");
        timed(|| _ = terminal.says("YES"))
    };
    let afresh = report(
        "1,000 functions, first screen to verdict",
        (0..20).map(launch).collect(),
    );
    println!(
        "an edit is {:.1} times faster than proving afresh",
        afresh / edited
    );

    saves(&file);
    std::env::args()
        .skip(1)
        .filter(|arg| arg != "--bench")
        .for_each(|file| large(&std::path::absolute(file).unwrap()));
}
