//! The rows of `lpo-tui batch`, and the processes that prove them.

use crate::command::{command, run};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// A prover that reads this file waits for the test. Opening it to write waits for the prover.
fn fifo(path: &Path) {
    assert!(Command::new("mkfifo").arg(path).status().unwrap().success());
}

#[test]
fn a_row_says_that_a_pin_failed() {
    let detail = |options: &str| {
        let out = run(&format!(
            "batch examples/quot.trs --assume pi(s)=1 {options}"
        ))
        .ok();
        out.trim_end().rsplit('\t').next().unwrap().to_owned()
    };
    let failed = "the pinned order failed on SCC";
    assert!(detail("--strategy lpo").starts_with(failed));
    assert!(detail("").contains(&format!("; {failed}")));
}

#[cfg(target_os = "linux")]
#[test]
fn rows_go_on_after_the_program_is_replaced() {
    // A link, unlike a copy, is never open for writing while another test starts a process.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let [program, first, second] = ["lpo-tui", "a.trs", "b.trs"].map(|it| folder.path().join(it));
    fs::hard_link(env!("CARGO_BIN_EXE_lpo-tui"), &program).unwrap();
    fifo(&first);
    fs::write(&second, "(RULES a -> b)").unwrap();
    let batch = Command::new(&program)
        .args(["batch", "--jobs=1"])
        .args([&first, &second])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut input = File::create(&first).unwrap();
    fs::remove_file(&program).unwrap();
    fs::write(&program, "another version").unwrap();
    input.write_all(b"(RULES a -> b)").unwrap();
    drop(input);
    let rows = String::from_utf8(batch.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(rows.matches("\tYES\t").count(), 2, "{rows}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_prover_ends_with_its_batch() {
    use rustix::process::{Pid, Signal, kill_process};
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.trs");
    fifo(&path);
    let mut batch = command(&["batch", "--timeout=100000"])
        .arg(&path)
        .spawn()
        .unwrap();
    let mut input = File::create(&path).unwrap();
    kill_process(Pid::from_child(&batch), Signal::TERM).unwrap();
    batch.wait().unwrap();
    // The pipe breaks once the prover is gone. A prover that lives on would take all of this.
    let written = input.write_all(&vec![b' '; 1 << 20]);
    assert_eq!(written.unwrap_err().kind(), std::io::ErrorKind::BrokenPipe);
}
