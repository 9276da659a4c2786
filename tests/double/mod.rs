//! A stand-in for OpenSim: its folder, its remote administration and its status pages. It answers with recorded
//! replies, and has the habits that were seen in the real 0.9.3.0, 0.8.1 and 0.7.6.1.

mod console;
mod regions;
mod replies;
mod version;

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    path::Path,
    sync::{Arc, Mutex, MutexGuard},
    thread,
    time::{Duration, Instant},
};

use roxmltree::Node;

pub(crate) use regions::*;
pub(crate) use version::Version;

/// OpenSim keeps a connection open this long after its reply.
const LINGER: Duration = Duration::from_secs(2);
/// What its settings say of storing terrain: at once, so that few tests have to wait.
const QUICK_PACE: &str = "[Startup]\nUpdateTerrainEveryNFrames = 1\nFrameTime = 0.001\n";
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

impl Call {
    /// The method without its `admin_`, or the first two words of a console line.
    pub(crate) fn name(&self) -> String {
        match self.members.get("command") {
            Some(line) => line.split(' ').take(2).collect::<Vec<_>>().join(" "),
            None => self.method.replace("admin_", ""),
        }
    }
}

/// Terrain is stored only at every so many frames, and not at shutdown.
pub(crate) struct Frames {
    pub(crate) length: Duration,
    pub(crate) between_stores: u64,
    /// No more frames end.
    pub(crate) are_stalled: bool,
    count: u64,
    last_end: Instant,
}

impl Default for Frames {
    fn default() -> Self {
        let (length, last_end) = (Duration::from_millis(1), Instant::now());
        Self { length, between_stores: 1, are_stalled: false, count: 0, last_end }
    }
}

#[derive(Default)]
pub(crate) struct State {
    pub(crate) version: Version,
    pub(crate) frames: Frames,
    /// Each region's terrain, as its database holds it.
    stored: Vec<Vec<u8>>,
    /// The same for its loaded objects, which are stored only by `backup`, and deleted at once.
    stored_objects: HashMap<usize, BTreeMap<String, String>>,
    pub(crate) assets: BTreeSet<String>,
    /// The region that the console's prompt shows. `None` is the root.
    pub(crate) selected: Option<usize>,
    pub(crate) is_starting: bool,
    /// As by DreamGrid's Smart Start: it accepts a connection, and never answers.
    pub(crate) is_frozen: bool,
    /// As with `[Monitoring] Enabled = false`.
    pub(crate) hides_its_frames: bool,
    /// Pauses at the call of this name, after letting so many pass.
    pub(crate) pause_at: Option<(String, usize)>,
    pub(crate) regions: Vec<Region>,
    pub(crate) password: String,
    pub(crate) missing_methods: Vec<&'static str>,
    /// Console lines that begin with one of these do nothing.
    pub(crate) ignored_lines: Vec<&'static str>,
    pub(crate) calls: Vec<Call>,
    /// Each befalls the calls whose numbers are in its range.
    pub(crate) mishaps: Vec<(std::ops::Range<usize>, Mishap)>,
    pub(crate) is_paused: bool,
}

impl State {
    /// Runs the frames that have passed since the last look.
    fn catch_up(&mut self) {
        let frames = &mut self.frames;
        let passed = frames.last_end.elapsed().div_duration_f64(frames.length) as u32;
        if frames.are_stalled {
            return;
        }
        let stores_before = frames.count / frames.between_stores;
        frames.count += u64::from(passed);
        frames.last_end += frames.length * passed;
        if frames.count / frames.between_stores > stores_before {
            self.stored = self.regions.iter().map(|region| region.terrain.clone()).collect();
        }
    }

    /// What was not stored yet is lost.
    pub(crate) fn restart(&mut self) {
        for (region, stored) in self.regions.iter_mut().zip(&self.stored) {
            region.terrain = stored.clone();
        }
        for (index, region) in self.regions.iter_mut().enumerate() {
            region.objects = self.stored_objects.get(&index).cloned().unwrap_or_default();
        }
        (self.selected, self.frames.count) = (None, 0);
    }

