//! Which of several folders, such as `drawable-hdpi` and `drawable-v21`, serves a resource.

use std::cmp::Reverse;

/// The Android version whose folders apply.
const API_LEVEL: u32 = 34;
const BASE_DPI: u32 = 160;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Density {
    #[default]
    Unstated,
    Dpi(u32),
    /// `nodpi`: never scaled.
    Unscaled,
    /// `anydpi`: preferred at every density.
    Any,
}

/// What follows the type in the name of a folder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Qualifiers {
    density: Density,
    version: u32,
    /// Whether it asks for a language, screen or mode other than the default.
    special: bool,
}

impl Qualifiers {
    pub(crate) fn parse<'a>(parts: impl Iterator<Item = &'a str>) -> Self {
        let mut qualifiers = Self::default();
        for part in parts {
            if let Some(density) = density(part) {
                qualifiers.density = density;
            } else if let Some(version) = part.strip_prefix('v').and_then(|n| n.parse().ok()) {
                qualifiers.version = version;
            } else {
                qualifiers.special = true;
            }
        }
        qualifiers
    }

    /// Whether the folder belongs to the default configuration.
    pub(crate) fn apply(self) -> bool {
        !self.special && self.version <= API_LEVEL
    }

    /// The pixels per dp of the folder's bitmaps, unless they are never scaled.
    pub(crate) fn density(self) -> Option<f64> {
        match self.density {
            Density::Unstated => Some(1.0),
            Density::Dpi(dpi) => Some(f64::from(dpi) / f64::from(BASE_DPI)),
            Density::Unscaled | Density::Any => None,
        }
    }

    /// Greater for a folder that suits `density` better: the nearest density that needs no
    /// enlarging or else the highest, and then the latest version.
    pub(crate) fn fit(self, density: f64) -> impl Ord + use<> {
        let wanted = (density * f64::from(BASE_DPI)).round() as u32;
        let dpi = match self.density {
            Density::Unstated => BASE_DPI,
            Density::Dpi(dpi) => dpi,
            Density::Unscaled | Density::Any => u32::MAX,
        };
        let nearness = (self.density == Density::Any, dpi >= wanted, Reverse(dpi.abs_diff(wanted)));
        (self.apply(), nearness, self.version, self.density != Density::Unstated)
    }
}

fn density(qualifier: &str) -> Option<Density> {
    Some(Density::Dpi(match qualifier.strip_suffix("dpi")? {
        "no" => return Some(Density::Unscaled),
        "any" => return Some(Density::Any),
        "l" => 120,
        "m" => 160,
        "tv" => 213,
        "h" => 240,
        "xh" => 320,
        "xxh" => 480,
        "xxxh" => 640,
        number => number.parse().ok().filter(|&dpi| dpi > 0)?,
    }))
}
