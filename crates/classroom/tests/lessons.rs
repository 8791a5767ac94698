//! The lessons say nothing that the engines do not show.

use acscope_classroom::exercise::Kind;
use acscope_classroom::lesson::{Lesson, Run, SHIPPED, runs};
use acscope_engines::DESIGNS;

fn shipped() -> impl Iterator<Item = (&'static str, Lesson)> {
    SHIPPED.iter().map(|&(id, source)| (id, Lesson::from_toml(source).unwrap_or_else(|error| panic!("{id}: {error}"))))
}

#[test]
fn each_page_shows_what_it_claims() {
    let mut faults = Vec::new();
    for (id, lesson) in shipped() {
        for (index, page) in lesson.pages.iter().enumerate() {
            lesson.staging(index, false).run().unwrap();
            if lesson.staging(index, true).shows_alerts() {
                let says = lesson.staging(index, true).draw_alerts(600.0).unwrap().says;
                faults.extend(
                    (!says.contains(page.expect.says.as_deref().unwrap()))
                        .then(|| format!("{id}, {}: {says}", page.title)),
                );
                continue;
            }
            let (player, request) = lesson.staging(index, true).run().unwrap();
            let frame = player.draw(&request);
            let facts = &page.expect;
            let found = [frame.steps, frame.match_count, player.timeline().engine().ledger().paper_bits()];
            let holds = [facts.steps, facts.matches, facts.bits]
                .iter()
                .zip(found)
                .all(|(fact, found)| fact.is_none_or(|fact| fact == found));
            if !holds || !frame.says.contains(facts.says.as_deref().unwrap_or_default()) {
                faults.push(format!("{id}, {}: {facts:?}, but {found:?} and {}", page.title, frame.says));
            }
        }
    }
    assert_eq!(faults, Vec::<String>::new());
}

#[test]
fn each_lesson_asks_first_and_ends_on_a_wrong_result() {
    for (id, lesson) in shipped() {
        assert!(!lesson.pages[0].ask.is_empty() && (5..=15).contains(&lesson.minutes), "{id}");
        assert!(lesson.exercise.is_empty() || Kind::named(&lesson.exercise).is_some(), "{id}");
        let last = lesson.staging(lesson.pages.len() - 1, true);
        if last.shows_alerts() {
            continue;
        }
        let [broken, sound] = ["on", "off"].map(|broken| {
            let timeline =
                |player: &acscope_figures::Player| player.timeline().engine().matches(player.timeline().text());
            timeline(&last.clone().with("broken", broken).run().unwrap().0)
        });
        assert!(last.get("broken") == "on" && broken != sound, "{id}");
    }
}

#[test]
fn each_design_has_a_lesson() {
    let taught: Vec<String> = shipped().map(|(_, lesson)| lesson.staging(99, true).get("design").into()).collect();
    for design in DESIGNS {
        assert!(taught.iter().any(|id| id == design.id), "{}", design.id);
    }
}

#[test]
fn a_faulty_file_is_refused_with_its_line_or_page() {
    let head = "title = 'T'\nsummary = 'S'\nminutes = 5\n[[page]]\ntitle = 'P'\ntext = 'x'\n";
    assert!(Lesson::from_toml(head).is_ok());
    assert!(
        Lesson::from_toml(&format!("{head}shwo = 1\n"))
            .unwrap_err()
            .to_string()
            .starts_with("line 7: unknown field `shwo`")
    );
    assert_eq!(
        Lesson::from_toml(&format!("{head}ask = '?'\n")).unwrap_err().to_string(),
        "page 1: no answer has right = true"
    );
    assert!(Lesson::from_toml(&"#".repeat(70_000)).unwrap_err().to_string().contains("64 KiB"));
}

#[test]
fn stars_in_code_are_not_emphasis() {
    assert_eq!(runs("a **b** `c**`"), [Run::Plain("a "), Run::Strong("b"), Run::Plain(" "), Run::Code("c**")]);
}

#[test]
fn each_lesson_gives_slides_in_which_tex_knows_every_sign() {
    for (id, lesson) in shipped() {
        let tex = acscope_classroom::slides::lesson(&lesson, acscope_figures::palette::Theme::Light).unwrap().frames();
        assert!(tex.is_ascii() && !tex.contains("(U+"), "{id}: {:?}", tex.split("(U+").nth(1).map(|rest| &rest[..4]));
        assert_eq!(tex.matches("\\begin{frame}").count(), 1 + lesson.pages.len(), "{id}");
    }
}

#[test]
fn a_file_with_the_line_ends_of_windows_is_the_same_lesson() {
    let (_, source) = SHIPPED[1];
    assert_eq!(Lesson::from_toml(&source.replace('\n', "\r\n")), Lesson::from_toml(source));
}
