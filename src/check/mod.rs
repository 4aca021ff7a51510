//! Checking a sheet against a profile.
