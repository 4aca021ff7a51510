//! Prepares pictures on other threads, cancels those no longer wanted, and keeps the latest.
//!
//! These are not [`Task`](crate::tui::state::Task)s, because a frame waits a moment for those.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::prepare::{self, PictureSpec, Prepared, Stamp, SurroundingsCache};
use crate::tui::state::jobs::Jobs;

const MAX_CACHE_BYTES: usize = 24 << 20;
const MAX_CACHED: usize = 256;
/// A second thread lets the current picture start while a decoder that cannot stop runs out.
const MAX_THREADS: usize = 2;

enum Report {
    /// With no result if it was cancelled.
    Ended(PictureSpec, Option<Arc<Prepared>>),
    FileChanged(PathBuf),
}

pub struct Loader {
    /// The one used longest ago comes first.
    cache: VecDeque<Arc<Prepared>>,
    /// Each with its flag for cancelling.
    running: Vec<(PictureSpec, Arc<AtomicBool>)>,
    surroundings: SurroundingsCache,
    sender: Sender<Report>,
    reports: Receiver<Report>,
}

impl Default for Loader {
    fn default() -> Self {
        let (sender, reports) = mpsc::channel();
        Self {
            cache: VecDeque::new(),
            running: Vec::new(),
            surroundings: Arc::default(),
            sender,
            reports,
        }
    }
}

impl Loader {
    pub fn collect(&mut self) {
        for report in self.reports.try_iter() {
            match report {
                Report::Ended(spec, prepared) => {
                    self.running.retain(|(running, _)| *running != spec);
                    self.cache.extend(prepared);
                }
                Report::FileChanged(path) => {
                    self.cache.retain(|prepared| prepared.spec.path != path)
                }
            }
        }
    }

    pub fn find(&self, is_it: impl Fn(&Prepared) -> bool) -> Option<&Arc<Prepared>> {
        self.cache.iter().rev().find(|prepared| is_it(prepared))
    }

    pub fn get(&self, spec: &PictureSpec) -> Option<&Arc<Prepared>> {
        self.find(|prepared| prepared.spec == *spec)
    }

    /// Cancels all other work. Pictures `ahead` are prepared one at a time, when nothing else is.
    pub fn want(&mut self, visible: &[&PictureSpec], ahead: &[PictureSpec], jobs: &Jobs) {
        let is_wanted = |spec: &PictureSpec| visible.contains(&spec) || ahead.contains(spec);
        for (_, cancelled) in self.running.iter().filter(|(spec, _)| !is_wanted(spec)) {
            cancelled.store(true, Ordering::Relaxed);
        }
        // What is wanted is never evicted, or it would be prepared again without end.
        self.cache
            .make_contiguous()
            .sort_by_cached_key(|prepared| is_wanted(&prepared.spec));
        while self.is_overfull() && !is_wanted(&self.cache[0].spec) {
            self.cache.pop_front();
        }
        for spec in visible {
            self.start(spec, MAX_THREADS, jobs);
        }
        for spec in ahead {
            self.start(spec, 1, jobs);
        }
    }

    /// Frees what was decoded for panning.
    pub fn end_zoom(&mut self) {
        if let Ok(mut surroundings) = self.surroundings.try_lock() {
            *surroundings = None;
        }
    }

    /// Has the cached ones among these prepared again if their files have been replaced.
    pub fn verify(&self, specs: &[&PictureSpec], jobs: &Jobs) {
        let cached = specs.iter().filter_map(|spec| self.get(spec));
        let stamps: Vec<(PathBuf, Stamp)> = cached
            .map(|prepared| (prepared.spec.path.clone(), prepared.stamp))
            .collect();
        if stamps.is_empty() {
            return;
        }
        let (sender, jobs) = (self.sender.clone(), jobs.clone());
        thread::spawn(move || {
            for (path, _) in stamps
                .into_iter()
                .filter(|(path, stamp)| prepare::stamp(path) != *stamp)
            {
                let _ = sender.send(Report::FileChanged(path));
                jobs.wake();
            }
        });
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        !self.running.is_empty()
    }

    fn is_overfull(&self) -> bool {
        self.cache.len() > MAX_CACHED
            || self
                .cache
                .iter()
                .map(|prepared| prepared.bytes())
                .sum::<usize>()
                > MAX_CACHE_BYTES
    }

    fn start(&mut self, spec: &PictureSpec, max_threads: usize, jobs: &Jobs) {
        let is_running = || self.running.iter().any(|(running, _)| running == spec);
        if self.running.len() >= max_threads || is_running() || self.get(spec).is_some() {
            return;
        }
        let (spec, cancelled) = (spec.clone(), Arc::new(AtomicBool::new(false)));
        self.running.push((spec.clone(), cancelled.clone()));
        let (sender, surroundings, jobs) =
            (self.sender.clone(), self.surroundings.clone(), jobs.clone());
        thread::spawn(move || {
            let work =
                || prepare::prepare(&spec, &surroundings, &|| cancelled.load(Ordering::Relaxed));
            let prepared = panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
                Some(Prepared::failed(
                    spec.clone(),
                    "The picture cannot be drawn, because of a bug in recto.".to_owned(),
                ))
            });
            let _ = sender.send(Report::Ended(spec, prepared.map(Arc::new)));
            jobs.wake();
        });
    }
}
