//! The `doc-hub` program.

#[cfg(target_os = "linux")]
mod allocator;

fn main() -> std::process::ExitCode {
    doc_hub::main()
}
