//! The pages. Each builds itself in a node of the panel's size, and returns what answers its events.

mod busy;
mod detail;
mod dialog;
mod explode;
mod flip;
mod frames;
mod header;
mod hits;
mod keyframes;
mod list;
mod million;
mod sheet;
mod swap;
mod swarm;

use rendernode::Result;
use rendernode::prelude::*;

use crate::tour::Step;

pub(crate) const PANEL: Size = Size::new(600.0, 420.0);

pub(crate) type Handler = Box<dyn FnMut(&mut Stage, Event) -> Result<()>>;

pub(crate) struct Page {
    /// What the command line calls it.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) hint: &'static str,
    pub(crate) build: fn(&mut Stage, NodeId) -> Result<Handler>,
    /// What a recording does on it.
    pub(crate) tour: &'static [Step],
    pub(crate) shows_graph: bool,
}

pub(crate) static PAGES: [Page; 14] = [
    swap::PAGE,
    detail::PAGE,
    dialog::PAGE,
    list::PAGE,
    million::PAGE,
    header::PAGE,
    explode::PAGE,
    keyframes::PAGE,
    sheet::PAGE,
    flip::PAGE,
    hits::PAGE,
    frames::PAGE,
    busy::PAGE,
    swarm::PAGE,
];
