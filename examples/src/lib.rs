//! Examples of rendernode.
