//! Compression, encodings, and files that are not text.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::scratch::Scratch;

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn utf16_needs_a_byte_order_mark_or_its_name() {
    let bytes = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
    assert_eq!(Scratch::with(bytes("\u{FEFF}Umeå\tKöln\n")).tree("")[0].name, "Umeå");
    Scratch::with(bytes("Umeå\tKöln\n")).fails("net out", 2, "--encoding utf-16");
    assert_eq!(Scratch::with(bytes("Umeå\tKöln\n")).tree("--encoding utf-16be")[0].name, "Umeå");
}

#[test]
fn gzip_may_have_several_members_but_nothing_after_them() {
    let members = [gzipped(b"1 2\n"), gzipped(b"2 3\n")].concat();
    assert_eq!(Scratch::with(&members).links(""), [(1, 2, 1.0), (2, 3, 1.0)]);
    Scratch::with([members, b"1 4\n".into()].concat()).fails("net out", 2, "cut off or damaged");
}

#[test]
fn another_code_page_is_detected_and_named_in_the_summary() {
    for (label, names) in [
        ("windows-1251", ["Москва", "Тверь", "Казань"]),
        ("windows-1253", ["Αθήνα", "Θεσσαλονίκη", "Πάτρα"]),
        ("windows-1250", ["Białystok", "Świętochłowice", "Częstochowa"]),
        ("shift_jis", ["とうきょう", "ポートアイランド", "おおさか"]),
    ] {
        let text = format!("{},{}\n{0},{}\n", names[0], names[1], names[2]);
        let scratch = Scratch::with(encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0);
        let run = scratch.ok("net out");
        assert!(run.stdout.to_lowercase().contains(label) && run.stderr.is_empty(), "{}", run.stdout);
        assert_eq!(Vec::from_iter(scratch.rows("out/net.tree").into_iter().map(|row| row.name)), names);
    }
}

#[test]
fn western_names_get_no_warning() {
    let text = "Umeå,Köln\nUmeå,São Paulo\nBesançon,Århus\nL’Haÿ-les-Roses,Málaga\nÞórshöfn,Gießen\nMálaga,Köln\n";
    assert_eq!(Scratch::with(encoding_rs::WINDOWS_1252.encode(text).0).ok("net out").stderr, "");
}

#[test]
fn a_named_encoding_must_exist_and_fit() {
    let scratch = Scratch::with(b"Ume\xE5,b\n");
    scratch.fails("net out --encoding klingon", 1, "invalid value 'klingon' for --encoding");
    scratch.fails("net out --encoding utf-8", 2, "net: the file is not valid UTF-8");
    assert_eq!(scratch.tree("--encoding latin-1")[0].name, "Umeå");
}

#[test]
fn binary_files_are_named_with_a_way_out() {
    let tar = [&[0; 257][..], b"ustar\0"].concat();
    for (bytes, message) in [
        (&b"ARROW1\0\0"[..], "Feather; save it as CSV"),
        (b"\x80\x04\x95", "pickle"),
        (&gzipped(b"X\n\0\0\0\x03"), "write.csv"),
        (&gzipped(&tar), "tar -xOf"),
        (b"\x01\x02\0\0\0\0\x07", "not text"),
    ] {
        Scratch::with(bytes).fails("net out", 2, message);
    }
    assert_eq!(Scratch::with("PAR1 MATLAB\n").tree("")[0].name, "PAR1");
}
