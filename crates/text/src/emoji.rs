//! Telling emoji from symbols that are drawn as letters.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

const AS_TEXT: char = '\u{FE0E}';
const AS_EMOJI: char = '\u{FE0F}';

/// The byte ranges of the clusters to draw in colour. Many text fonts have outlines of them too,
/// and plain fallback would take those.
pub(crate) fn ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    let may_have_any = text.chars().any(is_emoji);
    (may_have_any.then(|| text.grapheme_indices(true)).into_iter().flatten())
        .filter(|(_, cluster)| cluster.chars().any(is_emoji) && !cluster.contains(AS_TEXT))
        .map(|(start, cluster)| start..start + cluster.len())
}

/// Unicode's `Emoji_Presentation`, with the pictograph blocks taken whole.
#[rustfmt::skip]
pub(crate) fn is_emoji(letter: char) -> bool {
    letter == AS_EMOJI || matches!(u32::from(letter),
        0x231A..=0x231B | 0x23E9..=0x23EC | 0x23F0 | 0x23F3 | 0x25FD..=0x25FE | 0x2614..=0x2615
        | 0x2648..=0x2653 | 0x267F | 0x2693 | 0x26A1 | 0x26AA..=0x26AB | 0x26BD..=0x26BE
        | 0x26C4..=0x26C5 | 0x26CE | 0x26D4 | 0x26EA | 0x26F2..=0x26F3 | 0x26F5 | 0x26FA | 0x26FD
        | 0x2705 | 0x270A..=0x270B | 0x2728 | 0x274C | 0x274E | 0x2753..=0x2755 | 0x2757
        | 0x2795..=0x2797 | 0x27B0 | 0x27BF | 0x2B1B..=0x2B1C | 0x2B50 | 0x2B55
        | 0x1F004 | 0x1F0CF | 0x1F18E..=0x1FAFF)
}
