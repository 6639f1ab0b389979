//! The `infomap` command. All that it does is in the library, starting at `cli`.

#[cfg(target_os = "linux")]
mod huge_pages;

fn main() -> std::process::ExitCode {
    #[cfg(target_os = "linux")]
    huge_pages::keep_freed_memory();
    infomap::run_command_line(std::env::args_os())
}
