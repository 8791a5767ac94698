//! The project's commands. Each installs what it needs and says what it is doing.

mod bench;
mod dist;
mod fpga;
mod release;
mod shell;
mod test;
mod tools;

use anyhow::{Result, bail};
use shell::{command, run};

const USAGE: &str = "\
cargo xtask serve [TRUNK OPTIONS]   build the page and serve it at http://127.0.0.1:8080
cargo xtask test [PART]...          run all checks, or some of the parts lint, rust, fpga, release and page
cargo xtask dist                    make the static site and the one-file page in dist
cargo xtask bench [--json]          race the bulk scan against other matchers, in Chromium and natively
cargo xtask fpga [--json] [ROW]...  route the circuits for an ECP5, and print their sizes and clock rates
cargo xtask measure                 time keystrokes, pastes and the worst inputs in Chromium";

fn serve(options: &[String]) -> Result<()> {
    tools::for_the_page()?;
    run(command("trunk", &["serve", "--release"]).args(options))
}

fn main() -> Result<()> {
    std::env::set_current_dir(shell::root())?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.split_first().map(|(task, rest)| (task.as_str(), rest)) {
        Some(("serve", options)) => serve(options),
        Some(("test", parts)) => test::test(parts),
        Some(("dist", [])) => dist::dist(),
        Some(("bench", options)) => bench::bench(options),
        Some(("fpga", options)) => fpga::fpga(options),
        Some(("measure", [])) => run(test::in_browser("node", &["bench/page.js"])?.current_dir("tests")),
        _ => bail!("the tasks are:\n{USAGE}"),
    }
}
