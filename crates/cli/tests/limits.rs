//! Input past each limit is refused by name, within 2 GiB of address space.
#![cfg(target_os = "linux")]

mod support;

use std::process::Command;
use support::Folder;

#[test]
fn input_past_each_limit_is_refused_under_a_cap() {
    let folder = Folder::with(&[]);
    for (script, limit) in [
        ("yes | $0 keywords -", "64.0 MiB"),
        (
            "head -c 1M /dev/zero | tr '\\0' a | gzip > a; for i in $(seq 12); do cat a a > b; mv b a; done; $0 keywords a",
            "64.0 MiB",
        ),
        ("seq 2000000 | $0 keywords -", "keywords"),
        ("head -c 70000 /dev/zero | tr '\\0' a | $0 cost -", "64.0 KiB"),
        ("yes | $0 trace words --text -", "256 MiB"),
    ] {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("ulimit -v 2097152; {script}"), env!("CARGO_BIN_EXE_acscope")]);
        let ran = shell.current_dir(folder.0.path()).output().unwrap();
        let said = String::from_utf8_lossy(&ran.stderr);
        assert!(ran.status.code() == Some(2) && said.contains("limit") && said.contains(limit), "{script}: {said}");
    }
}
