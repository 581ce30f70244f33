//! The render-node tree of rendernode: staged properties, display lists and atomic commits.
