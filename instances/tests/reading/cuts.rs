//! A file that is cut off is refused, except where `docs/formats.md` says that it cannot be.

use crate::*;

/// What is missing from each cut of the text that reads as another instance than the whole.
fn unnoticed(text: &str, read: impl Fn(&[u8]) -> Outcome) -> Vec<String> {
    let (bytes, whole) = (text.as_bytes(), read(text.as_bytes()).unwrap());
    let passes = |&end: &usize| read(&bytes[..end]).is_ok_and(|instance| instance != whole);
    (0..bytes.len())
        .filter(passes)
        .map(|end| String::from_utf8_lossy(&bytes[end..]).into())
        .collect()
}

fn unnoticed_alone(text: &str) -> Vec<String> {
    unnoticed(text, |bytes| read(bytes))
}

const NONE: [&str; 0] = [];

#[test]
fn formats_that_mark_their_end_refuse_every_cut() {
    let spur = include_str!("../samples/briant-spur.txt");
    for text in [BATCHING, ROUTING, AISLES, MATRIX, GROUPS, spur, &boxes(), &deadlines()] {
        assert_eq!(unnoticed_alone(text), NONE);
    }
    let read_layout =
        |layout: &[u8]| foodmart([FOODMART.as_bytes(), layout, PRODUCTS.as_bytes()], "");
    assert_eq!(unnoticed(LAYOUT, read_layout), NONE);
    let packed = gzip(BPPLIB);
    assert!((0..packed.len()).all(|end| read(&packed[..end]).is_err()));
}

#[test]
fn a_layout_file_refuses_every_cut() {
    let layout = format!("{{\"format_version\": 1, {WAREHOUSE}}}");
    let options = r#"{"layout": "layout", "capacity": 30}"#;
    let read =
        |layout: &[u8]| read_files(&[("lines", ORDERS.as_bytes()), ("layout", layout)], options);
    assert_eq!(unnoticed(&layout, read), NONE);
}

#[test]
fn counted_formats_pass_only_a_cut_within_their_last_number() {
    let longer = |text: &str| format!("{}1\n", text.trim_end());
    for text in [BPPLIB, CUTTING_STOCK, SETUPS] {
        assert_eq!(unnoticed_alone(text), NONE);
        assert_eq!(unnoticed_alone(&longer(text)), ["1\n"]);
    }
    assert_eq!(unnoticed_alone(SITES), [".25\n", "25\n", "5\n"]);
    assert_eq!(unnoticed_alone(NETWORK), NONE);

    let [orders, layout, products, settings] =
        [FOODMART, LAYOUT, PRODUCTS, SETTINGS].map(str::as_bytes);
    assert_eq!(unnoticed(FOODMART, |cut| foodmart([cut, layout, products], "")), NONE);
    assert_eq!(unnoticed(PRODUCTS, |cut| foodmart([orders, layout, cut], "")), NONE);
    assert_eq!(unnoticed(HENN, |cut| henn([cut, settings], "{}")), NONE);
    assert_eq!(unnoticed(SETTINGS, |cut| henn([HENN.as_bytes(), cut], "{}")), ["0\n1,2,3,4,\n"]);
}

#[test]
fn storage_files_pass_only_a_cut_among_their_fixed_articles() {
    assert_eq!(unnoticed_alone(SILVA), ["\n7 6\n", "7 6\n"]);
    assert_eq!(unnoticed_alone(GUO), ["\n2 8\n9 1\n", "2 8\n9 1\n", "\n9 1\n", "9 1\n"]);
}

#[test]
fn conflicts_that_stand_at_both_ends_show_a_cut_of_the_last_item() {
    assert_eq!(unnoticed_alone(&edited(CONFLICTS, "4 1\n", "4 1 2\n")), [" 2\n", "2\n"]);
    let both_ends = "3 10\n1 7 2 3\n2 2 1 3\n3 45 1 2\n";
    assert_eq!(unnoticed_alone(both_ends), NONE);
    assert_eq!(read(edited(both_ends, "45 1 2", "45")).unwrap(), read(both_ends).unwrap());
}

#[test]
fn a_table_passes_only_a_cut_between_rows_or_within_a_last_cell_without_quotes() {
    let read = |bytes: &[u8]| read_with(bytes, CAPACITY);
    let text = "item,weight,group\na,10,x\nb,25,\"é\"\n";
    let rows = ["\nb,25,\"é\"\n", "b,25,\"é\"\n"];
    assert_eq!(unnoticed(text, read), [&format!("x{}", rows[0]), rows[0], rows[1], "\"é\"\n"]);
    for name in ["orders.csv", "items.csv"] {
        let text = example(name);
        let layout = examples_folder().join("warehouse.json");
        let options = format!(r#"{{"capacity": 30, "layout": {layout:?}}}"#);
        let cuts = unnoticed(&text, |cut| {
            read_with(cut, if name == "items.csv" { CAPACITY } else { &options })
        });
        let is_whole_row = |rest: &String| text[..text.len() - rest.len()].ends_with('\n');
        let is_in_last_cell = |rest: &String| !rest.lines().next().unwrap().contains(',');
        assert!(!cuts.is_empty());
        assert!(cuts.iter().all(|rest| is_whole_row(rest) || is_in_last_cell(rest)));
    }
}

#[test]
fn rows_may_still_leave_out_their_empty_cells() {
    let full = read_lines(format!("{ORDERS}B,7,1,0,1,\nC,7,1,0,1,"), CAPACITY).unwrap();
    for rows in ["B,7,1,0,1\nC,7,1,0,1", "B,7,1,0,1,\nC,7,1,0,1\n"] {
        assert_eq!(read_lines(format!("{ORDERS}{rows}"), CAPACITY).unwrap(), full);
    }
}
