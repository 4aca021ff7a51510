//! Reading and writing sheets.
