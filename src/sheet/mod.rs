//! The table, the transactions that change it, their history, and merging two versions.
//!
//! Positions count from zero and cover the whole worksheet, title rows and header included, so
//! row `n` here is row `n + 1` in a spreadsheet program.

mod address;
mod align;
mod chunked;
mod edit;
mod history;
mod merge;
mod row;
mod sparse;
mod table;
mod transaction;

pub use address::{Address, column_letters};
pub use align::{Confidence, align_by};
pub use chunked::Chunked;
pub use edit::Edit;
pub use history::History;
pub use merge::{Conflict, Merge, Subject, merge};
pub use row::{Cells, CellsBuilder, Row, RowId};
pub use sparse::Sparse;
pub use table::{ColumnId, MAX_COLUMNS, MAX_ROWS, Sheet};
pub use transaction::Transaction;
