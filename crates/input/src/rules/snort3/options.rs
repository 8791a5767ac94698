//! What each rule option of Snort 3.12 means for buffers, services and message sections.

use super::Section;
use crate::rules::{Direction, RuleOption};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// Options that describe a rule and test nothing.
const DESCRIPTIVE: &str = "classtype detection_filter enable file_meta gid metadata msg priority reference rem rev \
    service sid soid tag target";
/// Options that read the current buffer.
const READERS: &str = "ber_data ber_skip bufferlen byte_extract byte_jump byte_math byte_test content isdataat md5 \
    pcre regex replace sd_pattern sha256 sha512 so";
/// Options that test something else.
const TESTS: &str = "ack appids base64_decode cip_attribute cip_class cip_conn_path_class cip_instance cip_req cip_rsp \
    cip_service cip_status cvs dce_opnum dnp3_func dnp3_ind dnp3_obj dsize enip_command enip_req enip_rsp file_type \
    flags flow flowbits fragbits fragoffset gtp_type gtp_version http_header_test http_max_header_line \
    http_max_trailer_line http_num_cookies http_num_headers http_num_trailers http_trailer_test http_version_match \
    icmp_id icmp_seq icode id iec104_apci_type iec104_asdu_func ip_proto ipopts itype mms_func modbus_func \
    modbus_unit mss opcua_msg_service opcua_msg_type opcua_node_id opcua_node_namespace_index pkt_num rpc \
    s7commplus_func s7commplus_opcode seq sip_method sip_stat_code socks_address_type socks_command \
    socks_remote_address socks_remote_port socks_state socks_version ssl_state ssl_version stream_reassemble \
    stream_size tos ttl urg window wscale";
/// Buffers that have automata.
const SEARCHED: &str = "dce_iface dce_stub_data dnp3_data file_data http_client_body http_cookie http_decoded_uri \
    http_header http_method http_raw_header http_raw_trailer http_raw_uri http_stat_code http_stat_msg http_trailer \
    http_uri js_data mms_data modbus_data pkt_data raw_data s7commplus_content sip_body sip_header vba_data";
/// Buffers that have none.
const UNSEARCHED: &str = "base64_data gtp_info http2_frame_data http2_frame_header http_param http_raw_body \
    http_raw_cookie http_raw_request http_raw_status http_true_ip http_version";
/// Options that a rule may have only once.
pub(super) const ONCE: &[&str] =
    &["classtype", "detection_filter", "enable", "gid", "msg", "priority", "rev", "sid", "soid", "tag", "target"];
/// The service that an option belongs to, by the start of its name.
const SERVICE_PREFIXES: &[(&str, &str)] = &[
    ("http_", "http"),
    ("cip_", "cip"),
    ("enip_", "cip"),
    ("dce_", "netbios-ssn"),
    ("dnp3_", "dnp3"),
    ("gtp_", "gtp"),
    ("mms_", "mms"),
    ("modbus_", "modbus"),
    ("s7commplus_", "s7commplus"),
    ("sip_", "sip"),
    ("socks_", "socks"),
    ("ssl_", "ssl"),
];

/// What an option does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It describes the rule, and tests nothing.
    Descriptive,
    /// It reads the current buffer.
    Reader,
    /// It tests something else.
    Test,
    /// It picks the buffer for what follows.
    Buffer {
        /// The buffer has automata.
        searched: bool,
    },
}

/// Every option's name.
pub fn option_names() -> impl Iterator<Item = &'static str> {
    [DESCRIPTIVE, READERS, TESTS, SEARCHED, UNSEARCHED].into_iter().flat_map(str::split_ascii_whitespace)
}

/// What an option does; none if Snort has no such option.
pub fn role(option: &RuleOption) -> Option<Role> {
    static ROLES: LazyLock<FxHashMap<&str, Role>> = LazyLock::new(|| {
        let lists = [
            (DESCRIPTIVE, Role::Descriptive),
            (READERS, Role::Reader),
            (TESTS, Role::Test),
            (SEARCHED, Role::Buffer { searched: true }),
            (UNSEARCHED, Role::Buffer { searched: false }),
        ];
        lists.iter().flat_map(|&(names, role)| names.split_ascii_whitespace().map(move |name| (name, role))).collect()
    });
    Some(match *ROLES.get(option.name.as_str())? {
        Role::Buffer { searched } => Role::Buffer { searched: searched && !names_request(option) },
        _ if option.name == "socks_remote_address" && option.value.is_empty() => Role::Buffer { searched: true },
        role => role,
    })
}

/// Whether an HTTP option looks back at the request while the response is inspected.
fn names_request(option: &RuleOption) -> bool {
    option.arguments().any(|argument| argument == "request")
}

/// Whether an HTTP buffer is narrowed to one field or one part of the URI, though the whole is searched.
pub(super) fn narrows(option: &RuleOption) -> bool {
    let parts = ["field", "scheme", "host", "port", "path", "query", "fragment"];
    option.arguments().any(|argument| parts.contains(&argument.split(' ').next().unwrap_or_default()))
}

/// The services whose inspectors fill a buffer.
pub(super) fn services_with(buffer: &str) -> &'static [&'static str] {
    match buffer {
        "file_data" => &["dcerpc", "netbios-ssn", "ftp-data", "http", "imap", "pop3", "smtp"],
        "js_data" | "vba_data" => &["http", "imap", "pop3", "smtp"],
        "dce_iface" | "dce_stub_data" => &["dcerpc", "netbios-ssn"],
        "dnp3_data" => &["dnp3"],
        "gtp_info" => &["gtp"],
        "http2_frame_data" | "http2_frame_header" => &["http2"],
        "mms_data" => &["mms"],
        "modbus_data" => &["modbus"],
        "s7commplus_content" => &["s7commplus"],
        "sip_body" | "sip_header" => &["sip"],
        _ if buffer.starts_with("http_") => &["http", "http2"],
        _ => &[],
    }
}

pub(super) fn service_of_test(name: &str) -> Option<&'static str> {
    SERVICE_PREFIXES.iter().find(|(prefix, _)| name.starts_with(prefix)).map(|&(_, service)| service)
}

/// The services that come with one that a rule names.
pub(super) fn implied_services(service: &str) -> &'static [&'static str] {
    match service {
        "http" => &["http2", "http3"],
        "netbios-ssn" => &["dcerpc"],
        _ => &[],
    }
}

/// The part of an HTTP message that must have arrived before the option can be evaluated.
pub(super) fn section(option: &RuleOption, direction: Direction) -> Section {
    match option.name.as_str() {
        "file_data" | "file_type" | "js_data" | "pkt_data" | "vba_data" | "http_client_body" | "http_raw_body" => {
            Section::Body
        }
        name if !name.starts_with("http_") => Section::None,
        name if name.contains("trailer") && !(direction == Direction::ToClient && names_request(option)) => {
            Section::Trailer
        }
        _ => Section::Header,
    }
}

/// Whether the option starts from where the one before it matched.
pub(super) fn is_relative(option: &RuleOption) -> bool {
    option.name.starts_with("ber_") || option.arguments().any(|argument| argument == "relative")
}
