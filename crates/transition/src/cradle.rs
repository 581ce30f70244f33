//! Stand-ins for the parents of a node that is drawn away from them.
//!
//! A cradle is a chain of rigging, each in the overlay of the one before:
//!
//! ```text
//! host > frame > gate > ... > gate > stand > the node
//! ```
//!
//! The frame has the parents' height, opacity and blur, and the stand has their space, so the node's
//! own properties mean what they mean at home. Each gate is one of their clips. It opens by growing
//! about a point inside it, which works for any shape. All of it moves by tracks, and so goes on on
//! a render thread.

use rendernode_animation::{AnimationId, Animations, Track};
use rendernode_tree::kurbo::{Affine, Vec2};
use rendernode_tree::{
    Lanes, NodeId, OutlineSource, PropertyKey, Result, Tree, Value, Visibility, prop,
};

use crate::setting::{Area, Clip, Setting};
use crate::snapshot::own_transform;

#[derive(Debug)]
pub(crate) struct Cradle {
    pub(crate) frame: NodeId,
    gates: Vec<Gate>,
    pub(crate) stand: NodeId,
    /// The parent that the node is on its way to.
    parent: Option<NodeId>,
    /// [`Home::layout`], when it was last looked at.
    layout: Affine,
}

#[derive(Debug)]
struct Gate {
    /// The first cuts and is scaled, the second undoes the scale, and the third the clip's space.
    nodes: [NodeId; 3],
    clip: Clip,
    /// Whether it is a clip of the place that the node goes to.
    closes: bool,
}

/// The timing of a journey, and the animation that it is part of.
pub(crate) type Pace<'a> = (AnimationId, &'a Track);

/// Where a traveller will land.
struct Home {
    setting: Setting,
    /// The setting's space without what scrolling and animators do to it.
    layout: Affine,
    /// Whether a transition still has any of the parents.
    is_moving: bool,
}

impl Cradle {
    /// Puts `node` into a cradle, last among the children of `host`, that shows it as `setting` did.
    pub(crate) fn new(
        tree: &mut Tree,
        node: NodeId,
        host: NodeId,
        setting: &Setting,
        area: Area,
    ) -> Result<Self> {
        let [frame, stand] = [(); 2].map(|()| tree.create_rigging());
        let (gates, parent) = (Vec::new(), tree.parent(node));
        let mut cradle = Self { frame, gates, stand, parent, layout: Affine::IDENTITY };
        let mut build = || {
            tree.seat(frame, host, None)?;
            tree.lift(stand, frame)?;
            tree.set(frame, prop::ELEVATION, setting.z)?;
            tree.set(frame, prop::ALPHA, setting.opacity)?;
            tree.set(frame, prop::BLUR, setting.blur)?;
            tree.set(stand, prop::PLACEMENT, setting.space)?;
            tree.lift(node, stand)
        };
        if let Err(error) = build() {
            cradle.dismantle(tree);
            return Err(error);
        }
        for clip in setting.clips.iter().filter(|clip| clip.cuts(area)) {
            cradle.add_gate(tree, clip, false);
        }
        Ok(cradle)
    }

    /// Frees the rigging, which lowers what is in it.
    pub(crate) fn dismantle(&self, tree: &mut Tree) {
        let gates = self.gates.iter().flat_map(|gate| gate.nodes);
        gates.chain([self.frame, self.stand]).for_each(|node| _ = tree.remove(node));
    }

    /// What it does to its node at this moment.
    pub(crate) fn setting(&self, tree: &Tree) -> Option<Setting> {
        let frame = tree.shown(self.frame).ok()?;
        let opened = |gate: &Gate| {
            let space = gate.clip.space * own_transform(tree.shown(gate.nodes[0]).ok()?);
            Some(Clip { space, ..gate.clip.clone() })
        };
        Some(Setting {
            space: tree.get(self.stand, prop::PLACEMENT).ok()?,
            opacity: frame.opacity(),
            blur: frame.get(prop::BLUR),
            z: frame.z(),
            clips: self.gates.iter().filter_map(opened).collect(),
        })
    }

