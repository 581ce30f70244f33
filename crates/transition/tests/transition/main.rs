//! Tests of the transition crate through its public API, on bare nodes.

mod android;
mod cost;
mod effects;
mod interruption;
mod matching;
mod random;
mod render_thread;
mod scenes;
mod seeking;
mod support;
