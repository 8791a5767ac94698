//! The state as a URL's fragment. `docs/formats.md` lists the parameters.

use super::work::{Tab, Work};
use acscope_engines::leftmost::MATCHES;
use acscope_engines::{DESIGNS, Setting, design};
use acscope_figures::Phase;
use acscope_input::Options;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use flate2::read::{DeflateDecoder, DeflateEncoder};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::io::Read;
use std::rc::Rc;

/// Version 1 of the compressed parameter: other parameters, deflated, in base64url.
const PACKED: &str = "z1";
/// Names an input that is too large for a link and is kept in this browser.
pub const STORED: &str = "stored";
/// Input that is longer than this, encoded, is compressed.
const LONGEST_PLAIN: usize = 2000;
/// Input that is longer than this stays out of the link.
const LONGEST_PACKED: usize = 64 << 10;
const LONGEST_UNPACKED: u64 = 4 << 20;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

fn join<Name: AsRef<str>, Value: AsRef<str>>(pairs: impl IntoIterator<Item = (Name, Value)>) -> String {
    let encode = |text: &str| utf8_percent_encode(text, ESCAPED).to_string();
    let each = pairs.into_iter().map(|(name, value)| format!("{}={}", encode(name.as_ref()), encode(value.as_ref())));
    each.collect::<Vec<_>>().join("&")
}

fn split(fragment: &str) -> impl Iterator<Item = (&str, &str)> {
    fragment.trim_start_matches('#').split('&').map(|pair| pair.split_once('=').unwrap_or((pair, "")))
}

fn settings() -> impl Iterator<Item = &'static Setting> {
    DESIGNS.iter().flat_map(|design| design.every_setting()).chain([&MATCHES])
}

fn switch(on: bool) -> Option<String> {
    on.then(|| "1".into())
}

fn reading_options(options: &Options) -> Vec<(&'static str, Option<String>)> {
    vec![
        ("format", options.format.map(|format| format.name().into())),
        ("select", (options.select != Options::default().select).then(|| options.select.name().into())),
        ("dialect", options.dialect.map(|dialect| dialect.name().into())),
        ("nocase", switch(options.nocase)),
        ("include-disabled", switch(options.include_disabled)),
        ("files-off", (!options.files_off.is_empty()).then(|| options.files_off.join("\n"))),
    ]
}

/// Every parameter but the keywords and the text.
pub fn choices(work: &Work) -> String {
    let showing = &work.showing;
    let named = [
        ("design", Some(showing.design.id.to_string())),
        ("tab", Tab::OTHERS.iter().find(|other| other.0 == showing.tab).map(|other| other.1.into())),
        ("beside", showing.beside.map(|design| design.id.into())),
        ("text-format", work.text.format.map(|format| format.name().into())),
        ("packet", showing.packet.map(|number| number.to_string())),
        ("phase", (showing.phase == Phase::Build).then(|| "build".into())),
        ("step", (showing.step > 0).then(|| showing.step.to_string())),
        ("embed", switch(showing.embed)),
    ];
    let named = named.into_iter().chain(reading_options(&work.keywords.options));
    let is_default = |name: &str, value: &str| settings().any(|one| one.name == name && one.default == value);
    let settings = showing.settings.iter().filter(|(name, value)| !is_default(name, value));
    let pairs = (named.filter_map(|(name, value)| Some((name.to_string(), value?))))
        .chain(settings.map(|(name, value)| (name.into(), value.into())))
        .chain(showing.display.iter().map(|(name, value)| (format!("view.{name}"), value.into())))
        .chain(showing.choices.clone());
    join(pairs)
}

/// Whether a link can hold the input.
pub fn holds(work: &Work) -> bool {
    let length = work.keywords.typed.len() + work.text.typed.len();
    work.keywords.files.is_empty() && work.text.file.is_none() && length <= LONGEST_PACKED
}

/// The fragment, without its `#`. Input that it cannot hold is named by `id`.
pub fn write(work: &Work, id: &str) -> String {
    if !holds(work) {
        return format!("{}&{}", choices(work), join([(STORED, id)]));
    }
    let mut input = join([("keywords", work.keywords.typed.as_str()), ("text", work.text.typed.as_str())]);
    if input.len() > LONGEST_PLAIN {
        let mut encoder = DeflateEncoder::new(input.as_bytes(), flate2::Compression::default());
        let mut packed = Vec::new();
        encoder.read_to_end(&mut packed).expect("memory can be read");
        input = format!("{PACKED}={}", BASE64_URL_SAFE_NO_PAD.encode(packed));
    }
    format!("{}&{input}", choices(work))
}

/// The value of one parameter, as it is written.
pub fn parameter<'a>(fragment: &'a str, name: &str) -> Option<&'a str> {
    split(fragment).find(|pair| pair.0 == name).map(|pair| pair.1)
}

fn unpack(packed: &str) -> Option<String> {
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(packed).ok()?;
    let mut text = String::new();
    DeflateDecoder::new(&bytes[..]).take(LONGEST_UNPACKED + 1).read_to_string(&mut text).ok()?;
    (text.len() as u64 <= LONGEST_UNPACKED).then_some(text)
}

