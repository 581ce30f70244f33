//! Hands a workload to `benches/peers`: its scene as JSON, rendernode's picture, and its times.

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::Path;

use rendernode::compositor::Gpu;
use rendernode::content::Fonts;
use rendernode::tree::Image;
use rendernode::tree::kurbo::{Point, Rect, Vec2};
use rendernode_benches::everyday::{
    self, Board, Chart, Look, Morph, RichCard, Tile, TileMotion, Tiles, Wander,
};
use rendernode_benches::scene::{
    AVATAR_SIDE, BACKGROUND, Card, FRAME_TIME, LineStyle, Motion, Pose, Row, SWING_FRAMES, Sprite,
    WINDOW, avatars,
};
use rendernode_benches::workload::line_text;
use rendernode_benches::{Result, Rig, Workload, read_picture};
use serde_json::{Value, json};

use crate::measure::{self, Entry, Role, WARM_UP, ms};

pub(crate) fn export(gpu: &Gpu, workload: Workload, folder: &Path, frames: u32) -> Result<()> {
    let name = workload.name();
    fs::create_dir_all(folder)?;
    let mut scene = match workload {
        Workload::Swarm => sprites(&Sprite::swarm(Sprite::COUNT)),
        Workload::Sparse => sprites(&Sprite::sparse(Sprite::COUNT, 1)),
        Workload::Cards => cards(),
        Workload::List => list(folder)?,
        Workload::Zoom => board(folder)?,
        Workload::Chart => chart(),
        Workload::Morph => morph(),
        _ => match Tiles::of(workload) {
            Some(scene) => tiles(&scene, folder)?,
            None => return Err(format!("the peers do not draw `{name}`").into()),
        },
    };
    // The peers blend colours in another space, so they agree with us only at an end.
    let pictured_frame = if workload == Workload::SwarmColour { SWING_FRAMES } else { WARM_UP };
    if scene["background"].is_null() {
        scene["background"] = json!(everyday::BACKGROUND);
    }
    scene["window"] = json!(WINDOW);
    scene["swing_frames"] = json!(SWING_FRAMES);
    scene["pictured_frame"] = json!(pictured_frame);
    fs::write(folder.join(format!("{name}.json")), scene.to_string())?;

    let first = Rig::new(gpu)?;
    let mut rig = first.sibling()?;
    rig.skip(FRAME_TIME * (pictured_frame - WARM_UP));
    let mut program = workload.build(rig)?;
    for _ in 0..=WARM_UP {
        measure::sample(gpu, program.as_mut())?;
    }
    save_png(
        &folder.join(format!("{name}.rendernode.png")),
        WINDOW,
        &read_picture(gpu, program.as_ref())?,
    )?;

    let entries = vec![
        Entry::new(workload, Role::Ours, program),
        Entry::new(workload, Role::InWindow, workload.build(first.in_window())?),
    ];
    let results = measure::interleaved(gpu, entries, frames)?;
    let (plain, copied) = (&results[0], &results[1]);
    let before_submit = ms(plain.median(|sample| sample.cpu - sample.cost.submit_time));
    let times = json!({
        "to_texture": [plain.cpu_ms(), plain.frame_ms()],
        "in_window": [before_submit, copied.frame_ms()],
    });
    println!("{times}");
    Ok(())
}

fn item(Motion { from, to }: Motion, key: &str, value: Value) -> Value {
    json!({ "from": from.to_array(), "to": to.map(Pose::to_array), key: value })
}

fn sprites(sprites: &[Sprite]) -> Value {
    let items = sprites.iter().map(|sprite| item(sprite.motion, "color", json!(sprite.color)));
    json!({
        "kind": "sprites",
        "background": BACKGROUND,
        "size": [Sprite::SIDE, Sprite::SIDE],
        "radius": Sprite::RADIUS,
        "items": items.collect::<Value>(),
    })
}

