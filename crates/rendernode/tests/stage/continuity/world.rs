//! Random nested trees, and random changes to them.

use fastrand::Rng;
use rendernode::kurbo::{BezPath, Circle};
use rendernode::peniko::Fill;
use rendernode::prelude::*;
use rendernode::tree::{OutlineSource, Path};
use rendernode::{Place, Result};

pub(super) const SIDE: f64 = 96.0;

/// A stage, and its nodes in the order in which they were made, so that two can be edited alike.
pub(super) struct World {
    pub(super) stage: Stage,
    pub(super) members: Vec<Member>,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) node: NodeId,
    pub(super) kind: Kind,
    /// What its look is drawn from.
    look: u64,
    /// The first of the members that it has replaced, one after the other.
    pub(super) identity: usize,
    pub(super) has_travelled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Group,
    Scroller,
    Column,
}

/// A change to the member at a place. A second number is the place of a parent.
#[derive(Clone, Copy, Debug)]
pub(super) enum Edit {
    Add(usize),
    Remove(usize),
    Hide(usize, Visibility),
    Show(usize),
    Place(usize),
    Transform(usize),
    Recolor(usize),
    Clip(usize),
    Scroll(usize),
    Reparent(usize, usize),
    /// Replaces it by a node that looks the same.
    Share(usize, usize),
    /// Replaces it by any other.
    Morph(usize, usize),
    /// Replaces it and all in it by copies with the same ids, but for some, as a new scene does.
    Rebuild(usize),
    /// Hides it, and shows one that it has replaced.
    MorphBack(usize, usize),
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

fn chance(random: &mut Rng, percent: u8) -> bool {
    random.u8(..100) < percent
}

fn color(random: &mut Rng) -> Color {
    let alpha = if chance(random, 30) { 0.3 + 0.6 * random.f32() } else { 1.0 };
    Color::from_rgb8(random.u8(..), random.u8(..), random.u8(..)).with_alpha(alpha)
}

impl World {
    pub(super) fn new(seed: u64) -> Result<Self> {
        let (mut stage, random) = (Stage::new(), &mut Rng::with_seed(seed));
        stage.resize((SIDE, SIDE))?;
        let (node, kind) = (stage.root(), Kind::Group);
        let members = vec![Member { node, kind, look: 0, identity: 0, has_travelled: false }];
        let mut world = Self { stage, members };
        for _ in 0..random.u8(2..4) {
            world.grow(0, 2, random)?;
        }
        world.stage.update()?;
        Ok(world)
    }

    /// The places of the members in and under one, parents first.
    pub(super) fn under(&self, place: usize) -> Vec<usize> {
        let nodes = self.stage.tree.descendants(self.members[place].node);
        nodes.filter_map(|node| self.members.iter().position(|it| it.node == node)).collect()
    }

