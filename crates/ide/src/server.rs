//! The language server: the protocol's life cycle, and which handler takes which message.
//!
//! One thread reads messages, and another does all else. An edit only marks the workspace as stale;
//! checking waits until no more messages are queued or a request needs an answer, so a burst of
//! keystrokes costs a check or two. Nothing is said about a text that a queued edit has replaced.

mod client;
mod diagnostics;
mod files;
mod library;
mod naming;
mod queue;
mod requests;
mod transport;
mod uris;
mod workspace;

use std::io;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidChangeWorkspaceFolders, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Exit, Initialized, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{
    ApplyWorkspaceEdit, CodeActionRequest, Completion, DocumentSymbolRequest, ExecuteCommand,
    Formatting, GotoDefinition, HoverRequest, Initialize, InlayHintRefreshRequest,
    InlayHintRequest, PrepareRenameRequest, References, RegisterCapability, Rename, Request as _,
    Shutdown,
};
use serde_json::{Value, json};

use self::client::{APPLY_EDIT, Client};
use self::diagnostics::Publisher;
use self::queue::Queue;
use self::uris::Spellings;
use self::workspace::Workspace;

/// Speaks the Language Server Protocol on the standard streams, until the client leaves.
///
/// # Errors
///
/// If a stream fails, or if the client leaves without asking for a shutdown. The protocol wants an
/// exit code of 1 then.
pub fn language_server() -> io::Result<()> {
    let mut server = Server {
        queue: Queue::of_standard_input()?,
        spellings: Spellings::default(),
        phase: Phase::New,
        workspace: Workspace::default(),
        publisher: Publisher::default(),
        requests_sent: 0,
    };
    server.run()?;
    match server.phase {
        Phase::ShutDown => Ok(()),
        Phase::New | Phase::Serving => Err(io::Error::other("the client left without a shutdown")),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Serving,
    ShutDown,
}

/// Why a request gets no result.
struct Refusal(ErrorCode, String);

impl Refusal {
    fn new(code: ErrorCode, reason: impl ToString) -> Self {
        Self(code, reason.to_string())
    }
}

struct Server {
    queue: Queue,
    spellings: Spellings,
    phase: Phase,
    workspace: Workspace,
    publisher: Publisher,
    requests_sent: i32,
}

impl Server {
    /// Handles messages until the client leaves.
    fn run(&mut self) -> io::Result<()> {
        loop {
            if self.queue.is_empty() {
                self.refresh()?;
            }
            match self.queue.next()? {
                None => return Ok(()),
                Some(Err(malformed)) => transport::write(&malformed.response())?,
                Some(Ok(Message::Notification(notification))) => match notification.method.as_str()
                {
                    Exit::METHOD => return Ok(()),
                    _ if self.phase == Phase::Serving => self.handle_notification(notification)?,
                    _ => {}
                },
                Some(Ok(Message::Request(request))) => self.handle_request(request)?,
                Some(Ok(Message::Response(_))) => {}
            }
        }
    }

    /// Checks what has changed, and tells the client, unless an edit has arrived in the meantime.
    fn refresh(&mut self) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        self.workspace.refresh();
        if self.queue.has_edit(None) {
            return Ok(());
        }
        let Some(news) = self.workspace.take_news() else { return Ok(()) };
        for update in self.publisher.updates(&self.workspace) {
            self.send(Notification::new(PublishDiagnostics::METHOD.to_owned(), update))?;
        }
        if news.has_stale_hints && self.workspace.client.refreshes_hints {
            self.ask(InlayHintRefreshRequest::METHOD, Value::Null)?;
        }
        Ok(())
    }

    fn send(&self, message: impl Into<Message>) -> io::Result<()> {
        let mut message = serde_json::to_value(message.into())?;
        self.spellings.restore(&mut message);
        transport::write(&message)
    }

    /// Sends a request whose answer makes no difference.
    fn ask(&mut self, method: &str, parameters: Value) -> io::Result<()> {
        self.requests_sent += 1;
        self.send(Request::new(self.requests_sent.into(), method.to_owned(), parameters))
    }

    fn handle_notification(&mut self, mut notification: Notification) -> io::Result<()> {
        self.spellings.normalise(&mut notification.params);
        match notification.method.as_str() {
            Initialized::METHOD if self.workspace.client.watches_files => {
                let options = json!({ "watchers": [{ "globPattern": "**/*.roc" }] });
                let method = DidChangeWatchedFiles::METHOD;
                let watch = json!({ "id": method, "method": method, "registerOptions": options });
                self.ask(RegisterCapability::METHOD, json!({ "registrations": [watch] }))?;
            }
            DidOpenTextDocument::METHOD => {
                self.apply::<DidOpenTextDocument>(notification, Workspace::open)
            }
            DidChangeTextDocument::METHOD => {
                self.apply::<DidChangeTextDocument>(notification, Workspace::change)
            }
            DidCloseTextDocument::METHOD => {
                self.apply::<DidCloseTextDocument>(notification, Workspace::close)
            }
            DidChangeWorkspaceFolders::METHOD => {
                self.apply::<DidChangeWorkspaceFolders>(notification, Workspace::change_folders)
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {
                self.workspace.invalidate()
            }
            _ => {}
        }
        Ok(())
    }

    /// A notification has no answer, so one with malformed parameters can only be dropped.
    fn apply<N: lsp_types::notification::Notification>(
        &mut self,
        notification: Notification,
        handler: fn(&mut Workspace, N::Params),
    ) {
        if let Ok(parameters) = serde_json::from_value(notification.params) {
            handler(&mut self.workspace, parameters);
        }
    }

    fn handle_request(&mut self, mut request: Request) -> io::Result<()> {
        let outcome = if self.queue.has_cancellation(&request.id) {
            Err(Refusal::new(ErrorCode::RequestCanceled, "it was cancelled"))
        } else if request
            .params
            .pointer("/textDocument/uri")
            .is_some_and(|uri| self.queue.has_edit(Some(uri)))
        {
            Err(Refusal::new(ErrorCode::ContentModified, "the text has changed since"))
        } else {
            self.refresh()?;
            self.spellings.normalise(&mut request.params);
            self.respond(&request.method, request.params)
        };
        self.send(match outcome {
            Ok(result) => Response::new_ok(request.id, result),
            Err(Refusal(code, reason)) => Response::new_err(request.id, code as i32, reason),
        })
    }

    fn respond(&mut self, method: &str, parameters: Value) -> Result<Value, Refusal> {
        let refuse = |code, reason| Err(Refusal(code, format!("{method}: {reason}")));
        match (self.phase, method) {
            (Phase::New, Initialize::METHOD) => {
                self.phase = Phase::Serving;
                self.workspace = Workspace::new(Client::new(&parameters));
                Ok(self.workspace.client.introduction())
            }
            (Phase::New, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, Initialize::METHOD) => refuse(ErrorCode::InvalidRequest, "it was sent before"),
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, ExecuteCommand::METHOD) if parameters["command"] == APPLY_EDIT => {
                let edit = json!({ "edit": parameters["arguments"][0] });
                let sent = self.ask(ApplyWorkspaceEdit::METHOD, edit);
                sent.map(|()| Value::Null).map_err(|it| Refusal::new(ErrorCode::InternalError, it))
            }
            (_, HoverRequest::METHOD) => self.answer::<HoverRequest>(parameters, requests::hover),
            (_, GotoDefinition::METHOD) => {
                self.answer::<GotoDefinition>(parameters, requests::definition)
            }
            (_, InlayHintRequest::METHOD) => {
                self.answer::<InlayHintRequest>(parameters, requests::inlay_hints)
            }
            (_, CodeActionRequest::METHOD) => {
                self.answer::<CodeActionRequest>(parameters, requests::code_actions)
            }
            (_, Formatting::METHOD) => self.answer::<Formatting>(parameters, requests::format),
            (_, DocumentSymbolRequest::METHOD) => {
                self.answer::<DocumentSymbolRequest>(parameters, naming::symbols)
            }
            (_, References::METHOD) => self.answer::<References>(parameters, naming::references),
            (_, PrepareRenameRequest::METHOD) => {
                self.answer::<PrepareRenameRequest>(parameters, naming::prepare_rename)
            }
            (_, Completion::METHOD) => {
                Ok(json!(naming::complete(&mut self.workspace, read(parameters)?)))
            }
            (_, Rename::METHOD) => match naming::rename(&self.workspace, read(parameters)?) {
                Ok(edit) => Ok(json!(edit)),
                Err(reason) => Err(Refusal(ErrorCode::RequestFailed, reason)),
            },
            _ => refuse(ErrorCode::MethodNotFound, "no such method"),
        }
    }

    fn answer<R: lsp_types::request::Request>(
        &self,
        parameters: Value,
        handler: fn(&Workspace, R::Params) -> R::Result,
    ) -> Result<Value, Refusal> {
        Ok(json!(handler(&self.workspace, read(parameters)?)))
    }
}

fn read<Parameters: serde::de::DeserializeOwned>(parameters: Value) -> Result<Parameters, Refusal> {
    serde_json::from_value(parameters)
        .map_err(|cause| Refusal::new(ErrorCode::InvalidParams, cause))
}
