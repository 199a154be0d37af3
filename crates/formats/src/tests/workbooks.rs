//! Spreadsheets, and the writers that the tests make them with.

use super::*;
use std::io::{Cursor, Write};

fn grid(text: &str) -> Vec<Vec<String>> {
    text.lines().map(|line| line.split(';').map(String::from).collect()).collect()
}

/// Sheets whose cells start at B2. What parses as a number becomes one.
pub fn xlsx(sheets: &[&Vec<Vec<String>>]) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for rows in sheets {
        let sheet = workbook.add_worksheet();
        for (row, cells) in (1..).zip(rows.iter()) {
            for (column, cell) in (1..).zip(cells) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

pub fn ods_of(rows: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, "<office:document-content><table:table table:name=\"One\">{rows}</table:table></office:document-content>").unwrap();
    archive.finish().unwrap().into_inner()
}

pub fn ods(rows: &[Vec<String>]) -> Vec<u8> {
    let cell = |cell: &String| match cell.parse::<f64>() {
        Ok(_) => format!(
            "<table:table-cell office:value-type=\"float\" office:value=\"{cell}\"><text:p>rounded</text:p></table:table-cell>"
        ),
        Err(_) => format!(
            "<table:table-cell><text:p>{}</text:p></table:table-cell>",
            quick_xml::escape::escape(cell)
        ),
    };
    // Office programs pad a sheet to its full size.
    let row = |row: &Vec<String>| {
        format!(
            "<table:table-row>{}<table:table-cell table:number-columns-repeated=\"16000\"/></table:table-row>",
            row.iter().map(cell).collect::<String>()
        )
    };
    ods_of(
        &(rows.iter().map(row).collect::<String>()
            + "<table:table-row table:number-rows-repeated=\"1048000\"><table:table-cell/></table:table-row>"),
    )
}

#[test]
fn files_of_other_writers() {
    let files = ["xls", "xlsx", "ods"].map(|kind| {
        std::fs::read(format!("{}/tests/fixtures/flows.{kind}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    });
    all_read_as("Farms|Mills & co|Shops: 0 1.234 0.1 / 2 0 7 / 3 4 0", "", &files);
}

#[test]
fn layouts_of_a_sheet() {
    let sheets = [
        "Title of 2020\n\n;A;B;C\nA;;5;2\nB;1;;7\nC;3;4;\n\nSource: us",
        "A;B;C\n0;5;2\n1;0;7\n3;4;0",
        "A;;5;2\nB;1;;7\nC;3;4;",
    ];
    all_read_as("A|B|C: 0 5 2 / 1 0 7 / 3 4 0", "", &sheets.map(|sheet| xlsx(&[&grid(sheet)])));
    all_read_as(
        "10.1|10.2: 0 1.234 / 2.5 0",
        "",
        &[xlsx(&[&grid(";10.1;10.2\n10.1;0;1.234\n10.2;2,5;0")])],
    );
}

#[test]
fn the_first_sheet_with_a_table_unless_one_is_named() {
    let workbook = [xlsx(&[&grid("Read me first"), &grid("0;1\n2;0"), &grid("0;3\n4;oops")])];
    all_read_as("0 1 / 2 0", "", &workbook);
    all_read_as("0 1 / 2 0", "--sheet sheet2", &workbook);
    assert!(read_with(&workbook[0], "").unwrap().notes[0].to_string().contains("--sheet"));
    assert!(read_with(&workbook[0], "--sheet 3").unwrap_err().starts_with(
        "data, sheet \"Sheet3\": row 3, column 3 (cell C3): expected a number, found \"oops\""
    ));
    assert!(
        read_with(&workbook[0], "--sheet 4")
            .unwrap_err()
            .contains("takes one of \"Sheet1\", \"Sheet2\", \"Sheet3\"")
    );
}

#[test]
fn a_small_file_with_a_huge_sheet_is_refused() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, 1).unwrap().write(1_048_575, 16_383, 1).unwrap();
    let repeated = |rows: u64, columns: u64| {
        ods_of(&format!(
            "<table:table-row table:number-rows-repeated=\"{rows}\"><table:table-cell table:number-columns-repeated=\"{columns}\" office:value=\"1\"/></table:table-row>"
        ))
    };
    let xls = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/far-corner.xls"))
        .unwrap();
    for file in [
        workbook.save_to_buffer().unwrap(),
        repeated(1_000_000, 1000),
        repeated(2, 1 << 60),
        repeated(u64::MAX, 2),
        xls,
    ] {
        assert!(read_with(file, "").unwrap_err().contains("too large"));
    }
}
