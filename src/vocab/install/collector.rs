//! Collects the terms of the input files into the lists that they belong to, and rejects a file of
//! another vocabulary.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::File;
use std::path::Path;

use regex::Regex;

use super::publisher::Publisher;
use crate::value::fold::fold_words;
use crate::vocab::import::{self, ImportProblem, Linker, Origin, RawTerm, Reader, Sink};
use crate::vocab::{places, store};

pub struct TermCollector<'a> {
    /// The list's name, as the user gave it.
    name: &'a str,
    publisher: Option<&'a Publisher>,
    own_ids: Option<Regex>,
    folder: &'a Path,
    /// A download must prove that it is the publisher's list. A local file is trusted.
    is_download: bool,
    pub lists: BTreeMap<String, Linker>,
    reader: Reader,
}

impl<'a> TermCollector<'a> {
    pub fn new(
        name: &'a str,
        publisher: Option<&'a Publisher>,
        folder: &'a Path,
        is_download: bool,
    ) -> Self {
        let pattern = publisher.and_then(|publisher| publisher.id_pattern.as_ref());
        Self {
            name,
            publisher,
            own_ids: pattern
                .map(|pattern| Regex::new(pattern).expect("a test compiles each pattern")),
            folder,
            is_download,
            lists: BTreeMap::new(),
            reader: Reader::default(),
        }
    }

    pub fn read(
        &mut self,
        file: File,
        file_name: &str,
        keep_going: &mut dyn FnMut() -> Result<(), ImportProblem>,
    ) -> Result<(), ImportProblem> {
        let mut reader = std::mem::take(&mut self.reader);
        let mut is_part = false;
        let collected = self.collect(file_name, keep_going, |sink| {
            is_part = reader.read(file, file_name, sink)?;
            Ok(())
        });
        self.reader = reader;
        match collected {
            Err(ImportProblem::Empty) if is_part => Ok(()),
            other => other,
        }
    }

    /// Collects the terms that were spread over several files.
    pub fn finish(
        &mut self,
        keep_going: &mut dyn FnMut() -> Result<(), ImportProblem>,
    ) -> Result<(), ImportProblem> {
        let reader = std::mem::take(&mut self.reader);
        match self.collect("", keep_going, |sink| reader.finish(sink)) {
            Err(ImportProblem::Empty) if !self.lists.is_empty() => Ok(()),
            other => other,
        }
    }

