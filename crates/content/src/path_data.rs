//! SVG path data.
//!
//! kurbo has a parser, but it stops silently at a stray character, reflects the control point of a
//! curve of the other degree, and cuts arcs to a tolerance too coarse for an icon's viewport.

use rendernode_tree::kurbo::{Arc, BezPath, PathEl, Point, SvgArc, Vec2};

use crate::{Error, Result};

/// How far the curves of an arc may stray, as a fraction of its radius. Being relative, it also
/// bounds their number.
const ARC_TOLERANCE: f64 = 1e-5;

/// An arc between points closer than this is a line. Its centre could not be found.
const MIN_CHORD: f64 = 1e-30;

/// Parses SVG path data, as in Android's `pathData`.
///
/// Like Android it takes any number of commas and spaces as a separator, and any number as an arc's
/// flag. A command with no numbers does nothing, nor do numbers after a `z`. It starts at the origin
/// if the data begins with no move.
pub fn parse_path_data(data: &str) -> Result<BezPath> {
    let mut reader = Reader { data, at: 0, terse_flags: true };
    let mut pen = Pen::default();
    while let Some(mut command) = reader.peek() {
        if reader.has_arguments() {
            return Err(reader.expected("a command"));
        }
        reader.at += 1;
        if command.eq_ignore_ascii_case(&b'z') {
            pen.draw(command, &mut reader)?;
            reader.skip(usize::MAX, |byte| !is_command(byte));
        } else if command.eq_ignore_ascii_case(&b'a') {
            reader.terse_flags = Reader { terse_flags: true, ..reader }.skip_arcs().is_ok();
        }
        while reader.has_arguments() {
            pen.draw(command, &mut reader)?;
            let (x, y) = pen.at.into();
            if !(x as f32).is_finite() || !(y as f32).is_finite() {
                return Err(reader.expected("a smaller number"));
            }
            command = match command {
                b'M' => b'L',
                b'm' => b'l',
                other => other,
            };
        }
    }
    Ok(pen.path)
}

fn is_command(byte: u8) -> bool {
    b"MLHVCSQTAZ".contains(&byte.to_ascii_uppercase())
}

#[derive(Default)]
struct Pen {
    path: BezPath,
    at: Point,
    subpath_start: Point,
    /// Whether the last curve stands for an arc, whose control points are not to be mirrored.
    after_arc: bool,
}

impl Pen {
    fn draw(&mut self, command: u8, reader: &mut Reader<'_>) -> Result<()> {
        let origin = if command.is_ascii_lowercase() { self.at.to_vec2() } else { Vec2::ZERO };
        let point = |reader: &mut Reader<'_>| Ok((reader.pair()? + origin).to_point());
        let last = self.path.elements().last().copied();
        let mirrored = |control: Point| self.at + (self.at - control);
        let element = match command.to_ascii_uppercase() {
            b'M' => PathEl::MoveTo(point(reader)?),
            b'L' => PathEl::LineTo(point(reader)?),
            b'H' => PathEl::LineTo(Point::new(reader.number()? + origin.x, self.at.y)),
            b'V' => PathEl::LineTo(Point::new(self.at.x, reader.number()? + origin.y)),
            b'C' => PathEl::CurveTo(point(reader)?, point(reader)?, point(reader)?),
            b'Q' => PathEl::QuadTo(point(reader)?, point(reader)?),
            b'S' => {
                let first = match last {
                    Some(PathEl::CurveTo(_, control, _)) if !self.after_arc => mirrored(control),
                    _ => self.at,
                };
                PathEl::CurveTo(first, point(reader)?, point(reader)?)
            }
            b'T' => {
                let control = match last {
                    Some(PathEl::QuadTo(control, _)) => mirrored(control),
                    _ => self.at,
                };
                PathEl::QuadTo(control, point(reader)?)
            }
            b'A' => {
                let (radii, x_rotation) = (reader.pair()?, reader.number()?.to_radians());
                let (large_arc, sweep, to) = (reader.flag()?, reader.flag()?, point(reader)?);
                self.arc(SvgArc { from: self.at, to, radii, x_rotation, large_arc, sweep });
                return Ok(());
            }
            _ => PathEl::ClosePath,
        };
        self.push(element);
        self.after_arc = false;
        Ok(())
    }

