//! A gallery of interactive scenes.
//!
//! ```text
//! gallery [PAGE...]                                       opens a window on the first page named
//! gallery [PAGE...] --record FILE [--fps N] [--scale S]   plays their tours to a .gif or an .apng
//! ```

mod art;
mod pages;
mod shell;
mod theme;
mod tour;

use std::path::PathBuf;

use rendernode::prelude::*;
use rendernode::{Error, Result};

use pages::PAGES;
use shell::Shell;

struct Options {
    pages: Vec<usize>,
    record: Option<PathBuf>,
    fps: u16,
    scale: f64,
}

impl Options {
    fn parse() -> Result<Self> {
        let mut options = Self { pages: Vec::new(), record: None, fps: 25, scale: 1.0 };
        let mut words = std::env::args().skip(1);
        while let Some(word) = words.next() {
            let mut value =
                || words.next().ok_or_else(|| Error::other(format!("{word} needs a value")));
            match word.as_str() {
                "--record" => options.record = Some(value()?.into()),
                "--fps" => {
                    options.fps =
                        value()?.parse().map_err(|_| Error::other("--fps needs a whole number"))?;
                }
                "--scale" => {
                    options.scale =
                        value()?.parse().map_err(|_| Error::other("--scale needs a number"))?;
                }
                name => options.pages.push(
                    PAGES.iter().position(|page| page.name == name).ok_or_else(|| {
                        let names = PAGES.each_ref().map(|page| page.name).join(" | ");
                        Error::other(format!(
                            "usage: gallery [{names}]... [--record FILE] [--fps N] [--scale S]"
                        ))
                    })?,
                ),
            }
        }
        if options.pages.is_empty() {
            options.pages.extend(0..PAGES.len());
        }
        Ok(options)
    }
}

fn main() -> Result<()> {
    let options = Options::parse()?;
    let mut stage = Stage::new();
    let mut shell = Shell::new(&mut stage, options.pages[0])?;
    if let Some(path) = options.record {
        let (width, height) = (shell::SIZE.width as u32, shell::SIZE.height as u32);
        let harness = Harness::new(stage, width, height, |stage, event| shell.event(stage, event))?;
        let recording = rendernode::Recording::create(path, options.fps)?;
        return tour::record(harness.with_scale_factor(options.scale), recording, &options.pages);
    }
    let window = Window::new("rendernode gallery").with_size(shell::SIZE);
    let profiler = window.profiler();
    stage.run(window, |stage, event| {
        shell.event(stage, event)?;
        profiler.show_graph(shell.page().shows_graph);
        Ok(())
    })
}
