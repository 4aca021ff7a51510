//! The names in the project's other sheets, read in the background when a name field is first visited.

use std::sync::Arc;

use super::document::Document;
use super::jobs::{Jobs, Task};
use crate::profile::Profile;
use crate::vocab::NameList;

#[derive(Default)]
pub struct OtherNames {
    /// Opening a sheet or reloading its project makes a new profile, and so a new reading.
    read_for: Option<Arc<Profile>>,
    running: Option<Task<NameList>>,
    /// Empty until the sheets have been read.
    pub list: Arc<NameList>,
}

impl OtherNames {
    pub fn poll(&mut self, doc: &Document, jobs: &Jobs) {
        let setup = doc.checking.setup();
        if self
            .read_for
            .as_ref()
            .is_some_and(|read| !Arc::ptr_eq(read, setup.profile()))
        {
            *self = Self::default();
        }
        if let Some(list) = Task::finished(&mut self.running) {
            self.list = Arc::new(list);
        }
        if self.read_for.is_none() && doc.current_field().is_some_and(|field| field.holds_names()) {
            self.read_for = Some(setup.profile().clone());
            let setup = setup.clone();
            self.running = Some(jobs.spawn(move || {
                let list = setup.names_in_other_sheets();
                // Built here, so that the picker's first search does not wait for it.
                list.index();
                list
            }));
        }
    }
}
