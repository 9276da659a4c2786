//! Calls to one simulator.

use std::{
    collections::HashMap,
    io::ErrorKind,
    net::{Ipv4Addr, TcpStream},
    sync::OnceLock,
    time::Duration,
};

use ureq::Timeout;

use super::{
    Fault, Method,
    access::Access,
    http::{CONNECTING, agent},
    pace::Pace,
    status,
    xmlrpc::{self, Reply},
};

/// How long a call may take, unless it is given more for a large region or an archive.
pub(super) const USUAL_WAIT: Duration = Duration::from_secs(20);
/// Real replies are under a kilobyte.
const LARGEST_REPLY: u64 = 1 << 16;
const LONGEST_QUOTATION: usize = 300;
/// A region that is awake answers well within this time. One that Smart Start has frozen never does.
const WAIT_FOR_A_SLEEPER: Duration = Duration::from_secs(2);

/// The line that brings the console's selection back, if it could be told.
pub(super) struct Selection(pub(super) Option<String>);

pub(super) struct Remote {
    pub(super) access: Access,
    /// The user's own limit on every call.
    pub(super) timeout: Option<Duration>,
    pub(super) pace: Pace,
    /// Its regions form megaregions.
    pub(super) combines_regions: bool,
    /// DreamGrid's Smart Start may have frozen it, or shut it down.
    pub(super) may_sleep: bool,
    /// What was selected on its console before we first selected anything.
    pub(super) owners_selection: OnceLock<Selection>,
}

impl Remote {
    pub(super) fn wait(&self, usual: Duration) -> Duration {
        self.timeout.unwrap_or(usual)
    }

    /// The reply's members.
    pub(super) fn call(
        &self,
        method: Method,
        members: &[(&str, &str)],
        usual_wait: Duration,
    ) -> Result<HashMap<String, String>, Fault> {
        self.access.allows(method)?;
        if self.may_sleep {
            self.check_answers()?;
        }
        self.post(method, members, self.wait(usual_wait)).map_err(|fault| self.explained(fault))
    }

    /// Any answer will do, even that it has no such method.
    pub(super) fn check_answers(&self) -> Result<(), Fault> {
        let wait = if self.may_sleep { WAIT_FOR_A_SLEEPER } else { self.wait(USUAL_WAIT) };
        match self.post(Method::Version, &[], wait) {
            Ok(_) | Err(Fault::MethodMissing(_)) => Ok(()),
            Err(Fault::Hung(_)) if self.may_sleep => Err(Fault::Asleep),
            Err(fault) => Err(self.explained(fault)),
        }
    }

    /// A simulator that is starting or asleep seems to have all sorts of other faults.
    fn explained(&self, fault: Fault) -> Fault {
        use Fault::*;
        match fault {
            NotRestarted(_) | NoSuchRegion(_) | MethodMissing(_)
                if status::is_starting(self.access.main_port) =>
            {
                Starting
            }
            // DreamGrid may since have given the port to another group.
            NotRunning(_) | NoSuchRegion(_) if self.may_sleep => Asleep,
            other => other,
        }
    }

    /// The reply is read by its length, as OpenSim keeps the connection open for 2 s more.
    fn post(
        &self,
        method: Method,
        members: &[(&str, &str)],
        wait: Duration,
    ) -> Result<HashMap<String, String>, Fault> {
        let access = &self.access;
        if let Some(file) = &access.bound_elsewhere_by {
            return Err(Fault::Elsewhere(file.clone()));
        }
        let members = [members, &[("password", access.password.as_str())]].concat();
        let body = agent(wait)
            .post(format!("http://127.0.0.1:{}/", access.port))
            .content_type("text/xml")
            .send(xmlrpc::request(method.name(), &members))
            .and_then(|mut reply| reply.body_mut().with_config().limit(LARGEST_REPLY).read_to_vec())
            .map_err(|error| self.fault_of(&error, wait))?;
        match xmlrpc::reply(&String::from_utf8_lossy(&body)) {
            Some(Reply::Done(members)) => Ok(members),
            Some(Reply::NoSuchMethod) => Err(Fault::MethodMissing(method.name())),
            Some(Reply::Refused(why)) => Err(self.refusal(&why, &members)),
            None => Err(Fault::Stranger(access.port)),
        }
    }

    fn fault_of(&self, error: &ureq::Error, wait: Duration) -> Fault {
        match error {
            ureq::Error::Timeout(Timeout::Connect) | ureq::Error::ConnectionFailed => {
                self.why_closed()
            }
            ureq::Error::Io(error) if error.kind() == ErrorKind::ConnectionRefused => {
                self.why_closed()
            }
            ureq::Error::Timeout(_) => Fault::Hung(wait.as_secs()),
            ureq::Error::Io(_) => Fault::Dropped,
            _ => Fault::Stranger(self.access.port),
        }
    }

    fn why_closed(&self) -> Fault {
        let Access { port, main_port, .. } = self.access;
        let is_running = port != main_port
            && TcpStream::connect_timeout(&(Ipv4Addr::LOCALHOST, main_port).into(), CONNECTING)
                .is_ok();
        if is_running { Fault::NotRestarted(port) } else { Fault::NotRunning(port) }
    }

    fn refusal(&self, why: &str, members: &[(&str, &str)]) -> Fault {
        let region =
            members.iter().find(|(name, _)| *name == "region_name").map(|(_, region)| *region);
        match region {
            _ if why == "wrong password" => Fault::WrongPassword(self.access.password_file.clone()),
            Some(region) if why.starts_with("Region ") && why.ends_with(" not found") => {
                Fault::NoSuchRegion(region.into())
            }
            _ => Fault::Refused(self.quotation(why)),
        }
    }

    /// The simulator's own words, fit to be shown.
    fn quotation(&self, text: &str) -> String {
        let text = text.replace(&self.access.password, "***");
        text.chars().filter(|letter| !letter.is_control()).take(LONGEST_QUOTATION).collect()
    }

    /// Checks that it answers. Old versions cannot tell which they are.
    pub(super) fn version(&self) -> Result<Option<String>, Fault> {
        match self.call(Method::Version, &[], USUAL_WAIT) {
            Ok(members) => Ok(members
                .get("version")
                .map(|text| self.quotation(text.trim_start_matches("Version: ")))),
            Err(Fault::MethodMissing(_)) => Ok(None),
            Err(Fault::MethodOff { .. }) => self.check_answers().map(|()| None),
            Err(fault) => Err(fault),
        }
    }
}
