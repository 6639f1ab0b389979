//! The `infomap` command. It only sets up the allocator, and the library's `cli` module does the rest.

#[cfg(target_os = "linux")]
mod allocator;

fn main() -> std::process::ExitCode {
    #[cfg(target_os = "linux")]
    {
        allocator::keep_freed_memory();
        allocator::fit_address_limit();
    }
    infomap::run_command_line(std::env::args_os())
}
