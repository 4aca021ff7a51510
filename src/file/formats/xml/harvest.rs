//! What OAI-PMH responses say of themselves: errors, deleted records, and whether there is more.

use super::tag::Tag;
use crate::value::text::counted;

/// The errors of OAI-PMH 2.0, each with its meaning and the way out.
const ERRORS: [(&str, &str); 8] = [
    (
        "noRecordsMatch",
        "no record matches the request; check its set and dates, and harvest again",
    ),
    (
        "badResumptionToken",
        "the resumptionToken is wrong or has expired; start the harvest again",
    ),
    (
        "cannotDisseminateFormat",
        "it does not offer that metadataPrefix; ask it with verb=ListMetadataFormats",
    ),
    (
        "idDoesNotExist",
        "it has no record with that identifier; check the identifier",
    ),
    (
        "badArgument",
        "an argument of the request is wrong or missing; check the address",
    ),
    (
        "badVerb",
        "the request's verb is wrong or missing; use verb=ListRecords",
    ),
    (
        "noSetHierarchy",
        "it has no sets; harvest without naming one",
    ),
    (
        "noMetadataFormats",
        "that record has no metadata; ask for another",
    ),
];

/// The sum of all the responses read, which may be the pages of one harvest.
#[derive(Default)]
pub struct Harvest {
    /// Every OAI record, whatever became of it.
    pub records: usize,
    pub deleted: usize,
    /// Those with no metadata in a format that recto reads.
    pub unread: usize,
    /// The root element of one of those.
    pub unread_format: String,
    pages: usize,
    /// The pages that have another after them, and those that have one before.
    continued: usize,
    resumed: usize,
    list_size: usize,
    errors: Vec<String>,
    /// The verb of a response that holds no records.
    other_verb: Option<String>,
}

impl Harvest {
    /// Takes a part of a response other than a record. Returns whether it was one.
    pub fn note(&mut self, tag: &Tag) -> bool {
        match tag.name() {
            "ListRecords" => self.pages += 1,
            "request" => self.resumed += usize::from(!tag.attribute("resumptionToken").is_empty()),
            "resumptionToken" => {
                self.continued += usize::from(tag.has_text());
                let size = tag.attribute("completeListSize").parse().unwrap_or(0);
                self.list_size = self.list_size.max(size);
            }
            "error" => self.errors.push(explain(tag)),
            verb @ ("Identify" | "ListIdentifiers" | "ListSets" | "ListMetadataFormats") => {
                self.other_verb = Some(verb.to_owned());
            }
            "responseDate" | "GetRecord" => {}
            _ => return false,
        }
        true
    }

    pub fn warnings(&self) -> Vec<String> {
        let lacks_page = |linked: usize| linked > 0 && linked >= self.pages;
        let extent = if self.list_size > self.records {
            Some(format!("{} of {} records", self.records, self.list_size))
        } else {
            (lacks_page(self.continued) || lacks_page(self.resumed))
                .then(|| format!("{} of a longer list", counted(self.records, "record")))
        };
        let partial = extent.map(|extent| {
            format!(
                "This harvest is partial: {extent}. Save its other pages in one folder with this one, and open the folder."
            )
        });
        let deleted = (self.deleted > 0).then(|| {
            format!(
                "Skipped {} marked as deleted.",
                counted(self.deleted, "record")
            )
        });
        let unread = (self.unread > 0).then(|| format!("Skipped {}.", self.unread_records()));
        let errors = (self.errors.iter()).map(|error| format!("In one response, {error}."));
        let counts = [partial, deleted, unread].into_iter().flatten();
        counts.chain(errors).collect()
    }

    /// Why responses gave no record. `None` if there was no response.
    pub fn why_empty(&self) -> Option<String> {
        let again = "harvest again with verb=ListRecords and metadataPrefix=oai_dc";
        Some(match (self.errors.first(), &self.other_verb) {
            (Some(error), _) => error.clone(),
            _ if self.unread > 0 => format!("it has only {}; {again}", self.unread_records()),
            _ if self.deleted > 0 => format!(
                "it has only {} marked as deleted; harvest another page or set",
                counted(self.deleted, "record")
            ),
            (_, Some(verb)) => format!("it answers {verb}, which gives no metadata; {again}"),
            _ if self.pages > 0 => "the harvest has no records; check its set and dates".to_owned(),
            _ => return None,
        })
    }

    fn unread_records(&self) -> String {
        let count = counted(self.unread, "record");
        match self.unread_format.as_str() {
            "" => format!("{count} with no metadata"),
            root => format!("{count} in a format that recto does not read (<{root}>)"),
        }
    }
}

fn explain(error: &Tag) -> String {
    let code = error.attribute("code");
    let known = ERRORS.iter().find(|(known, _)| *known == code);
    let meaning = known.map_or("ask its owner what that means", |(_, meaning)| meaning);
    let said: String = error.text().replace('\n', " ").chars().take(200).collect();
    match said.as_str() {
        "" => format!("the repository answered with the error {code}: {meaning}"),
        _ => format!("the repository answered with the error {code} ({said:?}): {meaning}"),
    }
}
