fn main() -> std::process::ExitCode {
    lop_compare::run_command_line()
}
