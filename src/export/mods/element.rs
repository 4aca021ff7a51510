//! One value as MODS elements.

use std::sync::Arc;

use super::authority::{self, Authority, is_uri};
use super::name::{self, Name};
use super::place::{Place, Section};
use crate::export::xml::Nested;
use crate::profile::Field;
use crate::value::date::{self, Date, Dialect};
use crate::value::list;
use crate::vocab::{self, Vocabulary};

/// The Library of Congress's crosswalk from DCMI's types, written without spaces.
const RESOURCE_TYPES: [(&str, &str); 10] = [
    ("image", "still image"),
    ("stillimage", "still image"),
    ("movingimage", "moving image"),
    ("text", "text"),
    ("sound", "sound recording"),
    ("physicalobject", "three dimensional object"),
    ("software", "software, multimedia"),
    ("dataset", "software, multimedia"),
    ("interactiveresource", "software, multimedia"),
    ("collection", "mixed material"),
];

/// The columns that may stand beside a value's, by the last word of their headers.
pub const DETAILS: [&str; 4] = ["URI", "Authority", "Role", "Type"];

/// What a value's XML depends on, apart from its field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value<'a> {
    pub text: &'a str,
    /// In the order of [`DETAILS`].
    pub details: [&'a str; 4],
    /// The header of its column, which may name a role or a type of identifier.
    pub header: &'a str,
}

pub struct FieldWriter<'a> {
    pub field: &'a Field,
    pub place: Place,
    pub lists: Vec<Arc<Vocabulary>>,
}

