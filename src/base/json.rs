//! Numbers as JSON.

use serde_json::Value;

/// As JSON with the digits of the `f32`, not those of the `f64` nearest to it.
pub(crate) fn number(value: f32) -> Value {
    value.to_string().parse().unwrap_or(Value::Null)
}

/// A time as JavaScript counts it: milliseconds since 1970.
#[cfg(feature = "sim")]
pub(crate) fn milliseconds(time: std::time::SystemTime) -> u64 {
    time.duration_since(std::time::UNIX_EPOCH).unwrap_or_default().as_millis() as u64
}
