//! The pages on which a simulator tells how it is doing. They are on its main port, and need no password.

use std::time::Duration;

use super::http::agent;

/// These pages are answered at once, or by a simulator that is in trouble.
const WAIT: Duration = Duration::from_secs(2);
/// A region's page of figures is under 2 kB.
const LARGEST_PAGE: u64 = 1 << 16;
/// OpenSim takes the age between two clocks, one of which starts again at this many milliseconds.
const CLOCK_PERIOD: i64 = 1 << 30;

/// The status and the body.
fn get(port: u16, path: &str) -> Option<(u16, String)> {
    let mut reply = agent(WAIT).get(format!("http://127.0.0.1:{port}/{path}")).call().ok()?;
    let body = reply.body_mut().with_config().limit(LARGEST_PAGE).read_to_vec().ok()?;
    Some((reply.status().as_u16(), String::from_utf8_lossy(&body).into()))
}

/// OpenSim opens its port early, but adds this page only when all its regions are up.
pub(super) fn is_starting(port: u16) -> bool {
    get(port, "simstatus/").is_some_and(|(status, _)| status == 404)
}

/// The milliseconds since the region finished its latest frame. `None` if it does not tell.
pub(super) fn frame_age(port: u16, uuid: &str) -> Option<i64> {
    age_in(&get(port, &format!("monitorstats/{uuid}"))?.1)
}

fn age_in(page: &str) -> Option<i64> {
    let age: i32 = page.split_once("<LastFrameTimeMonitor>")?.1.split_once('<')?.0.parse().ok()?;
    // A frame that ends while the page is written gives an age just below zero.
    Some((i64::from(age) + CLOCK_PERIOD / 2).rem_euclid(CLOCK_PERIOD) - CLOCK_PERIOD / 2)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_frames_age_is_right_after_weeks_of_running_too() {
        for (told, age) in [(64, 64), ((1 << 30) + 64, 64), (i32::MIN + 64, 64), (-1, -1)] {
            let page = format!("<data><LastFrameTimeMonitor>{told}</LastFrameTimeMonitor></data>");
            assert_eq!(super::age_in(&page), Some(age));
        }
        assert_eq!(super::age_in("<html>404</html>"), None);
    }
}
