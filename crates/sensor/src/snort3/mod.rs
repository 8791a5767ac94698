//! Snort 3's groups: by protocol and port, and by service, direction and message section.

mod load;
mod port_groups;
pub(crate) mod summary;

use crate::header::{ANY_PORT, Ports, port_names};
use crate::{Automaton, Config, LoadedRule, Pattern, Plan, TooLarge};
use acscope_engines::Keyword;
use acscope_input::rules::snort3::{NETWORK_PROTOCOLS, Section};
use acscope_input::rules::{Direction, Rule, SearchedPattern};
use load::Entry;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use summary::{Counts, Side};

const PAYLOAD: &str = "pkt_data";
/// The services whose automata are split by message section.
const SECTIONED: &[&str] = &["http", "http2", "http3"];

pub(crate) fn fill(plan: &mut Plan, rules: &[&Rule], config: &Config) -> Result<(), TooLarge> {
    let mut counts = Counts::default();
    let entries = load::load(plan, rules, config, &mut counts);
    plan.rules = entries.iter().map(|entry| loaded_rule(entry, config)).collect();
    let mut builder = Builder { plan, entries: &entries, config, counts };
    builder.add_port_groups()?;
    builder.add_service_groups()?;
    builder.count_patterns();
    builder.plan.log = [builder.counts.rules_and_groups(), builder.counts.patterns()];
    Ok(())
}

/// A negated pattern is never cut, since a hit on a part of it would rule the rule out wrongly.
fn is_cut(pattern: &SearchedPattern, config: &Config) -> bool {
    !pattern.negated && pattern.keyword.bytes.len() > config.longest_pattern()
}

fn loaded_rule(entry: &Entry, config: &Config) -> LoadedRule {
    let searched = if entry.is_active() { &entry.loaded.searched[..] } else { &[] };
    let pattern = |(place, searched): (usize, &SearchedPattern)| {
        let Keyword { mut bytes, nocase } = searched.keyword.clone();
        // Snort does not cut the second spelling of an interface.
        if place == 0 && is_cut(searched, config) {
            bytes.truncate(config.longest_pattern());
        }
        if nocase {
            bytes.make_ascii_uppercase();
        }
        Pattern { keyword: Keyword { bytes, nocase }, limits: [0, 0] }
    };
    let reason = match searched.first() {
        Some(first) => first.reason,
        None if !entry.enabled => "a stub switches the rule off",
        None if entry.rule.contents.is_empty() => "the rule has no content",
        None => "its contents are negated, or in buffers that have no automaton",
    };
    LoadedRule {
        rule: entry.place,
        is_active: entry.is_active(),
        patterns: searched.iter().enumerate().map(pattern).collect(),
        buffer: searched.first().map(|first| first.buffer.clone()).unwrap_or_default(),
        reason,
    }
}

/// The rules of one protocol, by how they are filed.
#[derive(Default)]
struct PortTables<'a> {
    any: Vec<u32>,
    /// For the source and for the destination: the rules of each list of ports.
    named: [Vec<(&'a Ports, Vec<u32>)>; 2],
}

struct Builder<'a> {
    plan: &'a mut Plan,
    entries: &'a [Entry<'a>],
    config: &'a Config,
    counts: Counts,
}

impl<'a> Builder<'a> {
    /// Files each rule under the shorter of its two lists of ports, unless both are long.
    fn port_tables(&mut self) -> [PortTables<'a>; 4] {
        let mut tables: [PortTables; 4] = Default::default();
        let mut places = rustc_hash::FxHashMap::default();
        let single_group = self.config.is_on("enable_single_rule_group") == Some(true);
        let limit = self.config.number("bleedover_port_limit");
        for (number, entry) in (0..).zip(self.entries).filter(|(_, entry)| !entry.loaded.service_only) {
            let protocol = &entry.protocol();
            let Some(own) = NETWORK_PROTOCOLS.iter().position(|known| known == protocol) else { continue };
            let any = entry.ports.each_ref().map(|ports| **ports == [ANY_PORT]);
            let sizes = entry.ports.each_ref().map(|ports| ports.iter().map(|range| range.len()).sum::<usize>());
            self.counts.both_ports[own] += usize::from(any == [false, false]);
            if single_group || any == [true, true] || sizes.iter().all(|&size| size >= limit) {
                for protocol in if *protocol == "ip" { 0..tables.len() } else { own..own + 1 } {
                    tables[protocol].any.push(number);
                    self.counts.port_rules[Side::Any as usize][protocol] += 1;
                }
                continue;
            }
            let side = if sizes[1] <= sizes[0] { Side::Destination } else { Side::Source };
            self.counts.port_rules[side as usize][own] += 1;
            let ports: &Ports = &entry.ports[side as usize];
            for table in (0..2).filter(|&table| entry.rule.header.both_ways || table == side as usize) {
                let lists = &mut tables[own].named[table];
                let place = *places.entry((own, table, ports)).or_insert(lists.len());
                if place == lists.len() {
                    lists.push((ports, Vec::new()));
                }
                lists[place].1.push(number);
            }
        }
        tables
    }

