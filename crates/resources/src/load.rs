//! One load of one resource: its theme, its budget and its first error.
//!
//! Loaders return `Option`. `None` means "go on without it", and whoever first returns it has said
//! why: with [`Load::warn`], or with [`Load::fail`] if the whole load must be refused. After a
//! failure every further step gives `None`, so the load unwinds quickly and ends as an error.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt::Display;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::diagnostic::{Position, Report, did_you_mean, quote};
use crate::style::{Style, Theme};
use crate::xml::Element;
use crate::{Diagnostic, Resources, limits};

/// Why a load is refused.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) error: Diagnostic,
    /// The files that were being read.
    pub(crate) files: Vec<Arc<Path>>,
}

#[derive(Debug, Default)]
pub(crate) struct State {
    failure: OnceCell<Failure>,
    pub(crate) styles: RefCell<FxHashMap<*const Element, Arc<Style>>>,
    steps: Cell<usize>,
    depth: Cell<usize>,
    /// The root elements of the files that are being read.
    open: RefCell<Vec<Arc<Element>>>,
}

/// Cheap to clone. Clones differ only in their theme.
#[derive(Clone, Debug)]
pub(crate) struct Load<'a> {
    pub(crate) resources: &'a Resources,
    pub(crate) theme: Theme,
    pub(crate) state: &'a State,
    pub(crate) report: &'a Mutex<Report>,
}

impl Resources {
    /// Runs `read` as one load.
    pub(crate) fn run<T>(
        &self,
        theme: &Theme,
        report: &Mutex<Report>,
        read: impl FnOnce(&Load<'_>) -> T,
    ) -> Result<T, Failure> {
        let state = State::default();
        let loaded = read(&Load { resources: self, theme: theme.clone(), state: &state, report });
        state.failure.into_inner().map_or(Ok(loaded), Err)
    }
}

impl Load<'_> {
    /// Pixels per dp.
    pub(crate) fn density(&self) -> f64 {
        self.resources.density
    }

    /// The same load with `style` laid over the theme.
    pub(crate) fn themed(&self, style: Arc<Style>) -> Self {
        Self { theme: self.theme.with(style), ..self.clone() }
    }

    /// Says that something is left out or approximated. A repeat is dropped.
    pub(crate) fn warn(&self, at: &Position, cause: impl Into<String>) {
        if let Some(mut report) = self.open_report() {
            report.add(at.warning(cause));
        }
    }

    /// Warns of an element that has no meaning where it stands.
    pub(crate) fn unsupported<T>(&self, element: &Element) -> Option<T> {
        let name = quote(&format!("<{}>", element.name));
        self.warn(&element.at, format!("{name} is not supported here, and is ignored"));
        None
    }

    /// [`warn`](Self::warn), with the `nearest` names to the one that was written.
    pub(crate) fn suggest(
        &self,
        at: &Position,
        cause: String,
        nearest: impl FnOnce() -> Vec<String>,
    ) {
        if let Some(mut report) = self.open_report()
            && report.add(at.warning(cause))
        {
            report.add_hint(|| did_you_mean(&nearest()));
        }
    }

    /// What seems wrong after a failure is only its echo, and is not reported.
    fn open_report(&self) -> Option<MutexGuard<'_, Report>> {
        (!self.has_failed()).then(|| self.report.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Warns if `result` is an error, such as a curve that cannot be built.
    pub(crate) fn tolerate<T>(&self, at: &Position, result: Result<T, impl Display>) -> Option<T> {
        result.map_err(|error| self.warn(at, format!("{error}; it is ignored"))).ok()
    }

    /// Refuses the whole load.
    pub(crate) fn fail<T>(&self, at: &Position, cause: impl Into<String>) -> Option<T> {
        self.accept(Err(at.error(cause)))
    }

    /// Refuses the whole load if `result` is an error, such as an edit that the tree refused.
    pub(crate) fn require<T>(&self, at: &Position, result: Result<T, impl Display>) -> Option<T> {
        self.accept(result.map_err(|error| at.error(error.to_string())))
    }

    /// Refuses the whole load if `result` is an error that already has its place.
    pub(crate) fn accept<T>(&self, result: Result<T, Diagnostic>) -> Option<T> {
        let files = || self.state.open.borrow().iter().map(|root| root.at.file.clone()).collect();
        result
            .map_err(|error| self.state.failure.get_or_init(|| Failure { error, files: files() }))
            .ok()
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.state.failure.get().is_some()
    }

    /// Counts work against [`limits::STEPS`], which bounds time and memory however files multiply
    /// one another. What is built in is small and free.
    pub(crate) fn spend(&self, at: &Position, steps: usize) -> Option<()> {
        if !at.is_built_in() {
            self.state.steps.update(|spent| spent.saturating_add(steps));
        }
        if self.state.steps.get() > limits::STEPS {
            let limit = limits::STEPS;
            let cause = format!("the resource expands past the limit of {limit} steps of work");
            return self.fail(at, cause);
        }
        (!self.has_failed()).then_some(())
    }

    /// Runs `read` one level deeper. Every loader that recurses does so through this.
    pub(crate) fn nested<T>(
        &self,
        element: &Element,
        read: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        self.spend(&element.at, limits::STEPS_PER_ELEMENT + element.children.len())?;
        let depth = self.state.depth.get();
        if depth >= limits::NESTING {
            let cause = format!("elements nest deeper than the limit of {}", limits::NESTING);
            return self.fail(&element.at, cause);
        }
        self.state.depth.set(depth + 1);
        let result = read();
        self.state.depth.set(depth);
        result
    }

    /// Runs `read` on the root element of a file that is referred to at `at`, unless that file is
    /// already being read.
    pub(crate) fn enter<T>(
        &self,
        root: &Arc<Element>,
        at: &Position,
        read: impl FnOnce(&Arc<Element>) -> Option<T>,
    ) -> Option<T> {
        self.spend(at, limits::STEPS_PER_ELEMENT)?;
        self.accept(self.may_enter(root).map_err(|cause| at.error(cause)))?;
        self.state.open.borrow_mut().push(root.clone());
        let result = read(root);
        self.state.open.borrow_mut().pop();
        result
    }

    fn may_enter(&self, root: &Arc<Element>) -> Result<(), String> {
        let open = self.state.open.borrow();
        if let Some(first) = open.iter().position(|other| Arc::ptr_eq(other, root)) {
            let files = open[first..].iter().chain([root]).filter_map(|it| it.at.file.file_name());
            let names: Vec<_> = files.map(|name| name.to_string_lossy()).collect();
            return Err(format!("files include one another in a cycle: {}", names.join(" > ")));
        } else if open.len() >= limits::CHAIN {
            return Err(format!("files nest deeper than the limit of {}", limits::CHAIN));
        }
        Ok(())
    }
}
