//! The studio's server, driven over HTTP as its page drives it.

mod client;
mod dressing;
mod edits;
mod files;
mod growing;
mod guard;
mod help;
mod land;
mod place;
mod saved;
mod sim;
mod starting;
mod surveys;
