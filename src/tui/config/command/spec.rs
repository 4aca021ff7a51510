//! What the table says about each command.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// In the grid or the record pane. Used while typing, it commits the cell first.
    Sheet,
    /// Only while typing in a cell.
    Typing,
    /// Only in a lesson, where its key overrides any other binding.
    Lesson,
    /// Anywhere, and the cell being typed stays open. Its key gives way to any other binding.
    Picture,
}

/// What has to be ready before a command runs. Its key waits until then.
#[derive(Clone, Copy)]
pub struct Needs {
    /// A sheet is open.
    pub sheet: bool,
    /// The findings are up to date.
    pub findings: bool,
    /// No file is being read or written.
    pub idle: bool,
    /// The sheet can be changed.
    pub writing: bool,
    /// The sheet has a file, which a lesson's does not.
    pub file: bool,
}

impl Needs {
    /// Saving needs a sheet that can be written too, but leaves its cells alone.
    pub fn changes_cells(self) -> bool {
        self.writing && !self.file
    }
}

/// When the key bar shows a command.
#[derive(Clone, Copy)]
pub enum When {
    Always,
    Modified,
    Zoomed,
    HasSelection,
    HasVocabulary,
    HasForm,
    CanComplete,
    Overtyping,
    CanFix,
    CellHasFindings,
    SheetHasFindings,
    HasPictures,
    PictureFillsScreen,
    PictureHasPages,
    PictureIsZoomed,
}

/// A command's place on the key bar. When the bar is full, the highest ranks are dropped first.
#[derive(Clone, Copy)]
pub struct KeyBarEntry {
    pub label: &'static str,
    pub rank: u8,
    pub when: When,
}

/// One line of the table.
pub struct Spec {
    pub name: &'static str,
    pub title: &'static str,
    pub keys: &'static [&'static str],
    pub scope: Scope,
    pub needs: Needs,
    pub key_bar: Option<KeyBarEntry>,
}

pub const fn command(
    name: &'static str,
    title: &'static str,
    keys: &'static [&'static str],
) -> Spec {
    let needs = Needs {
        sheet: true,
        findings: false,
        idle: false,
        writing: false,
        file: false,
    };
    Spec {
        name,
        title,
        keys,
        scope: Scope::Sheet,
        needs,
        key_bar: None,
    }
}

impl Spec {
    pub const fn typing(mut self) -> Self {
        self.scope = Scope::Typing;
        self
    }

    pub const fn in_lesson(mut self) -> Self {
        self.scope = Scope::Lesson;
        self
    }

    pub const fn on_picture(mut self) -> Self {
        self.scope = Scope::Picture;
        self
    }

    pub const fn on_file(mut self) -> Self {
        self.needs.file = true;
        self.when_idle()
    }

    pub const fn without_sheet(mut self) -> Self {
        self.needs.sheet = false;
        self
    }

    pub const fn checked(mut self) -> Self {
        self.needs.findings = true;
        self
    }

    pub const fn when_idle(mut self) -> Self {
        self.needs.idle = true;
        self
    }

    pub const fn writes(mut self) -> Self {
        self.needs.writing = true;
        self
    }

    pub const fn bar(self, rank: u8, label: &'static str) -> Self {
        self.bar_if(rank, label, When::Always)
    }

    pub const fn bar_if(mut self, rank: u8, label: &'static str, when: When) -> Self {
        self.key_bar = Some(KeyBarEntry { label, rank, when });
        self
    }
}
