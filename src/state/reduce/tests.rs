use crate::harness::{Harness, design, rule};
use crate::state::arrival::Arrival;
use crate::state::change::{Change, SetupChange};
use crate::state::form::FilterField;
use crate::state::homework::Sitting;
use crate::state::learn::{Attempt, ExerciseKind, LearnPage, LessonPage, LessonSource};
use crate::state::progress::Progress;
use crate::state::work::Tab;
use crate::state::{Action, App, Extent, InputAction, Navigation, Stop, Transport};
use crate::worker::protocol::{Anchor, Command, Failure, Move, Reply, ReportFormat, Response, StageSize};
use crate::worker::{client, first_screen};
use acscope_classroom::homework::HandIn;
use acscope_figures::palette::Theme;
use acscope_input::Format;
use std::rc::Rc;

fn lesson(index: usize) -> LessonPage {
    LessonSource::Shipped("trie".into()).page(index)
}

#[test]
fn moves_that_outrun_the_worker_are_all_taken() {
    let mut page = Harness::open("text=ushers%20ushers");
    (0..4).for_each(|_| page.app.reduce(Transport::Move(Move::By(1)).into()));
    page.send(Transport::Move(Move::By(-1)));
    assert_eq!(page.step(), 3);
}

#[test]
fn another_design_shows_the_same_place_in_the_text() {
    let mut page = Harness::open("step=6");
    let position = page.app.results.frame().unwrap().position;
    page.show("bit-split");
    assert_eq!((page.step(), position), (5, 5));
}

#[test]
fn a_frame_of_earlier_input_is_dropped() {
    let mut page = Harness::open("step=3");
    let serial = page.app.serial;
    page.type_rules("us");
    page.send(Action::Received(Rc::new(Response { serial, replies: vec![Reply::Frames(Err(Failure::NoStage))] })));
    assert_eq!(page.app.error(), None);
}

#[test]
fn a_second_crash_on_one_input_stops_the_worker() {
    let mut page = Harness::open("");
    let crash = Action::Received(Rc::new(Response { serial: 0, replies: vec![Reply::Crashed(Failure::OutOfMemory)] }));
    page.send(crash.clone());
    assert_eq!(page.app.stopped, None);
    page.send(crash);
    assert_eq!(page.app.stopped, Some(Stop::Crashed(Failure::OutOfMemory)));
    page.type_rules("us");
    assert_eq!((page.app.error(), page.matches()), (None, 1));
}

#[test]
fn replaced_input_comes_back_with_its_choices() {
    let mut page = Harness::open("");
    page.type_rules("my own");
    page.send(SetupChange::Filter(FilterField::LengthCap, "2".into()));
    page.follow("keywords=theirs");
    assert!(page.app.setup().filter.is_empty());
    page.send(InputAction::Undo);
    assert_eq!((page.rules(), page.app.setup().filter.get(FilterField::LengthCap)), ("my own", "2"));
}

#[test]
fn a_reload_goes_on_with_the_same_work_under_its_name() {
    let mut page = Harness::open("");
    page.drop_rules("small.txt", "one\ntwo");
    assert_eq!(page.reloaded().app.document, page.app.document);
}

#[test]
fn typed_work_outlasts_a_reload_in_a_lesson() {
    let mut page = Harness::open("");
    page.type_rules("my own");
    page.send(LearnPage::Lesson(lesson(0)));
    assert!(!page.app.fragment(false).contains("own"));
    let mut page = page.reloaded();
    assert_ne!(page.rules(), "my own");
    page.show("classic");
    assert_eq!(page.rules(), "my own");
}

#[test]
fn back_turns_a_page_and_leaves_later_edits_alone() {
    let mut page = Harness::open("");
    page.send(LearnPage::Lesson(lesson(0)));
    let earlier = page.history_entry();
    page.show("classic");
    page.type_rules("later");
    page.send(Navigation::Arrive(Box::new(earlier)));
    assert_eq!(page.app.work().learn_page(), Some(&LearnPage::Lesson(lesson(0))));
    assert_eq!(*page.app.work().setup.rules.typed, "later");
}

