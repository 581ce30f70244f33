//! The scenes as `cargo bench --bench frames -- --export` describes them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;
use vello::kurbo::{Affine, BezPath, Rect, RoundedRect, Shape, Size, Stroke, Vec2};
use vello::peniko::{Blob, Color, FontData};

use crate::Result;
use crate::flat::{Flat, Look, TOLERANCE, Tile, Tiles};
use crate::picture::Picture;

pub struct Scene {
    pub window: [u32; 2],
    pub background: Color,
    /// The frame that is saved. The timed ones follow it.
    pub pictured_frame: u32,
    /// All are opaque, and of one size.
    pub images: Vec<Picture>,
    pub content: Content,
}

pub enum Content {
    Sprites { shape: RoundedRect, items: Vec<(Motion, Color)> },
    Cards { clip: RoundedRect, children: Vec<RoundedRect>, items: Vec<(Motion, Vec<Color>)> },
    List(List),
    Flat(Flat),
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
    pub font: FontData,
    /// The font size and colour of each line.
    pub styles: Vec<(f32, Color)>,
    rows: Vec<Row>,
    window: Size,
    arrangement: Arrangement,
}

enum Arrangement {
    Scrolled { first_card: Vec2, pitch: f64, speed: f64 },
    Zoomed { columns: usize, pitch: [f64; 2], scales: [f64; 2], swing_frames: u32 },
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
        let bounds = || {
            Ok::<_, crate::Error>(size(&json["size"])?.to_rounded_rect(number(&json["radius"])?))
        };
        let folder = path.parent().unwrap_or(path);
        let images = optional(&json["images"], |names| {
            each(names, |name| Picture::load(&file(folder, name)?))
        })?;
        let images = images.unwrap_or_default();
        let window = numbers(&json["window"])?;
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
            Some("list" | "board") => Content::List(List::new(&json, folder)?),
            Some("tiles") => Content::Flat(Flat::Tiles(tiles(&json, &images)?)),
            Some("chart") => Content::Flat(Flat::Chart {
                lines: each(&json["items"], |line| {
                    Ok((color(&line["color"])?, each(&line["heights"], number)?))
                })?,
                points: number(&json["points"])? as usize,
                spacing: number(&json["spacing"])?,
                stroke: Stroke::new(number(&json["width"])?),
            }),
            Some("morph") => Content::Flat(Flat::Morph {
                count: number(&json["count"])? as u32,
                columns: number(&json["columns"])? as u32,
                pitch: size(&json["pitch"])?,
                side: number(&json["side"])?,
            }),
            other => return Err(format!("unknown kind of scene {other:?}").into()),
        };
        Ok(Self {
            window: window.map(|length| length as u32),
            background: color(&json["background"])?,
            pictured_frame: number(&json["pictured_frame"])? as u32,
            images,
            content,
        })
    }
}

fn tiles(json: &Value, images: &[Picture]) -> Result<Tiles> {
    let tile = |item: &Value| {
        let which = number(&item["which"])? as usize;
        Ok(Tile {
            motion: Motion::new(json, item)?,
            color: color(&item["color"])?,
            to_color: optional(&item["to_color"], color)?,
            to_size: optional(&item["to_size"], size)?,
            look: match text(&item["look"])? {
                "bordered" => Look::Bordered,
                "image" => Look::Image(which),
                "icon" => Look::Icon(which),
                _ => Look::Plain,
            },
        })
    };
    let (window, size) = (size(&json["window"])?, size(&json["size"])?);
    let clip = |radius: &Value| Ok(window.to_rounded_rect(number(radius)?).to_path(TOLERANCE));
    Ok(Tiles {
        items: each(&json["items"], tile)?,
        size,
        radius: number(&json["radius"])?,
        border: number(&json["border"])?,
        image_scale: images.first().map_or(1.0, |image| size.width / f64::from(image.size[0])),
        icons: each(&json["icons"], |data| Ok(BezPath::from_svg(text(data)?)?))?,
        clip: optional(&json["clip"], clip)?,
    })
}

/// How far a swing is from its first end to its second.
fn progress(frame: u32, swing_frames: u32) -> f64 {
    1.0 - (f64::from(frame % (2 * swing_frames)) / f64::from(swing_frames) - 1.0).abs()
}

