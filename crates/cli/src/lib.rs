//! The rendernode program: play, render, trace and check Android res folders.
