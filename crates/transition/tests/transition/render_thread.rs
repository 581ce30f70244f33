//! Whole transitions on the render side, with the app asleep.

use rendernode_animation::channel;
use rendernode_transition::{Edge, EventKind, Scene, Transition};
use rendernode_tree::{NodeId, RenderTree, prop};

use crate::scenes::content;
use crate::support::{Rig, ms};

/// What can be seen, with each node's matrix, size and opacity, in painting order.
fn picture(tree: &RenderTree, node: NodeId, seen: &mut Vec<String>) {
    let found = tree.node(node).unwrap();
    let properties = found.properties();
    // What has slid out is past the root's clip.
    if found.style().drawn
        && properties.opacity() > 0.0
        && properties.get(prop::TRANSLATION_X) < 400.0
    {
        let shown = (properties.transform(), properties.size(), properties.opacity());
        seen.push(format!("{} {shown:?}", node.slot()));
        found
            .children()
            .iter()
            .chain(found.overlay())
            .for_each(|&child| picture(tree, child, seen));
    }
}

#[test]
fn all_stages_play_while_the_app_sleeps_and_its_events_come_once() {
    let staged =
        Transition::sequence([Transition::change_bounds(), Transition::slide(Edge::Right)]);
    for transition in [Transition::auto(), staged] {
        let [(mut awake, _), (mut asleep, id)] = [(); 2].map(|()| {
            let mut rig = Rig::new();
            let [first, second] =
                [0, 1].map(|scene| Scene::once(rig.root, content(&mut rig, "container", scene)));
            rig.transitions.enter(&mut rig.tree, &first).unwrap();
            let id = rig.go(&second, transition.clone());
            rig.frame(0);
            (rig, id)
        });
        let (mut direct, (mut sender, mut receiver)) = (RenderTree::new(), channel());
        sender.send(&mut asleep.tree, &mut asleep.animations, ());

        for time in (0..1100).step_by(16) {
            // The app wakes twice, each time with a frame that is long out of date.
            if let Some(stale) = [(496, 20), (1008, 950)].iter().find(|wake| wake.0 == time) {
                asleep.frame(stale.1);
                sender.send(&mut asleep.tree, &mut asleep.animations, ());
            }
            receiver.receive().unwrap();
            direct.sync(&mut awake.frame(time).tree).unwrap();
            let (mut got, mut wanted) = (Vec::new(), Vec::new());
            picture(receiver.sample(ms(time)), asleep.root, &mut got);
            picture(&direct, awake.root, &mut wanted);
            assert_eq!(got, wanted, "at {time}");
            assert_eq!(receiver.is_animating(), awake.transitions.is_running(), "at {time}");
        }
        assert_eq!(asleep.events(), [(id, EventKind::Start), (id, EventKind::End)]);
    }
}

#[test]
fn a_travellers_clips_and_company_move_while_the_app_sleeps() {
    let [mut awake, mut asleep] = [(); 2].map(|()| {
        let mut rig = Rig::new();
        let [from, to] = [0, 300].map(|y| rig.add(rig.root, "", [0, y, 100, 100]));
        let button = rig.add(from, "", [10, -20, 50, 50]);
        rig.tree.set_name(button, "surface").unwrap();
        rig.begin(Transition::container_transform());
        rig.tree.remove(button).unwrap();
        let dialog = rig.add(to, "", [40, 0, 200, 80]);
        rig.tree.set_name(dialog, "surface").unwrap();
        rig.frame(0);
        rig
    });
    let (mut direct, (mut sender, mut receiver)) = (RenderTree::new(), channel());
    sender.send(&mut asleep.tree, &mut asleep.animations, ());
    receiver.receive().unwrap();
    for time in (0..300).step_by(16) {
        direct.sync(&mut awake.frame(time).tree).unwrap();
        let (mut got, mut wanted) = (Vec::new(), Vec::new());
        picture(receiver.sample(ms(time)), asleep.root, &mut got);
        picture(&direct, awake.root, &mut wanted);
        assert_eq!(got, wanted, "at {time}");
    }
}
