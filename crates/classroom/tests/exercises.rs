//! Exercises and predictions are marked by the engines, and a seed keeps its exercise.

use acscope_classroom::exercise::{Exercise, Form, KINDS, Kind};
use acscope_classroom::predict::predict;
use acscope_classroom::worksheet::worksheet;
use acscope_engines::{Keywords, Settings, comparable_designs};
use acscope_figures::{DisplayOptions, Player};

fn possible_answers(form: &Form) -> Vec<String> {
    match form {
        Form::One(options) => options.iter().map(|option| option.0.clone()).collect(),
        Form::Any(words) => (0..1 << words.len())
            .map(|set| {
                (0..words.len())
                    .filter(|bit| set >> bit & 1 == 1)
                    .map(|bit| words[bit].as_str())
                    .collect::<Vec<_>>()
                    .join(" ")
            })
            .collect(),
        _ => (0..40).chain([u64::MAX]).map(|number| number.to_string()).collect(),
    }
}

#[test]
fn only_the_engines_answer_is_right_and_each_answer_has_a_reason() {
    for (kind, seed) in KINDS.iter().flat_map(|kind| (0..25).map(move |seed| (kind, seed))) {
        let exercise = kind.make(seed, &DisplayOptions::default());
        for blank in &exercise.blanks {
            assert!(blank.mark(&blank.right).is_right, "{} {seed}", kind.id);
            for answer in possible_answers(&blank.form) {
                let mark = blank.mark(&answer);
                assert!(
                    mark.is_right == (answer == blank.right) && mark.reason.ends_with('.'),
                    "{} {seed}: {mark:?}",
                    kind.id
                );
            }
        }
        assert!(exercise.before.run().is_ok() && exercise.after.run().is_ok());
    }
}

#[test]
fn failure_links_are_those_of_the_definition() {
    for seed in 0..25 {
        for blank in Kind::named("failure-links").unwrap().make(seed, &DisplayOptions::default()).blanks {
            let Form::One(states) = &blank.form else { panic!("a link is a choice of states") };
            let string = |name: &str| name.split(['“', '”']).nth(1).unwrap_or_default().to_string();
            let asked = string(&blank.label);
            let strings = states.iter().map(|state| string(&state.1));
            let longest = strings.filter(|one| asked.ends_with(one) && *one != asked).max_by_key(String::len);
            assert_eq!(Some(string(&blank.key())), longest);
        }
    }
}

/// Links that classes were given hold only the kind and the seed, so this snapshot must never change.
#[test]
fn a_seed_keeps_its_exercise() {
    let lines = KINDS.iter().flat_map(|kind| {
        [1, 2, 4_000_000_000].map(|seed| {
            let exercise = kind.make(seed, &DisplayOptions::default());
            let keywords = exercise.before.get("keywords").replace('\n', " ");
            let text = exercise.before.get("text");
            let answers: Vec<&str> = exercise.blanks.iter().map(|blank| blank.right.as_str()).collect();
            format!("{} {seed}: [{keywords}] [{text}] {}\n", kind.id, answers.join(", "))
        })
    });
    insta::assert_snapshot!(lines.collect::<String>());
}

#[test]
fn a_worksheet_has_each_exercise_and_then_its_key() {
    let sheet = worksheet(KINDS, 5, &DisplayOptions::default());
    let (questions, key) = sheet.split_once("Key to worksheet 5").unwrap();
    for kind in KINDS {
        let exercise = kind.make(5, &DisplayOptions::default());
        assert!(
            questions.contains(kind.title) && key.contains(&format!("<b>{}</b>", exercise.blanks[0].key())),
            "{}",
            kind.id
        );
    }
    assert!(questions.contains("<svg") && !questions.contains("<b>"));
}

#[test]
fn every_step_of_every_design_has_one_right_prediction() {
    let keywords = Keywords::exact(["he", "she", "his", "hers", "e"]);
    for design in comparable_designs() {
        let player = Player::whole(design, &keywords, &Settings::default(), b"ushers hishe").unwrap();
        let timeline = player.timeline();
        for step in 0..timeline.steps() {
            let choices = predict(timeline, step, &DisplayOptions::default()).unwrap().choices;
            assert!(
                choices.len() > 1 && choices.iter().filter(|choice| choice.is_right).count() == 1,
                "{} {step}",
                design.id
            );
        }
        assert_eq!(predict(timeline, timeline.steps(), &DisplayOptions::default()), None);
    }
}

#[test]
fn a_wrong_prediction_gets_a_reason_in_every_design() {
    for design in acscope_engines::all_designs() {
        let engine = design.build(&Keywords::exact(["he", "she"]), &Settings::default()).unwrap();
        let timeline = acscope_engines::timeline::Timeline::whole(engine, b"ushers");
        let asked = acscope_classroom::predict::predict(&timeline, 2, &DisplayOptions::default()).unwrap();
        assert!(asked.choices.iter().all(|choice| choice.is_right || choice.reason.ends_with('.')), "{}", design.id);
    }
}

#[test]
fn borders_counts_and_avoiding_strings_are_those_of_the_definitions() {
    let make = |id, seed| Kind::named(id).unwrap().make(seed, &DisplayOptions::default());
    let rights = |exercise: &Exercise| -> Vec<usize> {
        exercise.blanks.iter().map(|blank| blank.right.parse().unwrap()).collect()
    };
    for seed in 0..25 {
        let borders = make("borders", seed);
        let word = borders.before.get("keywords");
        let border =
            |length: usize| (0..length).rev().find(|&border| word[..length].ends_with(&word[..border])).unwrap();
        assert_eq!(rights(&borders), (2..=word.len()).map(border).collect::<Vec<_>>());

        let counts = make("counts", seed);
        let text = counts.after.get("text");
        let mut words: Vec<&str> = counts.after.get("keywords").lines().collect();
        words.sort_unstable();
        let count = |word: &&str| (0..text.len()).filter(|&start| text[start..].starts_with(word)).count();
        assert_eq!(rights(&counts), words.iter().map(count).collect::<Vec<_>>());

        let avoiding = make("avoiding", seed);
        let mut strings = vec![String::new()];
        for _ in 0..avoiding.after.get("view.length").parse().unwrap() {
            strings =
                strings.iter().flat_map(|string| ["a", "b", "c"].map(|letter| format!("{string}{letter}"))).collect();
        }
        strings.retain(|string| !avoiding.after.get("keywords").lines().any(|word| string.contains(word)));
        assert_eq!(rights(&avoiding).last(), Some(&strings.len()));
    }
}
