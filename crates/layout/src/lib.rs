//! Frame, linear, relative and constraint layout for rendernode.
