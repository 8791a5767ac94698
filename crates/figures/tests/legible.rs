//! No text of any picture overlaps another, is clipped, or is smaller than 11 pixels, by the bundled fonts' widths.

use acscope_engines::keywords::Syntax;
use acscope_engines::{Design, Example, Keywords, Settings, all_designs};
use acscope_figures::font::SMALLEST;
use acscope_figures::geometry::{Rect, rect};
use acscope_figures::scene::{Camera, Scene};
use acscope_figures::shape::{Fill, Form, Shape};
use acscope_figures::{Control, DisplayOptions, FrameRequest, Phase, Player};
use std::collections::BTreeMap;

/// The stage in windows of 1280 by 720 and 1920 by 1080, and on a phone.
const STAGES: [(f32, f32); 3] = [(740.0, 430.0), (1250.0, 760.0), (350.0, 380.0)];

struct Ink<'a> {
    text: &'a str,
    size: f32,
    /// From the tops of capitals to a little under the baseline.
    place: Rect,
}

fn holds(outer: Rect, inner: Rect) -> bool {
    outer.contains(inner.point(0.0, 0.0)) && outer.contains(inner.point(1.0, 1.0))
}

/// The texts among some shapes that no later box hides.
fn inks(shapes: &[Shape], Camera { scale, shift }: Camera) -> Vec<Ink<'_>> {
    let ink = |(index, shape): (usize, &'_ Shape)| {
        let Form::Text { size, .. } = &shape.form else { return None };
        let place = shape.bounds().inset(0.3, size * 0.15);
        let hides = |later: &Shape| matches!(later.form, Form::Box { rect, .. } if later.style.fill != Fill::Clear && holds(rect, place));
        let corner = place.point(0.0, 0.0) * scale + shift;
        let seen = rect(corner.x, corner.y, place.width * scale, place.height * scale);
        (!shapes[index..].iter().any(hides)).then_some((index, size * scale, seen))
    };
    let named = |(index, size, place): (usize, f32, Rect)| match &shapes[index].form {
        Form::Text { text, .. } if !text.trim().is_empty() => Some(Ink { text, size, place }),
        _ => None,
    };
    shapes.iter().enumerate().filter_map(ink).filter_map(named).collect()
}

fn faults(scene: &Scene) -> Vec<String> {
    let whole = rect(0.0, 0.0, scene.width, scene.height);
    let mut all = inks(&scene.shapes, Camera { scale: 1.0, shift: whole.point(0.0, 0.0) });
    let clipped = all.iter().filter(|ink| !holds(whole, ink.place));
    let mut faults: Vec<String> = clipped.map(|ink| format!("“{}” is clipped", ink.text)).collect();
    for window in &scene.viewports {
        let camera = Camera { shift: window.camera.shift + window.frame.point(0.0, 0.0), ..window.camera };
        // A graph that is larger than its window is panned, so some of it lies outside.
        all.extend(inks(&window.shapes, camera).into_iter().filter(|ink| holds(window.frame, ink.place)));
    }
    for (index, ink) in all.iter().enumerate() {
        faults.extend((ink.size < SMALLEST - 0.01).then(|| format!("“{}” has {:.1} pixels", ink.text, ink.size)));
        let others = all[..index].iter().filter(|other| other.place.meets(ink.place));
        faults.extend(others.map(|other| format!("“{}” overlaps “{}”", ink.text, other.text)));
    }
    faults
}

/// The default picture, and each that a control chooses.
fn pictures(player: &Player, phase: Phase) -> Vec<DisplayOptions> {
    let mut pictures = vec![DisplayOptions::default()];
    for control in player.draw(&FrameRequest::new(phase, 1)).controls {
        let Control::Choice { name, options, .. } = control else { continue };
        for (value, _) in &options[1..] {
            pictures.push(DisplayOptions::default());
            pictures.last_mut().unwrap().set(&name, value);
        }
    }
    pictures
}

