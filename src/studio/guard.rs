//! Who may talk to the studio. Any page in the user's browser can send requests to a local port.

use std::{net::SocketAddr, sync::Arc};

use axum::{
    extract::{Request, State},
    http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use subtle::ConstantTimeEq;

use super::{App, failure::Failure};
use crate::{heightmap::MAX_BYTES, jobs::work::uploads};

const TOKEN_HEADER: &str = "x-simterra-token";
pub(super) const UPLOAD_ROUTE: &str = "/api/upload";
/// Any request but an upload. Saved work, with all its undo steps, is the largest: a recipe's limit of points takes up to
/// 12 MB, and the steps may hold several such recipes.
pub(super) const MOST_REQUEST_BYTES: usize = 64 << 20;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const REPLY_HEADERS: [(&str, &str); 7] = [
    ("content-security-policy", POLICY),
    ("x-frame-options", "DENY"),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "no-referrer"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub(super) struct Guard {
    host: String,
    token: String,
}

impl Guard {
    pub(super) fn new(address: SocketAddr) -> Self {
        // A browser leaves the port out when it is HTTP's own.
        let host =
            if address.port() == 80 { address.ip().to_string() } else { address.to_string() };
        // This generator is a cryptographic one, seeded by the system.
        Self { host, token: format!("{:032x}", rand::random::<u128>()) }
    }

    /// A fragment is never sent to a server, nor passed on as a referrer.
    pub(super) fn url(&self) -> String {
        format!("http://{}/#token={}", self.host, self.token)
    }

    fn admit(&self, path: &str, headers: &HeaderMap) -> Result<(), Failure> {
        let refuse = |status, message: &str| Err(Failure::new(status, message));
        // Another name for this address is how a foreign page would pass for ours.
        if !headers.get_all(header::HOST).iter().eq([&self.host]) {
            return refuse(
                StatusCode::FORBIDDEN,
                "Open the studio at the address that it printed.",
            );
        }
        let own_origin = format!("http://{}", self.host);
        if headers.get_all(header::ORIGIN).iter().any(|origin| *origin != own_origin) {
            return refuse(StatusCode::FORBIDDEN, "Other sites may not use the studio.");
        }
        let token = headers.get(TOKEN_HEADER).map_or(&[][..], HeaderValue::as_bytes);
        if path.starts_with("/api") && !bool::from(token.ct_eq(self.token.as_bytes())) {
            return refuse(
                StatusCode::UNAUTHORIZED,
                "This page belongs to another run of simterra.",
            );
        }
        let length = headers.get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok());
        match length.and_then(|length| length.parse::<u64>().ok()).unwrap_or(0) {
            length if path == UPLOAD_ROUTE => check_upload(length),
            length if length > MOST_REQUEST_BYTES as u64 => {
                refuse(StatusCode::PAYLOAD_TOO_LARGE, "That is more than the studio takes at once.")
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn check_upload(bytes: u64) -> Result<(), Failure> {
    if bytes > MAX_BYTES {
        return Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, &uploads::too_large()));
    }
    Ok(())
}

/// Runs before every route, and before any of the request's body is read.
pub(super) async fn check(State(app): State<Arc<App>>, request: Request, next: Next) -> Response {
    let mut response = match app.guard.admit(request.uri().path(), request.headers()) {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    for (name, value) in REPLY_HEADERS {
        response
            .headers_mut()
            .insert(HeaderName::from_static(name), HeaderValue::from_static(value));
    }
    response
}