    fn add_port_groups(&mut self) -> Result<(), TooLarge> {
        let split = self.config.is_on("split_any_any") == Some(true);
        for (protocol, tables) in NETWORK_PROTOCOLS.into_iter().zip(self.port_tables()) {
            for (side, word) in [(Side::Destination, "to"), (Side::Source, "from")] {
                let lists = &tables.named[side as usize];
                for (ports, members) in port_groups::merge(lists, self.plan)? {
                    let joined = members.into_iter().map(|list| &lists[list].1).chain((!split).then_some(&tables.any));
                    let mut rules: Vec<u32> = joined.flatten().copied().collect();
                    rules.sort_unstable();
                    self.add_port_group(protocol, side, format!("{word} {}", port_names(&ports)), &rules)?;
                }
            }
            self.add_port_group(protocol, Side::Any, "any port".into(), &tables.any)?;
        }
        Ok(())
    }

    fn add_port_group(&mut self, protocol: &str, side: Side, group: String, rules: &[u32]) -> Result<(), TooLarge> {
        self.plan.spend(rules.len())?;
        let mut by_buffer = BTreeMap::<&str, Vec<u32>>::new();
        let mut scans_bodies = false;
        for &number in rules {
            let entry = &self.entries[number as usize];
            let Some(buffer) = entry.buffer().filter(|&name| name == PAYLOAD || entry.loaded.services.is_empty())
            else {
                continue;
            };
            by_buffer.entry(buffer).or_default().push(number);
            scans_bodies |= buffer == PAYLOAD && !entry.loaded.in_raw_data;
        }
        // The payload's automaton also scans HTTP bodies, and is counted again for that.
        self.counts.port_groups[side as usize] += by_buffer.len() + usize::from(scans_bodies);
        let automata =
            by_buffer.into_iter().map(|(buffer, rules)| Automaton::new(protocol, buffer, group.clone(), rules));
        self.plan.automata.extend(automata);
        Ok(())
    }

    fn add_service_groups(&mut self) -> Result<(), TooLarge> {
        let mut groups = BTreeMap::<(&str, Direction, Section, &str), Vec<u32>>::new();
        for (number, entry) in (0..).zip(self.entries).filter(|(_, entry)| entry.is_active()) {
            let loaded = &entry.loaded;
            for direction in Direction::BOTH.into_iter().filter(|&one| loaded.direction.is_none_or(|only| only == one))
            {
                let needed = loaded.sections(direction);
                for service in loaded.services.iter().filter(|_| !needed.is_empty()) {
                    self.counts.service_rules.entry(service.clone()).or_default()[direction as usize] += 1;
                    let Some(buffer) = entry.buffer() else { continue };
                    let sections = match buffer == PAYLOAD && !loaded.in_raw_data {
                        _ if !SECTIONED.contains(&service.as_str()) => &[Section::None][..],
                        true if loaded.service_only => &[Section::Body],
                        true => &[Section::None, Section::Body],
                        false => &needed,
                    };
                    self.plan.spend(sections.len())?;
                    for &section in sections {
                        groups.entry((service, direction, section, buffer)).or_default().push(number);
                    }
                }
            }
        }
        for ((service, direction, section, buffer), rules) in groups {
            self.counts.service_groups[direction as usize] += 1;
            let section = match section {
                Section::None => "",
                Section::Header => ", header",
                Section::Body => ", body",
                Section::Trailer => ", trailer",
            };
            self.plan.automata.push(Automaton::new(service, buffer, format!("{}{section}", direction.label()), rules));
        }
        Ok(())
    }

    fn count_patterns(&mut self) {
        // A marked content keeps its new length, so it is cut once, and so are the equal ones of other rules.
        let mut cut_once = FxHashSet::default();
        for &number in self.plan.automata.iter().flat_map(|automaton| &automaton.rules) {
            let Entry { rule, loaded, .. } = &self.entries[number as usize];
            let pattern = &loaded.searched[0];
            if !is_cut(pattern, self.config) {
                self.counts.fast_pattern_only += usize::from(loaded.fast_pattern_only);
                continue;
            }
            let marked = pattern.content.filter(|_| loaded.marked).map(|content| &rule.contents[content]);
            let identity =
                |content: &'a acscope_input::rules::Content| (&content.keyword, &content.position, &pattern.keyword);
            self.counts.truncated += usize::from(marked.is_none_or(|content| cut_once.insert(identity(content))));
        }
    }
}