    fn arc(&mut self, svg: SvgArc) {
        let arc = (svg.from.distance(svg.to) > MIN_CHORD).then(|| Arc::from_svg_arc(&svg));
        let curves = arc.flatten().map(|arc| {
            arc.append_iter(arc.radii.x.max(arc.radii.y) * ARC_TOLERANCE).collect::<Vec<_>>()
        });
        match curves.filter(|curves| curves.iter().all(PathEl::is_finite)).as_deref_mut() {
            Some(curves @ [.., _]) => {
                if let [.., PathEl::CurveTo(_, _, end)] = curves {
                    *end = svg.to;
                }
                curves.iter().for_each(|&curve| self.push(curve));
            }
            _ => self.push(PathEl::LineTo(svg.to)),
        }
        self.after_arc = true;
    }

    fn push(&mut self, element: PathEl) {
        if let PathEl::MoveTo(start) = element {
            self.subpath_start = start;
        } else if matches!(self.path.elements().last(), None | Some(PathEl::ClosePath)) {
            if element == PathEl::ClosePath {
                return;
            }
            self.path.move_to(self.at);
        }
        self.path.push(element);
        self.at = element.end_point().unwrap_or(self.subpath_start);
    }
}

struct Reader<'a> {
    data: &'a str,
    at: usize,
    /// Whether the flags of this command's arcs are single digits, as in SVG.
    terse_flags: bool,
}

impl Reader<'_> {
    /// Skips separators and returns the byte after them.
    fn peek(&mut self) -> Option<u8> {
        self.skip(usize::MAX, |byte| byte == b',' || byte.is_ascii_whitespace());
        self.data.as_bytes().get(self.at).copied()
    }

    fn has_arguments(&mut self) -> bool {
        self.peek().is_some_and(|next| !is_command(next))
    }

    fn skip_arcs(&mut self) -> Result<()> {
        while self.has_arguments() {
            _ = (self.pair()?, self.number()?, self.flag()?, self.flag()?, self.pair()?);
        }
        Ok(())
    }

    /// Skips up to `most` bytes of a kind, and tells whether there were any.
    fn skip(&mut self, most: usize, kind: fn(u8) -> bool) -> bool {
        let rest = &self.data.as_bytes()[self.at..];
        let count = rest.iter().take(most).take_while(|&&byte| kind(byte)).count();
        self.at += count;
        count > 0
    }

    fn number(&mut self) -> Result<f64> {
        let (sign, digit) = (|byte| matches!(byte, b'+' | b'-'), |byte: u8| byte.is_ascii_digit());
        self.peek();
        let (start, error) = (self.at, self.expected("a finite number"));
        self.skip(1, sign);
        self.skip(usize::MAX, digit);
        self.skip(1, |byte| byte == b'.');
        self.skip(usize::MAX, digit);
        let mut end = self.at;
        if self.skip(1, |byte| matches!(byte, b'e' | b'E')) {
            self.skip(1, sign);
            if self.skip(usize::MAX, digit) {
                end = self.at;
            }
        }
        let number = self.data[start..end].parse::<f64>().ok();
        // Android reads as much of a word as is a number, and drops the rest.
        self.skip(usize::MAX, |byte| byte.is_ascii_punctuation() && !b"+-.,".contains(&byte));
        number.filter(|&number| (number as f32).is_finite()).ok_or(error)
    }

    fn pair(&mut self) -> Result<Vec2> {
        Ok(Vec2::new(self.number()?, self.number()?))
    }

    /// An arc's flag. SVG lets the next number follow at once, and Android takes any number.
    fn flag(&mut self) -> Result<bool> {
        if !self.terse_flags {
            return Ok(self.number()? != 0.0);
        }
        let Some(flag @ (b'0' | b'1')) = self.peek() else {
            return Err(self.expected("0 or 1"));
        };
        let rest = &self.data[self.at + 1..];
        let after_zeros = rest.strip_prefix(".0").map(|rest| rest.trim_start_matches('0'));
        let ends = |rest: &&str| !rest.starts_with(|next: char| next.is_ascii_digit());
        self.at = self.data.len() - after_zeros.filter(ends).unwrap_or(rest).len();
        Ok(flag == b'1')
    }

    fn expected(&self, expected: &'static str) -> Error {
        Error::PathData { expected, offset: self.at }
    }
}
