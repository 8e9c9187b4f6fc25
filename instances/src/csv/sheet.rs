//! A header with the rows below it, and the texts and numbers in one of its columns.

use super::header::find_header;
use super::number;
use super::rows::{LineFault, Row, rows};
use crate::Decimal;
use crate::text::too_many;

/// The width of a spreadsheet.
const MAX_COLUMNS: usize = 16_384;

/// A table with a header.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// The row that names the columns.
    pub header: Row,
    /// The rows below it.
    pub rows: Vec<Row>,
    delimiter: u8,
}

impl Sheet {
    /// The table below the first row that is most like a header, under any delimiter. `None` if no
    /// row has any likeness. A row that is not as wide as the header is a fault.
    pub fn find(
        text: &str,
        likeness: impl Fn(&Row) -> Option<usize>,
    ) -> Result<Option<Self>, LineFault> {
        let Some(sheet) = Self::find_ragged(text, likeness)? else { return Ok(None) };
        let named = sheet.header.width();
        sheet.refuse_width(|row| row.width() != named)?;
        Ok(Some(sheet))
    }

    /// Like [`Self::find`], but rows may have any width.
    pub(crate) fn find_ragged(
        text: &str,
        likeness: impl Fn(&Row) -> Option<usize>,
    ) -> Result<Option<Self>, LineFault> {
        let Some((delimiter, line)) = find_header(text, likeness) else { return Ok(None) };
        let is_title = |row: &Result<Row, _>| row.as_ref().is_ok_and(|row| row.line < line);
        let mut rest = rows(text, delimiter).skip_while(is_title);
        let Some(header) = rest.next().transpose()? else { return Ok(None) };
        if header.width() > MAX_COLUMNS {
            return Err(header.fault(too_many("columns", MAX_COLUMNS)));
        }
        let mut rows = rest.collect::<Result<Vec<_>, _>>()?;
        // Exports that are joined or paged repeat the header.
        rows.retain(|row| !row.cells().eq(header.cells()));
        Ok(Some(Self { header, rows, delimiter }))
    }

    /// Refuses the first row whose width is wrong.
    pub(crate) fn refuse_width(&self, is_wrong: impl Fn(&Row) -> bool) -> Result<(), LineFault> {
        let Some(row) = self.rows.iter().find(|row| is_wrong(row)) else { return Ok(()) };
        let (found, named) = (row.width(), self.header.width());
        let mut cause = format!("the row has {found} cells, and the header {named}");
        if found > named {
            let delimiter = char::from(self.delimiter);
            cause += &format!(": a cell that holds {delimiter:?} needs double quotes around it");
        }
        Err(row.fault(cause))
    }

    /// The names in the header. A column with neither a name nor a value does not count.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let has_value = |at: usize| self.rows.iter().any(|row| !row.cell(at).is_empty());
        let names = self.header.cells().enumerate();
        names.filter(move |&(at, name)| !name.is_empty() || has_value(at)).map(|(_, name)| name)
    }

    /// The column of a name, in any case, if there is one. Two are a fault.
    pub fn column(&self, name: &'static str) -> Result<Option<Column>, LineFault> {
        let mut named =
            self.header.cells().enumerate().filter(|(_, own)| own.eq_ignore_ascii_case(name));
        let Some((position, _)) = named.next() else { return Ok(None) };
        if named.next().is_some() {
            return Err(self.header.fault(format!("the header has the column {name} twice")));
        }
        Ok(Some(Column { name, position, decimal_mark: self.decimal_mark(position) }))
    }

    pub(crate) fn decimal_mark(&self, position: usize) -> Option<char> {
        number::decimal_mark(self.rows.iter().map(|row| row.cell(position)), self.delimiter)
    }
}

/// A column of a [`Sheet`].
#[derive(Clone, Copy)]
pub struct Column {
    /// The name by which it was found.
    pub name: &'static str,
    position: usize,
    decimal_mark: Option<char>,
}