    fn grow(&mut self, parent: usize, depth: u8, random: &mut Rng) -> Result<()> {
        let place = self.add(parent, random.u64(..), random)?;
        if depth > 0 {
            self.stage.update()?;
        }
        if depth > 0 && chance(random, 30) {
            let scroller = self.members[place].node;
            self.stage.set_container(scroller, ScrollLayout::vertical())?;
            let node =
                self.stage.add(scroller, LayoutParams::wrap().with_width(Length::MatchParent))?;
            self.stage.set_container(node, LinearLayout::column())?;
            self.members[place].kind = Kind::Scroller;
            let (kind, identity) = (Kind::Column, place + 1);
            self.members.push(Member { node, kind, look: 0, identity, has_travelled: false });
            for _ in 0..random.u8(3..6) {
                self.grow(place + 1, u8::from(chance(random, 20)), random)?;
            }
            self.stage.update()?;
            self.scroll(place, random)?;
        } else if depth > 0 {
            for _ in 0..random.u8(..4) {
                self.grow(place, depth - 1, random)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, parent: usize, look: u64, random: &mut Rng) -> Result<usize> {
        let node = self.stage.add(self.members[parent].node, self.somewhere(parent, random)?)?;
        let identity = self.members.len();
        self.members.push(Member { node, kind: Kind::Group, look, identity, has_travelled: false });
        self.dress(node, &mut Rng::with_seed(look))?;
        Ok(identity)
    }

    fn somewhere(&self, parent: usize, random: &mut Rng) -> Result<Place> {
        let Member { node, kind, .. } = self.members[parent];
        if kind == Kind::Column {
            return Ok(LayoutParams::new(Length::MatchParent, f64::from(random.u8(12..26))).into());
        }
        let room = self.stage.tree.target(node, prop::SIZE)?;
        let [width, height] =
            [room.width, room.height].map(|it| (it * between(random, 0.35, 0.8)).max(10.0).round());
        if parent == 0 && chance(random, 25) {
            return Ok(LayoutParams::new(width, height).with_gravity(Gravity::CENTER).into());
        }
        let mut at = |room: f64, side: f64| between(random, -0.3 * side, room - 0.7 * side).round();
        let origin = (at(room.width, width), at(room.height, height));
        Ok(Rect::from_origin_size(origin, (width, height)).into())
    }

    fn dress(&mut self, node: NodeId, random: &mut Rng) -> Result<()> {
        let shape = match random.u8(..5) {
            0 | 1 => ShapeDrawable::rectangle(),
            2 => ShapeDrawable::oval(),
            _ => ShapeDrawable::rounded(between(random, 3.0, 14.0)),
        };
        let shape = shape.with_fill(color(random));
        let stroke = color(random).with_alpha(1.0);
        let shape = if chance(random, 10) { shape.with_stroke(3.0, stroke) } else { shape };
        self.stage.set_background(node, shape)?;
        let tree = &mut self.stage.tree;
        if chance(random, 20) {
            let ink = color(random);
            tree.record(node, move |canvas| canvas.fill(Rect::new(2.0, 2.0, 10.0, 10.0), ink))?;
        }
        tree.set_clip_to_bounds(node, chance(random, 75))?;
        tree.set_clip_to_outline(node, chance(random, 35))?;
        match random.u8(..20) {
            0 => {
                let corners = [(0.0, 0.0), (50.0, 4.0), (16.0, 16.0), (4.0, 50.0)];
                let mut arrow = BezPath::new();
                arrow.move_to(corners[0]);
                corners[1..].iter().for_each(|&corner| arrow.line_to(corner));
                arrow.close_path();
                tree.set_outline(
                    node,
                    OutlineSource::Shape(Path::new(arrow, Fill::NonZero).into()),
                )?;
            }
            1 | 2 => {
                tree.set(node, prop::PADDING, Insets::uniform(4.0))?;
                tree.set_clip_to_padding(node, true)?;
            }
            3 => tree.set(node, prop::CLIP_RECT, Some(Rect::new(3.0, 4.0, 36.0, 30.0)))?,
            4 => tree.set(node, prop::REVEAL, Some(Circle::new((12.0, 12.0), 24.0)))?,
            5 => tree.set(node, prop::ALPHA, 0.6)?,
            6 => tree.set(node, prop::BLUR, 1.5)?,
            7 if chance(random, 50) => tree.set(node, prop::ROTATION_Y, 30.0)?,
            _ => {}
        }
        if chance(random, 25) {
            tree.set(node, prop::ELEVATION, f32::from(random.u8(2..6)))?;
        }
        if chance(random, 25) { self.transform(node, random) } else { Ok(()) }
    }

    fn transform(&mut self, node: NodeId, random: &mut Rng) -> Result<()> {
        let tree = &mut self.stage.tree;
        let mut pair =
            |low, high| Vec2::new(between(random, low, high), between(random, low, high));
        let (scale, shift) = (pair(0.7, 1.3), pair(-10.0, 10.0));
        Ok(match random.u8(..3) {
            0 => tree.set(node, prop::ROTATION, 3.0 * shift.x as f32),
            1 => tree.set(node, prop::SCALE, scale),
            _ => tree.set(node, prop::TRANSLATION, shift),
        }?)
    }

    /// Half of the time to the end, where any change of length moves the offset.
    fn scroll(&mut self, place: usize, random: &mut Rng) -> Result<()> {
        let node = self.members[place].node;
        let end = self.stage.layout.scroll_range(node).map_or(0.0, |range| *range.end());
        let offset = (end * (2.0 * random.f64()).min(1.0)).round();
        Ok(self.stage.tree.set(node, prop::SCROLL_Y, offset as f32)?)
    }

    /// Chooses a change under `root`, if the one that was drawn can be made.
    pub(super) fn choose(&self, root: usize, random: &mut Rng) -> Option<Edit> {
        let (tree, all) = (&self.stage.tree, self.under(root));
        let among = |random: &mut Rng, test: &dyn Fn(&Member) -> bool| {
            random.choice(
                all.iter().copied().filter(|&it| test(&self.members[it])).collect::<Vec<_>>(),
            )
        };
        let inner = |it: &Member| it.kind != Kind::Column && it.node != self.members[root].node;
        let visible = |it: &Member| tree.visibility(it.node) == Ok(Visibility::Visible);
        // Mostly what is on screen, and often what has just come a long way.
        let is_seen = |it: &Member| {
            let mut line = std::iter::successors(Some(it.node), |&node| tree.parent(node));
            line.all(|node| tree.visibility(node) == Ok(Visibility::Visible))
        };
        let holds_traveller = |it: &Member| {
            let mut held = tree.descendants(it.node);
            held.any(|node| self.members.iter().any(|it| it.node == node && it.has_travelled))
        };
        let place = match random.u8(..10) {
            0..4 => among(random, &|it| inner(it) && visible(it) && holds_traveller(it)),
            4..9 => among(random, &|it| inner(it) && is_seen(it)),
            _ => None,
        };
        let place = place.or(among(random, &|it| inner(it) && visible(it)))?;
        let (own, inside) = (self.members[place], self.under(place));
        let is_outside =
            |it: &Member| inside.iter().all(|&other| self.members[other].node != it.node);
        let parent = among(random, &|it| it.kind != Kind::Scroller && is_outside(it))?;
        // A change of order among siblings is nothing that a transition animates.
        let is_elsewhere = tree.parent(own.node) != Some(self.members[parent].node);
        Some(match random.u8(..24) {
            0 | 1 => Edit::Add(parent),
            2..6 => Edit::Remove(place),
            6 => Edit::Hide(place, Visibility::Invisible),
            7 => Edit::Hide(place, Visibility::Gone),
            8 | 9 => Edit::Show(among(random, &|it| inner(it) && !visible(it))?),
            10 => Edit::Place(place),
            11 => Edit::Transform(place),
            12 if random.bool() => Edit::Recolor(place),
            12 => Edit::Clip(place),
            13 => Edit::Scroll(among(random, &|it| it.kind == Kind::Scroller)?),
            14 | 15 if is_elsewhere => Edit::Reparent(place, parent),
            16 | 17 if is_elsewhere => Edit::Share(place, parent),
            18 | 19 => Edit::Morph(place, parent),
            20..23 if inside.iter().all(|&it| self.members[it].kind == Kind::Group) => {
                Edit::Rebuild(place)
            }
            _ => {
                let shown = among(random, &|it| inner(it) && visible(it) && it.has_travelled)?;
                let identity = self.members[shown].identity;
                let hidden =
                    among(random, &|it| inner(it) && !visible(it) && it.identity == identity)?;
                Some(Edit::MorphBack(shown, hidden))
                    .filter(|_| !self.under(shown).contains(&hidden))?
            }
        })
    }

    pub(super) fn edit(&mut self, edit: Edit, seed: u64) -> Result<()> {
        let (random, members) = (&mut Rng::with_seed(seed), self.members.clone());
        let (node, tree) = (|place: usize| members[place].node, &mut self.stage.tree);
        match edit {
            Edit::Add(parent) => _ = self.add(parent, seed, random)?,
            Edit::Remove(place) => tree.remove(node(place))?,
            Edit::Hide(place, visibility) => tree.set_visibility(node(place), visibility)?,
            Edit::Show(place) => {
                tree.set_name(node(place), format!("again {seed}"))?;
                tree.set_visibility(node(place), Visibility::Visible)?;
                self.members[place].identity = seed as usize;
            }
            Edit::Place(place) => {
                let parent =
                    members.iter().position(|it| Some(it.node) == tree.parent(node(place)));
                self.stage.place(node(place), self.somewhere(parent.unwrap(), random)?)?;
            }
            Edit::Transform(place) => self.transform(node(place), random)?,
            Edit::Recolor(place) => tree.set(node(place), prop::BACKGROUND_COLOR, color(random))?,
            Edit::Clip(place) => {
                let clip = Rect::new(2.0, 2.0, between(random, 8.0, 40.0), 30.0);
                tree.set(node(place), prop::CLIP_RECT, random.bool().then_some(clip))?;
            }
            Edit::Scroll(place) => self.scroll(place, random)?,
            Edit::Reparent(place, parent) => {
                tree.append(node(parent), node(place))?;
                self.stage.place(node(place), self.somewhere(parent, random)?)?;
                self.members[place].has_travelled = true;
            }
            Edit::Share(place, parent) => {
                let twin = self.replace(place, parent, members[place].look, random)?;
                let tree = &mut self.stage.tree;
                tree.set(
                    twin,
                    prop::BACKGROUND_COLOR,
                    tree.target(node(place), prop::BACKGROUND_COLOR)?,
                )?;
                tree.remove(node(place))?;
            }
            Edit::Morph(place, parent) => {
                self.replace(place, parent, seed, random)?;
                if random.bool() {
                    self.grow(self.members.len() - 1, 0, random)?;
                }
                match random.bool() {
                    true => self.stage.tree.remove(node(place))?,
                    false => self.stage.tree.set_visibility(node(place), Visibility::Gone)?,
                }
            }
            Edit::Rebuild(place) => {
                let copy = self.copy(place, random)?;
                self.stage.tree.insert_before(node(place), copy)?;
                self.stage.tree.remove(node(place))?;
            }
            Edit::MorphBack(shown, hidden) => {
                tree.set_visibility(node(shown), Visibility::Invisible)?;
                tree.set_visibility(node(hidden), Visibility::Visible)?;
            }
        }
        Ok(())
    }

    /// Gives a member the name that its replacement will have. It must come before the capture.
    pub(super) fn prepare(&mut self, edit: Edit) -> Result<()> {
        if let Edit::Share(place, _) | Edit::Morph(place, _) = edit {
            let Member { node, identity, .. } = self.members[place];
            self.stage.tree.set_name(node, identity.to_string())?;
        }
        if let Edit::Rebuild(place) = edit {
            for place in self.under(place) {
                self.stage.tree.set_id(self.members[place].node, place.to_string())?;
            }
        }
        Ok(())
    }

    fn copy(&mut self, place: usize, random: &mut Rng) -> Result<NodeId> {
        let old = self.members[place];
        let node = self.stage.tree.create();
        self.members.push(Member { node, ..old });
        self.dress(node, &mut Rng::with_seed(old.look))?;
        let Stage { tree, layout, .. } = &mut self.stage;
        let changed = [
            prop::BOUNDS.key(),
            prop::TRANSLATION.key(),
            prop::SCALE.key(),
            prop::ROTATION.key(),
            prop::CLIP_RECT.key(),
            prop::BACKGROUND_COLOR.key(),
        ];
        for key in changed {
            tree.set_lanes(node, key, tree.target_lanes(old.node, key)?)?;
        }
        tree.set_visibility(node, tree.visibility(old.node)?)?;
        tree.set_id(node, place.to_string())?;
        if let Some(name) = tree.keys(old.node)?.name.clone() {
            tree.set_name(node, name)?;
        }
        if let Some(params) = layout.params(old.node).cloned() {
            layout.set_params(tree, node, params)?;
        }
        for child in tree.children(old.node).filter(|_| chance(random, 75)).collect::<Vec<_>>() {
            let place = self.members.iter().position(|it| it.node == child).unwrap();
            let copy = self.copy(place, random)?;
            self.stage.tree.append(node, copy)?;
        }
        Ok(node)
    }

    fn replace(
        &mut self,
        place: usize,
        parent: usize,
        look: u64,
        random: &mut Rng,
    ) -> Result<NodeId> {
        let (twin, identity) = (self.add(parent, look, random)?, self.members[place].identity);
        for member in [place, twin] {
            self.members[member] = Member { identity, has_travelled: true, ..self.members[member] };
        }
        self.stage.tree.set_name(self.members[twin].node, identity.to_string())?;
        Ok(self.members[twin].node)
    }
}