    /// Makes it turn into the parents that its node has now. `area` is where the node sets out.
    pub(crate) fn set_out(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        (node, area): (NodeId, Area),
        (animation, pace): Pace<'_>,
    ) -> Option<()> {
        let Home { setting, layout, .. } = self.home(tree, animations, node)?;
        self.layout = layout;
        let areas = [area, landing(tree, animations, node, &setting)?];
        for clip in setting.clips.iter().filter(|clip| clip.cuts(areas[1])) {
            self.add_gate(tree, clip, true);
        }
        for gate in &self.gates {
            gate.swing(tree, animations, areas, (animation, pace));
        }
        for (part, key, to) in self.targets(&setting) {
            let from = tree.shown_lanes(part, key).ok()?;
            if from.iter().zip(to).any(|(from, to)| (from - to).abs() > 1e-4) {
                let track = Track::from_lanes(part, key, from, to).timed_as(pace);
                animations.followers(tree).join(animation, track);
            } else {
                _ = tree.set_lanes(part, key, to);
            }
        }
        Some(())
    }

    /// Keeps it headed for where the parents will draw `node`. Returns whether that is still on the
    /// move, or `None` if there is no such place any more.
    pub(crate) fn follow(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
    ) -> Option<bool> {
        let Home { setting, layout, is_moving } = self.home(tree, animations, node)?;
        let laid_out = std::mem::replace(&mut self.layout, layout) != layout;
        let pace = |animations: &Animations| {
            let keys = [prop::POSITION.key(), prop::SIZE.key(), prop::PLACEMENT.key()];
            let (animation, track) =
                keys.into_iter().find_map(|it| animations.follower(node, it))?;
            Some((animation, track.clone()))
        };
        for (part, key, to) in self.targets(&setting) {
            let from = tree.target_lanes(part, key).ok()?;
            if from == to {
                continue;
            }
            if let (false, Some((animation, pace))) = (tree.is_held(part, key), pace(animations)) {
                let track = Track::from_lanes(part, key, from, from).timed_as(&pace);
                animations.followers(tree).join(animation, track);
            }
            let gently = if part == self.stand { laid_out } else { is_moving };
            animations.followers(tree).steer(part, key, to, gently);
        }

        let area = landing(tree, animations, node, &setting)?;
        for clip in &setting.clips {
            let is_its = |gate: &&mut Gate| gate.closes && gate.clip.source == clip.source;
            if let Some(gate) = self.gates.iter_mut().find(is_its) {
                if gate.clip.space != clip.space || !gate.clip.has_shape_of(clip) {
                    _ = gate.fit(tree, clip);
                }
            } else if clip.cuts(area)
                && self.add_gate(tree, clip, true)
                && let Some((animation, pace)) = pace(animations)
            {
                let space = tree.get(self.stand, prop::PLACEMENT).ok()?;
                let areas = [Area::of(tree, node, tree.shown(node).ok()?, space), area];
                self.gates.last()?.swing(tree, animations, areas, (animation, &pace));
            }
        }
        Some(
            is_moving
                || [self.frame, self.stand].iter().any(|&it| animations.is_followed(it, None)),
        )
    }

    fn targets(&self, setting: &Setting) -> [(NodeId, PropertyKey, Lanes); 3] {
        [
            (self.frame, prop::ALPHA.key(), setting.opacity.to_lanes()),
            (self.frame, prop::BLUR.key(), setting.blur.to_lanes()),
            (self.stand, prop::PLACEMENT.key(), setting.space.to_lanes()),
        ]
    }

