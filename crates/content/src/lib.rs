//! Drawables, images and labels for rendernode.
