//! Carries commits and tracks to a render thread, which then animates without the app.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rendernode_tree::{Commit, CommitStats, PropertyKey, RenderTree, Tree};

use crate::rail::SentRail;
use crate::sampler::{Cue, Sampler};
use crate::{Animations, Result};

/// Makes the two ends of a way from one [`Tree`], which has not been committed yet, to its copy.
///
/// Each frame carries a `T` of the caller's, such as the size of the window that it was laid out
/// for. Neither end ever waits for the other for longer than it takes to swap a pointer.
pub fn channel<T>() -> (FrameSender<T>, FrameReceiver<T>) {
    let mailbox = Arc::new(Mailbox(Mutex::new(Trays { sent: None, spare: None })));
    let receiver = FrameReceiver {
        mailbox: Arc::clone(&mailbox),
        tree: RenderTree::new(),
        sampler: Sampler::default(),
        rails: Vec::new(),
        now: Duration::ZERO,
        next_change: None,
        stale: false,
    };
    (FrameSender { mailbox, commit: Commit::new() }, receiver)
}

/// The app's end of a [`channel`].
#[derive(Debug)]
pub struct FrameSender<T = ()> {
    mailbox: Arc<Mailbox<T>>,
    commit: Commit,
}

/// The render side's end of a [`channel`]. It owns the tree that is drawn.
#[derive(Debug)]
pub struct FrameReceiver<T = ()> {
    mailbox: Arc<Mailbox<T>>,
    tree: RenderTree,
    sampler: Sampler,
    rails: Vec<SentRail>,
    now: Duration,
    next_change: Option<Duration>,
    /// Whether a commit was applied since the tracks were last sampled.
    stale: bool,
}

#[derive(Debug)]
struct Mailbox<T>(Mutex<Trays<T>>);

#[derive(Debug)]
struct Trays<T> {
    sent: Option<(Box<Packet>, T)>,
    /// An applied packet, on its way back for its buffers.
    spare: Option<Box<Packet>>,
}

impl<T> Mailbox<T> {
    fn lock(&self) -> MutexGuard<'_, Trays<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One or more frames. It holds only the newest state of each node and of each slot for a track.
#[derive(Debug, Default)]
struct Packet {
    commit: Commit,
    cues: Vec<(u32, Option<Cue>)>,
    /// For each slot, where in `cues` it is, if it is there at all.
    places: Vec<u32>,
    rails: Vec<SentRail>,
    now: Duration,
}

impl Packet {
    fn put(&mut self, slot: u32, cue: Option<Cue>) {
        if self.places.len() <= slot as usize {
            self.places.resize(slot as usize + 1, 0);
        }
        let place = &mut self.places[slot as usize];
        match self.cues.get_mut(*place as usize).filter(|earlier| earlier.0 == slot) {
            Some(earlier) => earlier.1 = cue,
            None => {
                *place = self.cues.len() as u32;
                self.cues.push((slot, cue));
            }
        }
    }
}

impl<T> FrameSender<T> {
    /// Commits the tree and sends that, with the tracks that started, changed or ended. If the last
    /// frame has not been received yet, the two are merged, and only this `extra` is kept.
    pub fn send(&mut self, tree: &mut Tree, animations: &mut Animations, extra: T) -> CommitStats {
        animations.note_targets(tree);
        tree.commit_into(&mut self.commit);
        let stats = self.commit.stats();

        let unread = self.mailbox.lock().sent.take().map(|(packet, _)| packet);
        let mut packet = unread.or_else(|| self.mailbox.lock().spare.take()).unwrap_or_default();
        packet.commit.merge(&mut self.commit);
        packet.now = animations.now();
        packet.rails.clear();
        packet.rails.extend(animations.rails(tree));
        // Content is recorded by the app, so its tracks stay there, but for those of paint values.
        let stays = |key: PropertyKey| key.is_content() && key.paint_value().is_none();
        let travels = |cue: &&Cue| !stays(cue.track.key);
        animations.take_unsent(|slot, cue| packet.put(slot, cue.filter(travels).cloned()));
        self.mailbox.lock().sent = Some((packet, extra));
        stats
    }

    /// Whether the last frame is still waiting to be received.
    pub fn is_pending(&self) -> bool {
        self.mailbox.lock().sent.is_some()
    }
}

impl<T> FrameReceiver<T> {
    /// Applies the frames that have arrived, if any. Returns the work of their commits, and what
    /// the newest one carries. Call [`sample`](Self::sample) before drawing.
    pub fn receive(&mut self) -> Result<Option<(CommitStats, T)>> {
        let Some((mut packet, extra)) = self.mailbox.lock().sent.take() else { return Ok(None) };
        let stats = self.tree.apply(&mut packet.commit)?;
        for (slot, cue) in packet.cues.drain(..) {
            self.sampler.take(slot);
            if let Some(cue) = cue {
                self.sampler.put(slot, cue);
            }
        }
        std::mem::swap(&mut self.rails, &mut packet.rails);
        (self.now, self.stale) = (self.now.max(packet.now), true);
        let _freed_outside_the_lock = self.mailbox.lock().spare.replace(packet);
        Ok(Some((stats, extra)))
    }

    /// Samples all tracks for `now`, the time at which the frame will be shown, and gives the tree
    /// to draw. This overwrites whatever older values a late commit brought.
    ///
    /// Time never runs back: it is at least that of the last call, and that of the app's last tick.
    pub fn sample(&mut self, now: Duration) -> &mut RenderTree {
        self.now = self.now.max(now);
        if std::mem::take(&mut self.stale) || self.next_change.is_some_and(|at| at <= self.now) {
            let _span = tracing::trace_span!("sample tracks").entered();
            self.next_change = self.sampler.sample(self.now, &mut self.tree).1;
            self.rails.iter().for_each(|rail| rail.apply(&self.sampler, &mut self.tree));
        }
        &mut self.tree
    }

    /// Whether, as of the last [`sample`](Self::sample), any track has yet to reach its end.
    pub fn is_animating(&self) -> bool {
        self.next_change.is_some()
    }

    /// The time before which no track moves: that of the last [`sample`](Self::sample), or a later
    /// one if all are waiting out a delay. `None` if none will move again.
    pub fn next_change(&self) -> Option<Duration> {
        self.next_change
    }

    /// Whether a frame has arrived and is not applied yet.
    pub fn is_pending(&self) -> bool {
        self.mailbox.lock().sent.is_some()
    }

    /// The tree as it stands.
    pub fn tree(&self) -> &RenderTree {
        &self.tree
    }
}
