//! Downloads one URL into a file.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::sync::Arc;
use std::time::Duration;

use ureq::Agent;
use ureq::tls::TlsConfig;

const TIMEOUT: Duration = Duration::from_secs(60);

pub enum DownloadError {
    Cancelled,
    Failed(String),
}

fn failed(cause: impl ToString) -> DownloadError {
    DownloadError::Failed(cause.to_string())
}

/// Returns the number of bytes, and rewinds `file`.
pub fn download(
    address: &str,
    file: &mut File,
    progress: &mut dyn FnMut(u64, Option<u64>) -> bool,
) -> Result<u64, DownloadError> {
    if cfg!(test) && !address.starts_with("http://127.0.0.1:") {
        return Err(failed("a test may fetch only from its own server"));
    }
    let mut report = |done, total| {
        progress(done, total)
            .then_some(())
            .ok_or(DownloadError::Cancelled)
    };
    report(0, None)?;
    let response = agent().get(address).call().map_err(|error| match error {
        ureq::Error::StatusCode(code) => failed(format!("the server answered with error {code}")),
        other => failed(format!("it could not be fetched ({other})")),
    })?;
    let total = response.body().content_length();
    let mut body = response.into_body().into_reader();
    let mut buffer = vec![0; 1 << 16];
    let mut done = 0;
    loop {
        let count = body.read(&mut buffer).map_err(|error| {
            failed(format!(
                "the download was cut off after {done} bytes ({error})"
            ))
        })?;
        if count == 0 {
            file.rewind().map_err(failed)?;
            return Ok(done);
        }
        file.write_all(&buffer[..count]).map_err(failed)?;
        done += count as u64;
        report(done, total)?;
    }
}

pub fn agent() -> Agent {
    #[expect(
        deprecated,
        reason = "these files are public, and the other provider is far slower to build"
    )]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    Agent::config_builder()
        .tls_config(
            TlsConfig::builder()
                .unversioned_rustls_crypto_provider(crypto)
                .build(),
        )
        .user_agent(concat!("recto/", env!("CARGO_PKG_VERSION")))
        .timeout_connect(Some(TIMEOUT))
        .timeout_per_read(Some(TIMEOUT))
        .build()
        .new_agent()
}
