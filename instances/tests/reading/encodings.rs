//! Packing, encodings and spelling never change the instance.

use std::path::Path;

use crate::*;

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

type Spelling = fn(&str) -> Vec<u8>;

/// The ways to write a text that no format minds.
const SPELLINGS: [Spelling; 13] = [
    |text| text.into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| text.replace('\n', " \t\r\r  ").into(),
    |text| format!("\n\n{}\n\n", text.replace('\n', " \t\n\n  ")).into(),
    |text| text.replace(' ', "\t").into(),
    |text| text.replace(' ', "\t ").into(),
    |text| text.trim_end().into(),
    |text| format!("\u{feff}{text}").into(),
    |text| utf_16(&format!("\u{feff}{text}"), u16::to_le_bytes),
    |text| utf_16(&format!("\u{feff}{text}"), u16::to_be_bytes),
    |text| utf_16(text, u16::to_le_bytes),
    |text| utf_16(text, u16::to_be_bytes),
];

/// Requires the files to give one instance in each spelling, packed or not.
#[track_caller]
fn assert_spelling_is_free<const N: usize>(
    files: [&str; N],
    more: &[Spelling],
    read: impl Fn([Vec<u8>; N]) -> Outcome,
) {
    let expected = read(files.map(Vec::from)).unwrap();
    for spell in SPELLINGS.iter().chain(more) {
        assert_eq!(read(files.map(spell)).unwrap(), expected);
        assert_eq!(read(files.map(spell).map(gzip)).unwrap(), expected);
    }
}

#[test]
fn a_mainz_file_is_read_in_every_encoding_and_spelling() {
    let more: [Spelling; _] = [
        |text| text.chars().map(|latin_1| latin_1 as u8).collect(),
        |text| text.replace(" : ", ":").into(),
        |text| text.to_lowercase().into(),
        |text| text.to_uppercase().into(),
        |text| edited(text, "ID 1000", "ID 1e3").into(),
        |text| edited(text, "NUM_ORDERS : 2", "NUM_ORDERS : 2.0").into(),
        |text| edited(text, "AISLE 2 CELL 3", "CELL 3 AISLE 2").into(),
        |text| format!("NUM_CELLS : 6\n{}", edited(text, "NUM_CELLS : 6", "")).into(),
    ];
    assert_spelling_is_free([BATCHING], &more, |[bytes]| read(bytes));
    let (start, end) = BATCHING.split_at(200);
    assert_eq!(read([gzip(start), gzip(end)].concat()).unwrap(), read(BATCHING).unwrap());
}

#[test]
fn storage_and_packing_files_are_read_in_every_encoding_and_spelling() {
    let decimals: [Spelling; _] = [
        |text| text.replace("1,", "1.0,").replace("7}", "7.0}").replace("2\n", "2.0\n").into(),
        |text| text.replace("1 ", "1.0 ").into(),
    ];
    for sample in [SILVA, GUO, AISLES, MATRIX].into_iter().chain(PACKINGS) {
        assert_spelling_is_free([sample], &decimals, |[bytes]| read(bytes));
    }
}

#[test]
fn batching_files_and_their_companions_are_read_in_every_encoding_and_spelling() {
    let capitals: [Spelling; _] = [|text| text.to_uppercase().into()];
    assert_spelling_is_free([FOODMART, LAYOUT, PRODUCTS], &capitals, |files| foodmart(files, ""));
    assert_spelling_is_free([HENN, SETTINGS], &capitals, |files| henn(files, "{}"));
    for text in [boxes(), deadlines()] {
        assert_spelling_is_free([&text], &capitals, |[bytes]| read(bytes));
    }
}

#[test]
fn no_changed_byte_of_a_batching_file_panics() {
    fn changes(text: &str) -> impl Iterator<Item = String> {
        let change = |at: usize| {
            ["", "0", "7", "\n"].map(|new| [&text[..at], new, &text[at + 1..]].concat())
        };
        text.match_indices(|c: char| !c.is_alphabetic()).flat_map(move |(at, _)| change(at))
    }
    for text in [boxes(), deadlines()] {
        changes(&text).for_each(|text| assert_sound(read(text)));
    }
    changes(LAYOUT).for_each(|layout| assert_sound(foodmart([FOODMART, &layout, PRODUCTS], "")));
    changes(HENN).for_each(|orders| assert_sound(henn([&orders, SETTINGS], "{}")));
    changes(SETTINGS).for_each(|settings| assert_sound(henn([HENN, &settings], "{}")));
}

#[test]
fn no_cut_or_changed_byte_of_a_storage_or_packing_file_panics() {
    for sample in [SILVA, GUO, AISLES, MATRIX].into_iter().chain(PACKINGS).map(str::as_bytes) {
        for position in 0..sample.len() {
            assert_sound(read(&sample[..position]));
            for byte in b"019-e \n\"\\[{,\xff" {
                assert_sound(read(
                    [&sample[..position], &[*byte], &sample[position + 1..]].concat(),
                ));
            }
        }
    }
}

