//! `cargo xtask fpga`: exported circuits through GHDL, Yosys and nextpnr, by the script that each export carries.

mod netlist;

use crate::shell::{self, command, run};
use crate::tools;
use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

const FOLDER: &str = "target/fpga";
const SEEDS: [&str; 3] = ["1", "2", "3"];
const COMMUNITY: &str = "snort3-community/snort3-community.rules";
const TRAFFIC: &str = "traffic/http-browse.pcap";

/// Each row's name, design, settings and keywords.
const ROWS: [(&str, &str, &[&str], Sample); 6] = [
    ("split-ac", "split-ac", &[], Sample::Community),
    ("split-ac-0.05", "split-ac", &["threshold=0.05"], Sample::Community),
    ("bit-split", "bit-split", &[], Sample::Community),
    ("p-ac", "p-ac", &[], Sample::Community),
    ("p-ac-4", "p-ac", &["pipelines=4"], Sample::Community),
    ("p-ac-2005", "p-ac", &[], Sample::FastPatternsOf2005),
];

#[derive(Clone, Copy)]
enum Sample {
    /// 200 keywords, evenly spread over the community rules.
    Community,
    FastPatternsOf2005,
}

fn printed(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

fn acscope(arguments: &[&str]) -> Command {
    let mut acscope = Command::new(shell::target().join("debug/acscope"));
    acscope.args(arguments);
    acscope
}

fn read_json(path: PathBuf) -> Result<Value> {
    serde_json::from_slice(&fs::read(&path)?).with_context(|| format!("cannot read {}", path.display()))
}

impl Sample {
    /// As a file of content strings.
    fn keywords(self, corpus: &Path) -> Result<String> {
        Ok(match self {
            Self::FastPatternsOf2005 => {
                printed(acscope(&["keywords", "--select", "fast-pattern"]).arg(corpus.join("snort-2005")))?
            }
            Self::Community => {
                let all = printed(acscope(&["keywords"]).arg(corpus.join(COMMUNITY)))?;
                all.split_inclusive('\n').step_by(all.lines().count() / 200).take(200).collect()
            }
        })
    }
}

/// A design at some settings, on the keywords of a file in its own folder.
struct Circuit<'a> {
    folder: PathBuf,
    design: &'a str,
    settings: &'a [&'a str],
}

impl<'a> Circuit<'a> {
    fn new(name: &str, design: &'a str, settings: &'a [&'a str], keywords: &str) -> Result<Self> {
        let folder = Path::new(FOLDER).join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("input.txt"), keywords)?;
        Ok(Self { folder, design, settings })
    }

    fn acscope(&self, arguments: &[&str]) -> Command {
        let mut command = acscope(arguments);
        command.arg(self.folder.join("input.txt")).args(["--design", self.design]);
        command.args(self.settings.iter().flat_map(|setting| ["--set", setting]));
        command
    }

    fn export(&self, folder: &Path) -> Command {
        let mut command = self.acscope(&["export", "--as", "vhdl"]);
        command.arg("--out").arg(folder);
        command
    }

    /// The row of the table, with the median of the seeds' clock rates. The netlist must pass the bench.
    fn route(&self, seeds: &[&str]) -> Result<Value> {
        printed(&mut self.export(&self.folder))?;
        run(command("sh", &["fpga.sh"]).args(seeds).current_dir(&self.folder).stdout(io::stderr()))?;
        netlist::passes_the_bench(&self.folder)?;
        let mut reports = Vec::new();
        for seed in seeds {
            let report = read_json(self.folder.join(format!("routed-{seed}.json")))?;
            reports.push((report["fmax"]["clk"]["achieved"].as_f64().context("nextpnr gives no clock rate")?, report));
        }
        let each: Vec<f64> = reports.iter().map(|report| report.0).collect();
        reports.sort_by(|one, other| one.0.total_cmp(&other.0));
        let (mhz, report) = &reports[reports.len() / 2];
        let used = |cell: &str| &report["utilization"][cell]["used"];
        let cost: Value = serde_json::from_str(&printed(&mut self.acscope(&["cost", "--device", "ecp5", "--json"]))?)?;
        let own = &cost["designs"][self.design];
        let bytes_a_clock = own["device"]["bytes_a_clock"].as_f64().context("the design has no circuit")?;
        Ok(json!({
            "design": self.design, "settings": own["settings"], "keywords": cost["keywords"], "characters": cost["characters"],
            "luts": used("TRELLIS_COMB"), "flip_flops": used("TRELLIS_FF"), "blocks": used("DP16KD"),
            "estimated_blocks": own["device"]["blocks"], "estimated_luts": own["device"]["luts"],
            "mhz": mhz, "mhz_of_each_seed": each, "gbps": mhz * bytes_a_clock * 8.0 / 1000.0,
        }))
    }

