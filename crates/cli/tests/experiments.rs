//! A student's bench: sweeps, groupings, counters, charts, and a report that says how to repeat it.

mod support;

use serde_json::{Value, json};
use std::process::Command;
use support::Folder;

const RULES: &str = r#"alert tcp any any -> any 80 (content:"}{%$#&_^~,]"; sid:1;)
alert tcp any any -> any 25 (content:"\\input{x}"; content:"|FF 00|é"; sid:2;)
"#;

#[test]
fn one_sweep_gives_the_blocks_that_cost_gives_point_by_point() {
    let folder = Folder::with(&[("a.rules", RULES)]);
    let line = "sweep a.rules --set grouping=header --vary max-states=4,64 --vary threshold=0,0.5";
    let points = folder.json(line)["points"].as_array().unwrap().clone();
    assert_eq!((points.len(), folder.run(&format!("{line} --csv")).out.lines().count()), (4, 5));
    for point in points {
        let settings = format!("--set max-states={} --set threshold={}", point["max_states"], point["threshold"]);
        let cost = folder.json(&format!("cost a.rules --design split-ac --set grouping=header {settings}"));
        assert!(point["blocks"].is_u64());
        assert_eq!(
            [&point["blocks"], &point["total_bits"]],
            ["blocks", "total_bits"].map(|key| &cost["designs"]["split-ac"][key])
        );
    }
}

#[test]
fn a_grouping_is_written_priced_and_scanned() {
    let folder = Folder::with(&[("mine", "keyword,group\nhe,a\nhers,a\nshe,b\nhis,c\n"), ("short", "0 1")]);
    assert_eq!(folder.json("groups words --design split-ac --groups mine"), json!({"groups": [[0, 3], [1], [2]]}));
    std::fs::write(folder.0.path().join("own"), folder.run("groups words --design bit-split --set group=3").out)
        .unwrap();
    let bits = |more: &str| folder.json(&format!("cost words {more}"))["designs"]["bit-split"]["total_bits"].clone();
    assert!(bits("--groups own") == bits("--set group=3") && bits("--groups own") != bits("--groups mine"));
    assert_eq!(
        folder.json("scan words --text text --design split-ac --groups mine"),
        folder.json("scan words --text text")
    );
    assert_eq!(
        folder.json("report words --part groups --groups mine")["groups"]["groupings"][1]["total_bits"],
        bits("--groups mine")
    );
    for (line, cause) in [
        ("cost words --groups short", "short: there is no group for 2 of 4"),
        ("cost words --design p-ac --groups mine", "is for the designs"),
    ] {
        let outcome = folder.run(line);
        assert!(outcome.code == Some(2) && outcome.err.contains(cause), "{}", outcome.err);
    }
}

#[test]
fn a_scan_reports_its_counters() {
    let folder = Folder::with(&[]);
    let counters =
        |design| folder.json(&format!("scan words --text text --counters --design {design}"))["counters"].clone();
    assert_eq!(counters("classic"), json!({"bytes": 6, "steps": 7, "matches": 3, "failure_steps": 1, "wrong_case": 0}));
    assert_eq!(
        [&counters("split-ac")["cycles"], &counters("split-ac")["cam_hits"], &counters("p-ac")["stalls"]],
        [6, 2, 0]
    );
}

#[test]
fn the_open_question_leads_with_memory_and_speed() {
    let folder = Folder::with(&[]);
    assert!(folder.run("cost words").out.starts_with("Memory and speed"));
    assert!(folder.run("cost words --design classic").out.starts_with("Classic"));
}

#[test]
fn a_report_names_the_command_that_repeats_it_and_the_files_hashes() {
    let folder = Folder::with(&[("it's abc", "abc")]);
    assert_eq!(
        folder
            .run_with(&["report", "it's abc", "--vary", "k=1..4*2", "--part", "experiment", "--out", "r.json"], b"")
            .code,
        Some(0)
    );
    let first = folder.read("r.json");
    let provenance = &serde_json::from_str::<Value>(&first).unwrap()["provenance"];
    assert_eq!(provenance["run"][0]["version"], env!("CARGO_PKG_VERSION"));
    // The first example of the standard for SHA-256.
    assert_eq!(provenance["files"][0]["sha256"], "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    std::fs::remove_file(folder.0.path().join("r.json")).unwrap();
    let command = provenance["run"][0]["command"].as_str().unwrap().replacen("acscope", "\"$0\"", 1);
    let again =
        Command::new("sh").args(["-c", &command, env!("CARGO_BIN_EXE_acscope")]).current_dir(folder.0.path()).output();
    assert!(again.unwrap().status.success() && folder.read("r.json") == first);
}

#[test]
fn every_chart_compiles_as_pgfplots() {
    let folder = Folder::with(&[("%{a}.rules", RULES)]);
    let line =
        "report %{a}.rules --set grouping=header --vary threshold=0,0.05,0.5 --plot blocks,cam-tags --charts out";
    let mut files = folder.json(line)["files"].as_array().unwrap().clone();
    files.extend(
        folder.json("report words --part experiment --vary fill=loose,90 --charts out")["files"]
            .as_array()
            .unwrap()
            .clone(),
    );
    let plots: Vec<&str> = files.iter().filter_map(Value::as_str).filter(|file| file.ends_with(".tex")).collect();
    assert!(plots.len() > 15 && plots[0].contains("frontier"), "{plots:?}");
    // One run of TeX takes them all, under the first one's preamble.
    let body = |file: &&str| {
        folder.read(file).split("\\begin{document}").nth(1).unwrap().replace("\\end{document}", "\\newpage")
    };
    let all = folder
        .read(plots[0])
        .replace("\\end{document}", &(plots[1..].iter().map(body).collect::<String>() + "\\end{document}"));
    assert!(all.starts_with("% Made by acscope") && all.contains("mark=x") && !all.contains("(U+"));
    std::fs::write(folder.0.path().join("all.tex"), all).unwrap();
    let arguments = ["-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"];
    let ran =
        Command::new("pdflatex").args(arguments).current_dir(folder.0.path()).output().expect("pdflatex is installed");
    let said = String::from_utf8_lossy(&ran.stdout);
    assert!(ran.status.success() && !said.contains("pgfplots Warning"), "{said}");
}