impl Column {
    /// The cell with any spaces around it, which an identifier may have.
    pub fn written(self, row: &Row) -> &str {
        row.written(self.position)
    }

    /// The cell without them.
    pub fn text(self, row: &Row) -> &str {
        self.written(row).trim()
    }

    /// The number in the cell, read as in an instance. `None` if the cell is empty.
    pub fn number(self, row: &Row) -> Result<Option<Decimal>, LineFault> {
        let (cell, name) = (row.cell(self.position), self.name);
        let plain = number::plain(cell, self.decimal_mark).map_err(|[whole, _]| {
            row.fault(format!(
                "column {name}: `{cell}` may be a decimal or a whole number: write {cell}0 or {whole}"
            ))
        })?;
        let number = (!plain.is_empty()).then(|| plain.parse()).transpose();
        number.map_err(|cause| row.fault(format!("column {name}: {cause}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sheet(text: &str) -> Result<Option<Sheet>, LineFault> {
        Sheet::find(text, |row| (row.names("name") && row.names("size")).then_some(1))
    }

    /// The line, the name and the size of each row.
    fn read(text: &str) -> Result<Vec<String>, LineFault> {
        let sheet = sheet(text)?.unwrap();
        let (name, size) = (sheet.column("name")?.unwrap(), sheet.column("size")?.unwrap());
        let rows = sheet.rows.iter();
        rows.map(|row| {
            Ok(format!("{} {} {}", row.line, name.text(row), size.number(row)?.unwrap()))
        })
        .collect()
    }

    #[test]
    fn delimiters_line_ends_and_decimal_marks_do_not_matter() {
        for text in [
            "name,size\na,1.5\nb,2\n",
            "Size, NAME\r\n1.5, a\r\n2.0, b",
            "name;size;\ra;1,5;\rb;2;\r",
            "name\tsize\na\t1,50\nb\t2\n\t\n  \n",
            "name|size\na|1.5\nb|2\nname|size\n",
            "name,size\na,\"1,5\"\nb,2\n",
        ] {
            assert_eq!(read(text).unwrap(), ["2 a 1.5", "3 b 2"], "{text:?}");
        }
    }

    #[test]
    fn titles_and_empty_lines_count_in_the_line_numbers() {
        let text = "sep=;\r\nSizes, by name\r\n\r\nname;size\r\n\"a\r\nb\";1\r\n\r\nc;2\r\n";
        assert_eq!(read(text).unwrap(), ["5 a\r\nb 1", "8 c 2"]);
        assert!(sheet("1,2\n3,4\n").unwrap().is_none());
    }

    #[test]
    fn three_decimals_need_a_column_that_shows_its_mark() {
        assert_eq!(read("name,size\na,1.234\n").unwrap(), ["2 a 1.234"]);
        assert_eq!(read("name;size\na;1,234\nb;0,5\n").unwrap(), ["2 a 1.234", "3 b 0.5"]);
        assert_eq!(read("name;size\na;1.234,5\n").unwrap(), ["2 a 1234.5"]);
        for text in ["name;size\na;1,234\n", "name;size\na;1.234\nb;0,5\n"] {
            let fault = read(text).unwrap_err();
            assert!(fault.line == 2 && fault.cause.ends_with("2340 or 1234"), "{fault:?}");
        }
    }

    #[test]
    fn faults_have_their_line_and_cause() {
        for (text, line, cause) in [
            ("name,size\ra,1\rb\r", 3, "the row has 1 cells, and the header 2"),
            ("name,size\na,1,5\n", 2, "needs double quotes"),
            ("size,name\n1,\"a\n2,b\n", 2, "is not closed"),
            ("title\nname,size,Size\n", 2, "the column size twice"),
            ("name;size\na;1,2,3\n", 2, "column size: `1,2,3` is not a number"),
        ] {
            let fault = read(text).unwrap_err();
            assert!(fault.line == line && fault.cause.contains(cause), "{fault:?}");
        }
    }
}
