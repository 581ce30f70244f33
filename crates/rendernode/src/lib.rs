//! A GPU render-node compositor with Android's animation and transition model.
