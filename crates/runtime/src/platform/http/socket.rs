//! A TCP connection on which nothing waits beyond one deadline.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpStream, ToSocketAddrs};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{thread, vec};

#[derive(Clone, Copy)]
pub(super) struct Deadline(Option<Instant>);

impl Deadline {
    /// No deadline for 0, or for a time that the clock will never show.
    pub(super) fn after(milliseconds: u64) -> Self {
        let end = Instant::now().checked_add(Duration::from_millis(milliseconds));
        Self(end.filter(|_| milliseconds > 0))
    }

    pub(super) fn has_passed(self) -> bool {
        self.time_left().is_err()
    }

    fn time_left(self) -> io::Result<Option<Duration>> {
        match self.0.map(|end| end.saturating_duration_since(Instant::now())) {
            Some(Duration::ZERO) => Err(ErrorKind::TimedOut.into()),
            left => Ok(left),
        }
    }
}

pub(super) struct Socket {
    stream: TcpStream,
    deadline: Deadline,
}

impl Socket {
    /// Tries each of the host's addresses in turn.
    pub(super) fn connect(host: &str, port: u16, deadline: Deadline) -> io::Result<Self> {
        let mut outcome = Err(io::Error::other("the host has no address"));
        for address in addresses(host, port, deadline)? {
            outcome = match deadline.time_left()? {
                Some(left) => TcpStream::connect_timeout(&address, left),
                None => TcpStream::connect(address),
            };
            if outcome.is_ok() {
                break;
            }
        }
        let stream = outcome?;
        stream.set_nodelay(true)?;
        Ok(Self { stream, deadline })
    }

    /// The system's timer is coarse, so a wait may end a little early, and then goes on.
    fn in_time(
        &mut self,
        set_timeout: fn(&TcpStream, Option<Duration>) -> io::Result<()>,
        mut transfer: impl FnMut(&mut TcpStream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            if let Some(left) = self.deadline.time_left()? {
                set_timeout(&self.stream, Some(left))?;
            }
            match transfer(&mut self.stream) {
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock) => {}
                Err(error) if matches!(error.kind(), ErrorKind::Interrupted) => {}
                outcome => return outcome,
            }
        }
    }
}

/// The system's resolver takes no timeout, so under a deadline it runs on a thread that is left
/// behind if it is late.
fn addresses(host: &str, port: u16, deadline: Deadline) -> io::Result<vec::IntoIter<SocketAddr>> {
    let place = (host.to_owned(), port);
    let Some(left) = deadline.time_left()? else { return place.to_socket_addrs() };
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(place.to_socket_addrs()).is_ok())?;
    receiver.recv_timeout(left).map_err(|_| ErrorKind::TimedOut)?
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.in_time(TcpStream::set_read_timeout, |stream| stream.read(buffer))
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.in_time(TcpStream::set_write_timeout, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
