//! Opening a file: telling its kind from its bytes, and handing it to the right reader.

use std::fs::{self, File};
use std::path::Path;
use std::{io, thread};

use super::fingerprint::Fingerprint;
use super::formats::common::{BookKind, Loader, ReadError, ReadErrorKind, SharedFile};
use super::formats::xlsx::Package;
use super::formats::{books, legacy, text, xml};
use super::identity::extension_of;
use super::options::ReadOptions;
use super::source::{Format, Source, cell_ids};
use crate::sheet::Sheet;

pub fn open(path: &Path, options: &ReadOptions) -> Result<(Source, Sheet), ReadError> {
    open_with_progress(path, options, &mut |_, _| {})
}

/// `progress` gets the rows so far, with the header row already chosen, and the fraction read. It
/// is called after about 200 rows and 5,000, and otherwise every 50 ms. If the end of a text file shows that
/// the dialect was detected wrongly, the rows start again from the top.
pub fn open_with_progress(
    path: &Path,
    options: &ReadOptions,
    progress: &mut dyn FnMut(&Sheet, f32),
) -> Result<(Source, Sheet), ReadError> {
    let source = read(path, options, progress, Purpose::Editing).map_err(in_file(path))?;
    let sheet = source.saved.clone();
    Ok((source, sheet))
}

/// Like [`open_with_progress`], for a sheet that will not be saved. Returns it with its warnings.
pub fn read_only(
    path: &Path,
    options: &ReadOptions,
    progress: &mut dyn FnMut(&Sheet, f32),
) -> Result<(Sheet, Vec<String>), ReadError> {
    let source = read(path, options, progress, Purpose::Reading).map_err(in_file(path))?;
    Ok((source.saved, source.warnings))
}

/// The names of a workbook's worksheets, whatever its extension, without reading their rows. Empty
/// for any other file.
pub fn worksheets_of(path: &Path) -> Vec<String> {
    let tabs = || {
        let file = SharedFile::new(File::open(path).ok()?).ok()?;
        let kind = kind_of(&file, "").ok()??;
        Some(books::open(kind, &file).ok()?.tabs())
    };
    // Opening a pipe would wait for a writer.
    let tabs = path.is_file().then(tabs).flatten().unwrap_or_default();
    tabs.into_iter().map(|tab| tab.name).collect()
}

enum Purpose {
    Editing,
    /// Leaves out the fingerprint, which takes a second pass over the file.
    Reading,
}

fn in_file(path: &Path) -> impl FnOnce(ReadErrorKind) -> ReadError {
    |problem| ReadError {
        path: path.to_owned(),
        problem,
    }
}

fn read(
    path: &Path,
    options: &ReadOptions,
    progress: &mut dyn FnMut(&Sheet, f32),
    purpose: Purpose,
) -> Result<Source, ReadErrorKind> {
    match fs::metadata(path)? {
        metadata if metadata.is_dir() => return read_xml(path),
        metadata if !metadata.is_file() => {
            return Err(ReadErrorKind::NotASheet("a pipe or a device"));
        }
        _ if extension_of(path) == "xml" => return read_xml(path),
        _ => {}
    }
    let file = SharedFile::new(File::open(path)?)?;
    let extension = extension_of(path);
    // A browser saves a harvest under the last word of its address, such as `oai` or `oai.php`.
    if named_kind(&extension).is_none() && xml::is_xml(&file.head(512)?) {
        return read_xml(path);
    }
    let kind = kind_of(&file, &extension)?;
    thread::scope(|scope| {
        let hashing = scope.spawn(|| match purpose {
            Purpose::Editing => Fingerprint::of(file.starting_at(0)),
            Purpose::Reading => Fingerprint::of(io::empty()),
        });
        let (mut warnings, mut worksheets, mut formulas) = (Vec::new(), Vec::new(), Vec::new());
        let (format, loader) = match kind {
            None => {
                let name = path.file_stem().unwrap_or_default().to_string_lossy();
                let mut loader = Loader::new(&name, options, progress).for_text();
                let dialect =
                    text::detect_and_read(&file, &extension, options, &mut loader, &mut warnings)?;
                (Format::Text(dialect), loader)
            }
            Some(kind) => {
                let mut book = books::open(kind, &file)?;
                let worksheet = match &options.sheet {
                    Some(wanted) => books::find_worksheet(&book.tabs(), wanted)?,
                    None => books::choose_worksheet(book.as_mut(), &mut warnings)?,
                };
                worksheets.extend(book.tabs().into_iter().map(|tab| tab.name));
                let mut loader = Loader::new(&worksheet, options, progress);
                formulas = book.read(&worksheet, &mut loader)?;
                (Format::Book { kind, worksheet }, loader)
            }
        };
        let (saved, shape_warnings) = loader.finish()?;
        warnings.extend(shape_warnings);
        Ok(Source {
            path: path.to_owned(),
            lock: None,
            format,
            worksheets,
            warnings,
            formulas: cell_ids(&saved, &formulas),
            saved,
            fingerprint: hashing.join().expect("hashing does not panic")?,
        })
    })
}

