//! The lines that open a section.

use crate::formats::text::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MpsSection {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    End,
    /// A section that brings in these things, which no linear program has.
    Unsupported(&'static str),
}

const QUADRATIC: MpsSection = MpsSection::Unsupported("quadratic terms");

const KEYWORDS: [(&str, MpsSection); 25] = [
    ("NAME", MpsSection::Name),
    ("OBJSENSE", MpsSection::Sense),
    ("OBJSENS", MpsSection::Sense),
    ("OBJNAME", MpsSection::ObjectiveName),
    ("ROWS", MpsSection::Rows),
    ("COLUMNS", MpsSection::Columns),
    ("RHS", MpsSection::Rhs),
    ("RANGES", MpsSection::Ranges),
    ("BOUNDS", MpsSection::Bounds),
    ("ENDATA", MpsSection::End),
    ("QUADOBJ", QUADRATIC),
    ("QUADS", QUADRATIC),
    ("QMATRIX", QUADRATIC),
    ("QSECTION", QUADRATIC),
    ("QCMATRIX", QUADRATIC),
    ("CSECTION", MpsSection::Unsupported("cones")),
    ("SOS", MpsSection::Unsupported("special ordered sets")),
    ("SETS", MpsSection::Unsupported("special ordered sets")),
    (
        "INDICATORS",
        MpsSection::Unsupported("indicator constraints"),
    ),
    ("GENCONS", MpsSection::Unsupported("general constraints")),
    ("PWLOBJ", MpsSection::Unsupported("piecewise-linear terms")),
    ("PWL", MpsSection::Unsupported("piecewise-linear terms")),
    ("LAZYCONS", MpsSection::Unsupported("lazy constraints")),
    ("USERCUTS", MpsSection::Unsupported("user cuts")),
    ("SCENARIOS", MpsSection::Unsupported("scenarios")),
];

impl MpsSection {
    pub(super) fn named(word: &str) -> Option<Self> {
        let mut keywords = KEYWORDS.iter();
        let found = keywords.find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
        found.map(|&(_, section)| section)
    }

    /// The section that a line opens, if it opens one.
    ///
    /// People indent headings and leave records unindented, and a column may be called `RHS`, so
    /// once records may appear a heading is known by having too few fields to be one.
    pub(super) fn opened_by(words: &[&str], indented: bool, in_records: bool) -> Option<Self> {
        let is_record = in_records
            && match words {
                [_] => false,
                _ if indented => true,
                [_, second, ..] if second.starts_with(['*', '$']) && second.len() == 1 => false,
                [_, argument] => number::parse(argument).is_some(),
                _ => !words[0].eq_ignore_ascii_case("CSECTION"),
            };
        if is_record {
            None
        } else {
            Self::named(words[0])
        }
    }
}
