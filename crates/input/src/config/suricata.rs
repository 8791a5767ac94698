//! `suricata.yaml`.

use super::Configuration;
use crate::Dialect;
use crate::diagnostic::Log;
use saphyr_parser::{Event, Parser};
use std::collections::BTreeMap;

/// The stock variables that are `$HOME_NET`.
pub(super) const SERVERS: &[&str] = &[
    "DC_SERVERS",
    "DNP3_CLIENT",
    "DNP3_SERVER",
    "DNS_SERVERS",
    "ENIP_CLIENT",
    "ENIP_SERVER",
    "HTTP_SERVERS",
    "MODBUS_CLIENT",
    "MODBUS_SERVER",
    "SMTP_SERVERS",
    "SQL_SERVERS",
    "TELNET_SERVERS",
];
pub(super) const STOCK: &[(&str, &str)] = &[
    ("HOME_NET", "[192.168.0.0/16,10.0.0.0/8,172.16.0.0/12]"),
    ("EXTERNAL_NET", "!$HOME_NET"),
    ("AIM_SERVERS", "$EXTERNAL_NET"),
    ("DNP3_PORTS", "20000"),
    ("FILE_DATA_PORTS", "[$HTTP_PORTS,110,143]"),
    ("FTP_PORTS", "21"),
    ("GENEVE_PORTS", "6081"),
    ("HTTP_PORTS", "80"),
    ("MODBUS_PORTS", "502"),
    ("ORACLE_PORTS", "1521"),
    ("SHELLCODE_PORTS", "!80"),
    ("SIP_PORTS", "[5060,5061]"),
    ("SSH_PORTS", "22"),
    ("TEREDO_PORTS", "3544"),
    ("VXLAN_PORTS", "4789"),
];

/// A mapping or a sequence that is being read.
enum Open {
    /// With the key whose value comes next.
    Mapping(Option<String>),
    Sequence,
}

fn path(open: &[Open]) -> String {
    let keys = open.iter().filter_map(|one| if let Open::Mapping(key) = one { key.as_deref() } else { None });
    keys.collect::<Vec<_>>().join(".")
}

fn variable(path: &str) -> Option<&str> {
    path.strip_prefix("vars.address-groups.").or(path.strip_prefix("vars.port-groups."))
}

/// Reads the file that `log` names.
pub(crate) fn read(text: &str, configuration: &mut Configuration, log: &mut Log) {
    let mut open: Vec<Open> = Vec::new();
    let mut anchored = BTreeMap::<usize, String>::new();
    for event in Parser::new_from_str(text) {
        let (event, line) = match event {
            Ok((event, span)) => (event, span.start.line() as u32),
            Err(error) => {
                return log.error(error.marker().line() as u32, format!("this is not YAML: {}", error.info()));
            }
        };
        let scalar = match event {
            Event::Scalar(value, _, anchor, _) => {
                anchored.insert(anchor, value.to_string());
                Some(value.into_owned())
            }
            Event::Alias(anchor) => anchored.get(&anchor).cloned(),
            Event::MappingStart(..) => {
                open.push(Open::Mapping(None));
                continue;
            }
            Event::SequenceStart(..) => {
                open.push(Open::Sequence);
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop();
                None
            }
            _ => continue,
        };
        if let Some(Open::Mapping(key @ None)) = open.last_mut() {
            *key = Some(scalar.unwrap_or_default());
            continue;
        }
        let name = path(&open);
        let in_sequence = matches!(open.last(), Some(Open::Sequence));
        match (variable(&name), scalar.filter(|value| !value.is_empty())) {
            (Some(_), _) if in_sequence => {}
            (Some(variable), Some(value)) => drop(configuration.variables.insert(variable.into(), value)),
            (Some(variable), None) => log.error(line, format!("the value of {variable} must be in quotes")),
            (None, Some(value)) if name == "include" => configuration.include(log, line, &value),
            (None, Some(value)) => configuration.set(Dialect::Suricata, &log.file, line, name, value),
            (None, None) => {}
        }
        if let Some(Open::Mapping(key)) = open.last_mut() {
            *key = None;
        }
    }
}
