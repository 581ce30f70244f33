//! Fonts, shaping and measuring for rendernode.
