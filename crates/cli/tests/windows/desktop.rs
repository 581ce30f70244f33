//! An X server of the test's own, with one program on it.

use std::process::{Command, ExitStatus};

use rendernode_testing::Xvfb;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    self, AtomEnum, ConnectionExt as _, ImageFormat, InputFocus, PropMode, WindowClass,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use crate::program::{Program, wait_for};

pub(crate) struct Desktop {
    app: Program,
    x: RustConnection,
    root: u32,
    pub(crate) window: u32,
    _server: Option<Xvfb>,
}

pub(crate) fn has_xvfb() -> bool {
    Command::new("Xvfb").arg("-help").output().is_ok()
}

/// Xvfb and its display, or on a desktop without it, the user's.
fn start_server() -> (Option<Xvfb>, String) {
    let server = Xvfb::start([640, 480]).ok();
    let own = server.as_ref().map(|server| server.display().to_owned());
    let display = own.or_else(|| std::env::var("DISPLAY").ok());
    (server, display.expect("there is neither Xvfb nor a display; scripts/test installs Xvfb"))
}

impl Desktop {
    /// Runs `command`, and waits for its window.
    pub(crate) fn open(mut command: Command) -> Self {
        let (server, display) = start_server();
        command.env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY");
        let app = Program::start(&mut command);
        let (x, screen) = x11rb::connect(Some(&display)).unwrap();
        let root = x.setup().roots[screen].root;
        let mut desktop = Self { app, x, root, window: 0, _server: server };
        desktop.window = wait_for("a window", || {
            desktop.app.assert_running();
            desktop.find_window(root)
        });
        desktop
    }

    fn atom(&self, name: &str) -> u32 {
        self.x.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    fn find_window(&self, within: u32) -> Option<u32> {
        let pid = self.atom("_NET_WM_PID");
        let owner =
            self.x.get_property(false, within, pid, AtomEnum::CARDINAL, 0, 1).ok()?.reply().ok()?;
        if owner.value32().is_some_and(|mut pids| pids.any(|pid| pid == self.app.id())) {
            return Some(within);
        }
        self.x
            .query_tree(within)
            .ok()?
            .reply()
            .ok()?
            .children
            .iter()
            .find_map(|&child| self.find_window(child))
    }

    /// The colours along one row of the window, as 0xRRGGBB; none before it is mapped.
    pub(crate) fn row(&self, y: i16) -> Vec<u32> {
        let width = self.x.get_geometry(self.window).unwrap().reply().unwrap().width;
        let image = self
            .x
            .get_image(ImageFormat::Z_PIXMAP, self.window, 0, y, width, 1, !0)
            .unwrap()
            .reply();
        let bytes = image.map(|image| image.data).unwrap_or_default();
        bytes.as_chunks().0.iter().map(|&pixel| u32::from_le_bytes(pixel) & 0xFF_FFFF).collect()
    }

    pub(crate) fn point_at(&self, x: i16, y: i16) {
        let at =
            self.x.translate_coordinates(self.window, self.root, x, y).unwrap().reply().unwrap();
        self.x
            .xtest_fake_input(xproto::MOTION_NOTIFY_EVENT, 0, 0, self.root, at.dst_x, at.dst_y, 0)
            .unwrap()
            .check()
            .unwrap();
    }

    pub(crate) fn set_button(&self, down: bool) {
        let event = if down { xproto::BUTTON_PRESS_EVENT } else { xproto::BUTTON_RELEASE_EVENT };
        self.x.xtest_fake_input(event, 1, 0, self.root, 0, 0, 0).unwrap().check().unwrap();
    }

    pub(crate) fn click(&self) {
        self.point_at(120, 60);
        self.press_and_release([xproto::BUTTON_PRESS_EVENT, xproto::BUTTON_RELEASE_EVENT], 1);
    }

    pub(crate) fn press(&self, keysym: u32) {
        let (first, last) = (self.x.setup().min_keycode, self.x.setup().max_keycode);
        let map = self.x.get_keyboard_mapping(first, last - first + 1).unwrap().reply().unwrap();
        let place = map.keysyms.iter().position(|&known| known == keysym).unwrap();
        self.x.set_input_focus(InputFocus::PARENT, self.window, x11rb::CURRENT_TIME).unwrap();
        let code = first + (place / usize::from(map.keysyms_per_keycode)) as u8;
        self.press_and_release([xproto::KEY_PRESS_EVENT, xproto::KEY_RELEASE_EVENT], code);
    }

    fn press_and_release(&self, events: [u8; 2], detail: u8) {
        for event in events {
            self.x.xtest_fake_input(event, detail, 0, self.root, 0, 0, 0).unwrap().check().unwrap();
        }
    }

    pub(crate) fn resize(&self, width: u32, height: u32) {
        let size = xproto::ConfigureWindowAux::new().width(width).height(height);
        self.x.configure_window(self.window, &size).unwrap().check().unwrap();
    }

    /// Hides the window behind another, until that is [destroyed](Self::destroy).
    pub(crate) fn cover(&self) -> u32 {
        let (cover, class) = (self.x.generate_id().unwrap(), WindowClass::INPUT_OUTPUT);
        let on_top = xproto::CreateWindowAux::new().override_redirect(1);
        self.x.create_window(0, cover, self.root, 0, 0, 8000, 8000, 0, class, 0, &on_top).unwrap();
        self.x.map_window(cover).unwrap().check().unwrap();
        cover
    }

    pub(crate) fn destroy(&self, window: u32) {
        self.x.destroy_window(window).unwrap().check().unwrap();
    }

    /// Does what a window manager does for the close button.
    pub(crate) fn close(&self) {
        let [protocols, delete] = ["WM_PROTOCOLS", "WM_DELETE_WINDOW"].map(|name| self.atom(name));
        let request =
            xproto::ClientMessageEvent::new(32, self.window, protocols, [delete, 0, 0, 0, 0]);
        let sent = self.x.send_event(false, self.window, xproto::EventMask::NO_EVENT, request);
        sent.unwrap().check().unwrap();
    }

    /// Does what a window manager does to minimise or restore it.
    pub(crate) fn set_minimised(&self, minimised: bool) {
        let [state, hidden] = ["_NET_WM_STATE", "_NET_WM_STATE_HIDDEN"].map(|name| self.atom(name));
        let states = &[hidden][..minimised.into()];
        self.x
            .change_property32(PropMode::REPLACE, self.window, state, AtomEnum::ATOM, states)
            .unwrap();
        let done = if minimised {
            self.x.set_input_focus(InputFocus::PARENT, self.window, x11rb::CURRENT_TIME).unwrap();
            self.x.unmap_window(self.window)
        } else {
            self.x.map_window(self.window)
        };
        done.unwrap().check().unwrap();
    }

    pub(crate) fn wait_until_asleep(&self) {
        self.app.wait_until_asleep(|| self.x.sync().unwrap());
    }

    pub(crate) fn ending(&mut self) -> (ExitStatus, String) {
        self.app.ending()
    }
}
