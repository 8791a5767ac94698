//! A small capture of made-up traffic, and the means to write others.

use acscope_input::text::PCAP_OF_RAW_IP;
use etherparse::PacketBuilder;

/// The client, in the stock `HOME_NET`, and the server, outside it.
const HOSTS: [[u8; 4]; 2] = [[192, 168, 1, 20], [203, 0, 113, 7]];

/// Writes a pcap file of whole conversations between one client and one server.
#[derive(Clone, Debug)]
pub struct Recorder {
    file: Vec<u8>,
    packets: u32,
    client_port: u16,
}

impl Default for Recorder {
    fn default() -> Self {
        Self { file: PCAP_OF_RAW_IP.map(u32::to_le_bytes).concat(), packets: 0, client_port: 49_151 }
    }
}

impl Recorder {
    fn record(&mut self, packet: &[u8]) {
        self.packets += 1;
        let header = [1 + self.packets / 1000, self.packets % 1000 * 1000, packet.len() as u32, packet.len() as u32];
        self.file.extend(header.map(u32::to_le_bytes).concat().iter().chain(packet));
    }

    /// A connection from its handshake to its close. Each segment is from the client, if true, and is acknowledged.
    pub fn tcp(mut self, port: u16, segments: &[(bool, &[u8])]) -> Self {
        self.client_port += 1;
        let ports = [self.client_port, port];
        let mut next = [1000, 5000];
        let mut send = |from: usize, flags: &str, payload: &[u8]| {
            let mut headers = PacketBuilder::ipv4(HOSTS[from], HOSTS[1 - from], 64).tcp(
                ports[from],
                ports[1 - from],
                next[from],
                u16::MAX,
            );
            for flag in flags.chars() {
                headers = match flag {
                    'S' => headers.syn(),
                    'F' => headers.fin(),
                    _ => headers.ack(next[1 - from]),
                };
            }
            let mut packet = Vec::new();
            headers.write(&mut packet, payload).expect("a segment fits its packet");
            next[from] += payload.len() as u32 + u32::from(flags != "A");
            self.record(&packet);
        };
        [(0, "S"), (1, "SA"), (0, "A")].into_iter().for_each(|(from, flags)| send(from, flags, b""));
        for &(is_from_client, payload) in segments {
            send(usize::from(!is_from_client), "A", payload);
            send(usize::from(is_from_client), "A", b"");
        }
        [(0, "FA"), (1, "FA"), (0, "A")].into_iter().for_each(|(from, flags)| send(from, flags, b""));
        self
    }

    /// One datagram from the client.
    pub fn udp(mut self, port: u16, payload: &[u8]) -> Self {
        self.client_port += 1;
        let mut packet = Vec::new();
        PacketBuilder::ipv4(HOSTS[0], HOSTS[1], 64)
            .udp(self.client_port, port)
            .write(&mut packet, payload)
            .expect("a datagram fits its packet");
        self.record(&packet);
        self
    }

    /// The file.
    pub fn finish(self) -> Vec<u8> {
        self.file
    }
}

/// A morning at a shop's web site: a name is looked up, pages that mention an admin are read, a note goes to another
/// port, and one request really climbs out of its folder.
pub fn capture() -> Vec<u8> {
    let request =
        |uri: &str| format!("GET {uri} HTTP/1.1\r\nHost: shop.example\r\nUser-Agent: Mozilla/5.0 (X11; Linux)\r\n\r\n");
    let response = |body: &str| format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len());
    let pages = [
        ("/help/contact-admin", "Write to the admin if you lose your password."),
        ("/news?tag=admin", "Our admin has moved the shop to a new server."),
        ("/basket", "Your basket is empty."),
        ("/admin/export?file=../../etc/passwd", "root:x:0:0:root:/root:/bin/sh"),
        ("/jobs/sysadmin", "We are looking for a second admin."),
    ];
    let texts: Vec<String> = pages.into_iter().flat_map(|(uri, body)| [request(uri), response(body)]).collect();
    let segments: Vec<(bool, &[u8])> = texts.iter().map(|text| (text.starts_with("GET"), text.as_bytes())).collect();
    Recorder::default()
        .udp(53, b"\x12\x34\x01\x00\x00\x01\x00\x00\x00\x00\x00\x00\x04shop\x07example\x00\x00\x01\x00\x01")
        .tcp(80, &segments)
        .tcp(2323, &[(true, b"login as user admin\r\n"), (false, b"denied\r\n")])
        .tcp(7000, &[(true, b"admin: the backup is done\r\n")])
        .finish()
}
