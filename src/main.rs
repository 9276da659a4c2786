//! The `simterra` program.

fn main() -> std::process::ExitCode {
    simterra::run_program()
}