    fn mishap_of(&mut self, call: &Call) -> Option<Mishap> {
        let number = self.calls.len();
        self.calls.push(call.clone());
        match &mut self.pause_at {
            Some((name, 0)) if *name == call.name() => {
                return self.pause_at.take().map(|_| Mishap::Pause);
            }
            Some((name, to_pass)) if *name == call.name() => *to_pass -= 1,
            _ => {}
        }
        self.mishaps
            .iter()
            .find(|(range, _)| range.contains(&number))
            .map(|(_, mishap)| mishap.clone())
    }
}

#[derive(Clone)]
pub(crate) struct Double {
    pub(crate) port: u16,
    state: Arc<Mutex<State>>,
}

impl Double {
    /// Port 0 is any that is free.
    pub(crate) fn start(port: u16, regions: Vec<Region>) -> Self {
        let stored = regions.iter().map(|region| region.terrain.clone()).collect();
        let state = State { regions, stored, password: PASSWORD.into(), ..State::default() };
        let mut double = Self { port, state: Arc::new(Mutex::new(state)) };
        double.port = double.listen(port).unwrap();
        double
    }

    fn listen(&self, port: u16) -> std::io::Result<u16> {
        let (listener, server) = (TcpListener::bind(("127.0.0.1", port))?, self.clone());
        let port = listener.local_addr()?.port();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let server = server.clone();
                thread::spawn(move || server.answer(stream));
            }
        });
        Ok(port)
    }

    /// Takes up the file that `sim setup` wrote, or says why OpenSim would not start with it.
    pub(crate) fn start_with(&self, settings: &str) -> Result<(), String> {
        let value = |key: &str| {
            settings.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = ")).unwrap()
        };
        let enabled: Vec<&str> = value("enabled_methods").split('|').collect();
        let mut state = self.state();
        let offered = state.version.methods();
        if let Some(unknown) = enabled.iter().find(|name| !offered.contains(name)) {
            return Err(format!("KeyNotFoundException: {unknown}"));
        }
        match value("port").parse().unwrap() {
            0 => {}
            port => drop(self.listen(port).map_err(|error| error.to_string())?),
        }
        state.missing_methods =
            offered.into_iter().filter(|name| !enabled.contains(name)).collect();
        state.password = value("access_password").into();
        Ok(())
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        let mut state = self.state.lock().unwrap();
        state.catch_up();
        state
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
        fs::write(folder.join("bin/OpenSimDefaults.ini"), QUICK_PACE).unwrap();
        let plugin = folder.join("bin/OpenSim.ApplicationPlugins.RemoteController.dll");
        fs::write(plugin, self.state().version.plugin()).unwrap();
        let sections: String = self.state().regions.iter().map(Region::section).collect();
        fs::write(folder.join("bin/Regions/Regions.ini"), sections).unwrap();
    }

    /// As at OpenSim's start: each region of a file that was added to its `folder` begins to run, on bare ground.
    pub(crate) fn start_added_regions(&self, folder: &Path) {
        let mut state = self.state();
        for file in folder.join("bin/Regions").read_dir().unwrap() {
            for section in fs::read_to_string(file.unwrap().path()).unwrap().split("\n[").skip(1) {
                let value = |key: &str| {
                    section
                        .lines()
                        .find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "))
                        .unwrap()
                };
                let (x, y) = value("Location").split_once(',').unwrap();
                let (at, size) =
                    ([x, y].map(|units| units.parse().unwrap()), value("SizeX").parse().unwrap());
                if state.regions.iter().all(|region| region.at != at) {
                    let new = Region::new(section.split(']').next().unwrap(), at, size);
                    let (terrain, uuid) = (vec![0; 4 * size * size], value("RegionUUID").into());
                    state.regions.push(Region { terrain, uuid, water: 20.0, ..new });
                }
            }
        }
    }

    fn answer(&self, mut stream: TcpStream) -> Option<()> {
        let mut reader = BufReader::new(&stream);
        let lines =
            reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        let head: Vec<String> = lines.map(|line| line.to_lowercase()).collect();
        if self.state().is_frozen {
            return reader.read_to_end(&mut Vec::new()).ok().map(drop);
        }
        if let Some(path) = head.first()?.strip_prefix("get /") {
            let page = replies::page(path.split(' ').next()?, &self.state());
            return stream.write_all(page.as_bytes()).ok();
        }
        let call = read_call(&head, reader)?;
        let mishap = {
            let mut state = self.state();
            let mishap = state.mishap_of(&call);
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
fn read_call(head: &[String], mut reader: impl Read) -> Option<Call> {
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