fn read_xml(path: &Path) -> Result<Source, ReadErrorKind> {
    let records = xml::read(path)?;
    Ok(Source {
        path: path.to_owned(),
        lock: None,
        format: Format::Xml(records.schema),
        worksheets: Vec::new(),
        warnings: records.warnings,
        saved: records.sheet,
        fingerprint: records.fingerprint,
        formulas: Default::default(),
    })
}

/// `None` for text.
fn kind_of(file: &SharedFile, extension: &str) -> Result<Option<BookKind>, ReadErrorKind> {
    let head = file.head(512)?;
    let kind = if head.starts_with(b"PK\x03\x04") {
        Some(zipped_kind(file)?)
    } else if head.starts_with(b"\xD0\xCF\x11\xE0") {
        legacy::refuse_encrypted(file)?;
        Some(BookKind::Xls)
    } else if xml::is_xml(&head) && named_kind(extension) == Some(None) {
        return Err(ReadErrorKind::Misnamed {
            named: extension.to_uppercase(),
            actual: "XML",
            extension: "xml",
        });
    } else if let Some(what) = other_kind(&head) {
        return Err(ReadErrorKind::NotASheet(what));
    } else {
        None
    };
    let named = named_kind(extension).unwrap_or(kind);
    if named == kind {
        return Ok(kind);
    }
    if head.is_empty() {
        return Err(ReadErrorKind::damaged("it is empty"));
    }
    Err(ReadErrorKind::Misnamed {
        named: extension.to_uppercase(),
        actual: match kind {
            None => "plain text",
            Some(_) if named.is_none() => "a workbook",
            Some(_) => "another kind of workbook",
        },
        extension: kind.map_or("csv", BookKind::extension),
    })
}

/// What the extension promises, if anything. The inner `None` is for text.
fn named_kind(extension: &str) -> Option<Option<BookKind>> {
    Some(match extension {
        "xlsx" | "xlsm" | "xltx" | "xltm" => Some(BookKind::Xlsx),
        "xls" => Some(BookKind::Xls),
        "xlsb" => Some(BookKind::Xlsb),
        "ods" => Some(BookKind::Ods),
        "csv" | "tsv" | "tab" | "txt" => None,
        _ => return None,
    })
}

fn zipped_kind(file: &SharedFile) -> Result<BookKind, ReadErrorKind> {
    let package = Package::open(file)?;
    if package.has("content.xml") {
        let is_sheet = package
            .text("mimetype")
            .is_ok_and(|kind| kind.contains("spreadsheet"));
        return is_sheet
            .then_some(BookKind::Ods)
            .ok_or(ReadErrorKind::NotASheet("another kind of document"));
    }
    if package.has("encrypted-package") {
        return Err(ReadErrorKind::Password);
    }
    match package.main_part() {
        Some(part) if part.ends_with(".bin") => Ok(BookKind::Xlsb),
        Some(part) if part.starts_with("word/") || part.starts_with("ppt/") => {
            Err(ReadErrorKind::NotASheet("another kind of document"))
        }
        Some(_) => Ok(BookKind::Xlsx),
        None => Err(ReadErrorKind::NotASheet("a zip archive")),
    }
}

fn other_kind(head: &[u8]) -> Option<&'static str> {
    const SIGNATURES: &[(&[u8], &str)] = &[
        (b"%pdf-", "a PDF"),
        (b"\x89png", "an image"),
        (b"\xFF\xD8\xFF", "an image"),
        (b"ii*\0", "an image"),
        (b"mm\0*", "an image"),
        (b"\x1F\x8B", "a compressed archive"),
        (b"{\\rtf", "an RTF document"),
        (b"<?xml", "an XML document"),
        (b"<!doctype html", "a web page"),
        (b"<html", "a web page"),
    ];
    let head = head
        .strip_prefix(b"\xEF\xBB\xBF")
        .unwrap_or(head)
        .trim_ascii_start()
        .to_ascii_lowercase();
    let found = SIGNATURES
        .iter()
        .find(|(signature, _)| head.starts_with(signature));
    found.map(|&(_, what)| what)
}