impl Motion {
    fn new(scene: &Value, item: &Value) -> Result<Self> {
        let from = numbers(&item["from"])?;
        Ok(Self {
            from,
            to: if item["to"].is_null() { from } else { numbers(&item["to"])? },
            swing_frames: number(&scene["swing_frames"])? as u32,
            half_size: size(&scene["size"])?.to_vec2() / 2.0,
        })
    }

    pub fn progress(&self, frame: u32) -> f64 {
        progress(frame, self.swing_frames)
    }

    /// The transform and alpha in a frame.
    pub fn at(&self, frame: u32) -> (Affine, f32) {
        let progress = self.progress(frame);
        let [x, y, degrees, scale, alpha] =
            std::array::from_fn(|i| self.from[i] + (self.to[i] - self.from[i]) * progress);
        let turned = Affine::rotate(degrees.to_radians()).pre_scale(scale);
        (turned.pre_translate(-self.half_size).then_translate(Vec2::new(x, y)), alpha as f32)
    }
}

impl List {
    fn new(json: &Value, folder: &Path) -> Result<Self> {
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
            font: FontData::new(
                Blob::new(Arc::new(std::fs::read(file(folder, &json["font"])?)?)),
                0,
            ),
            styles: each(&json["lines"], |line| {
                Ok((number(&line["size"])? as f32, color(&line["color"])?))
            })?,
            rows: each(&json["items"], |row| {
                let lines = each(&row["glyphs"], |line| each(line, glyph))?;
                Ok(Row { avatar: number(&row["avatar"])? as usize, lines })
            })?,
            window: size(&json["window"])?,
            arrangement: match json["kind"] == "list" {
                true => Arrangement::Scrolled {
                    first_card: card.origin().to_vec2(),
                    pitch: number(&json["pitch"])?,
                    speed: number(&json["speed"])?,
                },
                false => Arrangement::Zoomed {
                    columns: number(&json["columns"])? as usize,
                    pitch: numbers(&json["pitch"])?,
                    scales: numbers(&json["scales"])?,
                    swing_frames: number(&json["swing_frames"])? as u32,
                },
            },
        })
    }

    /// Whether its text keeps its size, so that hinting it pays.
    pub fn is_hinted(&self) -> bool {
        matches!(self.arrangement, Arrangement::Scrolled { .. })
    }

    /// The rows that a frame shows, each with the transform of its card.
    pub fn visible(&self, frame: u32) -> Vec<(Affine, &Row)> {
        match self.arrangement {
            Arrangement::Scrolled { first_card, pitch, speed } => {
                let scroll = speed * f64::from(frame);
                let rows = (scroll / pitch) as usize
                    ..((scroll + self.window.height) / pitch).ceil() as usize;
                let place = |index: usize| {
                    let offset = Vec2::new(0.0, index as f64 * pitch - scroll);
                    Some((Affine::translate(first_card + offset), self.rows.get(index)?))
                };
                rows.filter_map(place).collect()
            }
            Arrangement::Zoomed {
                columns,
                pitch: [across, down],
                scales: [from, to],
                swing_frames,
            } => {
                let scale = from + (to - from) * progress(frame, swing_frames);
                let place = |(index, row): (usize, _)| {
                    let corner = Vec2::new(
                        (index % columns) as f64 * across,
                        (index / columns) as f64 * down,
                    ) * scale;
                    let shows = self.window.to_rect().contains(corner.to_point());
                    shows.then(|| (Affine::scale(scale).then_translate(corner), row))
                };
                self.rows.iter().enumerate().filter_map(place).collect()
            }
        }
    }
}

fn optional<T>(value: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<Option<T>> {
    (!value.is_null()).then(|| read(value)).transpose()
}

fn text(value: &Value) -> Result<&str> {
    Ok(value.as_str().ok_or_else(|| format!("{value} is no string"))?)
}

fn file(folder: &Path, name: &Value) -> Result<PathBuf> {
    Ok(folder.join(text(name)?))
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

fn size(array: &Value) -> Result<Size> {
    numbers(array).map(|[width, height]| Size::new(width, height))
}

fn rect(array: &Value) -> Result<Rect> {
    numbers(array).map(|[x, y, width, height]| Rect::from_origin_size((x, y), (width, height)))
}

fn color(array: &Value) -> Result<Color> {
    numbers(array).map(|[r, g, b]| Color::from_rgb8(r as u8, g as u8, b as u8))
}
