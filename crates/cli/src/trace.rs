//! `rendernode trace`.

use std::collections::BTreeMap;

use rendernode::Result;
use rendernode::input::hit_test_where;
use rendernode::prelude::*;
use rendernode::tree::Tree;
use serde_json::{Value, json};

use crate::args::Trace;
use crate::timeline::Timeline;
use crate::{motion, terminal};

pub(crate) fn run(args: &Trace) -> Result<()> {
    let mut timeline = Timeline::new(&args.script)?;
    if args.at.is_empty() {
        return timeline
            .each_frame(args.fps, |timeline| terminal::result(line(timeline, args.tap)?));
    }
    // Time only runs forward, but the lines come in the order that was asked for.
    let mut lines: BTreeMap<_, _> = args.at.iter().map(|&time| (time, Value::Null)).collect();
    for (&time, slot) in &mut lines {
        timeline.harness.advance_to(time)?;
        *slot = line(&mut timeline, args.tap)?;
    }
    args.at.iter().try_for_each(|time| terminal::result(&lines[time]).map(drop))
}

fn line(timeline: &mut Timeline, tap: Option<Point>) -> Result<Value> {
    let triggers: Vec<_> =
        std::iter::from_fn(|| timeline.harness.stage.player.pop_trigger()).collect();
    let stage = &timeline.harness.stage;
    let tree = &stage.tree;
    let hit = tap.and_then(|tap| hit_test_where(tree, tap, |hit| id(tree, hit.node).is_some()));
    let mut nodes = Vec::new();
    describe_views(tree, timeline.root(), true, 1.0, &mut nodes)?;
    let mut line = json!({ "ms": number(stage.now().as_secs_f64() * 1e3),
        "running": stage.is_running(),
        "hit": hit.and_then(|hit| id(tree, hit.node)),
        "nodes": nodes, });
    let motions = stage.player.motions().map(|it| {
        json!({
            "id": id(tree, it.scene.container()),
            "transition": motion::names(it.scene).next(),
            "progress": number(it.progress),
        })
    });
    let triggers =
        triggers.iter().map(|it| json!({ "id": id(tree, it.node), "method": &*it.method }));
    for (name, list) in [("motions", motions.collect::<Vec<_>>()), ("triggers", triggers.collect())]
    {
        if !list.is_empty() {
            line[name] = list.into();
        }
    }
    Ok(line)
}

/// Describes all that is drawn in `parent`, whose own visibility and alpha are given.
fn describe_views(
    tree: &Tree,
    parent: NodeId,
    visible: bool,
    alpha: f32,
    out: &mut Vec<Value>,
) -> Result<()> {
    for node in tree.painting_order(parent) {
        let (shown, drawn) = (tree.shown(node)?, tree.style(node)?.drawn);
        // A leaving layout still holds the views whose twins in the new one have taken over.
        if !drawn && tree.visibility(node)? == Visibility::Visible {
            continue;
        }
        let (visible, alpha) = (visible && drawn, alpha * shown.opacity());
        if tree.is_rigging(node) {
            describe_views(tree, node, visible, alpha, out)?;
            continue;
        }
        out.push(json!({
            "id": id(tree, node),
            "visible": visible,
            "bounds": edges(shown.get(prop::BOUNDS)),
            "screen": edges(tree.screen_transform(node)?.map_rect(shown.local_bounds()).unwrap_or_default()),
            "alpha": number(alpha.into()),
        }));
        describe_views(tree, node, visible, alpha, out)?;
    }
    Ok(())
}

fn id(tree: &Tree, node: NodeId) -> Option<&str> {
    tree.keys(node).ok()?.id.as_deref()
}

fn edges(rect: Rect) -> [Value; 4] {
    [rect.x0, rect.y0, rect.x1, rect.y1].map(number)
}

/// To four places, and whole where it is whole.
fn number(value: f64) -> Value {
    let value = (value * 1e4).round() / 1e4;
    if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) }
}
