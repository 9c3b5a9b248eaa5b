//! Time and memory of `prove` as the number of independent functions grows.
//! With the argument `layers`, each function calls the one before.

#[expect(dead_code, reason = "the benchmarks share this module")]
mod support;

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Wall time, and the peak memory in KiB of all children so far.
fn prove(file: &std::path::Path) -> (Duration, i64) {
    let start = Instant::now();
    let output = Command::new(env!("CARGO_BIN_EXE_lpo-tui"))
        .arg("prove")
        .arg(file)
        .stderr(Stdio::inherit())
        .output()
        .unwrap();
    let time = start.elapsed();
    assert!(output.stdout.starts_with(b"YES\n"));
    // SAFETY: `rusage` is plain data, and `getrusage` only writes to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    (time, usage.ru_maxrss)
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("generated.trs");
    let (name, generate, sizes): (_, fn(usize) -> String, &[usize]) =
        match std::env::args().any(|arg| arg == "layers") {
            true => ("Layers", support::layered, &[100, 300, 1_000]),
            false => ("Functions", support::independent, &[10, 100, 1_000, 10_000]),
        };
    println!("| {name} | Median ms | Peak MiB |\n|---|---|---|");
    for &functions in sizes {
        std::fs::write(&file, generate(functions)).unwrap();
        let (mut times, peaks): (Vec<Duration>, Vec<i64>) = (0..5).map(|_| prove(&file)).unzip();
        println!(
            "| {functions} | {:.0} | {:.0} |",
            support::quantile(&mut times, 0.5),
            peaks[4] as f64 / 1024.0
        );
    }
}
