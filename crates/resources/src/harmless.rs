//! The attributes that cannot change the picture, and so are dropped without a warning.

use crate::xml::Attribute;

/// Names without their package, apart by white space. One that ends in `*` is a prefix.
const ALWAYS: &str = "
    accessibility* contentDescription importantFor* labelFor screenReaderFocusable tooltipText
    autofill* tag onClick clickable longClickable contextClickable focusable* focusedByDefault
    nextFocus* nextClusterForward keyboardNavigationCluster descendantFocusability
    defaultFocusHighlightEnabled touchscreenBlocksFocus filterTouchesWhenObscured
    splitMotionEvents hapticFeedbackEnabled soundEffectsEnabled pointerIcon keepScreenOn
    saveEnabled freezesText ime* privateImeOptions selectAllOnFocus textIsSelectable digits
    linksClickable cursorVisible textCursorDrawable textSelectHandle* textColorHighlight
    isScrollContainer nestedScrollingEnabled overScrollMode smoothScrollbar scrollbar*  verticalScrollbarPosition fastScrollEnabled hasFixedSize
    animationCache drawingCacheQuality persistentDrawingCache alwaysDrawnWithCache
    scrollingCache cacheColorHint hardwareAccelerated forceDarkAllowed
    fitsSystemWindows popupTheme transitionGroup  
    window* statusBarColor navigationBarColor colorPrimary* colorAccent textColorPrimary*
    showPaths motionDebug
";

/// Attributes with the value at which they do nothing.
const WHEN: [(&str, &str); 9] = [
    ("addStatesFromChildren", "false"),
    ("enterFadeDuration", "0"),
    ("exitFadeDuration", "0"),
    ("fadeScrollbars", "true"),
    ("animateLayoutChanges", "false"),
    ("duplicateParentState", "false"),
    ("enabled", "true"),
    ("fadingEdge", "none"),
    ("requiresFadingEdge", "none"),
];

pub(crate) fn is_harmless(attribute: &Attribute) -> bool {
    let name = attribute.name.rsplit(':').next().unwrap_or_default();
    let matches = |pattern: &str| match pattern.strip_suffix('*') {
        Some(prefix) => name.starts_with(prefix),
        None => name == pattern,
    };
    ALWAYS.split_ascii_whitespace().any(matches) || WHEN.contains(&(name, attribute.raw.text()))
}
