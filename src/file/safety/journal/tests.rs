use std::os::unix::fs::MetadataExt;

use super::*;
use crate::file::identity::path_key;
use crate::file::{SaveOptions, Source, open};
use crate::sheet::Edit;

fn opened() -> (tempfile::TempDir, Source) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.csv");
    fs::write(&path, "Title,Date\nDepot,1906\n").unwrap();
    (
        folder,
        crate::file::open(&path, &ReadOptions::default()).unwrap().0,
    )
}

#[test]
fn every_whole_line_is_recovered_wherever_the_tail_is_torn() {
    let (_folder, source) = opened();
    let (mut journal, mut sheet) = (
        Journal::start(&source, &Location::of(&source), &[]).unwrap(),
        source.saved().clone(),
    );
    let mut ends = Vec::new();
    for title in ["Gare d’Orsay", "Wharf"] {
        let mut edit = Edit::new(&sheet);
        edit.set(1, 0, title);
        sheet = edit.sheet().clone();
        journal.record(&edit.finish("edit").unwrap()).unwrap();
        ends.push(journal.file.metadata().unwrap().len());
    }
    assert!(
        Interrupted::find(&source).unwrap().is_none(),
        "a live journal is not offered"
    );
    let path = journal.path.clone();
    drop(journal);
    for private in [path.clone(), path.with_extension(BASE)] {
        assert_eq!(fs::metadata(private).unwrap().mode() & 0o777, 0o600);
    }
    for length in (ends[0]..=ends[1]).rev() {
        File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .set_len(length)
            .unwrap();
        let (_, edited) = Interrupted::find(&source)
            .unwrap()
            .unwrap()
            .replay(&source)
            .unwrap();
        assert_eq!(
            edited.cell(1, 0),
            if length + 1 >= ends[1] {
                "Wharf"
            } else {
                "Gare d’Orsay"
            }
        );
    }
}

/// Journals of format 1 have to keep opening, so this text never changes.
#[test]
fn format_1_is_read() {
    let (_folder, source) = opened();
    let path = folder()
        .unwrap()
        .join(path_key(source.path()) + "x.journal");
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let journal = include_str!("../../../../tests/formats/1.journal");
    fs::write(&path, journal).unwrap();
    fs::write(
        path.with_extension(BASE),
        include_str!("../../../../tests/formats/1.base"),
    )
    .unwrap();
    let (base, edited) = Interrupted::find(&source)
        .unwrap()
        .unwrap()
        .replay(&source)
        .unwrap();
    assert_eq!(
        base,
        Sheet::from_rows([["Title", "Date"], ["Depot", "1906"], ["Wharf", "1912"]])
    );
    assert_eq!(
        edited,
        Sheet::from_rows([["Place", "Title"], ["Waco", "Ferry"], ["", "Depot"]])
    );

    fs::write(&path, journal.replacen("\"format\":1", "\"format\":3", 1)).unwrap();
    assert!(matches!(
        Interrupted::find(&source),
        Err(recovery::RecoveryError::Newer(_))
    ));
}

/// Journals of format 2 have to keep opening, so this text never changes.
#[test]
fn format_2_is_read() {
    let (_folder, source) = opened();
    let path = folder().unwrap().join("0000000000000000x.journal");
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let journal = include_str!("../../../../tests/formats/2.journal");
    fs::write(
        &path,
        journal.replace("1111111111111111", &path_key(source.path())),
    )
    .unwrap();
    fs::write(
        path.with_extension(BASE),
        include_str!("../../../../tests/formats/1.base"),
    )
    .unwrap();
    let found = Interrupted::find(&source).unwrap().unwrap();
    assert_eq!(found.names().len(), 2);
    assert_eq!(
        found.replay(&source).unwrap().1,
        Sheet::from_rows([["Title", "Date"], ["Depot", "1907"], ["Pier", "1912"]])
    );
}

/// A run in which one of two identical records was deleted. Dropping its journal simulates a kill.
struct Run {
    folder: tempfile::TempDir,
    source: Source,
    sheet: Sheet,
    journal: Option<Journal>,
}

