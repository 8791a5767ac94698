//! What holds of every view: each step of each phase draws, inside its scene, whatever the input.

use acscope_engines::keywords::Syntax;
use acscope_engines::{Design, Keyword, Keywords, Settings, comparable_designs, keyword_designs};
use acscope_figures::export::svg;
use acscope_figures::palette::Theme;
use acscope_figures::{Control, DisplayOptions, Frame, FrameRequest, Phase, Player};

const DESK: (f32, f32) = (740.0, 430.0);
const PHONE: (f32, f32) = (350.0, 380.0);

fn frame(player: &Player, phase: Phase, step: u64, (width, height): (f32, f32), display: &DisplayOptions) -> Frame {
    let mut request = FrameRequest::new(phase, step);
    request.width = width;
    request.tape_width = width;
    request.height = height;
    request.display = display.clone();
    player.draw(&request)
}

/// Draws up to about `most` steps of each phase at both sizes, and reads the tables.
fn check(design: &Design, keywords: &Keywords, text: &[u8], settings: &Settings, display: &DisplayOptions, most: u64) {
    let player = Player::whole(design, keywords, settings, text).unwrap();
    for (phase, size) in [Phase::Scan, Phase::Build].into_iter().flat_map(|phase| [(phase, DESK), (phase, PHONE)]) {
        let last = player.steps(phase, display);
        for step in (0..last).step_by((last / most) as usize + 1).chain([last]) {
            let frame = frame(&player, phase, step, size, display);
            let place = format!("{} {phase:?} step {step} at {size:?} with {settings:?} {display:?}", design.id);
            if (phase, size) == (Phase::Build, DESK) {
                assert_eq!(player.says_of_build(step, display), frame.says, "{place}");
            }
            assert!(frame.says.ends_with('.') && frame.says.chars().count() < 400, "{place}: {}", frame.says);
            assert!(
                !frame.code.lines.is_empty() && frame.code.lit.iter().all(|&line| line < frame.code.lines.len()),
                "{place}"
            );
            assert!(
                (1..4000).contains(&frame.scene.every_shape().count()),
                "{place}: {} shapes",
                frame.scene.every_shape().count()
            );
            assert!(frame.scene.every_shape().all(|shape| shape.bounds().centre().length().is_finite()), "{place}");
            for shape in frame.scene.shapes.iter().filter(|shape| !shape.is_token()) {
                let bounds = shape.bounds();
                let inside = bounds.x > -4.0
                    && bounds.y > -4.0
                    && bounds.right() < frame.scene.width + 4.0
                    && bounds.bottom() < frame.scene.height + 4.0;
                assert!(inside, "{place}: clipped {shape:?}");
            }
        }
    }
    let sheets = player.sheets(u64::MAX, display);
    assert!(!sheets.is_empty(), "{}", design.id);
    for sheet in sheets {
        assert!(sheet.rows(0..50).all(|row| row.cells.len() == sheet.columns.len()), "{}: {}", design.id, sheet.name);
    }
}

#[test]
fn every_step_of_every_example_draws_in_every_design() {
    for example in keyword_designs().flat_map(|design| design.examples.iter().chain([&design.break_it])) {
        let keywords = Keywords::exact(example.keywords.lines());
        let settings = example.settings.iter().copied().collect();
        for design in comparable_designs() {
            check(design, &keywords, example.text.as_bytes(), &settings, &DisplayOptions::default(), 10);
        }
    }
}

#[test]
fn edge_inputs_draw() {
    let many =
        (0..700u32).map(|number| Keyword::new(format!("{:x}/Path\u{e9}\0{number}", number * 7919), number % 3 == 0));
    let inputs: [(Keywords, Vec<u8>); 5] = [
        (Keywords::default(), b"text".into()),
        (Keywords::exact(["he"]), Vec::new()),
        (Keywords::exact([[b'a'; 700]]), [b'a'; 900].into()),
        (Keywords::exact((1..60).map(|length| "a".repeat(length))), [b'a'; 90].into()),
        (many.collect(), "0/path\u{e9}\x000 1eef/Path\u{e9}\x001 1eef/PATH\u{e9}\x001".into()),
    ];
    for (design, (keywords, text)) in
        comparable_designs().flat_map(|design| inputs.iter().map(move |input| (design, input)))
    {
        check(design, keywords, text, &Settings::default(), &DisplayOptions::default(), 6);
    }
}

