//! The settings that an experiment varies, read from `max-states=16..1024*2; threshold=0.01,0.5`.

use crate::CompareError;
use crate::cost::Trial;
use acscope_engines::print::grouped;
use acscope_engines::settings::Range;
use acscope_engines::{Design, Setting, keyword_designs};

/// The engines that one experiment builds at most.
const MOST_POINTS: usize = 2000;

pub(super) struct Varied {
    pub setting: &'static Setting,
    pub values: Vec<String>,
}

pub(super) struct Grid {
    pub design: &'static Design,
    /// At least one. The first runs along the charts.
    pub varied: Vec<Varied>,
}

pub(super) fn refusal(cause: impl ToString) -> CompareError {
    CompareError::Experiment(cause.to_string())
}

fn too_many() -> CompareError {
    refusal(format!("an experiment has at most {} points", grouped(MOST_POINTS)))
}

/// `1..16`, `50..100+10` or `16..1024*2`; anything else stands for itself.
fn expand(item: &str) -> Result<Vec<String>, CompareError> {
    let Some((low, rest)) = item.split_once("..") else { return Ok(vec![item.into()]) };
    let (high, step) = rest.split_once(['*', '+']).unwrap_or((rest, "1"));
    let multiplies = rest.contains('*');
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    let rises =
        |&[low, high, step]: &[f64; 3]| low <= high && if multiplies { low > 0.0 && step > 1.0 } else { step > 0.0 };
    let numbers = (|| Some([number(low)?, number(high)?, number(step)?]))().filter(rises);
    let [low, high, step] = numbers
        .ok_or_else(|| refusal(format!("“{item}” is no rising range such as 1..16, 50..100+10 or 16..1024*2")))?;
    let values = (0..=MOST_POINTS as i32)
        .map(|turn| if multiplies { low * step.powi(turn) } else { low + step * f64::from(turn) });
    // Sums of tenths are not exact.
    let rounded = values.map(|value| (value * 1e9).round() / 1e9);
    Ok(rounded.take_while(|&value| value <= high).map(|value| value.to_string()).collect())
}

/// The values of a setting that is named without any: all its words, or those of its design's own sweep.
fn usual_values(design: &Design, setting: &Setting) -> Result<Vec<String>, CompareError> {
    let words = |words: &[&str]| Ok(words.iter().map(|&word| word.into()).collect());
    match (setting.range, design.sweep.map(|sweep| (sweep.across, sweep.series))) {
        (Range::Choice(all), _) => words(all),
        (_, Some(((across, values), _))) if across == *setting => Ok(values.iter().map(usize::to_string).collect()),
        (_, Some((_, Some((series, values))))) if series == *setting => words(values),
        _ => Err(refusal(format!("give {} some values after =; each is {}", setting.name, setting.expected()))),
    }
}

fn names(settings: impl Iterator<Item = &'static Setting>) -> String {
    let mut names: Vec<&str> = settings.map(|setting| setting.name).collect();
    names.sort_unstable();
    names.dedup();
    names.join(", ")
}

impl Grid {
    /// Without a design, it is the first that has all of the settings.
    pub fn read(text: &str, design: Option<&'static Design>) -> Result<Self, CompareError> {
        let parts = text.split([';', '\n']).filter(|part| !part.trim().is_empty());
        let pairs: Vec<_> = parts.map(|part| part.split_once('=').unwrap_or((part, ""))).collect();
        let find =
            |design: &'static Design, name: &str| design.settings.iter().find(|setting| setting.name == name.trim());
        let has_all = |&design: &&'static Design| pairs.iter().all(|(name, _)| find(design, name).is_some());
        let Some(design) =
            design.or_else(|| keyword_designs().find(has_all)).filter(|design| !pairs.is_empty() && has_all(design))
        else {
            let asked: Vec<&str> = pairs.iter().map(|(name, _)| name.trim()).collect();
            let offered =
                keyword_designs().filter(|one| !one.settings.is_empty() && design.is_none_or(|chosen| chosen == *one));
            let offered: String =
                offered.map(|one| format!("; {} has {}", one.id, names(one.settings.iter()))).collect();
            let who = design.map_or("no design has".into(), |design| format!("{} does not have", design.id));
            return Err(refusal(format!("{who} “{}” to vary{offered}", asked.join("” and “"))));
        };
        let mut varied = Vec::<Varied>::new();
        for (setting, list) in pairs.iter().filter_map(|(name, list)| Some((find(design, name)?, list))) {
            if varied.iter().any(|earlier| earlier.setting == setting) {
                return Err(refusal(format!("{} is varied twice; give all its values at once", setting.name)));
            }
            let mut values = Vec::new();
            for item in list.split(',').map(str::trim).filter(|item| !item.is_empty()) {
                for value in expand(item)? {
                    setting.check(&value).map_err(refusal)?;
                    values.extend((!values.contains(&value)).then_some(value));
                }
                if values.len() > MOST_POINTS {
                    return Err(too_many());
                }
            }
            varied.push(Varied {
                setting,
                values: if values.is_empty() { usual_values(design, setting)? } else { values },
            });
        }
        let points = varied.iter().fold(1usize, |points, one| points.saturating_mul(one.values.len()));
        if points > MOST_POINTS { Err(too_many()) } else { Ok(Self { design, varied }) }
    }

    /// Each combination of the settings but the first, in words and as a trial.
    pub fn lines(&self, base: Trial) -> Vec<(String, Trial)> {
        self.varied[1..].iter().fold(vec![(String::new(), base)], |lines, Varied { setting, values }| {
            let longer = |(label, trial): &(String, Trial), value| {
                (format!("{label} {}={value}", setting.name).trim().into(), trial.with(setting.name, value))
            };
            lines.iter().flat_map(|line| values.iter().map(move |value| longer(line, value))).collect()
        })
    }
}
