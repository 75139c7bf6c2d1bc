//! TLS, from the system's OpenSSL.
//!
//! The library is loaded at the first `https` request. So no other program needs it or waits for
//! it, and a built executable gets the system's roots and security fixes without being built again.
//!
//! OpenSSL never touches the socket. It reads one buffer in memory and writes another, and
//! [`Session`] moves their bytes, so the socket's deadline holds for the handshake too.

use std::ffi::{CStr, CString, c_char, c_int, c_long, c_ulong, c_void};
use std::io::{self, ErrorKind, Read, Write};
use std::net::IpAddr;
use std::ptr;
use std::sync::OnceLock;

use super::socket::Socket;

/// The files to try. The one that macOS itself has under a plain name must not be loaded.
const FILES: &[&CStr] = if cfg!(target_os = "macos") {
    &[
        c"/opt/homebrew/opt/openssl@3/lib/libssl.3.dylib",
        c"/usr/local/opt/openssl@3/lib/libssl.3.dylib",
        c"/opt/local/lib/libssl.3.dylib",
    ]
} else {
    &[c"libssl.so.3", c"libssl.so.4", c"libssl.so.1.1"]
};

const RTLD_LAZY: c_int = 1;
const SSL_VERIFY_PEER: c_int = 1;
const SSL_CTRL_SET_TLSEXT_HOSTNAME: c_int = 55;
const SSL_CTRL_SET_MIN_PROTO_VERSION: c_int = 123;
const TLS1_2_VERSION: c_long = 0x0303;
const SSL_ERROR_WANT_READ: c_int = 2;
const SSL_ERROR_ZERO_RETURN: c_int = 6;

/// The most plain text in one record, and so the most that is worth moving at once.
const RECORD_SIZE: usize = 16 << 10;

/// A pointer to one of OpenSSL's own structures.
type Object = *mut c_void;

unsafe extern "C" {
    fn dlopen(file: *const c_char, flags: c_int) -> Object;
    fn dlsym(library: Object, name: *const c_char) -> Object;
}

/// Defines [`Functions`] from their C declarations.
macro_rules! functions {
    ($($name:ident($($parameter:ty),*) $(-> $result:ty)?;)*) => {
        #[expect(non_snake_case, reason = "these are OpenSSL's names")]
        struct Functions {
            $($name: unsafe extern "C" fn($($parameter),*) $(-> $result)?,)*
        }

        impl Functions {
            fn find_in(file: &CStr) -> Option<Self> {
                // SAFETY: the file is OpenSSL, whose functions have had these types since 1.1. A
                // null address becomes `None`, and the library is never unloaded.
                unsafe {
                    let library = dlopen(file.as_ptr(), RTLD_LAZY);
                    if library.is_null() {
                        return None;
                    }
                    Some(Self {$(
                        $name: std::mem::transmute::<
                            Object,
                            Option<unsafe extern "C" fn($($parameter),*) $(-> $result)?>,
                        >(dlsym(library, concat!(stringify!($name), "\0").as_ptr().cast()))?,
                    )*})
                }
            }
        }
    };
}

functions! {
    TLS_client_method() -> Object;
    SSL_CTX_new(Object) -> Object;
    SSL_CTX_ctrl(Object, c_int, c_long, Object) -> c_long;
    SSL_CTX_set_default_verify_paths(Object) -> c_int;
    SSL_CTX_set_verify(Object, c_int, Object);
    SSL_new(Object) -> Object;
    SSL_free(Object);
    SSL_ctrl(Object, c_int, c_long, *const c_char) -> c_long;
    SSL_get0_param(Object) -> Object;
    SSL_set0_rbio(Object, Object);
    SSL_set0_wbio(Object, Object);
    SSL_connect(Object) -> c_int;
    SSL_read(Object, *mut u8, c_int) -> c_int;
    SSL_write(Object, *const u8, c_int) -> c_int;
    SSL_get_error(Object, c_int) -> c_int;
    SSL_get_verify_result(Object) -> c_long;
    X509_VERIFY_PARAM_set1_host(Object, *const c_char, usize) -> c_int;
    X509_VERIFY_PARAM_set1_ip_asc(Object, *const c_char) -> c_int;
    X509_verify_cert_error_string(c_long) -> *const c_char;
    BIO_s_mem() -> Object;
    BIO_new(Object) -> Object;
    BIO_read(Object, *mut u8, c_int) -> c_int;
    BIO_write(Object, *const u8, c_int) -> c_int;
    ERR_clear_error();
    ERR_get_error() -> c_ulong;
    ERR_reason_error_string(c_ulong) -> *const c_char;
}

/// OpenSSL, set up to demand TLS 1.2 or later and a certificate that the system trusts.
pub(super) struct Library {
    functions: Functions,
    context: Object,
}

// SAFETY: OpenSSL lets threads share a context that no longer changes.
unsafe impl Send for Library {}
// SAFETY: as above.
unsafe impl Sync for Library {}

