//! Damaged copies of a sample folder are loaded, laid out, recorded and played. Whatever the damage,
//! that ends, without a panic, and a refused load leaves no node behind.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use fastrand::Rng;
use rendernode_animation::{Animations, Endpoint};
use rendernode_resources::{MotionScene, Resources, Severity, start_frame_animations};
use rendernode_transition::TransitionManager;
use rendernode_tree::RenderTree;

use crate::support::{Screen, assert_reports};

const ROUNDS: u64 = 400;

const NUMBERS: [&str; 14] = [
    "0",
    "-0",
    "-1",
    "1e-30",
    "0.000001",
    "65536",
    "8388608",
    "-8388608",
    "2147483647",
    "3e38",
    "-3e38",
    "1e999",
    "NaN",
    "",
];

const VALUES: [&str; 20] = [
    "",
    "@",
    "?",
    "@/",
    "@null",
    "@{",
    "#",
    "é",
    "\\u",
    "\\uD800",
    "100%p",
    "wrap_content",
    "parent",
    "infinite",
    "@layout/first",
    "@drawable/layers",
    "@style/Label.Big",
    "@dimen/gap",
    "@id/hero",
    "@interpolator/curve",
];

type Files = BTreeMap<PathBuf, String>;

fn sample() -> Files {
    let entries = |folder: PathBuf| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/sample");
    let read = |path: PathBuf| (path.clone(), std::fs::read_to_string(path).unwrap());
    entries(root).flat_map(entries).map(read).collect()
}

/// The longest runs of characters that `is_part` accepts.
fn runs(text: &str, is_part: impl Fn(char) -> bool) -> Vec<Range<usize>> {
    let range = |run: &str| {
        let start = run.as_ptr().addr() - text.as_ptr().addr();
        start..start + run.len()
    };
    text.split(|c| !is_part(c)).filter(|run| !run.is_empty()).map(range).collect()
}

/// The runs that are the values of attributes, apart from namespaces.
fn values(text: &str) -> Vec<Range<usize>> {
    let is_value = |run: &Range<usize>| text[..run.start].ends_with("=\"");
    let mut values = runs(text, |c| c != '"');
    values.retain(|run| is_value(run) && !text[run.clone()].starts_with("http"));
    values
}

/// Most edits keep the XML well formed, so that they reach the code behind the parser.
fn mutate(text: &mut String, donor: &str, rng: &mut Rng) -> Option<()> {
    let numbers = runs(text, |c| c.is_ascii_digit() || c == '.');
    let numbers = numbers.into_iter().filter(|run| text[run.clone()] != *".");
    let (place, with) = match rng.u8(..10) {
        0..4 => (rng.choice(numbers.collect::<Vec<_>>())?, rng.choice(NUMBERS)?.to_owned()),
        4 => (rng.choice(values(text))?, rng.choice(VALUES)?.to_owned()),
        5 => (rng.choice(values(text))?, donor[rng.choice(values(donor))?].to_owned()),
        6 | 7 => {
            let value = rng.choice(values(text))?;
            let at = text.floor_char_boundary(rng.usize(value));
            let end = text.ceil_char_boundary(at + rng.usize(..2));
            (
                at..end,
                rng.choice("MmZzAaCcQqSsTtHhVv-+.,e 019".as_bytes())
                    .map(|&c| char::from(c))?
                    .into(),
            )
        }
        8 => {
            let lines = |text| runs(text, |c| c != '\n');
            (rng.choice(lines(text))?, donor[rng.choice(lines(donor))?].repeat(rng.usize(..3)))
        }
        _ => {
            let at = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.ceil_char_boundary(at + rng.usize(..40));
            (
                at..end,
                rng.choice(["", "<", ">", "&", "\"", "\0", "<!--", "<!ENTITY a '", "<?"])?.into(),
            )
        }
    };
    text.replace_range(place, &with);
    Some(())
}

/// Goes from each layout to the next, with all of the folder's motion playing.
fn play(resources: &Resources) {
    let mut screen = Screen::empty();
    let (mut animations, mut transitions) = (Animations::new(), TransitionManager::new());
    let (root, mut drawn, mut now) = (screen.tree.root(), RenderTree::new(), Duration::ZERO);
    for name in ["first", "second", "moving"] {
        let old: Vec<_> = screen.tree.children(root).collect();
        if let Ok(transition) = resources.transition("change") {
            transitions.begin_delayed_transition(&mut screen.tree, root, transition).unwrap();
        }
        old.into_iter().for_each(|node| screen.tree.remove(node).unwrap());
        let before = screen.tree.node_count();
        if screen.add(resources, name).is_err() {
            assert_eq!(screen.tree.node_count(), before);
        }
        let Screen { tree, layout } = &mut screen;
        start_frame_animations(tree, &mut animations, root).unwrap();
        for (id, animation) in [("hero", "@anim/pulse"), ("title", "@animator/hop")] {
            // A damaged file may be refused.
            _ = tree
                .find(root, id)
                .map(|node| resources.animate(animation, tree, &mut animations, node));
        }
        for scene in MotionScene::find(tree, root) {
            scene.play(tree, layout, &mut animations, &mut transitions, Endpoint::End).unwrap();
        }
        for step in [0, 70, 200, 5000] {
            now += Duration::from_millis(step);
            animations.tick(tree, now);
            layout.update(tree).unwrap();
            transitions.update(tree, &mut animations);
            drawn.sync(tree).unwrap();
        }
    }
}

#[test]
fn the_sample_itself_has_nothing_to_report() {
    let resources = Resources::from_memory(sample());
    assert_reports(resources.check(), &[]);
    play(&resources);
}

#[test]
fn no_damage_causes_a_panic_or_a_hang() {
    let sample = sample();
    let mut refused = 0;
    for seed in 0..ROUNDS {
        let (mut rng, mut files) = (Rng::with_seed(seed), sample.clone());
        let path = rng.choice(sample.keys()).unwrap();
        for _ in 0..rng.usize(1..4) {
            mutate(files.get_mut(path).unwrap(), rng.choice(sample.values()).unwrap(), &mut rng);
        }
        let outcome = std::panic::catch_unwind(|| {
            let resources = Resources::from_memory(&files);
            play(&resources);
            resources.check().iter().any(|problem| problem.severity() == Severity::Error)
        });
        refused += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", files[path])));
    }
    assert!((ROUNDS / 10..ROUNDS * 2 / 3).contains(&refused), "{refused} of {ROUNDS} were refused");
}
