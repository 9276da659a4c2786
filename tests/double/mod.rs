//! A stand-in for OpenSim 0.9.2.2: its folder, and its remote administration. It answers with recorded replies,
//! has the faults that were seen in it, and keeps each region's terrain, water and textures.

mod regions;
mod replies;

use std::{
    collections::HashMap,
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    path::Path,
    sync::{Arc, Mutex, MutexGuard},
    thread,
    time::Duration,
};

use roxmltree::Node;

pub(crate) use regions::Region;

/// OpenSim keeps a connection open this long after its reply.
const LINGER: Duration = Duration::from_secs(2);
pub(crate) const PASSWORD: &str = "s3cret&<#word";

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Mishap {
    /// The connection closes, and the call is not carried out.
    DropBefore,
    /// The call is carried out, and half of its reply is sent.
    DropAfter,
    /// No reply comes.
    Hang,
    /// It says success, and does nothing.
    Lie,
    /// It waits until [`State::is_paused`] is cleared.
    Pause,
    /// These bytes are the whole reply.
    Say(String),
}

#[derive(Debug, Clone)]
pub(crate) struct Call {
    pub(crate) method: String,
    pub(crate) members: HashMap<String, String>,
}

#[derive(Default)]
pub(crate) struct State {
    pub(crate) regions: Vec<Region>,
    pub(crate) password: String,
    pub(crate) missing_methods: Vec<&'static str>,
    /// As before 0.7.4.
    pub(crate) ignores_the_console: bool,
    pub(crate) calls: Vec<Call>,
    /// Each befalls the calls whose numbers are in its range.
    pub(crate) mishaps: Vec<(std::ops::Range<usize>, Mishap)>,
    pub(crate) is_paused: bool,
}

#[derive(Clone)]
pub(crate) struct Double {
    pub(crate) port: u16,
    state: Arc<Mutex<State>>,
}

impl Double {
    /// Port 0 is any that is free.
    pub(crate) fn start(port: u16, regions: Vec<Region>) -> Self {
        let listener = TcpListener::bind(("127.0.0.1", port)).unwrap();
        let state = State { regions, password: PASSWORD.into(), ..State::default() };
        let double = Self {
            port: listener.local_addr().unwrap().port(),
            state: Arc::new(Mutex::new(state)),
        };
        let server = double.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let server = server.clone();
                thread::spawn(move || server.answer(stream));
            }
        });
        double
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    /// The section that turns remote administration on, as an owner would have it.
    pub(crate) fn settings(&self) -> String {
        format!(
            "[RemoteAdmin]\nenabled = true\nport = {}\naccess_password = \"{PASSWORD}\" ; mine\n",
            self.port
        )
    }

    /// Writes OpenSim's folder, with remote administration on.
    pub(crate) fn install(&self, folder: &Path) {
        fs::create_dir_all(folder.join("bin/Regions")).unwrap();
        let network = format!("[Network]\nhttp_listener_port = {}\n", self.port);
        fs::write(folder.join("bin/OpenSim.ini"), network + &self.settings()).unwrap();
        let sections: String = self.state().regions.iter().map(Region::section).collect();
        fs::write(folder.join("bin/Regions/Regions.ini"), sections).unwrap();
    }

    fn answer(&self, mut stream: TcpStream) -> Option<()> {
        let call = read_call(&stream)?;
        let mishap = {
            let mut state = self.state();
            let number = state.calls.len();
            state.calls.push(call.clone());
            let mishap = state
                .mishaps
                .iter()
                .find(|(range, _)| range.contains(&number))
                .map(|(_, mishap)| mishap.clone());
            state.is_paused |= mishap == Some(Mishap::Pause);
            mishap
        };
        while mishap == Some(Mishap::Pause) && self.state().is_paused {
            thread::sleep(Duration::from_millis(5));
        }
        let reply = match &mishap {
            Some(Mishap::DropBefore) => return None,
            Some(Mishap::Hang) => return stream.read(&mut [0]).ok().map(drop),
            Some(Mishap::Say(reply)) => reply.clone(),
            Some(Mishap::Lie) => replies::success(&call),
            _ => replies::carry_out(&call, &mut self.state()),
        };
        if mishap == Some(Mishap::DropAfter) {
            return stream.write_all(&reply.as_bytes()[..reply.len() - 40]).ok();
        }
        stream.write_all(reply.as_bytes()).ok()?;
        thread::sleep(LINGER);
        Some(())
    }
}

fn only<'a, 'x>(node: Node<'a, 'x>, path: &str) -> Option<Node<'a, 'x>> {
    path.split('/')
        .try_fold(node, |node, tag| node.children().find(|child| child.has_tag_name(tag)))
}

/// `None` for anything but a POST of one struct of strings.
fn read_call(stream: &TcpStream) -> Option<Call> {
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let head: Vec<String> = lines.map(|line| line.to_lowercase()).collect();
    let length =
        head.iter().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok())?;
    (head[0] == "post / http/1.1" && head.contains(&"content-type: text/xml".into()))
        .then_some(())?;
    let mut body = vec![0; length];
    reader.read_exact(&mut body).ok()?;
    let document = roxmltree::Document::parse(str::from_utf8(&body).ok()?).ok()?;
    let member = |node| {
        let [name, value] = ["name", "value/string"]
            .map(|path| Some(only(node, path)?.text().unwrap_or_default().to_owned()));
        name.zip(value)
    };
    Some(Call {
        method: only(document.root(), "methodCall/methodName")?.text()?.into(),
        members: only(document.root(), "methodCall/params/param/value/struct")?
            .children()
            .map(member)
            .collect::<Option<_>>()?,
    })
}
