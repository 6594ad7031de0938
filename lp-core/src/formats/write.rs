//! The public ways to write a model.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::export::{Export, LegalNames};
use super::file::pack::write_text;
use super::mps::Layout;
use super::text::alias::NameKind;
use super::warning::Warnings;
use super::{Format, Warning, WriteError, lp, mps};
use crate::model::Model;

impl Model {
    /// Writes the model to a file named `*.mps` or `*.lp`, gzipped if `.gz` follows.
    ///
    /// [`Model::read`] gives back an equal model, with every number the same to the last bit. A
    /// name that the format forbids is replaced, and a comment records the original. The warnings
    /// tell of that. If writing fails, a file that was there is left as it was.
    ///
    /// ```no_run
    /// # use lp_core::Model;
    /// Model::read("afiro.mps")?.write("afiro.lp.gz")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>, WriteError> {
        let path = path.as_ref();
        let unknown = || WriteError::UnknownFormat {
            path: path.to_owned(),
        };
        self.write_as(path, Format::of_path(path).ok_or_else(unknown)?)
    }

    /// Like [`Model::write`], but in the given format whatever the file is called.
    pub fn write_as(
        &self,
        path: impl AsRef<Path>,
        format: Format,
    ) -> Result<Vec<Warning>, WriteError> {
        let path = path.as_ref();
        self.export(format, Some(path.to_owned()), |print| {
            write_text(path, print)
        })
    }

    /// Writes the model to a buffer, standard output or any other writer, as plain text.
    ///
    /// ```
    /// # use lp_core::{Format, Model, ReadOptions};
    /// let text = "Maximize\n obj: 3 x + 2 y\nSubject To\n limit: x + y <= 4\nEnd\n";
    /// let (model, _) = Model::read_from(text.as_bytes(), &ReadOptions::default())?;
    ///
    /// let mut written = Vec::new();
    /// model.write_to(&mut written, Format::Lp)?;
    /// assert_eq!(written, text.as_bytes());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_to(
        &self,
        mut writer: impl Write,
        format: Format,
    ) -> Result<Vec<Warning>, WriteError> {
        self.export(format, None, |print| print(&mut writer))
    }

    /// Checks that the model can be written, and only then hands `deliver` a way to print it.
    fn export(
        &self,
        format: Format,
        path: Option<PathBuf>,
        deliver: impl FnOnce(&mut Print<'_>) -> io::Result<()>,
    ) -> Result<Vec<Warning>, WriteError> {
        let (arrays, labels) = (self.arrays()?, self.labels());
        let columns: Vec<_> = (0..arrays.columns())
            .map(|j| labels.column_name(j))
            .collect();
        let mut rows: Vec<_> = (0..arrays.rows()).map(|i| labels.row_name(i)).collect();
        let given = self.objective_name.as_deref();
        rows.push(given.map_or_else(|| objective_name(&rows).into(), Cow::Borrowed));
        let layout = match format {
            Format::Mps => Some(Layout::Free),
            Format::FixedMps => Some(Layout::Fixed),
            Format::Lp => None,
        };
        let spelling = layout.map_or(&lp::SPELLING, mps::spelling);
        let export = Export {
            arrays,
            sense: self.sense(),
            integers: self.integrality(),
            columns: LegalNames::new(NameKind::Variable, &columns, spelling)?,
            rows: LegalNames::new(NameKind::Constraint, &rows, spelling)?,
        };
        let mut warnings = Warnings::default();
        export.check(&mut warnings)?;
        if layout.is_some() {
            mps::check(&export)?;
        }
        let delivered = deliver(&mut |sink| {
            let mut out = BufWriter::with_capacity(1 << 16, sink);
            match layout {
                Some(layout) => mps::write(&mut out, &export, layout, &mut warnings)?,
                None => lp::write(&mut out, &export)?,
            }
            out.flush()
        });
        match delivered {
            Ok(()) => Ok(warnings.locate("", path.as_deref())),
            Err(error) => Err(WriteError::Io { path, error }),
        }
    }
}

type Print<'p> = dyn FnMut(&mut dyn Write) -> io::Result<()> + 'p;

/// A name for the objective that no row has.
fn objective_name(rows: &[Cow<'_, str>]) -> String {
    let rivals = rows.iter().filter(|name| name.starts_with("obj"));
    let rivals: HashSet<&str> = rivals.map(|name| name.as_ref()).collect();
    let (mut name, mut serial) = ("obj".to_owned(), 0);
    while rivals.contains(name.as_str()) {
        serial += 1;
        name = format!("obj{serial}");
    }
    name
}
