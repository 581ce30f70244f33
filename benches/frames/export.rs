//! Hands a workload to `benches/peers`: its scene as JSON, rendernode's picture, and its times.

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::Path;

use rendernode::compositor::Gpu;
use rendernode::content::Fonts;
use rendernode_benches::scene::{
    AVATAR_SIDE, BACKGROUND, Card, LineStyle, Motion, Pose, Row, SWING_FRAMES, Sprite, WINDOW,
    avatars,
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
        _ => return Err(format!("the peers do not draw `{name}`").into()),
    };
    scene["window"] = json!(WINDOW);
    scene["background"] = json!(BACKGROUND);
    scene["swing_frames"] = json!(SWING_FRAMES);
    scene["pictured_frame"] = json!(WARM_UP);
    fs::write(folder.join(format!("{name}.json")), scene.to_string())?;

    let mut program = workload.build(Rig::new(gpu)?)?;
    for _ in 0..=WARM_UP {
        measure::sample(gpu, program.as_mut())?;
    }
    save_png(
        &folder.join(format!("{name}.rendernode.png")),
        WINDOW,
        &read_picture(gpu, program.as_ref())?,
    )?;

    let entries = vec![
        Entry::new(workload, Role::Ours, workload.build(Rig::new(gpu)?)?),
        Entry::new(workload, Role::InWindow, workload.build(Rig::new(gpu)?.in_window())?),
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
        "size": [Sprite::SIDE, Sprite::SIDE],
        "radius": Sprite::RADIUS,
        "items": items.collect::<Value>(),
    })
}

fn cards() -> Value {
    let items = Card::all().into_iter().map(|card| item(card.motion, "colors", json!(card.colors)));
    json!({
        "kind": "cards",
        "size": Card::SIZE,
        "radius": Card::RADIUS,
        "children": Card::CHILDREN,
        "child_radius": Card::CHILD_RADIUS,
        "items": items.collect::<Value>(),
    })
}

fn list(folder: &Path) -> Result<Value> {
    let font = "Roboto-Regular.ttf";
    fs::write(folder.join(font), damascene_fonts_roboto::ROBOTO_REGULAR)?;
    let mut files = Vec::new();
    for (index, rgba) in avatars().iter().enumerate() {
        files.push(format!("avatar_{index}.png"));
        save_png(&folder.join(&files[index]), [AVATAR_SIDE; 2], rgba)?;
    }
    let style = |style: &LineStyle| {
        let [_, _, baseline] = glyphs("x", *style)?[0];
        Ok(
            json!({ "origin": style.origin, "baseline": baseline, "size": style.size, "color": style.color }),
        )
    };
    let row = |row: Row| {
        let lines = row.lines.iter().zip(Row::LINES).map(|(line, style)| glyphs(line, style));
        let glyphs = lines.collect::<Result<Vec<_>>>()?;
        Ok(json!({ "avatar": row.avatar, "lines": row.lines, "glyphs": glyphs }))
    };
    Ok(json!({
        "kind": "list",
        "pitch": Row::PITCH,
        "speed": Row::SPEED,
        "card": Row::CARD,
        "radius": Row::RADIUS,
        // One Gaussian stands for rendernode's two shadows, ambient and spot.
        "shadow": { "offset": 0.5 * Row::ELEVATION, "deviation": 0.6 * Row::ELEVATION, "alpha": 0.22 },
        "avatar": Row::AVATAR,
        "avatars": files,
        "font": font,
        "lines": Row::LINES.iter().map(style).collect::<Result<Value>>()?,
        "items": Row::list(Row::COUNT).into_iter().map(row).collect::<Result<Value>>()?,
    }))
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
