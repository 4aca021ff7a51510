//! Where in a MODS record a field goes, by its Dublin Core term and then its MARC tag.

use crate::profile::Field;

/// The top-level elements, in the order in which they are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Title,
    Name,
    Type,
    Genre,
    Origin,
    Language,
    Physical,
    Abstract,
    Note,
    Subject,
    Related,
    Identifier,
    Location,
    Rights,
    Part,
    Record,
}

pub const SECTIONS: usize = Section::Record as usize + 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// With its `type`, if any.
    Title(&'static str),
    /// With the relator code for a name that is given no role.
    Name(&'static str),
    /// The role or the type of the name in the same group.
    NameDetail,
    Type,
    Genre,
    /// With its element.
    Date(&'static str),
    Language,
    /// A media type or a form, by its value.
    Format,
    /// With its element.
    Subject(&'static str),
    /// A place or a time, by its value.
    Coverage,
    /// With its `type`, if any.
    Related(&'static str),
    Identifier,
    /// With its `type`.
    Rights(&'static str),
    /// With its `access`, if any.
    Url(&'static str),
    /// A note labelled with the field's name.
    Note(Section),
    /// Nested elements, with the value in the innermost.
    Plain(Section, &'static [&'static str]),
}

impl Place {
    pub fn of(field: &Field) -> Option<Self> {
        use Section::*;
        let term = field.dc.rsplit([':', '.']).next()?;
        let marc = field.marc.get(..3).unwrap_or_default();
        let is_agent = matches!(term, "creator" | "contributor");
        Some(match (field.part.as_str(), term, marc) {
            (_, "", _) => return None,
            ("type" | "qualifier" | "role", ..) if is_agent => Self::NameDetail,
            ("location", "publisher", _) => Self::Plain(Origin, &["place", "placeTerm"]),
            ("info", ..) => Self::Note(Note),
            ("" | "value" | "name", ..) => Self::by_term(field, term, marc),
            _ => return None,
        })
    }

    /// For the headers that reading MODS gives to what Dublin Core has no exact field for.
    pub fn of_header(header: &str) -> Option<Self> {
        use Section::*;
        Some(match header {
            "Physical Location" => Self::Plain(Location, &["location", "physicalLocation"]),
            "Shelf Locator" => Self::Plain(Location, &["location", "shelfLocator"]),
            "URL" => Self::Url(""),
            "URL (preview)" => Self::Url("preview"),
            "URL (raw object)" => Self::Url("raw object"),
            "URL (object in context)" => Self::Url("object in context"),
            "Place of Publication" => Self::Plain(Origin, &["place", "placeTerm"]),
            "Edition" => Self::Plain(Origin, &["edition"]),
            "Frequency" => Self::Plain(Origin, &["frequency"]),
            "Date Digitized" => Self::Date("dateCaptured"),
            "Date Copyrighted" => Self::Date("copyrightDate"),
            "Date Valid" => Self::Date("dateValid"),
            "Audience" => Self::Plain(Abstract, &["targetAudience"]),
            "Classification" => Self::Plain(Subject, &["classification"]),
            "Coordinates" => Self::Plain(Subject, &["subject", "cartographics", "coordinates"]),
            "Scale" => Self::Plain(Subject, &["subject", "cartographics", "scale"]),
            "Series" => Self::Related("series"),
            "Has Part" => Self::Related("constituent"),
            "Has Version" => Self::Related("otherVersion"),
            "Has Format" => Self::Related("otherFormat"),
            "References" => Self::Related("references"),
            "Is Referenced By" => Self::Related("isReferencedBy"),
            "Replaces" => Self::Related("preceding"),
            "Is Replaced By" => Self::Related("succeeding"),
            "Page Number" => Self::Plain(Part, &["part", "detail", "number"]),
            "recordIdentifier" => Self::Plain(Record, &["recordIdentifier"]),
            "recordContentSource" => Self::Plain(Record, &["recordContentSource"]),
            "recordCreationDate" => Self::Plain(Record, &["recordCreationDate"]),
            "recordChangeDate" => Self::Plain(Record, &["recordChangeDate"]),
            "recordOrigin" => Self::Plain(Record, &["recordOrigin"]),
            _ => return None,
        })
    }

    fn by_term(field: &Field, term: &str, marc: &str) -> Self {
        use Section::*;
        match (term, marc) {
            ("title", _) => Self::Title(""),
            ("alternative", "240") => Self::Title("uniform"),
            ("alternative" | "isPartOf", "490") => Self::Related("series"),
            ("alternative", "773") => Self::Related("host"),
            ("alternative", _) => Self::Title("alternative"),
            ("creator", _) => Self::Name("cre"),
            ("contributor", _) => Self::Name("ctb"),
            (_, "535" | "852") => Self::Plain(Location, &["location", "physicalLocation"]),
            ("identifier", "050" | "090") => Self::Plain(Location, &["location", "shelfLocator"]),
            ("identifier", _) => Self::Identifier,
            ("type", _) if field.is_closed() && field.name == "Type" => Self::Type,
            ("type" | "medium", "655") => Self::Genre,
            ("type", _) => Self::Type,
            ("subject", "600") => Self::Subject("name"),
            ("subject", "655") => Self::Subject("genre"),
            ("subject", _) => Self::Subject("topic"),
            ("spatial", "034") => {
                Self::Plain(Subject, &["subject", "cartographics", "coordinates"])
            }
            ("spatial", _) => Self::Subject("geographic"),
            ("temporal", _) => Self::Subject("temporal"),
            ("coverage", _) => Self::Coverage,
            ("publisher", _) => Self::Plain(Origin, &["publisher"]),
            ("date" | "issued" | "available", _) if is_of_scan(field) => Self::Date("dateCaptured"),
            ("created", _) if field.name != "Decade" => Self::Date("dateCreated"),
            ("issued", _) => Self::Date("dateIssued"),
            ("modified", _) => Self::Date("dateModified"),
            ("valid", _) => Self::Date("dateValid"),
            ("dateCopyrighted", _) => Self::Date("copyrightDate"),
            ("date" | "created" | "available" | "dateAccepted" | "dateSubmitted", _) => {
                Self::Date("dateOther")
            }
            ("language", _) => Self::Language,
            ("extent", _) | ("format", "300") => Self::Plain(Physical, &["extent"]),
            ("format" | "medium", _) => Self::Format,
            ("hasFormat", "347" | "516" | "538") | ("description", "538") => Self::Note(Physical),
            ("abstract", _) | ("description", "520") => Self::Plain(Abstract, &["abstract"]),
            ("description", _) if field.name == "Description" => {
                Self::Plain(Abstract, &["abstract"])
            }
            ("tableOfContents", _) => Self::Plain(Abstract, &["tableOfContents"]),
            ("audience", _) => Self::Plain(Abstract, &["targetAudience"]),
            ("hasPart", "300") => Self::Plain(Part, &["part", "detail", "number"]),
            ("isPartOf", _) => Self::Related("host"),
            ("hasPart", _) => Self::Related("constituent"),
            ("source", _) => Self::Related("original"),
            ("isVersionOf" | "hasVersion", _) => Self::Related("otherVersion"),
            ("isFormatOf" | "hasFormat", _) => Self::Related("otherFormat"),
            ("references", _) => Self::Related("references"),
            ("isReferencedBy", _) => Self::Related("isReferencedBy"),
            ("replaces", _) => Self::Related("preceding"),
            ("isReplacedBy", _) => Self::Related("succeeding"),
            ("relation" | "requires" | "isRequiredBy" | "conformsTo", _) => Self::Related(""),
            ("rights" | "license", _) => Self::Rights("use and reproduction"),
            ("accessRights", _) => Self::Rights("restriction on access"),
            ("rightsHolder", _) => Self::Rights("rights holder"),
            _ => Self::Note(Note),
        }
    }

    /// Whether a column such as `Creator URI` beside this one says more about its values.
    pub fn takes(self, detail: &str) -> bool {
        match self {
            Self::Name(_) => true,
            Self::Genre | Self::Format | Self::Subject(_) | Self::Coverage => {
                matches!(detail, "URI" | "Authority")
            }
            Self::Type | Self::Language | Self::Related(_) => detail == "URI",
            _ => false,
        }
    }
}

/// Dublin Core has no term for the date of a scan, so only the field's name tells.
fn is_of_scan(field: &Field) -> bool {
    field.name.contains("Digit")
}
