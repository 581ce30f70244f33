//! Tests of the resource loader, through its public API.

mod animations;
mod behaviours;
mod configurations;
mod constraint_cases;
mod container_cases;
mod drawables;
mod files;
mod limits;
mod motion_layouts;
mod motion_scenes;
mod moving_layouts;
mod mutations;
mod placement;
mod stage;
mod support;
mod transitions;
mod values;
mod vectors;
mod views;
mod widgets;