#[test]
fn mending_brings_back_the_input_and_the_settings_even_after_a_reload() {
    let mut page = Harness::open("design=p-ac&k=3&step=2");
    page.type_rules("mine");
    let own = page.app.setup().clone();
    page.send(Action::BreakIt);
    assert!(page.app.setup().settings.broken() && page.rules() != "mine");
    for mut page in [page.reloaded(), page] {
        assert!(page.app.setup().settings.broken());
        page.send(Action::Mend);
        assert_eq!(*page.app.setup(), own);
    }
}

#[test]
fn typing_into_a_broken_example_keeps_both_inputs() {
    let mut page = Harness::open("");
    page.type_rules("mine");
    page.send(Action::BreakIt);
    page.send(InputAction::EditRules(Rc::new("he\nshe\nx".into()), Extent::Part));
    page.send(Action::Mend);
    assert_eq!((page.rules(), page.app.setup().settings.broken()), ("he\nshe\nx", false));
    page.send(InputAction::Undo);
    assert_eq!(page.rules(), "mine");
}

#[test]
fn a_broken_design_stays_on_its_tab() {
    for leave in [Navigation::Design(design("p-ac")), Navigation::Tab(Tab::Compare)] {
        let mut page = Harness::open("");
        page.send(Action::BreakIt);
        page.send(leave);
        assert_eq!((page.rules(), page.app.setup().settings.broken()), ("he\nshe\nhis\nhers", false));
    }
}

#[test]
fn a_format_goes_with_the_text_that_it_was_chosen_for() {
    let mut page = Harness::open("design=regex&format=gaps&keywords=a*b&text=xxab123cd");
    page.type_rules("b*c");
    assert_eq!((page.app.setup().rules.options.format, page.matches()), (Some(Format::Gaps), 1));
    page.type_rules("/ab.*cd/");
    assert_eq!((page.app.setup().rules.options.format, page.matches()), (None, 1));
    page.send(SetupChange::Format(Some(Format::Pcre)));
    page.drop_rules("list.txt", "ab, cd");
    assert_eq!(page.matches(), 2);
}

#[test]
fn a_link_without_rules_keeps_its_options_for_the_first_that_come() {
    let mut page = Harness::open("format=lines");
    page.drop_rules("first.txt", "a, b");
    assert_eq!(page.app.setup().rules.options.format, Some(Format::Lines));
    page.drop_rules("second.txt", "a, b");
    assert_eq!(page.app.setup().rules.options.format, None);
}

#[test]
fn filters_go_with_their_rules() {
    let mut page = Harness::open("tab=compare");
    page.drop_rules("first.rules", &rule(1, "she", "metadata:policy lean drop; "));
    page.send(SetupChange::Filter(FilterField::Policy, "lean".into()));
    page.drop_rules("second.rules", &rule(2, "he", ""));
    assert!(page.app.results.comparison.as_ref().unwrap().is_ok());
}

#[test]
fn a_paste_outlasts_leaving_check_and_stays_out_of_other_links() {
    let mut page = Harness::open("tab=learn&learn.open=check");
    page.send(Change::CheckOutput("secret".into()));
    page.send(LearnPage::Home);
    page.show("classic");
    assert!(!page.app.fragment(false).contains("secret"));
    assert_eq!(page.reloaded().app.work().check.output, "secret");
}

#[test]
fn a_finding_goes_when_the_paste_or_the_input_changes() {
    let edits: [Action; 2] =
        [Change::CheckOutput("he 2 4".into()).into(), InputAction::EditText(Rc::default(), Extent::Whole).into()];
    for edit in edits {
        let mut page = Harness::open("tab=learn&learn.open=check&learn.pasted=she%201%204");
        page.send(Command::Check(page.app.work().check.clone()));
        assert!(matches!(page.app.results.finding, Some(Ok(_))));
        page.send(edit);
        assert!(page.app.results.finding.is_none());
    }
}

