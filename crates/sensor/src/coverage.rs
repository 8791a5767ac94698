//! Which addresses or ports one list of a header covers.

use crate::Config;
use crate::header::port_range;
use std::net::IpAddr;
use std::ops::RangeInclusive;

/// A list such as `[$HOME_NET,!10.1.0.0/16]` or `![80,443]`, ready to be asked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    /// For each depth of negation, ascending ranges that do not overlap.
    levels: Vec<Vec<RangeInclusive<u128>>>,
}

/// IPv4 lies where IPv6 maps it.
fn number(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().into(),
        IpAddr::V6(address) => address.into(),
    }
}

fn address_range(item: &str) -> Option<RangeInclusive<u128>> {
    if item.eq_ignore_ascii_case("any") {
        return Some(0..=u128::MAX);
    }
    if let Some((low, high)) = item.split_once('-') {
        return Some(number(low.parse().ok()?)..=number(high.parse().ok()?));
    }
    let (address, size) = item.split_once('/').unwrap_or((item, ""));
    let address: IpAddr = address.parse().ok()?;
    let width: u32 = if address.is_ipv4() { 32 } else { 128 };
    let free = match (size.parse::<u32>(), size.parse::<IpAddr>()) {
        (Ok(length), _) => width.checked_sub(length)?,
        (_, Ok(mask)) => number(mask).trailing_zeros().min(width),
        _ => 0,
    };
    let hosts = u128::MAX.checked_shr(128 - free).unwrap_or(0);
    Some(number(address) & !hosts..=number(address) | hosts)
}

impl Coverage {
    /// A list of addresses, with the configuration's variables; none if it cannot be read.
    pub fn of_addresses(list: &str, config: &Config) -> Option<Self> {
        Self::new(list, config, address_range)
    }

    /// The same for ports.
    pub fn of_ports(list: &str, config: &Config) -> Option<Self> {
        Self::new(list, config, |item| port_range(item).map(|ports| (*ports.start()).into()..=(*ports.end()).into()))
    }

    fn new(list: &str, config: &Config, range: fn(&str) -> Option<RangeInclusive<u128>>) -> Option<Self> {
        let mut levels = vec![Vec::new()];
        for (negations, item) in config.variables.items(list).ok()? {
            levels.resize(levels.len().max(usize::from(negations) + 1), Vec::new());
            levels[usize::from(negations)].push(range(item)?);
        }
        for ranges in &mut levels {
            ranges.sort_by_key(|range| *range.start());
            ranges.dedup_by(|later, earlier| {
                let overlaps = later.start() <= earlier.end();
                if overlaps {
                    *earlier = *earlier.start()..=*earlier.end().max(later.end());
                }
                overlaps
            });
        }
        Some(Self { levels })
    }

    /// Each level holds exceptions to the one before it. One with no items of its own starts from everything.
    fn holds(&self, value: u128) -> bool {
        self.levels.iter().rev().fold(false, |is_excepted, ranges| {
            let next = ranges.get(ranges.partition_point(|range| *range.end() < value));
            !is_excepted && (ranges.is_empty() || next.is_some_and(|range| range.contains(&value)))
        })
    }

    /// Whether it covers an address.
    pub fn has_address(&self, address: IpAddr) -> bool {
        self.holds(number(address))
    }

    /// Whether it covers a port.
    pub fn has_port(&self, port: u16) -> bool {
        self.holds(port.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use acscope_input::Dialect;

    #[test]
    fn an_exception_to_an_exception_is_covered() {
        let mut config = Config::new(Dialect::Suricata);
        config.set("HOME_NET", "[10.0.0.0/8,!10.1.0.0/255.255.0.0,2001:db8::/32]").unwrap();
        let outside = Coverage::of_addresses("!$HOME_NET", &config).unwrap();
        let asked = ["10.2.0.1", "10.1.0.1", "11.0.0.0", "2001:db8::1", "::1"];
        assert_eq!(asked.map(|one| outside.has_address(one.parse().unwrap())), [false, true, true, false, true]);
        let ports = Coverage::of_ports("[1:100,!80]", &config).unwrap();
        assert_eq!([0, 79, 80, 100, 101].map(|port| ports.has_port(port)), [false, true, false, true, false]);
    }
}
