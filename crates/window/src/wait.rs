//! Waiting for a message until a deadline, also where timeouts are coarse.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// How late a timeout can be. Windows ends them on a tick of 15.6 ms, although its `sleep` is exact.
const TICK: Duration = Duration::from_millis(if cfg!(windows) { 16 } else { 0 });

/// The longest that a message waits for a sleeping thread.
const NAP: Duration = Duration::from_millis(2);

/// The next message, unless the time that is `left` runs out. `None` is no limit.
pub(crate) fn receive<T>(
    inbox: &Receiver<T>,
    left: Option<impl Fn() -> Duration>,
) -> Result<T, RecvTimeoutError> {
    match left {
        Some(left) => receive_within(left, TICK, |time| inbox.recv_timeout(time), thread::sleep),
        None => Ok(inbox.recv()?),
    }
}

fn receive_within<T>(
    left: impl Fn() -> Duration,
    tick: Duration,
    receive: impl Fn(Duration) -> Result<T, RecvTimeoutError>,
    sleep: impl Fn(Duration),
) -> Result<T, RecvTimeoutError> {
    loop {
        match receive(left().saturating_sub(tick)) {
            Err(RecvTimeoutError::Timeout) if !left().is_zero() => sleep(left().min(NAP)),
            other => return other,
        }
    }
}

/// A thread that makes a call when it is time. It ends with this handle.
#[derive(Debug)]
pub(crate) struct Reminder(Sender<Option<Instant>>);

impl Reminder {
    pub(crate) fn start(call: impl Fn() + Send + 'static) -> std::io::Result<Self> {
        let (times, inbox) = mpsc::channel();
        thread::Builder::new().name("reminder".into()).spawn(move || {
            let mut due: Option<Instant> = None;
            loop {
                let left = due.map(|due| move || due.saturating_duration_since(Instant::now()));
                due = match receive(&inbox, left) {
                    Ok(due) => due,
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => {
                        call();
                        None
                    }
                };
            }
        })?;
        Ok(Self(times))
    }

    /// Replaces the time of the call.
    pub(crate) fn set(&self, due: Option<Instant>) {
        // The thread outlives this handle.
        _ = self.0.send(due);
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn on_the_tick_of_windows_every_refresh_at_144_hz_is_met() {
        const WINDOWS_TICK: u64 = 15_625_000;
        let frames_in_a_second = |tick| {
            let (now, period) = (Cell::new(Duration::ZERO), Duration::from_secs(1) / 144);
            let coarse = |time: Duration| {
                if !time.is_zero() {
                    let end = (now.get() + time).as_nanos() as u64;
                    now.set(Duration::from_nanos(end.next_multiple_of(WINDOWS_TICK)));
                }
                Err::<(), _>(RecvTimeoutError::Timeout)
            };
            let on_time = (1..=144).filter(|&frame| {
                let left = || (period * frame).saturating_sub(now.get());
                _ = receive_within(left, tick, coarse, |time| now.set(now.get() + time));
                now.get() == period * frame
            });
            on_time.count()
        };
        assert_eq!(frames_in_a_second(Duration::ZERO), 0);
        assert_eq!(frames_in_a_second(Duration::from_millis(16)), 144);
    }

    #[test]
    fn a_reminder_calls_once_and_not_before_its_latest_time() {
        let (calls, inbox) = mpsc::channel();
        let reminder = Reminder::start(move || calls.send(Instant::now()).unwrap()).unwrap();
        reminder.set(Some(Instant::now() + Duration::from_secs(3600)));
        let due = Instant::now() + Duration::from_millis(20);
        reminder.set(Some(due));
        assert!(inbox.recv().unwrap() >= due);
        drop(reminder);
        assert_eq!(inbox.iter().count(), 0);
    }
}
