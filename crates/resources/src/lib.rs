//! Loads Android res folders into rendernode.
