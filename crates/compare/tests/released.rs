//! A program written against the release, in the names that have since moved or been replaced.
#![expect(deprecated)]

use acscope_compare::choices::{CLASS, Choice as SameChoice, POLICY, RAM, SERVICE};
use acscope_compare::section::{Block, Button, Cell, Deed, Facet, Row, Section as SameSection, Table, Tone, Verdict};
use acscope_compare::{Choice, Choices, Part, Section, Study, Sweep};
use acscope_input::{Options, Reading, Source, read};

#[test]
fn the_released_names_still_ask_and_answer() {
    let reading: Reading = read(&[Source { name: "words", bytes: b"he\nshe" }], &Options::default()).unwrap();
    let choices = Choices::default().with(&RAM, "lots");
    let refusal: String = Study::default().peek(&reading, choices.part(), &choices).unwrap_err();
    assert!(refusal.starts_with("RAM must be"));
    let section: Section = Study::default().finish(&reading, Part::Sweep(Sweep::PAc), &choices, &mut |_| {}).unwrap();
    assert_eq!((section.id.as_str(), section.tables().count()), ("p-ac", 1));
    assert_eq!(Part::ALL.map(|part| Part::named(part.id())), Part::ALL.map(Some));
}

#[test]
fn the_released_model_is_still_built_from_its_fields() {
    let button = Button { label: "Go".into(), deed: Deed::Set { name: "k".into(), value: "2".into() } };
    let row = Row { cells: vec![Cell { text: "1".into(), number: Some(1.0), tone: Tone::Good }], button: None };
    let table = Table { id: "t".into(), title: "T".into(), columns: vec!["n".into()], rows: vec![row], omitted: 0 };
    let verdict = Verdict { fits: true, headline: "Yes".into(), how: String::new(), button: Some(button) };
    let facets: [Facet; 3] = Default::default();
    let blocks = vec![Block::Verdict(verdict), Block::Table(table)];
    let section =
        SameSection { id: "s".into(), title: "S".into(), scope: String::new(), facets, blocks, progress: None };
    assert_eq!(acscope_compare::export::json(&section)["t"][0]["n"], 1);

    let own: SameChoice = Choice { name: "own", label: "Own", help: "", default: "" };
    assert_eq!((own.parameter().as_str(), Section::FILTERS), ("compare.own", [POLICY, SERVICE, CLASS]));
}
