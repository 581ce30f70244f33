//! Layout files against what androidx ConstraintLayout makes of them.

use rendernode_layout::Layout;
use rendernode_resources::Resources;
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{Tree, prop};
use serde_json::Value;

#[test]
fn every_case_is_laid_out_to_the_pixel_as_on_android() {
    let cases: Vec<_> = include_str!("../fixtures/constraint-layout/cases.jsonl").lines().collect();
    assert_eq!(cases.len(), 240);
    let mut wrong = Vec::new();
    for case in cases {
        let case: Value = serde_json::from_str(case).unwrap();
        let resources =
            Resources::from_memory([("layout/main.xml", case["xml"].as_str().unwrap())]);
        let (mut tree, mut layout) = (Tree::new(), Layout::new());
        let root = tree.root();
        let [width, height] = ["width", "height"].map(|name| case[name].as_f64().unwrap());
        tree.set(root, prop::BOUNDS, Rect::new(0.0, 0.0, width, height)).unwrap();
        resources.inflate_into("main", &mut tree, &mut layout, root).unwrap();
        layout.update(&mut tree).unwrap();

        let name = &case["name"];
        wrong.extend(resources.take_warnings().iter().map(|warning| format!("{name}: {warning}")));
        wrong.extend(layout.warnings().iter().map(|warning| format!("{name}: {warning}")));
        for (id, expected) in case["expected"].as_object().unwrap() {
            let Rect { x0, y0, x1, y1 } =
                tree.get(tree.find(root, id).unwrap(), prop::BOUNDS).unwrap();
            let found = [x0, y0, x1, y1];
            if (0..4).any(|edge| Some(found[edge]) != expected[edge].as_f64()) {
                wrong.push(format!("{name}: {id} is at {found:?}, not {expected}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
