//! Draws a tree to a PNG, with no window: `cargo run --example headless -- card.png`.

use rendernode_compositor::{Compositor, Gpu, Offscreen};
use rendernode_text::{Fonts, Text};
use rendernode_tree::{Color, Region, RenderTree, Shape, Tree, kurbo::Rect, prop};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut tree = Tree::new();
    tree.set(tree.root(), prop::BOUNDS, Rect::new(0.0, 0.0, 320.0, 200.0))?;
    let card = tree.add_child(tree.root())?;
    tree.set(card, prop::BOUNDS, Rect::new(50.0, 50.0, 270.0, 150.0))?;
    tree.set(card, prop::ROTATION, -6.0)?;
    tree.set(card, prop::ELEVATION, 12.0)?;
    let title = Fonts::shared().shape(&Text::new("No window").with_size(32.0), None)?;
    tree.record(card, move |canvas| {
        canvas.fill(Shape::rounded(16.0), Color::from_rgb8(0x3b, 0x5b, 0xdb));
        canvas.set_outline(Shape::rounded(16.0), 1.0);
        title.draw(canvas, Region::BOUNDS.inset(30.0), Color::WHITE);
    })?;
    let mut drawn = RenderTree::new();
    drawn.sync(&mut tree)?;

    let gpu = Gpu::new()?;
    let mut screen = Offscreen::new(gpu.device(), gpu.queue(), 640, 400)?;
    screen.set_scale_factor(2.0);
    screen.set_background(Color::WHITE);
    screen.render(&mut Compositor::new(gpu.device(), gpu.queue()), &mut drawn)?;
    let path = std::env::args().nth(1).unwrap_or("headless.png".into());
    screen.read()?.save_png(&path)?;
    println!("{path}");
    Ok(())
}
