//! `vocab`.
