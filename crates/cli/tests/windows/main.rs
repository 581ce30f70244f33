//! Real windows under Xvfb, seen and clicked through the X server, and on a headless sway.
//!
//! No test fails for a slow moment: each test waits for what it expects to see, up to a deadline that
//! only a failure meets. One that must see a move under way is run again with a slower one if the
//! machine was too busy to show it.

#[cfg(target_os = "linux")]
mod apps;
#[cfg(target_os = "linux")]
mod desktop;
#[cfg(target_os = "linux")]
mod program;
#[cfg(target_os = "linux")]
mod scenarios;
#[cfg(target_os = "linux")]
#[path = "../support/mod.rs"]
mod support;
#[cfg(target_os = "linux")]
mod sway;
#[cfg(target_os = "linux")]
mod wayland;

#[cfg(target_os = "linux")]
fn main() -> rendernode::Result<()> {
    if let Ok(name) = std::env::var(apps::NAME) {
        return if name.starts_with("swings") { apps::swing(&name) } else { apps::run(&name) };
    }
    let mut arguments = libtest_mimic::Arguments::from_args();
    // They may have to share one display and its pointer.
    arguments.test_threads = Some(1);
    libtest_mimic::run(&arguments, scenarios::all().into_iter().chain(wayland::all()).collect())
        .exit()
}

#[cfg(not(target_os = "linux"))]
fn main() {
    eprintln!("the window tests need an X server, and run on Linux only");
}
