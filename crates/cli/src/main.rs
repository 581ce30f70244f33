//! The `rendernode` program: plays, renders, traces and checks Android `res` folders.

mod args;
mod check;
mod motion;
mod play;
mod render;
mod show;
mod terminal;
mod timeline;
mod trace;

use std::process::ExitCode;

use args::Command;

fn main() -> ExitCode {
    terminal::print_warnings();
    let command = Command::from_environment();
    if matches!(command, Command::Play(_) | Command::Render(_)) {
        terminal::quiet_the_driver();
    }
    let result = match command {
        Command::Play(args) => play::run(&args),
        Command::Render(args) => render::run(&args),
        Command::Trace(args) => trace::run(&args),
        Command::Check(args) => check::run(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::note(format_args!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}
