//! Running other programs.

use anyhow::{Context, Result, ensure};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The top of the repository. Cargo is asked first, since a moved or shared `target` keeps the path of the old build.
pub fn root() -> PathBuf {
    let own = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&own).parent().expect("xtask is a folder of the repository").into()
}

/// Where cargo keeps what it installs.
pub fn cargo_home() -> PathBuf {
    env::var_os("CARGO_HOME").map_or_else(|| env::home_dir().unwrap_or_default().join(".cargo"), PathBuf::from)
}

/// Cargo's own folder comes first, so that the version just installed is the one that runs.
fn search_path() -> Vec<PathBuf> {
    [cargo_home().join("bin")].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap_or_default())).collect()
}

pub fn find(program: &str) -> Option<PathBuf> {
    let endings: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
    let names = |folder: PathBuf| endings.iter().map(move |ending| folder.join(format!("{program}{ending}")));
    search_path().into_iter().flat_map(names).find(|path| path.is_file())
}

pub fn command(program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(find(program).unwrap_or_else(|| program.into()));
    command.args(arguments).env("PATH", env::join_paths(search_path()).unwrap_or_default());
    // Trunk takes only `true` or `false` here, where the convention is any value.
    if env::var_os("NO_COLOR").is_some() {
        command.env("NO_COLOR", "true");
    }
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let program = Path::new(command.get_program()).file_stem().unwrap_or_default();
    let words: Vec<_> = [program].into_iter().chain(command.get_args()).map(|word| word.to_string_lossy()).collect();
    let line = words.join(" ");
    eprintln!("==> {line}");
    let status = command.status().with_context(|| format!("cannot start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}

/// What a program prints; empty if it cannot run.
pub fn output(program: &str, arguments: &[&str]) -> String {
    let printed = command(program, arguments).output().map(|output| output.stdout).unwrap_or_default();
    String::from_utf8_lossy(&printed).trim().into()
}

/// Where cargo builds.
pub fn target() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or_else(|| "target".into(), PathBuf::from)
}

/// Asking for `acscope` as the Rust tests do reuses their build.
pub fn build_the_command_line() -> Result<()> {
    run(&mut command("cargo", &["test", "--locked", "--workspace", "--no-run", "--test", "contract"]))
}

/// The folder of real rules and captures.
pub fn corpus() -> Result<PathBuf> {
    let folder = env::var_os("ACSCOPE_CORPUS").map(PathBuf::from).filter(|folder| folder.is_dir());
    folder.context("set ACSCOPE_CORPUS to the folder of real rules and captures; see docs/architecture.md")
}