    /// `None` unless the node is still in the same parent, inside the host, and visible there.
    fn home(&self, tree: &mut Tree, animations: &Animations, node: NodeId) -> Option<Home> {
        let host = tree.host(self.frame).filter(|_| tree.host(node) == Some(self.stand))?;
        let setting = Setting::of(tree.targets(node).ok()?);
        let mut home = Home { setting, layout: Affine::IDENTITY, is_moving: false };
        let mut at = Some(node).filter(|_| tree.parent(node) == self.parent)?;
        loop {
            at = tree.parent(at).filter(|_| tree.visibility(at) == Ok(Visibility::Visible))?;
            if at == host {
                return Some(home);
            }
            if tree.style(at).ok()?.clip_to_outline {
                tree.refresh_list(at).ok()?;
            }
            home.setting.enclose(tree, at, &*animations.prospect(tree, at)?);
            let targets = tree.targets(at).ok()?;
            let glides = animations.is_followed(at, Some(prop::SCROLL.key()));
            let scroll = if glides { targets.get(prop::SCROLL) } else { Vec2::ZERO };
            home.layout = own_transform(targets).pre_translate(-scroll) * home.layout;
            home.is_moving |= animations.is_followed(at, None);
        }
    }

    /// Adds a gate, shut, around the stand. A clip that is squeezed flat gets none.
    fn add_gate(&mut self, tree: &mut Tree, clip: &Clip, closes: bool) -> bool {
        let around = self.gates.last().map_or(self.frame, |gate| gate.nodes[2]);
        let nodes @ [first, second, third] = [(); 3].map(|()| tree.create_rigging());
        let mut gate = Gate { nodes, clip: clip.clone(), closes };
        let mut build = || {
            gate.fit(tree, clip)?;
            tree.set_clip_to_outline(first, true)?;
            let links = [(first, around), (second, first), (third, second), (self.stand, third)];
            links.into_iter().try_for_each(|(node, host)| tree.lift(node, host))
        };
        let built = build().is_ok();
        match built {
            true => self.gates.push(gate),
            false => nodes.into_iter().for_each(|node| _ = tree.remove(node)),
        }
        built
    }
}

impl Gate {
    fn fit(&mut self, tree: &mut Tree, clip: &Clip) -> Result<()> {
        let [first, second, third] = self.nodes;
        tree.set(third, prop::PLACEMENT, clip.space.inverse())?;
        tree.set(first, prop::PLACEMENT, clip.space)?;
        if tree.is_new(first) || !clip.has_shape_of(&self.clip) {
            let pivot = Some(clip.core().center());
            tree.set_outline(first, OutlineSource::Shape(clip.shape.clone()))?;
            tree.set(first, prop::PIVOT, pivot).and(tree.set(second, prop::PIVOT, pivot))?;
        }
        self.clip = clip.clone();
        Ok(())
    }

    /// Opens or closes it, so that it stays clear of a node that moves between two areas.
    fn swing(
        &self,
        tree: &mut Tree,
        animations: &mut Animations,
        areas: [Area; 2],
        pace: Pace<'_>,
    ) {
        let (core, to_own) = (self.clip.core(), self.clip.space.inverse());
        let [a, b] = areas.map(|area| Area { space: to_own * area.space, ..area }.bounds());
        let way = a.union(b) - core.center().to_vec2();
        let need = |low: f64, high: f64, side: f64| (2.0 * high.max(-low) / side - 1.0).max(0.1);
        let need =
            Vec2::new(need(way.x0, way.x1, core.width()), need(way.y0, way.y1, core.height()));
        let closes = self.closes;
        let scale = move |fraction: f64| {
            let gone = if closes { 1.0 - fraction } else { fraction }.clamp(0.0, 1.0);
            // It is clear of the whole way by half-way, which keeps it ahead of an arc. From there on
            // it rushes out of reach of a node that is sent farther.
            Vec2::new(1.0, 1.0) + need * (2.0 * gone + 200.0 * (gone - 0.5).max(0.0).powi(2))
        };
        let undo = move |fraction| {
            let Vec2 { x, y } = scale(fraction);
            Vec2::new(x.recip(), y.recip())
        };
        let [first, second, _] = self.nodes;
        let mut followers = animations.followers(tree);
        followers.join(pace.0, Track::from_fn(first, prop::SCALE, scale).timed_as(pace.1));
        followers.join(pace.0, Track::from_fn(second, prop::SCALE, undo).timed_as(pace.1));
    }
}

/// What a node will cover in its host.
fn landing(tree: &Tree, animations: &Animations, node: NodeId, home: &Setting) -> Option<Area> {
    Some(Area::of(tree, node, &*animations.prospect(tree, node)?, home.space))
}