#[test]
fn every_control_and_any_nonsense_in_a_link_draws() {
    let keywords = Keywords::exact(["he", "she", "his", "hers", "ushering"]);
    let settings = Settings::default();
    for design in comparable_designs() {
        let player = Player::whole(design, &keywords, &settings, b"ushers").unwrap();
        let controls = [Phase::Scan, Phase::Build]
            .map(|phase| frame(&player, phase, 3, DESK, &DisplayOptions::default()).controls);
        let mut choices =
            vec![(DisplayOptions::LABELS.into(), "prefix".into()), (DisplayOptions::ORIGIN.into(), "1".into())];
        choices.extend(["state", "open"].map(|name| (name.to_owned(), "99999".to_owned())));
        for control in controls.concat() {
            match control {
                Control::Choice { name, options, .. } => {
                    choices.extend(options.into_iter().map(|(value, _)| (name.clone(), value)))
                }
                Control::Pin { name, .. } => {
                    choices.extend(["0", "1", "99999", "x"].map(|value| (name.clone(), value.into())))
                }
                _ => {}
            }
        }
        for (name, value) in choices {
            let mut display = DisplayOptions::default();
            display.set(&name, &value);
            check(design, &keywords, b"ushers", &settings, &display, 4);
        }
    }
}

#[test]
fn a_broken_design_names_its_wrong_result() {
    for design in comparable_designs() {
        let example = design.break_it;
        let settings = Settings::from_iter(example.settings.iter().copied()).with("broken", "on");
        let player =
            Player::whole(design, &Keywords::exact(example.keywords.lines()), &settings, example.text.as_bytes())
                .unwrap();
        let story: String =
            (0..=player.timeline().steps()).map(|step| player.says(step, &DisplayOptions::default())).collect();
        assert!(story.contains("False: “") || story.contains("Missed: “"), "{}: {story}", design.id);
    }
}

#[test]
fn keywords_stay_text_in_svg() {
    let keyword = "<b a=\"&\">";
    for design in comparable_designs() {
        let player =
            Player::whole(design, &Keywords::exact([keyword]), &Settings::default(), keyword.as_bytes()).unwrap();
        let step = player.timeline().next_match(0).unwrap();
        let document = svg::document(&player.draw(&FrameRequest::new(Phase::Scan, step)), Theme::Light);
        assert!(document.contains("&lt;b a=&quot;&amp;&quot;&gt;") && !document.contains("<b"), "{}", design.id);
    }
}

#[test]
fn patterns_draw_in_every_picture() {
    let design = &acscope_engines::regex::DESIGN;
    let read = |example: &acscope_engines::registry::Example| {
        let syntax = if example.settings.contains(&("format", "gaps")) { Syntax::Gaps } else { Syntax::Pcre };
        (Keywords::written_in(syntax, example.keywords.lines()), example.text.as_bytes().to_vec())
    };
    let many =
        (0..90).map(|number| format!(r"/^x{number}[^\n]{{{number},}}(ab|\xff\d)+?.*y|z{number}\s+(a|bc)\b.*z/smR"));
    let odd = ["a*", "^$", "(", r"(a)\1", "[^\\s\\S]", ".*a.*", "a{3000}", "(?s)a.{2,}b{0,3}$"];
    let inputs = design.examples.iter().chain([&design.break_it]).map(read).chain([
        (Keywords::written_in(Syntax::Pcre, many), b"x1 ab y z22  bc z\nx3....abab".to_vec()),
        (Keywords::written_in(Syntax::Pcre, odd), b"aaab\n".to_vec()),
        (Keywords::written_in(Syntax::Pcre, odd), Vec::new()),
        (Keywords::written_in(Syntax::Gaps, [""]), b"text".to_vec()),
        (Keywords::exact([[b'a'; 700]]), [b'a'; 900].into()),
    ]);
    let looks = [("", ""), ("patterns", ""), ("patterns", "2"), ("growth", "1"), ("growth", "4"), ("", "2")];
    for (keywords, text) in inputs {
        for (picture, pin) in looks {
            let mut display = DisplayOptions::default();
            [("picture", picture), ("pattern", pin), ("graph", pin)]
                .iter()
                .for_each(|(name, value)| display.set(name, value));
            check(design, &keywords, &text, &Settings::default(), &display, if picture.is_empty() { 20 } else { 2 });
        }
        for settings in [
            [("prefilter", "off"), ("broken", "on")],
            [("window", "16"), ("block", "1")],
            [("window", "1"), ("block", "8")],
        ] {
            check(design, &keywords, &text, &Settings::from_iter(settings), &DisplayOptions::default(), 4);
        }
    }
}

#[test]
fn a_letter_that_deepens_a_large_graph_moves_few_shapes() {
    let others = "he she his hers there them these those other another either neither mother father brother rather";
    let [before, after] = ["leather", "leathers"].map(|last| {
        let keywords = Keywords::exact(others.split(' ').chain([last]));
        let design = acscope_engines::design("classic").unwrap();
        let player = Player::whole(design, &keywords, &Settings::default(), b"another").unwrap();
        frame(&player, Phase::Scan, 5, DESK, &DisplayOptions::default()).scene
    });
    let moved = after.every_shape().filter(|&shape| before.every_shape().all(|old| old != shape)).count();
    assert!(moved * 10 < after.every_shape().count(), "{moved} shapes are new");
}
