//! `<layoutAnimation>`: a tween that a container's children play in turn as it appears.

use std::hash::BuildHasher;
use std::time::Duration;

use rendernode_animation::{Interpolator, Tween};
use rustc_hash::FxBuildHasher;

use super::{part, tween};
use crate::load::Load;
use crate::value::Extent;
use crate::xml::Element;

#[derive(Clone, Copy, Debug)]
enum Order {
    Normal,
    Reverse,
    Random,
}

#[derive(Clone, Debug)]
pub(crate) struct Entrance {
    tween: Tween,
    fills_after: bool,
    /// From the start of one child to that of the next.
    interval: Duration,
    order: Order,
    /// How the starts are spread over their whole time.
    spacing: Interpolator,
}

impl Entrance {
    pub(crate) fn read(load: &Load<'_>, root: &Element) -> Option<Self> {
        if &*root.name != "layoutAnimation" {
            return load.unsupported(root);
        }
        part(load, root, |attributes| {
            let delay = attributes.get("android:delay").and_then(|delay| match delay.extent()? {
                Extent::Plain(part) | Extent::OfSelf(part) | Extent::OfParent(part)
                    if part >= 0.0 =>
                {
                    Some(part)
                }
                _ => delay.mismatch("a share of the animation's duration, such as `30%`"),
            });
            let orders =
                [("normal", Order::Normal), ("reverse", Order::Reverse), ("random", Order::Random)];
            attributes.required("android:animation")?.read_xml("a tween", |root| {
                let tween = tween::read(load, root)?;
                let interval = duration(load, root).as_secs_f64() * delay.unwrap_or(0.5);
                Some(Self {
                    tween,
                    fills_after: load.attributes(root).boolean("android:fillAfter") == Some(true),
                    interval: Duration::try_from_secs_f64(interval).unwrap_or(Duration::MAX),
                    order: attributes
                        .choice("android:animationOrder", &orders)
                        .unwrap_or(Order::Normal),
                    spacing: attributes
                        .interpolator("android:interpolator")
                        .unwrap_or(Interpolator::LINEAR),
                })
            })
        })
    }

    /// The tween of one of so many children. A random order is the same in every run.
    pub(crate) fn tween(&self, index: usize, count: usize) -> Tween {
        let turn = match self.order {
            Order::Normal => index,
            Order::Reverse => count - 1 - index,
            Order::Random => (FxBuildHasher.hash_one((index, count, index)) >> 8) as usize % count,
        };
        let turns = self.spacing.sample(turn as f64 / count as f64) * count as f64;
        let delay =
            Duration::try_from_secs_f64(self.interval.as_secs_f64() * turns).unwrap_or_default();
        Tween::set([self.tween.clone()])
            .with_shared_interpolator(false)
            .with_start_offset(delay)
            .with_fill_before(true)
            .with_fill_after(self.fills_after)
    }
}

/// What Android takes for a tween's duration: a set's own or else its longest child's, with no offset.
fn duration(load: &Load<'_>, element: &Element) -> Duration {
    let longest = || element.children.iter().map(|child| duration(load, child)).max();
    load.attributes(element).duration("android:duration").or_else(longest).unwrap_or_default()
}
