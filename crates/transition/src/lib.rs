//! Scenes and interruptible, seekable transitions for rendernode.
