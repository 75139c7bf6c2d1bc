//! TCP connections, whose reads share a buffer and whose writes have none.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use crate::{Fields, Reply};

pub(super) type Connection = BufReader<TcpStream>;

pub(super) fn connect(arguments: &mut Fields<'_>) -> io::Result<Connection> {
    let (host, port) = (String::from_utf8_lossy(arguments.bytes()?), arguments.number()? as u16);
    TcpStream::connect((&*host, port)).map(BufReader::new)
}

pub(super) fn read_up_to(connection: &mut Connection, most: u64) -> io::Result<Reply> {
    let mut part = connection.take(most);
    let bytes = part.fill_buf()?;
    let (reply, count) = (Reply::default().bytes(bytes), bytes.len());
    part.consume(count);
    Ok(reply)
}

/// Gives fewer bytes only if the connection ends first.
pub(super) fn read_exactly(connection: &mut Connection, count: u64) -> io::Result<Reply> {
    let mut bytes = Vec::new();
    connection.take(count).read_to_end(&mut bytes)?;
    Ok(Reply::default().bytes(bytes))
}

pub(super) fn write(connection: &mut Connection, bytes: &[u8]) -> io::Result<()> {
    connection.get_mut().write_all(bytes)
}