impl Library {
    pub(super) fn load() -> io::Result<&'static Self> {
        static LOADED: OnceLock<Result<Library, &str>> = OnceLock::new();
        let loaded = LOADED.get_or_init(|| {
            let functions = FILES.iter().find_map(|file| Functions::find_in(file));
            let functions = functions.ok_or("`https` needs OpenSSL, which is not installed")?;
            Self::set_up(functions).ok_or("`https` needs OpenSSL, which cannot be set up")
        });
        loaded.as_ref().map_err(|&reason| io::Error::new(ErrorKind::Unsupported, reason))
    }

    fn set_up(c: Functions) -> Option<Self> {
        let none = ptr::null_mut();
        // SAFETY: the context is used only if it was made.
        unsafe {
            let context = (c.SSL_CTX_new)((c.TLS_client_method)());
            let is_ready = !context.is_null()
                && (c.SSL_CTX_ctrl)(context, SSL_CTRL_SET_MIN_PROTO_VERSION, TLS1_2_VERSION, none)
                    == 1
                && (c.SSL_CTX_set_default_verify_paths)(context) == 1;
            is_ready.then(|| (c.SSL_CTX_set_verify)(context, SSL_VERIFY_PEER, none))?;
            Some(Self { functions: c, context })
        }
    }

    /// Shakes hands with a server, which must prove that it is `host`.
    pub(super) fn connect(&'static self, host: &str, socket: Socket) -> io::Result<Session> {
        let c = &self.functions;
        let made = |object: Object| {
            if object.is_null() { Err(io::Error::from(ErrorKind::OutOfMemory)) } else { Ok(object) }
        };
        let name = CString::new(host.strip_suffix('.').unwrap_or(host))?;
        // SAFETY: each object is used only if it was made. The session frees the connection, which
        // owns each buffer from the moment that it is set, and copies the name.
        unsafe {
            let (ssl, none) = (made((c.SSL_new)(self.context))?, ptr::null_mut());
            let mut session = Session { c, ssl, received: none, to_send: none, socket };
            session.received = made((c.BIO_new)((c.BIO_s_mem)()))?;
            (c.SSL_set0_rbio)(ssl, session.received);
            session.to_send = made((c.BIO_new)((c.BIO_s_mem)()))?;
            (c.SSL_set0_wbio)(ssl, session.to_send);

            let checks = (c.SSL_get0_param)(ssl);
            let is_named = if host.parse::<IpAddr>().is_ok() {
                (c.X509_VERIFY_PARAM_set1_ip_asc)(checks, name.as_ptr()) == 1
            } else {
                (c.X509_VERIFY_PARAM_set1_host)(checks, name.as_ptr(), name.count_bytes()) == 1
                    && (c.SSL_ctrl)(ssl, SSL_CTRL_SET_TLSEXT_HOSTNAME, 0, name.as_ptr()) == 1
            };
            if !is_named {
                return Err(session.failure());
            }
            match session.complete(|| (c.SSL_connect)(ssl))? {
                0 => Err(io::Error::other("the connection closed during the TLS handshake")),
                _ => Ok(session),
            }
        }
    }
}

/// An encrypted connection.
pub(super) struct Session {
    c: &'static Functions,
    ssl: Object,
    /// The buffer that OpenSSL reads, which `ssl` owns.
    received: Object,
    /// The buffer that OpenSSL writes, likewise.
    to_send: Object,
    socket: Socket,
}

impl Session {
    /// Repeats an operation on `ssl` until it has had all the bytes that it needs. Gives its count,
    /// or 0 if the server has closed the connection.
    fn complete(&mut self, mut operation: impl FnMut() -> c_int) -> io::Result<usize> {
        loop {
            // SAFETY: the connection is alive, and nothing comes between the call and its verdict.
            let (result, verdict) = unsafe {
                (self.c.ERR_clear_error)();
                let result = operation();
                (result, (self.c.SSL_get_error)(self.ssl, result))
            };
            match verdict {
                _ if result > 0 => return self.send().map(|()| result as usize),
                SSL_ERROR_ZERO_RETURN => return Ok(0),
                SSL_ERROR_WANT_READ => self.send()?,
                _ => return Err(self.failure()),
            }
            if self.receive()? == 0 {
                return Ok(0);
            }
        }
    }

    fn send(&mut self) -> io::Result<()> {
        let mut bytes = [0; RECORD_SIZE];
        loop {
            // SAFETY: the buffer is alive, and there is room for that many bytes.
            match unsafe { (self.c.BIO_read)(self.to_send, bytes.as_mut_ptr(), RECORD_SIZE as _) } {
                ..=0 => return Ok(()),
                count => self.socket.write_all(&bytes[..count as usize])?,
            }
        }
    }

    fn receive(&mut self) -> io::Result<usize> {
        let mut bytes = [0; RECORD_SIZE];
        let count = self.socket.read(&mut bytes)?;
        // SAFETY: the buffer is alive, and that many bytes were read.
        let taken = unsafe { (self.c.BIO_write)(self.received, bytes.as_ptr(), count as c_int) };
        if taken == count as c_int { Ok(count) } else { Err(ErrorKind::OutOfMemory.into()) }
    }

    /// Why the last operation failed.
    fn failure(&self) -> io::Error {
        // SAFETY: the connection is alive, and each text is null or a constant of the library.
        let reason = unsafe {
            let text = match (self.c.SSL_get_verify_result)(self.ssl) {
                0 => (self.c.ERR_reason_error_string)((self.c.ERR_get_error)()),
                fault => (self.c.X509_verify_cert_error_string)(fault),
            };
            if text.is_null() { c"no reason was given" } else { CStr::from_ptr(text) }
        };
        io::Error::other(format!("TLS failed: {}", reason.to_string_lossy()))
    }
}

impl Read for Session {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (c, ssl, room) = (self.c, self.ssl, buffer.len().min(RECORD_SIZE) as c_int);
        // SAFETY: the connection is alive, and the buffer has that room.
        self.complete(|| unsafe { (c.SSL_read)(ssl, buffer.as_mut_ptr(), room) })
    }
}

impl Write for Session {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (c, ssl, count) = (self.c, self.ssl, bytes.len().min(RECORD_SIZE) as c_int);
        // SAFETY: the connection is alive, and there are that many bytes.
        self.complete(|| unsafe { (c.SSL_write)(ssl, bytes.as_ptr(), count) })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // SAFETY: the connection is this session's own, and is not used again.
        unsafe { (self.c.SSL_free)(self.ssl) }
    }
}
