//! Tests of the resource loader, through its public API.

mod animations;
mod constraint_cases;
mod drawables;
mod files;
mod limits;
mod mutations;
mod support;
mod transitions;
mod values;
mod views;
mod widgets;