fn cards() -> Value {
    let items = Card::all().into_iter().map(|card| item(card.motion, "colors", json!(card.colors)));
    json!({
        "kind": "cards",
        "background": BACKGROUND,
        "size": Card::SIZE,
        "radius": Card::RADIUS,
        "children": Card::CHILDREN,
        "child_radius": Card::CHILD_RADIUS,
        "items": items.collect::<Value>(),
    })
}

fn tiles(scene: &Tiles, folder: &Path) -> Result<Value> {
    let pose = |centre: Point, rotation, scale: f64, alpha| Pose {
        centre: [centre.x as f32, centre.y as f32],
        rotation,
        scale: scale as f32,
        alpha,
    };
    let still = |bounds: Rect| pose(bounds.center(), 0.0, 1.0, 1.0);
    let tile = |&Tile { bounds, color, look, motion }: &Tile| {
        let mut item = match motion {
            TileMotion::Wander(Wander { shift, scale, rotation, alpha }) => {
                let from = Pose { alpha: Wander::FIRST_ALPHA, ..still(bounds) };
                let to = Some(pose(bounds.center() + shift, rotation, scale, alpha));
                item(Motion { from, to }, "to_color", Value::Null)
            }
            TileMotion::Color(to) => {
                item(Motion { from: still(bounds), to: None }, "to_color", json!(to))
            }
            TileMotion::Bounds(to) => {
                let motion = Motion { from: still(bounds), to: Some(still(to)) };
                item(motion, "to_size", json!([to.width(), to.height()]))
            }
        };
        let (look, which) = match look {
            Look::Plain => ("plain", 0),
            Look::Bordered => ("bordered", 0),
            Look::Image(which) => ("image", which),
            Look::Icon(which) => ("icon", which),
        };
        (item["color"], item["look"], item["which"]) = (json!(color), json!(look), json!(which));
        item
    };
    Ok(json!({
        "kind": "tiles",
        "size": [Sprite::SIDE, Sprite::SIDE],
        "radius": Sprite::RADIUS,
        "border": Tiles::BORDER,
        "clip": scene.clip,
        "images": save_images(folder, "tile", &scene.images)?,
        "icons": scene.icons.iter().map(|icon| icon.curves().to_svg()).collect::<Value>(),
        "items": scene.tiles.iter().map(tile).collect::<Value>(),
    }))
}

/// The peers get the points worked out, for as many frames as a line has points.
fn chart() -> Value {
    let chart = Chart::seeded();
    let line = |(line, color)| {
        let heights = (0..2 * Chart::POINTS).map(|step| chart.height(line, step));
        json!({ "color": color, "heights": heights.collect::<Value>() })
    };
    json!({
        "kind": "chart",
        "points": Chart::POINTS,
        "spacing": f64::from(WINDOW[0]) / Chart::POINTS as f64,
        "width": Chart::WIDTH,
        "items": chart.colors.into_iter().enumerate().map(line).collect::<Value>(),
    })
}

fn morph() -> Value {
    json!({
        "kind": "morph",
        "count": Morph::COUNT,
        "columns": Morph::COLUMNS,
        "pitch": [Morph::PITCH.width, Morph::PITCH.height],
        "side": Morph::SIDE,
    })
}

fn list(folder: &Path) -> Result<Value> {
    let image = |rgba| Ok(Image::from_rgba(AVATAR_SIDE, AVATAR_SIDE, rgba)?);
    let images = avatars().into_iter().map(image).collect::<Result<Vec<_>>>()?;
    let own = json!({
        "kind": "list",
        "background": BACKGROUND,
        "pitch": Row::PITCH,
        "speed": Row::SPEED,
        "card": Row::CARD,
        "radius": Row::RADIUS,
        "avatar": Row::AVATAR,
        "images": save_images(folder, "avatar", &images)?,
    });
    with_rows(own, folder, Row::LINES, Row::list(Row::COUNT))
}

