//! The language server: the protocol's life cycle, and which handler takes which message.
//!
//! It runs on one thread. An edit only marks the workspace as stale; checking waits until no more
//! messages are queued or a request needs an answer, so a burst of keystrokes costs one check.

mod diagnostics;
mod files;
mod library;
mod requests;
mod workspace;

use std::io;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument,
    DidSaveTextDocument, Exit, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, GotoDefinition, HoverRequest, InlayHintRequest, Request as _, Shutdown,
};
use lsp_types::{
    CodeActionProviderCapability, HoverProviderCapability, InitializeResult, OneOf,
    PositionEncodingKind, ServerCapabilities, ServerInfo, TextDocumentSyncCapability,
    TextDocumentSyncKind,
};

use self::diagnostics::Publisher;
use self::workspace::Workspace;

/// Speaks the Language Server Protocol on the standard streams, until the client leaves.
///
/// # Errors
///
/// If a stream fails or carries something that is not the protocol, or if the client leaves without
/// asking for a shutdown. The protocol wants an exit code of 1 then.
pub fn language_server() -> io::Result<()> {
    let (connection, threads) = Connection::stdio();
    let (id, _) = connection.initialize_start().map_err(io::Error::other)?;
    let server = Server {
        connection,
        workspace: Workspace::default(),
        publisher: Publisher::default(),
        is_shut_down: false,
    };
    server.send(Response::new_ok(id, initialize_result()))?;
    let is_shut_down = server.run()?;
    threads.join()?;
    if is_shut_down { Ok(()) } else { Err(io::Error::other("the client left without a shutdown")) }
}

fn initialize_result() -> InitializeResult {
    let capabilities = ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncCapability::Kind(
            TextDocumentSyncKind::INCREMENTAL,
        )),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        definition_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        ..ServerCapabilities::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").to_owned());
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo { name: "whittle".to_owned(), version }),
    }
}

struct Server {
    connection: Connection,
    workspace: Workspace,
    publisher: Publisher,
    is_shut_down: bool,
}

impl Server {
    /// Handles messages until the client leaves, and says whether it asked for a shutdown first.
    fn run(mut self) -> io::Result<bool> {
        while let Some(message) = self.next_message()? {
            match message {
                Message::Notification(notification) if notification.method == Exit::METHOD => break,
                Message::Notification(notification) => self.handle_notification(notification),
                Message::Request(request) => {
                    self.refresh()?;
                    let response = self.respond(request);
                    self.send(response)?;
                }
                Message::Response(_) => {}
            }
        }
        Ok(self.is_shut_down)
    }

    /// Waits for a message. Before it has to wait, it brings the diagnostics up to date.
    fn next_message(&mut self) -> io::Result<Option<Message>> {
        if let Ok(queued) = self.connection.receiver.try_recv() {
            return Ok(Some(queued));
        }
        self.refresh()?;
        Ok(self.connection.receiver.recv().ok())
    }

    fn refresh(&mut self) -> io::Result<()> {
        if !self.is_shut_down && self.workspace.refresh() {
            for update in self.publisher.updates(&self.workspace) {
                self.send(Notification::new(PublishDiagnostics::METHOD.to_owned(), update))?;
            }
        }
        Ok(())
    }

    fn send(&self, message: impl Into<Message>) -> io::Result<()> {
        self.connection.sender.send(message.into()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn handle_notification(&mut self, notification: Notification) {
        match notification.method.as_str() {
            DidOpenTextDocument::METHOD => {
                self.apply::<DidOpenTextDocument>(notification, Workspace::open)
            }
            DidChangeTextDocument::METHOD => {
                self.apply::<DidChangeTextDocument>(notification, Workspace::change)
            }
            DidCloseTextDocument::METHOD => {
                self.apply::<DidCloseTextDocument>(notification, Workspace::close)
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {
                self.workspace.invalidate()
            }
            _ => {}
        }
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

    fn respond(&mut self, request: Request) -> Response {
        match request.method.as_str() {
            _ if self.is_shut_down => {
                refusal(request, ErrorCode::InvalidRequest, "the server has shut down")
            }
            Shutdown::METHOD => {
                self.is_shut_down = true;
                Response::new_ok(request.id, ())
            }
            HoverRequest::METHOD => self.answer::<HoverRequest>(request, requests::hover),
            GotoDefinition::METHOD => self.answer::<GotoDefinition>(request, requests::definition),
            InlayHintRequest::METHOD => {
                self.answer::<InlayHintRequest>(request, requests::inlay_hints)
            }
            CodeActionRequest::METHOD => {
                self.answer::<CodeActionRequest>(request, requests::code_actions)
            }
            _ => refusal(request, ErrorCode::MethodNotFound, "no such method"),
        }
    }

    fn answer<R: lsp_types::request::Request>(
        &self,
        mut request: Request,
        handler: fn(&Workspace, R::Params) -> R::Result,
    ) -> Response {
        match serde_json::from_value(request.params.take()) {
            Ok(parameters) => Response::new_ok(request.id, handler(&self.workspace, parameters)),
            Err(cause) => refusal(request, ErrorCode::InvalidParams, &cause.to_string()),
        }
    }
}

fn refusal(request: Request, code: ErrorCode, reason: &str) -> Response {
    Response::new_err(request.id, code as i32, format!("{}: {reason}", request.method))
}
