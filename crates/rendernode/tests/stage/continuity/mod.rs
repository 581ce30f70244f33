//! Nothing pops: random changes to random trees under stock transitions, judged by their pictures.
//!
//! Each change is animated in full, so the first frame must equal the one before, no millisecond may
//! change much, and the last frame must equal that of a twin which had no transitions. In flight come
//! more transitions, scrolls, zooms and resizes. `RENDERNODE_SEEDS=100..2000` picks the seeds; a
//! failure leaves its two pictures in the target folder.

mod cases;
mod film;
mod world;

use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use rendernode::Result;
use rendernode::compositor::Picture;
use rendernode::prelude::*;
use rendernode::transition::Presence;
use rendernode::tree::RenderTree;

use crate::{GPU, ms};
use film::{Camera, Gist, Stack, WIDTH, find_pop};
use world::{Edit, Kind, SIDE, World};

const USUAL_SEEDS: Range<u64> = 0..24;

/// The side of the least square that counts as a pop, and by how much of 255 it must be off: when no
/// time passes, and in a millisecond.
const AT_ONCE: (usize, u8) = (2, 8);
const IN_A_STEP: (usize, u8) = (3, 20);

struct Trial<'a> {
    seed: u64,
    random: Rng,
    animated: World,
    plain: World,
    drawn: RenderTree,
    camera: &'a mut Camera,
    /// Of `drawn`, if one was taken.
    picture: Option<Picture>,
    gist: Gist,
    now: u64,
    log: Vec<String>,
    failure: Option<String>,
}