#[test]
fn line_numbers_count_blank_lines_and_every_kind_of_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("\n\n{BATCHING}\n\nmore").replace('\n', end);
        assert_eq!(read(text).unwrap_err().to_string(), "sample.txt:36: text after EOF: `more`");
    }
}

#[test]
fn empty_binary_and_damaged_files_are_refused() {
    assert_refused(read(""), None, "empty");
    assert_refused(read("\u{feff} \n"), None, "empty");
    assert_refused(read(b"PK\x03\x04\0\0"), None, "not text");
    assert_refused(read(&utf_16(BATCHING, u16::to_le_bytes)[..99]), None, "UTF-16");
    let mut packed = gzip(BATCHING);
    assert_refused(read(&packed[..packed.len() - 1]), None, "gzip");
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    assert_refused(read(packed), None, "gzip");
}

#[test]
fn other_containers_are_named() {
    assert_refused(read(gzip(gzip(BATCHING))), None, "gzip more than once");
    assert_refused(read(b"PK\x03\x04\x14\0"), None, "save the sheet as CSV");
    assert_refused(read(b"\xfd7zXZ\0"), None, "packed with xz");
}

#[test]
fn text_that_is_mostly_utf_8_is_not_taken_for_latin_1() {
    let read = |rows: &[u8]| read_with([b"weight,item\n", rows].concat(), r#"{"capacity": 9}"#);
    assert_refused(read(b"1,th\xc3\xa9\n2,caf\xe9\n"), Some(3), "mixes two encodings");
    assert_refused(read(b"1,th\xc3\xa9\n2,caf\xc3"), Some(3), "cut off");
    // The last two bytes happen to be UTF-8.
    let latin_1 = read(b"1,\xe9t\xe9\n2,Fu\xdf\x93").unwrap();
    assert_eq!(latin_1, read("1,été\n2,Fuß“".as_bytes()).unwrap());
}

#[test]
fn marks_may_repeat_and_utf_16_may_start_with_an_accent() {
    let read = |bytes: &[u8]| read_with(bytes, r#"{"capacity": 9}"#).unwrap();
    let text = "Übersicht\nitem,weight\na,1";
    assert_eq!(read(&utf_16(text, u16::to_le_bytes)), read(text.as_bytes()));
    assert_eq!(read(&utf_16(text, u16::to_be_bytes)), read(text.as_bytes()));
    assert_eq!(read("\u{feff}\u{feff}1 9\n4".as_bytes()), read(b"1 9\n4"));
}

#[test]
fn json_keys_and_choices_may_be_in_any_case() {
    let mut text = AISLES.to_owned();
    for word in ["format_version", "problem", "storage-assignment", "return", "aisle", "id"] {
        text = text.replace(word, &word.to_uppercase());
    }
    assert_eq!(read(text).unwrap(), read(AISLES).unwrap());
    let twice = edited(AISLES, r#""policy""#, r#""Policy": "optimal", "policy""#);
    assert_refused(read(twice), Some(3), "policy is given twice");
}

#[test]
fn a_no_break_space_shows_in_the_message() {
    let joined = read(edited(BATCHING, "ID 3 A", "ID\u{a0}3 A"));
    assert_refused(joined, Some(22), "ID<no-break space>3");
}

#[test]
fn an_unknown_format_names_the_known_ones_and_can_be_forced() {
    let tsplib = "NAME : cities\nTYPE : TSP\nDIMENSION : 3\n";
    assert_refused(read(tsplib), None, "mainz");
    assert_refused(read(tsplib), None, "--format");
    assert_refused(read_with(tsplib, r#"{"format": "mainz"}"#), Some(3), "`DIMENSION`");
}

#[test]
fn quoted_input_is_short_and_printable() {
    let cause = read(format!("{BATCHING}\n\x1b[2J{}", "ß".repeat(999))).unwrap_err().cause;
    assert!(cause.chars().count() < 100 && !cause.contains(char::is_control), "{cause}");
}

#[test]
fn a_file_is_read_by_content_and_named_when_it_cannot_be() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let packed = folder.join("packed-despite-its-name.txt");
    fs::write(&packed, gzip(BATCHING)).unwrap();
    assert_eq!(read_file(&packed, &ReadOptions::default()).unwrap(), read(BATCHING).unwrap());
    for path in [folder, &folder.join("absent.txt")] {
        let error = read_file(path, &ReadOptions::default()).unwrap_err();
        assert!(error.file == path && error.cause.contains("cannot read"), "{error}");
    }
}
