//! `export --as vhdl` and `--as mem`. The circuits themselves are simulated in `acscope-hardware`.

mod support;

use support::Folder;

#[test]
fn the_images_add_up_to_the_cost() {
    let folder = Folder::with(&[]);
    for id in ["split-ac", "bit-split", "p-ac"] {
        let options = format!("words --design {id} --set k=2 --set bits=2 --set threshold=0.1");
        let files = folder.json(&format!("export {options} --as mem --out {id}"));
        let map = folder.read(&format!("{id}/memories.csv"));
        let mut bits = 0;
        for line in map.lines().skip(1) {
            let cells: Vec<&str> = line.split(',').collect();
            bits += folder.read(&format!("{id}/{}", cells[0])).lines().count() * cells[2].parse::<usize>().unwrap();
        }
        assert_eq!(folder.json(&format!("cost {options}"))["designs"][id]["total_bits"], bits);
        assert_eq!(files["files"].as_array().unwrap().len(), map.lines().count() + 1);
    }
}

#[test]
fn the_bench_expects_the_matches_of_the_text() {
    let folder = Folder::with(&[]);
    folder.json("export words --design split-ac --as vhdl --text text --out circuit");
    let script = folder.read("circuit/bench.txt");
    assert_eq!(script.lines().skip(2).collect::<Vec<_>>(), ["1 1 4", "0 2 4", "3 2 6", "75 73 68 65 72 73"]);
    assert!(folder.read("circuit/bench.vhd").contains("entity bench is"));
}

#[test]
fn a_refusal_writes_nothing() {
    let folder = Folder::with(&[]);
    for (options, cause) in
        [("--design classic", "split-ac and p-ac have a circuit"), ("--design p-ac --set broken=on", "broken")]
    {
        let outcome = folder.run(&format!("export words --as vhdl --out circuit {options}"));
        assert!(outcome.code == Some(2) && outcome.err.contains(cause), "{}", outcome.err);
    }
    assert!(!folder.0.path().join("circuit").exists());
}