impl FieldWriter<'_> {
    /// Whether writing a value takes a look-up or a parse, and so is worth remembering.
    pub fn is_slow(&self) -> bool {
        self.field.coded || self.place.takes("URI") || matches!(self.place, Place::Date(_))
    }

    /// Returns the section that the XML belongs in.
    pub fn write(&self, value: Value, out: &mut String) -> Section {
        let term = (self.field.coded).then(|| self.field.term(value.text));
        let (text, paired_uri) = match term.as_ref().and_then(Option::as_ref) {
            Some(term) if self.place == Place::Language || term.name.is_empty() => {
                (term.label.as_str(), "")
            }
            Some(term) => (term.name.as_str(), ""),
            None => (list::label_and_uri(value.text))
                .filter(|(_, uri)| self.place.takes("URI") && is_uri(uri))
                .unwrap_or((value.text, "")),
        };
        let mut value = Value { text, ..value };
        if value.details[0].is_empty() {
            value.details[0] = paired_uri;
        }
        let section = self.section();
        let depth = match section {
            Section::Origin | Section::Physical | Section::Record => 2,
            _ => 1,
        };
        self.write_elements(value, &mut Nested::new(out, depth));
        section
    }

    fn section(&self) -> Section {
        match self.place {
            Place::Title(_) => Section::Title,
            Place::Name(_) | Place::NameDetail => Section::Name,
            Place::Type => Section::Type,
            Place::Genre => Section::Genre,
            Place::Date(_) => Section::Origin,
            Place::Language => Section::Language,
            Place::Format => Section::Physical,
            Place::Subject(_) | Place::Coverage => Section::Subject,
            Place::Related(_) => Section::Related,
            Place::Identifier => Section::Identifier,
            Place::Rights(_) => Section::Rights,
            Place::Url(_) => Section::Location,
            Place::Note(section) | Place::Plain(section, _) => section,
        }
    }

    fn write_elements(&self, value: Value, xml: &mut Nested) {
        let (text, label) = (value.text, self.field.name.as_str());
        let label_unless = |plain: &str| if label == plain { "" } else { label };
        match self.place {
            Place::Title(kind) => xml.inside("titleInfo", &[("type", kind)], |xml| {
                xml.text("title", &[], text)
            }),
            Place::Name(usual_role) => self.name(value, usual_role, xml),
            Place::NameDetail => {}
            Place::Type => self.resource_type(value, xml),
            Place::Genre => self.term("genre", value, xml),
            Place::Date(element) => {
                let is_edtf = Date::parse_edtf(text, Dialect::Edtf2019).is_ok();
                let encoding = ("encoding", if is_edtf { "edtf" } else { "" });
                let kind = match element {
                    "dateOther" => label_unless("Date"),
                    _ => "",
                };
                xml.text(element, &[encoding, ("type", kind)], text);
            }
            Place::Language => xml.inside("language", &[], |xml| language(value, xml)),
            Place::Format if is_media_type(text) => xml.text("internetMediaType", &[], text),
            Place::Format => self.term("form", value, xml),
            Place::Subject(element) => self.subject(element, value, xml),
            Place::Coverage => {
                let is_time =
                    text.contains(|c: char| c.is_ascii_digit()) && date::read(text).is_ok();
                self.subject(if is_time { "temporal" } else { "geographic" }, value, xml);
            }
            Place::Related(kind) => {
                let attributes = [("type", kind), ("displayLabel", label)];
                xml.inside("relatedItem", &attributes, |xml| self.related(value, xml));
            }
            Place::Identifier => {
                // Reading MODS puts the type in the header, as in `Identifier (local)`.
                let typed = value.header.strip_prefix("Identifier (");
                let typed = typed.and_then(|rest| rest.split_once(')'));
                let kind = match self.field.qualifier.as_str() {
                    "" if typed.is_some() => typed.unwrap_or_default().0.to_owned(),
                    "" if is_uri(text) => "uri".to_owned(),
                    qualifier => qualifier.to_lowercase(),
                };
                let label = typed.map_or(label_unless("Identifier"), |_| "");
                xml.text(
                    "identifier",
                    &[("type", &kind), ("displayLabel", label)],
                    text,
                );
            }
            Place::Rights(kind) => {
                let address = if is_uri(text) { text } else { "" };
                let attributes = [("type", kind), ("xlink:href", address)];
                xml.text("accessCondition", &attributes, text);
            }
            Place::Url(access) if is_uri(text) => xml.inside("location", &[], |xml| {
                xml.text("url", &[("access", access)], text)
            }),
            Place::Url(_) => xml.text("note", &[("displayLabel", label)], text),
            Place::Note(_) if self.field.dc.ends_with("provenance") => {
                xml.text("note", &[("type", "ownership")], text)
            }
            Place::Note(_) => xml.text("note", &[("displayLabel", label_unless("Note"))], text),
            Place::Plain(_, path) => plain(path, text, xml),
        }
    }

    /// What the sheet says comes before what the lists do.
    fn with_authority(&self, value: Value, write: impl FnOnce([(&str, &str); 2])) {
        let found = match value.details[0] {
            "" => Authority::find(self.field, &self.lists, value.text),
            uri => Authority {
                code: authority::code_of_uri(uri).unwrap_or_default(),
                uri: uri.to_owned(),
            },
        };
        let (code, uri) = match value.details[..2] {
            [_, ""] => (found.code, found.uri.as_str()),
            ["", code] if code == found.code => (code, found.uri.as_str()),
            _ => (value.details[1], value.details[0]),
        };
        write([("authority", code), ("valueURI", uri)]);
    }

    fn term(&self, element: &str, value: Value, xml: &mut Nested) {
        self.with_authority(value, |it| xml.text(element, &it, value.text));
    }

    fn subject(&self, element: &str, value: Value, xml: &mut Nested) {
        self.with_authority(value, |authority| {
            xml.inside("subject", &authority, |xml| match element {
                "name" => xml.inside("name", &[("type", "personal")], |xml| {
                    xml.text("namePart", &[], value.text)
                }),
                _ => xml.text(element, &[], value.text),
            })
        });
    }

    /// MODS has its own words for DCMI's types, so the sheet's word is kept as a genre.
    fn resource_type(&self, value: Value, xml: &mut Nested) {
        let key = value.text.replace(' ', "").to_lowercase();
        let Some((_, word)) = RESOURCE_TYPES.iter().find(|(dcmi, _)| *dcmi == key) else {
            return self.term("typeOfResource", value, xml);
        };
        xml.text("typeOfResource", &[], word);
        let attributes = [("authority", "dct"), ("valueURI", value.details[0])];
        xml.text("genre", &attributes, value.text);
    }

    fn related(&self, value: Value, xml: &mut Nested) {
        let address = match value.details[0] {
            "" if is_uri(value.text) => value.text,
            address => address,
        };
        if self.field.is_in("master-file-name") {
            xml.text("identifier", &[], value.text);
        } else if address != value.text {
            plain(&["titleInfo", "title"], value.text, xml);
        }
        if !address.is_empty() {
            plain(&["location", "url"], address, xml);
        }
    }

    fn name(&self, value: Value, usual_role: &str, xml: &mut Nested) {
        let (name, [.., given_roles, given_kind]) = (Name::parse(value.text), value.details);
        let kind = match name::kind_named(given_kind) {
            Some(kind) => kind,
            None if self.field.marc.starts_with("710") => "corporate",
            None => name.kind,
        };
        let roles = given_roles.split(" + ").chain([name.role]);
        let mut roles: Vec<&str> = roles.filter(|role| !role.is_empty()).collect();
        if roles.is_empty() {
            // A column headed `Photographer` says what its people did.
            let is_role = value.header.len() > 3 && name::relator(value.header).is_some();
            roles.push(if is_role { value.header } else { usual_role });
        }
        let label = match usual_role {
            "cre" => "Creator",
            _ => "Contributor",
        };
        let text = name.heading;
        self.with_authority(Value { text, ..value }, |[authority, uri]| {
            let attributes = [("type", kind), authority, uri, ("displayLabel", label)];
            xml.inside("name", &attributes, |xml| {
                xml.text("namePart", &[], name.name);
                if !name.dates.is_empty() {
                    xml.text("namePart", &[("type", "date")], name.dates);
                }
                for text in roles {
                    xml.inside("role", &[], |xml| role(text, xml));
                }
            })
        });
    }
}

