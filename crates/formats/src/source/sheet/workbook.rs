//! What the readers of xlsx, xls and ods have in common.

use crate::error::Fault;
use crate::source::table::Table;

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
