//! The `infomap` command. It only sets up the allocator, and the library's `cli` module does the rest.

#[cfg(target_os = "linux")]
mod allocator;

#[allow(unsafe_code)]
fn main() -> std::process::ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: no other thread has been started yet.
    unsafe {
        allocator::tune();
    }
    infomap::run_command_line(std::env::args_os())
}
