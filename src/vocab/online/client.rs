//! Sends one request to a service, in its turn, and parses the reply.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde_json::Value;
use ureq::RequestBuilder;
use ureq::http::Uri;

use super::rate_limit::Permit;
use super::{LookupError, Service};
use crate::vocab::install::agent;

const MAX_REPLY_BYTES: u64 = 8 << 20;
/// In seconds, for a service that is overloaded and does not say for how long.
const DEFAULT_RETRY_AFTER: u64 = 60;
const MAX_RETRY_AFTER: u64 = 60 * 60;

#[derive(Clone, Copy)]
pub enum Method {
    Get,
    Post,
}

pub struct Client<'a> {
    pub service: &'a Service,
    pub folder: &'a Path,
    pub cancelled: &'a AtomicBool,
}

impl Client<'_> {
    pub fn send(&self, method: Method, parameters: &[(&str, &str)]) -> Result<Value, LookupError> {
        let address: Uri = self
            .service
            .address
            .parse()
            .map_err(|_| LookupError::Address)?;
        let is_web = matches!(address.scheme_str(), Some("http" | "https"));
        let host = address
            .host()
            .filter(|_| is_web)
            .ok_or(LookupError::Address)?;
        let is_loopback = matches!(host, "127.0.0.1" | "localhost" | "[::1]");
        assert!(
            is_loopback || !cfg!(test),
            "a test may ask only its own server"
        );

        let interval = self.service.interval();
        let mut permit = Permit::wait_for(self.folder, host, interval, self.cancelled)?;
        let (agent, parameters) = (agent(), parameters.iter().copied());
        let mut response = match method {
            Method::Get => self
                .configure(agent.get(address), is_loopback)
                .query_pairs(parameters)
                .call(),
            Method::Post => self
                .configure(agent.post(address), is_loopback)
                .send_form(parameters),
        }?;
        match response.status().as_u16() {
            200..=299 => {}
            429 | 503 => {
                let asked = response.headers().get("retry-after");
                let asked =
                    asked.and_then(|seconds| seconds.to_str().ok()?.trim().parse::<u64>().ok());
                let seconds = asked.unwrap_or(DEFAULT_RETRY_AFTER).min(MAX_RETRY_AFTER);
                permit.pause = interval.max(Duration::from_secs(seconds));
                return Err(LookupError::Throttled(permit.pause.as_secs()));
            }
            code => return Err(LookupError::Status(code)),
        }
        let body = response
            .body_mut()
            .with_config()
            .limit(MAX_REPLY_BYTES)
            .read_to_vec()?;
        serde_json::from_slice(&body).map_err(|_| LookupError::Unreadable)
    }

    fn configure<B>(&self, request: RequestBuilder<B>, is_loopback: bool) -> RequestBuilder<B> {
        let config = request
            .header("Accept", "application/json")
            .config()
            .http_status_as_error(false)
            .timeout_global(Some(self.service.timeout()));
        // To a proxy, the loopback address is its own machine.
        let config = if is_loopback {
            config.proxy(None)
        } else {
            config
        };
        config.build()
    }
}
