//! The `lamella` command.

fn main() -> std::process::ExitCode {
    lamella::command()
}
