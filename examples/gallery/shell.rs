//! What is around the pages: the menu, the heading and the panel.

use rendernode::Result;
use rendernode::prelude::*;

use crate::pages::{Handler, PAGES, PANEL, Page};
use crate::theme::*;

pub(crate) const SIZE: Size = Size::new(848.0, 540.0);
/// The panel's top left corner, while the window has its first size.
pub(crate) const PANEL_CORNER: Point = Point::new(MENU_WIDTH + GAP, 96.0);
const MENU_WIDTH: f64 = 200.0;

pub(crate) fn menu_row(index: usize) -> Rect {
    rect(12.0, 72.0 + 32.0 * index as f64, MENU_WIDTH - 24.0, 30.0)
}

pub(crate) struct Shell {
    rows: Vec<NodeId>,
    marker: NodeId,
    title: NodeId,
    hint: NodeId,
    panel: NodeId,
    index: usize,
    handler: Handler,
}

impl Shell {
    pub(crate) fn new(stage: &mut Stage, index: usize) -> Result<Self> {
        let root = stage.root();
        stage.set_background(root, MIST)?;
        let menu =
            stage.surface(root, LayoutParams::new(MENU_WIDTH, Length::MatchParent), 0.0, INK)?;
        stage.label(menu, at(GAP, GAP), heading("rendernode", 22.0, WHITE))?;
        let marker = stage.surface(menu, menu_row(index), 10.0, INDIGO)?;
        let mut rows = Vec::new();
        for (index, page) in PAGES.iter().enumerate() {
            let text = Label::new(page.title)
                .with_color(WHITE)
                .with_gravity(Align::Start, rendernode::content::Anchor::Center);
            let row = stage.label(menu, menu_row(index), text)?;
            stage.tree.set(row, prop::PADDING, Insets::uniform_xy(12.0, 0.0))?;
            stage.input.set_clickable(row, true);
            rows.push(row);
        }

        let beside = stage.add(root, LayoutParams::fill().with_margin(Side::Left, MENU_WIDTH))?;
        let sheet =
            LayoutParams::new(SIZE.width - MENU_WIDTH, SIZE.height).with_gravity(Gravity::CENTER);
        let sheet = stage.add(beside, sheet)?;
        let title = stage.label(sheet, at(GAP, GAP - 2.0), heading("", 24.0, INK))?;
        let hint = stage.label(sheet, at(GAP, 58.0), body(""))?;
        let panel = stage.surface(
            sheet,
            rect(GAP, PANEL_CORNER.y, PANEL.width, PANEL.height),
            20.0,
            PAPER,
        )?;
        stage.tree.set_clip_to_outline(panel, true)?;

        let mut shell =
            Self { rows, marker, title, hint, panel, index, handler: Box::new(|_, _| Ok(())) };
        shell.open(stage, index, Transition::none())?;
        Ok(shell)
    }

    pub(crate) fn page(&self) -> &'static Page {
        &PAGES[self.index]
    }

    pub(crate) fn event(&mut self, stage: &mut Stage, event: Event) -> Result<()> {
        let chosen = match event {
            Event::Gesture(Gesture::Key { key: Key::Down, .. }) => {
                Some((self.index + 1) % PAGES.len())
            }
            Event::Gesture(Gesture::Key { key: Key::Up, .. }) => {
                Some((self.index + PAGES.len() - 1) % PAGES.len())
            }
            Event::Gesture(Gesture::Key { key: Key::Escape, .. }) => {
                stage.exit();
                None
            }
            _ => self.rows.iter().position(|&row| Some(row) == clicked(event)),
        };
        match chosen {
            Some(index) => self.open(stage, index, Transition::fade().with_duration(ms(200))),
            None => (self.handler)(stage, event),
        }
    }

    fn open(&mut self, stage: &mut Stage, index: usize, transition: Transition) -> Result<()> {
        self.index = index;
        let page = self.page();
        stage.relabel(self.title, page.title)?;
        stage.relabel(self.hint, page.hint)?;
        let glide = Animator::new().to(prop::POSITION, menu_row(index).origin());
        stage.animate(self.marker, &glide.with_spring(Spring::SNAPPY))?;

        let content = stage.add(None, PANEL.to_rect())?;
        self.handler = (page.build)(stage, content)?;
        // The pages share nothing, whatever their nodes are called.
        let transition = transition.with_match_order([rendernode::transition::MatchKey::Instance]);
        stage.go(&Scene::once(self.panel, content), transition).map(drop)
    }
}
