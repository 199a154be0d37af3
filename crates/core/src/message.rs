//! Errors in what a caller asks for.

/// A flag, a method or an item that does not exist, or a request that makes no sense.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RequestError(String);

impl RequestError {
    pub(crate) fn new(why: String) -> Self {
        Self(why)
    }
}
