//! Numbers from Python, and back.

use lop_compare::{Cell, Decimal};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBool, PyFloat, PyInt};

/// A weight as Python has it: an `int`, a `float`, or the text of a decimal.
#[derive(Clone)]
pub enum Number {
    Integer(i64),
    Float(f64),
    Text(String),
}

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyFloat>() {
            return object.extract().map(Self::Float);
        }
        let integer = object.is_instance_of::<PyInt>().then(|| object.extract().ok()).flatten();
        integer.map_or_else(
            || Ok(Self::Text(object.str()?.to_string())),
            |integer| Ok(Self::Integer(integer)),
        )
    }
}

impl Number {
    /// The decimal, or why there is none.
    #[inline]
    pub fn decimal(self) -> Result<Decimal, String> {
        match self {
            Self::Integer(integer) => Ok(integer.into()),
            Self::Float(float) => Decimal::from_f64(float).ok_or_else(|| match float {
                float if float.is_nan() => "expected a finite number, found NaN".into(),
                float if float.is_infinite() => "expected a finite number, found infinity".into(),
                float => format!("{float:e} would overflow"),
            }),
            Self::Text(text) => text.parse().map_err(|error| format!("{error}")),
        }
    }
}

/// A cell of a frame, which owns its text.
pub enum Entry {
    Plain(Cell<'static>),
    Text(String),
}

impl Entry {
    pub fn of(object: &Bound<PyAny>) -> PyResult<Self> {
        if object.is_none() || object.is_instance_of::<PyBool>() {
            return Ok(Self::Plain(object.extract().map_or(Cell::Missing, Cell::Truth)));
        }
        Ok(match object.extract()? {
            Number::Integer(integer) => Self::Plain(Cell::Number(integer.into())),
            Number::Float(float) if float.is_nan() => Self::Plain(Cell::Missing),
            Number::Float(float) => Decimal::from_f64(float).map_or_else(
                || Self::Text(float.to_string()),
                |number| Self::Plain(Cell::Number(number)),
            ),
            Number::Text(text) => Self::Text(text),
        })
    }

    pub fn cell(&self) -> Cell<'_> {
        match self {
            Self::Plain(cell) => *cell,
            Self::Text(text) => Cell::Text(text),
        }
    }
}

/// Many weights. Arrays come as the bytes of their elements.
#[derive(FromPyObject)]
pub enum Numbers {
    Integers {
        #[pyo3(item)]
        int64: PyBackedBytes,
    },
    Floats {
        #[pyo3(item)]
        float64: PyBackedBytes,
    },
    Singles {
        #[pyo3(item)]
        float32: PyBackedBytes,
    },
    Listed(Vec<Number>),
}

pub fn integers(bytes: &[u8]) -> impl ExactSizeIterator<Item = i64> {
    bytes.as_chunks().0.iter().map(|&bytes| i64::from_ne_bytes(bytes))
}

impl Numbers {
    pub fn len(&self) -> usize {
        match self {
            Self::Integers { int64: bytes } | Self::Floats { float64: bytes } => bytes.len() / 8,
            Self::Singles { float32 } => float32.len() / 4,
            Self::Listed(numbers) => numbers.len(),
        }
    }

    #[inline]
    pub fn get(&self, at: usize) -> Number {
        match self {
            Self::Integers { int64 } => {
                Number::Integer(i64::from_ne_bytes(int64.as_chunks().0[at]))
            }
            Self::Floats { float64 } => {
                Number::Float(f64::from_ne_bytes(float64.as_chunks().0[at]))
            }
            // Widened, the single 0.1 would print as 0.10000000149011612.
            Self::Singles { float32 } => match f32::from_ne_bytes(float32.as_chunks().0[at]) {
                single if single.fract() == 0.0 || !single.is_finite() => {
                    Number::Float(single.into())
                }
                single => Number::Text(format!("{single:e}")),
            },
            Self::Listed(numbers) => numbers[at].clone(),
        }
    }
}

/// An `int` where the decimal is whole, and else the nearest `float`.
#[derive(IntoPyObject)]
pub enum Value {
    Integer(i64),
    Float(f64),
}

impl From<Decimal> for Value {
    fn from(decimal: Decimal) -> Self {
        decimal.to_string().parse().map_or_else(|_| Self::Float(decimal.to_f64()), Self::Integer)
    }
}
