//! Tests of the engine and of every bundled profile.
