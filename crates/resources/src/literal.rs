//! The spellings of numbers, colours and strings.

use rendernode_tree::Color;

/// A number and the unit after it. `NaN` and `Infinity` are read, for the caller to refuse.
pub(crate) fn number(text: &str) -> Option<(f64, &str)> {
    if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        return Some((f64::from(u32::from_str_radix(digits, 16).ok()?.cast_signed()), ""));
    }
    let units = ["%p", "%", "dip", "dp", "sp", "px", "pt", "mm", "in", "", "f"];
    units.into_iter().find_map(|unit| {
        let (digits, end) = text.split_at_checked(text.len().checked_sub(unit.len())?)?;
        let number = end.eq_ignore_ascii_case(unit).then(|| digits.trim_end().parse().ok())??;
        Some((number, if unit == "f" { "" } else { unit }))
    })
}

/// The pixels in one `unit`, if it is a unit of length.
pub(crate) fn pixels_per(unit: &str, density: f64) -> Option<f64> {
    let inch = 160.0 * density;
    match unit {
        "px" => Some(1.0),
        "dp" | "dip" | "sp" => Some(density),
        "in" => Some(inch),
        "pt" => Some(inch / 72.0),
        "mm" => Some(inch / 25.4),
        _ => None,
    }
}

/// `#RGB`, `#ARGB`, `#RRGGBB` or `#AARRGGBB`.
pub(crate) fn color(text: &str) -> Option<Color> {
    let digits = text.strip_prefix('#').filter(|it| it.bytes().all(|b| b.is_ascii_hexdigit()))?;
    let bits = u32::from_str_radix(digits, 16).ok()?;
    let doubled = || [12, 8, 4, 0].map(|shift| (bits >> shift & 0xF) as u8 * 0x11);
    let [alpha, red, green, blue] = match digits.len() {
        3 | 4 => doubled(),
        6 | 8 => bits.to_be_bytes(),
        _ => return None,
    };
    let is_opaque = digits.len() % 3 == 0;
    Some(Color::from_rgba8(red, green, blue, if is_opaque { 255 } else { alpha }))
}

/// Replaces backslash escapes. In a values file (`declared`), white space outside double quotes is
/// also collapsed and trimmed, and the quotes go.
pub(crate) fn unescape(text: &str, declared: bool) -> String {
    // Escapes name UTF-16 units, and two of them may make one character.
    let mut units: Vec<u16> = Vec::with_capacity(text.len());
    let (mut quoted, mut gap) = (false, false);
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        if declared && !quoted && c.is_ascii_whitespace() {
            gap = !units.is_empty();
            continue;
        }
        if std::mem::take(&mut gap) {
            units.push(b' '.into());
        }
        let plain = match c {
            '"' if declared => {
                quoted = !quoted;
                continue;
            }
            '\\' => match chars.next() {
                Some('n') => '\n',
                Some('t') => '\t',
                Some('u') => {
                    let hex = chars.as_str().get(..4);
                    let Some(unit) = hex.and_then(|hex| u16::from_str_radix(hex, 16).ok()) else {
                        units.push(b'u'.into());
                        continue;
                    };
                    units.push(unit);
                    chars.nth(3);
                    continue;
                }
                Some(other) => other,
                None => break,
            },
            other => other,
        };
        units.extend(&*plain.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16_lossy(&units)
}
