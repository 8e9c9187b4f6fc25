use super::{LineFault, Sheet};

fn sheet(text: &str) -> Result<Option<Sheet>, LineFault> {
    Sheet::find(text, |row| (row.names("name") && row.names("size")).then_some(1))
}

/// The line, the name and the size of each row.
fn read(text: &str) -> Result<Vec<String>, LineFault> {
    let sheet = sheet(text)?.unwrap();
    let (name, size) = (sheet.column("name")?.unwrap(), sheet.column("size")?.unwrap());
    let rows = sheet.rows.iter();
    rows.map(|row| Ok(format!("{} {} {}", row.line, name.text(row), size.number(row)?.unwrap())))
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
