//! `check` and `fix`.
