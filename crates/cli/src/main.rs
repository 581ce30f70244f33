//! The `rendernode` program: plays, renders, traces and checks Android `res` folders.

mod args;
mod check;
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
    let result = match Command::from_environment() {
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
