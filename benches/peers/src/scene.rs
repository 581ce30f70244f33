//! The scenes as `cargo bench --bench frames -- --export` describes them.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde_json::Value;
use vello::kurbo::{Affine, Rect, RoundedRect, Size, Vec2};
use vello::peniko::{Blob, Color, FontData};

use crate::Result;
use crate::picture::Picture;

pub struct Scene {
    pub window: [u32; 2],
    pub background: Color,
    /// The frame that is saved. The timed ones follow it.
    pub pictured_frame: u32,
    pub content: Content,
}

pub enum Content {
    Sprites { shape: RoundedRect, items: Vec<(Motion, Color)> },
    Cards { clip: RoundedRect, children: Vec<RoundedRect>, items: Vec<(Motion, Vec<Color>)> },
    List(List),
}

pub struct Motion {
    /// x, y, degrees, scale and alpha.
    from: [f64; 5],
    to: [f64; 5],
    swing_frames: u32,
    half_size: Vec2,
}

/// Every shape is in the coordinates of a card.
pub struct List {
    pub card: RoundedRect,
    pub shadow: Shadow,
    pub avatar: Rect,
    pub avatars: Vec<Picture>,
    pub font: FontData,
    /// The font size and colour of each line.
    pub styles: Vec<(f32, Color)>,
    rows: Vec<Row>,
    first_card: Vec2,
    pitch: f64,
    speed: f64,
    height: f64,
}

pub struct Shadow {
    pub rect: Rect,
    pub radius: f64,
    pub deviation: f64,
    pub color: Color,
}

pub struct Row {
    pub avatar: usize,
    /// The id, x and y of each glyph of each line: text comes shaped.
    pub lines: Vec<Vec<(u32, f32, f32)>>,
}

impl Scene {
    pub fn load(path: &Path) -> Result<Self> {
        let json: Value = serde_json::from_slice(&std::fs::read(path)?)?;
        let bounds =
            || Ok::<_, crate::Error>(size(&json)?.to_rounded_rect(number(&json["radius"])?));
        let content = match json["kind"].as_str() {
            Some("sprites") => Content::Sprites {
                shape: bounds()?,
                items: each(&json["items"], |item| {
                    Ok((Motion::new(&json, item)?, color(&item["color"])?))
                })?,
            },
            Some("cards") => Content::Cards {
                clip: bounds()?,
                children: each(&json["children"], |child| {
                    Ok(rect(child)?.to_rounded_rect(number(&json["child_radius"])?))
                })?,
                items: each(&json["items"], |item| {
                    Ok((Motion::new(&json, item)?, each(&item["colors"], color)?))
                })?,
            },
            Some("list") => Content::List(List::new(&json, path.parent().unwrap_or(path))?),
            other => return Err(format!("unknown kind of scene {other:?}").into()),
        };
        Ok(Self {
            window: numbers(&json["window"])?.map(|length| length as u32),
            background: color(&json["background"])?,
            pictured_frame: number(&json["pictured_frame"])? as u32,
            content,
        })
    }
}

impl Motion {
    fn new(scene: &Value, item: &Value) -> Result<Self> {
        let from = numbers(&item["from"])?;
        Ok(Self {
            from,
            to: if item["to"].is_null() { from } else { numbers(&item["to"])? },
            swing_frames: number(&scene["swing_frames"])? as u32,
            half_size: size(scene)?.to_vec2() / 2.0,
        })
    }

    /// The transform and alpha in a frame.
    pub fn at(&self, frame: u32) -> (Affine, f32) {
        let swing = f64::from(frame % (2 * self.swing_frames)) / f64::from(self.swing_frames);
        let progress = 1.0 - (swing - 1.0).abs();
        let [x, y, degrees, scale, alpha] =
            std::array::from_fn(|i| self.from[i] + (self.to[i] - self.from[i]) * progress);
        let turned = Affine::rotate(degrees.to_radians()).pre_scale(scale);
        (turned.pre_translate(-self.half_size).then_translate(Vec2::new(x, y)), alpha as f32)
    }
}

impl List {
    fn new(json: &Value, folder: &Path) -> Result<Self> {
        let file = |name: &Value| {
            Ok::<_, crate::Error>(folder.join(name.as_str().ok_or("a file name is missing")?))
        };
        let (card, radius, shadow) =
            (rect(&json["card"])?, number(&json["radius"])?, &json["shadow"]);
        let glyph =
            |glyph: &Value| numbers(glyph).map(|[id, x, y]| (id as u32, x as f32, y as f32));
        Ok(Self {
            card: card.size().to_rounded_rect(radius),
            shadow: Shadow {
                rect: card.size().to_rect() + Vec2::new(0.0, number(&shadow["offset"])?),
                radius,
                deviation: number(&shadow["deviation"])?,
                color: Color::BLACK.with_alpha(number(&shadow["alpha"])? as f32),
            },
            avatar: rect(&json["avatar"])?,
            avatars: each(&json["avatars"], |name| Picture::load(&file(name)?))?,
            font: FontData::new(Blob::new(Arc::new(std::fs::read(file(&json["font"])?)?)), 0),
            styles: each(&json["lines"], |line| {
                Ok((number(&line["size"])? as f32, color(&line["color"])?))
            })?,
            rows: each(&json["items"], |row| {
                let lines = each(&row["glyphs"], |line| each(line, glyph))?;
                Ok(Row { avatar: number(&row["avatar"])? as usize, lines })
            })?,
            first_card: card.origin().to_vec2(),
            pitch: number(&json["pitch"])?,
            speed: number(&json["speed"])?,
            height: numbers::<2>(&json["window"])?[1],
        })
    }

    /// The rows that a frame shows, each with the transform of its card.
    pub fn visible(&self, frame: u32) -> impl Iterator<Item = (Affine, &Row)> {
        let scroll = self.speed * f64::from(frame);
        let rows: Range<usize> =
            (scroll / self.pitch) as usize..((scroll + self.height) / self.pitch).ceil() as usize;
        rows.filter_map(move |index| {
            let offset = Vec2::new(0.0, index as f64 * self.pitch - scroll);
            Some((Affine::translate(self.first_card + offset), self.rows.get(index)?))
        })
    }
}

fn each<T>(array: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    array.as_array().ok_or_else(|| format!("{array} is no array"))?.iter().map(read).collect()
}

fn number(value: &Value) -> Result<f64> {
    Ok(value.as_f64().ok_or_else(|| format!("{value} is no number"))?)
}

pub fn numbers<const N: usize>(array: &Value) -> Result<[f64; N]> {
    Ok(each(array, number)?.try_into().map_err(|_| format!("{array} is not {N} numbers"))?)
}

fn size(scene: &Value) -> Result<Size> {
    numbers(&scene["size"]).map(|[width, height]| Size::new(width, height))
}

fn rect(array: &Value) -> Result<Rect> {
    numbers(array).map(|[x, y, width, height]| Rect::from_origin_size((x, y), (width, height)))
}

fn color(array: &Value) -> Result<Color> {
    numbers(array).map(|[r, g, b]| Color::from_rgb8(r as u8, g as u8, b as u8))
}
