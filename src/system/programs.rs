//! Other programs: the user's editor, and provers that run beside the explorer.

use rustix::process::{Pid, setpriority_process};
use std::process::{Child, Command, ExitStatus};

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
