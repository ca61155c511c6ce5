//! Why a certificate is not accepted.

use crate::options::AnalysisError;

#[derive(Debug, thiserror::Error)]
pub enum CertificateError {
    /// The bytes are not a certificate that this release can read.
    #[error("{0}")]
    Unreadable(String),
    /// The certificate does not prove its verdicts for these inputs.
    #[error("{0}")]
    Rejected(String),
    #[error(transparent)]
    Settings(#[from] AnalysisError),
}

pub(super) type Result<T = (), E = CertificateError> = std::result::Result<T, E>;

/// Rejects the certificate unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::certificate::error::CertificateError::Rejected(format!($($message)+)));
        }
    };
}
pub(super) use require;
