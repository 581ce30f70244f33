//! Which of several folders, such as `drawable-hdpi` and `drawable-v21`, serves a resource.

use std::cmp::Reverse;

use rendernode_tree::kurbo::Size;

use crate::Configuration;
use crate::configuration::Locale;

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

/// The kinds of qualifier but density and version, each outweighing all that follow it.
#[derive(Clone, Copy, Debug)]
enum Kind {
    Locale,
    Direction,
    SmallestWidth,
    Room,
    SizeClass,
    Aspect,
    Display,
    Orientation,
    Night,
    /// These weigh less than density.
    Input,
}

/// By [`Kind`], how closely a folder matches. What it says nothing of is zero.
type Ranks = [i64; Kind::Input as usize + 1];

/// What follows the type in the name of a folder.
#[derive(Clone, Debug, Default)]
pub(crate) struct Qualifiers {
    density: Density,
    version: u32,
    locale: Option<Locale>,
    others: Vec<Box<str>>,
}

impl Qualifiers {
    pub(crate) fn parse<'a>(parts: impl Iterator<Item = &'a str>) -> Self {
        let (mut qualifiers, mut parts) = (Self::default(), parts.peekable());
        let is_letters = |part: &str| part.bytes().all(|byte| byte.is_ascii_alphabetic());
        while let Some(part) = parts.next() {
            let part = &*part.to_ascii_lowercase();
            if let Some(density) = density(part) {
                qualifiers.density = density;
            } else if let Some(version) = part.strip_prefix('v').and_then(|n| n.parse().ok()) {
                qualifiers.version = version;
            } else if let Some(tag) = part.strip_prefix("b+") {
                qualifiers.locale = Some(Locale::parse(tag.split('+')));
            } else if matches!(part.len(), 2 | 3) && is_letters(part) && part != "car" {
                let region = parts.next_if(|next| next.len() == 3 && next.starts_with('r'));
                qualifiers.locale = Some(Locale::parse([part].into_iter().chain(region)));
            } else {
                qualifiers.others.push(part.into());
            }
        }
        qualifiers
    }

    /// Whether nothing in it contradicts the configuration.
    pub(crate) fn apply(&self, configuration: &Configuration) -> bool {
        self.ranks(configuration).is_some()
    }

    fn ranks(&self, configuration: &Configuration) -> Option<Ranks> {
        let mut ranks = Ranks::default();
        if let Some(locale) = &self.locale {
            ranks[Kind::Locale as usize] = locale.rank(&configuration.locale)?.into();
        }
        for qualifier in &self.others {
            let (kind, rank) = rank(qualifier, configuration)?;
            ranks[kind as usize] += rank;
        }
        (self.version <= API_LEVEL).then_some(ranks)
    }

    /// The pixels per dp of the folder's bitmaps, unless they are never scaled.
    pub(crate) fn density(&self) -> Option<f64> {
        match self.density {
            Density::Unstated => Some(1.0),
            Density::Dpi(dpi) => Some(f64::from(dpi) / f64::from(BASE_DPI)),
            Density::Unscaled | Density::Any => None,
        }
    }

    /// Greater for a folder that suits better. Of densities, that is the nearest which needs no
    /// enlarging, or else the highest.
    pub(crate) fn fit(&self, configuration: &Configuration, density: f64) -> impl Ord + use<> {
        let wanted = (density * f64::from(BASE_DPI)).round() as u32;
        let dpi = match self.density {
            Density::Unstated => BASE_DPI,
            Density::Dpi(dpi) => dpi,
            Density::Unscaled | Density::Any => u32::MAX,
        };
        let nearness = (self.density == Density::Any, dpi >= wanted, Reverse(dpi.abs_diff(wanted)));
        let ranks = self.ranks(configuration);
        let [weighty @ .., input] = ranks.unwrap_or_default();
        (ranks.is_some(), weighty, nearness, input, self.version, self.density != Density::Unstated)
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

/// `None` if the configuration contradicts the qualifier.
fn rank(qualifier: &str, configuration: &Configuration) -> Option<(Kind, i64)> {
    let (kind, holds) = match qualifier {
        "ldrtl" | "ldltr" => {
            (Kind::Direction, (qualifier == "ldrtl") == configuration.is_right_to_left())
        }
        "night" | "notnight" => (Kind::Night, (qualifier == "night") == configuration.night),
        "notround" | "nowidecg" | "lowdr" => (Kind::Display, true),
        "finger" | "keysexposed" | "keyssoft" | "nokeys" | "navhidden" | "nonav" => {
            (Kind::Input, true)
        }
        _ => return rank_by_size(qualifier, configuration.size?),
    };
    holds.then_some((kind, 1))
}

fn rank_by_size(qualifier: &str, size: Size) -> Option<(Kind, i64)> {
    let (long, short) = (size.max_side().trunc(), size.min_side().trunc());
    let least = |prefix| qualifier.strip_prefix(prefix)?.strip_suffix("dp")?.parse::<u32>().ok();
    let lengths = [
        ("sw", Kind::SmallestWidth, short),
        ("w", Kind::Room, size.width),
        ("h", Kind::Room, size.height),
    ];
    for (prefix, kind, length) in lengths {
        if let Some(least) = least(prefix) {
            return (f64::from(least) <= length).then_some((kind, least.into()));
        }
    }
    let is_long = (long * 3.0 / 5.0).trunc() >= short - 1.0 && long >= 470.0;
    let (kind, holds, rank) = match qualifier {
        "port" | "land" => {
            (Kind::Orientation, (qualifier == "land") == (size.width > size.height), 1)
        }
        "long" | "notlong" => (Kind::Aspect, (qualifier == "long") == is_long, 1),
        // A folder that names no class counts as normal, and so serves any larger screen better.
        "small" => (Kind::SizeClass, true, if long < 470.0 { 1 } else { -1 }),
        "normal" => (Kind::SizeClass, long >= 470.0, 1),
        "large" => (Kind::SizeClass, long >= 640.0 && short >= 480.0, 2),
        "xlarge" => (Kind::SizeClass, long >= 960.0 && short >= 720.0, 3),
        _ => return None,
    };
    holds.then_some((kind, rank))
}
