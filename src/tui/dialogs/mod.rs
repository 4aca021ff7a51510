//! General-purpose windows over the sheet: menus, questions, forms and the like. A command opens
//! one and gives it a callback. The trait that they implement is in `tui::app`.

mod column_table;
mod conflicts;
mod form;
mod menu;
mod pager;
mod preview;
mod progress;
mod prompt;
mod question;
mod review_list;
mod search;

pub use column_table::{ColumnEntry, ColumnTable, MatchStatus};
pub use conflicts::Conflicts;
pub use form::{Form, FormEntry};
pub use menu::{Item, Menu};
pub use pager::Pager;
pub use preview::Preview;
pub use progress::ProgressDialog;
pub use prompt::Prompt;
pub use question::Question;
pub use review_list::{NewOption, ReviewItem, ReviewKind, ReviewList, ReviewOption};
pub use search::SearchDialog;
