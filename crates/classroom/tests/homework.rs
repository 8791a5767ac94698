//! Variants are equally hard, marks come from the answers, and no file is passed over in silence.

use acscope_classroom::exercise::{Exercise, KINDS};
use acscope_classroom::homework::{HandIn, Homework, Marking, Pile, Student};
use acscope_classroom::worksheet::{self, Part};
use acscope_figures::export::roomy;
use acscope_figures::geometry::rect;
use acscope_figures::shape::Shape;
use std::collections::BTreeSet;
use std::io::Write;

fn homework(kinds: &str, keywords: &str) -> Homework {
    Homework::from_parameters([("version", "1"), ("seed", "42"), ("kinds", kinds), ("keywords", keywords)]).unwrap()
}

fn every_kind() -> String {
    KINDS.iter().map(|kind| kind.id).collect::<Vec<_>>().join(" ")
}

fn student(number: usize) -> Student {
    Student::new(&format!("s{number:03}")).unwrap()
}

fn right_answers(exercise: &Exercise) -> Vec<String> {
    exercise
        .blanks
        .iter()
        .map(|blank| if blank.right.is_empty() { "(none)".into() } else { blank.right.clone() })
        .collect()
}

/// A hand-in whose right answers `spoil` may change.
fn hand_in(homework: &Homework, id: &str, saved: &str, spoil: impl Fn(&mut Vec<Vec<String>>)) -> String {
    let student = Student::new(id).unwrap();
    let mut answers = homework.variants().unwrap().of(&student).iter().map(right_answers).collect();
    spoil(&mut answers);
    HandIn::new(homework.clone(), student, answers, saved).to_json()
}

fn marked(files: &[(&str, &[u8])]) -> Marking {
    let mut pile = Pile::default();
    files.iter().for_each(|(name, bytes)| pile.add(name, bytes));
    let mut marking = Marking::new(&pile, None).unwrap();
    while marking.advance() {}
    marking
}

#[test]
fn a_class_gets_different_exercises_with_as_many_blanks() {
    let variants = homework(&every_kind(), "").variants().unwrap();
    let class: Vec<Vec<Exercise>> = (0..30).map(|number| variants.of(&student(number))).collect();
    for (index, kind) in KINDS.iter().enumerate() {
        let each = || class.iter().map(|exercises| &exercises[index]);
        let blanks: BTreeSet<usize> = each().map(|exercise| exercise.blanks.len()).collect();
        let questions: BTreeSet<String> =
            each().map(|one| format!("{:?} {:?} {}", one.before, one.given, one.prompt)).collect();
        assert!(
            blanks.len() == 1 && questions.len() >= 25,
            "{}: {blanks:?} blanks, {} variants",
            kind.id,
            questions.len()
        );
    }
}

#[test]
fn failure_links_are_equally_deep_for_everybody() {
    let variants = homework("failure-links", "").variants().unwrap();
    let depths = |number| {
        let exercise = variants.of(&student(number)).remove(0);
        let mut depths: Vec<usize> = exercise
            .blanks
            .iter()
            .map(|blank| blank.key().split(['“', '”']).nth(1).map_or(0, str::len).min(2))
            .collect();
        depths.sort_unstable();
        depths
    };
    assert_eq!((0..30).map(depths).collect::<BTreeSet<_>>().len(), 1);
}

/// Links that classes were given hold only the seed, so lines may be added to this snapshot, and none may change.
#[test]
fn a_seed_and_an_id_keep_their_variant() {
    let lines = ["", "he she his hers sash"].into_iter().flat_map(|keywords| {
        let exercises = homework(&every_kind(), keywords).variants().unwrap().of(&Student::new(" S001 ").unwrap());
        KINDS.iter().zip(exercises).map(|(kind, exercise)| {
            assert!(exercise.before.run().is_ok() && exercise.after.run().is_ok(), "{}", kind.id);
            let [keywords, text] = ["keywords", "text"].map(|name| exercise.before.get(name).replace('\n', " "));
            format!("{}: [{keywords}] [{text}] {}\n", kind.id, right_answers(&exercise).join(", "))
        })
    });
    insta::assert_snapshot!(lines.collect::<String>());
}

#[test]
fn any_own_keywords_give_exercises_or_a_reason() {
    for keywords in
        ["a", "ab", "aaaa", "0 1", "10,101;0110", "GATTACA TAC", "abcdefghijklmnopqrstuvwx", "a b c d e f g aa"]
    {
        for kind in KINDS.iter().filter(|kind| kind.takes_own_keywords()) {
            match homework(kind.id, keywords).variants() {
                Ok(variants) => {
                    let exercise = variants.of(&student(1)).remove(0);
                    assert!(!exercise.blanks.is_empty() && exercise.before.run().is_ok(), "{} on {keywords}", kind.id);
                    assert!(exercise.before.get("keywords").lines().all(|word| keywords.contains(word)));
                }
                Err(error) => assert!(error.to_string().contains(kind.title), "{error}"),
            }
        }
    }
    for (name, value, cause) in [
        ("keywords", "he <b>", "“<b>” cannot be"),
        ("keywords", "abcdefghijklm nopqrstuvwxyz", "25 states"),
        ("kinds", "nope", "no exercise “nope”"),
        ("seed", "-1", "whole number"),
        ("version", "2", "newer acscope"),
    ] {
        let parameters = [("version", "1"), ("seed", "1"), ("kinds", "bits"), (name, value)];
        assert!(Homework::from_parameters(parameters).unwrap_err().to_string().contains(cause), "{value}");
    }
}

