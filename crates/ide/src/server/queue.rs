//! The messages that have arrived and are not handled yet, which the server can look ahead in.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver};
use std::{io, thread};

use lsp_server::{Message, RequestId};
use lsp_types::notification::{Cancel, DidChangeTextDocument, Exit, Notification as _};
use serde_json::{Value, json};

use super::transport::{self, Malformed};

type Incoming = Result<Message, Malformed>;

pub(super) struct Queue {
    receiver: Receiver<io::Result<Incoming>>,
    arrived: VecDeque<io::Result<Incoming>>,
}

impl Queue {
    /// Starts a thread that reads standard input, up to its end or the notification `exit`.
    pub(super) fn of_standard_input() -> io::Result<Self> {
        let (sender, receiver) = mpsc::channel();
        thread::Builder::new().name("reader".to_owned()).spawn(move || {
            let mut input = io::stdin().lock();
            while let Some(incoming) = transport::read(&mut input).transpose() {
                let is_last = incoming.is_err() || parameters(&incoming, Exit::METHOD).is_some();
                if sender.send(incoming).is_err() || is_last {
                    break;
                }
            }
        })?;
        Ok(Self { receiver, arrived: VecDeque::new() })
    }

    /// Waits for the next message, unless the client has left.
    pub(super) fn next(&mut self) -> io::Result<Option<Incoming>> {
        self.arrived.pop_front().or_else(|| self.receiver.recv().ok()).transpose()
    }

    pub(super) fn is_empty(&mut self) -> bool {
        self.arrived.extend(self.receiver.try_iter());
        self.arrived.is_empty()
    }

    /// Whether an edit is waiting: of the document with this URI, or else of any.
    pub(super) fn has_edit(&mut self, uri: Option<&Value>) -> bool {
        let mut edits = self.waiting(DidChangeTextDocument::METHOD);
        edits.any(|edit| uri.is_none_or(|uri| edit["textDocument"]["uri"] == *uri))
    }

    pub(super) fn has_cancellation(&mut self, id: &RequestId) -> bool {
        self.waiting(Cancel::METHOD).any(|cancellation| cancellation["id"] == json!(id))
    }

    /// The parameters of each notification of one kind that is waiting.
    fn waiting(&mut self, method: &str) -> impl Iterator<Item = &Value> {
        self.arrived.extend(self.receiver.try_iter());
        self.arrived.iter().filter_map(move |incoming| parameters(incoming, method))
    }
}

fn parameters<'a>(incoming: &'a io::Result<Incoming>, method: &str) -> Option<&'a Value> {
    let Ok(Ok(Message::Notification(notification))) = incoming else { return None };
    (notification.method == method).then_some(&notification.params)
}
