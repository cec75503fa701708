//! Builds the browser page: the WebAssembly module, its JavaScript glue, the page and the samples.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;

const TARGET: &str = "wasm32-unknown-unknown";

/// As much as a main thread has, for which the limit on nesting is set. The default is 1 MiB.
const STACK_BYTES: usize = 8 << 20;

pub fn run(root: &Path, out: &Path) -> Result {
    let build = root.join("target/browser");
    if !cfg!(feature = "bindgen") {
        check_target()?;
        // The same task again, built with what it needs.
        let mut again = cargo(root, "run", &build);
        again.args(["--package", "xtask", "--features", "bindgen", "--", "web", "--out"]);
        return succeed(again.arg(std::path::absolute(out)?));
    }
    let mut compile = cargo(root, "rustc", &build);
    compile.args(["--package", "doc-web", "--crate-type", "cdylib"]);
    compile.args(["--profile", "web", "--target", TARGET, "--"]);
    succeed(compile.arg(format!("-Clink-arg=-zstack-size={STACK_BYTES}")))?;

    copy_files(&root.join("crates/doc-web/page"), "", out)?;
    copy_files(&root.join("testdata"), "sample.", &out.join("samples"))?;
    #[cfg(feature = "bindgen")]
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(build.join(TARGET).join("web/doc_web.wasm"))
        .web(true)?
        .remove_name_section(true)
        .generate(out)?;
    let out = out.display();
    eprintln!(
        "Made {out}. Serve it with any web server, such as `python3 -m http.server -d {out}`."
    );
    Ok(())
}

fn check_target() -> Result {
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let printed =
        Command::new(rustc).args(["--print", "target-libdir", "--target", TARGET]).output()?;
    if Path::new(String::from_utf8(printed.stdout)?.trim_end()).is_dir() {
        return Ok(());
    }
    Err(format!("Rust cannot build for the browser yet; run `rustup target add {TARGET}`").into())
}

fn cargo(root: &Path, task: &str, target_folder: &Path) -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root).args([task, "--locked", "--target-dir"]).arg(target_folder);
    cargo
}

fn succeed(command: &mut Command) -> Result {
    if command.status()?.success() { Ok(()) } else { Err("the page was not built".into()) }
}

/// Copies the files of a folder whose names start with `prefix`.
fn copy_files(from: &Path, prefix: &str, to: &Path) -> Result {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_name().to_string_lossy().starts_with(prefix) {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
