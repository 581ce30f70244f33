//! A first window: click the square, and it springs to the other side.

use rendernode::prelude::*;

fn main() -> rendernode::Result<()> {
    let mut stage = Stage::new();
    let square = stage.add(stage.root(), Rect::new(40.0, 60.0, 160.0, 180.0))?;
    let indigo = Color::from_rgb8(0x5B, 0x5F, 0xEF);
    stage.set_background(square, ShapeDrawable::rounded(24.0).with_fill(indigo))?;
    stage.set_content(square, Label::new("Click me").with_color(Color::WHITE).centered())?;
    stage.input.set_clickable(square, true);
    stage.animate(square, &Animator::new().between(prop::ALPHA, 0.0, 1.0))?;

    stage.run(Window::new("hello").with_size((480.0, 240.0)), |stage, event| {
        if let Event::Gesture(Gesture::Click { node, .. }) = event {
            let x = 280.0 - stage.tree.target(node, prop::TRANSLATION_X)?;
            let spring = Animator::new().to(prop::TRANSLATION_X, x).with_spring(Spring::BOUNCY);
            stage.animate(node, &spring)?;
        }
        Ok(())
    })
}