    fn collect(
        &mut self,
        file_name: &str,
        keep_going: &mut dyn FnMut() -> Result<(), ImportProblem>,
        read: impl FnOnce(Sink) -> Result<(), ImportProblem>,
    ) -> Result<(), ImportProblem> {
        let (mut own, mut foreign) = (0, 0);
        let mut is_recognized = false;
        read(&mut |mut record| {
            keep_going()?;
            let is_entry = record.is_entry() && !record.label.trim().is_empty();
            let Some(list) = self.list_of(&mut record, file_name)? else {
                foreign += usize::from(is_entry);
                return Ok(());
            };
            own += usize::from(is_entry);
            is_recognized = is_recognized || self.confirms_list(&record, &list);
            let linker = match self.lists.entry(list) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(Linker::in_folder(self.folder)?),
            };
            Ok(linker.add(record)?)
        })?;
        match (own, foreign) {
            (0, 0) => Err(ImportProblem::Empty),
            _ if own > 0 && is_recognized => Ok(()),
            _ => {
                let title = self
                    .publisher
                    .filter(|publisher| publisher.name == self.name);
                Err(ImportProblem::OtherList(
                    title.map_or(self.name, |publisher| &publisher.title).into(),
                ))
            }
        }
    }

    /// Whether an accepted record confirms that the file is the requested vocabulary.
    fn confirms_list(&self, record: &RawTerm, list: &str) -> bool {
        if self.own_ids.is_some() {
            return record.is_entry() && !(self.is_download && record.id.is_empty());
        }
        // Any JSON of the right shape parses as lists of codes, so require at least one known list.
        let is_member = |publisher: &Publisher| {
            let name = publisher.member_name(list);
            name.is_some_and(|name| publisher.member(name).is_some())
        };
        list == self.name
            || matches!(record.origin, Origin::Titled(_))
            || self.publisher.is_some_and(is_member)
    }

    /// The name of the list that the record belongs to; `None` if it is not part of the requested
    /// vocabulary.
    fn list_of(
        &self,
        record: &mut RawTerm,
        file_name: &str,
    ) -> Result<Option<String>, ImportProblem> {
        let Some(publisher) = self.publisher else {
            return Ok(Some(self.name.into()));
        };
        let Some(own_ids) = &self.own_ids else {
            return self.member_of(publisher, record, file_name);
        };
        // Ids that are bare numbers cannot tell GeoNames from other lists.
        if (record.origin == Origin::Gazetteer) != (publisher.name == places::INSTALLED) {
            return Ok(None);
        }
        let is_own = match own_ids.captures(&record.id) {
            Some(found) => {
                record.id = found[1].into();
                true
            }
            // Keep a mention of another list's term: it may be the replacement for a cancelled
            // heading.
            None if !record.is_entry() => true,
            None if record.origin == Origin::LocalList && !self.is_download => {
                record.id.clear();
                true
            }
            None => record.origin == Origin::Authority && record.id.is_empty(),
        };
        Ok(is_own.then(|| self.name.into()))
    }

    fn member_of(
        &self,
        publisher: &Publisher,
        record: &mut RawTerm,
        file_name: &str,
    ) -> Result<Option<String>, ImportProblem> {
        let asked = publisher.member_name(self.name);
        let unnamed = || ImportProblem::Unnamed(publisher.name.clone());
        let name = match &record.origin {
            Origin::Named(name) => Some(name.to_lowercase()),
            Origin::Titled(title) => {
                let name = list_with_title(publisher, title, &record.id, file_name);
                let name = name.or(asked).ok_or_else(unnamed)?.to_lowercase();
                // Old copies give every list the same address.
                record.id.clear();
                Some(name)
            }
            Origin::Strings => {
                let member = publisher
                    .members
                    .iter()
                    .find(|member| member.levels.is_some());
                let levels = member.and_then(|member| member.levels.as_deref());
                if let Some((broader, _)) =
                    levels.and_then(|levels| record.label.rsplit_once(levels))
                {
                    record.link(import::Relation::Broader, broader.to_owned());
                }
                asked
                    .or(member.map(|member| member.name.as_str()))
                    .map(String::from)
            }
            Origin::LocalList if !self.is_download => Some(asked.ok_or_else(unnamed)?.to_owned()),
            Origin::LocalList | Origin::Authority | Origin::Gazetteer => None,
        };
        let name = name.filter(|name| asked.is_none_or(|asked| asked == name));
        let list = name.map(|name| format!("{}-{name}", publisher.name));
        Ok(list.filter(|list| store::is_valid_name(list)))
    }
}

/// The name of the list with this title. The name in its URL is trusted only if it agrees with the
/// title.
fn list_with_title<'a>(
    publisher: &'a Publisher,
    title: &str,
    id: &'a str,
    file_name: &'a str,
) -> Option<&'a str> {
    let mut members = publisher.members.iter();
    let by_title = members.find(|member| member.heading.as_deref() == Some(title));
    let by_address = id
        .split('#')
        .next()?
        .trim_end_matches('/')
        .rsplit('/')
        .next();
    let title = fold_words(title).replace(' ', "");
    let agrees = |name: &&str| {
        name.to_lowercase()
            .split('-')
            .any(|word| title.contains(word.trim_end_matches('s')))
    };
    let stem = file_name.rsplit('/').next()?.split('.').next();
    by_title
        .map(|member| member.name.as_str())
        .or(by_address.filter(agrees))
        .or(stem.filter(|stem| publisher.member(stem).is_some()))
}
