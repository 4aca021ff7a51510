//! Tests of the engine and of every bundled profile.

mod caching;
mod compound;
mod engine;
mod examples;
mod habits;
mod proofreading;
mod rule_pages;
mod safe_fixes;

use super::{Checker, Report};
use crate::profile::Setup;
use crate::sheet::Sheet;

fn check(setup: &Setup, sheet: &Sheet) -> Report {
    Checker::new(setup.clone()).check(sheet)
}