pub fn plain(path: &[&str], text: &str, xml: &mut Nested) {
    match path {
        [] => {}
        [last] => xml.text(last, &[], text),
        ["detail", rest @ ..] => {
            xml.inside("detail", &[("type", "page")], |xml| plain(rest, text, xml))
        }
        [first, rest @ ..] => xml.inside(first, &[], |xml| plain(rest, text, xml)),
    }
}

fn role(text: &str, xml: &mut Nested) {
    let Some(term) = name::relator(text) else {
        return xml.text("roleTerm", &[("type", "text")], text);
    };
    let code = term.id.rsplit('/').next().unwrap_or_default();
    let uri = if is_uri(&term.id) { &*term.id } else { "" };
    for (kind, text) in [("text", &*term.label), ("code", code)] {
        let attributes = [
            ("type", kind),
            ("authority", "marcrelator"),
            ("valueURI", uri),
        ];
        xml.text("roleTerm", &attributes, text);
    }
}

fn language(value: Value, xml: &mut Nested) {
    let lists = Vec::from_iter(vocab::get("iso639-2"));
    let (kind, authority, uri) = match authority::exactly(&lists, value.text) {
        Some((_, term)) => ("code", "iso639-2b", term.id),
        None => ("text", "", value.details[0].to_owned()),
    };
    let uri = if is_uri(&uri) { &*uri } else { "" };
    let attributes = [("type", kind), ("authority", authority), ("valueURI", uri)];
    xml.text("languageTerm", &attributes, value.text);
}

fn is_media_type(text: &str) -> bool {
    const KINDS: [&str; 6] = ["application", "audio", "image", "model", "text", "video"];
    let halves = text.split_once('/');
    halves.is_some_and(|(kind, subtype)| KINDS.contains(&kind) && !subtype.contains(' '))
}