    /// The share of its clocks in which a lane takes a byte of a capture, in simulation.
    fn duty_on(&self, capture: &Path) -> Result<f64> {
        let folder = self.folder.join("traffic");
        printed(self.export(&folder).arg("--text").arg(capture))?;
        let simulate =
            "ghdl -i --std=08 *.vhd && ghdl -m --std=08 bench && ghdl -r --std=08 bench -gpasses=1 --max-stack-alloc=0";
        let said = printed(command("sh", &["-c", simulate]).current_dir(folder))?;
        let before = |words: &str| said.split_once(words)?.0.rsplit(' ').next()?.parse::<f64>().ok();
        before(" bytes and ")
            .zip(before(" clocks"))
            .map(|(bytes, clocks)| bytes / clocks)
            .context("the bench counts no clocks")
    }
}

fn prepare() -> Result<()> {
    tools::for_the_fpga()?;
    shell::build_the_command_line()
}

/// For the tests: one small circuit is routed, with its tables in the blocks that were foretold.
pub fn check() -> Result<()> {
    prepare()?;
    let keywords = (0..48)
        .map(|number| format!("content:\"Key-{}\";{}\n", number * 7919, if number % 2 == 0 { " nocase;" } else { "" }));
    let row = Circuit::new("small", "p-ac", &[], &keywords.collect::<String>())?.route(&SEEDS[..1])?;
    ensure!(
        row["blocks"].as_u64() > Some(0) && row["blocks"] == row["estimated_blocks"],
        "the blocks are not as estimated: {row}"
    );
    Ok(())
}

/// Only the table goes to standard output.
pub fn fpga(options: &[String]) -> Result<()> {
    let names: Vec<&str> = options.iter().map(String::as_str).filter(|&option| option != "--json").collect();
    if let Some(name) = names.iter().find(|&&name| ROWS.iter().all(|row| row.0 != name)) {
        bail!("there is no row “{name}”; the rows are {}", ROWS.map(|row| row.0).join(", "));
    }
    let corpus = shell::corpus()?;
    prepare()?;
    let mut rows = Vec::new();
    for (name, design, settings, sample) in ROWS.into_iter().filter(|row| names.is_empty() || names.contains(&row.0)) {
        let circuit = Circuit::new(name, design, settings, &sample.keywords(&corpus)?)?;
        let mut row = circuit.route(&SEEDS)?;
        row["gbps_on_traffic"] = json!(row["gbps"].as_f64().unwrap_or(0.0) * circuit.duty_on(&corpus.join(TRAFFIC))?);
        rows.push((name, row));
    }
    if options.len() > names.len() {
        println!("{}", json!({"rows": Vec::from_iter(rows.into_iter().map(|row| row.1))}));
        return Ok(());
    }
    let columns = [
        "keywords",
        "luts",
        "estimated_luts",
        "flip_flops",
        "blocks",
        "estimated_blocks",
        "mhz",
        "gbps",
        "gbps_on_traffic",
    ];
    println!("{:14}{}", "", columns.map(|column| format!("  {column:>6}")).concat());
    for (name, row) in rows {
        let cell = |column: &str| {
            let (width, digits) = (column.len().max(6), 2 * usize::from(column.starts_with("gbps")));
            format!("  {:width$.digits$}", row[column].as_f64().unwrap_or(f64::NAN))
        };
        println!("{name:14}{}", columns.map(cell).concat());
    }
    Ok(())
}
