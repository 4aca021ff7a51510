//! What the benchmarks share: large sheets, and a program in a pseudo-terminal.

// Each benchmark is its own crate, and uses only a part of this.
#![allow(dead_code)]

pub mod records;
pub mod session;