fn check(inputs: impl IntoIterator<Item = (&'static Design, Example)>) {
    let mut found = BTreeMap::new();
    for (design, example) in inputs {
        let keywords = match example.settings.iter().find(|setting| setting.0 == "format") {
            Some((_, "gaps")) => Keywords::written_in(Syntax::Gaps, example.keywords.lines()),
            Some(_) => Keywords::written_in(Syntax::Pcre, example.keywords.lines()),
            None => Keywords::exact(example.keywords.lines()),
        };
        let settings: Settings = example.settings.iter().copied().collect();
        let keywords = keywords.in_alphabet(&settings).unwrap();
        let player = Player::whole(design, &keywords, &settings, example.text.as_bytes()).unwrap();
        for phase in [Phase::Scan, Phase::Build] {
            for (display, (width, height)) in
                pictures(&player, phase).iter().flat_map(|one| STAGES.map(|size| (one, size)))
            {
                let last = player.steps(phase, display);
                for step in [last / 3, 2 * last / 3, last] {
                    let mut request = FrameRequest::new(phase, step);
                    request.width = width;
                    request.tape_width = width;
                    request.height = height;
                    request.display = display.clone();
                    let frame = player.draw(&request);
                    let faults = [faults(&frame.scene), faults(&frame.tape)].concat();
                    if !faults.is_empty() {
                        let place = format!("{} {phase:?} {:?} {width}", design.id, Vec::from_iter(display.iter()));
                        found.entry(place).or_insert(format!(
                            "{}, step {step}: {:?}",
                            example.title,
                            &faults[..faults.len().min(3)]
                        ));
                    }
                }
            }
        }
    }
    let lines: Vec<String> = found.iter().map(|(place, faults)| format!("{place}: {faults}")).collect();
    assert!(lines.is_empty(), "\n{}", lines.join("\n"));
}

#[test]
fn each_designs_own_examples() {
    check(
        all_designs()
            .flat_map(|design| design.examples.iter().chain([&design.break_it]).map(move |&one| (design, one))),
    );
}

const THIRTY: &str = "GET\nPOST\n/admin\n/etc/passwd\ncmd.exe\nroot\nselect\nunion\ninsert\ndrop table\n<script>\nalert\n\
    onerror\n../..\nwget\ncurl\nchmod\n/bin/sh\npowershell\nbase64\neval\nsystem\npassword\nlogin\nsession\ncookie\ntoken\n\
    upload\nshell\ninternationalisation";

#[test]
fn thirty_keywords_in_every_design() {
    let text = "GET /admin/login?session=internationalisation&password=root";
    let example = |title, settings| Example { title, keywords: THIRTY, text, settings };
    let widest = [
        ("bit-split", example("one group", &[("group", "30")])),
        ("p-ac", example("k = 16", &[("k", "16")])),
        ("bidirectional", example("16 lanes", &[("lanes", "16")])),
    ];
    let widest = widest.map(|(id, example)| (acscope_engines::design(id).unwrap(), example));
    check(all_designs().map(|design| (design, example("thirty", &[]))).chain(widest));
}

#[test]
fn other_scripts_and_wrong_results() {
    let settings = &[("alphabet", "unicode"), ("broken", "on")];
    let example =
        Example { title: "scripts", keywords: "кот\nот\n苹果\ncafé", text: "кот 苹果 café", settings };
    check(all_designs().map(|design| (design, example)));
}

#[test]
fn the_check_sees_each_kind_of_fault() {
    let player =
        Player::whole(acscope_engines::DEFAULT_DESIGN, &Keywords::exact(["he"]), &Settings::default(), b"he").unwrap();
    let mut scene = player.draw(&FrameRequest::new(Phase::Scan, 1)).scene;
    scene.shapes.extend(scene.shapes.clone());
    scene.viewports[0].camera.scale = 0.5;
    scene.width = 40.0;
    let faults = faults(&scene).join("\n");
    assert!(["overlaps", "is clipped", "pixels"].iter().all(|kind| faults.contains(kind)), "{faults}");
}
