fn main() -> std::process::ExitCode {
    lpo_tui::run_command_line()
}