#[test]
fn a_report_is_made_after_cancel_and_never_of_later_rules() {
    let report = Command::Report(ReportFormat::all().next().unwrap());
    let mut page = Harness::open("tab=compare&keywords=he");
    page.app.reduce(report.clone().into());
    page.type_rules("she");
    assert!(page.downloads.is_empty());
    page.send(Action::Cancel);
    page.send(report);
    assert_eq!(page.downloads.len(), 1);
}

#[test]
fn a_skipped_question_keeps_a_lesson_from_being_done() {
    let mut page = Harness::open("");
    page.send(LearnPage::Lesson(lesson(0)));
    let pages = &page.app.lesson_text().unwrap().pages;
    let count = pages.len();
    let questions: Vec<usize> = (0..count).filter(|&index| !pages[index].question.is_empty()).collect();
    (0..count).for_each(|_| page.send(Transport::Click { forward: true }));
    assert_eq!(page.app.progress.pages_done("trie"), count - questions.len());
    assert_eq!(page.app.progress.next_page("trie"), questions[0]);
    for index in questions.into_iter().rev() {
        page.send(LearnPage::Lesson(lesson(index).answered(0)));
    }
    assert_eq!(page.app.progress.next_page("trie"), count);
}

#[test]
fn an_exercise_that_is_corrected_is_counted() {
    let attempt = Attempt { marked: true, ..Attempt::new(ExerciseKind::named("bits").unwrap(), 3) };
    let mut page = Harness::open("");
    page.send(LearnPage::Exercise(attempt.clone()));
    assert_eq!(page.app.progress.solved("bits"), 0);
    for (index, blank) in attempt.kind.registered().make(attempt.seed, &Default::default()).blanks.iter().enumerate() {
        page.send(Action::AnswerBlank(index, blank.right.clone()));
    }
    assert_eq!(page.app.progress.solved("bits"), 1);
}

#[test]
fn a_link_to_a_step_of_a_lesson_opens_at_that_step() {
    let mut page = Harness::open("tab=learn&learn.lesson=failure-links&learn.page=1&learn.answer=1");
    for step in [0, 2] {
        page.send(Transport::Go(Anchor::Step(step)));
        let link = page.app.fragment(false);
        assert_eq!(Harness::open(&link).step(), step);
        page.send(Transport::Go(Anchor::Step(5)));
        page.follow(&link);
        assert_eq!(page.step(), step);
    }
}

#[test]
fn the_recording_shows_the_first_screen_until_something_is_asked() {
    let mut app = App::new(Arrival::new("", None), Theme::Light, Progress::default(), 0);
    app.reduce(Action::Loading(false));
    assert!(app.awaits_first_screen());
    app.reduce(Action::Recording(Rc::new(client::decode(&first_screen::record()))));
    app.reduce(Action::StageSize(StageSize { width: 400.0, height: 300.0 }));
    assert_eq!(app.results.frames, Harness::open("").app.results.frames);
    assert!(!app.is_busy());
    app.reduce(Transport::Move(Move::By(1)).into());
    assert!(app.is_busy());
}

#[test]
fn homework_keeps_its_answers_in_the_link_and_never_shows_their_marks() {
    let link = include_str!("../../../tests/fixtures/homework-1.txt").trim().split_once('#').unwrap().1;
    let mut page = Harness::open(&format!("{link}&learn.student=s001&learn.page=9&learn.a1.2=4&learn.a99999999.1=x"));
    assert_eq!((page.app.sitting().unwrap().index, page.rules().lines().count()), (2, 5));
    page.send(Action::AnswerBlank(1, "b aabb".into()));
    let step = page.step();
    page.send(Transport::TogglePlay);
    assert!(page.step() == step && page.app.results.exercise.is_none());

    let mut page = page.reloaded();
    let Sitting { homework, student, answers, .. } = page.app.sitting().unwrap().clone();
    page.send(Command::HandIn { homework, student, answers, saved: String::new() });
    let file = HandIn::read(&page.downloads[0].content).unwrap();
    assert_eq!(file.answers, [&["", "4", "", "", ""][..], &[""], &["", "b aabb", ""]]);
    assert!(page.app.notice.unwrap().text.contains("7 blanks still empty"));
}
