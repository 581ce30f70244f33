//! Hit testing, touch dispatch and velocity tracking for rendernode.
