//! Numbers as JSON.

use serde_json::Value;

/// As JSON with the digits of the `f32`, not those of the `f64` nearest to it.
pub(crate) fn number(value: f32) -> Value {
    value.to_string().parse().unwrap_or(Value::Null)
}
