//! `acscope mark` on a folder of hand-ins.

mod support;

use support::Folder;

const HAND_IN: &str = include_str!("../../../tests/fixtures/hand-in-1.json");
const LINK: &str = include_str!("../../../tests/fixtures/homework-1.txt");

#[test]
fn version_1_of_a_hand_in_keeps_its_marks() {
    let folder = Folder::with(&[("s001.json", HAND_IN), ("s001 (1).json", HAND_IN), ("cut.json", &HAND_IN[..200])]);
    let outcome = folder.run_with(&["mark", ".", "--homework", LINK.trim(), "--mistakes", "mistakes.csv"], b"");
    let rows: Vec<&str> = outcome.out.lines().collect();
    assert_eq!(outcome.code, Some(0), "{}", outcome.err);
    assert!(rows.len() == 2 && rows[1].starts_with("s001,7,9,77.8,5,0,2,1,"), "{rows:?}");
    for named in ["cut.json is not marked: it is damaged", "(1).json is not marked: it repeats", "words is not marked"]
    {
        assert!(outcome.err.contains(named), "{}", outcome.err);
    }
    assert!(folder.read("mistakes.csv").contains("Goes back to the root too soon,Click the next state,1,"));
    assert_eq!(folder.json("mark s001.json")["marks"][0]["exercises"]["failure-links"], 5);
}

#[test]
fn with_nothing_to_mark_it_says_why() {
    let folder = Folder::with(&[("s001.json", HAND_IN)]);
    let other = LINK.trim().replace("seed=42", "seed=43");
    for (arguments, cause) in [
        (&["words"][..], "no file is a hand-in; words: it is not a hand-in file"),
        (&["s001.json", "--homework", &other], "differs in its seed"),
        (&["s001.json", "--homework", &LINK[..80]], "cut short"),
        (&["missing"], "there is no missing"),
    ] {
        let outcome = folder.run_with(&[&["mark"], arguments].concat(), b"");
        assert!(outcome.code == Some(2) && outcome.err.contains(cause), "{}", outcome.err);
    }
}
