//! Opening a copy of a sample sheet.

use super::loading;
use crate::tui::state::{Demo, Request, State};

pub fn open(state: &mut State, request: &Request, name: Option<&str>) {
    match Demo::write(name, request.profile.as_deref()) {
        Ok(demo) => {
            loading::start(
                state,
                Request {
                    path: demo.path.clone(),
                    files: request.files.clone().or(demo.scans.clone()),
                    ..request.clone()
                },
                None,
            );
            state.demos.push(demo);
        }
        Err(error) => state.end(Err(error)),
    }
}
