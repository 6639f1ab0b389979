//! The `infomap` command. All that it does is in the library, starting at `cli`.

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
