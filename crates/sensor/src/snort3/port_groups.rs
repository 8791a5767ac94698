//! How Snort 3 turns overlapping lists of ports into groups.
//!
//! Each port belongs to one group. Lists with many rules keep the groups that they make together; a list with few rules
//! joins the group of the large lists on any port that it shares with them, and so brings its rules to all of their ports.

use crate::header::{Ports, merged};
use crate::{Plan, TooLarge};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// A list with this many rules is large.
const LARGE: usize = 9;
/// Snort looks at no more lists than this on one port.
const MOST_LISTS_A_PORT: usize = 500;

#[derive(Default)]
struct Group {
    /// The places of the lists whose rules it has.
    lists: BTreeSet<usize>,
    /// The ports of those lists that it was made from, less those given to a large group.
    offered: Ports,
    /// The ports that it has in the end.
    served: Ports,
}

#[derive(Default)]
struct Groups {
    groups: Vec<Group>,
    by_lists: FxHashMap<Vec<usize>, usize>,
    /// By the ports that they were made with.
    by_ports: FxHashMap<Ports, Vec<usize>>,
}

impl Groups {
    /// The group for some lists. Other lists that cover the same ports together share it.
    fn of(&mut self, members: Vec<usize>, lists: &[(&Ports, Vec<u32>)]) -> Option<usize> {
        if members.is_empty() {
            return None;
        }
        if let Some(&known) = self.by_lists.get(&members) {
            return Some(known);
        }
        let ports = merged(members.iter().flat_map(|&list| lists[list].0).cloned());
        let alike = self.by_ports.entry(ports.clone()).or_default();
        let place = alike.iter().copied().find(|&group| self.groups[group].offered == ports).unwrap_or_else(|| {
            self.groups.push(Group { offered: ports, ..Group::default() });
            alike.push(self.groups.len() - 1);
            self.groups.len() - 1
        });
        self.groups[place].lists.extend(&members);
        self.by_lists.insert(members, place);
        Some(place)
    }
}

fn without(ports: &Ports, removed: &Ports) -> Ports {
    let mut rest = Ports::new();
    for range in ports {
        let mut start = Some(*range.start());
        for gap in removed.iter().filter(|gap| gap.start() <= range.end() && gap.end() >= range.start()) {
            rest.extend(start.filter(|start| start < gap.start()).map(|start| start..=gap.start() - 1));
            start = gap.end().checked_add(1);
        }
        rest.extend(start.filter(|start| start <= range.end()).map(|start| start..=*range.end()));
    }
    rest
}

/// Each group's ports, and the places of the lists whose rules it has.
pub(super) fn merge(lists: &[(&Ports, Vec<u32>)], plan: &mut Plan) -> Result<Vec<(Ports, BTreeSet<usize>)>, TooLarge> {
    // The lists that start or stop at each port. Nothing changes between two of these.
    let mut changes = BTreeMap::<u32, Vec<usize>>::new();
    for (list, (ports, _)) in lists.iter().enumerate() {
        for edge in ports.iter().flat_map(|range| [u32::from(*range.start()), u32::from(*range.end()) + 1]) {
            changes.entry(edge).or_default().push(list);
        }
    }
    let mut groups = Groups::default();
    let mut present = BTreeSet::new();
    for ((&start, changed), &next) in changes.iter().zip(changes.keys().skip(1)) {
        for list in changed {
            if !present.remove(list) {
                present.insert(*list);
            }
        }
        plan.spend(present.len().min(MOST_LISTS_A_PORT))?;
        let (large, small) = present.iter().take(MOST_LISTS_A_PORT).partition(|&&list| lists[list].1.len() >= LARGE);
        let (large, small) = (groups.of(large, lists), groups.of(small, lists));
        let groups = &mut groups.groups;
        if let Some((large, small)) = large.zip(small).filter(|(large, small)| large != small) {
            let joining = groups[small].lists.clone();
            groups[large].lists.extend(joining);
            groups[small].offered = without(&groups[small].offered, &groups[large].offered);
        }
        if let Some(group) = large.or(small) {
            groups[group].served.push(start as u16..=(next - 1) as u16);
        }
    }
    let used = groups.groups.into_iter().filter(|group| !group.served.is_empty());
    Ok(used.map(|group| (merged(group.served), group.lists)).collect())
}
