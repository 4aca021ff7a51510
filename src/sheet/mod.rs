//! The table, the transactions that change it, and their history.
//!
//! Positions count from zero and cover the whole worksheet, title rows and header included, so
//! row `n` here is row `n + 1` in a spreadsheet program.

mod address;
mod align;
mod chunked;
mod history;
mod merge;
mod row;
mod table;
mod transaction;

pub use address::{Address, column_letters};
pub use align::align_by;
pub use chunked::Chunked;
pub use history::History;
pub use merge::{Merge, merge};
pub use row::{Cells, CellsBuilder, Row, RowId};
pub use table::{ColumnId, MAX_COLUMNS, MAX_ROWS, Sheet};
pub use transaction::{Edit, Transaction};
