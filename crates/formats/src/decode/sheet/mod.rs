//! Workbooks: xlsx, xls and ods. Sheets are streamed, so a huge one is refused before it costs
//! anything.

mod builder;
mod excel;
mod ods;

use crate::decode::{Container, Table};
use crate::error::Fault;
use std::io::Cursor;
use zip::ZipArchive;

/// Any archive may unpack to this many bytes.
const ALWAYS_UNPACKED: u128 = 64 << 20;
/// A larger one may grow so many times. A sheet full of zeros shrinks about 30 times.
const MAX_INFLATION: u128 = 200;

#[derive(Clone)]
pub struct Sheet {
    pub name: String,
    pub hidden: bool,
}

pub trait Workbook {
    fn sheets(&self) -> Vec<Sheet>;
    fn table(&mut self, index: usize) -> Result<Table, Fault>;
}

pub fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("this binary file is no readable workbook (xlsx, xls or ods): {error}"))
}

pub fn open(container: Container, bytes: &[u8]) -> Result<Box<dyn Workbook + '_>, Fault> {
    if container == Container::Compound {
        return Ok(Box::new(excel::open_xls(bytes)?));
    }
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let unpacked = archive.decompressed_size().unwrap_or(0);
    let limit = ALWAYS_UNPACKED.max(MAX_INFLATION * bytes.len() as u128);
    if unpacked > limit {
        return Err(Fault::new(format!(
            "the workbook is too large: it unpacks to {} MiB, past the limit of {} MiB for its size",
            unpacked >> 20,
            limit >> 20
        )));
    }
    Ok(match archive.index_for_name("content.xml") {
        Some(_) => Box::new(ods::Ods::open(archive)?),
        None => Box::new(excel::open_xlsx(bytes, archive)?),
    })
}
