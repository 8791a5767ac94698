//! Writing an export to a folder, and running GHDL on it with the read-me's own commands.
#![allow(dead_code, reason = "each test binary uses its own part")]

#[path = "../../../input/tests/support/mod.rs"]
mod input;

pub use input::read_plain as read;

use acscope_engines::{Engine, Keywords, Settings, design};
use acscope_hardware::{Export, File, Packet};
use std::process::Command;
use std::sync::Arc;
use tempfile::TempDir;

pub const DESIGNS: [&str; 3] = ["split-ac", "bit-split", "p-ac"];

/// Settings written as `name=value name=value`.
pub fn settings(pairs: &str) -> Settings {
    pairs.split_whitespace().map(|pair| pair.split_once('=').unwrap()).collect()
}

/// The bytes of a file of the corpus, if there is one.
pub fn corpus(path: &str) -> Option<Vec<u8>> {
    input::corpus(path).map(|path| std::fs::read(path).unwrap())
}

pub fn export(id: &str, settings: &Settings, keywords: &Keywords, packets: &[Packet]) -> (Arc<dyn Engine>, Vec<File>) {
    let design = design(id).unwrap();
    let engine = design.build(keywords, settings).unwrap();
    let files = Export::new(design, settings, &*engine).unwrap().vhdl(packets).unwrap();
    (engine, files)
}

/// An export on disk, analysed.
pub struct Project {
    pub folder: TempDir,
    pub engine: Arc<dyn Engine>,
    pub readme: String,
}

impl Project {
    pub fn new(id: &str, settings: &Settings, keywords: &Keywords, packets: &[Packet]) -> Self {
        let (engine, files) = export(id, settings, keywords, packets);
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|file| std::fs::write(folder.path().join(&file.name), &file.contents).unwrap());
        let project = Self { folder, engine, readme: files[0].contents.clone() };
        project.ghdl("-a").unwrap();
        project
    }

    /// Runs the read-me's command with this first argument. Gives what it prints, as an error if it fails.
    pub fn ghdl(&self, action: &str) -> Result<String, String> {
        let line = self.readme.lines().find(|line| line.starts_with(&format!("    ghdl {action} "))).unwrap();
        self.run(line.split_whitespace().skip(1).take_while(|&word| word != ">"))
    }

    fn run<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Result<String, String> {
        let run = Command::new("ghdl").args(arguments).current_dir(self.folder.path()).output();
        let run = run.expect("these tests need GHDL: Debian's package is `ghdl`");
        let out = String::from_utf8_lossy(&run.stdout);
        let err = String::from_utf8_lossy(&run.stderr);
        let title = self.readme.lines().next().unwrap();
        let last: Vec<&str> = out.lines().rev().take(5).collect();
        if run.status.success() { Ok(out.to_string()) } else { Err(format!("{title}\n{}\n{err}", last.join("\n"))) }
    }

    /// Simulates, and compares the printed matches with the engine's without trusting the bench. Gives the output.
    pub fn agrees_on(&self, packets: &[Packet]) -> String {
        let printed = self.ghdl("--elab-run").unwrap_or_else(|failure| panic!("{failure}"));
        assert!(printed.lines().any(|line| line == "PASS") && !printed.contains("warning"), "{printed}");
        let mut simulated: Vec<&str> = printed.lines().filter_map(|line| line.strip_prefix("match: ")).collect();
        let mut scanned = Vec::new();
        for Packet { number, header, payload } in packets {
            self.engine.scan(payload, header.as_ref(), &mut |hit| {
                scanned.push(format!("packet {number} keyword {} start {} end {}", hit.keyword, hit.start, hit.end));
            });
        }
        simulated.sort_unstable();
        scanned.sort_unstable();
        assert_eq!(simulated, scanned);
        printed
    }

    pub fn synthesises(&self) -> String {
        self.ghdl("--synth").unwrap_or_else(|failure| panic!("{failure}"))
    }

    /// Puts the synthesised netlist in the place of the circuit, and runs the bench on that.
    pub fn netlist_passes(self) {
        let mut netlist = self.synthesises();
        // GHDL 2.0 writes a conversion that is not legal for a port of one bit.
        for port in ["in_ready", "idle", "match_valid", "match_keyword"] {
            if netlist.contains(&format!("signal wrap_{port}: std_logic;")) {
                let written = format!("{port} <= std_ulogic_vector(wrap_{port})");
                netlist = netlist.replace(&written, &format!("{port}(0) <= wrap_{port}"));
            }
        }
        // Its netlist also indexes a ROM between clock edges, when the address may be anything.
        let wrapped = netlist.lines().map(|line| {
            match line.split_once("_data <= ").and_then(|halves| halves.1.split_once("(to_integer")) {
                Some((rom, _)) => line.replace(")));", &format!(")) mod {rom}'length);")) + "\n",
                None => format!("{line}\n"),
            }
        });
        std::fs::write(self.folder.path().join("netlist.vhd"), wrapped.collect::<String>()).unwrap();
        std::fs::remove_file(self.folder.path().join("work-obj08.cf")).unwrap();
        self.run("-a --std=08 common.vhd sizes.vhd netlist.vhd bench.vhd".split(' ')).unwrap();
        let printed = self.run("--elab-run --std=08 bench --ieee-asserts=disable".split(' '));
        assert!(printed.as_ref().is_ok_and(|printed| printed.ends_with("PASS\n")), "{printed:?}");
    }
}

/// The project for these packets, once it has simulated correctly.
pub fn simulated(id: &str, settings: &Settings, keywords: &Keywords, packets: &[Packet]) -> Project {
    let project = Project::new(id, settings, keywords, packets);
    project.agrees_on(packets);
    project
}
