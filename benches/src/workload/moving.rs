//! Sprites and cards.

use rendernode::Stage;
use rendernode::animation::{Animator, Interpolator, Repeat, RepeatMode};
use rendernode::tree::kurbo::{Rect, Vec2};
use rendernode::tree::{NodeId, OutlineSource, Shape, prop};

use crate::Result;
use crate::scene::{Card, FRAME_TIME, Motion, Pose, SWING_FRAMES, Sprite, color, rect};

/// Adds a node for each sprite to the root, and starts those that move.
pub fn add_sprites(stage: &mut Stage, sprites: &[Sprite]) -> Result<()> {
    for sprite in sprites {
        let node = add_moving(stage, [Sprite::SIDE; 2], sprite.motion)?;
        let fill = color(sprite.color);
        stage.tree.record(node, move |canvas| {
            canvas.fill(Shape::rounded(f64::from(Sprite::RADIUS)), fill);
        })?;
    }
    Ok(())
}

/// Adds a group for each card to the root, and starts them.
pub fn add_cards(stage: &mut Stage, cards: &[Card]) -> Result<()> {
    for card in cards {
        let group = add_moving(stage, Card::SIZE, card.motion)?;
        let tree = &mut stage.tree;
        tree.set_outline(group, OutlineSource::Shape(Shape::rounded(f64::from(Card::RADIUS))))?;
        tree.set_clip_to_outline(group, true)?;
        for (bounds, fill) in Card::CHILDREN.into_iter().zip(card.colors.map(color)) {
            let child = tree.add_child(group)?;
            tree.set(child, prop::BOUNDS, rect(bounds))?;
            tree.record(child, move |canvas| {
                canvas.fill(Shape::rounded(f64::from(Card::CHILD_RADIUS)), fill);
            })?;
        }
    }
    Ok(())
}

fn add_moving(stage: &mut Stage, [width, height]: [f32; 2], motion: Motion) -> Result<NodeId> {
    let Motion { from, to } = motion;
    let centre = |pose: Pose| Vec2::new(pose.centre[0].into(), pose.centre[1].into());
    let scale = |pose: Pose| Vec2::splat(pose.scale.into());
    let tree = &mut stage.tree;
    let node = tree.add_child(tree.root())?;
    let size = (f64::from(width), f64::from(height));
    tree.set(node, prop::BOUNDS, Rect::from_center_size(centre(from).to_point(), size))?;
    tree.set(node, prop::ROTATION, from.rotation)?;
    tree.set(node, prop::SCALE, scale(from))?;
    tree.set(node, prop::ALPHA, from.alpha)?;
    if let Some(to) = to {
        let swing = Animator::new()
            .to(prop::TRANSLATION, centre(to) - centre(from))
            .to(prop::SCALE, scale(to))
            .to(prop::ROTATION, to.rotation)
            .to(prop::ALPHA, to.alpha)
            .with_duration(FRAME_TIME * SWING_FRAMES)
            .with_interpolator(Interpolator::LINEAR)
            .with_repeat(Repeat::Forever, RepeatMode::Reverse);
        stage.animations.start(tree, node, &swing)?;
    }
    Ok(node)
}
