//! A running studio, and a bare HTTP client that can also send what no browser would.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
    time::Duration,
};

use serde_json::{Value, json};
use simterra::Heightmap;

use crate::support::Desk;

pub(super) struct Studio {
    pub(super) process: Child,
    pub(super) host: String,
    pub(super) token: String,
}

pub(super) struct Reply {
    pub(super) status: u16,
    head: String,
    pub(super) body: Vec<u8>,
}

/// Work with these parts of a place and of a design. Any other key is one of its settings.
pub(super) fn work(preset: &str, seed: u64, parts: Value) -> Value {
    let mut work = json!({ "place": {}, "design": { "preset": preset, "seed": seed.to_string() } });
    for (name, value) in parts.as_object().unwrap().clone() {
        match name.as_str() {
            "size" | "water" | "builds" | "neighbours" | "estate" | "at" => {
                work["place"][name] = value
            }
            "seed" | "opened" | "source" | "pads" | "edits" | "takesPresetsClimate" => {
                work["design"][name] = value
            }
            _ => work["design"]["settings"][name] = value,
        }
    }
    work
}

pub(super) fn program(desk: &Desk) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_simterra"));
    command.current_dir(desk.path("")).stdin(Stdio::null()).stdout(Stdio::piped());
    command
}

impl Studio {
    /// It keeps its work in the desk's `studio` folder.
    pub(super) fn start(desk: &Desk) -> Self {
        Self::start_with(desk, &["--port", "0"])
    }

    pub(super) fn start_with(desk: &Desk, arguments: &[&str]) -> Self {
        let usual = ["studio", "--no-open", "--json", "--dir", "studio"];
        let mut process = program(desk).args(usual).args(arguments).spawn().unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let url = serde_json::from_str::<Value>(&line).unwrap()["url"].as_str().unwrap().to_owned();
        let (host, token) = url.strip_prefix("http://").unwrap().split_once("/#token=").unwrap();
        Self { process, host: host.into(), token: token.into() }
    }

    /// `changes` override the headers that the page would send, and an empty one leaves its header out.
    fn begin(&self, request: &str, changes: &[(&str, &str)], body: &[u8]) -> TcpStream {
        let length = body.len().to_string();
        let usual = [
            ("Host", self.host.as_str()),
            ("X-Simterra-Token", &self.token),
            ("Content-Type", "application/json"),
            ("Content-Length", &length),
            ("Connection", "close"),
        ];
        let kept = usual.iter().filter(|(name, _)| changes.iter().all(|change| change.0 != *name));
        let headers = kept.chain(changes).filter(|(_, value)| !value.is_empty());
        let headers: String = headers.map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        // A refusal may close the connection before all is sent, and reset it after the reply.
        let _ = stream
            .write_all(&[format!("{request} HTTP/1.1\r\n{headers}\r\n").as_bytes(), body].concat());
        stream
    }

    pub(super) fn post_without_waiting(&self, route: &str, body: &Value) -> TcpStream {
        self.begin(&format!("POST /api/{route}"), &[], body.to_string().as_bytes())
    }

    /// The `changes` are as for [`Self::begin`].
    pub(super) fn send(&self, request: &str, changes: &[(&str, &str)], body: &[u8]) -> Reply {
        let mut bytes = Vec::new();
        let _ = self.begin(request, changes, body).read_to_end(&mut bytes);
        let end = bytes.windows(4).position(|four| four == b"\r\n\r\n").expect("a reply");
        let head = String::from_utf8(bytes[..end].into()).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body: bytes.split_off(end + 4) }
    }

    #[track_caller]
    pub(super) fn get(&self, route: &str) -> Value {
        self.post(route, Value::Null).json()
    }

    #[track_caller]
    pub(super) fn act(&self, work: &Value, action: Value) -> Value {
        self.post("act", json!({ "work": work, "action": action })).json()["work"].take()
    }

    /// Work in which this file has just been opened.
    pub(super) fn open(&self, name: &str, content: impl AsRef<[u8]>) -> Value {
        let opened = json!({ "file": self.upload(name, content) });
        self.act(
            &work("island", 1, json!({})),
            json!({ "kind": "openFile", "opened": opened, "keepsPlace": false }),
        )
    }

    #[track_caller]
    pub(super) fn heights(&self, work: &Value) -> Heightmap {
        self.land(json!({ "work": work })).1
    }

    pub(super) fn post(&self, route: &str, body: Value) -> Reply {
        self.send(&format!("POST /api/{route}"), &[], body.to_string().as_bytes())
    }

    pub(super) fn upload(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let name: String = name.bytes().map(|byte| format!("%{byte:02x}")).collect();
        let reply = self.send(&format!("POST /api/upload?name={name}"), &[], content.as_ref());
        reply.json().as_str().unwrap().into()
    }

    #[track_caller]
    pub(super) fn land(&self, request: Value) -> (Value, Heightmap) {
        let (about, floats) = self.post("land", request).floats();
        let [columns, rows] =
            ["columns", "rows"].map(|name| about[name].as_u64().unwrap() as usize);
        let count = |number: &Value| number.as_u64().unwrap_or(0) as usize;
        let sheets = about["dressing"]["sheets"].as_array().into_iter().flatten();
        let corners: usize = sheets.map(|sheet| count(&sheet["corners"])).sum();
        let floats = &floats[12 * count(&about["models"]) + 8 * corners..];
        assert_eq!(floats.len(), columns * rows);
        (about, Heightmap::from_fn(columns, rows, |x, y| floats[y * columns + x]).unwrap())
    }

    #[track_caller]
    pub(super) fn download(&self, work: &Value, kind: impl Into<Value>) -> Vec<u8> {
        self.post("download", json!({ "work": work, "kind": kind.into() })).ok()
    }
}

impl Drop for Studio {
    fn drop(&mut self) {
        // It may have quit by itself.
        let _ = self.process.kill();
        self.process.wait().unwrap();
    }
}

impl Reply {
    pub(super) fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    pub(super) fn has_cors_headers(&self) -> bool {
        self.head.contains("access-control-")
    }

    #[track_caller]
    pub(super) fn ok(self) -> Vec<u8> {
        assert_eq!(self.status, 200, "{}", String::from_utf8_lossy(&self.body));
        self.body
    }

    #[track_caller]
    pub(super) fn json(self) -> Value {
        serde_json::from_slice(&self.ok()).unwrap()
    }

    /// The JSON and the heights that follow it.
    #[track_caller]
    pub(super) fn floats(self) -> (Value, Vec<f32>) {
        let bytes = self.ok();
        let (length, rest) = bytes.split_first_chunk().unwrap();
        let (about, floats) = rest.split_at(u32::from_le_bytes(*length) as usize);
        (
            serde_json::from_slice(about).unwrap(),
            floats.as_chunks().0.iter().copied().map(f32::from_ne_bytes).collect(),
        )
    }

    /// The message of a refusal, which must be fit for the page.
    #[track_caller]
    pub(super) fn refusal(self) -> String {
        let message = serde_json::from_slice::<Value>(&self.body).unwrap()["error"]
            .as_str()
            .unwrap()
            .to_owned();
        assert!((400..500).contains(&self.status), "{}: {message}", self.status);
        let ours = message.replace("save oar --noassets", "");
        assert!(
            !ours.contains("--")
                && !ours.contains("\"simterra ")
                && !message.contains("studio/files"),
            "{message}"
        );
        message
    }
}
