//! Gets the bytes of an archive from a server, and decompresses them.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::time::Duration;

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use ureq::Agent;
use ureq::http::HeaderMap;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use whittle_report::FetchProblem;

use super::{LARGEST_ARCHIVE, PackageUrl};

/// How long a server may keep silent.
const PATIENCE: Duration = Duration::from_secs(30);

/// What is told the bytes that have arrived, and those that were announced.
type Meter<'a> = &'a mut dyn FnMut(u64, Option<u64>);

/// The decompressed archive at `url`. It is cut off just past [`LARGEST_ARCHIVE`] bytes as sent.
pub(super) fn get<'a>(
    url: PackageUrl<'_>,
    meter: Meter<'a>,
) -> Result<Box<dyn Read + 'a>, FetchProblem> {
    let (head, body) = match agent().get(url.to_string()).call() {
        Ok(response) => response.into_parts(),
        Err(ureq::Error::StatusCode(status)) => return Err(FetchProblem::Status(status)),
        Err(cause) => return Err(FetchProblem::Transfer(cause.into_io().to_string())),
    };
    let total = body.content_length();
    let sent =
        Metered { stream: body.into_reader().take(LARGEST_ARCHIVE + 1), received: 0, total, meter };
    match (encoding(&head.headers).as_str(), url.extension()) {
        ("br", _) | ("", ".tar.br") => {
            Ok(Box::new(brotli_decompressor::Decompressor::new(sent, 1 << 16)))
        }
        ("gzip" | "x-gzip", _) | ("", ".tar.gz") => Ok(Box::new(MultiGzDecoder::new(sent))),
        ("deflate", _) => inflate(sent).map_err(|cause| FetchProblem::Transfer(cause.to_string())),
        ("", _) => Ok(Box::new(sent)),
        (other, _) => Err(FetchProblem::Encoding(other.to_owned())),
    }
}

/// A client that follows redirects, uses the environment's proxy, and trusts the system's roots.
fn agent() -> Agent {
    let roots = rustls_native_certs::load_native_certs().certs;
    let roots = roots.iter().map(|root| Certificate::from_der(root).to_owned());
    #[expect(
        deprecated,
        reason = "`ring` has no post-quantum key exchange, which a public archive with a known \
                  hash does not need, and it is far smaller than the provider that has"
    )]
    let provider = rustls::crypto::ring::default_provider();
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::Specific(Arc::new(roots.collect())))
        .unversioned_rustls_crypto_provider(Arc::new(provider));
    Agent::config_builder()
        .tls_config(tls.build())
        .user_agent(concat!("whittle/", env!("CARGO_PKG_VERSION")))
        .timeout_resolve(Some(PATIENCE))
        .timeout_connect(Some(PATIENCE))
        .timeout_per_read(Some(PATIENCE))
        .timeout_per_write(Some(PATIENCE))
        .build()
        .new_agent()
}

/// The encodings that an answer names, in lower case and between commas.
fn encoding(headers: &HeaderMap) -> String {
    let values = headers.get_all("content-encoding").iter();
    let names = values.map(|value| String::from_utf8_lossy(value.as_bytes()).trim().to_lowercase());
    names.filter(|name| name != "identity").collect::<Vec<_>>().join(", ")
}

/// Decodes `deflate`, which HTTP says is in zlib's wrapping, and which some servers send bare.
fn inflate<'a>(mut stream: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut start = [0; 2];
    stream.read_exact(&mut start)?;
    let is_wrapped = start[0] & 0x0f == 8 && u16::from_be_bytes(start).is_multiple_of(31);
    let stream = Cursor::new(start).chain(stream);
    Ok(match is_wrapped {
        true => Box::new(ZlibDecoder::new(stream)),
        false => Box::new(DeflateDecoder::new(stream)),
    })
}

/// A stream that tells a meter how much of it has been read.
struct Metered<'a, Stream> {
    stream: Stream,
    received: u64,
    total: Option<u64>,
    meter: Meter<'a>,
}

impl<Stream: Read> Read for Metered<'_, Stream> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        self.received += length as u64;
        (self.meter)(self.received, self.total);
        Ok(length)
    }
}