impl Run {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.csv");
        // The tests share their journals, so each sheet has a record of its own.
        let own = folder.path().display();
        fs::write(&path, format!("Title\nDepot\nDepot\nWharf\n{own}\n")).unwrap();
        let (source, sheet) = open(&path, &ReadOptions::default()).unwrap();
        let mut run = Self {
            folder,
            source,
            sheet,
            journal: None,
        };
        run.delete_duplicate(&[]);
        run
    }

    fn delete_duplicate(&mut self, replaces: &[JournalName]) {
        let location = Location::of(&self.source);
        let mut journal = Journal::start(&self.source, &location, replaces).unwrap();
        let mut edit = Edit::new(self.source.saved());
        edit.remove_rows([1]);
        self.sheet = edit.sheet().clone();
        // Bypass `record`, which would remove the replaced journals.
        write_line(&mut journal.file, &edit.finish("delete").unwrap()).unwrap();
        self.journal = Some(journal);
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn save(&mut self, to: Option<PathBuf>) {
        let record = self.journal.as_ref().unwrap().save_recorder();
        let options = SaveOptions {
            to,
            ..SaveOptions::default()
        };
        self.source
            .save_with_hook(&self.sheet, &options, record)
            .unwrap();
    }

    /// Leaves the files as they are when the journal has its line and the rename is yet to come.
    fn save_up_to_rename(&mut self) -> PathBuf {
        let (sheet, spare) = (self.path("a.csv"), self.path("spare"));
        fs::hard_link(&sheet, &spare).unwrap();
        let (record, mut draft) = (
            self.journal.as_ref().unwrap().save_recorder(),
            PathBuf::new(),
        );
        let note = |replacement: Replacement| {
            draft = sheet.with_file_name(&replacement.draft);
            record(replacement);
        };
        self.source
            .save_with_hook(&self.sheet, &SaveOptions::default(), note)
            .unwrap();
        fs::rename(&sheet, &draft).unwrap();
        fs::rename(&spare, &sheet).unwrap();
        draft
    }

    /// As another editor does it: with a new file.
    fn add_record(&self, name: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap() + "Mill\n";
        crate::file::write_atomically(&self.path(name), |out| out.write_all(text.as_bytes()))
            .unwrap();
    }

    fn find(&mut self, name: &str) -> Result<Option<Interrupted>, recovery::RecoveryError> {
        self.journal = None;
        Interrupted::find(&open(&self.path(name), &ReadOptions::default()).unwrap().0)
    }

    fn offers(&mut self, name: &str) -> bool {
        self.find(name).unwrap().is_some()
    }
}

#[test]
fn saved_edits_are_not_offered_whatever_happens_to_the_file_next() {
    for (to, is_changed) in [
        (None, false),
        (None, true),
        (Some("b.csv"), false),
        (Some("b.csv"), true),
    ] {
        let mut run = Run::new();
        let journal = run.journal.as_ref().unwrap().path.clone();
        run.save(to.map(|name| run.path(name)));
        if is_changed {
            run.add_record(to.unwrap_or("a.csv"));
        }
        assert!(!run.offers("a.csv"), "{to:?}, {is_changed}");
        assert!(!journal.exists());
    }
}

#[test]
fn a_save_that_never_reached_its_rename_is_offered() {
    let mut run = Run::new();
    let draft = run.save_up_to_rename();
    assert!(run.offers("a.csv"));
    run.add_record("a.csv");
    let found = run.find("a.csv").unwrap().unwrap();
    assert!(!found.may_be_saved);

    // Days later the draft has been cleared away, and with it the proof.
    fs::remove_file(draft).unwrap();
    let journal = File::open(folder().unwrap().join(&found.names()[0].0)).unwrap();
    journal.set_modified(std::time::UNIX_EPOCH).unwrap();
    assert!(run.find("a.csv").unwrap().unwrap().may_be_saved);
}

