//! `sweep`, `fit`, `report` and `cost --max-bits`.

mod support;

use serde_json::Value;
use support::Folder;

fn rules(count: usize) -> String {
    let rule =
        |sid: usize| format!("alert tcp any any -> any {} (content:\"{:o}/{sid}\"; sid:{sid};)\n", sid % 3, sid.pow(7));
    (1..=count).map(rule).collect()
}

fn assert_costs(folder: &Folder, point: &Value, file: &str) {
    let id = point["design"].as_str().unwrap();
    let settings: String =
        point["settings"].as_str().unwrap().split_whitespace().map(|pair| format!(" --set {pair}")).collect();
    let cost = folder.json(&format!("cost {file} --design {id}{settings}"));
    for key in ["paper_bits", "total_bits", "cam_bits", "machines"] {
        assert!(point[key].is_u64() && point[key] == cost["designs"][id][key], "{key} of {point}");
    }
}

#[test]
fn each_swept_point_equals_cost_at_that_setting() {
    let folder = Folder::with(&[("all", &rules(40))]);
    for (sweep, count) in [("split-ac --set grouping=header", 49), ("p-ac", 16), ("bit-split --set tile=64", 21)] {
        let points = folder.json(&format!("sweep all --over {sweep}"))["points"].take();
        assert_eq!(points.as_array().unwrap().len(), count);
        points.as_array().unwrap().iter().for_each(|point| assert_costs(&folder, point, "all"));
    }
}

#[test]
fn growth_and_the_cap_equal_the_cost_of_shorter_input() {
    let words = ["abcdefghij", "abcdxy", "abz", "qrstuvwxyzq"];
    let folder = Folder::with(&[("all", &rules(40)), ("list", &words.join("\n"))]);
    let check = |line: &str, count: usize, input: &dyn Fn(&Value) -> String| {
        let points = folder.json(line)["points"].take();
        assert_eq!(points.as_array().unwrap().len(), count);
        for point in points.as_array().unwrap() {
            std::fs::write(folder.0.path().join("part"), input(point)).unwrap();
            assert_costs(&folder, point, "part");
        }
    };
    check("sweep all --over growth --set grouping=header", 84, &|point| {
        rules(point["rules"].as_u64().unwrap() as usize)
    });
    check("sweep list --over cap --priced-in p-ac", 5, &|point| {
        words.map(|word| &word[..word.len().min(point["cap"].as_u64().unwrap() as usize)]).join("\n")
    });
}

#[test]
fn cost_exits_1_only_past_its_budget() {
    let folder = Folder::with(&[]);
    let total = folder.json("cost words")["designs"]["classic"]["total_bits"].as_u64().unwrap();
    let run = |budget: &str| folder.run(&format!("cost words --design classic --json --max-bits {budget}"));
    let within = run(&total.to_string());
    let past = run(&(total - 1).to_string());
    assert_eq!([within.code, past.code, run("2Mibit").code, run("plenty").code], [Some(0), Some(1), Some(0), Some(2)]);
    assert!(past.err.contains("classic is over by 1 bit") && past.out == within.out, "{}", past.err);
}

#[test]
fn fit_decides_and_a_report_is_written() {
    let folder = Folder::with(&[("all", &rules(5)), ("more", &rules(6))]);
    assert!(folder.run("fit all --ram 1Mibit").out.contains("Yes: 5 rules fit in 1 Mibit."));
    assert_eq!(folder.json("fit all --ram 100 --cam 0")["fits"], false);
    std::fs::write(folder.0.path().join("before"), folder.json("cost all").to_string()).unwrap();
    assert_eq!(folder.run("report more --baseline before --out a.html --out a.csv --out a.json").code, Some(0));
    let report: Value = serde_json::from_str(&folder.read("a.json")).unwrap();
    assert!(report["designs"]["baseline"][0]["change"].as_i64() > Some(0));
    assert!(folder.read("a.html").contains("<svg") && folder.read("a.csv").starts_with("Memory and speed"));
    assert!(folder.read("a.html").contains("Read from more. No filter is set."));
    assert_eq!(folder.run("report more --part designs --cap 3 --out b.html").code, Some(0));
    assert!(folder.read("b.html").contains(&format!("Read from more. {}: 3.", acscope_compare::choices::CAP.label)));
    for bad in [
        "report all --out a.pdf",
        "report all --baseline text",
        "fit all --ram 2M",
        "fit all --policy none",
        "sweep all --over fit",
    ] {
        assert_eq!(folder.run(bad).code, Some(2), "{bad}");
    }
}
