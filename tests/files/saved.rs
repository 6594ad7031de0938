//! Files as editors, archivers and broken transfers leave them.

use std::fs;

use inline_lp::{Model, ReadErrorKind};

use crate::support::*;

fn wide(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn encodings_line_ends_and_spacing_change_nothing() {
    for text in [SHOP_MPS, SHOP_LP] {
        let marked = format!("\u{feff}{text}");
        let retyped = [
            marked.clone(),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', "\r\r\n"),
            text.replace('\n', " \t\n\n"),
            text.replace('\n', "\n    "),
            text.replace("\n ", "\n"),
            text.replace(' ', "\t"),
            text.replace(' ', "\u{a0}"),
            text.trim_end().to_owned(),
            format!("\n\n{text}\x1a"),
        ];
        let recoded = [
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(text, u16::to_le_bytes),
            wide(text, u16::to_be_bytes),
            marked
                .chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        ];
        for bytes in retyped.map(String::into_bytes).into_iter().chain(recoded) {
            assert_eq!(read(&bytes), shop(), "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn a_typeset_minus_is_a_minus() {
    assert_eq!(
        read("min\n x \u{2212} 2 y\nend"),
        read("min\n x - 2 y\nend")
    );
    assert!(try_read("min\n x–y\nend", false).is_err());
}

#[test]
fn a_code_page_warns_only_where_it_spells_a_name() {
    assert_eq!(read([b"* caf\xe9\n", SHOP_MPS.as_bytes()].concat()), shop());
    let model = read_warned(b"min\n caf\xe9 + caf\xe8 + \x80\nend", "Windows-1252");
    let names: Vec<_> = model.variables().map(|v| model.variable_name(v)).collect();
    assert_eq!(names, ["café", "cafè", "€"]);
}

#[test]
fn a_colour_code_in_a_name_raises_a_warning() {
    read_warned(
        edit(SHOP_MPS, " chairs labour", " \x1b[32mchairs labour"),
        "line 10: the name `\\u{1b}[32mchairs`",
    );
}

#[test]
fn the_content_tells_the_format_whatever_the_name() {
    let folder = scratch("content");
    shop().write(folder.join("packed.lp.gz")).unwrap();
    let packed = fs::read(folder.join("packed.lp.gz")).unwrap();
    assert!(packed.starts_with(b"\x1f\x8b"));
    for bytes in [SHOP_MPS.as_bytes(), SHOP_LP.as_bytes(), &packed] {
        for name in [
            "model",
            "model.txt",
            "model.lp",
            "MODEL.MPS",
            "model.mps.gz",
        ] {
            fs::write(folder.join(name), bytes).unwrap();
            assert_eq!(Model::read(folder.join(name)).unwrap(), shop());
        }
    }
}

#[test]
fn a_file_cut_at_any_byte_is_refused() {
    let path = scratch("cut").join("shop.mps.gz");
    shop().write(&path).unwrap();
    let texts = [SHOP_MPS, SHOP_LP].map(|text| text.trim_end().as_bytes().to_vec());
    let others = [
        fs::read(path).unwrap(),
        wide(SHOP_LP.trim_end(), u16::to_le_bytes),
    ];
    for whole in texts.into_iter().chain(others) {
        assert_eq!(read(&whole), shop());
        for end in 0..whole.len() {
            assert!(
                try_read(&whole[..end], true).is_err(),
                "{}",
                whole[..end].escape_ascii()
            );
        }
    }
    assert_refused(
        &edit(SHOP_LP, "End\n", ""),
        ReadErrorKind::Malformed,
        7,
        "truncated",
    );
    assert_refused(
        &edit(SHOP_MPS, "ENDATA\n", ""),
        ReadErrorKind::Malformed,
        16,
        "truncated",
    );
}

#[test]
fn half_a_record_is_blamed_on_the_cut() {
    let text = &SHOP_MPS[..SHOP_MPS.find("bour 15").unwrap()];
    assert_refused(text, ReadErrorKind::Malformed, 12, "truncated");
}

#[test]
fn what_is_no_model_is_called_what_it_is() {
    for (bytes, words) in [
        (&b""[..], "empty"),
        (b"PK\x03\x04....", "zip"),
        (b"BZh91AY", "bzip2"),
        (b"\x7fELF\x02\x01\x00\x03", "binary"),
        (b"<html>", "found `<html>`"),
    ] {
        let message = try_read(bytes, false).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let error = Model::read(case("absent.mps")).unwrap_err();
    assert_eq!(
        error.kind(),
        ReadErrorKind::Io(std::io::ErrorKind::NotFound)
    );
    assert!(error.to_string().contains("absent.mps"));
}