impl Trial<'_> {
    fn run(&mut self) -> Result<()> {
        self.drawn.sync(&mut self.animated.stage.tree)?;
        self.change()?;
        for _ in 0..self.random.u8(..4) {
            let wait = self.random.u64(1..300);
            self.play(wait)?;
            match self.random.u8(..8) {
                0 => self.scroll()?,
                1 => self.zoom()?,
                2 => self.resize()?,
                _ => self.change()?,
            }
        }
        while self.animated.stage.is_running() && self.failure.is_none() {
            assert!(self.now < 20_000, "seed {} never comes to rest", self.seed);
            self.play(1)?;
        }

        let mut drawn = RenderTree::new();
        self.plain.stage.frame(ms(60_000), |_, _| Ok(()))?;
        drawn.sync(&mut self.plain.stage.tree)?;
        let [last, wanted] = [&mut self.drawn, &mut drawn].map(|it| self.camera.shoot(it));
        let counts = [&self.animated, &self.plain].map(|it| it.stage.tree.node_count());
        if counts[0] != counts[1] {
            self.fail(&format!("{counts:?} nodes are left"), [&last, &wanted]);
        } else if last.rgba().iter().zip(wanted.rgba()).any(|(a, b)| a.abs_diff(*b) > 3) {
            self.fail("the last picture is not the plain one", [&last, &wanted]);
        }
        Ok(())
    }

    fn fail(&mut self, what: &str, pictures: [&Picture; 2]) {
        if self.failure.is_none() {
            let (seed, now, log) = (self.seed, self.now, self.log.join("; "));
            for (picture, name) in pictures.into_iter().zip(["a", "b"]) {
                let file = format!("continuity-{seed}-{name}.png");
                picture.save_png(Path::new(env!("CARGO_TARGET_TMPDIR")).join(file)).unwrap();
            }
            self.failure = Some(format!("seed {seed} at {now} ms: {what}, after {log}"));
        }
    }

    fn on_both(&mut self, action: impl Fn(&mut World) -> Result<()>) -> Result<()> {
        action(&mut self.animated).and(action(&mut self.plain))
    }

    /// Makes the frame of the present time, and compares it with the last if there is a `limit`.
    fn frame(&mut self, limit: Option<(usize, u8)>) -> Result<()> {
        self.animated.stage.frame(ms(self.now), |_, _| Ok(()))?;
        let gist = std::mem::replace(&mut self.gist, Gist::of(&self.animated));
        let is_due = limit == Some(AT_ONCE) || self.now % 197 == 70 || !gist.is_near(&self.gist);
        let Some((side, tolerance)) = limit.filter(|_| is_due && self.failure.is_none()) else {
            self.picture = None;
            return Ok(self.drawn.sync(&mut self.animated.stage.tree).map(drop)?);
        };
        let before = self.picture.take().unwrap_or_else(|| self.camera.shoot(&mut self.drawn));
        let stack = Stack::of(&self.animated, &self.drawn);
        self.drawn.sync(&mut self.animated.stage.tree)?;
        let after = self.camera.shoot(&mut self.drawn);
        let excused = stack.restacked(&Stack::of(&self.animated, &self.drawn));
        if let Some(at) = find_pop([&before, &after], side, tolerance, &excused) {
            self.fail(&format!("a pop at {at:?}"), [&before, &after]);
        }
        self.picture = Some(after);
        Ok(())
    }

    fn play(&mut self, millis: u64) -> Result<()> {
        for _ in 0..millis {
            if self.failure.is_none() && self.animated.stage.is_running() {
                self.now += 1;
                self.frame(Some(IN_A_STEP))?;
            }
        }
        Ok(())
    }

    fn change(&mut self) -> Result<()> {
        let (mut edits, mut touched) = (Vec::new(), Vec::new());
        let mut root = 0;
        while edits.is_empty() {
            let anywhere = self.random.choice(self.plain.under(0)).unwrap();
            root = if self.random.bool() { anywhere } else { 0 };
            for _ in 0..self.random.u8(1..4) {
                let edit = self.plain.choose(root, &mut self.random);
                let edit = edit.or((self.plain.under(0).len() < 4)
                    .then_some(Edit::Add(0))
                    .filter(|_| root == 0));
                let Some(edit) = edit.filter(|&edit| self.is_clear(edit, &edits, &mut touched))
                else {
                    continue;
                };
                edits.push(edit);
            }
        }
        edits.iter().try_for_each(|&edit| self.on_both(|world| world.prepare(edit)))?;
        let (transition, name) = self.transition(&edits);
        self.log.push(format!("{} ms: {edits:?} in {root} by {name}", self.now));
        self.animated.stage.begin_transition(self.animated.members[root].node, transition)?;
        for edit in edits {
            let seed = self.random.u64(..);
            self.on_both(|world| world.edit(edit, seed))?;
        }
        self.plain.stage.update()?;
        self.frame(Some(AT_ONCE))
    }

    /// Whether an edit can follow the others of its frame: none may have taken its nodes away.
    fn is_clear(&self, edit: Edit, earlier: &[Edit], taken: &mut Vec<usize>) -> bool {
        use Edit::*;
        let (place, other, takes) = match edit {
            Add(it) | Show(it) | Place(it) | Transform(it) | Recolor(it) | Clip(it)
            | Scroll(it) => (it, it, false),
            Remove(it) | Hide(it, _) | Rebuild(it) => (it, it, true),
            Reparent(it, other) | Share(it, other) | Morph(it, other) | MorphBack(it, other) => {
                (it, other, true)
            }
        };
        // A container transform would take a shared element too.
        let clashes = |other: &Edit| {
            matches!(
                (edit, other),
                (Share(..) | Rebuild(_), Morph(..) | MorphBack(..))
                    | (Morph(..) | MorphBack(..), Share(..) | Rebuild(_))
            )
        };
        // What is removed has no new state for its other changes to go to.
        let is_lost = |other: &Edit| matches!(other, Transform(it) | Recolor(it) | Clip(it) if self.plain.under(place).contains(it));
        let is_copied_late = matches!(edit, Rebuild(_)) && !earlier.is_empty();
        let conflicts =
            is_copied_late || earlier.iter().any(|other| clashes(other) || takes && is_lost(other));
        let is_clear = !(conflicts || taken.contains(&place) || taken.contains(&other));
        if is_clear && takes {
            taken.extend(self.plain.under(place));
        }
        is_clear
    }

    /// One that animates all that the edits change, and its description.
    fn transition(&mut self, edits: &[Edit]) -> (Transition, String) {
        let random = &mut self.random;
        let edge = random.choice([Edge::Left, Edge::Top, Edge::Right, Edge::Bottom]).unwrap();
        let (presence, name) = match random.u8(..6) {
            0 => (Transition::circular_reveal(), "reveal"),
            1 => (Transition::explode(), "explode"),
            2 => (Transition::slide(edge), "slide"),
            3 => (
                Transition::together([Transition::slide(edge), Transition::fade()]),
                "slide and fade",
            ),
            _ => (Transition::fade(), "fade"),
        };
        let mut parts = vec![Transition::change_bounds()];
        for edit in edits {
            match edit {
                Edit::Transform(_) => parts.push(Transition::change_transform()),
                Edit::Recolor(_) => parts.push(Transition::recolor()),
                Edit::Clip(_) => parts.push(Transition::change_clip_bounds()),
                Edit::Scroll(_) => parts.push(Transition::change_scroll()),
                Edit::Share(..) | Edit::Rebuild(_) => parts[0] = Transition::shared_element(),
                Edit::Morph(..) | Edit::MorphBack(..) => {
                    parts.push(Transition::container_transform());
                }
                _ => {}
            }
        }
        let rest = Transition::together(parts);
        let (transition, order) = match random.u8(..5) {
            0 => {
                let [going, coming] = [Presence::Disappearing, Presence::Appearing]
                    .map(|it| presence.clone().only(it));
                (Transition::sequence([going, rest, coming]), "in stages")
            }
            _ => (Transition::together([rest, presence]), "at once"),
        };
        let (transition, manner) = match random.u8(..12) {
            0 => (transition.with_spring(Spring::SNAPPY), ", sprung"),
            1 => (transition.with_path_motion(PathMotion::arc()), ", on arcs"),
            2 => (
                transition
                    .with_interpolator(Interpolator::ANTICIPATE_OVERSHOOT)
                    .with_duration(ms(700)),
                ", overshooting",
            ),
            3 => (transition.with_interpolator(Interpolator::LINEAR), ", evenly"),
            4 => (transition.with_delay(ms(40)), ", late"),
            _ => (transition, ""),
        };
        (transition, format!("{name} {order}{manner}"))
    }

    /// Drags a scroller by a pixel in every other millisecond.
    fn scroll(&mut self) -> Result<()> {
        let mut scrollers = self.plain.under(0);
        scrollers.retain(|&place| self.plain.members[place].kind == Kind::Scroller);
        let Some(place) = self.random.choice(scrollers) else { return Ok(()) };
        let (node, step) =
            (self.plain.members[place].node, if self.random.bool() { 1.0 } else { -1.0 });
        let end = self.plain.stage.layout.scroll_range(node).map_or(0.0, |range| *range.end());
        self.log.push(format!("{} ms: {place} is scrolled", self.now));
        for _ in 0..20 {
            let offset = self.plain.stage.tree.target(node, prop::SCROLL_Y)?;
            let offset = (offset + step).clamp(0.0, end as f32);
            self.on_both(|it| {
                Ok(it.stage.tree.set(it.members[place].node, prop::SCROLL_Y, offset)?)
            })?;
            self.now += 1;
            self.frame(Some(IN_A_STEP))?;
            self.play(1)?;
        }
        Ok(())
    }

    fn zoom(&mut self) -> Result<()> {
        let place = self.random.choice(self.plain.under(0)).unwrap();
        let scale = Vec2::splat(0.7 + 0.5 * self.random.f64());
        let animator =
            Animator::new().to(prop::SCALE, scale).with_duration(ms(self.random.u64(100..400)));
        self.log.push(format!("{} ms: {place} is zoomed", self.now));
        self.animated.stage.animate(self.animated.members[place].node, &animator)?;
        self.plain.stage.tree.set(self.plain.members[place].node, prop::SCALE, scale)?;
        self.frame(Some(AT_ONCE))
    }

    /// The resize itself is a change that nothing animates.
    fn resize(&mut self) -> Result<()> {
        let width = f64::from(self.random.u32(SIDE as u32 - 16..=WIDTH as u32));
        self.log.push(format!("{} ms: resized to {width}", self.now));
        self.on_both(|world| world.stage.resize((width, SIDE)))?;
        self.plain.stage.update()?;
        self.frame(None)
    }
}

fn seeds() -> Vec<u64> {
    let Ok(text) = std::env::var("RENDERNODE_SEEDS") else { return USUAL_SEEDS.collect() };
    let number = |text: &str| text.parse::<u64>().expect("RENDERNODE_SEEDS is like `7,100..2000`");
    let range = |part: &str| match part.split_once("..") {
        Some((first, end)) => number(first)..number(end),
        None => number(part)..number(part) + 1,
    };
    text.split(',').flat_map(range).collect()
}

#[test]
fn nothing_pops_in_a_transition_that_animates_all_that_changed() -> Result<()> {
    let (camera, mut failures) = (&mut Camera::new(&GPU), 0);
    for seed in seeds() {
        let mut trial = Trial {
            seed,
            random: Rng::with_seed(!seed),
            animated: World::new(seed)?,
            plain: World::new(seed)?,
            drawn: RenderTree::new(),
            camera,
            picture: None,
            gist: Gist::default(),
            now: 0,
            log: Vec::new(),
            failure: None,
        };
        trial.run().inspect_err(|_| println!("seed {seed}: {:?}", trial.log))?;
        failures += trial.failure.inspect(|failure| println!("{failure}")).iter().count();
    }
    assert_eq!(failures, 0);
    Ok(())
}
