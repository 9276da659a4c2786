//! Figures about a terrain, and findings about a file.

mod figures;
mod findings;
mod inspect;
pub(crate) mod mend;
mod rise;
pub(crate) mod waters;

pub(crate) use figures::landing_point_clear_of;
pub use figures::{Figures, landing_point};
pub use findings::{Finding, Repair};
pub(crate) use inspect::inspect_framed;
pub use inspect::{Inspection, Measured, inspect};
pub(crate) use rise::Rise;