fn board(folder: &Path) -> Result<Value> {
    let (image, round) = (Board::image()?, "round.png");
    let (side, mut rgba) = (image.width(), image.premultiplied().unwrap_or_default().to_vec());
    let radius = f64::from(side) / 2.0;
    for (pixel, index) in rgba.chunks_exact_mut(4).zip(0..) {
        let centre = Vec2::new((index % side).into(), (index / side).into()) + Vec2::splat(0.5);
        pixel[3] = ((radius + 0.5 - (centre - Vec2::splat(radius)).length()) * 255.0) as u8;
    }
    save_png(&folder.join(round), [side; 2], &rgba)?;
    let own = json!({
        "kind": "board",
        "columns": Board::SIDE,
        "pitch": [Board::PITCH.width, Board::PITCH.height],
        "scales": Board::SCALES,
        "card": [0.0, 0.0, RichCard::SIZE.width, RichCard::SIZE.height],
        "radius": RichCard::RADIUS,
        "avatar": RichCard::PICTURE,
        "images": save_images(folder, "board", &[image])?,
        "round_image": round,
    });
    let row = |index| Row { avatar: 0, lines: RichCard::lines(index) };
    with_rows(own, folder, RichCard::LINES, (0..Board::SIDE * Board::SIDE).map(row).collect())
}

/// Adds the shadow, the font and the shaped text of a scene's cards.
fn with_rows(
    mut scene: Value,
    folder: &Path,
    styles: [LineStyle; 2],
    rows: Vec<Row>,
) -> Result<Value> {
    let font = "Roboto-Regular.ttf";
    fs::write(folder.join(font), damascene_fonts_roboto::ROBOTO_REGULAR)?;
    let style = |style @ LineStyle { origin, size, color }| {
        let [_, _, baseline] = glyphs("x", style)?[0];
        Ok(json!({ "origin": origin, "baseline": baseline, "size": size, "color": color }))
    };
    let row = |row: Row| {
        let lines = row.lines.iter().zip(styles).map(|(line, style)| glyphs(line, style));
        let glyphs = lines.collect::<Result<Vec<_>>>()?;
        Ok(json!({ "avatar": row.avatar, "lines": row.lines, "glyphs": glyphs }))
    };
    // One Gaussian stands for rendernode's two shadows, ambient and spot.
    scene["shadow"] =
        json!({ "offset": 0.5 * Row::ELEVATION, "deviation": 0.6 * Row::ELEVATION, "alpha": 0.22 });
    scene["font"] = json!(font);
    scene["lines"] = styles.into_iter().map(style).collect::<Result<_>>()?;
    scene["items"] = rows.into_iter().map(row).collect::<Result<_>>()?;
    Ok(scene)
}

/// Returns the names of the files. The images must be opaque.
fn save_images(folder: &Path, stem: &str, images: &[Image]) -> Result<Vec<String>> {
    let save = |(index, image): (usize, &Image)| {
        let (name, size) = (format!("{stem}_{index}.png"), [image.width(), image.height()]);
        save_png(&folder.join(&name), size, image.premultiplied().unwrap_or_default())?;
        Ok(name)
    };
    images.iter().enumerate().map(save).collect()
}

/// The id of each glyph, and its place in the card.
fn glyphs(line: &str, style: LineStyle) -> Result<Vec<[f32; 3]>> {
    let block = Fonts::shared().shape(&line_text(line, style), None)?;
    let [left, top] = style.origin;
    let baseline = (top + block.baseline() as f32).round();
    Ok(block.glyphs().map(|(_, glyph)| [glyph.glyph_id.into(), left + glyph.x, baseline]).collect())
}

fn save_png(path: &Path, [width, height]: [u32; 2], rgba: &[u8]) -> Result<()> {
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), width, height);
    encoder.set_color(png::ColorType::Rgba);
    Ok(encoder.write_header()?.write_image_data(rgba)?)
}
