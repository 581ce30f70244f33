//! Curves, springs, property animators, tweens and frame animations for rendernode.
