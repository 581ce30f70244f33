//! A winit window with a paced render thread for rendernode.