#[test]
fn a_failed_save_is_offered() {
    let mut run = Run::new();
    fs::remove_file(run.save_up_to_rename()).unwrap();
    run.journal.as_mut().unwrap().record_failed_save().unwrap();
    run.add_record("a.csv");
    assert!(run.offers("a.csv"));
}

#[test]
fn a_journal_with_no_saving_event_is_compared_with_the_file() {
    let mut run = Run::new();
    run.source
        .save(&run.sheet, &SaveOptions::default())
        .unwrap();
    assert!(!run.offers("a.csv"));
}

#[test]
fn a_kill_during_recovery_leaves_the_edits_to_be_offered_once() {
    for is_saved in [false, true] {
        let mut run = Run::new();
        let first = run.find("a.csv").unwrap().unwrap();
        run.delete_duplicate(&first.names());
        if is_saved {
            run.save(None);
            run.add_record("a.csv");
        } else {
            let second = run.find("a.csv").unwrap().unwrap();
            assert_eq!(second.names().len(), 2);
            second.discard();
        }
        assert!(!run.offers("a.csv"));
    }
}

#[test]
fn edits_follow_a_renamed_sheet_and_not_its_copies() {
    let mut run = Run::new();
    fs::copy(run.path("a.csv"), run.path("copy.csv")).unwrap();
    assert!(!run.offers("copy.csv"));
    fs::rename(run.path("a.csv"), run.path("b.csv")).unwrap();
    assert!(!run.offers("copy.csv"));
    let former = run.find("b.csv").unwrap().unwrap().former_name;
    assert!(former.unwrap().ends_with("a.csv"));

    fs::write(run.path("a.csv"), "Title\nFerry\n").unwrap();
    assert!(
        run.find("a.csv")
            .unwrap_err()
            .to_string()
            .ends_with("b.csv")
    );
    fs::create_dir(run.path("done")).unwrap();
    fs::rename(run.path("b.csv"), run.path("done/c.csv")).unwrap();
    assert!(run.offers("done/c.csv"));
}

#[test]
fn edits_follow_a_sheet_that_was_copied_and_deleted_and_then_changed() {
    let mut run = Run::new();
    let journal = File::open(&run.journal.as_ref().unwrap().path).unwrap();
    journal.set_modified(std::time::UNIX_EPOCH).unwrap();
    fs::copy(run.path("a.csv"), run.path("b.csv")).unwrap();
    fs::remove_file(run.path("a.csv")).unwrap();
    fs::write(run.path("other.csv"), "Title\nFerry\nWharf\n").unwrap();
    assert!(!run.offers("other.csv"));
    assert!(run.offers("b.csv"));
    fs::create_dir(run.path("done")).unwrap();
    fs::copy(run.path("b.csv"), run.path("done/c.csv")).unwrap();
    assert!(run.offers("done/c.csv"));
    run.add_record("b.csv");
    assert!(run.offers("b.csv"));
}

#[test]
fn the_copy_is_whole_before_any_edit_once_rows_or_columns_have_moved() {
    let changes: [fn(&mut Edit); 3] = [
        |edit| edit.remove_rows([1]),
        |edit| edit.move_column(0, 1),
        |edit| edit.remove_column(1),
    ];
    for change in changes {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.csv");
        fs::write(
            &path,
            format!("Title,Date\n{}", "Depot,1906\n".repeat(2000)),
        )
        .unwrap();
        let (mut source, sheet) = open(&path, &ReadOptions::default()).unwrap();
        assert!(sheet.has_ids_as_read());
        let mut edit = Edit::new(&sheet);
        change(&mut edit);
        source.save(edit.sheet(), &SaveOptions::default()).unwrap();
        let journal = Journal::start(&source, &Location::of(&source), &[]).unwrap();
        let copy = fs::read(journal.path.with_extension(BASE)).unwrap();
        assert_eq!(
            serde_json::from_slice::<Sheet>(&copy).unwrap(),
            *edit.sheet()
        );
        journal.discard();
    }
}
