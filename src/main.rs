//! The `infomap` command. All of it is in the library, starting at `cli`.

fn main() -> std::process::ExitCode {
    infomap::run_command_line(std::env::args_os())
}