#[test]
fn marks_come_from_the_answers_and_mistakes_are_counted_by_student() {
    let homework = homework("failure-links outputs", "");
    let to_root = |answers: &mut Vec<Vec<String>>| answers[0].fill("0".into());
    let boastful =
        hand_in(&homework, "=s004", "1", |answers| answers.fill(Vec::new())).replacen('{', r#"{"points": 99,"#, 1);
    let files = [
        hand_in(&homework, "s001", "1", |_| {}),
        hand_in(&homework, "s002", "1", to_root),
        hand_in(&homework, "s003", "1", to_root),
        boastful,
    ];
    let marking = marked(&files.each_ref().map(|file| ("file", file.as_bytes())));
    let points: Vec<usize> = marking.marks().iter().map(|marks| marks.points()).collect();
    assert!(points[..2] == [0, marking.out_of()] && points[2] == points[3] && points[2] < points[1], "{points:?}");
    let mistakes: Vec<_> = marking.mistakes().iter().map(|mistake| (mistake.name, mistake.students)).collect();
    assert_eq!(mistakes, [("Goes back to the root too soon", 2)]);
    assert!(marking.marks_csv().contains("\r\n'=s004,0,"), "{}", marking.marks_csv());
}

#[test]
fn a_damaged_foreign_or_repeated_file_is_named_and_the_rest_are_marked() {
    let ours = homework("next-state", "");
    let right = hand_in(&ours, "s001", "2030-01-02", |_| {});
    let earlier = hand_in(&ours, "S001", "2030-01-01", |answers| answers[0].clear());
    let saved_again = format!("\u{feff}{}", hand_in(&ours, "s002", "", |_| {}).replace('\n', "\r\n"));
    let in_utf16: Vec<u8> = saved_again.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in [("s003/a.json", hand_in(&ours, "s003", "", |_| {})), ("__MACOSX/._a.json", "x".into())] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(contents.as_bytes()).unwrap();
    }
    let zip = zip.finish().unwrap().into_inner();
    let foreign = hand_in(&homework("bits", ""), "s004", "", |_| {});
    let padded = hand_in(&ours, "s005", "", |answers| answers[0].push("1".into()));
    let newer = right.replace("\"version\": 1", "\"version\": 2");
    let faulty: [(&str, &[u8], &str); 9] = [
        ("a copy", right.as_bytes(), "repeats right"),
        ("b", earlier.as_bytes(), "saved other answers later, in right"),
        ("c", &right.as_bytes()[..90], "cut short at line 5"),
        ("d", b"%PDF-1.5 \xff", "not a hand-in"),
        ("e", b"", "empty"),
        ("f", foreign.as_bytes(), "differs in its kinds"),
        ("g", padded.as_bytes(), "more answers"),
        ("h", newer.as_bytes(), "version 2"),
        ("i.zip", &zip[..60], "damaged"),
    ];
    let sound = [("right", right.as_bytes()), ("wide", &in_utf16), ("class.zip", &zip)];
    let marking = marked(&faulty.iter().map(|file| (file.0, file.1)).chain(sound).collect::<Vec<_>>());
    let marks: Vec<_> = marking.marks().iter().map(|marks| (marks.file.as_str(), marks.points())).collect();
    assert_eq!(marks, [("right", 1), ("wide", 1), ("class.zip/s003/a.json", 1)]);
    assert_eq!(marking.set_aside().len(), faulty.len());
    for (aside, (name, _, cause)) in marking.set_aside().iter().zip(faulty) {
        assert!(aside.file == name && aside.reason.contains(cause), "{aside:?}");
    }
}

#[test]
fn the_worksheet_and_its_key_are_apart_and_have_only_the_chosen_kinds() {
    let variants = homework("borders counts", "").variants().unwrap();
    let students = Student::list("s001\r\n\r\n<s002>\r\nS001\r\n").unwrap();
    let [sheet, key] = [Part::Questions, Part::Key].map(|part| worksheet::homework(&variants, &students, part));
    for file in [&sheet, &key] {
        assert_eq!((file.matches("<article>").count(), file.matches("<h2>").count()), (2, 4));
        assert!(file.contains("&lt;s002&gt;") && !file.contains("Give the outputs"));
    }
    let answer = variants.of(&students[1])[1].blanks[0].key();
    assert!(key.contains(&format!("<b>{answer}</b>")) && !sheet.contains("<b>") && sheet.contains("<svg"));
    assert!(Student::list("s001\ns002,2030").unwrap_err().to_string().starts_with("line 2"));
}

#[test]
fn on_paper_no_state_is_out_of_sight() {
    for keywords in ["", "abcdefghijklmnopqrstuvwa", "aab abb acb adb aeb afb agb b"] {
        let variants = homework("failure-links", keywords).variants().unwrap();
        for number in 0..8 {
            let (player, mut request) = variants.of(&student(number))[0].before.run().unwrap();
            request.width = 720.0;
            request.height = 250.0;
            let window = player.draw(&roomy(&player, &request, 4.0)).scene.viewports.remove(0);
            let sight = rect(0.0, 0.0, window.frame.width, window.frame.height);
            let is_seen =
                |shape: &Shape| sight.contains(shape.bounds().centre() * window.camera.scale + window.camera.shift);
            assert!(window.shapes.iter().filter(|shape| shape.is_printed()).all(is_seen), "{keywords} {number}");
        }
    }
}
