//! How to read a file, where the user has said so.

/// Whatever is `None` is detected.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct ReadOptions {
    pub sheet: Option<String>,
    /// Counted from 1; 0 means that there is no header.
    pub header_row: Option<usize>,
    /// Whether the row below `header_row` is a header too. Detected only when `header_row` is.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_second_header: bool,
    pub encoding: Option<String>,
    pub delimiter: Option<String>,
}
