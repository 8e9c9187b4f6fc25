//! CSV as people save it: delimiters, headings, numbers and identifiers.

use crate::*;

#[test]
fn ways_to_save_one_sheet_read_alike() {
    let semicolons = ORDERS.replace(',', ";").replace('.', ",");
    let header = ORDERS.lines().next().unwrap();
    let each_line = |change: fn(&str) -> String| ORDERS.lines().map(change).collect::<String>();
    let texts = [
        ORDERS.replace(',', "\t"),
        ORDERS.replace(',', " | "),
        ORDERS.replace('\n', "\r"),
        ORDERS.replace('\n', "\r\n\r\n,,,,,\r\n"),
        ORDERS.replace("007", "=\"007\"").replace("0.5", "\"0,5\""),
        format!("\u{feff}sep=;\n{semicolons}"),
        format!("sep=:\n{}", ORDERS.replace(',', ":")),
        format!("Orders, week 3\nOrder;\n\n{semicolons}"),
        format!("{ORDERS}{header}\n"),
        edited(&ORDERS.replace(',', "\t"), "sku", "Item number"),
        format!("{}\n{ORDERS}", "-".repeat((1 << 16) - header.len() + 5)),
        edited(ORDERS, header, "Order No.,Item_ID,AISLE,Bay,Qty,Unit Weight (kg)"),
        each_line(|line| format!("\"{}\"\n", line.replace(',', "\", \""))),
        each_line(|line| format!(",\"a note,\nin \"\"two\"\" lines\",{line},height,product\n")),
        each_line(|line| Vec::from_iter(line.rsplit(',')).join(",") + "\n"),
        ORDERS.replace('\n', ",\n").replacen(",\n", "\n", 1),
    ];
    let latin_1 = semicolons.chars().map(|c| c as u8).collect();
    let utf_16 = semicolons.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let wanted = read_lines(ORDERS, CAPACITY).unwrap();
    for bytes in texts.map(String::into_bytes).into_iter().chain([latin_1, utf_16]) {
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!(read_lines(&bytes, CAPACITY).as_ref(), Ok(&wanted), "{text}");
    }
}

#[test]
fn a_number_is_read_only_if_it_has_one_meaning() {
    let read = |delimiter, cell, other| {
        let text =
            format!("item{delimiter}weight\na{delimiter}\"{cell}\"\nb{delimiter}\"{other}\"");
        read_with(text, CAPACITY)
    };
    for (delimiter, cell, other, wanted) in [
        (';', "1,234", "0,5", "1.234"),
        (';', "1.234", "0.5", "1.234"),
        (',', "1.234", "1", "1.234"),
        (';', "0,234", "1", "0.234"),
        (';', "1,2340", "1", "1.234"),
        (';', "1.234,5", "1", "1234.5"),
        (',', "1,234.5", "1", "1234.5"),
        (',', "1,234,567", "1", "1234567"),
        (';', "1\u{a0}234", "1", "1234"),
        (';', "1,5E+02", "1", "150"),
    ] {
        let packing = data!(BinPacking, read(delimiter, cell, other));
        let weight = packing.weight_scale().to_decimal(packing.items()[0].weight);
        assert_eq!(weight.to_string(), wanted);
    }
    for (delimiter, cell, other, cause) in [
        (';', "1,234", "1", "write 1234 for the whole number, or 1,2340 for the decimal 1.234"),
        (',', "1,234", "0.5", "ambiguous"),
        (';', "1.234", "0,5", "ambiguous"),
        ('\t', "1.000", "1", "ambiguous"),
        (';', "1,2,3", "1", "not a number"),
        (';', "2 kg", "1", "not a number"),
        (';', "-2", "1", "not negative"),
        (';', "", "1", "found nothing"),
    ] {
        assert_refused(read(delimiter, cell, other), Some(2), cause);
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    for (old, new, line, cause) in [
        ("weight", "wieght", 1, "`wieght`: did you mean `weight`"),
        ("weight", "net weight", 1, "did you mean `weight`"),
        ("quantity", "Amount", 1, "did you mean `quantity`"),
        ("order", "ordre", 1, "did you mean `order`"),
        ("aisle", "isle", 1, "did you mean `aisle`"),
        ("cell", "shelf", 1, "lacks `cell`"),
        ("sku", "thing", 1, "lacks `sku`"),
        ("weight", "qty", 1, "`quantity` and `qty` both mean"),
        ("weight", "position", 1, "not both"),
        ("0.5", "0,5", 2, "the row has 7 cells, and the header 6"),
        ("thé", "\"thé", 2, "not closed"),
        ("thé", " \"t,hé\"", 2, "may have nothing before its quote"),
        ("7,007", ",007", 3, "order must be an identifier, found nothing"),
        ("007", "4.00638E+12", 3, "a spreadsheet has rounded"),
        ("007,2", "007,3", 3, "aisle must be a whole number from 0 to 2"),
        ("007,2,3", "007,2,4", 3, "cell must be a whole number from 0 to 3"),
        ("007,2,3", "007,,", 3, "SKU `007` has no place"),
        ("3,1,4", "3,1.5,4", 3, "quantity must be a whole number"),
        ("3,1,4", "3,1", 3, "SKU `007` has no weight"),
        ("3,1,4", "3,1e9,1e17", 3, "too large"),
        (
            "A,7,",
            "A,thé,",
            4,
            "lies in two places, and batching needs one: this line differs from line",
        ),
        ("A,7,1,0", "A,thé,0,1", 4, "two weights"),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let text = format!("\"a\ntitle\"\n\n{}", edited(ORDERS, old, new)).replace('\n', end);
            assert_refused(read_lines(text, CAPACITY), Some(line + 3), cause);
        }
    }
    assert_refused(read_with("item,weight\na,1\nTotal,1", CAPACITY), Some(3), "sum up the others");
    assert_refused(read_lines("order,sku\n", "{}"), Some(1), "no rows below the header");
    assert_refused(read_lines("a,b\n1,2\n", r#"{"format": "csv"}"#), None, "found no header");
}

#[test]
fn no_cut_or_changed_character_causes_a_panic() {
    for (at, old) in ORDERS.char_indices() {
        let (before, after) = (&ORDERS[..at], &ORDERS[at + old.len_utf8()..]);
        let changed =
            ["", "\"", ",", "\r", "é", "-", "e9"].map(|new| format!("{before}{new}{after}"));
        for text in changed.iter().map(String::as_str).chain([before]) {
            assert_sound(read_lines(text, CAPACITY));
        }
    }
}