/// Sets in `work` what the fragment names. Returns what could not be read.
pub fn apply(fragment: &str, work: &mut Work) -> Vec<String> {
    let mut problems = Vec::new();
    let packed = parameter(fragment, PACKED).map(unpack);
    if packed == Some(None) {
        problems.push("its compressed input is cut short or damaged".into());
    }
    for (name, value) in split(packed.flatten().as_deref().unwrap_or_default()).chain(split(fragment)) {
        let name = percent_decode_str(name).decode_utf8_lossy();
        let bytes = percent_decode_str(value);
        let outcome = match bytes.clone().decode_utf8() {
            Ok(value) => set(work, &name, &value),
            Err(_) => set(work, &name, &bytes.decode_utf8_lossy())
                .and(Err("it is not UTF-8; write such bytes as hex between bars".into())),
        };
        problems.extend(outcome.err().map(|cause| format!("{name}: {cause}")));
    }
    problems
}

/// The work that a fragment describes, and what could not be read.
pub fn read(fragment: &str) -> (Work, Vec<String>) {
    let mut work = Work::default();
    let problems = apply(fragment, &mut work);
    (work, problems)
}

/// An empty value is no choice.
fn optional<T: std::str::FromStr<Err = String>>(value: &str) -> Result<Option<T>, String> {
    (!value.is_empty()).then(|| value.parse()).transpose()
}

/// Sets one parameter. One that is not known is ignored.
pub fn set(work: &mut Work, name: &str, value: &str) -> Result<(), String> {
    let showing = &mut work.showing;
    let options = &mut work.keywords.options;
    let on = !matches!(value, "0" | "off" | "false" | "no");
    let named_design = || design(value).ok_or_else(|| format!("there is no design “{value}”"));
    let number = || value.parse::<u64>().map_err(|_| format!("“{value}” is not a whole number"));
    match name {
        "keywords" => work.keywords.typed = Rc::new(value.into()),
        "text" => work.text.typed = Rc::new(value.into()),
        "text-format" => work.text.format = optional(value)?,
        "design" => showing.design = named_design()?,
        "beside" => showing.beside = (!value.is_empty()).then(named_design).transpose()?,
        "tab" => showing.tab = Tab::OTHERS.iter().find(|other| other.1 == value).map_or(Tab::Explorer, |other| other.0),
        "phase" => showing.phase = if value == "build" { Phase::Build } else { Phase::Scan },
        "step" => showing.step = if value == "end" { u64::MAX } else { number()? },
        "packet" => showing.packet = number()?.try_into().ok(),
        "embed" => showing.embed = on,
        "format" => options.format = optional(value)?,
        "select" => options.select = value.parse()?,
        "dialect" => options.dialect = optional(value)?,
        "nocase" => options.nocase = on,
        "include-disabled" => options.include_disabled = on,
        "files-off" => options.files_off = value.lines().map(String::from).collect(),
        _ => match name.split_once('.') {
            Some(("view", name)) => showing.display.set(name, value),
            Some((tab, _)) if Tab::OTHERS.iter().any(|other| other.1 == tab) => match value {
                "" => drop(showing.choices.remove(name)),
                _ => drop(showing.choices.insert(name.into(), value.into())),
            },
            // A value out of range is kept, so that the engine can say what is wrong with it.
            _ if settings().any(|setting| setting.name == name) => showing.settings.set(name, value),
            _ => {}
        },
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hand_written_link_opens() {
        let (work, problems) = read("#keywords=c++%0Aa=b&form=table&step=6&colour=red&view.labels=prefix&nocase");
        assert_eq!((work.keywords.typed.as_str(), work.text.typed.as_str()), ("c++\na=b", "ushers"));
        assert_eq!((work.showing.step, work.showing.display.word("labels")), (6, "prefix"));
        assert_eq!(work.showing.settings.iter().collect::<Vec<_>>(), [("form", "table")]);
        assert!(work.keywords.options.nocase && problems.is_empty());
    }

    #[test]
    fn any_work_reads_back_short_or_compressed() {
        for (repeats, packed) in [(1, false), (500, true)] {
            let (mut work, _) = read("select=first&files-off=a%26b%0Ac&phase=build&broken=on&text-format=hex&packet=3");
            work.keywords.typed = Rc::new("a&b=#%20 é\r\n".repeat(repeats));
            work.text.typed = Rc::default();
            let fragment = write(&work, "unused");
            assert_eq!(parameter(&fragment, PACKED).is_some(), packed);
            assert_eq!(read(&fragment), (work, Vec::new()));
        }
    }

    #[test]
    fn a_mangled_link_keeps_what_it_can_and_says_what_it_cannot() {
        let (work, problems) = read("design=nope&step=-1&z1=!!&text=%90&keywords=ok");
        assert_eq!((work.keywords.typed.as_str(), problems.len()), ("ok", 4), "{problems:?}");
    }
}
