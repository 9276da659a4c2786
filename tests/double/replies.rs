//! Carrying out a call, and picking the recorded reply to it.

use std::{collections::BTreeSet, fs, sync::LazyLock};

use quick_xml::escape::escape;
use serde_json::Value;

use super::{Call, State};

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

/// A program under Wine sees this computer's files on drive Z.
fn local(path: &str) -> String {
    path.strip_prefix("Z:")
        .filter(|_| cfg!(unix))
        .map_or(path.into(), |rest| rest.replace('\\', "/"))
}

pub(super) fn carry_out(call: &Call, state: &mut State) -> String {
    let Some(case) =
        first_case(call).filter(|_| !state.missing_methods.contains(&call.method.as_str()))
    else {
        return recorded("unknown method", &[("admin_nothing", &call.method)]);
    };
    let form: BTreeSet<_> = case["parameters"].as_object().unwrap().keys().collect();
    if form != call.members.keys().collect()
        || call.members.get("noassets").is_some_and(|value| value != "true")
    {
        return recorded("wrong password", &[("wrong password", "this is not the recorded form")]);
    }
    if call.members["password"] != state.password {
        return recorded("wrong password", &[]);
    }
    if let Some(line) = call.members.get("command").filter(|_| !state.ignores_the_console) {
        state.regions.iter_mut().for_each(|region| region.obey(line));
    }
    let Some(name) = call.members.get("region_name") else { return success(call) };
    let Some(region) = state.regions.iter_mut().find(|region| region.name == *name) else {
        return recorded("save, unknown region", &[("Nowhere", name)]);
    };
    let path = call.members.get("filename").map(|path| local(path)).unwrap_or_default();
    match call.method.as_str() {
        // OpenSim says success even where it could not write.
        "admin_save_heightmap" => drop(fs::write(path, &region.terrain)),
        "admin_save_oar" => drop(fs::write(path, region.archive())),
        "admin_load_heightmap" => match fs::read(&path) {
            Ok(terrain) if terrain.len() == region.terrain.len() && path.ends_with(".r32") => {
                region.terrain = terrain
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
