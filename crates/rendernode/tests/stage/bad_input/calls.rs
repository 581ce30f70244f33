//! The calls that change a stage, each with random arguments.

use rendernode::Result;
use rendernode::kurbo::Stroke;
use rendernode::layout::{ConstraintLayout, Container, RelativeLayout};
use rendernode::prelude::*;

use super::Dice;

type Call = fn(&mut Stage, &mut Dice) -> Result<()>;

pub(super) const CALLS: &[(&str, Call)] = &[
    ("add with bounds", |s, d| s.add(d.node(), d.rect()).map(|node| d.nodes.push(node))),
    ("add with params", |s, d| s.add(d.node(), d.params()).map(|node| d.nodes.push(node))),
    ("add a sound card", |s, d| {
        let card = s.add(s.root(), LayoutParams::new(30.0, 30.0))?;
        d.nodes.push(card);
        s.input.set_clickable(card, true);
        s.set_background(card, Color::BLACK)
    }),
    ("place", |s, d| s.place(d.node(), d.params())),
    ("set_container", |s, d| {
        let containers: [Container; 4] = [
            LinearLayout::row().with_gap(d.number()).with_baseline_child(d.rng.usize(..)).into(),
            RelativeLayout::new().into(),
            ConstraintLayout::new().into(),
            ScrollLayout::vertical().into(),
        ];
        s.set_container(d.node(), d.pick(&containers))
    }),
    ("set_min_size", |s, d| Ok(s.layout.set_min_size(&s.tree, d.node(), d.pair())?)),
    ("set_max_size", |s, d| Ok(s.layout.set_max_size(&s.tree, d.node(), d.pair())?)),
    ("set_background", |s, d| s.set_background(d.node(), d.drawable())),
    ("set a picture", |s, d| {
        let fit = [ScaleType::CenterCrop, ScaleType::Matrix(d.affine())];
        s.set_content(d.node(), ImageView::new(d.drawable()).with_scale_type(d.pick(&fit)))
    }),
    ("set a label", |s, d| {
        let text = Text::new("né là").with_size(d.float()).with_line_spacing(1.0, d.float());
        s.set_content(d.node(), Label::new(text).with_color(d.color()))
    }),
    ("record", |s, d| {
        let (shape, clip, color) = (d.shape(), d.shape(), d.color());
        let (stroke, transform) = (Stroke::new(d.number()), d.affine());
        Ok(s.tree.record(d.node(), move |canvas| {
            canvas.set_outline(clip.clone(), 1.0);
            canvas.with_clip(clip.clone(), |canvas| canvas.fill(shape.clone(), color));
            canvas.with_transform(transform, |canvas| canvas.stroke(shape.clone(), &stroke, color));
        })?)
    }),
    ("set_lanes", |s, d| {
        let (key, value) = d.property();
        Ok(s.tree.set_lanes(d.node(), key, value)?)
    }),
    ("append", |s, d| Ok(s.tree.append(d.node(), d.node())?)),
    ("insert_before", |s, d| Ok(s.tree.insert_before(d.node(), d.node())?)),
    ("remove", |s, d| Ok(s.tree.remove(d.node())?)),
    ("lift", |s, d| Ok(s.tree.lift(d.node(), d.node())?)),
    ("lower", |s, d| Ok(s.tree.lower(d.node())?)),
    ("set_name", |s, d| Ok(s.tree.set_name(d.node(), d.pick(&["", "a"]))?)),
    ("set_visibility", |s, d| {
        Ok(s.tree.set_visibility(d.node(), d.pick(&[Visibility::Visible, Visibility::Gone]))?)
    }),
    ("animate", |s, d| {
        let id = s.animate(d.node(), &d.animator())?;
        s.animations.watch(id);
        d.animations.push(id);
        Ok(())
    }),
    ("start_reversed", |s, d| {
        let id = s.animations.start_reversed(&mut s.tree, d.node(), &d.animator())?;
        d.animations.push(id);
        Ok(())
    }),
    ("start_tween", |s, d| {
        let id = s.animations.start_tween(&mut s.tree, d.node(), &d.tween())?;
        d.animations.push(id);
        Ok(())
    }),
    ("clear_tween", |s, d| Ok(s.animations.clear_tween(&mut s.tree, d.node())?)),
    ("steer an animation", |s, d| {
        let (id, Stage { tree, animations, .. }) = (d.animation(), s);
        _ = (animations.length(id), animations.play_time(id), animations.fraction(id));
        match d.rng.u8(..8) {
            0 => animations.seek(tree, id, d.time()),
            1 => animations.reverse(tree, id)?,
            2 => animations.spring_to(tree, id, Endpoint::End, d.number())?,
            3 => animations.pause(id),
            4 => animations.restart(tree, id),
            5 => animations.cancel(tree, id),
            6 => animations.end(tree, id),
            _ => animations.set_duration_scale(d.number())?,
        }
        Ok(())
    }),
    ("begin_transition", |s, d| {
        s.begin_transition(s.root(), d.transition()).map(|id| d.transitions.push(id))
    }),
    ("begin_seekable", |s, d| {
        let id = s.transitions.begin_seekable(&mut s.tree, d.node(), d.transition(), |_| Ok(()))?;
        d.transitions.push(id);
        Ok(())
    }),
    ("go", |s, d| {
        s.go(&Scene::once(d.node(), d.node()), d.transition()).map(|id| d.transitions.push(id))
    }),
    ("steer a transition", |s, d| {
        let (id, Stage { tree, animations, transitions, .. }) = (d.running(), s);
        _ = (transitions.length(animations, id), transitions.fraction(animations, id));
        match d.rng.u8(..5) {
            0 => transitions.seek(id, d.number())?,
            1 => transitions.release(id, Endpoint::Start, Some(d.number()))?,
            2 => transitions.release(id, Endpoint::End, None)?,
            3 => transitions.resume(id),
            _ => transitions.end_transitions(tree, animations, d.node()),
        }
        Ok(())
    }),
    ("listen for input and time", |s, d| {
        s.set_alarm(d.time());
        s.input.set_draggable(d.node(), DragAxis::Both);
        s.input.set_focus(d.node());
        Ok(())
    }),
    ("touch", |s, d| {
        let phase = d.pick(&[Phase::Down, Phase::Move, Phase::Move, Phase::Up]);
        s.dispatch(d.time(), InputEvent::mouse(phase, d.pair()), |_, _| Ok(()))
    }),
    ("wheel", |s, d| {
        let wheel = InputEvent::Wheel { position: d.pair().into(), delta: d.pair().into() };
        s.dispatch(d.time(), wheel, |_, _| Ok(()))
    }),
    ("key", |s, d| s.dispatch(d.time(), InputEvent::KeyDown(Key::Enter), |_, _| Ok(()))),
];
