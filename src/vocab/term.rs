//! What a vocabulary holds. The build script includes this file.

/// A heading, a code, or any other value that a list allows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Term {
    /// What goes in the cell.
    pub label: String,
    pub id: String,
    /// The readable name of a code, such as "French" for `fre`; otherwise empty.
    pub name: String,
    /// The scope note or definition.
    pub note: String,
    /// Other wordings, which lead to this term.
    pub variants: Vec<String>,
    pub broader: Vec<String>,
    pub narrower: Vec<String>,
    pub related: Vec<String>,
    pub kind: Kind,
    /// The labels to use instead of a cancelled heading, which is itself never offered.
    pub replaced_by: Vec<String>,
}

/// Whether a term says what an item is about, or what it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Subject = 1,
    Genre = 2,
    /// Also the kind of every term in a list that makes no such distinction.
    #[default]
    Both = 3,
    /// A person or an organization, which can also be a subject.
    #[allow(dead_code, reason = "the build script has no list of names")]
    Name = 0b1_0001,
}

/// The facts about a list as a whole.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct About {
    /// Short, such as "LCSH".
    pub title: String,
    pub description: String,
    pub source: String,
    /// When the source was published; empty if unknown.
    pub date: String,
    /// Whether a term's absence means that the publisher does not have it.
    pub complete: bool,
    /// Left off each stored id, and put back on reading.
    pub id_prefix: String,
}
