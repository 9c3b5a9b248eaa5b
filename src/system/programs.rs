//! Other programs: the user's editor, and the provers that `batch` and the list of files start.

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, Pid, setpriority_process};
use std::ffi::OsStr;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

const NICENESS: i32 = 10;

/// Lets `child` yield the processor to this process. It runs as before if the system refuses.
pub fn lower_priority(child: &Child) {
    let _ = setpriority_process(Some(Pid::from_child(child)), NICENESS);
}

/// Runs `command_line` through the shell. Arguments added to the result reach the program as they
/// are: the shell does not interpret them.
pub fn shell_command(command_line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{command_line} \"$@\""), "sh"]);
    command
}

/// Whether a `shell_command` failed because its program does not exist.
pub fn was_not_found(status: ExitStatus) -> bool {
    status.code() == Some(127)
}

/// Runs `batch-row` on `file`. On Linux the process ends with the thread that starts it.
pub fn batch_row(file: &OsStr, options: &[String]) -> std::io::Result<Command> {
    // This link names the running program even after its file was replaced or removed.
    let program = match cfg!(target_os = "linux") {
        true => "/proc/self/exe".into(),
        false => std::env::current_exe()?,
    };
    let mut command = Command::new(program);
    command
        .arg0(env!("CARGO_PKG_NAME"))
        .arg("batch-row")
        .arg(format!("--parent={}", std::process::id()))
        .args(options)
        .arg("--")
        .arg(file);
    Ok(command)
}

/// Has the operating system kill this process when `parent` ends, however it ends, and says whether `parent`
/// still runs. Elsewhere than on Linux, a process that has lost its parent runs until its time limit.
pub fn end_with(parent: i32) -> bool {
    #[cfg(target_os = "linux")]
    {
        let _ = process::set_parent_process_death_signal(Some(process::Signal::KILL));
        // `top` and `ps` would show the name of the link that started the program.
        let _ = std::fs::write("/proc/self/comm", env!("CARGO_PKG_NAME"));
    }
    Pid::as_raw(process::getppid()) == parent
}

/// Waits until `child` has written to its output or closed it, and says whether it did within `limit`.
pub fn writes_within(child: &Child, limit: Duration) -> bool {
    let start = Instant::now();
    child.stdout.as_ref().is_none_or(|output| {
        loop {
            let left = Timespec::try_from(limit.saturating_sub(start.elapsed())).ok();
            match poll(&mut [PollFd::new(output, PollFlags::IN)], left.as_ref()) {
                Err(rustix::io::Errno::INTR) => {}
                ready => break ready != Ok(0),
            }
        }
    })
}
