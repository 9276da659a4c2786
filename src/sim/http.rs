//! Requests go to 127.0.0.1 alone, through no proxy, and follow no redirect.

use std::time::Duration;

use ureq::Agent;

/// A local port that listens accepts at once, while Windows takes 2 s to refuse one that does not.
pub(super) const CONNECTING: Duration = Duration::from_secs(1);

pub(super) fn agent(wait: Duration) -> Agent {
    Agent::config_builder()
        .proxy(None)
        .max_redirects(0)
        .http_status_as_error(false)
        .timeout_connect(Some(CONNECTING))
        .timeout_global(Some(wait.max(CONNECTING + Duration::from_millis(50))))
        .build()
        .into()
}
