//! Carrying out a call, and picking the recorded reply to it.

use std::{collections::BTreeSet, fs, sync::LazyLock};

use quick_xml::escape::escape;
use serde_json::Value;

use super::{Call, State, Version, console::local};

static RECORDED: LazyLock<Vec<Value>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../fixtures/opensim/remote-admin.json")).unwrap()
});

/// The reply of the first case whose name begins so, with the words that differ in this call.
fn recorded(case: &str, changes: &[(&str, &str)]) -> String {
    let found =
        RECORDED.iter().find(|found| found["case"].as_str().unwrap().starts_with(case)).unwrap();
    let body = found["body"].as_str().unwrap().to_owned();
    let body = changes.iter().fold(body, |body, &(old, new)| body.replace(old, &escape(new)));
    let line = |line: &Value| match line.as_str().unwrap() {
        line if line.starts_with("Content-Length") => format!("Content-Length: {}\r\n", body.len()),
        line => format!("{line}\r\n"),
    };
    format!("{}\r\n{body}", found["head"].as_array().unwrap().iter().map(line).collect::<String>())
}

fn first_case(call: &Call) -> Option<&'static Value> {
    RECORDED.iter().find(|case| case["method"] == call.method)
}

pub(super) fn success(call: &Call) -> String {
    recorded(first_case(call).unwrap()["case"].as_str().unwrap(), &[])
}

/// `/simstatus/` and `/monitorstats/UUID`.
pub(super) fn page(path: &str, state: &State) -> String {
    let is_a_region = |uuid| state.regions.iter().any(|region| region.uuid == uuid);
    let body = match path.split_once('/') {
        _ if state.is_starting => None,
        Some(("simstatus", "")) => Some("OK".to_owned()),
        Some(("monitorstats", uuid)) if is_a_region(uuid) && !state.hides_its_frames => {
            let age = state.frames.last_end.elapsed().as_millis();
            Some(format!("<data><LastFrameTimeMonitor>{age}</LastFrameTimeMonitor></data>"))
        }
        _ => None,
    };
    let (status, body) = body.map_or(("404 NotFound", String::new()), |body| ("200 OK", body));
    format!(
        "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
        body.len()
    )
}

pub(super) fn carry_out(call: &Call, state: &mut State) -> String {
    let method = call.method.as_str();
    let is_offered =
        state.version.methods().contains(&method) && !state.missing_methods.contains(&method);
    let Some(case) = first_case(call).filter(|_| is_offered) else {
        return recorded("unknown method", &[("admin_nothing", &call.method)]);
    };
    let form: BTreeSet<_> = case["parameters"].as_object().unwrap().keys().collect();
    if form != call.members.keys().collect()
        || call.members.get("noassets").is_some_and(|value| value != "true")
    {
        return recorded("wrong password", &[("wrong password", "this is not the recorded form")]);
    }
    if call.members["password"].is_empty() {
        return recorded("wrong password", &[("wrong password", "parameter password is empty")]);
    }
    if !state.password.is_empty() && call.members["password"] != state.password {
        return recorded("wrong password", &[]);
    }
    if let Some(line) = call.members.get("command") {
        state.type_in(line);
    }
    let Some(name) = call.members.get("region_name") else { return success(call) };
    let found = state.regions.iter_mut().find(|region| region.name == *name);
    let Some(region) = found.filter(|_| !state.is_starting) else {
        return recorded("save, unknown region", &[("Nowhere", name)]);
    };
    let path = call.members.get("filename").map(|path| local(path)).unwrap_or_default();
    match method {
        // OpenSim says success even where it could not write.
        "admin_save_heightmap" => drop(fs::write(path, &region.terrain)),
        "admin_save_oar" if state.version != Version::V0_9 => {
            return recorded(
                "wrong password",
                &[("wrong password", "Specified cast is not valid.")],
            );
        }
        "admin_save_oar" => drop(fs::write(path, region.archive(state.version))),
        "admin_load_heightmap" => match fs::read(&path) {
            Ok(terrain) if terrain.len() == region.terrain.len() && path.ends_with(".r32") => {
                region.terrain = state.version.holding(&terrain)
            }
            Ok(_) => {
                return recorded(
                    "load, file too large",
                    &[("256 x 256", &format!("{0} x {0}", region.size))],
                );
            }
            Err(_) => return recorded("load, missing file", &[("/srv/terrains/none.r32", &path)]),
        },
        _ => {}
    }
    success(call)
}
