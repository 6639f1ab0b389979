//! Recognizes files that are not text by their first bytes, and tells the user how to convert each kind. Some of these
//! kinds get this far only in a build without the feature `binary-formats`, or inside another packing.

const R_DATA: &str = "R data; write it out with write.csv() or igraph's write_graph(format = \"graphml\")";
const PICKLE: &str = "a Python pickle; load it and pass it to infomap_rs.run(), or write it out as CSV or GraphML";
const UTF_32: &str = "in UTF-32; pipe it in with `iconv -f UTF-32 -t UTF-8 FILE | infomap - OUT_DIR`";

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\xD0\xCF\x11\xE0", "an Excel workbook; save it as CSV"),
    (b"PK\x03\x04", "a zip archive or an Excel workbook; unpack it, or save it as CSV"),
    (b"\x1F\x8B", "gzip-compressed inside another packing; unpack the outer one first"),
    (b"\xFD7zXZ\0", "xz-compressed; pipe it in with `xz -dc FILE | infomap - OUT_DIR`"),
    (b"BZh", "bzip2-compressed; pipe it in with `bzip2 -dc FILE | infomap - OUT_DIR`"),
    (b"\x28\xB5\x2F\xFD", "zstd-compressed; pipe it in with `zstd -dc FILE | infomap - OUT_DIR`"),
    (b"\x04\x22\x4D\x18", "lz4-compressed; pipe it in with `lz4 -dc FILE | infomap - OUT_DIR`"),
    (b"7z\xBC\xAF", "a 7z archive; unpack it"),
    (b"Rar!", "a RAR archive; unpack it"),
    (b"PAR1", "Parquet; save it as CSV, as with pandas.read_parquet(FILE).to_csv(NEW, index=False)"),
    (b"ARROW1", "Arrow or Feather; save it as CSV, as with pandas.read_feather(FILE).to_csv(NEW, index=False)"),
    (b"\x89HDF", "HDF5; write the links or the matrix out as CSV"),
    (b"MATLAB", "a MATLAB file; write the matrix out as CSV with writematrix()"),
    (b"\x93NUMPY", "a NumPy array; pass it to infomap_rs.run(), or write it out as CSV with numpy.savetxt()"),
    (b"\x80\x02", PICKLE),
    (b"\x80\x03", PICKLE),
    (b"\x80\x04", PICKLE),
    (b"\x80\x05", PICKLE),
    (b"X\n\0\0", R_DATA),
    (b"RDX", R_DATA),
    (b"SQLite format", "an SQLite database; export the links as CSV with `sqlite3 -csv -header`"),
    (b"<stata_dta>", "a Stata file; save it as CSV with `export delimited`"),
    (b"$FL2", "an SPSS file; save it as CSV"),
    (b"\xE2\x9B\xBE gt", "a graph-tool file; save it as GraphML"),
    (b"%PDF", "a PDF document, not a network; save the table as CSV"),
    (b"\xFF\xFE\0\0", UTF_32),
    (b"\0\0\xFE\xFF", UTF_32),
];

/// Some signatures are also names, such as the gene PAR1, so a signature counts only in a file with binary bytes.
pub fn is_binary(start: &[u8]) -> bool {
    let is_control = |byte: &u8| *byte < b'\t' || (0x0E..0x1A).contains(byte);
    start.iter().any(is_control) || str::from_utf8(start).is_err_and(|error| error.error_len().is_some())
}

/// If `start` is the beginning of a known kind of binary file, returns what the file is and how to convert it.
pub fn kind(start: &[u8]) -> Option<&'static str> {
    if start.get(257..262) == Some(b"ustar") {
        return Some("a tar archive; unpack it, or pipe one file in with `tar -xOf ARCHIVE FILE | infomap - OUT_DIR`");
    }
    SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)).map(|&(_, what)| what)
}
