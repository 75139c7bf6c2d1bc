//! The one way from Roc to the host for effects that have no method of their own.
//!
//! A request has a name, and both it and its reply carry a *message*: a row of fields, each of which
//! is a length of eight bytes and then that many bytes. A number is a field with its low byte first,
//! and a list is a field that holds a message. `Host.roc` has the other half.
//!
//! ```text
//! Path.rename   | 1 0 0 0 0 0 0 0 | a | 2 0 0 0 0 0 0 0 | b c |      renames `a` to `bc`
//! ```

use std::any::Any;
use std::io::{self, ErrorKind};

use crate::Handle;

/// An effect that a program asks for.
#[derive(Debug)]
pub struct Request<'a> {
    name: &'a str,
    arguments: Fields<'a>,
    handle: Option<Handle<'a>>,
}

impl<'a> Request<'a> {
    pub(crate) fn new(name: &'a str, arguments: &'a [u8], handle: Option<Handle<'a>>) -> Self {
        Self { name, arguments: Fields::new(arguments), handle }
    }

    /// The effect's name, such as `Path.rename`.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// Its arguments, from the first.
    pub fn arguments(&self) -> Fields<'a> {
        self.arguments.clone()
    }

    /// The error with which a host declines it.
    pub fn refusal(&self) -> io::Error {
        io::Error::new(ErrorKind::Unsupported, format!("{} is not available here", self.name))
    }

    /// Ties something that has been opened to the request's handle. It is dropped with the program's
    /// last copy of that.
    ///
    /// # Errors
    ///
    /// If the request has no handle.
    pub fn attach(self, resource: impl Any + Send + Sync) -> io::Result<()> {
        let handle = self.handle.ok_or_else(|| malformed("has no handle"))?;
        handle.attach(Box::new(resource));
        Ok(())
    }

    /// What an earlier request [attached](Self::attach) to this one's handle.
    ///
    /// # Errors
    ///
    /// If there is nothing of that type.
    pub fn resource<Resource: Any>(self) -> io::Result<&'a mut Resource> {
        let resource = self.handle.and_then(|handle| handle.resource()?.downcast_mut());
        resource.ok_or_else(|| malformed("has no such resource"))
    }
}

fn malformed(fault: &str) -> io::Error {
    io::Error::other(format!("the request {fault}"))
}

/// The fields of a message that are still to be read.
#[derive(Clone, Debug)]
pub struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    pub(crate) fn new(message: &'a [u8]) -> Self {
        Self(message)
    }

    /// The next field, which is text or bytes.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn bytes(&mut self) -> io::Result<&'a [u8]> {
        self.next().ok_or_else(|| malformed("lacks an argument"))
    }

    /// The next field, which is a `U64`.
    ///
    /// # Errors
    ///
    /// If there is none of that size.
    pub fn number(&mut self) -> io::Result<u64> {
        let bytes = self.bytes()?.try_into().map_err(|_| malformed("lacks a number"))?;
        Ok(u64::from_le_bytes(bytes))
    }

    /// The elements of the next field, which is a list.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn list(&mut self) -> io::Result<Self> {
        self.bytes().map(Self)
    }

    /// The fields two by two.
    pub(crate) fn pairs(mut self) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
        std::iter::from_fn(move || self.next().zip(self.next()))
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let (&length, rest) = self.0.split_first_chunk()?;
        let (field, rest) = rest.split_at_checked(u64::from_le_bytes(length) as usize)?;
        self.0 = rest;
        Some(field)
    }
}

/// The fields with which a host answers a [`Request`]. By default there are none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reply(Vec<u8>);

impl Reply {
    /// Adds text or bytes.
    #[must_use]
    pub fn bytes(mut self, field: impl AsRef<[u8]>) -> Self {
        let field = field.as_ref();
        self.0.extend((field.len() as u64).to_le_bytes());
        self.0.extend(field);
        self
    }

    /// Adds an integer, or a `bool` as 0 or 1.
    #[must_use]
    pub fn number(self, number: impl Into<i128>) -> Self {
        self.bytes(number.into().to_le_bytes())
    }

    pub(crate) fn into_message(self) -> Vec<u8> {
        self.0
    }
}

impl<Field: AsRef<[u8]>> FromIterator<Field> for Reply {
    fn from_iter<All: IntoIterator<Item = Field>>(fields: All) -> Self {
        fields.into_iter().fold(Self::default(), Self::bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_read_back_and_a_message_that_is_cut_short_lacks_its_last() {
        let message = Reply::from_iter(["one", "", "three"]).into_message();
        assert_eq!(Fields::new(&message).collect::<Vec<_>>(), [&b"one"[..], b"", b"three"]);
        let mut cut = Fields::new(&message[..message.len() - 1]);
        assert!(cut.number().is_err() && cut.bytes().is_ok() && cut.bytes().is_err());
    }
}
