//! Every command: its name, what it does, its default keys, and when it applies.
//!
//! Users write the names in keymaps and lessons, so a name never changes. After adding a line
//! here, the compiler asks for its arm in `commands::run`.

use super::spec::{Spec, When, command};
use crate::batch::OPERATIONS;

/// Turns the table into the `Command` enum, each variant's [`Spec`], and the list of groups.
macro_rules! command_table {
    ($($group:literal { $($variant:ident = $spec:expr,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Command {
            $($($variant,)*)*
            /// A batch operation with no line in the table, by its index in [`OPERATIONS`].
            Operation(usize),
        }

        impl Command {
            pub(super) fn spec(self) -> Spec {
                match self {
                    $($(Self::$variant => const { $spec },)*)*
                    Self::Operation(n) => command(OPERATIONS[n].name, OPERATIONS[n].title, &[]).writes(),
                }
            }
        }

        pub const GROUPS: &[(&str, &[Command])] = &[$(($group, &[$(Command::$variant),*])),*];
    };
}

command_table! {
    "Editing" {
        Edit = command("edit", "Edit the cell", &["enter", "f2"]).writes().bar(5, "edit"),
        Pick = command("pick", "Pick a term from the field's vocabulary, or a set phrase", &["ctrl-k"]).writes().bar_if(2, "terms", When::HasVocabulary),
        Form = command("form", "Build the value with a guided form", &["f9"]).writes().bar_if(4, "form", When::HasForm),
        Character = command("character", "Insert an accented letter or a symbol, by name", &[]).writes(),
        TitleCase = command("title-case", "Change to Title Case", &["ctrl-t"]).writes(),
        Clear = command("clear", "Clear the selected cells", &["delete"]).writes(),
        Retype = command("retype", "Empty the cell and start typing", &["backspace"]).writes(),
        Undo = command("undo", "Undo", &["ctrl-z"]).writes().bar_if(6, "undo", When::Modified),
        Redo = command("redo", "Redo", &["ctrl-y"]).writes(),
        Copy = command("copy", "Copy the selected cells", &["ctrl-c"]).bar_if(3, "copy", When::HasSelection),
        Cut = command("cut", "Cut the selected cells", &["ctrl-x"]).writes(),
        Paste = command("paste", "Paste what was last copied here", &["ctrl-v"]).writes(),
    }
    "While typing in a cell" {
        Commit = command("commit", "Keep the text and its completion, and go to the next cell", &["enter"]).typing().bar(1, "done"),
        Cancel = command("cancel", "Drop what was typed", &["esc"]).typing().bar(1, "cancel"),
        Keep = command("keep", "Keep the text and stay in the cell", &[]).typing(),
        CharacterText = command("character-text", "Insert an accented letter or a symbol, by name", &["ctrl-o"]).typing().bar(3, "accent or symbol"),
        TitleCaseText = command("title-case-text", "Change the text to Title Case", &["ctrl-t"]).typing().bar(6, "Title Case"),
        Complete = command("complete", "Take the faint completion, or move right", &["right"]).typing().bar_if(5, "complete", When::CanComplete),
        DropCompletion = command("drop-completion", "Drop the faint completion, or delete a letter", &["delete"]).typing().bar_if(1, "keep as typed", When::CanComplete),
        FixText = command("fix-text", "Apply the first fix to the text", &["ctrl-e"]).typing().checked().bar_if(2, "fix", When::CanFix),
        Arrows = command("arrows", "Switch the arrows between the text and the cells", &["f2"]).typing().bar_if(4, "arrows stay in cell", When::Overtyping),
        LineBreak = command("line-break", "Start a new line in the cell", &["alt-enter"]).typing(),
        CopyText = command("copy-text", "Copy the selected text", &["ctrl-c"]).typing(),
        CutText = command("cut-text", "Cut the selected text", &["ctrl-x"]).typing(),
        PasteText = command("paste-text", "Paste what was last copied here", &["ctrl-v"]).typing(),
    }
    "Problems" {
        Fix = command("fix", "Apply the cell's first fix", &["ctrl-e"]).checked().writes().bar_if(2, "fix", When::CanFix),
        ChooseFix = command("choose-fix", "Choose among the cell's fixes", &[]).checked().writes(),
        NextProblem = command("next-problem", "Go to the next problem", &["ctrl-n", "f8"]).checked().bar_if(3, "next problem", When::SheetHasFindings),
        PreviousProblem = command("previous-problem", "Go to the previous problem", &["f7"]).checked(),
        Problems = command("problems", "List the problems by rule", &["ctrl-l"]).checked().bar_if(7, "all problems", When::SheetHasFindings),
        Proofread = command("proofread", "Proofread: go through the likely slips, one by one", &[]).checked().on_file(),
        Evidence = command("evidence", "Go to the evidence for a finding, and back", &["alt-e"]).checked(),
        Dismiss = command("dismiss", "Dismiss a finding for the cell or the column", &["ctrl-u"]).checked().on_file().bar_if(6, "dismiss", When::CellHasFindings),
        Exceptions = command("exceptions", "List the dismissed findings, and bring one back", &[]).on_file(),
        Profile = command("profile", "Switch to other guidelines (profile)", &[]).on_file(),
        KeepProfile = command("keep-profile", "Keep this profile for every sheet in the folder", &[]).on_file(),
        MapColumns = command("map-columns", "Map the columns to fields, and set their separators", &[]).on_file(),
    }
    "Records" {
        NextItem = command("next-item", "Next item: a new record like this one", &["alt-n"]).writes(),
        Starter = command("starter", "Fill in the usual values for a kind of item: postcard, letter, map…", &["alt-k"]).writes(),
        InsertRecord = command("insert-record", "Insert a blank record above", &["insert"]).writes(),
        InsertRecordBelow = command("insert-record-below", "Insert a blank record below", &[]).writes(),
        DuplicateRecord = command("duplicate-record", "Duplicate the selected records", &[]).writes(),
        DeleteRecord = command("delete-record", "Delete the selected records", &[]).writes(),
    }
    "Finding" {
        Find = command("find", "Find text", &["ctrl-f"]).bar(9, "find"),
        FindNext = command("find-next", "Find the next match", &["f3"]).when_idle(),
        FindPrevious = command("find-previous", "Find the previous match", &["shift-f3"]).when_idle(),
        GoTo = command("go-to", "Go to a cell, row or field", &["ctrl-g", "f5"]),
    }
    "Looking at a collection" {
        Filter = command("filter", "Filter: show only some records", &["ctrl-w"]).checked().bar(8, "filter"),
        Sort = command("sort", "Sort by this column", &[]).when_idle(),
        SortDescending = command("sort-descending", "Sort by this column, descending", &[]).when_idle(),
        ThenSort = command("then-sort", "Then sort ties by this column", &[]).when_idle(),
        ThenSortDescending = command("then-sort-descending", "Then sort ties by this column, descending", &[]).when_idle(),
        ShowAll = command("show-all", "Show all the records: clear the filter and the sort", &[]),
        Fold = command("fold", "Fold a compound object's children away, or open it", &["alt-z"]).when_idle(),
        FoldAll = command("fold-all", "Fold every compound object, or open them all", &["alt-x"]).when_idle(),
        ApplySort = command("apply-sort", "Apply the sort to the file", &[]).writes(),
        ApplyFilter = command("apply-filter", "Apply the filter to the file: delete the hidden records", &[]).writes(),
        Facet = command("facet", "Facet: count the column's values", &[]).when_idle(),
        FacetShape = command("facet-shape", "Facet: count the shapes of its values, such as 9999-99", &[]).when_idle(),
        FacetLength = command("facet-length", "Facet: count the lengths of its values", &[]).when_idle(),
        Facets = command("facets", "Go to the facets beside the grid, or back", &["alt-f"]).when_idle(),
        CloseFacets = command("close-facets", "Close all the facets", &[]).when_idle(),
        Overview = command("overview", "Overview of every field: how full, varied and faulty", &[]).checked(),
    }
    "Cleaning a collection" {
        FillDown = command("fill-down", "Fill down from the top cell", &["ctrl-d"]).writes(),
        Replace = command("replace", "Find and replace", &["ctrl-r", "ctrl-h"]).writes(),
        FixRule = command("fix-rule", "Apply one rule's fixes everywhere", &[]).checked().writes(),
        ReviewFixes = command("review-fixes", "Review the unsafe fixes one by one", &[]).checked().writes(),
        Cluster = command("cluster", "Cluster the column's near-duplicates, and merge them", &[]).writes(),
        Reconcile = command("reconcile", "Reconcile the column with its vocabularies", &[]).writes(),
        InstallVocabulary = command("install-vocabulary", "Install a whole vocabulary", &[]).on_file(),
        History = command("history", "History of the changes", &[]).writes(),
        SaveRecipe = command("save-recipe", "Save the history as a recipe", &[]).on_file(),
        ApplyRecipe = command("apply-recipe", "Apply a recipe", &[]).writes(),
    }
    "The screen" {
        SwitchPane = command("switch-pane", "Switch between the grid and the record", &["f6"]).bar_if(4, "other pane", When::Zoomed),
        Zoom = command("zoom", "Fill the screen with this pane, or show both", &["f4"]).bar_if(2, "both panes", When::Zoomed),
        Wider = command("wider", "Make the column wider", &["alt-right"]),
        Narrower = command("narrower", "Make the column narrower", &["alt-left"]),
        FitWidth = command("fit-width", "Fit the column's width to its text", &[]),
        HideColumn = command("hide-column", "Hide the column", &[]),
        ShowColumns = command("show-columns", "Show the hidden columns", &[]),
        Freeze = command("freeze", "Freeze the column, or unfreeze it", &[]),
        ColumnLeft = command("column-left", "Move the column one to the left", &["alt-shift-left"]).writes(),
        ColumnRight = command("column-right", "Move the column one to the right", &["alt-shift-right"]).writes(),
        Theme = command("theme", "Choose a theme", &[]).without_sheet(),
        Keymap = command("keymap", "Choose Excel's keys or vim's", &[]).without_sheet(),
        Hints = command("hints", "Fold the hints away, or bring them back", &[]),
        Autofill = command("autofill", "Stop fields from filling themselves, or let them again", &[]).without_sheet(),
        Mouse = command("mouse", "Turn the mouse off or on", &[]).without_sheet(),
        SearchHelp = command("search-help", "Search the guidelines", &[]),
        Palette = command("palette", "Search all the commands", &["ctrl-p"]).without_sheet().bar(1, "commands"),
        Help = command("help", "Help for the field and the keys", &["f1"]).without_sheet().bar(1, "help"),
    }
    "The item's picture, also while typing" {
        Picture = command("picture", "Fill the screen with the picture, or go back", &["f10", "alt-v"]).on_picture().bar_if(2, "picture", When::HasPictures),
        PicturePane = command("picture-pane", "Show or hide the picture's pane", &[]).on_picture(),
        ZoomIn = command("picture-in", "Magnify the picture", &["alt-=", "alt-+"]).on_picture().bar_if(1, "zoom", When::PictureFillsScreen),
        ZoomOut = command("picture-out", "Magnify the picture less", &["alt--"]).on_picture().bar_if(1, "out", When::PictureIsZoomed),
        PanUp = command("pan-up", "Pan the magnified picture up", &["alt-up", "alt-w"]).on_picture().bar_if(1, "pan", When::PictureIsZoomed),
        PanDown = command("pan-down", "Pan the magnified picture down", &["alt-down", "alt-s"]).on_picture(),
        PanLeft = command("pan-left", "Pan the magnified picture left", &["alt-left", "alt-a"]).on_picture(),
        PanRight = command("pan-right", "Pan the magnified picture right", &["alt-right", "alt-d"]).on_picture(),
        Rotate = command("rotate", "Rotate the picture clockwise", &["alt-r"]).on_picture().bar_if(2, "rotate", When::PictureFillsScreen),
        NextPage = command("picture-next", "Show the item's next page, or its back", &["alt-.", "alt-pgdn"]).on_picture().bar_if(1, "next page", When::PictureHasPages),
        PreviousPage = command("picture-previous", "Show the item's page before", &["alt-,", "alt-pgup"]).on_picture(),
        ContactSheet = command("contact-sheet", "Contact sheet: many records as thumbnails", &["alt-t"]).on_picture().bar_if(7, "thumbnails", When::HasPictures),
        Browser = command("browser", "Show the pictures in your own browser, through SSH", &[]).on_picture(),
    }
    "Files" {
        Save = command("save", "Save", &["ctrl-s"]).writes().on_file().bar(1, "save"),
        SaveAs = command("save-as", "Save under another name", &["f12"]).on_file(),
        Open = command("open", "Open another sheet", &["ctrl-o"]).without_sheet().when_idle(),
        New = command("new", "Start a new sheet", &[]).without_sheet().when_idle(),
        Export = command("export", "Export: to a repository, as XML, or as a clean workbook", &[]).checked().on_file(),
        Harvested = command("harvested", "Preview the record as a harvester will see it", &[]),
        NextStage = command("next-stage", "Move the sheet to its next stage in the workflow", &[]).writes().on_file(),
        Worksheet = command("worksheet", "Switch to another worksheet", &[]).on_file(),
        NextWorksheet = command("next-worksheet", "Go to the next worksheet", &["ctrl-pgdn"]).on_file(),
        PreviousWorksheet = command("previous-worksheet", "Go to the previous worksheet", &["ctrl-pgup"]).on_file(),
        FileDetails = command("file-details", "See or change how the file is read: header row, encoding, separator", &[]).on_file(),
        EarlierVersions = command("earlier-versions", "Open a version that a save replaced", &[]).on_file(),
        SaveAndQuit = command("save-and-quit", "Save and quit", &[]).on_file(),
        Quit = command("quit", "Quit", &["ctrl-q"]).without_sheet().bar(1, "quit"),
    }
    "Lessons" {
        Learn = command("learn", "Take a lesson", &[]).without_sheet().when_idle(),
        Hint = command("hint", "Show the next hint", &["f3"]).in_lesson().bar(1, "hint"),
        Mark = command("mark", "Say what is left to do", &["ctrl-s"]).in_lesson().checked().bar(2, "check"),
        Lessons = command("lessons", "Go back to the list of lessons", &["ctrl-o"]).in_lesson().bar(4, "lessons"),
    }
    "Moving" {
        Up = command("up", "Move up", &["up"]),
        Down = command("down", "Move down", &["down"]),
        Left = command("left", "Move left; in the record pane, to the record before", &["left"]),
        Right = command("right", "Move right; in the record pane, to the next record", &["right"]),
        NextField = command("next-field", "Move to the next field", &["tab"]),
        PreviousField = command("previous-field", "Move to the field before", &["shift-tab"]),
        PageUp = command("page-up", "Move up a page", &["pgup"]),
        PageDown = command("page-down", "Move down a page", &["pgdn"]),
        FirstField = command("first-field", "Move to the first field", &["home"]),
        LastField = command("last-field", "Move to the last field", &["end"]),
        FirstCell = command("first-cell", "Move to the first record", &["ctrl-home"]),
        LastCell = command("last-cell", "Move to the last record", &["ctrl-end"]),
        JumpUp = command("jump-up", "Jump up to the edge of the data", &["ctrl-up"]),
        JumpDown = command("jump-down", "Jump down to the edge of the data", &["ctrl-down"]),
        JumpLeft = command("jump-left", "Jump left to the edge of the data", &["ctrl-left"]),
        JumpRight = command("jump-right", "Jump right to the edge of the data", &["ctrl-right"]),
    }
    "Selecting" {
        SelectUp = command("select-up", "Select up", &["shift-up"]),
        SelectDown = command("select-down", "Select down", &["shift-down"]),
        SelectLeft = command("select-left", "Select left", &["shift-left"]),
        SelectRight = command("select-right", "Select right", &["shift-right"]),
        SelectPageUp = command("select-page-up", "Select a page up", &["shift-pgup"]),
        SelectPageDown = command("select-page-down", "Select a page down", &["shift-pgdn"]),
        SelectToFirstField = command("select-to-first-field", "Select to the first field", &["shift-home"]),
        SelectToLastField = command("select-to-last-field", "Select to the last field", &["shift-end"]),
        SelectToTop = command("select-to-top", "Select up to the edge of the data", &["ctrl-shift-up"]),
        SelectToBottom = command("select-to-bottom", "Select down to the edge of the data", &["ctrl-shift-down"]),
        SelectToFirstCell = command("select-to-first-cell", "Select to the first record", &["ctrl-shift-home"]),
        SelectToLastCell = command("select-to-last-cell", "Select to the last record", &["ctrl-shift-end"]),
        SelectColumn = command("select-column", "Select the whole column", &["ctrl-space"]).when_idle(),
        SelectRecord = command("select-record", "Select the whole record", &["space"]),
        SelectAll = command("select-all", "Select all the records", &[]).when_idle(),
        Deselect = command("deselect", "Drop the selection", &["esc"]),
    }
}
